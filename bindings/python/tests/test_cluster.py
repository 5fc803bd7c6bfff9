"""Pieces, on two worker processes and by hand, against one process."""

import os
import pickle
import signal

import meshgauge
import meshgauge.dask
import pytest
import pyvista
from distributed import Client, LocalCluster

METRICS = "volume,area,scaled_jacobian,relative_size_squared,tmop_b338"
OPTIONS = {"require": "relative_size_squared>0.1@90%", "backend": "cpu", "threads": 1}


@pytest.fixture(scope="module")
def client():
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**settings) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def files(hexes, tmp_path):
    """Twelve pieces, each with another mean size."""
    paths = [tmp_path / f"piece{number}.vtu" for number in range(12)]
    for number, path in enumerate(paths):
        hexes.scale(1 + number / 5).save(path)
    return paths


def statistics(summary):
    return {key: value for key, value in summary.items() if key not in ("backend", "seconds", "pieces")}


def test_a_pvtu_equals_one_process(client, fixtures):
    path = fixtures / "pieces/box.pvtu"
    summary = meshgauge.dask.evaluate(path, METRICS, **OPTIONS).summary
    assert statistics(summary) == statistics(meshgauge.evaluate(path, METRICS, **OPTIONS).summary)
    assert len(summary["pieces"]) == 3 and summary["ghosts"] > 0


def test_files_use_the_global_mean(client, files):
    summary = meshgauge.dask.evaluate(files, METRICS, client=client, **OPTIONS).summary
    assert statistics(summary) == statistics(meshgauge.evaluate(files, METRICS, **OPTIONS).summary)
    assert len({piece["worker"] for piece in summary["pieces"]}) == 2
    joined = pyvista.merge([pyvista.read(path) for path in files], merge_points=False)
    assert summary["parameters"]["mean_size"]["hex"] == pytest.approx(joined.cell_quality("volume")["volume"].mean())


def test_workers_use_their_gpu(client, files):
    summary = meshgauge.dask.evaluate(files[:2], "volume", backend="gpu").summary
    assert [piece["backend"]["kind"] for piece in summary["pieces"]] == ["gpu", "gpu"]


def test_a_bad_piece_raises_its_own_error(client, files):
    files[3].write_bytes(files[3].read_bytes()[:900])
    with pytest.raises(meshgauge.BadFileError, match="piece3.vtu"):
        meshgauge.dask.evaluate(files)


def test_a_worker_is_killed_mid_run(client, files):
    """The last piece is a pipe, so the worker that reads it is sure to be inside its task when it is killed."""
    expected, spare = meshgauge.evaluate(files, METRICS, **OPTIONS).summary, files[-1].with_name("spare")
    survey = meshgauge.survey(files)
    files[-1].rename(spare)
    os.mkfifo(files[-1])
    processes, killed = client.run(os.getpid), []

    def kill(fraction):
        if killed:
            return
        with open(files[-1], "wb"):
            (reader,) = (
                address
                for address, tasks in client.run(
                    lambda dask_worker: [str(task.run_spec.args) for task in dask_worker.state.executing]
                ).items()
                if files[-1].name in "".join(tasks)
            )
            spare.replace(files[-1])
            os.kill(processes[reader], signal.SIGKILL)
        killed.append(reader)

    summary = meshgauge.dask.evaluate(files, METRICS, survey=survey, progress=kill, **OPTIONS).summary
    assert killed and summary["pieces"][-1]["worker"] != killed[0]
    assert statistics(summary) == statistics(expected)


def test_summaries_merge_by_hand(files):
    first, second = (pickle.loads(pickle.dumps(meshgauge.survey(path))) for path in files[:2])
    survey = first + meshgauge.Survey.from_bytes(second.to_bytes())
    assert survey.mean_size("hex") == pytest.approx(first.mean_size("hex") * (1 + 1.2**3) / 2)
    first, second = (meshgauge.evaluate(path, METRICS, survey=survey).summary for path in files[:2])
    total = pickle.loads(pickle.dumps(first)) + meshgauge.Summary.from_bytes(second.to_bytes())
    assert statistics(total) == statistics(meshgauge.evaluate(files[:2], METRICS).summary)
    with pytest.raises(meshgauge.InvalidSummaryError, match="different parameters"):
        first.merge(meshgauge.evaluate(files[1], METRICS).summary)
    with pytest.raises(meshgauge.InvalidSummaryError):
        meshgauge.Summary.from_bytes(first.to_bytes()[:-9])
