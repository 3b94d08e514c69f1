import type { Group } from "../model/types.ts";
import { concatenated, gathered, sortedSet } from "./lists.ts";

/** Makes one group of those that share a name and a kind. In each dimension it has the first of their tags. */
export function uniteGroups(groups: Group[]): Group[] {
  return gathered(groups, ({ on, name }) => `${on} ${name}`).map((same) => {
    if (same.length === 1) return same[0];
    const members = sortedSet(concatenated(same.map((group) => group.members)));
    const tags = same.toReversed().flatMap((group) => Object.entries(group.tags ?? {}));
    return { ...same[0], members, tags: tags.length ? Object.fromEntries(tags) : undefined };
  });
}
