// Values at located points, in WebAssembly: see assembly/interpolation. It serves where all lies in the common heap.
import code from "built:interpolation.wasm";
import { heapHolding } from "../../base/common-heap.ts";
import { allocate, type Heap, recordOf } from "../../base/heap.ts";
import { blockStarts, typeName } from "../../model/mesh.ts";
import type { FixedBlock } from "../../model/types.ts";
import type { Hits } from "../../search/hits.ts";
import { wasmModule } from "../../wasm/module.ts";
import { AT_NODE } from "./interpolation.ts";

export interface Interpolation {
  blocks: FixedBlock[];
  hits: Hits;
  /** A row of `width` for each node, and one for each hit. */
  values: Float64Array;
  result: Float64Array;
  width: number;
}

const kernels = wasmModule<{ interpolate(task: number, atNode: number, start: number, end: number): number }>(code);

const SERVED = ["tria3", "quad4", "tetra4", "tetra10", "pyra5", "penta6", "hexa8"];
const MOST_NODES = 10;
const BATCH = 32;

export function isServed(block: FixedBlock): boolean {
  return SERVED.includes(typeName(block));
}

/** Undefined where the kernel cannot reach its arrays, or cannot run. */
export function heapForValues({ blocks, hits, values, result }: Interpolation): Heap | undefined {
  const nodes = blocks.filter(isServed).map((block) => block.nodes);
  const heap = heapHolding([...nodes, hits.cells, hits.references, values, result]);
  return heap && kernels.runs() ? heap : undefined;
}

/** Returns a function that fills the rows of a range whose cells are served, and tells whether there are others. */
export function wasmInterpolator(input: Interpolation, heap: Heap): (start: number, end: number) => boolean {
  const { blocks, hits, values, width, result } = input;
  const starts = blockStarts({ blocks });
  const records = blocks.map((block, index) =>
    recordOf(heap, [
      SERVED.indexOf(typeName(block)),
      starts[index],
      starts[index + 1],
      block.nodesPerCell,
      block.nodes,
    ]),
  );
  const room = [allocate(heap, Float64Array, MOST_NODES), allocate(heap, Int32Array, MOST_NODES * BATCH), BATCH];
  const task = recordOf(heap, [recordOf(heap, records), hits.cells, hits.references, values, width, result, ...room]);
  const kernel = kernels.instantiate(heap);
  return (start, end) => kernel.interpolate(task, AT_NODE, start, end) !== 0;
}
