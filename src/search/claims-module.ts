import code from "built:claims.wasm";
import { wasmModule } from "../wasm/module.ts";

/** What assembly/claims exports. Each number that stands for an array or a record is its address. */
export interface ClaimsExports {
  survey(grid: number, points: number, origin: number, notes: number, start: number, end: number): void;
  distribute(grid: number, notes: number, count: number, buckets: number): void;
  workspaceBytes(task: number): number;
  start(task: number, workspace: number): void;
  gather(type: number, coordinates: number, nodes: number, first: number, count: number): void;
  claim(type: number, place: number, count: number): void;
}

export const claimsModule = wasmModule<ClaimsExports>(code);
