"""Runs the command that MESHGAUGE_BIN names, or the debug build."""

import os
import subprocess
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def project():
    return PROJECT


@pytest.fixture(scope="session")
def binary():
    return Path(os.environ.get("MESHGAUGE_BIN", PROJECT / "target/debug/meshgauge")).resolve()


@pytest.fixture(scope="session")
def command(binary):
    def run(*arguments, status=0):
        done = subprocess.run([binary, *map(str, arguments)], capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return done.stdout

    return run
