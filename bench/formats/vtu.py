"""VTU files, through VTK. The format has no time axis: step 7 of DEPL is the array DEPL_07."""

from pathlib import Path

import analytic
from mesh import Kind, Mesh
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkUnstructuredGrid
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader, vtkXMLUnstructuredGridWriter

from formats import Result
from jobs import Field

CELLS: dict[Kind, int] = {"tria3": 5, "quad4": 9, "tet4": 10, "tet10": 24, "hexa8": 12}


def write(path: Path, mesh: Mesh, field: Field | None) -> None:
    points, cells, grid = vtkPoints(), vtkCellArray(), vtkUnstructuredGrid()
    points.SetData(numpy_to_vtk(mesh.points))
    cells.SetData(mesh.cells.shape[1], numpy_to_vtkIdTypeArray(mesh.cells.ravel(), deep=True))
    grid.SetPoints(points)
    grid.SetCells(CELLS[mesh.kind], cells)
    if field is not None:
        for step, name in enumerate(_array_names(field)):
            array = numpy_to_vtk(analytic.evaluate(mesh.points, len(field.components), step))
            array.SetName(name)
            grid.GetPointData().AddArray(array)
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetFileName(str(path))
    writer.SetInputData(grid)
    writer.SetHeaderTypeToUInt64()
    if not path.name.endswith(".zlib.vtu"):  # which keeps VTK's defaults: zlib, then base64
        writer.SetCompressorTypeToNone()
        writer.EncodeAppendedDataOff()
    if not writer.Write():
        raise OSError(f"cannot write {path}")


def read(path: Path, field: Field) -> Result:
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    grid = reader.GetOutput()
    if not grid.GetNumberOfCells():
        raise ValueError("VTK finds no cells")
    kind = next(kind for kind, cell_type in CELLS.items() if cell_type == grid.GetCellType(0))
    cells = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(grid.GetNumberOfCells(), -1)
    mesh = Mesh(kind, vtk_to_numpy(grid.GetPoints().GetData()), cells)
    arrays = (grid.GetPointData().GetArray(name) for name in _array_names(field))
    return Result(mesh, mesh.points, (vtk_to_numpy(array) for array in arrays if array is not None))


def _array_names(field: Field) -> list[str]:
    return [field.name] if field.steps == 1 else [f"{field.name}_{step:02}" for step in range(field.steps)]
