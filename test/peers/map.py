"""Runs the manual's example in a folder that holds fine.map, and applies its matrix to a field of result.rmed."""

import json
import os
import runpy
import sys

import medcoupling as mc
import numpy as np


def displacements(path: str) -> np.ndarray:
    return mc.MEDFileFieldMultiTS(path, "RESU____DEPL")[-1].getUndergroundDataArray().toNumPyArray().copy()


os.chdir(sys.argv[1])
matrix = runpy.run_path("example.py")["matrix"]
projected = displacements("fine.med")
error = np.abs(matrix @ displacements("result.rmed") - projected).max() / np.abs(projected).max()
print(json.dumps({"shape": matrix.shape, "error": error}))
