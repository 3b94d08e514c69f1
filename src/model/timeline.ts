import type { Field, Step } from "./types.ts";

/** One state of a part: the steps of its fields that belong together. */
export interface Moment {
  number?: number;
  order?: number;
  time?: number;
  /** The step of each field that has one then. Constant fields are in every moment. */
  steps: Map<Field, Step>;
}

/** Whether a field holds at all times. */
export function isConstant({ steps }: Field): boolean {
  return steps.length === 1 && steps[0].number === undefined && steps[0].time === undefined;
}

function compare(a: Moment, b: Moment, byNumber: boolean): number {
  if (byNumber)
    return (a.number ?? 0) - (b.number ?? 0) || (a.order ?? 0) - (b.order ?? 0) || (a.time ?? 0) - (b.time ?? 0);
  return (a.time ?? 0) - (b.time ?? 0);
}

/**
 * Lines up the steps of some fields, by number, order and time. Steps of one field that repeat all three make
 * successive moments. There is always at least one moment.
 */
export function timeline(fields: Field[]): Moment[] {
  const varying = fields.filter((field) => !isConstant(field));
  const byKey = new Map<string, Moment>();
  for (const field of varying) {
    const repeats = new Map<string, number>();
    for (const step of field.steps) {
      const { number, order, time } = step;
      const stamp = `${number} ${order} ${time}`;
      const key = `${stamp} ${repeats.get(stamp) ?? 0}`;
      repeats.set(stamp, (repeats.get(stamp) ?? 0) + 1);
      const moment = byKey.get(key) ?? { number, order, time, steps: new Map() };
      byKey.set(key, moment);
      moment.steps.set(field, step);
    }
  }
  const moments = byKey.size ? [...byKey.values()] : [{ steps: new Map<Field, Step>() }];
  // Times need not increase (modes, restarts), so the order of a field that has every moment prevails.
  const leader = varying.find((field) => field.steps.length === moments.length);
  const rank = new Map<Step | undefined, number>(leader?.steps.map((step, index) => [step, index]));
  const byNumber = moments.every((moment: Moment) => moment.number !== undefined);
  moments.sort((a, b) =>
    leader ? (rank.get(a.steps.get(leader)) ?? 0) - (rank.get(b.steps.get(leader)) ?? 0) : compare(a, b, byNumber),
  );
  for (const field of fields.filter(isConstant)) for (const moment of moments) moment.steps.set(field, field.steps[0]);
  return moments;
}

/** What `--step` calls each moment: the file's own number, or else its position from 0. */
export function stepNumbers(moments: Moment[]): number[] {
  const numbered = moments.every((moment) => moment.number !== undefined);
  return moments.map((moment, position) => (numbered ? (moment.number ?? 0) : position));
}
