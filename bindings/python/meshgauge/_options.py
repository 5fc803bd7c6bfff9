"""The keyword arguments of an evaluation."""

import functools
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._errors import InvalidRequestError

Backend = Literal["auto", "gpu", "cpu", "reference"]
Precision = Literal["f32", "f64"]
WedgeOrder = Literal["auto", "current", "legacy"]


@dataclass(frozen=True)
class Tmop:
    """Parameters of the TMOP metrics. `target` is "mean", "unit", an area or volume, or one for each cell."""

    target: Literal["mean", "unit"] | ArrayLike = "mean"
    samples: Literal["corners", "gauss"] = "corners"
    aggregate: Literal["mean", "max"] = "mean"
    gamma: float | None = None
    lambda_: float | None = None
    p: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.target, str):
            # The native module takes a float or a flat array. A copy keeps the caller from changing it later.
            sizes = np.array(self.target, dtype=float)
            target = float(sizes) if sizes.ndim == 0 else sizes.ravel()
            object.__setattr__(self, "target", target)


class Options(TypedDict, total=False):
    """The keyword arguments of `evaluate`, which describes them."""

    backend: Backend
    precision: Precision
    adapter: str | None
    threads: int | None
    memory_limit: int | None
    require: str | Iterable[str]
    worst: int
    values: bool
    reference_size: float | None
    normal: Sequence[float] | None
    tmop: Tmop
    survey: _native.Survey | None
    format: str | None
    wedge_order: WedgeOrder
    reduce_collapsed: bool
    progress: Callable[[float], object] | None


class Reading(NamedTuple):
    """The settings that say how a mesh is read. They can be hashed, so an open file can be cached by them."""

    format: str | None
    wedge_order: str
    reduce_collapsed: bool
    memory_limit: int | None


@dataclass(frozen=True)
class Settings:
    """`Options` with their defaults."""

    backend: Backend = "auto"
    precision: Precision = "f32"
    adapter: str | None = None
    threads: int | None = None
    memory_limit: int | None = None
    require: str | Iterable[str] = ()
    worst: int = 10
    values: bool = True
    reference_size: float | None = None
    normal: Sequence[float] | None = None
    tmop: Tmop = Tmop()
    survey: _native.Survey | None = None
    format: str | None = None
    wedge_order: WedgeOrder = "auto"
    reduce_collapsed: bool = False
    progress: Callable[[float], object] | None = None

    def __post_init__(self) -> None:
        # An iterator could be neither read twice nor sent to a worker.
        object.__setattr__(self, "require", names(self.require))
        for name in ("threads", "memory_limit", "worst"):
            number = getattr(self, name)
            if number is not None and number < 0:
                raise InvalidRequestError(f"{name} cannot be negative")

    def reading(self) -> Reading:
        return Reading(self.format, self.wedge_order, bool(self.reduce_collapsed), self.memory_limit)

    def request(self, metrics: str | Iterable[str]) -> _native.Request:
        return _native.Request(",".join(names(metrics)), names(self.require), self)

    def evaluator(self) -> _native.Evaluator:
        return _cached_evaluator(os.getpid(), self.backend, self.precision, self.adapter, self.memory_limit)


def names(one_or_more: str | Iterable[str]) -> tuple[str, ...]:
    return (one_or_more,) if isinstance(one_or_more, str) else tuple(one_or_more)


@functools.cache
def _cached_evaluator(
    _process_id: int, backend: str, precision: str, adapter: str | None, memory_limit: int | None
) -> _native.Evaluator:
    """Keeps the device and its pipelines between calls. The id keeps a forked child from using its parent's."""
    return _native.Evaluator(backend, precision, adapter, memory_limit)
