/**
 * Work that splits into independent ranges of items. `input` is plain data; a thread gets a copy of whatever in it
 * is not in shared memory. Results go to shared arrays of the input, or are returned range by range.
 * Every kernel is listed in src/jobs/kernels.ts.
 */
export interface Kernel<Input, Output = void> {
  name: string;
  /** What the progress bar calls it. */
  task: string;
  /** How many items make a range: a few milliseconds of work. */
  rangeSize: number | ((input: Input) => number);
  /** Called once in each thread that takes part. */
  prepare(input: Input): (start: number, end: number) => Output;
}

/**
 * A single piece of work that a worker may do while its caller does something else. `input` is as a kernel's.
 * Every errand is listed in cli/worker.ts.
 */
export interface Errand<Input, Output> {
  name: string;
  run(input: Input): Output | Promise<Output>;
  /** The buffers of an output that the worker gives up, which spares their copy. V8 then checks all its arrays for that. */
  handsOver?(output: Output): ArrayBuffer[];
}

/** What a worker is sent. Threads take ranges by counting up in `next`. */
export interface Assignment {
  id: number;
  /** The name of a kernel or of an errand. */
  kernel: string;
  input: unknown;
  count: number;
  size: number;
  next: Int32Array;
}

/** What it answers for each range. */
export type Answer = { id: number } & ({ range: number; output: unknown } | { error: unknown });

/** Takes the next range that no thread has taken; undefined when none is left. */
export function claimRange({ next, count, size }: Assignment): [range: number, start: number, end: number] | undefined {
  const range = Atomics.add(next, 0, 1);
  return range * size < count ? [range, range * size, Math.min(count, (range + 1) * size)] : undefined;
}
