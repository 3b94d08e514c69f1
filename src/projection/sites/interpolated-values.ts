// The usual job reads one step at located points. A cell and r, s and t for each are then all that it needs.
import { sharedFloat64 } from "../../base/arrays.ts";
import type { Context } from "../../base/context.ts";
import type { Heap } from "../../base/heap.ts";
import { once } from "../../base/once.ts";
import { shapeValues } from "../../cells/shape-values.ts";
import { blockOf, blockStarts, isFixed, typeOf } from "../../model/mesh.ts";
import type { FixedBlock } from "../../model/types.ts";
import type { Kernel } from "../../parallel/kernel.ts";
import { contextFor, runKernel } from "../../parallel/pool.ts";
import type { Hits } from "../../search/hits.ts";
import type { Sparse } from "../algebra/sparse.ts";
import { heapForProducts, multiplierOf } from "../algebra/wasm-product.ts";
import type { Correspondence } from "../correspondence.ts";
import { AT_NODE, interpolationMatrix, nodalMatrix, snapToNode } from "./interpolation.ts";
import type { Sites } from "./sites.ts";
import { heapForValues, type Interpolation, isServed, wasmInterpolator } from "./wasm-values.ts";

interface ValuesInput extends Interpolation {
  /** Holds all the arrays, if WebAssembly is to serve. */
  heap?: Heap;
}

/** Three columns at once, which may be the same one. */
function addUp(
  { values, width, result }: ValuesInput,
  block: FixedBlock,
  cell: number,
  N: Float64Array,
  row: number,
): void {
  const { nodes, nodesPerCell } = block;
  for (let node = 0; node < nodesPerCell; node++)
    if (Math.abs(N[node] - 1) < AT_NODE) snapToNode(N, 0, nodesPerCell, node);
  for (let first = 0; first < width; first += 3) {
    // biome-ignore format: three sums
    let a = 0, b = 0, c = 0;
    const second = Math.min(first + 1, width - 1);
    const third = Math.min(first + 2, width - 1);
    for (let node = 0, at = cell * nodesPerCell; node < nodesPerCell; node++, at++) {
      const weight = N[node];
      if (weight === 0) continue;
      const column = Math.imul(nodes[at], width);
      a += weight * values[(column + first) | 0];
      b += weight * values[(column + second) | 0];
      c += weight * values[(column + third) | 0];
    }
    result[row * width + first] = a;
    result[row * width + second] = b;
    result[row * width + third] = c;
  }
}

/** Gives what the interpolation's matrix would, bit for bit. */
export const valuesKernel: Kernel<ValuesInput> = {
  name: "interpolate",
  task: "Interpolating",
  rangeSize: 16384,
  prepare(input) {
    const { blocks, width, result, heap } = input;
    const { cells } = input.hits;
    const starts = blockStarts({ blocks });
    const functions = blocks.map((block) => shapeValues(typeOf(block)));
    const N = new Float64Array(Math.max(...blocks.map(({ nodesPerCell }) => nodesPerCell)));
    const fast = heap && wasmInterpolator(input, heap);
    const done = blocks.map((block) => fast && isServed(block));
    return (start, end) => {
      if (fast && !fast(start, end)) return;
      for (let row = start; row < end; row++) {
        if (cells[row] < 0) {
          result.fill(Number.NaN, row * width, (row + 1) * width);
          continue;
        }
        const block = blockOf(starts, cells[row]);
        if (done[block]) continue;
        functions[block](input.hits.references, 3 * row, N, 0);
        addUp(input, blocks[block], cells[row] - starts[block], N, row);
      }
    };
  },
};

/** Adds its weights to what is known of located points. Over all the nodes, their matrix is built only if it is needed. */
export async function withWeights(
  found: Omit<Correspondence, "matrix">,
  source: Sites,
  hits: Hits,
  context: Context,
): Promise<Correspondence> {
  const { blocks } = source.mesh;
  if (source.location !== "nodes" || source.layouts[0].members || !blocks.every(isFixed))
    return { ...found, matrix: await interpolationMatrix(source, hits, context) };
  let matrix: Sparse | undefined;
  let uses = 0;
  const multiplier = once(async () => {
    const rows = hits.cells.length;
    const widest = Math.max(...(blocks as FixedBlock[]).map(({ nodesPerCell }) => nodesPerCell));
    const heap = matrix ? undefined : heapForProducts(widest * rows, rows, source.count);
    const built = matrix ?? (await interpolationMatrix(source, hits, context, heap));
    matrix = built;
    return multiplierOf(built, source.count, heap, context);
  });
  return {
    ...found,
    get matrix() {
      matrix ??= nodalMatrix(source, hits);
      return matrix;
    },
    async apply(values, width) {
      // From the second step on, it pays.
      if (uses++ > 0 || matrix || values.length >= 2 ** 31) return (await multiplier())(values, width);
      const input = {
        blocks: blocks as FixedBlock[],
        hits,
        values,
        width,
        result: sharedFloat64(hits.cells.length * width),
      };
      await runKernel(
        valuesKernel,
        { ...input, heap: heapForValues(input) },
        hits.cells.length,
        contextFor(values, context),
      );
      return input.result;
    },
  };
}
