import { mark } from "../../../base/arrays.ts";
import type { Context } from "../../../base/context.ts";
import { claimName } from "../../../base/names.ts";
import { indicesWithin, type Paged, pagesOf, partOfPaged, rowsPerPage, sampleOf, spans } from "../../../base/paged.ts";
import type { NumberArray } from "../../../io/number-text.ts";
import { blockStarts, cellCount, nodeCount } from "../../../model/mesh.ts";
import { type Pages, pagesOfPart, readPaged } from "../../../model/paged.ts";
import { withLayerCompanions } from "../../../model/physics/layers.ts";
import { isConstant } from "../../../model/timeline.ts";
import type { Field, PagedBlock, PagedGroup, PagedMesh, PagedPatch, Part, Values } from "../../../model/types.ts";
import type { Entry } from "../../annex/entries.ts";
import { ENTRY_PREFIX } from "../../annex/entries.ts";
import { FileAnnex, type ShownStep } from "../../annex/file-annex.ts";
import { type MeshAnnex, meshAnnex } from "../../annex/mesh-annex.ts";
import { MESH_RECORD } from "../../annex/notes.ts";
import { impliedSpaceDimension } from "../../shown/conventions.ts";
import { pickColumns } from "../../shown/rows.ts";
import { type ShownField, showFields, type View } from "../../shown/views.ts";
import { simplifyCells } from "../../simplify.ts";
import { DEFAULT_COMPONENTS, GROUP_PREFIX, TIME_ARRAY } from "../../vtk/conventions.ts";
import { dataTypeOf } from "../../vtk/data-types.ts";
import { holdsOldWedges, OLD_WEDGES_ARRAY } from "../../vtk/old-wedges.ts";
import { arrayOf, CHUNK_ITEMS, type VtkArray } from "./arrays.ts";
import type { GridConventions } from "./conventions.ts";
import { type Frame, framesOf } from "./frames.ts";
import type { VtkRelease } from "./vtk-release.ts";

/** What one VTK file holds. */
export interface Piece {
  mesh: PagedMesh;
  /** The blocks of the mesh, in the order of the file. */
  blocks: PagedBlock[];
  oldWedges: boolean;
  pointData: VtkArray[];
  cellData: VtkArray[];
  fieldData: VtkArray[];
}

function entryArray({ name, size, chunks }: Entry): VtkArray {
  const constant = name.startsWith(ENTRY_PREFIX + MESH_RECORD);
  return { name, type: "UInt8", width: 1, length: size, opaque: true, constant, chunks: () => chunks };
}

function roleOf({ quantity, columns }: View): VtkArray["role"] {
  if (quantity) return quantity === "tensor" ? "Tensors" : "Vectors";
  return columns.length === 1 ? "Scalars" : undefined;
}

interface PieceOptions {
  conventions: GridConventions;
  /** Whether wedges take the order of before VTK 9.7. */
  oldWedges?: boolean;
  /** The blocks in the order of the file, if it is not the mesh's. */
  blocks?: PagedBlock[];
}

/** Makes the files of a part, one frame at a time. */
export class Pieces {
  readonly frames: Frame[];
  readonly mesh: PagedMesh;
  private readonly pages: Pages;
  private readonly blocks: PagedBlock[];
  readonly oldWedges: boolean;
  private readonly spell: (name: string) => string;
  private readonly fields: ShownField[];
  private readonly groups: PagedGroup[];
  private readonly ofMesh: MeshAnnex;
  private readonly constants = new Map<Field, PagedPatch[]>();

  constructor(
    { name, fields }: Part,
    pages: Pages,
    { conventions, oldWedges = false, blocks = pages.mesh.blocks }: PieceOptions,
  ) {
    const { mesh, scratch } = pages;
    const spell = conventions.spellPart;
    this.pages = pages;
    this.frames = framesOf(fields);
    this.mesh = mesh;
    this.blocks = blocks;
    this.oldWedges = oldWedges;
    this.spell = spell;
    this.fields = showFields(fields, conventions);
    const taken = { nodes: new Set<string>(), cells: new Set<string>() };
    this.groups = mesh.groups.map(({ name, on, members }) => ({
      name: claimName(spell(name), taken[on]),
      on,
      members,
    }));
    this.ofMesh = meshAnnex(name, pages, {
      spaceDimension: impliedSpaceDimension(mesh),
      blocks,
      groups: this.groups,
      misleading: blocks.some((block) => holdsOldWedges(scratch, mesh.coordinates, block)),
    });
  }

  /** The names in the file of a frame: of arrays, of their components, and of groups. */
  namesIn({ steps }: Frame): string[] {
    const views = this.fields.flatMap(({ field, views }) => (steps.has(field) ? views : []));
    const ofViews = views.flatMap(({ name, componentNames }) => [name, ...componentNames.map(this.spell)]);
    return [...ofViews, ...this.groups.map(({ name }) => name)];
  }

  /** `store` is given the arrays of each step as soon as that is read. The piece keeps what it returns. */
  async load({ time, steps: positions }: Frame, store = async (array: VtkArray) => array): Promise<Piece> {
    const { mesh, blocks, oldWedges } = this;
    const steps = this.fields.flatMap((shown): ShownStep[] => {
      const position = positions.get(shown.field);
      const inEveryFile = (isConstant(shown.field) && this.frames.length > 1) || undefined;
      return position === undefined ? [] : [{ shown, position, time, inEveryFile }];
    });
    const annex = new FileAnnex(this.pages, this.ofMesh, this.fields);
    const piece: Piece = { mesh, blocks, oldWedges, pointData: [], cellData: [], fieldData: [] };
    const dataOn = (location: string): VtkArray[] => (location === "nodes" ? piece.pointData : piece.cellData);
    if (time !== undefined) piece.fieldData.push(arrayOf(TIME_ARRAY, Float64Array.of(time)));
    if (oldWedges) piece.fieldData.push(arrayOf(OLD_WEDGES_ARRAY, Int32Array.of(1)));
    for (const step of steps) {
      const { rows, entries } = annex.show(step, await this.read(step));
      const data = dataOn(step.shown.location);
      for (const view of step.shown.views) data.push(await store(this.viewArray(step, view, rows)));
      for (const entry of entries) piece.fieldData.push(await store(entryArray(entry)));
    }
    for (const group of this.groups) dataOn(group.on).push(this.groupArray(group));
    piece.fieldData.push(...annex.close().map(entryArray));
    return piece;
  }

  private async read({ shown: { field }, position, inEveryFile }: ShownStep): Promise<PagedPatch[]> {
    const patches = this.constants.get(field) ?? (await readPaged(field.steps[position]));
    if (inEveryFile) this.constants.set(field, patches);
    return patches;
  }

  private inFileOrder<Array extends NumberArray>(location: string, rows: Paged<Array>, width: number): Paged<Array>[] {
    if (location === "nodes") return [rows];
    const starts = blockStarts(this.mesh);
    const indices = this.blocks.map((block) => this.mesh.blocks.indexOf(block));
    return indices.map((block) => partOfPaged(rows, starts[block] * width, this.mesh.blocks[block].count * width));
  }

  private viewArray({ shown: { field, location }, inEveryFile }: ShownStep, view: View, rows: Paged<Values>): VtkArray {
    const width = field.components.length;
    const runs = this.inFileOrder(location, rows, width);
    const isDefault = DEFAULT_COMPONENTS[view.columns.length]?.join() === view.componentNames.join();
    return {
      name: view.name,
      type: dataTypeOf(sampleOf(rows)),
      width: view.columns.length,
      length: (rows.length / width) * view.columns.length,
      componentNames: view.componentNames.some(Boolean) && !isDefault ? view.componentNames.map(this.spell) : undefined,
      role: roleOf(view),
      constant: inEveryFile,
      *chunks() {
        for (const run of runs) {
          for (const [from, to] of spans(run.length, width * Math.min(CHUNK_ITEMS, rowsPerPage(width))))
            yield pickColumns(run.subarray(from, to), width, view.columns);
        }
      },
    };
  }

  private groupArray({ name, on, members }: PagedGroup): VtkArray {
    const length = on === "nodes" ? nodeCount(this.mesh) : cellCount(this.mesh);
    const flags = (from: number, to: number) => mark(new Uint8Array(to - from), indicesWithin(members, from, to));
    const runs = () => this.inFileOrder(on, this.pages.scratch.rows(length, 1, flags), 1);
    function* chunks() {
      for (const run of runs()) yield* pagesOf(run);
    }
    return { name: GROUP_PREFIX + name, type: "UInt8", width: 1, length, constant: true, chunks };
  }
}

/** The pieces of a part, with the cells of an unstructured grid that a release of VTK reads. */
export async function gridPieces(
  given: Part,
  conventions: GridConventions,
  release: VtkRelease,
  context: Context,
): Promise<Pieces> {
  const part = await simplifyCells(await withLayerCompanions(given), "VTK", (name) => release.holds(name), context);
  const pages = await pagesOfPart(part);
  return new Pieces(part, pages, { conventions, oldWedges: release.wantsOldWedges(pages.mesh, context) });
}
