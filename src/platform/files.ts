/** A file that is open for reading. */
export interface FileHandle {
  readonly size: number;
  /** Copies bytes from `position` on into `target`, and returns how many: none at the end of the file. */
  read(target: Uint8Array, position: number): number;
  close(): void;
}

/** Where inputs are: on disk, or in memory. */
export interface Files {
  /** What is at a path, if anything. A pipe or a device is `special`. */
  kindOf(path: string): "file" | "folder" | "special" | undefined;
  /** The names in a folder. */
  list(folder: string): string[];
  open(path: string): FileHandle;
}

/** Bytes in shared memory, for a place in a file that is open for writing. */
export interface Parcel {
  descriptor: number;
  bytes: Uint8Array;
  position: number;
}

/**
 * Has another thread write a parcel; undefined if there is none. The function returned ends that, waiting if it must,
 * and tells whether the parcel was written.
 */
export type Courier = (parcel: Parcel) => (() => boolean) | undefined;
