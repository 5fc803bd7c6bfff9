"""Times meshgauge beside VTK, PyVista and Gmsh on the same cores, and prints the tables of docs/performance.md.

Needs `pip install vtk pyvista gmsh numpy`. It builds the release command, and keeps its meshes (about 2 GB) in a
temporary folder. Every time is the best of several rounds, each of which runs every side once, so that all meet the same
drift in the machine's speed. meshgauge starts a new process for each run; the peers are timed inside this one, after
their imports.
"""

import argparse
import json
import platform
import sys
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import cliffs
import gmsh  # type: ignore[import-untyped]
import pyvista
import vtk  # type: ignore[import-untyped]
from cases import CORES, SIDES, Case, output_of, processor, seconds_of

WITH_PEERS = ["cpu", "shaders", "vtu", "msh", "validity"]
GROUPS = [*WITH_PEERS, "host", "rechecked", "upload", "cliffs"]
# The rows without a peer take longer, and get this share of the rounds.
SHARE_OF_ROUNDS = 0.5


@dataclass
class Row:
    """A peer's time, and that of the command under test and of any earlier build."""

    work: str
    elements: str
    peer: str
    peer_seconds: float
    own_seconds: list[float]

    def __str__(self) -> str:
        own, *earlier = self.own_seconds
        figures = [f"{self.peer_seconds * 1e3:.0f}", f"{own * 1e3:.1f}", f"{self.peer_seconds / own:.1f}×"]
        gains = [f"{seconds / own:.2f}×" for seconds in earlier]
        return cliffs.line(self.work, self.elements, self.peer, *figures, *gains)


def print_table(labels: list[str], figures: list[str], lines: Iterable[object]) -> None:
    """The columns of `labels` are set to the left, and those of `figures` to the right."""
    print(cliffs.line(*labels, *figures), "|" + "---|" * len(labels) + "--:|" * len(figures), sep="\n")
    print(*lines, "", sep="\n", flush=True)


def gmsh_qualities(name: str, tags: Any = None) -> Any:
    return gmsh.model.mesh.getElementQualities(gmsh.model.mesh.getElements(3)[1][0] if tags is None else tags, name)


def vtk_seconds(case: Case) -> dict[str, float]:
    """The time of each metric that vtkMeshQuality has for the family."""

    def run(method: str) -> None:
        quality = vtk.vtkMeshQuality()
        quality.SetInputData(case.grid)
        getattr(quality, method)()
        quality.Update()

    prefix = f"Set{case.family.title()}QualityMeasureTo"
    methods = [method for method in dir(vtk.vtkMeshQuality) if method.startswith(prefix)]
    return {name.removeprefix(prefix): case.best(name, seconds_of(partial(run, name))) for name in methods}


def validity_row(case: Case, order: int) -> Row:
    own = case.evaluate(case.msh(order), "jacobian_min", "cpu")
    _, (tags,), (nodes,) = gmsh.model.mesh.getElements(3)
    peer = case.best(("minDetJac", order), seconds_of(partial(gmsh_qualities, "minDetJac", tags)))
    return Row("CPU, `jacobian_min`", f"{case.name}{len(nodes) // len(tags)}", "Gmsh's `minDetJac`", peer, own)


def rows_of(case: Case, groups: list[str]) -> Iterator[Row]:
    """One round of the comparisons on a linear mesh."""
    by_vtk = vtk_seconds(case) if "cpu" in groups or "shaders" in groups else {}
    all_of_vtk = f"its {len(by_vtk)} runs"
    if "cpu" in groups:
        own = case.evaluate(case.vtu(), "scaled_jacobian", "cpu")
        yield Row("CPU, `scaled_jacobian`", case.name, "vtkMeshQuality", by_vtk["ScaledJacobian"], own)
        own = case.evaluate(case.vtu(), "verdict", "cpu")
        yield Row("CPU, all Verdict metrics", case.name, all_of_vtk, sum(by_vtk.values()), own)
    if "shaders" in groups:
        own = case.evaluate(case.vtu(), "verdict", "gpu")
        yield Row(f"shaders on {case.adapter}, all Verdict metrics", case.name, all_of_vtk, sum(by_vtk.values()), own)
    if "vtu" in groups:
        path = case.vtu("ZLib")
        peer = case.best("PyVista", seconds_of(lambda: pyvista.UnstructuredGrid(path).cell_quality("scaled_jacobian")))
        own = case.whole_process(path)
        yield Row("whole process, zlib `.vtu`", case.name, "PyVista's read and `cell_quality`", peer, own)
    if "msh" in groups:
        path = case.msh(1)
        gmsh.clear()
        peer = case.best("Gmsh", seconds_of(lambda: (gmsh.open(str(path)), gmsh_qualities("minSJ"))))
        yield Row("whole process, text `.msh`", case.name, "Gmsh's open and `minSJ`", peer, case.whole_process(path))
    if "validity" in groups and case.family == "hex":
        yield validity_row(case, 1)


def compare_with_peers(cases: list[Case], folder: Path, groups: list[str], repeats: int) -> list[Row]:
    commands = cases[0].commands
    curved = [Case(family, 30, folder, commands) for family in SIDES] if "validity" in groups else []
    rows = []
    for done in range(repeats):
        print(f"round {done + 1} of {repeats}", end="\r", file=sys.stderr)
        rows = [row for case in cases for row in rows_of(case, groups)] + [validity_row(case, 2) for case in curved]
    return rows


def build() -> dict[str, Path]:
    """Builds the command and the host's benchmark together, since apart their dependencies differ in features."""
    targets = ["--bin", "meshgauge", "--bench", "host"]
    lines = output_of("cargo", "build", "--release", *targets, "--message-format=json-render-diagnostics")
    messages = [json.loads(line) for line in lines.splitlines()]
    return {message["target"]["name"]: Path(message["executable"]) for message in messages if message.get("executable")}


def start_peers() -> None:
    assert vtk.vtkSMPTools.SetBackend("STDThread"), "this VTK has no STDThread backend"
    vtk.vtkSMPTools.Initialize(CORES)
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("General.NumThreads", CORES)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=GROUPS, help="the comparisons to make")
    parser.add_argument("--repeats", type=int, default=6, help="the number of rounds")
    parser.add_argument("--command", type=Path, help="a meshgauge to time, in place of building one")
    parser.add_argument("--earlier", type=Path, help="the command of an earlier release, to compare with")
    options = parser.parse_args()
    groups = options.only
    built = build() if options.command is None or "host" in groups else {}
    commands = [(options.command or built["meshgauge"]).resolve()]
    builds = ["now"]
    if options.earlier:
        commands.append(options.earlier.resolve())
        builds.append("earlier")

    start_peers()
    versions = f"VTK {vtk.__version__} with STDThread, PyVista {pyvista.__version__}, Gmsh {gmsh.__version__}"
    print(f"{processor()}, {CORES} cores, {platform.system()}; {versions}; best of {options.repeats}.\n")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cases = {family: Case(family, side, folder, commands) for family, side in SIDES.items()}
        if set(groups) & set(WITH_PEERS):
            rows = compare_with_peers(list(cases.values()), folder, groups, options.repeats)
            figures = ["peer, ms", "meshgauge, ms", "ratio"] + ["gain over the earlier build"] * len(builds[1:])
            print_table(["work", "elements", "peer"], figures, rows)
        if "rechecked" in groups:
            print_table(["share of `default` rechecked"], builds, cliffs.rechecked_lines(folder, commands))
        if "upload" in groups:
            print_table(["bytes uploaded for a hex"], ["`default`", "`verdict`"], cliffs.upload_lines(cases["hex"]))
        if "cliffs" in groups:
            lines = cliffs.cliff_lines(cases["hex"], max(1, int(options.repeats * SHARE_OF_ROUNDS)))
            print_table(["time against the plain mesh", "backend"], builds, lines)
    if "host" in groups:
        print(output_of(built["host"]))


if __name__ == "__main__":
    main()
