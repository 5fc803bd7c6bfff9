#!/usr/bin/env python3
"""Checks that two builds of the command give the same bits on every mesh in a folder.

    scripts/compare_with_release.py RELEASE target/release/meshgauge [--backend gpu --precision f64]

For all metrics of cells, and for those of nodes where they apply, it compares the exit status, the JSON report without
its times, and every array of the .vtu that holds each element's values. It exits with 1 if anything differs.
"""

import argparse
import json
import re
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SHARED_MESHES = Path(__file__).resolve().parents[2] / "shared/meshes"
GROUPS = ["all", "truncation"]
# The command's exit status for bad input, and for metrics that do not apply to a mesh.
REFUSED = 2
DIFFERENCES_SHOWN = 8


@dataclass(frozen=True)
class Outcome:
    """What one run of the command gave. The report and the arrays are empty if it refused."""

    status: int
    message: str
    report: dict[str, Any]
    arrays: dict[str, bytes]


def vtu_arrays(path: Path) -> dict[str, bytes]:
    """The bytes of each array of a .vtu as the command writes it: raw, appended, and after a 64-bit length."""
    markup, _, appended = path.read_bytes().partition(b'<AppendedData encoding="raw">')
    data = appended[appended.index(b"_") + 1 :]
    arrays = {}
    for position, tag in enumerate(re.findall(r"<(?:Data)?Array [^>]*>", markup.decode())):
        attributes = dict(re.findall(r'(\w+)="([^"]*)"', tag))
        if attributes["format"] == "appended":
            offset = int(attributes["offset"])
            (length,) = struct.unpack_from("<Q", data, offset)
            arrays[f"{attributes.get('Name')} (array {position})"] = data[offset + 8 : offset + 8 + length]
    if not arrays:
        raise ValueError(f"no arrays were found in {path}")
    return arrays


def evaluate(command: Path, arguments: list[str]) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        values = Path(folder) / "values.vtu"
        line = [str(command.resolve()), *arguments, "--json", "-", "--output", str(values)]
        done = subprocess.run(line, capture_output=True, check=False)
        message = done.stderr.decode(errors="replace").strip()
        if done.returncode != 0:
            return Outcome(done.returncode, message, {}, {})
        # The hexadecimal form tells -0.0 from 0.0, and 1.0 from 1.
        report = json.loads(done.stdout, parse_float=lambda digits: float(digits).hex())
        del report["seconds"]
        return Outcome(done.returncode, message, report, vtu_arrays(values))


def report_differences(old: Any, new: Any, path: str = "") -> Iterator[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        # Keys may be added.
        if list(old) != [key for key in new if key in old]:
            yield f"{path}: the keys were {list(old)}, and are {list(new)}"
        for key in old:
            if key in new:
                yield from report_differences(old[key], new[key], f"{path}/{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, (old_item, new_item) in enumerate(zip(old, new, strict=True)):
            yield from report_differences(old_item, new_item, f"{path}/{index}")
    elif old != new:
        yield f"{path}: was {old!r:.200}, and is {new!r:.200}"


def differences(old: Outcome, new: Outcome) -> Iterator[str]:
    if old.status != new.status or old.status not in (0, REFUSED):
        yield f"the exit status was {old.status}, and is {new.status}: {new.message or old.message}"
        return
    for name in sorted(old.arrays.keys() | new.arrays.keys()):
        if old.arrays.get(name) != new.arrays.get(name):
            yield f"{name} differs"
    yield from report_differences(old.report, new.report)


def is_about(difference: str, metrics: list[str]) -> bool:
    """Whether a difference lies in the array or in the statistics of one of some metrics."""
    return any(difference.startswith(f"{metric} (") or f"/metrics/{metric}/" in difference for metric in metrics)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("release", type=Path, help="the command of the release")
    parser.add_argument("candidate", type=Path, help="the command to check")
    parser.add_argument("--backend", default="cpu", choices=["cpu", "reference", "gpu"])
    parser.add_argument("--precision", default="f32", choices=["f32", "f64"], help="of the shaders")
    parser.add_argument("--meshes", type=Path, default=SHARED_MESHES, help="a folder; the default is ../shared/meshes")
    parser.add_argument("--moved", nargs="+", default=[], metavar="METRIC", help="metrics whose values may differ")
    options = parser.parse_args()

    computing = ["--backend", options.backend, "--precision", options.precision]
    compared = dict.fromkeys(GROUPS, 0)
    failures = 0
    for mesh in sorted(path for path in options.meshes.rglob("*") if path.is_file()):
        for group in GROUPS:
            arguments = [str(mesh), "--metrics", group, *computing]
            old = evaluate(options.release, arguments)
            every = differences(old, evaluate(options.candidate, arguments))
            found = [difference for difference in every if not is_about(difference, options.moved)]
            if found:
                failures += 1
                print(f"{mesh}, {group}: {len(found)} differences", *found[:DIFFERENCES_SHOWN], sep="\n    ")
            elif old.status == 0:
                compared[group] += 1
            elif group == "all":
                print(f"{mesh}: both refuse it")
                break
    for group, count in compared.items():
        print(f"{group}: {count} meshes have the same bits")
    print(f"{failures} runs differ")
    return 0 if failures == 0 and compared["all"] > 0 else 1


if __name__ == "__main__":
    sys.exit(main())
