import { pickColumns, rowsOf } from "../../src/formats/shown/rows.ts";
import { type Conventions, type ShownField, showFields, type View } from "../../src/formats/shown/views.ts";
import { DEFAULT_COMPONENTS, GROUP_PREFIX, TIME_ARRAY } from "../../src/formats/vtk/conventions.ts";
import { dataTypeOf } from "../../src/formats/vtk/data-types.ts";
import { type NumberArray, slicesOf } from "../../src/io/number-text.ts";
import { mark } from "../../src/model/arrays.ts";
import { blockStarts, cellCount, nodeCount } from "../../src/model/mesh.ts";
import { claimName } from "../../src/model/names.ts";
import type { Block, Field, Group, Mesh, Values } from "../../src/model/types.ts";
import { arrayOf, CHUNK_ITEMS, type VtkArray } from "./arrays.ts";
import type { Frame } from "./frames.ts";

/** What one VTK file holds. */
export interface Piece {
  mesh: Mesh;
  /** The blocks of the mesh, in the order of the file. */
  blocks: Block[];
  pointData: VtkArray[];
  cellData: VtkArray[];
  fieldData: VtkArray[];
}

function conventions(spell: (name: string) => string): Conventions {
  return {
    locations: ["nodes", "cells"],
    valueTypes: ["float64", "float32", "int32", "int64"],
    sharesNames: true,
    spell: (name) => spell(name.startsWith(GROUP_PREFIX) ? `_${name}` : name) || "field",
    symmetricTensor: [0, 4, 8, 1, 5, 2],
    cut: (components) => [components.map((_, column) => column)],
    namesReadBack: (names) => (names.some(Boolean) ? names.map(spell) : (DEFAULT_COMPONENTS[names.length] ?? names)),
  };
}

function roleOf({ quantity, columns }: View): VtkArray["role"] {
  if (quantity) return quantity === "tensor" ? "Tensors" : "Vectors";
  return columns.length === 1 ? "Scalars" : undefined;
}

/** Makes the files of a part, one frame at a time. */
export class Pieces {
  private readonly mesh: Mesh;
  private readonly blocks: Block[];
  private readonly spell: (name: string) => string;
  private readonly fields: ShownField[];
  private readonly groups: { name: string; group: Group }[];

  constructor(mesh: Mesh, blocks: Block[], fields: Field[], spell: (name: string) => string) {
    this.mesh = mesh;
    this.blocks = blocks;
    this.spell = spell;
    this.fields = showFields(fields, conventions(spell));
    const taken = { nodes: new Set<string>(), cells: new Set<string>() };
    this.groups = mesh.groups.map((group) => ({ name: claimName(spell(group.name), taken[group.on]), group }));
  }

  async load({ time, steps }: Frame): Promise<Piece> {
    const { mesh, blocks } = this;
    const piece: Piece = { mesh, blocks, pointData: [], cellData: [], fieldData: [] };
    const dataOn = (location: string): VtkArray[] => (location === "nodes" ? piece.pointData : piece.cellData);
    if (time !== undefined) piece.fieldData.push(arrayOf(TIME_ARRAY, Float64Array.of(time)));
    for (const shown of this.fields) {
      const step = steps.get(shown.field);
      if (!step) continue;
      const rows = rowsOf(mesh, shown.field, shown.location, shown.valueType, await step.read());
      for (const view of shown.views) dataOn(shown.location).push(this.viewArray(shown, view, rows));
    }
    for (const { name, group } of this.groups) dataOn(group.on).push(this.groupArray(name, group));
    return piece;
  }

  private inFileOrder<Array extends NumberArray>(location: string, rows: Array, width: number): Array[] {
    if (location === "nodes") return [rows];
    const starts = blockStarts(this.mesh);
    const indices = this.blocks.map((block) => this.mesh.blocks.indexOf(block));
    return indices.map((block) => rows.subarray(starts[block] * width, starts[block + 1] * width) as Array);
  }

  private viewArray({ field, location }: ShownField, view: View, rows: Values): VtkArray {
    const width = field.components.length;
    const runs = this.inFileOrder(location, rows, width);
    const isDefault = DEFAULT_COMPONENTS[view.columns.length]?.join() === view.componentNames.join();
    return {
      name: view.name,
      type: dataTypeOf(rows),
      width: view.columns.length,
      length: (rows.length / width) * view.columns.length,
      componentNames: view.componentNames.some(Boolean) && !isDefault ? view.componentNames.map(this.spell) : undefined,
      role: roleOf(view),
      *chunks() {
        for (const run of runs) {
          for (const slice of slicesOf(run, width * CHUNK_ITEMS)) yield pickColumns(slice, width, view.columns);
        }
      },
    };
  }

  private groupArray(name: string, { on, members }: Group): VtkArray {
    const length = on === "nodes" ? nodeCount(this.mesh) : cellCount(this.mesh);
    const chunks = () => this.inFileOrder(on, mark(new Uint8Array(length), members), 1);
    return { name: GROUP_PREFIX + name, type: "UInt8", width: 1, length, chunks };
  }
}
