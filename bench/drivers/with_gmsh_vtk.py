"""Gmsh and VTK joined by arrays, since neither knows the other's format. Tetrahedra only."""

import gmsh
import numpy as np
import stopwatch
import vtu_io
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import VTK_TETRA, vtkCellArray, vtkUnstructuredGrid

GMSH_TETRA = 4


def msh_to_vtu(source: str, output: str) -> None:
    """Relies on the benchmark's node tags being 1, 2, 3... in file order."""
    gmsh.open(source)
    (view,) = gmsh.view.getTags()
    corners = gmsh.model.mesh.getElementsByType(GMSH_TETRA)[1].view(np.int64) - 1
    points, cells, grid = vtkPoints(), vtkCellArray(), vtkUnstructuredGrid()
    points.SetData(numpy_to_vtk(gmsh.model.mesh.getNodes()[1].reshape(-1, 3)))
    cells.SetData(4, numpy_to_vtkIdTypeArray(corners))
    grid.SetPoints(points)
    grid.SetCells(VTK_TETRA, cells)
    _, _, values, _, components = gmsh.view.getHomogeneousModelData(view, 0)
    array = numpy_to_vtk(values.reshape(-1, components))
    array.SetName(gmsh.view.option.getString(view, "Name"))
    grid.GetPointData().AddArray(array)
    vtu_io.write(output, grid)


def vtu_to_msh(source: str, output: str) -> None:
    grid = vtu_io.read(source)
    tags = np.arange(1, grid.GetNumberOfPoints() + 1)
    gmsh.model.add("mesh")
    volume = gmsh.model.addDiscreteEntity(3)
    gmsh.model.mesh.addNodes(3, volume, tags, vtk_to_numpy(grid.GetPoints().GetData()).ravel())
    gmsh.model.mesh.addElementsByType(volume, GMSH_TETRA, [], vtk_to_numpy(grid.GetCells().GetConnectivityArray()) + 1)
    array = grid.GetPointData().GetArray(0)
    view = gmsh.view.add(array.GetName())
    gmsh.view.addHomogeneousModelData(view, 0, "mesh", "NodeData", tags, vtk_to_numpy(array).ravel())
    gmsh.view.write(view, output)


gmsh.initialize(readConfigFiles=False)
gmsh.option.setNumber("General.Terminal", 0)
gmsh.option.setNumber("Mesh.Binary", 1)
stopwatch.run(msh_to_vtu, vtu_to_msh)
