import { expect, test } from "vitest";
import { elementOfCode, elementOfType } from "../../src/formats/msh/elements.ts";
import { typeNamed } from "../support/meshes.ts";

test("each code has its own cell type, and orders all its nodes with the corners first", () => {
  const elements = Array.from({ length: 200 }, (_, code) => elementOfCode(code) ?? []).flat();
  expect(elements).toHaveLength(117);
  for (const element of elements) {
    const { type, neutralNodes } = element;
    const indices = Array.from({ length: type.nodesPerCell }, (_, node) => node);
    expect(elementOfType(type)).toBe(element);
    expect([...neutralNodes.slice().sort()]).toEqual(indices);
    expect([...neutralNodes.slice(0, type.cornerCount)]).toEqual(indices.slice(0, type.cornerCount));
  }
});

test.each([
  ["tetra10", 11, "4 5 6 7 9 8"],
  ["pyra13", 19, "5 8 10 6 7 9 11 12"],
  ["penta18", 13, "6 9 7 12 14 13 8 10 11 15 17 16"],
  ["hexa27", 12, "8 11 13 9 16 18 19 17 10 12 14 15 22 23 21 24 20 25 26"],
])("%s takes its further nodes from Gmsh's type %i in the known order", (name, code, further) => {
  const type = typeNamed(name);
  expect(elementOfType(type)?.code).toBe(code);
  expect(elementOfType(type)?.gmshNodes.slice(type.cornerCount).join(" ")).toBe(further);
});

test.each(["tria7", "tetra15", "hexa24", "penta21", "seg12"])("Gmsh has no %s", (name) => {
  expect(elementOfType(typeNamed(name))).toBeUndefined();
});
