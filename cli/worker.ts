// A worker thread of the command line, which also reads and writes files.

import { KERNELS } from "../src/jobs/kernels.ts";
import { stepErrand } from "../src/jobs/read-ahead.ts";
import { meshErrand } from "../src/jobs/read-aside.ts";
import { writeErrand } from "../src/jobs/write-behind.ts";
import { serve } from "../src/parallel/serve.ts";

serve({ ...KERNELS, mesh: () => meshErrand, step: () => stepErrand, write: () => writeErrand });
