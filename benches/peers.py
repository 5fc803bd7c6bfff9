"""Times meshgauge beside VTK, PyVista and Gmsh on the same cores, and prints a Markdown table.

Needs `pip install vtk pyvista gmsh numpy`. It builds the release command, and keeps its meshes (about
700 MB) in a temporary folder. Every time is the best of several rounds, each of which runs both sides once, so
that both meet the same drift in the machine's speed. meshgauge starts a new process for each run; the peers are
timed inside this one, after their imports.
"""

import argparse
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import gmsh  # type: ignore[import-untyped]
import numpy as np
import pyvista
import vtk  # type: ignore[import-untyped]

ROOT = Path(__file__).resolve().parent.parent
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
GROUPS = ["cpu", "shaders", "vtu", "msh", "validity", "floor"]
# Cells along a side for a million elements, and Gmsh's element type.
FAMILIES = {"hex": (100, 5), "tet": (55, 4)}
HEADER = "| work | elements | peer | peer, ms | meshgauge, ms | ratio | target |\n|---|---|---|--:|--:|--:|---|"


@dataclass
class Row:
    work: str
    elements: str
    peer: str
    peer_seconds: float
    own_seconds: float
    target: float

    def __str__(self) -> str:
        ratio = self.peer_seconds / self.own_seconds
        times = f"{self.peer_seconds * 1e3:.0f} | {self.own_seconds * 1e3:.1f}"
        target = f"{self.target:g}×" + ("" if ratio >= self.target else ", missed")
        return f"| {self.work} | {self.elements} | {self.peer} | {times} | {ratio:.1f}× | {target} |"


def output_of(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], cwd=ROOT, check=False, capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return done.stdout


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def gmsh_qualities(name: str, tags: Any = None) -> Any:
    return gmsh.model.mesh.getElementQualities(gmsh.model.mesh.getElements(3)[1][0] if tags is None else tags, name)


class Case:
    """One jittered box, in the files that the comparisons read."""

    def __init__(self, family: str, side: int, folder: Path, command: Path) -> None:
        self.family, self.command, self.stem = family, command, folder / f"{family}{side}"
        self.backend: dict[str, Any] = {}
        self.records: dict[object, float] = {}
        generated = self.stem.with_suffix(".vtu")
        output_of(command, "generate", family, "--cells", side, "--amount", 0.15, "-o", generated)
        self.grid = pyvista.UnstructuredGrid(generated)
        self.grid.clear_data()
        self.grid.GetCells().ConvertTo64BitStorage()
        self.name = f"{self.grid.n_cells:,} {family}"

    def best(self, work: object, seconds: float) -> float:
        """Notes a time, and returns the least so far for that work."""
        self.records[work] = min(seconds, self.records.get(work, seconds))
        return self.records[work]

    def vtu(self, compressor: str) -> Path:
        """As VTK writes it, with 64-bit node numbers."""
        path = self.stem.with_suffix(f".{compressor}.vtu")
        if not path.exists():
            writer = vtk.vtkXMLUnstructuredGridWriter()
            writer.SetInputData(self.grid)
            writer.SetFileName(str(path))
            writer.SetEncodeAppendedData(compressor != "None")
            getattr(writer, f"SetCompressorTypeTo{compressor}")()
            writer.Write()
        return path

    def msh(self, order: int) -> Path:
        """Loads the mesh into Gmsh, and writes it as text. Mid-side nodes are jittered too."""
        gmsh.clear()
        volume, mesh = gmsh.model.addDiscreteEntity(3), gmsh.model.mesh
        mesh.addNodes(3, volume, np.arange(self.grid.n_points) + 1, np.ravel(self.grid.points))
        mesh.addElementsByType(volume, FAMILIES[self.family][1], [], np.add(self.grid.cell_connectivity, 1))
        if order == 2:
            mesh.setOrder(2)
            tags, points, _ = mesh.getNodes()
            (kind,), (elements,), (nodes,) = mesh.getElements(3)
            jitter = np.random.default_rng(0).uniform(-0.03, 0.03, len(points)) / np.cbrt(self.grid.n_points)
            gmsh.clear()
            volume = gmsh.model.addDiscreteEntity(3)
            mesh.addNodes(3, volume, tags, points + jitter)
            mesh.addElementsByType(volume, kind, elements, nodes)
        path = self.stem.with_suffix(f".{order}.msh")
        if not path.exists():
            gmsh.write(str(path))
        return path

    def report(self, path: Path, metrics: str, *more: str) -> Any:
        report = json.loads(output_of(self.command, path, "-m", metrics, "--json", "-", *more))
        assert report["families"][self.family]["count"] == self.grid.n_cells
        return report

    def evaluate(self, path: Path, metrics: str, backend: str) -> float:
        """The report's `seconds.evaluate`."""
        report = self.report(path, metrics, "--backend", backend)
        self.backend = report["backend"]
        assert self.backend["kind"] == backend
        return self.best((path, metrics, backend), report["seconds"]["evaluate"])

    def whole_process(self, path: Path) -> float:
        return self.best(path, seconds_of(lambda: self.report(path, "scaled_jacobian")))

    def vtk_seconds(self) -> dict[str, float]:
        """The time of each metric that vtkMeshQuality has for the family."""

        def run(method: str) -> None:
            quality = vtk.vtkMeshQuality()
            quality.SetInputData(self.grid)
            getattr(quality, method)()
            quality.Update()

        prefix = f"Set{self.family.title()}QualityMeasureTo"
        methods = [method for method in dir(vtk.vtkMeshQuality) if method.startswith(prefix)]
        return {name.removeprefix(prefix): self.best(name, seconds_of(partial(run, name))) for name in methods}

    def against_vtk(self, work: str, backend: str, vtk_seconds: dict[str, float], target: float) -> Row:
        own = self.evaluate(self.vtu("None"), "verdict", backend)
        work += f" on {self.backend['adapter']}" if backend == "gpu" else ""
        peer = f"vtkMeshQuality, {len(vtk_seconds)} runs"
        return Row(f"{work}, all Verdict metrics", self.name, peer, sum(vtk_seconds.values()), own, target)

    def validity(self, order: int) -> Row:
        own = self.evaluate(self.msh(order), "jacobian_min", "cpu")
        _, (tags,), (nodes,) = gmsh.model.mesh.getElements(3)
        peer = self.best(("minDetJac", order), seconds_of(partial(gmsh_qualities, "minDetJac", tags)))
        return Row("CPU, `jacobian_min`", f"{self.name}{len(nodes) // len(tags)}", "Gmsh `minDetJac`", peer, own, 10)

    def rows(self, groups: list[str]) -> Iterator[Row]:
        def with_pyvista(path: Path) -> None:
            pyvista.UnstructuredGrid(path).cell_quality("scaled_jacobian")

        def with_gmsh(path: Path) -> float:
            gmsh.clear()
            return self.best("Gmsh", seconds_of(lambda: (gmsh.open(str(path)), gmsh_qualities("minSJ"))))

        vtk_seconds = self.vtk_seconds() if "cpu" in groups or "shaders" in groups else {}
        if "cpu" in groups:
            peer, own = vtk_seconds["ScaledJacobian"], self.evaluate(self.vtu("None"), "scaled_jacobian", "cpu")
            yield Row("CPU, `scaled_jacobian`", self.name, "vtkMeshQuality", peer, own, 6)
            yield self.against_vtk("CPU", "cpu", vtk_seconds, 20)
        if "shaders" in groups:
            yield self.against_vtk("shaders", "gpu", vtk_seconds, 3)
        if "vtu" in groups:
            path = self.vtu("ZLib")
            peer, own = self.best("PyVista", seconds_of(partial(with_pyvista, path))), self.whole_process(path)
            yield Row("whole process, zlib .vtu", self.name, "PyVista read, `cell_quality`", peer, own, 4)
        if "msh" in groups:
            path = self.msh(1)
            peer, own = with_gmsh(path), self.whole_process(path)
            yield Row("whole process, ASCII .msh", self.name, "Gmsh open, `minSJ`", peer, own, 5)
        if "validity" in groups and self.family == "hex":
            yield self.validity(1)


def build(flags: list[str]) -> dict[str, Path]:
    """Builds the command and the CPU benchmark together, since apart their dependencies differ in features."""
    targets = ["--bin", "meshgauge", "--bench", "cpu"]
    lines = output_of("cargo", "build", "--release", *flags, *targets, "--message-format=json-render-diagnostics")
    messages = [json.loads(line) for line in lines.splitlines()]
    return {message["target"]["name"]: Path(message["executable"]) for message in messages if message.get("executable")}


def print_floor(case: Case, benchmark: Path) -> None:
    row = output_of(benchmark, f"{case.family} grid").splitlines()[-1]
    floor = float(row.split("|")[2]) / 1e3
    own = case.evaluate(case.vtu("None"), "scaled_jacobian", "cpu")
    print(
        f"- Gathering the nodes of {case.name}: {floor * 1e3:.1f} ms; `scaled_jacobian` takes {own / floor:.1f}× that."
    )


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    return next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), platform.processor())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=GROUPS, help="the comparisons to make")
    parser.add_argument("--repeats", type=int, default=10, help="the number of rounds")
    parser.add_argument("--command", type=Path, help="a meshgauge to time, in place of building one")
    options = parser.parse_args()
    cargo_flags = [] if "shaders" in options.only else ["--no-default-features", "--features", "cli"]
    built = build(cargo_flags) if options.command is None or "floor" in options.only else {}
    options.command = (options.command or built["meshgauge"]).resolve()

    assert vtk.vtkSMPTools.SetBackend("STDThread"), "this VTK has no STDThread backend"
    vtk.vtkSMPTools.Initialize(CORES)
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("General.NumThreads", CORES)
    versions = f"VTK {vtk.__version__} with STDThread, PyVista {pyvista.__version__}, Gmsh {gmsh.__version__}"
    print(f"{processor()}, {CORES} cores, {platform.system()}; {versions}; best of {options.repeats}.\n")
    with tempfile.TemporaryDirectory() as folder:
        cases = [Case(family, side, Path(folder), options.command) for family, (side, _) in FAMILIES.items()]
        curved = [Case(family, 30, Path(folder), options.command) for family in FAMILIES if "validity" in options.only]
        for done in range(options.repeats):
            print(f"round {done + 1} of {options.repeats}", end="\r", file=sys.stderr)
            rows = [row for case in cases for row in case.rows(options.only)] + [case.validity(2) for case in curved]
        print(HEADER, *rows, "", sep="\n")
        for case in cases if "floor" in options.only else []:
            print_floor(case, built["cpu"])


if __name__ == "__main__":
    main()
