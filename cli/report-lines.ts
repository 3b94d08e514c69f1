import type { FieldReport, PointsReport, Report } from "../src/jobs/project.ts";
import { counted, grouped, inWords } from "../src/model/names.ts";
import { brief } from "../src/model/numbers.ts";
import { plain, table } from "./terminal.ts";

/** A longer list of fields is cut; `--json` has them all. */
const MOST_FIELDS = 20;

function span(ranges: FieldReport["ranges"]["before"]): string {
  const known = ranges.flatMap(({ min, max }) => (min === undefined || max === undefined ? [] : [min, max]));
  return known.length ? `${brief(Math.min(...known))} … ${brief(Math.max(...known))}` : "none";
}

function remarks({ name, fallbacks, totals, steps }: FieldReport): string[] {
  const errors = steps.flatMap((step) => step.roundTrip?.linf ?? []);
  const said = [
    ...Object.entries(fallbacks).map(([kind, count]) => `${inWords(kind)} at ${counted(count, "point")}`),
    ...Object.entries(totals).map(([kind, total]) => `${inWords(kind)} ${brief(total)}`),
    ...Object.entries(steps.at(-1)?.figures ?? {}).map(
      ([kind, values]) => `${inWords(kind)} (${values.map((value) => brief(value)).join(", ")})`,
    ),
    ...(errors.length ? [`largest round-trip error ${brief(errors.reduce((a, b) => Math.max(a, b)))}`] : []),
  ];
  return said.length ? [plain(`${name}: ${said.join("; ")}`)] : [];
}

export const POINT_HEADINGS = ["inside", "outside", "no value", "farthest"];

export function pointCells({ inside, outside, missing, distances }: PointsReport): string[] {
  return [...[inside, outside, missing].map(grouped), brief(distances.max, 2)];
}

/** The few lines that close a projection. */
export function reportLines({ fields }: Report): string[] {
  const shown = fields.slice(0, MOST_FIELDS);
  const rows = shown.map((field) => [
    field.name,
    field.method,
    ...pointCells(field),
    span(field.ranges.before),
    span(field.ranges.after),
  ]);
  const heading = ["field", "method", ...POINT_HEADINGS, "range before", "range after"];
  const more =
    fields.length > shown.length ? [`and ${counted(fields.length - shown.length, "more field")}: see --json`] : [];
  return [...table([heading, ...rows], ""), ...more, ...shown.flatMap(remarks)];
}
