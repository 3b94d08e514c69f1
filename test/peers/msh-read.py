"""Gmsh's side of msh-read.test.ts: its reference nodes, and files that it saves in a folder."""

import contextlib
import json
import sys
from pathlib import Path

import gmsh
import numpy as np


def reference_nodes():
    """Element code -> u, v, w of each node. Gmsh cannot describe its prisms above order 2."""
    found = {}
    for code in range(1, 141):
        with contextlib.suppress(Exception):
            _, dimension, order, count, nodes, _ = gmsh.model.mesh.getElementProperties(code)
            if order > 0 and count > 0:
                found[code] = np.pad(nodes.reshape(count, dimension), ((0, 0), (0, 3 - dimension))).ravel().tolist()
    return found


def save_prisms(folder):
    """The unit prism at every order, so that the place of each node is also its reference point."""
    for order in range(2, 10):
        for incomplete in (0, 1):
            gmsh.clear()
            volume = gmsh.model.addDiscreteEntity(3)
            corners = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (0, 1))]
            gmsh.model.mesh.addNodes(3, volume, range(1, 7), np.ravel(corners))
            gmsh.model.mesh.addElementsByType(volume, 6, [], range(1, 7))
            gmsh.option.setNumber("Mesh.SecondOrderIncomplete", incomplete)
            gmsh.model.mesh.setOrder(order)
            gmsh.write(str(folder / f"prism-{order}-{incomplete}.msh"))
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", 0)


def make_cube(size, order):
    gmsh.clear()
    gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
    gmsh.model.occ.synchronize()
    gmsh.model.addPhysicalGroup(3, [1], name="CUBE")
    gmsh.option.setNumber("Mesh.MeshSizeMin", size)
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(order)


def save_views(folder, name):
    """Two views of x, each appended with the mesh and with Gmsh's own interpolation scheme."""
    tags, xyz, _ = gmsh.model.mesh.getNodes()
    x = np.zeros(int(tags.max()) + 1)
    x[tags] = xyz[::3]
    (code,) = gmsh.model.mesh.getElementTypes(3)
    cells, nodes = gmsh.model.mesh.getElementsByType(code)
    views = [gmsh.view.add("on nodes"), gmsh.view.add("in cells")]
    gmsh.view.addHomogeneousModelData(views[0], 0, "", "NodeData", tags, x[tags], numComponents=1)
    gmsh.view.addHomogeneousModelData(views[1], 0, "", "ElementNodeData", cells, x[nodes], numComponents=1)
    for version in (2.2, 4.1):
        for binary in (0, 1):
            gmsh.option.setNumber("Mesh.MshFileVersion", version)
            gmsh.option.setNumber("Mesh.Binary", binary)
            gmsh.option.setNumber("PostProcessing.Binary", binary)
            for view in views:
                gmsh.view.write(view, str(folder / f"{name}-{version}-{binary}.msh"), append=view != views[0])


def save_parts(folder):
    """One file per partition, with ghost cells, and then all of them end to end."""
    gmsh.option.setNumber("Mesh.Binary", 0)
    gmsh.option.setNumber("Mesh.PartitionCreateGhostCells", 1)
    gmsh.option.setNumber("Mesh.PartitionSplitMeshFiles", 1)
    gmsh.model.mesh.partition(3)
    gmsh.write(str(folder / "part.msh"))
    (folder / "parts.msh").write_bytes(b"".join(path.read_bytes() for path in sorted(folder.glob("part_*.msh"))))


gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
if len(sys.argv) > 1:
    target = Path(sys.argv[1])
    save_prisms(target)
    make_cube(1, 4)
    save_views(target, "views-quartic")
    make_cube(0.11, 2)
    save_views(target, "views-large")
    make_cube(0.4, 1)
    save_parts(target)
print(json.dumps(reference_nodes()))
