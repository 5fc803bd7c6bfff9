"""What worked with release 0.1.0 still works. The folder `release` holds that release's side, and is never edited."""

import inspect
import json
import pickle
import pkgutil
import subprocess
import sys
from pathlib import Path

import meshgauge
import pytest

RELEASE = Path(__file__).resolve().parent / "release"
NAMES = json.loads((RELEASE / "names.json").read_text())


def parameters(function):
    """Each parameter as it is declared, without its annotation."""
    declared = inspect.signature(function).parameters.values()
    return [[parameter.kind.name, str(parameter.replace(annotation=parameter.empty))] for parameter in declared]


def test_the_exported_names_remain():
    assert set(NAMES["exported"]) <= set(meshgauge.__all__)
    assert all(hasattr(meshgauge, name) for name in NAMES["exported"])
    assert meshgauge.UNBOUNDED == 1e30
    assert NAMES["statuses"].items() <= {status.name: status.value for status in meshgauge.Status}.items()


@pytest.mark.parametrize("name", NAMES["classes"])
def test_classes_keep_their_bases_and_members(name):
    today = getattr(meshgauge, name)
    assert set(NAMES["classes"][name]["bases"]) <= {base.__name__ for base in today.__mro__}
    assert set(NAMES["classes"][name]["members"]) <= set(dir(today))


@pytest.mark.parametrize("name", NAMES["functions"])
def test_functions_take_the_same_calls(name):
    released = NAMES["functions"][name]
    today = parameters(pkgutil.resolve_name(name))
    assert [parameter for parameter in today if parameter in released] == released
    last_positional = max(index for index, (kind, _) in enumerate(released) if "POSITIONAL" in kind)
    assert today[: last_positional + 1] == released[: last_positional + 1]
    added = [text for kind, text in today if [kind, text] not in released]
    assert all("=" in text or text.startswith("*") for text in added)


def test_options_keep_their_names_and_defaults():
    assert NAMES["options"].keys() <= meshgauge.Options.__annotations__.keys()
    defaults = meshgauge._options.Settings()
    for option, default in NAMES["options"].items():
        # A `Tmop` may gain fields at its end.
        assert repr(getattr(defaults, option)).startswith(default.removesuffix(")")), option


@pytest.mark.parametrize("program", ["readme.py", "manual.py"])
def test_the_documented_programs_run(project, program):
    subprocess.run([sys.executable, RELEASE / program], cwd=project, check=True)


@pytest.mark.filterwarnings("ignore::meshgauge.MeshWarning")
def test_pickles_open_whole():
    """`pickled.py` wrote them, and makes the same objects with today's package."""
    from release.pickled import objects

    stored = pickle.loads((RELEASE / "objects.pickle").read_bytes())
    today = objects()
    assert stored["survey"] == today["survey"]
    assert stored["tmop"] == today["tmop"]
    assert stored["status"] is meshgauge.Status.INVERTED
    assert type(stored["error"]) is meshgauge.BadFileError and str(stored["error"]) == "cut"

    result = stored["result"]
    assert result["area"].tolist() == [1, 1, 1, 1, 0.5] and result.status.tolist() == [0] * 5 and not result.passed
    # A merge reads the exact statistics, which the dictionary does not hold.
    mixed = result.summary + today["result"].summary
    assert mixed == today["result"].summary + today["result"].summary
    assert mixed["node_metrics"]["truncation_first_x"]["count"] == 2
    assert (stored["summary"] + stored["summary"]) == mixed
