export type { Encoding, Format, Output, Reader, Sink, Writer } from "./formats/contract.ts";
export { open, write } from "./jobs/library.ts";
export type { Options, WriteOptions } from "./jobs/session.ts";
export type { Context, Progress, Warning } from "./model/context.ts";
export { MeshferryError } from "./model/errors.ts";
export type {
  Block,
  Component,
  Dataset,
  Field,
  GaussRule,
  Group,
  Labels,
  Location,
  Mesh,
  Outline,
  Part,
  Patch,
  Shape,
  Step,
} from "./model/types.ts";
