import type { Dataset, Part } from "../model/types.ts";
import { type Options, Session, type WriteOptions, withSession } from "./session.ts";

/** Opens a file of any known format. Meshes and steps load on demand, until the dataset is closed. */
export function open(path: string, options: Options = {}): Promise<Dataset> {
  return new Session(options).open(path);
}

/** Writes parts in the format of the path's extension, whole or not at all, and returns the files written. */
export function write(path: string, parts: Part[], options: Options & WriteOptions = {}): Promise<string[]> {
  return withSession(options, async (session) => {
    await session.write(path, parts, options);
    return session.commit();
  });
}
