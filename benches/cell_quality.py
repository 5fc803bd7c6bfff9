"""Times `meshgauge.cell_quality` beside PyVista's on the same cores, and prints a Markdown table.

Needs `pip install . vtk pyvista gmsh`. The mesh and the method are those of peers.py. Both sides take a data set
in memory and return a copy of it with the new array.
"""

import argparse
import sysconfig
import tempfile
from functools import partial
from pathlib import Path

import meshgauge
import numpy as np
import pyvista
import vtk  # type: ignore[import-untyped]
from cases import CORES, SIDES, Case, processor, seconds_of
from peers import Row, print_table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--measures", nargs="+", default=["scaled_jacobian"], help="each is timed alone")
    parser.add_argument("--repeats", type=int, default=10, help="the number of rounds")
    installed = Path(sysconfig.get_path("scripts"), "meshgauge")
    parser.add_argument("--command", type=Path, default=installed, help="the meshgauge that generates the mesh")
    options = parser.parse_args()

    assert vtk.vtkSMPTools.SetBackend("STDThread"), "this VTK has no STDThread backend"
    vtk.vtkSMPTools.Initialize(CORES)
    with tempfile.TemporaryDirectory() as folder:
        case = Case("hex", SIDES["hex"], Path(folder), [options.command])
    versions = f"VTK {vtk.__version__} with STDThread, PyVista {pyvista.__version__}"
    print(f"{processor()}, {CORES} cores; {versions}; best of {options.repeats}.\n")
    rows = []
    for measure in options.measures:
        theirs = partial(case.grid.cell_quality, measure)
        ours = partial(meshgauge.cell_quality, case.grid, measure)
        np.testing.assert_allclose(ours()[measure], theirs()[measure], rtol=1e-4)
        works = [theirs, ours, partial(meshgauge.evaluate, case.grid, measure)]
        peer, *own = np.min([[seconds_of(work) for work in works] for _ in range(options.repeats)], axis=0)
        for name, seconds in zip(["cell_quality", "evaluate"], own, strict=True):
            rows.append(Row(f"`{name}`, `{measure}`", case.name, "PyVista", peer, [seconds]))
    print_table(["work", "elements", "peer"], ["peer, ms", "meshgauge, ms", "ratio"], rows)


if __name__ == "__main__":
    main()
