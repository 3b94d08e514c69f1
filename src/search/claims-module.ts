import code from "built:claims.wasm";
import type { Heap } from "../base/heap.ts";
import { wasmModule } from "../wasm/module.ts";
import type { Draws } from "./draws.ts";

/** What assembly/claims exports. Each number that stands for an array or a record is its address. */
export interface ClaimsExports {
  survey(
    grid: number,
    points: number,
    origin: number,
    ranks: number,
    places: boolean,
    start: number,
    end: number,
  ): void;
  accumulate(starts: number, buckets: number): void;
  workspaceBytes(task: number): number;
  start(task: number, workspace: number): void;
  gather(type: number, coordinates: number, nodes: number, first: number, count: number): void;
  claim(type: number, place: number, count: number): void;
}

export const claimsModule = wasmModule<ClaimsExports>(code);

export function claimsIn(heap: Heap, draws?: Draws): ClaimsExports {
  return claimsModule.instantiate(heap, { bids: { addDraw: draws?.add ?? (() => {}) } });
}
