"""A thick pipe elbow, meshed by Gmsh with curved ten-node tetrahedra."""

import math

import numpy as np
from mesh import Floats, Mesh

BEND, OUTER, BORE = 0.8, 0.35, 0.15
VOLUME = math.pi * (OUTER**2 - BORE**2) * BEND * math.pi / 2
HXT = 10  # the quickest of Gmsh's volume meshers
TETS_PER_CUBE = 4.1  # what Gmsh puts in a cube whose side is the requested size


def cell_size(cells: int) -> float:
    return math.cbrt(TETS_PER_CUBE * VOLUME / cells)


def distance_outside(points: Floats) -> Floats:
    radius = np.hypot(np.hypot(points[:, 0], points[:, 1]) - BEND, points[:, 2])
    return np.maximum(radius - OUTER, 0)


def build(cells: int, swell: float) -> Mesh:
    """`swell` is added to the outer radius."""
    from formats import msh

    with msh.opened() as gmsh:
        occ = gmsh.model.occ
        pipe, bore = (occ.addTorus(0, 0, 0, BEND, r, angle=math.pi / 2) for r in (OUTER + swell, BORE))
        occ.cut([(3, pipe)], [(3, bore)])
        occ.synchronize()
        gmsh.option.setNumber("Mesh.MeshSizeMin", cell_size(cells))
        gmsh.option.setNumber("Mesh.MeshSizeMax", cell_size(cells))
        gmsh.option.setNumber("Mesh.Algorithm3D", HXT)
        gmsh.option.setNumber("Mesh.ElementOrder", 2)
        gmsh.model.mesh.generate(3)
        return msh.current_mesh()[0]
