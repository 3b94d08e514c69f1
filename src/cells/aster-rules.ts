// The Gauss rules of Code_Aster 18, as it writes them. It does not reorder points on reading, so their order matters.
import table from "./aster-rules.json" with { type: "json" };
import type { GaussRule } from "./quadrature.ts";
import { ruleFromFrame } from "./reference-frames.ts";
import type { Shape } from "./shapes.ts";
import type { CellType } from "./types.ts";

const RULES: Partial<Record<Shape, Record<string, { points: number[]; weights: number[] }>>> = table.rules;
const MODELS: Record<string, Record<string, string>> = table.models;

/** The corners of Code_Aster's reference cells, x, y, z each, in neutral order. */
export const ASTER_CORNERS: Record<Shape, number[]> = table.corners;

/** Such as `MECANIQUE 3D_SI`. */
export const ASTER_MODELS = Object.keys(MODELS);

const DEFAULT_MODELS = ["MECANIQUE 3D", "MECANIQUE D_PLAN"];

/** All of Code_Aster's rules for a shape, each named by its family. */
export function asterRules(shape: Shape): GaussRule[] {
  return Object.entries(RULES[shape] ?? {}).map(([name, { points, weights }]) => {
    const rule = { name, points: Float64Array.from(points), weights: Float64Array.from(weights) };
    return ruleFromFrame(shape, ASTER_CORNERS[shape], rule);
  });
}

/** The rule that a model gives a cell type; by default, that of solid or plane mechanics. */
export function asterRuleFor(type: CellType, model?: string): GaussRule | undefined {
  const family = (model ? [model] : DEFAULT_MODELS).map((name) => MODELS[name]?.[type.name]).find(Boolean);
  return asterRules(type.shape).find((rule) => rule.name === family);
}
