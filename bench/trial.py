"""One contender on one job: timed, then checked."""

import json
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import cache
from measure import Failed, Limits, Usage, measure
from verdict import Verdict

from jobs import Format, Job

HERE = Path(__file__).resolve().parent
PRODUCT = "product"
REPEATS, REPEAT_UNDER_SECONDS = 3, 5.0


@dataclass(frozen=True)
class Contender:
    name: str
    format: Format
    command: Callable[[Job, list[Path], Path], list[str]]


@dataclass(frozen=True)
class Trial:
    contender: str
    format: Format
    verdict: Verdict
    usage: Usage | None  # None when the process failed or met a limit

    @property
    def correct(self) -> bool:
        return self.verdict.fault is None


def generate_inputs(job: Job, size: str) -> None:
    subprocess.run([sys.executable, HERE / "generate.py", job.name, size], check=True)


def run_trial(contender: Contender, job: Job, size: str, limits: Limits) -> Trial:
    """Keeps the quickest run. A trial that goes wrong leaves its folder behind, to be looked at."""
    folder = cache.folder(size) / "runs" / job.name / f"{contender.name}-{contender.format}"
    output = folder / ("stdout" if job.verb == "info" else f"result.{job.output or contender.format}")
    command = contender.command(job, list(cache.inputs(job, contender.format, size).values()), output)
    cwd = Path.cwd() if contender.name == PRODUCT else folder  # the product's path may be relative
    runs: list[Usage] = []
    try:
        while len(runs) < REPEATS and sum(run.wall for run in runs) < REPEAT_UNDER_SECONDS:
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(parents=True)
            runs.append(measure(command, cwd, folder, limits))
    except Failed as failure:
        return Trial(contender.name, contender.format, Verdict(str(failure)), None)
    verdict = _check(job, size, output)
    if verdict.fault is None:
        shutil.rmtree(folder)
    return Trial(contender.name, contender.format, verdict, min(runs, key=lambda run: run.wall))


def _check(job: Job, size: str, output: Path) -> Verdict:
    """In a process of its own: this one stays small, and outlives a reader that crashes."""
    if not output.exists():
        return Verdict("no result file")
    done = subprocess.run([sys.executable, HERE / "check.py", job.name, size, output], capture_output=True)
    if done.returncode:
        (output.parent / "check.log").write_bytes(done.stderr)
        return Verdict(f"the check died with status {done.returncode}: see check.log")
    return Verdict(**json.loads(done.stdout.splitlines()[-1]))
