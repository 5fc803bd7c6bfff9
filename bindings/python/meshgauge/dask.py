"""Evaluates the pieces of a mesh on a `dask.distributed` cluster. Needs `pip install meshgauge[dask]`."""

import functools
import operator
import os
import uuid
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeVar, Unpack

import numpy as np
from distributed import Client, as_completed, get_client, get_worker

from . import _native
from ._errors import InvalidMeshError, InvalidRequestError
from ._evaluate import Path, is_path, run, warn
from ._options import Options, Reading, Settings, names
from ._result import Result, Summary

__all__ = ["evaluate"]

T = TypeVar("T")


def evaluate(
    mesh: Path | Iterable[Path],
    metrics: str | Iterable[str] = "default",
    *,
    client: Client | None = None,
    **options: Unpack[Options],
) -> Result:
    """Like `meshgauge.evaluate`, with a task for each piece, and a result that has only the summary.

    Args:
        mesh: A file of several pieces, such as a .pvtu, or a list of files. Every worker must see the same paths.
        metrics: As for `meshgauge.evaluate`.
        client: The cluster; the current one unless told.
        options: Those of `meshgauge.evaluate`. Each worker applies them to its own GPU or CPU.
    """
    settings = Settings(**options)
    if options.get("values") or np.ndim(settings.tmop.target) > 0:
        raise InvalidRequestError("only summaries travel: a cluster takes neither `values` nor a target for each cell")
    progress = settings.progress or (lambda fraction: None)
    whole = os.path.abspath(mesh) if is_path(mesh) else None
    job = _Job(names(metrics), replace(settings, values=False, progress=None), whole, uuid.uuid4().hex)
    job.settings.request(job.metrics)
    client = client or get_client()

    pieces: list[Any]
    if whole is None:
        pieces = [os.path.abspath(path) for path in mesh]  # type: ignore[union-attr]
    else:
        pieces = list(range(client.submit(_count, whole, job, pure=False).result()))
    if not pieces:
        raise InvalidMeshError("the mesh has no pieces")
    if settings.survey is None:
        surveys = _for_each(client, _survey, job, pieces, lambda fraction: progress(0.0))
        job = replace(job, settings=replace(job.settings, survey=functools.reduce(operator.add, surveys)))
    workers, results = zip(*_for_each(client, _summarise, job, pieces, progress), strict=True)
    summaries = [result.summary for result in results]

    # Merging in the pieces' order gives the same bits as one process, whichever worker did what.
    total = Summary.merge(*summaries)
    total["file"] = os.fspath(mesh) if is_path(mesh) else None
    total["pieces"] = [
        {"worker": worker, "backend": summary["backend"], "seconds": summary["seconds"]}
        for worker, summary in zip(workers, summaries, strict=True)
    ]
    if "node_metrics" in total and len(pieces) > 1:
        total["warnings"].insert(0, "the truncation errors leave out the nodes between pieces, as if on the boundary")
    warn(total)
    return Result(total, {}, None)


@dataclass(frozen=True)
class _Job:
    metrics: tuple[str, ...]
    settings: Settings
    # The file whose pieces have numbers; without one, each piece is a path.
    whole: str | None
    # Keeps a worker from using what it opened for an earlier call, since files change.
    token: str

    def source(self, piece: Any) -> _native.Source:
        if self.whole is None:
            return _native.Source.of_files([piece], self.settings.reading())
        return self.open(self.whole).piece(piece)

    def open(self, path: str) -> _native.Source:
        return _open(path, self.settings.reading(), self.settings.threads, self.token)


@functools.lru_cache(maxsize=1)
def _open(path: str, reading: Reading, threads: int | None, _token: str) -> _native.Source:
    """Once for each worker: opening loads a piece, and finding the wedge order loads them all."""
    return _native.Source.of_file(path, reading, threads)


def _for_each(
    client: Client, task: Callable[..., T], job: _Job, pieces: list[Any], progress: Callable[[float], object]
) -> list[T]:
    """The scheduler gives the tasks of a worker that dies to the others."""
    futures = client.map(task, pieces, job=job, pure=False)
    try:
        results = {}
        for future in as_completed(futures, loop=client.loop):
            results[future.key] = future.result()
            progress(len(results) / len(futures))
        return [results[future.key] for future in futures]
    finally:
        client.cancel(futures)


def _count(path: str, job: _Job) -> int:
    return job.open(path).piece_count()


def _survey(piece: Any, job: _Job) -> _native.Survey:
    return job.settings.evaluator().survey(job.source(piece), job.settings.threads)


def _summarise(piece: Any, job: _Job) -> tuple[str, Result]:
    return get_worker().address, run(job.source(piece), job.settings.request(job.metrics), job.settings)
