"""What Gmsh sees in a file that meshferry wrote.

msh-write.py describe FILE...
msh-write.py refine|move|regroup FILE OUTPUT
"""

import json
import sys

import gmsh
import numpy as np

LINEAR = {"Point": 15, "Line": 1, "Triangle": 2, "Quadrilateral": 3, "Tetrahedron": 4, "Pyramid": 7}
LINEAR |= {"Prism": 6, "Hexahedron": 5}
mesh = gmsh.model.mesh


def places(tags):
    return np.array([mesh.getNode(tag)[0] for tag in tags])


def cell_types():
    """For each type: its signed size, and how far a node lies from its place in a straight-sided cell."""
    found = []
    for code in mesh.getElementTypes():
        name, dimension, _, size, reference, corners = mesh.getElementProperties(code)
        tags, nodes = mesh.getElementsByType(code)
        if dimension == 0:
            continue
        linear = LINEAR[name.split()[0]]
        local = np.pad(reference.reshape(size, dimension), ((0, 0), (0, 3 - dimension))).ravel()
        blend = mesh.getBasisFunctions(linear, local, "Lagrange")[1].reshape(size, corners)
        points = places(nodes).reshape(-1, size, 3)
        at, weights = mesh.getIntegrationPoints(linear, "Gauss2")
        slopes = mesh.getBasisFunctions(linear, at, "GradLagrange")[1].reshape(len(weights), corners, 3)
        jacobians = np.einsum("cnx,qnr->cqxr", points[:, :corners, :dimension], slopes[..., :dimension])
        stray = np.abs(points - blend @ points[:, :corners]).max()
        found.append({"cells": len(tags), "size": (np.linalg.det(jacobians) @ weights).sum(), "stray": stray})
    return found


def groups():
    found = {}
    for dimension, tag in gmsh.model.getPhysicalGroups():
        entities = gmsh.model.getEntitiesForPhysicalGroup(dimension, tag)
        lists = [nodes for entity in entities for nodes in mesh.getElements(dimension, entity)[2]]
        nodes = sorted({int(node) for nodes in lists for node in nodes})
        found[f"{dimension} {gmsh.model.getPhysicalName(dimension, tag)}"] = {"tag": tag, "nodes": nodes}
    return found


def views():
    found = {}
    for view in gmsh.view.getTags():
        steps = []
        for step in range(int(gmsh.view.option.getNumber(view, "NbTimeStep"))):
            kind, tags, data, time, _ = gmsh.view.getModelData(view, step)
            rows = {
                int(tag): [x if np.isfinite(x) else str(x) for x in row] for tag, row in zip(tags, data, strict=True)
            }
            steps.append({"kind": kind, "time": time, "rows": rows})
        probe = list(gmsh.view.probe(view, 0.31, 0.22, 0.13)[0])
        found[gmsh.view.option.getString(view, "Name")] = {"steps": steps, "probe": np.nan_to_num(probe).tolist()}
    return found


def principal_values():
    """Of the view STRESS, by Gmsh's own plugin."""
    names = [gmsh.view.option.getString(view, "Name") for view in gmsh.view.getTags()]
    if "STRESS" not in names:
        return None
    gmsh.plugin.setNumber("Eigenvalues", "View", names.index("STRESS"))
    gmsh.plugin.run("Eigenvalues")
    return [gmsh.view.option.getNumber(view, "Max") for view in gmsh.view.getTags()[-3:]]


def describe(path):
    gmsh.clear()
    gmsh.logger.start()
    gmsh.open(path)
    complaints = [line for line in gmsh.logger.get() if line.startswith(("Warning", "Error"))]
    gmsh.logger.stop()
    # Asked about prisms above order 2, Gmsh reports an error about something that is not needed here.
    gmsh.option.setNumber("General.AbortOnError", 0)
    seen = {"complaints": complaints, "types": cell_types(), "groups": groups(), "views": views()}
    return seen | {"principal": principal_values()}


def edit(action, path, output):
    gmsh.open(path)
    if action == "refine":
        mesh.refine()
    elif action == "move":
        mesh.affineTransform([1, 0, 0, 1e-9, 0, 1, 0, 0, 0, 0, 1, 0])
    elif action == "regroup":
        gmsh.model.addPhysicalGroup(2, [gmsh.model.getEntities(2)[0][1]], 99, "NEW")
    gmsh.option.setNumber("Mesh.Binary", 1)
    gmsh.write(output)


gmsh.initialize(readConfigFiles=False)
gmsh.option.setNumber("General.Terminal", 0)
action, *paths = sys.argv[1:]
print(json.dumps([describe(path) for path in paths] if action == "describe" else edit(action, *paths)))
