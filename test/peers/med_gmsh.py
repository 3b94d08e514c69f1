"""Usage: med_gmsh.py FILE. Prints what Gmsh sees in a MED file."""

import json
import sys

import gmsh
import numpy as np

gmsh.initialize(readConfigFiles=False)
gmsh.option.setNumber("General.Terminal", 0)
gmsh.merge(sys.argv[1])
mesh = gmsh.model.mesh

jacobians = {}
for code in mesh.getElementTypes():
    points, _ = mesh.getIntegrationPoints(code, "Gauss2")
    determinants = mesh.getJacobians(code, points)[1]
    jacobians[mesh.getElementProperties(code)[0]] = [determinants.min(), determinants.max()]

groups = {}
for dimension, tag in gmsh.model.getPhysicalGroups():
    entities = gmsh.model.getEntitiesForPhysicalGroup(dimension, tag)
    size = sum(len(tags) for entity in entities for tags in mesh.getElements(dimension, entity)[1])
    groups.setdefault(gmsh.model.getPhysicalName(dimension, tag), {})[dimension] = size

views = {}
for view in gmsh.view.getTags():
    kind, tags, data, *_ = gmsh.view.getModelData(view, 0)
    nodes = tags if kind == "NodeData" else np.concatenate([mesh.getElement(tag)[1] for tag in tags])
    places = [x for node in nodes for x in mesh.getNode(node)[0]]
    views[gmsh.view.option.getString(view, "Name")] = {"values": np.concatenate(data).tolist(), "places": places}

print(json.dumps({"jacobians": jacobians, "groups": groups, "views": views}))
