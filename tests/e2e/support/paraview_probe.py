"""pvpython paraview_probe.py XDMF JSON: writes down what ParaView sees at the last time."""

import json
import sys
from pathlib import Path

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

reader = simple.XDMFReader(FileNames=[sys.argv[1]])
times = list(reader.TimestepValues)
centres = simple.CellCenters(Input=simple.CellSize(Input=reader))
centres.UpdatePipeline(times[-1])
cells = servermanager.Fetch(centres)

density, volume = (vtk_to_numpy(cells.GetPointData().GetArray(n)) for n in ("density", "Volume"))
mass = density * volume
seen = {
    "times": times,
    "fields": list(reader.CellData.keys()),
    "mass": float(mass.sum()),
    "centre": np.average(vtk_to_numpy(cells.GetPoints().GetData()), 0, mass).tolist(),
}
Path(sys.argv[2]).write_text(json.dumps(seen))
