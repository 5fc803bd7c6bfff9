"""Makes the package importable with the module that `cargo build --workspace` made, here and in child processes."""

import os
import shutil
import sys
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[3]
BUILT = Path(os.environ.get("MESHGAUGE_BIN", PROJECT / "target/debug/meshgauge")).resolve().parent
STAGE = BUILT / "python"

shutil.rmtree(STAGE, ignore_errors=True)
shutil.copytree(PROJECT / "bindings/python/meshgauge", STAGE / "meshgauge")
(STAGE / "meshgauge/_native.abi3.so").symlink_to(BUILT / "libmeshgauge_python.so")
sys.path.insert(0, str(STAGE))
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(STAGE), os.environ.get("PYTHONPATH")]))


@pytest.fixture(scope="session")
def project():
    return PROJECT


@pytest.fixture(scope="session")
def fixtures():
    return PROJECT / "tests/files/fixtures"


@pytest.fixture(scope="session")
def bracket():
    return PROJECT / "samples/bracket.msh"


@pytest.fixture
def hexes():
    """A jittered box of 60 hexes."""
    import numpy as np
    import pyvista

    axes = np.meshgrid(np.arange(6.0), np.arange(5.0), np.arange(4.0), indexing="ij")
    grid = pyvista.StructuredGrid(*axes).cast_to_unstructured_grid()
    grid.points += np.random.default_rng(1).uniform(-0.2, 0.2, grid.points.shape)
    return grid
