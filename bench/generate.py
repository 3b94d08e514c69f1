"""`generate.py JOB SIZE`: writes the job's inputs that are not cached yet."""

import sys

import cache
import shapes

import formats
from jobs import BY_NAME, Job


def generate(job: Job, size: str) -> None:
    for fmt in job.formats():
        for role, path in cache.inputs(job, fmt, size).items():
            if not path.exists():
                mesh = shapes.load(job.shape, role, size)
                with cache.replacing(path) as draft:
                    formats.for_file(path).write(draft, mesh, job.field if role == "source" else None)


if __name__ == "__main__":
    generate(BY_NAME[sys.argv[1]], sys.argv[2])
