import { MAP_CHOICE, PROJECT_JOB, type ProjectJob } from "../api/options.ts";
import { startProjection } from "../api/project.ts";
import type { Session } from "../api/session.ts";
import { badOption } from "../base/errors.ts";
import { dirname, extname } from "../io/paths.ts";
import type { Report } from "../projection/report/types.ts";
import { unwritten } from "../report/run.ts";
import { checkResult, writeProjected } from "./output.ts";
import { loadPair, openPair, type Pair, requireFields } from "./pair.ts";
import { fitInMemory, scratchFor } from "./streams.ts";

export type { PointsReport, Report } from "../projection/report/types.ts";

export interface Projected {
  files: string[];
  report: Report;
}

/**
 * Inputs that would fit in these shares of the memory are read without scratch files, and projected without a look at
 * their counts. Gauss values on a large target take far more than the two files tell.
 */
const SAFE_SHARE = { unpaged: 1 / 2, unseen: 1 / 32 };

const reportKind = ({ report }: ProjectJob): string | undefined => report && extname(report).toLowerCase();

/** Fails now, before any long work, if an output cannot be written. */
export function checkOutputs(session: Session, output: string, job: ProjectJob): void {
  if (job.report !== undefined && reportKind(job) !== ".json" && reportKind(job) !== ".html") {
    throw badOption(
      `the report "${job.report}" is neither .json nor .html`,
      "Give --report a name that ends in one of them.",
    );
  }
  checkResult(session, output, job);
  if (job.report !== undefined) session.checkOutput(job.report);
}

/** A report that is written is the whole one. */
export function withWholeReport(job: ProjectJob): ProjectJob {
  return { ...job, integrals: job.integrals || job.report !== undefined };
}

/** Writes any report as JSON, and gives the outputs their names. */
export async function commitProjected(session: Session, report: Report, job: ProjectJob): Promise<Projected> {
  if (job.report !== undefined && reportKind(job) === ".json")
    session.create(job.report).write(`${JSON.stringify(report, null, 2)}\n`);
  return { files: await session.commit(), report };
}

async function projectInMemory(session: Session, pair: Pair, output: string, job: ProjectJob): Promise<Report> {
  const [source, target] = await loadPair(session, pair, job);
  requireFields({ ...pair, parts: [source, target] });
  const projection = await startProjection(session, source, target, { ...job, quantity: undefined, deform: undefined });
  const ledger = await writeProjected(session, output, unwritten(projection), job, await source.mesh());
  const report = await projection.report();
  if (job.report !== undefined && reportKind(job) === ".html") {
    const { writeReportPage } = await import("../report/page.ts");
    const options = { table: { ...PROJECT_JOB, ...MAP_CHOICE }, values: job };
    await writeReportPage(
      session.create(job.report),
      { inputs: pair.paths, output, projection, ledger, options },
      session,
    );
  }
  return ledger ? { ...report, written: await ledger.report() } : report;
}

/** Writes the target's mesh and groups with the source's fields. */
export async function projectFiles(
  session: Session,
  paths: [string, string],
  output: string,
  given: ProjectJob,
): Promise<Projected> {
  const job = withWholeReport(given);
  const isSmall = await fitInMemory(session, paths, job, SAFE_SHARE.unseen);
  const fits = isSmall || (job.memory === undefined && (await fitInMemory(session, paths, job, SAFE_SHARE.unpaged)));
  // Opening may read both meshes, and only then tells all the files that must not be replaced.
  checkOutputs(session, output, job);
  const pair = await openPair(session, paths, job, fits ? undefined : scratchFor(session, job, dirname(output)));
  checkOutputs(session, output, job);
  const byTiles = isSmall
    ? undefined
    : await (await import("./tiled-project.ts")).projectIfTooLarge(session, pair, output, job);
  return commitProjected(session, byTiles ?? (await projectInMemory(session, pair, output, job)), job);
}
