import type { GmshElement } from "../../src/formats/msh/elements.ts";
import { sharedInt32 } from "../../src/model/arrays.ts";
import { badFile } from "../../src/model/errors.ts";
import { type NumberIndex, NumberList } from "./numbers.ts";
import { withRoom } from "./storage.ts";

/** The elements of one type, in the order of the file. Several of them may turn out to be one cell. */
export class ElementList {
  readonly element: GmshElement;
  readonly numbers = new NumberList();
  /** Node indices, in the neutral order. */
  nodes = sharedInt32(0);
  /** The index of each element's list of groups in `Model.memberships`. */
  memberships = sharedInt32(0);
  /** Each element's entity, in versions 1 and 2 only. */
  entities = sharedInt32(0);
  private readonly path: string;
  private readonly nodeIndex: NumberIndex;

  constructor(element: GmshElement, nodeIndex: NumberIndex, path: string) {
    this.element = element;
    this.nodeIndex = nodeIndex;
    this.path = path;
  }

  get count(): number {
    return this.numbers.length;
  }

  /** Makes room for as many further elements as may come. Room that stays unused is never touched. */
  reserve(count: number, withEntities: boolean): void {
    const total = this.count + count;
    this.nodes = withRoom(this.nodes, total * this.element.type.nodesPerCell);
    this.memberships = withRoom(this.memberships, total);
    if (withEntities) this.entities = withRoom(this.entities, total);
  }

  /** Adds an element whose node numbers, in Gmsh's order, start at `row[from]`. */
  add(number: number, row: Float64Array, from: number): void {
    const { nodes, nodeIndex } = this;
    const { neutralNodes } = this.element;
    const start = this.numbers.length * neutralNodes.length;
    for (let node = 0; node < neutralNodes.length; node++) {
      const index = nodeIndex.indexOf(row[from + node]);
      if (index < 0) throw badFile(this.path, `element ${number}`, `its node ${row[from + node]} is not in $Nodes`);
      nodes[start + neutralNodes[node]] = index;
    }
    this.numbers.push(number);
  }
}
