import { elementOfCode, type GmshElement } from "../../src/formats/msh/elements.ts";
import type { Input } from "./input.ts";

/** In version 4, nodes and elements come in blocks, one per entity and type. */
export interface EntityBlock {
  dimension: number;
  entity: number;
  /** For nodes, whether they have parametric coordinates; for elements, their type's code. */
  kind: number;
  count: number;
  /** How many nodes or elements the section announces from this block on. */
  left: number;
}

/** Yields the head of each block of a section. The caller reads or skips the rest of it. */
export function* entityBlocks(input: Input, things: "nodes" | "elements"): Generator<EntityBlock> {
  const modern = input.dialect.version >= 4.1;
  const blocks = input.checked(input.size(), `blocks of ${things}`, 4);
  let left = input.checked(input.size(), things, 2);
  // The lowest and the highest number, which writers often get wrong.
  if (modern) input.sizes(new Float64Array(2), 0, 2);
  for (let block = 0; block < blocks; block++) {
    const [first, second, kind] = [input.int(), input.int(), input.int()];
    const [dimension, entity] = modern ? [first, second] : [second, first];
    if (dimension < 0 || dimension > 3) throw input.scanner.error(`an entity has the dimension ${dimension}`);
    const count = input.checked(input.size(), things, 2);
    yield { dimension, entity, kind, count, left: Math.max(left, count) };
    left -= count;
  }
}

/** How many parametric coordinates follow x, y and z in a block of nodes. */
export function parameterCount({ kind, dimension }: EntityBlock): number {
  return kind ? dimension : 0;
}

export function knownElement(input: Input, code: number): GmshElement {
  const element = elementOfCode(code);
  if (element) return element;
  throw input.scanner.error(
    `found the element type ${code}, which is none of Gmsh's points, lines, triangles, quadrangles and solids`,
    "Unless the file is damaged, export it again without polygons, trihedra and cut elements.",
  );
}

/** Passes over a binary `$Nodes` or `$Elements` section of version 4, reading only the heads of its blocks. */
export function skipEntityBlocks(input: Input, things: "nodes" | "elements"): void {
  const { scanner, dialect } = input;
  const numberBytes = dialect.version >= 4.1 ? dialect.sizeBytes : 4;
  for (const block of entityBlocks(input, things)) {
    const furtherBytes =
      things === "nodes"
        ? 8 * (3 + parameterCount(block))
        : numberBytes * knownElement(input, block.kind).type.nodesPerCell;
    scanner.seek(scanner.position + block.count * (numberBytes + furtherBytes));
  }
}
