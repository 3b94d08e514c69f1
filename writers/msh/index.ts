import { cellTypeNamed } from "../../src/cells/types.ts";
import { FileAnnex, type ShownStep } from "../../src/formats/annex/file-annex.ts";
import { meshAnnex } from "../../src/formats/annex/mesh-annex.ts";
import type { Writer } from "../../src/formats/contract.ts";
import { chooseEncoding } from "../../src/formats/encoding.ts";
import { elementOfType } from "../../src/formats/msh/elements.ts";
import { clockOf } from "../../src/formats/shown/clock.ts";
import { showFields } from "../../src/formats/shown/views.ts";
import { simplifyCells } from "../../src/formats/simplify.ts";
import { type Layout, layoutOf, shownMeshOf } from "./layout.ts";
import { MshOutput } from "./output.ts";
import { writeVersion2 } from "./version2.ts";
import { writeVersion4 } from "./version4.ts";
import { GMSH_CONVENTIONS, writeView } from "./views.ts";

function holds(name: string): boolean {
  const type = name.startsWith("poly") ? undefined : cellTypeNamed(name);
  return Boolean(type && elementOfType(type));
}

function writeMesh(out: MshOutput, layout: Layout, version: "4.1" | "2.2"): void {
  out.section("MeshFormat", () => {
    out.lines(`${version} ${Number(out.binary)} 8`);
    if (out.binary) out.record(["int", 1]);
  });
  const names = [...new Set(layout.physicals)].flatMap(({ name, tags }) =>
    Object.entries(tags).map(([dimension, tag]) => `${dimension} ${tag} "${name}"`),
  );
  if (names.length) out.lines("$PhysicalNames", names.length, names.join("\n"), "$EndPhysicalNames");
  (version === "2.2" ? writeVersion2 : writeVersion4)(out, layout);
}

/** Writes Gmsh's versions 4.1 and 2.2, as binary or text. */
export const writer: Writer = {
  async write([given], output, encoding, context) {
    const { ascii, version } = chooseEncoding(encoding, { format: "a .msh file", versions: ["4.1", "2.2"] });
    const part = await simplifyCells(given, "Gmsh", holds, context);
    const mesh = await part.mesh();
    const layout = layoutOf(mesh);
    const fields = showFields(part.fields, GMSH_CONVENTIONS);
    const steps = fields.flatMap((shown) =>
      shown.field.steps.map((step, position): ShownStep => ({ shown, position, time: clockOf(step, position) })),
    );
    const annex = new FileAnnex(mesh, meshAnnex(part.name, mesh, shownMeshOf(layout)), fields, steps);

    const out = new MshOutput(output.create(output.name), !ascii);
    writeMesh(out, layout, version);
    // Gmsh saves again the unknown sections that precede the first view, and passes over the others.
    out.annex(annex.open());
    for (const step of steps) {
      const { rows, entries } = annex.show(step, await step.shown.field.steps[step.position].read());
      for (const view of step.shown.views) writeView(out, layout, step, view, rows);
      out.annex(entries);
    }
    out.annex(annex.close());
  },
};
