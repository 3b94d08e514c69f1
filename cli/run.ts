import type { Session } from "../src/api/session.ts";
import { counted } from "../src/base/names.ts";
import type { ValuesOf } from "../src/options/option.ts";
import type { RUN_FLAGS } from "./options.ts";
import { clearProgress, plain, print, printProblem, showProgress } from "./terminal.ts";

export interface RunFlags extends ValuesOf<typeof RUN_FLAGS> {
  /** A message for each flag that was given again with another value. */
  repeats?: string[];
}

/** What a command's action receives for a table of options. */
export type Flags<Table> = ValuesOf<Table> & RunFlags;

export const EXIT = { finding: 1, refusal: 2, bug: 70 };

/** Until there is a temporary file to remove, a signal ends the process at once, even within a long loop. */
function discardOnSignal(discard: () => void): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => {
      clearProgress();
      discard();
      process.kill(process.pid, signal);
    });
  }
}

/** Runs a job with its warnings and progress on standard error. */
export async function run<Result>(flags: RunFlags, job: (session: Session) => Promise<Result>): Promise<Result> {
  const { withSession } = await import("../src/api/session.ts");
  const { courierOf } = await import("../src/jobs/write-behind.ts");
  return withSession(
    {
      formats: flags.plugin && (await (await import("./plugins.ts")).loadPlugins(flags.plugin)),
      strict: flags.strict,
      threads: flags.threads,
      onWarning: (warning) => printProblem("warning", warning.message),
      onProgress: flags.quiet ? undefined : showProgress,
      onStaging: discardOnSignal,
      courier: courierOf(flags),
    },
    async (session) => {
      for (const message of flags.repeats ?? []) session.warn({ code: "option-repeated", message });
      const result = await job(session);
      if (!flags.json && !flags.quiet) print(session.notes.map(plain));
      return result;
    },
  );
}

/** The line that tells what a job wrote. */
export function wrote(files: string[]): string {
  if (files.length <= 3) return plain(`Wrote ${files.join(", ")}`);
  return plain(`Wrote ${files[0]} and ${counted(files.length - 1, "more file")}, from ${files[1]} on`);
}
