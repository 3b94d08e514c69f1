import { sharedInt32 } from "./arrays.ts";
import type { Block, PolyhedronBlock } from "./types.ts";

/** One list after another. With `targets`, the lists hold positions in those, which are joined too. */
function joined(lists: Int32Array[], targets?: Int32Array[]): Int32Array {
  const all = sharedInt32(lists.reduce((sum, list) => sum + list.length, 0));
  let [at, shift] = [0, 0];
  for (const [index, list] of lists.entries()) {
    for (let i = 0; i < list.length; i++) all[at++] = list[i] + shift;
    shift += targets?.[index].length ?? 0;
  }
  return all;
}

/** Blocks of one type, on the same nodes, as one. */
export function joinBlocks(blocks: Block[]): Block {
  const [first] = blocks;
  if (blocks.length === 1) return first;
  const all = (key: "nodes" | "cellEnds" | "faceEnds") => blocks.map((block) => (block as PolyhedronBlock)[key]);
  const common = { count: blocks.reduce((sum, block) => sum + block.count, 0), nodes: joined(all("nodes")) };
  if (first.shape === "polygon") return { ...first, ...common, cellEnds: joined(all("cellEnds"), all("nodes")) };
  if (first.shape !== "polyhedron") return { ...first, ...common };
  const faceEnds = joined(all("faceEnds"), all("nodes"));
  return { ...first, ...common, faceEnds, cellEnds: joined(all("cellEnds"), all("faceEnds")) };
}
