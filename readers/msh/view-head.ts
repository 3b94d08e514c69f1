import { VIEW_SECTIONS } from "../../src/formats/msh/views.ts";
import type { Location } from "../../src/model/types.ts";
import { type Input, readName } from "./input.ts";

export const VIEW_LOCATIONS = new Map<string, Location>(
  Object.entries(VIEW_SECTIONS).map(([location, section]) => [section, location as Location]),
);

/** What precedes the values of one step of a view, or of one partition of that step. */
export interface ViewHead {
  name: string;
  location: Location;
  /** The name of its `$InterpolationScheme`. */
  scheme?: string;
  time?: number;
  /** The position of the step in its view. */
  index: number;
  /** The count of components. */
  width: number;
  /** The count of nodes or elements that have values. */
  count: number;
  partition: number;
}

/** Reads the three lists of tags, which are text even in a binary file. */
export function readViewHead(input: Input, section: string): ViewHead {
  const { scanner } = input;
  const list = <Tag>(kind: string, read: () => Tag): Tag[] => {
    const tags = [];
    for (let left = input.checked(scanner.integer(), `${kind} tags`); left > 0; left--) tags.push(read());
    return tags;
  };
  const [name = "", scheme] = list("string", () => readName(scanner));
  const [real] = list("real", () => scanner.number());
  const time = Number.isFinite(real) ? real : undefined;
  const [index, width, count, partition = 0] = list("integer", () => scanner.integer());
  if (count === undefined) throw scanner.error(`the view "${name}" does not give its step, components and size`);
  if (width < 1 || width > scanner.source.size) throw scanner.error(`the view "${name}" has ${width} components`);
  if (input.dialect.binary) scanner.line();
  input.checked(count, "rows of values", 1 + width);
  return { name, location: VIEW_LOCATIONS.get(section) as Location, scheme, time, index, width, count, partition };
}
