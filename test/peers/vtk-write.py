"""What VTK sees in a file that meshferry wrote.

vtk-write.py describe FILE...
vtk-write.py edit FILE FOLDER    saves the file again there, once for each of EDITS
"""

import json
import sys
from pathlib import Path

import numpy as np
import vtk
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy

LINEAR = {(1, 2): 3, (2, 3): 5, (2, 4): 9, (3, 4): 10, (3, 5): 14, (3, 6): 13, (3, 8): 12}
LOG = vtk.vtkStringOutputWindow()
vtk.vtkOutputWindow.SetInstance(LOG)


def read(path):
    reader = vtk.vtkDataSetReader() if path.endswith(".vtk") else vtk.vtkXMLGenericDataObjectReader()
    reader.SetFileName(path)
    reader.Update()
    return reader.GetOutput()


def through(algorithm, grid):
    algorithm.SetInputData(grid)
    algorithm.Update()
    return algorithm.GetOutput()


def points_of(data):
    return vtk_to_numpy(data.GetPoints().GetData())


def stray(cell):
    """How far a node lies from its place in a straight-sided cell."""
    dimension, points = cell.GetCellDimension(), points_of(cell)
    if cell.IsLinear() or cell.GetCellType() == vtk.VTK_QUADRATIC_POLYGON:
        return 0
    corners = cell.GetNumberOfEdges() if dimension == 2 else 2 + cell.GetNumberOfEdges() - cell.GetNumberOfFaces()
    linear = vtk.vtkGenericCell()
    linear.SetCellType(LINEAR[dimension, corners])
    local = np.array(cell.GetParametricCoords()).reshape(-1, 3)
    if cell.GetCellType() == vtk.VTK_CUBIC_LINE:
        local[:, 0] = (local[:, 0] + 1) / 2
    blend = np.zeros((len(points), corners))
    for position, weights in zip(local, blend, strict=True):
        linear.GetRepresentativeCell().InterpolateFunctions(position, weights)
    return np.abs(points - blend @ points[:corners]).max()


def arrays_of(data):
    found = {}
    for array in map(data.GetArray, range(data.GetNumberOfArrays())):
        names = [array.GetComponentName(i) for i in range(array.GetNumberOfComponents())]
        values = [x if np.isfinite(x) else str(x) for x in vtk_to_numpy(array).ravel().tolist()]
        found[array.GetName()] = {"names": names, "values": values}
    return found


def principal_values(grid):
    grid.GetPointData().SetActiveTensors("STRESS")
    found = through(vtk.vtkTensorPrincipalInvariants(), grid).GetPointData()
    return [found.GetArray(f"STRESS - Sigma {rank}").GetTuple1(0) for rank in (3, 2, 1)]


def describe(path):
    grid = read(path)
    sizes = through(vtk.vtkCellSizeFilter(), grid).GetCellData()
    seen = {
        "sizes": sum(vtk_to_numpy(sizes.GetArray(name)) for name in ("Length", "Area", "Volume")).tolist(),
        "stray": max(stray(grid.GetCell(i)) for i in range(grid.GetNumberOfCells())),
        "points": arrays_of(grid.GetPointData()),
        "cells": arrays_of(grid.GetCellData()),
    }
    if grid.GetPointData().GetVectors():
        seen["warp"] = (points_of(through(vtk.vtkWarpVector(), grid)) - points_of(grid)).ravel().tolist()
    if grid.GetPointData().GetArray("STRESS"):
        seen["principal"] = principal_values(grid)
    return seen | {"complaints": LOG.GetOutput()}


def threshold(grid):
    algorithm = vtk.vtkThreshold()
    algorithm.SetInputArrayToProcess(0, 0, 0, vtk.vtkDataObject.FIELD_ASSOCIATION_CELLS, "group:CORNER")
    algorithm.SetLowerThreshold(1)
    return through(algorithm, grid)


def move(grid):
    algorithm, transform = vtk.vtkTransformFilter(), vtk.vtkTransform()
    transform.Translate(1e-9, 0, 0)
    algorithm.SetTransform(transform)
    return through(algorithm, grid)


def scale(grid):
    vtk_to_numpy(grid.GetCellData().GetArray("SIEF"))[:] *= 2
    vtk_to_numpy(grid.GetPointData().GetArray("DEPL"))[:] *= 2
    return grid


def lift(grid):
    vtk_to_numpy(grid.GetPointData().GetArray("DEPL"))[:, 2] = 1
    return grid


def add(grid):
    array = numpy_to_vtk(np.arange(grid.GetNumberOfPoints(), dtype=float), deep=True)
    array.SetName("NEW")
    grid.GetPointData().AddArray(array)
    return grid


EDITS = {"resave": lambda grid: grid, "threshold": threshold, "move": move, "scale": scale, "lift": lift, "add": add}


def edit(path, folder):
    for name, change in EDITS.items():
        for suffix, writer in ((".vtu", vtk.vtkXMLUnstructuredGridWriter()), (".vtk", vtk.vtkUnstructuredGridWriter())):
            if suffix == ".vtk":
                writer.SetFileTypeToBinary()
            writer.SetInputData(change(read(path)))
            writer.SetFileName(str(Path(folder, name + suffix)))
            writer.Write()


action, *paths = sys.argv[1:]
print(json.dumps([describe(path) for path in paths] if action == "describe" else edit(*paths)))
