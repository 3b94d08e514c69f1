import { newValues, takeRows } from "../../src/base/arrays.ts";
import { allocateStep } from "../../src/base/common-heap.ts";
import { counted } from "../../src/base/names.ts";
import { loaded, mapRows, type Paged, pagedRange } from "../../src/base/paged.ts";
import type { Scratch } from "../../src/base/scratch.ts";
import { inversePermutation, isIdentity } from "../../src/cells/node-order.ts";
import type { CellType } from "../../src/cells/types.ts";
import { fixedTypeOf, medNodeOrder } from "../../src/formats/med/cell-types.ts";
import type { Hdf5Array } from "../../src/io/hdf5/array.ts";
import type { Hdf5Node } from "../../src/io/hdf5/node.ts";
import { reorderPoints } from "../../src/model/patches.ts";
import type { Field, GaussRule, PagedPatch, Values, ValueType } from "../../src/model/types.ts";
import type { Piece } from "./fields.ts";
import { readRule } from "./localisations.ts";
import { type Profile, pagedProfile, readProfile } from "./profiles.ts";
import type { Source } from "./source.ts";
import { ENTITIES, type Layout, type Section } from "./types.ts";

type Header = Omit<Field, "steps">;

/** Steps mostly share their profiles; but each may have its own, and memory must not grow with steps. */
const PROFILES_KEPT = 32;

/** Reads values that are stored component after component. */
export function readInterlaced(
  stored: Hdf5Array,
  valueType: ValueType,
  width: number,
  from = 0,
  to = stored.length / width,
): Values {
  const length = (to - from) * width;
  const values = (valueType === "float64" && allocateStep(length)) || newValues(valueType, length);
  if (width === 1) return stored.slice(valueType, from, length, values);
  const place = (items: Values, component: number, row: number): void => {
    for (let i = 0, at = (row - from) * width + component; i < items.length; i++, at += width) values[at] = items[i];
  };
  stored.scanColumns(valueType, width, place, from, to);
  return values;
}

/** Loads the steps of the fields of one mesh. With a `scratch`, their values stay in the file. */
export class ValueReader {
  private readonly source: Source;
  private readonly layout: Layout;
  private readonly scratch?: Scratch;
  private readonly profiles = new Map<string, Profile>();
  /** Kept, since a node remembers its list of children. */
  private readonly folders = new Map<string, Hdf5Node | undefined>();
  private readonly rules = new Map<string, GaussRule>();

  constructor(source: Source, layout: Layout, scratch?: Scratch) {
    this.scratch = scratch;
    this.source = source;
    this.layout = layout;
  }

  async read(field: Header, pieces: Piece[]): Promise<PagedPatch[]> {
    const patches: PagedPatch[] = [];
    for (const piece of pieces) {
      const section = this.sectionOf(piece);
      if (section || piece.location === "nodes") patches.push(await this.patchOf(field, piece, section));
      else {
        const message = `The field "${field.name}" has values on ${piece.support} cells, which its mesh lacks`;
        this.source.warn("values-left-out", `${message}. They are left out.`);
      }
    }
    return patches.filter((patch) => patch.values.length > 0).sort((a, b) => (a.block ?? 0) - (b.block ?? 0));
  }

  /** Some programs file a field's faces among the cells and the mesh's among the faces, or the other way round. */
  private sectionOf({ support }: Piece): Section | undefined {
    const keys = [support, ...ENTITIES.map((entity) => entity + support.slice(entity.length))];
    return keys.map((key) => this.layout.supports.get(key)).find(Boolean);
  }

  private async patchOf(field: Header, piece: Piece, section: Section | undefined): Promise<PagedPatch> {
    const total = section?.count ?? this.layout.nodes.count;
    const profile = piece.profile ? this.profileOf(piece, total) : undefined;
    const type = section && fixedTypeOf(section.type);
    const rule = type && piece.location === "gauss" ? await this.ruleOf(piece, type) : undefined;
    const points = rule?.weights.length ?? (type && piece.location === "cell-nodes" ? type.nodesPerCell : 1);

    const stored = piece.node.child("CO").array();
    const width = field.components.length;
    const members = profile?.stored ?? total;
    const subPoints = members ? stored.length / (members * points * width) : 1;
    if (
      subPoints !== 1 &&
      !(Number.isInteger(subPoints) && subPoints > 0 && piece.node.number("NGA") === points * subPoints)
    ) {
      const expected = `${counted(members, section ? "cell" : "node")} with ${counted(points * width, "value")} each`;
      throw stored.node.fault(`it has ${counted(stored.length, "value")}, but should cover ${expected}`);
    }
    if (subPoints > 1 && piece.support.startsWith("STR.")) {
      const message = `The sub-points of "${field.name}" keep their values and their order`;
      this.source.warn("data-left-out", `${message}, but not their places within shells and beams.`);
    }

    const read = (from: number, to: number): Values => readInterlaced(stored, field.valueType, width, from, to);
    const rows = members * points * subPoints;
    let values: Paged<Values> = this.scratch?.rows(rows, width, read) ?? read(0, rows);
    if (profile?.rows) values = takeRows(loaded(values), points * subPoints * width, profile.rows);
    if (type && piece.location === "cell-nodes") {
      const order = inversePermutation(medNodeOrder(type));
      const reorder = (rows: Values): Values => reorderPoints(rows, points, subPoints * width, order);
      if (!isIdentity(order)) values = mapRows(values, points * subPoints * width, reorder);
    }
    return { ...this.placeOf(section, profile), ...(rule && { rule }), ...(subPoints > 1 && { subPoints }), values };
  }

  private placeOf(section: Section | undefined, profile: Profile | undefined): Pick<PagedPatch, "block" | "members"> {
    const { offset = 0, count = this.layout.nodes.count } = section ?? {};
    const place = section ? { block: section.block } : {};
    if ((profile?.members.length ?? count) === (section ? this.layout.blocks[section.block].count : count))
      return place;
    if (!profile) return { ...place, members: pagedRange(count, offset) };
    const shift = (members: Int32Array): Int32Array => members.map((member) => member + offset);
    return { ...place, members: offset ? mapRows(profile.members, 1, shift) : profile.members };
  }

  private profileOf(piece: Piece, total: number): Profile {
    if (this.profiles.size > PROFILES_KEPT) this.profiles.clear();
    const profile =
      this.profiles.get(piece.profile) ?? this.readProfile(this.definition("PROFILS", piece.profile, piece));
    this.profiles.set(piece.profile, profile);
    const { members } = profile;
    const [last = -1] = members.subarray(Math.max(0, members.length - 1), members.length);
    if (last >= total) throw piece.node.fault(`its profile names the entry ${last + 1}, of ${total}`);
    return profile;
  }

  private readProfile(node: Hdf5Node): Profile {
    const paged = this.scratch && pagedProfile(node, this.scratch);
    const message = "Some of its profiles are not in increasing order, so their values are read whole.";
    if (this.scratch && !paged) this.source.warn("held-whole", message);
    return paged ?? readProfile(node);
  }

  private async ruleOf(piece: Piece, type: CellType): Promise<GaussRule> {
    const key = `${piece.support} ${piece.localisation}`;
    const rule =
      this.rules.get(key) ??
      (await readRule(this.source, this.definition("GAUSS", piece.localisation, piece), type, piece.support));
    this.rules.set(key, rule);
    return rule;
  }

  private definition(folder: string, name: string, user: Piece): Hdf5Node {
    const definitions = this.folders.get(folder) ?? this.source.root.find(folder);
    this.folders.set(folder, definitions);
    const found = definitions?.find(name) ?? definitions?.children().find((node) => node.name.trimEnd() === name);
    if (!found) throw user.node.fault(`it refers to "${name}", which /${folder} lacks`);
    return found;
  }
}
