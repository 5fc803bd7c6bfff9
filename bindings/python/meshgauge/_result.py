"""What an evaluation returns.

Users' pickles name this module, its classes and their attributes, so even the private ones must keep their names.
"""

import enum
import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native


def distinct(warnings: Iterable[str]) -> list[str]:
    """Each warning once, in the order in which they first come."""
    return list(dict.fromkeys(warnings))


class Status(enum.IntEnum):
    """The codes in `Result.status`."""

    VALID = 0
    DEGENERATE = 1
    INVERTED = 2
    FOLDED = 3
    NOT_MEASURED = 255


class Summary(dict[str, Any]):
    """The command's JSON report as a dictionary. Those of the pieces of a mesh merge, with `+`, and can be pickled."""

    def __init__(self, statistics: _native.Summary, report: str | None = None) -> None:
        super().__init__(json.loads(report or statistics.to_json()))
        self._statistics = statistics

    @staticmethod
    def from_bytes(data: bytes | bytearray) -> "Summary":
        """Reads what `to_bytes` wrote, here or in Rust or C."""
        return Summary(_native.Summary(data))

    def to_bytes(self) -> bytes:
        """The statistics in a lossless form, without `file`, `backend`, `seconds` and the reader's warnings."""
        return self._statistics.to_bytes()

    def merge(self, *later: "Summary") -> "Summary":
        """The summary of this piece and those after it, whose indices go on from this one's."""
        total = Summary(self._statistics.merge([piece._statistics for piece in later]))
        carried = []
        for piece in (self, *later):
            carried += piece._own_warnings()
        total["warnings"] = distinct(carried + total["warnings"])
        return total

    def __add__(self, later: "Summary") -> "Summary":
        if not isinstance(later, Summary):
            return NotImplemented
        return self.merge(later)

    def _own_warnings(self) -> list[str]:
        """Those that do not follow from the statistics, and so must be carried through a merge."""
        if not self["warnings"]:
            return []
        derived = Summary(self._statistics)["warnings"]
        return [warning for warning in self["warnings"] if warning not in derived]


class Result(Mapping[str, NDArray[np.float64]]):
    """Each metric's values by name, in the order of the input's cells; NaN where the metric is not defined."""

    def __init__(
        self, summary: Summary, values: dict[str, NDArray[np.float64]], status: NDArray[np.uint8] | None
    ) -> None:
        self.summary = summary
        self._values = values
        self._status = status

    @property
    def status(self) -> NDArray[np.uint8]:
        """The `Status` of each cell."""
        if self._status is None:
            raise AttributeError("this result has only a summary")
        return self._status

    @property
    def passed(self) -> bool:
        """Whether every requirement holds."""
        return bool(self.summary["passed"])

    def __getitem__(self, metric: str) -> NDArray[np.float64]:
        if metric in self._values:
            return self._values[metric]
        if self._status is None:
            held = "only a summary"
        else:
            held = ", ".join(self._values) or "no values"
        raise KeyError(f"{metric} was not requested, or no element has it; this result has {held}")

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __bool__(self) -> bool:
        raise TypeError("a result is neither true nor false; use `passed`")

    def __repr__(self) -> str:
        counts = ", ".join(f"{entry['count']} {family}" for family, entry in self.summary["families"].items())
        return f"<meshgauge.Result of {counts or 'no elements'}: {', '.join(self) or 'summary only'}>"
