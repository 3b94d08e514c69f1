import { type Input, unquoted } from "./input.ts";
import { type MshFile, openSection, readSection, sectionsNamed } from "./sections.ts";

/** A physical group. Each dimension has its own tags. */
export interface Physical {
  dimension: number;
  tag: number;
  /** Empty where the file gives none. */
  name: string;
}

/** An entity of version 4. */
interface Entity {
  /** The index of its list of groups in `Model.memberships`. */
  membership: number;
  /** The key of the entity that it is a partition of, or else its own. */
  whole: number;
}

const keyOf = (dimension: number, tag: number): number => 4 * tag + dimension;

/** Gmsh's model, as far as it classifies cells: entities, physical groups and partitions. */
export class Model {
  /** The lists of groups that a cell may belong to. The first is empty. */
  readonly memberships: Physical[][] = [[]];
  partitioned = false;
  private readonly physicalByKey = new Map<number, Physical>();
  private readonly entities = new Map<number, Entity>();
  private readonly soleMemberships = new Map<number, number>();
  /** Version 2.0 names a tag in all dimensions at once. */
  private readonly nameOfTag = new Map<number, string>();
  private readonly lastEntities: number[] = [];
  /** Whether the cells of each dimension lie in several entities. */
  readonly divided = [false, false, false, false];

  constructor(file: MshFile) {
    for (const section of sectionsNamed(file, "PhysicalNames")) readSection(file, section, (i) => this.readNames(i));
    for (const section of sectionsNamed(file, "Entities", "PartitionedEntities")) {
      if (section.dialect.version >= 4) this.readEntities(openSection(file, section), section.name !== "Entities");
    }
  }

  /** The named groups in the order of the file, then the others as they were met. */
  get physicals(): Physical[] {
    return [...this.physicalByKey.values()];
  }

  /** The membership of cells of version 4, which is that of their entity. */
  classifyByEntity(dimension: number, tag: number): number {
    const key = keyOf(dimension, tag);
    const { membership, whole } = this.entities.get(key) ?? { membership: 0, whole: key };
    this.noteEntity(whole);
    return membership;
  }

  /** The membership of a cell of version 1 or 2, which names one group, or none with 0. */
  classifyByTags(dimension: number, physical: number, entity: number): number {
    this.noteEntity(keyOf(dimension, entity));
    if (physical === 0) return 0;
    const key = keyOf(dimension, Math.abs(physical));
    let membership = this.soleMemberships.get(key);
    if (membership === undefined) {
      membership = this.addMembership(dimension, [physical]);
      this.soleMemberships.set(key, membership);
    }
    return membership;
  }

  private noteEntity(key: number): void {
    const dimension = key & 3;
    if ((this.lastEntities[dimension] ?? key) !== key) this.divided[dimension] = true;
    this.lastEntities[dimension] = key;
  }

  /** A negative tag stands for the same group, with the entity turned over. */
  private physical(dimension: number, signedTag: number): Physical {
    const tag = Math.abs(signedTag);
    const key = keyOf(dimension, tag);
    const physical = this.physicalByKey.get(key) ?? { dimension, tag, name: this.nameOfTag.get(tag) ?? "" };
    this.physicalByKey.set(key, physical);
    return physical;
  }

  private addMembership(dimension: number, tags: number[]): number {
    const groups = new Set(tags.filter((tag) => tag !== 0).map((tag) => this.physical(dimension, tag)));
    return groups.size ? this.memberships.push([...groups]) - 1 : 0;
  }

  private readNames(input: Input): void {
    const { scanner } = input;
    for (let left = input.checked(scanner.integer(), "names of groups"); left > 0; left--) {
      scanner.skipSpace();
      const line = scanner.line();
      const [, dimension, tag, name] = /^(?:([0-3])\s+)?(-?\d{1,15})(?=[\s"])(.*)$/s.exec(line) ?? [];
      if (!tag) throw scanner.error(`found "${line.slice(0, 40)}" where a dimension, a tag and a name should be`);
      if (dimension) this.physical(Number(dimension), Number(tag)).name = unquoted(name);
      else this.nameOfTag.set(Number(tag), unquoted(name));
    }
  }

  private readEntities(input: Input, partitions: boolean): void {
    const tagList = (things: string, each = 1): number[] =>
      Array.from({ length: each * input.checked(input.size(), things, each) }, () => input.int());
    if (partitions) {
      if (input.size() > 1) this.partitioned = true;
      tagList("ghost entities", 2);
    }
    const counts = [0, 1, 2, 3].map(() => input.checked(input.size(), "entities", 5));
    for (const [dimension, count] of counts.entries()) {
      for (let left = count; left > 0; left--) {
        const key = keyOf(dimension, input.int());
        const whole = partitions ? keyOf(input.int(), input.int()) : key;
        if (partitions) tagList("partitions");
        input.skipReals(dimension === 0 && input.dialect.version >= 4.1 ? 3 : 6);
        this.entities.set(key, { membership: this.addMembership(dimension, tagList("physical tags")), whole });
        if (dimension > 0) tagList("bounding entities");
      }
    }
  }
}
