"""Usage: med_medcoupling.py FILE [--append]. Prints what MEDCoupling sees in a MED file, after adding steps to "T"."""

import json
import sys

import medcoupling as mc

LOCATIONS = {mc.ON_NODES: "nodes", mc.ON_CELLS: "cells", mc.ON_GAUSS_NE: "cell-nodes", mc.ON_GAUSS_PT: "gauss"}


def type_name(code):
    return mc.MEDCouplingMesh.GetReprOfGeometricType(code).removeprefix("NORM_")


def bend(cells):
    """How far a mid-side node lies, at most, from the middle of its edge."""
    edges = cells
    while edges.getMeshDimension() > 1:
        edges = edges.buildDescendingConnectivity()[0]
    xyz = cells.getCoords().toNumPyArray()
    nodes = (edges.getNodeIdsOfCell(edge) for edge in range(edges.getNumberOfCells()))
    return max((abs(xyz[n[2]] - xyz[n[:2]].mean(axis=0)).max() for n in nodes if len(n) == 3), default=0)


def describe_mesh(mesh):
    cells = {}
    for level in mesh.getNonEmptyLevels():
        for part in mesh.getMeshAtLevel(level).splitByType():
            measures = part.getMeasureField(False).getArray().getValues()
            cells[type_name(part.getTypeOfCell(0))] = {"measures": measures, "bend": bend(part)}
    groups = {
        name: {level: len(mesh.getGroupArr(level, name)) for level in mesh.getGrpNonEmptyLevelsExt(name)}
        for name in mesh.getGroupsNames()
    }
    return {"cells": cells, "groups": groups}


def describe_step(step, mesh):
    """The values of a step by location, each with the place where MEDCoupling holds it to be."""
    found = {}
    for kind in step.getTypesOfFieldAvailable():
        field = step.getFieldOnMeshAtLevel(kind, 0, mesh)
        found[LOCATIONS[kind]] = {
            "values": field.getArray().getValues(),
            "places": field.getLocalizationOfDiscr().getValues() if step.getNumberOfComponents() == 3 else None,
        }
    return {"stamp": step.getTime(), **found}


path = sys.argv[1]
if "--append" in sys.argv:
    added = mc.ReadField(path, "T", 0, 0)
    for number in range(1000, 1100):
        added.setTime(number, number, number)
        mc.WriteFieldUsingAlreadyWrittenMesh(path, added)
meshes = {mesh.getName(): mesh for mesh in mc.MEDFileMeshes(path)}
fields = {
    field.getName(): [describe_step(step, meshes[field.getMeshName()]) for step in field]
    for field in mc.MEDFileFields(path)
}
print(json.dumps({"meshes": {name: describe_mesh(mesh) for name, mesh in meshes.items()}, "fields": fields}))
