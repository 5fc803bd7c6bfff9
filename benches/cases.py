"""What the benchmarks in Python share: the meshes, the commands under test, and the best times so far."""

import json
import os
import platform
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import gmsh  # type: ignore[import-untyped]
import numpy as np
import pyvista
import vtk  # type: ignore[import-untyped]

ROOT = Path(__file__).resolve().parent.parent
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
# The cells along a side that make a million elements.
SIDES = {"hex": 100, "tet": 55}
GMSH_TYPES = {"hex": 5, "tet": 4}


def output_of(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], cwd=ROOT, check=False, capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return done.stdout


def report_of(command: Path, path: Path, metrics: str, *options: str) -> Any:
    return json.loads(output_of(command, path, "-m", metrics, "--json", "-", *options))


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    return next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), platform.processor())


def write_vtu(grid: pyvista.UnstructuredGrid, path: Path, compressor: str = "None") -> Path:
    """As VTK writes it: raw without a compressor, and otherwise in base64."""
    writer = vtk.vtkXMLUnstructuredGridWriter()
    writer.SetInputData(grid)
    writer.SetFileName(str(path))
    writer.SetEncodeAppendedData(compressor != "None")
    getattr(writer, f"SetCompressorTypeTo{compressor}")()
    writer.Write()
    return path


class Case:
    """One jittered box, in the files that the comparisons read. The first command is the one under test."""

    def __init__(self, family: str, side: int, folder: Path, commands: list[Path], amount: float = 0.15) -> None:
        self.family = family
        self.commands = commands
        self.folder = folder / f"{family}-{side}-{amount}"
        self.folder.mkdir(exist_ok=True)
        self.records: dict[object, float] = {}
        self.adapter = ""
        generated = self.folder / "generated.vtu"
        output_of(commands[0], "generate", family, "--cells", side, "--amount", amount, "-o", generated)
        self.grid = pyvista.UnstructuredGrid(generated)
        self.grid.clear_data()
        self.grid.GetCells().ConvertTo64BitStorage()
        self.name = f"{self.grid.n_cells:,} {family}"

    def best(self, work: object, seconds: float) -> float:
        """Notes a time, and returns the least so far for that work."""
        self.records[work] = min(seconds, self.records.get(work, seconds))
        return self.records[work]

    def vtu(self, compressor: str = "None") -> Path:
        """The mesh with 64-bit node numbers."""
        path = self.folder / f"{compressor}.vtu"
        return path if path.exists() else write_vtu(self.grid, path, compressor)

    def msh(self, order: int) -> Path:
        """Loads the mesh into Gmsh, and writes it as text. Mid-side nodes are jittered too."""
        gmsh.clear()
        mesh = gmsh.model.mesh
        volume = gmsh.model.addDiscreteEntity(3)
        mesh.addNodes(3, volume, np.arange(self.grid.n_points) + 1, np.ravel(self.grid.points))
        mesh.addElementsByType(volume, GMSH_TYPES[self.family], [], np.add(self.grid.cell_connectivity, 1))
        if order == 2:
            mesh.setOrder(2)
            tags, points, _ = mesh.getNodes()
            (kind,), (elements,), (nodes,) = mesh.getElements(3)
            jitter = np.random.default_rng(0).uniform(-0.03, 0.03, len(points)) / np.cbrt(self.grid.n_points)
            gmsh.clear()
            volume = gmsh.model.addDiscreteEntity(3)
            mesh.addNodes(3, volume, tags, points + jitter)
            mesh.addElementsByType(volume, kind, elements, nodes)
        path = self.folder / f"order-{order}.msh"
        if not path.exists():
            gmsh.write(str(path))
        return path

    def report(self, command: Path, path: Path, metrics: str, *options: str) -> Any:
        report = report_of(command, path, metrics, *options)
        assert report["families"][self.family]["count"] == self.grid.n_cells
        return report

    def evaluate(self, path: Path, metrics: str, backend: str, *options: str) -> list[float]:
        """The best `seconds.evaluate` so far of each command."""
        times = []
        for command in self.commands:
            report = self.report(command, path, metrics, "--backend", backend, *options)
            assert report["backend"]["kind"] == backend
            self.adapter = report["backend"]["adapter"] or self.adapter
            times.append(self.best((command, path, metrics, backend, options), report["seconds"]["evaluate"]))
        return times

    def whole_process(self, path: Path) -> list[float]:
        """The best time so far of each command, from its start to its end."""
        times = []
        for command in self.commands:
            start = time.perf_counter()
            self.report(command, path, "scaled_jacobian")
            times.append(self.best((command, path), time.perf_counter() - start))
        return times
