// The points of Code_Aster's shells and beams that have sub-points. An element computes its stresses at a family named
// RIGI, and takes temperatures and other command variables at a longer list named MATER.
import { asterRules } from "../../cells/aster-rules.ts";
import { type GaussRule, quadrature } from "../../cells/quadrature.ts";
import { meanOfCorners } from "../../cells/shapes.ts";
import { typeOf } from "../../model/mesh.ts";
import type { FixedBlock } from "../../model/types.ts";

interface Element {
  type: string;
  rigi: () => GaussRule;
  /** Whether MATER has the nodes, between the points of RIGI and the centre. */
  nodes: boolean;
}

function shellRule(shape: "triangle" | "quadrangle", family: string): GaussRule {
  return asterRules(shape).find(({ name }) => name === family) as GaussRule;
}

/** Code_Aster lists two points from the second node to the first, and three the other way. */
function beamRule(count: 2 | 3): GaussRule {
  const { points, weights } = quadrature("segment", 2 * count - 1);
  return { name: `FPG${count}`, points: count === 2 ? points.map((r, at) => (at % 3 ? 0 : 1 - r)) : points, weights };
}

/** The first of each type is its default. */
const ELEMENTS: Record<string, Element> = {
  "DKT on triangles": { type: "tria3", rigi: () => shellRule("triangle", "FPG3"), nodes: true },
  "DKT on quadrangles": { type: "quad4", rigi: () => shellRule("quadrangle", "FPG4"), nodes: true },
  POU_D_EM: { type: "seg2", rigi: () => beamRule(2), nodes: true },
  POU_D_TGM: { type: "seg2", rigi: () => beamRule(3), nodes: false },
};

/**
 * RIGI for a stress, and else MATER, whose further points weigh nothing. A `usual` rule that the user `chose` selects
 * the element with as many points; where there is no such element, it stays as it is.
 */
export function structuralRule(block: FixedBlock, usual: GaussRule, chose: boolean, isStress: boolean): GaussRule {
  const type = typeOf(block);
  const element = Object.values(ELEMENTS).find(
    (one) => one.type === type.name && (!chose || one.rigi().weights.length === usual.weights.length),
  );
  if (!element) return usual;
  const rigi = element.rigi();
  if (isStress) return rigi;
  const points = Float64Array.of(...rigi.points, ...(element.nodes ? type.nodes : []), ...meanOfCorners(type.shape));
  const weights = new Float64Array(points.length / 3);
  weights.set(rigi.weights);
  return { name: "MATER", points, weights };
}
