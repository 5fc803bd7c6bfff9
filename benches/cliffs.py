"""The rows of peers.py that need no peer: what the shaders hand back and are sent, and input that could be slow."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyvista
from cases import ROOT, SIDES, Case, report_of, write_vtu

PUBLIC_MESHES = ROOT.parent / "shared/meshes"
BLOCKS = 5000
# The ends of the edges that have the mid-side nodes of VTK's quadratic tet.
TET_EDGES = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]]


def line(*cells: object) -> str:
    return "| " + " | ".join(str(cell) for cell in cells) + " |"


def renumbered(case: Case, old_numbers: Any) -> pyvista.UnstructuredGrid:
    """The hexes with their nodes in the order of a list."""
    new_numbers = np.argsort(old_numbers)
    cells = new_numbers[np.asarray(case.grid.cell_connectivity, dtype=np.int64)].reshape(-1, 8)
    return pyvista.UnstructuredGrid({pyvista.CellType.HEXAHEDRON: cells}, case.grid.points[old_numbers])


def bent_tet10(case: Case) -> pyvista.UnstructuredGrid:
    """The tets with a node on each edge, and all nodes bent through a quarter of a circle."""
    corners = case.grid.cell_connectivity.reshape(-1, 4)
    edges, edge_numbers = np.unique(np.sort(corners[:, TET_EDGES]).reshape(-1, 2), axis=0, return_inverse=True)
    straight = np.concatenate([case.grid.points, case.grid.points[edges].mean(axis=1)])
    x, y, z = (straight / straight.max()).T
    bent = np.column_stack([(1 + x) * np.cos(y * np.pi / 2), (1 + x) * np.sin(y * np.pi / 2), z])
    cells = np.hstack([corners, case.grid.n_points + edge_numbers.reshape(-1, 6)])
    return pyvista.UnstructuredGrid({pyvista.CellType.QUADRATIC_TETRA: cells}, bent)


def share_rechecked(command: Path, paths: list[Path]) -> str:
    rechecked = 0
    elements = 0
    for path in paths:
        report = report_of(command, path, "default", "--backend", "gpu")
        rechecked += report["backend"]["rechecked"]
        elements += sum(family["count"] for family in report["families"].values())
    return f"{rechecked / elements:.3%}"


def public_meshes() -> list[Path]:
    listed = json.loads((PUBLIC_MESHES / "expected.json").read_text())
    return [PUBLIC_MESHES / entry["path"] for entry in listed]


def rechecked_lines(folder: Path, commands: list[Path]) -> Iterator[str]:
    """The share of `default` that each command's shaders hand back to the CPU."""
    meshes = {}
    for amount in [0.05, 0.15, 0.3]:
        meshes[f"hexes, jittered by {amount}"] = [Case("hex", 50, folder, commands, amount).vtu()]
    tets = Case("tet", 30, folder, commands)
    meshes["bent tet10"] = [write_vtu(bent_tet10(tets), tets.folder / "bent.vtu")]
    meshes["tet10 with jittered mid-side nodes"] = [tets.msh(2)]
    if PUBLIC_MESHES.exists():
        meshes["the public meshes"] = public_meshes()
    for name, paths in meshes.items():
        yield line(name, *[share_rechecked(command, paths) for command in commands])


def upload_lines(hexes: Case) -> Iterator[str]:
    """The bytes that go to the device for a hex, with each numbering of the nodes."""
    lattice = np.indices([SIDES["hex"] + 1] * 3).reshape(3, -1)
    is_inside = np.all((lattice > 0) & (lattice < SIDES["hex"]), axis=0)
    numberings = {
        "in rows": np.arange(len(is_inside)),
        "boundary first": np.argsort(is_inside, kind="stable"),
        "at random": np.random.default_rng(0).permutation(len(is_inside)),
    }
    for name, old_numbers in numberings.items():
        path = write_vtu(renumbered(hexes, old_numbers), hexes.folder / "renumbered.vtu")
        reports = [
            report_of(hexes.commands[0], path, metrics, "--backend", "gpu") for metrics in ["default", "verdict"]
        ]
        yield line(name, *[f"{report['backend']['uploaded_bytes'] / hexes.grid.n_cells:.1f}" for report in reports])


def cliff_lines(hexes: Case, repeats: int) -> list[str]:
    """The time of `default` on awkward input over that on the plain mesh, for each command."""
    in_blocks = hexes.grid.copy()
    in_blocks["block"] = (np.arange(in_blocks.n_cells) * BLOCKS // in_blocks.n_cells).astype(np.int32)
    mirrored = hexes.grid.copy()
    mirrored.points[:, 0] *= -1
    inputs: dict[str, tuple[Path, list[str]]] = {
        f"{BLOCKS:,} blocks": (write_vtu(in_blocks, hexes.folder / "blocks.vtu"), []),
        "wholly mirrored": (write_vtu(mirrored, hexes.folder / "mirrored.vtu"), []),
        "`--worst 1000`": (hexes.vtu(), ["--worst", "1000"]),
    }
    lines = {}
    for _ in range(repeats):
        for backend in ["cpu", "gpu"]:
            times = {
                name: hexes.evaluate(path, "default", backend, *options) for name, (path, options) in inputs.items()
            }
            plain = np.array(hexes.evaluate(hexes.vtu(), "default", backend))
            for name, awkward in times.items():
                lines[name, backend] = line(name, backend, *[f"{ratio:.2f}×" for ratio in awkward / plain])
    return list(lines.values())
