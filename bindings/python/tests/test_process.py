"""Errors, signals, threads, the command, the stubs and the manual."""

import json
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import threading

import meshgauge
import numpy as np
import pytest
import pyvista

TRIANGLE = (np.eye(3), [[0, 1, 2]])


@pytest.mark.parametrize(
    "mesh, options, error, words",
    [
        ("absent.msh", {}, FileNotFoundError, "absent.msh"),
        (__file__, {}, meshgauge.BadFileError, "test_process.py"),
        ([], {}, meshgauge.InvalidMeshError, "no pieces"),
        ((np.eye(3), [[0, 1, 3]]), {}, meshgauge.InvalidMeshError, "node 3"),
        ((np.eye(3), [[0, 1, -1]]), {}, meshgauge.InvalidMeshError, "node -1"),
        ((np.eye(3), [[0, 1, 1.5]]), {}, meshgauge.InvalidMeshError, "integers"),
        ((np.eye(3), [[0, 1, 2, 2]]), {}, meshgauge.InvalidMeshError, "name the family"),
        ((np.eye(3), {"hex": [[0, 1, 2]]}), {}, meshgauge.InvalidMeshError, "3 nodes"),
        ((np.eye(3), [[]]), {}, meshgauge.InvalidMeshError, "0 nodes"),
        ((np.eye(4), [[0, 1, 2]]), {}, meshgauge.InvalidMeshError, "shape"),
        ((np.eye(3) * np.nan, [[0, 1, 2]]), {}, meshgauge.InvalidMeshError, "finite"),
        (TRIANGLE, {"metrics": "scaled_jacobain"}, meshgauge.InvalidRequestError, "scaled_jacobian"),
        (TRIANGLE, {"backend": "tpu"}, meshgauge.InvalidRequestError, "tpu"),
        (TRIANGLE, {"threads": 0}, meshgauge.InvalidRequestError, "threads"),
        (TRIANGLE, {"worst": -1}, meshgauge.InvalidRequestError, "worst"),
        (TRIANGLE, {"tmop": meshgauge.Tmop(samples="some")}, meshgauge.InvalidRequestError, "gauss"),
        (TRIANGLE, {"backend": "gpu", "adapter": "no such adapter"}, meshgauge.DeviceError, "GPU"),
        (TRIANGLE, {"bakend": "cpu"}, TypeError, "bakend"),
        (pyvista.MultiBlock(), {}, TypeError, "each block"),
        (7, {}, TypeError, "not a int"),
    ],
)
def test_errors(mesh, options, error, words):
    with pytest.raises(error, match=words):
        meshgauge.evaluate(mesh, **options)


def test_a_missing_metric_names_those_present():
    with pytest.raises(KeyError, match="has area"):
        meshgauge.evaluate(TRIANGLE, "area,volume")["volume"]


def test_ctrl_c_ends_a_blocked_read_while_other_threads_run(tmp_path):
    pipe, returned = tmp_path / "pipe.msh", threading.Event()
    os.mkfifo(pipe)

    def interrupt():
        # Opening waits for the reader, so this runs only if the call has released the GIL.
        with open(pipe, "w"):
            os.kill(os.getpid(), signal.SIGINT)
            returned.wait()

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        meshgauge.evaluate(pipe)
    returned.set()
    signal.signal(signal.SIGINT, previous)


def test_ctrl_c_ends_an_evaluation(bracket):
    seen = []

    def interrupt(fraction):
        seen.append(fraction)
        signal.default_int_handler(signal.SIGINT, None)

    with pytest.raises(KeyboardInterrupt):
        meshgauge.evaluate([bracket] * 100_000, "area", values=False, progress=interrupt)
    assert seen[0] < 1
    assert meshgauge.evaluate(TRIANGLE, "area", progress=seen.append)["area"] == pytest.approx(3**0.5 / 2)
    assert seen[-1] == 1


def test_the_device_is_kept_between_calls(monkeypatch):
    meshgauge.evaluate(TRIANGLE, "area", backend="gpu", threads=1)
    # From here on no device can be opened, as an evaluator with other settings shows.
    monkeypatch.setenv("WGPU_BACKEND", "noop")
    with pytest.raises(meshgauge.DeviceError):
        meshgauge.evaluate(TRIANGLE, "area", backend="gpu", memory_limit=1 << 27)
    assert meshgauge.evaluate(TRIANGLE, "area", backend="gpu")["area"] == pytest.approx(3**0.5 / 2)


def mean_volume(path):
    return meshgauge.evaluate(path, "volume")["volume"].mean()


def test_a_forked_child_can_evaluate(bracket):
    here = mean_volume(bracket)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(mean_volume, [bracket]).get(120) == here


def test_the_summary_is_the_report_of_the_command(bracket):
    command = [sys.executable, "-m", "meshgauge", bracket, "--require", "shape>0.9", "--json", "-"]
    done = subprocess.run(command, capture_output=True, check=False)
    assert done.returncode == 1, done.stderr
    report, summary = json.loads(done.stdout), meshgauge.evaluate(bracket, require="shape>0.9").summary
    assert report.pop("seconds").keys() == summary.pop("seconds").keys()
    assert report == summary


def test_the_stubs_name_what_the_module_has(project):
    stubs = (project / "bindings/python/meshgauge/_native.pyi").read_text()
    public = {name for name in dir(meshgauge._native) if not name.startswith("_")}
    assert set(re.findall(r"^(?:class |def |)([A-Za-z]\w+)[:(]", stubs, re.MULTILINE)) == public
    assert meshgauge.Options.__annotations__ == meshgauge._options.Settings.__annotations__
    assert all(f"{option}: " in meshgauge.evaluate.__doc__ for option in meshgauge.Options.__annotations__)


def test_the_python_in_the_manual_runs(project):
    pages = [page.read_text() for page in [project / "README.md", *project.glob("docs/*.md")]]
    programs = ["".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)) for page in pages]
    assert any(programs)
    for program in filter(None, programs):
        subprocess.run([sys.executable, "-c", program], cwd=project, check=True)
