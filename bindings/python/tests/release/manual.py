# Frozen from release 0.1.0. Never edit this file: see tests/compat/release/README.md.
# The Python in docs/python.md.
import meshgauge

result = meshgauge.evaluate("samples/bracket.msh", ["scaled_jacobian", "volume"], require="valid")
assert result.passed
assert result["scaled_jacobian"].min() == result.summary["families"]["tet"]["metrics"]["scaled_jacobian"]["min"]

import numpy as np

points = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [3, 0]], dtype=float)
result = meshgauge.evaluate((points, {"quad": [[0, 1, 2, 3]], "tri": [[1, 4, 2]]}), "area")
assert result["area"].tolist() == [1, 1]

import pyvista

sphere = pyvista.Sphere()
theirs = sphere.cell_quality("min_angle")
ours = meshgauge.cell_quality(sphere, "min_angle")
assert np.allclose(ours["min_angle"], theirs["min_angle"])

import meshgauge.dask
from distributed import Client

pieces = ["samples/bracket.msh", "samples/bracket.msh"]
with Client(processes=False, host="tcp://127.0.0.1", dashboard_address=None) as client:
    summary = meshgauge.dask.evaluate(pieces, "verdict", client=client).summary
assert summary["families"] == meshgauge.evaluate(pieces, "verdict").summary["families"]

survey = meshgauge.survey(pieces[0]) + meshgauge.survey(pieces[1])
first, second = (meshgauge.evaluate(piece, "verdict", survey=survey).summary for piece in pieces)
total = first + meshgauge.Summary.from_bytes(second.to_bytes())
assert total["families"] == summary["families"]
