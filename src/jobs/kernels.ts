import { deflateKernel } from "../io/bulk-deflate.ts";
import { readKernel } from "../io/bulk-read.ts";
import type { Repertoire } from "../parallel/serve.ts";
import { productKernel } from "../projection/algebra/wasm-product.ts";
import { METHODS } from "../projection/methods/index.ts";
import { valuesKernel } from "../projection/sites/interpolated-values.ts";
import { interpolationKernel } from "../projection/sites/interpolation.ts";
import { boxKernel } from "../search/cell-boxes.ts";
import { claimKernel } from "../search/claims.ts";
import { locateKernel } from "../search/locate.ts";
import { nearKernel } from "../search/near-cells.ts";
import { surveyKernel } from "../search/point-grid.ts";

/** Every kernel. Those of the main job load at once. */
export const KERNELS: Repertoire = {
  read: () => readKernel,
  deflate: () => deflateKernel,
  product: () => productKernel,
  interpolate: () => valuesKernel,
  boxes: () => boxKernel,
  survey: () => surveyKernel,
  claim: () => claimKernel,
  near: () => nearKernel,
  locate: () => locateKernel,
  interpolation: () => interpolationKernel,
  ...Object.assign({}, ...Object.values(METHODS).map(({ kernels }) => kernels)),
};
