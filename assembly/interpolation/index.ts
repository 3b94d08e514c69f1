// What `valuesKernel` of src/projection/sites/interpolated-values.ts gives, bit for bit.
import { Doubles, Integers, Span } from "../arrays";
import { prefetch } from "../prefetch";
import { weighRows } from "../weighing";
import { shapeValues, Type } from "./shapes";

/** JavaScript writes the fields of each class, in this order. */
@unmanaged
class Block {
  /** −1 for one that JavaScript serves. */
  type: Type;
  firstCell: i32;
  endCell: i32;
  nodesPerCell: i32;
  nodes: Integers;
}

@unmanaged
class Task {
  blocks: Span<Block>;
  cells: Integers;
  references: Doubles;
  values: Doubles;
  width: i32;
  result: Doubles;
  /** One thread's room for the weights of a point, and for the nodes of a batch of points. */
  N: Doubles;
  nodes: Integers;
  batchSize: i32;
}

/** As `snapToNode` in src/projection/sites/interpolation.ts. */
function snapToNode(N: Doubles, count: i32, node: i32, atNode: f64): void {
  for (let at = 0; at < count; at++) if (at !== node && abs(N[at]) > atNode) return;
  for (let at = 0; at < count; at++) N[at] = f64(at === node);
}

/** Null for no cell, and for one that JavaScript serves. */
// @inline
function blockOf(task: Task, cell: i32): Block | null {
  let index = 0;
  while (cell >= task.blocks[index].endCell) index++;
  return cell < 0 || task.blocks[index].type < 0 ? null : task.blocks[index];
}

/** Lists the nodes of some points' cells, and counts them. */
function listNodes(task: Task, start: i32, end: i32): i32 {
  let count = 0;
  for (let row = start; row < end; row++) {
    const block = blockOf(task, task.cells[row]);
    if (!block) continue;
    const nodes = block.nodes.from((task.cells[row] - block.firstCell) * block.nodesPerCell);
    for (let at = 0; at < block.nodesPerCell; at += 4)
      v128.store(task.nodes.address(count + at), v128.load(nodes.address(at)));
    count += block.nodesPerCell;
  }
  return count;
}

/** Fills the rows of the points that lie in cells of the types served, and tells whether there are others. */
export function interpolate(task: Task, atNode: f64, start: i32, end: i32): bool {
  // biome-ignore format: kept in registers
  const N = task.N, width = task.width;
  let others = false;
  for (let first = start; first < end; first += task.batchSize) {
    const last = min(end, first + task.batchSize);
    let nodes = task.nodes;
    prefetch(task.values.address(0), 8 * width, nodes, listNodes(task, first, last));
    for (let row = first; row < last; row++) {
      const block = blockOf(task, task.cells[row]);
      if (!block) {
        others = true;
        continue;
      }
      const at = task.references.from(3 * row);
      const count = block.nodesPerCell;
      shapeValues(block.type, at[0], at[1], at[2], N);
      for (let node = 0; node < count; node++) if (abs(N[node] - 1) < atNode) snapToNode(N, count, node, atNode);
      weighRows(nodes, N, count, task.values, width, task.result.from(row * width));
      nodes = nodes.from(count);
    }
  }
  return others;
}
