"""Has VTK write files of every kind, for meshferry's reader.

    vtk-read.py FOLDER [NAME...]

writes all of them, or those named, and prints what the tests need to know of them as JSON.
The files of test/fixtures/vtk-read are made so.

In every file, the point array `place` holds each point's coordinates and `centre` the mean of each cell's points.
"""

import itertools
import json
import sys
from pathlib import Path

import numpy as np
from vtkmodules import vtkCommonCore as core
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkIOLegacy as legacy
from vtkmodules import vtkIOParallelXML as parallel
from vtkmodules import vtkIOXML as xml
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkFiltersGeneral import vtkImageDataToPointSet
from vtkmodules.vtkFiltersParallel import vtkExtractUnstructuredGridPiece

FOLDER, WANTED = Path(sys.argv[1]), sys.argv[2:]

# The code of a linear cell, then those of the other cells of its shape.
FAMILIES = [
    (1,),
    (3, 21, 35, 68, 75),
    (5, 22, 34, 69, 76),
    (9, 8, 23, 28, 70, 77),
    (10, 24, 71, 78),
    (14, 27, 37),
    (13, 26, 32, 73, 80),
    (12, 11, 25, 29, 33, 72, 79),
]
CUBE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]], dtype=float)
CUBE_FACES = [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]


def array(name, values, components=()):
    made = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    made.SetName(name)
    for index, component in enumerate(components):
        made.SetComponentName(index, component)
    return made


def points_of(coordinates):
    points = core.vtkPoints()
    points.SetData(array("Points", np.array(coordinates, dtype=float)))
    return points


def with_places(data):
    places = [data.GetPoint(point) for point in range(data.GetNumberOfPoints())]
    centres = []
    for index in range(data.GetNumberOfCells()):
        cell = data.GetCell(index)
        centres.append(np.mean([places[cell.GetPointId(i)] for i in range(cell.GetNumberOfPoints())], axis=0))
    data.GetPointData().AddArray(array("place", places))
    data.GetCellData().AddArray(array("centre", centres))
    return data


def side_by_side(cells):
    """A grid of cells that are given as (code, coordinates of the nodes)."""
    grid, coordinates = model.vtkUnstructuredGrid(), []
    for place, (code, nodes) in enumerate(cells):
        first = len(coordinates)
        coordinates.extend(np.array(nodes) + [2 * place, 0, 0])
        if code == model.VTK_POLYHEDRON:
            ids = core.vtkIdList()
            for item in [6, *itertools.chain(*([4, *np.add(face, first)] for face in CUBE_FACES))]:
                ids.InsertNextId(item)
            grid.InsertNextCell(code, ids)
        else:
            grid.InsertNextCell(code, len(nodes), list(range(first, len(coordinates))))
    grid.SetPoints(points_of(coordinates))
    return grid


def blank(code):
    cell = model.vtkGenericCell()
    cell.SetCellType(code)
    return cell


def straight_cell(code, count=None):
    """A cell whose nodes lie where VTK's parametric coordinates put them."""
    count = count or blank(code).GetNumberOfPoints()
    grid = side_by_side([(code, np.zeros((count, 3)))])
    nodes = np.reshape(grid.GetCell(0).GetParametricCoords(), (count, 3))
    if code == model.VTK_CUBIC_LINE:  # runs from -1 to 1
        nodes[:, 0] = (nodes[:, 0] + 1) / 2
    if code == model.VTK_QUADRATIC_PYRAMID:  # a collapsed cube
        nodes[:, :2] *= 1 - nodes[:, 2:]
    if code == model.VTK_TRIQUADRATIC_PYRAMID:  # the upper half of a cube, whose centre we put at the corners' mean
        nodes[:, 2] = 2 * nodes[:, 2] - 1
        nodes[18] = nodes[:5].mean(axis=0)
    return code, nodes


def higher_order_cells(first_code, orders):
    for n in (order + 1 for order in orders):
        counts = [n, n * (n + 1) // 2, n * n, n * (n + 1) * (n + 2) // 6, n**3, n * n * (n + 1) // 2]
        yield from (straight_cell(first_code + shape, count) for shape, count in enumerate(counts))


def every_cell(orders):
    fixed = [straight_cell(code) for family in FAMILIES for code in family if code < 68]
    complete = [straight_cell(69, 7), straight_cell(71, 15), straight_cell(73, 21)]
    square = np.vstack([CUBE[:4], (CUBE[:4] + np.roll(CUBE[:4], -1, axis=0)) / 2])
    rings = [[[np.cos(a), np.sin(a), 0] for a in 2 * np.pi * np.arange(n) / n] for n in (5, 6)]
    prisms = [(15 + i, np.vstack([ring, np.add(ring, [0, 0, 1])])) for i, ring in enumerate(rings)]
    free = [(42, CUBE), (7, rings[0]), (36, square), *prisms, (42, CUBE)]
    return with_places(side_by_side([*fixed, *free, *complete, *higher_order_cells(68, orders)]))


def bezier_cells(rational):
    """Bent cells, with the points of each at its parametric coordinates, as VTK evaluates them."""
    random = np.random.default_rng(1)
    straight = list(higher_order_cells(75, (2, 3, 4)))
    grid = with_places(side_by_side([(c, nodes + random.uniform(0, 0.05, nodes.shape)) for c, nodes in straight]))
    if rational:
        grid.GetPointData().SetRationalWeights(array("RationalWeights", random.uniform(1, 2, grid.GetNumberOfPoints())))
    evaluated = []
    for index, (_, nodes) in enumerate(straight):
        for node in nodes:
            evaluated.append([0.0] * 3)
            grid.GetCell(index).EvaluateLocation(core.reference(0), node, evaluated[-1], [0.0] * len(nodes))
    return grid, evaluated


def poly_data():
    data = model.vtkPolyData()
    data.SetPoints(points_of([[x, y, 0] for x in range(4) for y in (1, 0)]))
    lists = {
        "Verts": [[0], [1, 2]],
        "Lines": [[0, 2, 4, 6]],
        "Polys": [[0, 1, 3, 2], [2, 3, 4], [3, 5, 7, 6, 4]],
        "Strips": [range(8)],
    }
    for kind, cells in lists.items():
        listed = model.vtkCellArray()
        for cell in cells:
            listed.InsertNextCell(len(cell), list(cell))
        getattr(data, f"Set{kind}")(listed)
    data.GetCellData().AddArray(array("index", np.arange(7, dtype=np.int32)))
    return data


def attributes():
    """Three points, with an array of each type and of each role."""
    grid = side_by_side([(5, CUBE[:3])])
    data = grid.GetPointData()
    for kind in (np.int8, np.uint8, np.int16, np.uint16, np.int32, np.uint32, np.int64):
        data.AddArray(array(kind.__name__, np.array([np.iinfo(kind).min, 1, np.iinfo(kind).max], dtype=kind)))
    data.AddArray(array("uint64", np.array([0, 1, 2**63 - 1], dtype=np.uint64)))
    data.AddArray(array("float32", np.array([0.5, np.nan, -2], dtype=np.float32)))
    roles = {"Scalars": 2, "Vectors": 3, "Normals": 3, "Tensors": 9, "TCoords": 2}
    for role, width in roles.items():
        getattr(data, f"Set{role}")(array(role, np.arange(3.0 * width).reshape(3, width)))
    data.SetGlobalIds(array("GlobalIds", np.arange(3)))
    data.AddArray(array("é > 100%", np.arange(9.0).reshape(3, 3), ["D X", "DY", "é"]))
    bits, texts = core.vtkBitArray(), core.vtkStringArray()
    for bit, text in zip((1, 0, 1), ("", "two words", "long " * 40), strict=True):
        bits.InsertNextValue(bit)
        texts.InsertNextValue(text)
    for name, made in (("bits", bits), ("texts", texts)):
        made.SetName(name)
        data.AddArray(made)
    data.AddArray(array("group:TIP", np.array([0, 0, 1], dtype=np.uint8)))
    data.GetVectors().GetRange(-1)  # leaves an information key on the array
    grid.GetCellData().SetTensors(array("stress", np.arange(6.0).reshape(1, 6)))
    grid.GetCellData().SetScalars(array("colour", np.array([[0, 128, 255]], dtype=np.uint8)))
    grid.GetFieldData().AddArray(array("TimeValue", [2.5]))
    return grid


def image(turned=False):
    """4 × 3 × 2 cells, of volume 3 each."""
    data = model.vtkImageData()
    data.SetExtent(1, 5, 0, 3, -1, 1)
    data.SetOrigin(10, 20, 30)
    data.SetSpacing(0.5, 2, 3)
    if turned:
        data.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)
    return with_places(data)


def rectilinear():
    data = model.vtkRectilinearGrid()
    data.SetDimensions(5, 4, 3)
    for axis, values in zip("XYZ", ([0, 0.25, 1, 1.5, 2], [0, 1, 3, 6], [1, 2, 7]), strict=True):
        getattr(data, f"Set{axis}Coordinates")(array(axis, np.array(values, dtype=float)))
    return with_places(data)


def filtered(algorithm, data):
    algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


class StructuredPieces(VTKPythonAlgorithmBase):
    """Hands out the extents of a grid that a parallel writer asks for."""

    def __init__(self, data):
        super().__init__(nInputPorts=0, outputType=data.GetClassName())
        self.data = data

    def RequestInformation(self, _request, _inputs, outputs):
        information = outputs.GetInformationObject(0)
        information.Set(self.GetExecutive().WHOLE_EXTENT(), self.data.GetExtent(), 6)
        information.Set(self.CAN_PRODUCE_SUB_EXTENT(), 1)
        return 1

    def RequestData(self, _request, _inputs, outputs):
        output = model.vtkDataObject.GetData(outputs)
        output.DeepCopy(self.data)
        output.Crop(outputs.GetInformationObject(0).Get(self.GetExecutive().UPDATE_EXTENT()))
        return 1


def unstructured_pieces():
    pieces = vtkExtractUnstructuredGridPiece()
    pieces.SetInputData(filtered(vtkAppendFilter(), image()))
    return pieces


def write(name, writer, data, **settings):
    """Returns the name. `data` may be a source of pieces."""
    if WANTED and name not in WANTED:
        return name
    if data.IsA("vtkAlgorithm"):
        writer.SetInputConnection(data.GetOutputPort())
    else:
        writer.SetInputData(data)
    writer.SetFileName(str(FOLDER / name))
    for key, value in settings.items():
        getattr(writer, f"Set{key}")(value)
    if not writer.Write():
        raise RuntimeError(f"VTK did not write {name}")
    return name


def in_both_families(stem, extension, writer, data):
    """XML and legacy files, as text and binary."""
    return [
        write(f"{stem}-text.{extension}", writer(), data, DataMode=0),
        write(f"{stem}.{extension}", writer(), data),
        *(
            write(f"{stem}-{version}-{mode}.vtk", legacy.vtkDataSetWriter(), data, FileType=kind, FileVersion=version)
            for version in (42, 51)
            for kind, mode in ((1, "text"), (2, "binary"))
        ),
    ]


def in_every_encoding(data):
    modes = {"inline": (1, True), "base64": (2, True), "raw": (2, False)}
    for mode, codec, order, header in itertools.product(modes, range(4), range(2), (32, 64)):
        name = f"cells-{mode}-{['none', 'zlib', 'lz4', 'lzma'][codec]}-{['big', 'little'][order]}-{header}.vtu"
        settings = {"DataMode": modes[mode][0], "EncodeAppendedData": modes[mode][1], "CompressorType": codec}
        settings |= {"ByteOrder": order, "HeaderType": header, "IdType": header, "BlockSize": 4096}
        yield write(name, xml.vtkXMLUnstructuredGridWriter(), data, **settings)


def in_pieces():
    sources = {
        "vti": (parallel.vtkXMLPImageDataWriter, StructuredPieces(image())),
        "vtr": (parallel.vtkXMLPRectilinearGridWriter, StructuredPieces(rectilinear())),
        "vts": (parallel.vtkXMLPStructuredGridWriter, StructuredPieces(filtered(vtkImageDataToPointSet(), image()))),
        "vtu": (parallel.vtkXMLPUnstructuredGridWriter, unstructured_pieces()),
    }
    for (kind, (writer, source)), level in itertools.product(sources.items(), (0, 1)):
        if kind != "vtu" or level:
            yield write(f"ghosts-{level}.p{kind}", writer(), source, NumberOfPieces=3, EndPiece=2, GhostLevel=level)
    yield write("pieces.vti", xml.vtkXMLImageDataWriter(), StructuredPieces(image()), NumberOfPieces=3)
    yield write("pieces.vtu", xml.vtkXMLUnstructuredGridWriter(), unstructured_pieces(), NumberOfPieces=3, GhostLevel=1)


def main():
    vtu, cells = xml.vtkXMLUnstructuredGridWriter, every_cell((1, 2, 3))
    curvilinear = filtered(vtkImageDataToPointSet(), image())
    blocks = model.vtkMultiBlockDataSet()
    for index, block in enumerate((image(), rectilinear())):
        blocks.SetBlock(index, block)
        blocks.GetMetaData(index).Set(blocks.NAME(), block.GetClassName())
    beziers = {f"bezier-{kind}.vtu": bezier_cells(kind == "rational") for kind in ("plain", "rational")}
    files = {
        "cells": [*in_both_families("cells", "vtu", vtu, cells), *in_every_encoding(cells)],
        "orders": write("orders.vtu", vtu(), with_places(side_by_side(higher_order_cells(68, range(4, 10))))),
        "attributes": in_both_families("attributes", "vtu", vtu, attributes()),
        "polyData": in_both_families("poly", "vtp", xml.vtkXMLPolyDataWriter, poly_data()),
        "grids": [
            *in_both_families("image", "vti", xml.vtkXMLImageDataWriter, image()),
            *in_both_families("rectilinear", "vtr", xml.vtkXMLRectilinearGridWriter, rectilinear()),
            *in_both_families("curvilinear", "vts", xml.vtkXMLStructuredGridWriter, curvilinear),
            write("turned.vti", xml.vtkXMLImageDataWriter(), image(turned=True)),
            *in_pieces(),
        ],
        "blocks": write("blocks.vtm", xml.vtkXMLMultiBlockDataWriter(), blocks),
        "bezier": {write(name, vtu(), grid): points for name, (grid, points) in beziers.items()},
    }
    print(json.dumps(files))


main()
