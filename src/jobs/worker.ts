// The entry point of the library's worker threads.
import { serve } from "../parallel/serve.ts";
import { KERNELS } from "./kernels.ts";

serve(KERNELS);
