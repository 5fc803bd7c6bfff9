"""Evaluates the pieces of a mesh on a `dask.distributed` cluster. Needs `pip install meshgauge[dask]`."""

import functools
import operator
import os
import uuid
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar, Unpack

import numpy as np
from distributed import Client, as_completed, get_client, get_worker

from . import _native
from ._errors import InvalidMeshError, InvalidRequestError
from ._evaluate import Path, is_path, issue_warnings, run
from ._options import Options, Reading, Settings, names
from ._result import Result, Summary

__all__ = ["evaluate"]

T = TypeVar("T")
# The number of a piece in a file of several, or the path of a file that is one piece.
Piece = int | str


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
        client: The cluster; the default is the current one.
        options: Those of `meshgauge.evaluate`. Each worker applies them to its own GPU or CPU.
    """
    settings = Settings(**options)
    if options.get("values") or np.ndim(settings.tmop.target) > 0:
        raise InvalidRequestError("only summaries travel: a cluster takes neither `values` nor a target for each cell")
    progress = settings.progress or _ignore_progress
    job = _Job(
        metrics=names(metrics),
        settings=replace(settings, values=False, progress=None),
        whole_file=os.path.abspath(mesh) if is_path(mesh) else "",
        call_id=uuid.uuid4().hex,
    )
    # A bad request is refused here, before any task is made.
    job.request()
    client = client or get_client()

    pieces: list[Piece]
    if isinstance(mesh, str | os.PathLike):
        pieces = list(range(client.submit(_count_pieces, job, pure=False).result()))
    else:
        pieces = [os.path.abspath(path) for path in mesh]
    if not pieces:
        raise InvalidMeshError("the mesh has no pieces")

    if settings.survey is None:
        # Surveying does not count as progress, but the callback still gets its chance to end the call.
        surveys = _run_tasks(client, _survey, job, pieces, lambda fraction: progress(0.0))
        whole_survey = functools.reduce(operator.add, surveys)
        job = replace(job, settings=replace(job.settings, survey=whole_survey))

    total = _merged(_run_tasks(client, _summarise, job, pieces, progress))
    total["file"] = os.fspath(mesh) if is_path(mesh) else None
    issue_warnings(total)
    return Result(total, {}, None)


@dataclass(frozen=True)
class _Job:
    """What every task of one call needs to know."""

    metrics: tuple[str, ...]
    settings: Settings
    # The file whose pieces have numbers. It is empty if each piece is a path.
    whole_file: str
    # This keeps a worker from using what it opened for an earlier call, since files change.
    call_id: str

    def request(self) -> _native.Request:
        return self.settings.request(self.metrics)

    def open_whole_file(self) -> _native.Source:
        return _open_once(self.whole_file, self.settings.reading(), self.settings.threads, self.call_id)

    def source(self, piece: Piece) -> _native.Source:
        if isinstance(piece, int):
            return self.open_whole_file().piece(piece)
        return _native.Source.of_files([piece], self.settings.reading())


class _PieceResult(NamedTuple):
    """What a worker sends back for a piece. The result has only a summary."""

    worker: str
    result: Result


def _ignore_progress(fraction: float) -> None:
    """The progress callback of a caller who gave none."""


def _merged(pieces: list[_PieceResult]) -> Summary:
    # Merging in the pieces' order gives the same bits as one process, whichever worker did what.
    total = Summary.merge(*(piece.result.summary for piece in pieces))
    total["pieces"] = [
        {"worker": worker, "backend": result.summary["backend"], "seconds": result.summary["seconds"]}
        for worker, result in pieces
    ]
    if "node_metrics" in total and len(pieces) > 1:
        total["warnings"].insert(0, "the truncation errors leave out the nodes between pieces, as if on the boundary")
    return total


def _run_tasks(
    client: Client, task: Callable[..., T], job: _Job, pieces: list[Piece], progress: Callable[[float], object]
) -> list[T]:
    """The result of a task for each piece, in order. The scheduler gives the tasks of a worker that dies to others."""
    futures = client.map(task, pieces, job=job, pure=False)
    try:
        results = {}
        for future in as_completed(futures, loop=client.loop):
            results[future.key] = future.result()
            progress(len(results) / len(futures))
        return [results[future.key] for future in futures]
    finally:
        client.cancel(futures)


# The functions below run on the workers.


@functools.lru_cache(maxsize=1)
def _open_once(path: str, reading: Reading, threads: int | None, _call_id: str) -> _native.Source:
    """A worker opens the file once for all its tasks: that loads a piece, or all of them to find the wedge order."""
    return _native.Source.of_file(path, reading, threads)


def _count_pieces(job: _Job) -> int:
    return job.open_whole_file().piece_count()


def _survey(piece: Piece, job: _Job) -> _native.Survey:
    return job.settings.evaluator().survey(job.source(piece), job.settings.threads)


def _summarise(piece: Piece, job: _Job) -> _PieceResult:
    return _PieceResult(get_worker().address, run(job.source(piece), job.request(), job.settings))
