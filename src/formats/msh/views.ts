import type { Component } from "../../model/types.ts";
import { DEFAULT_COMPONENTS } from "../vtk/conventions.ts";

/** The section that holds one step of a view, by its location. */
export const VIEW_SECTIONS = { nodes: "NodeData", cells: "ElementData", "cell-nodes": "ElementNodeData" } as const;

/** Gmsh takes three components for a vector, and nine for a tensor. */
export function componentsOfView(width: number): Component[] {
  const names = width === 3 || width === 9 ? DEFAULT_COMPONENTS[width] : undefined;
  return Array.from({ length: width }, (_, column) => ({ name: names?.[column] ?? "" }));
}
