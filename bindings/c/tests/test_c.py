"""Installs the libraries that `cargo build --workspace` made, and compiles and runs programs against them."""

import json
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parents[2]
BUILT = Path(os.environ.get("MESHGAUGE_BIN", PROJECT / "target/debug/meshgauge")).resolve().parent
VERDICT_H = (HERE.parent / "include/verdict.h").read_text()
MANUAL = (PROJECT / "docs/c.md").read_text()
STRICT = "-Wall -Wextra -Wpedantic -Werror"


def shared(name):
    folder = PROJECT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("needs ../shared")
    return (folder / name).read_text()


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    subprocess.run([HERE.parent / "install.sh", folder, BUILT], check=True)
    yield folder
    (folder / "lib/libmeshgauge_c.a").unlink()


@pytest.fixture
def shell(prefix, tmp_path):
    def run(script):
        environment = os.environ | {"PREFIX": str(prefix), "PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")}
        done = subprocess.run(
            ["sh", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def build(source):
    compiler = "c++ -std=c++11" if str(source).endswith(".cpp") else "cc -std=c99"
    return (
        f"{compiler} {STRICT} '{source}' $(pkg-config --cflags --libs meshgauge_c) -Wl,-rpath,$PREFIX/lib -o program\n"
    )


def test_the_manual_links_shared_and_static(shell, tmp_path):
    (commands,) = re.findall(r"```sh\n(.*?)```", MANUAL, re.DOTALL)
    one_element, whole_mesh = re.findall(r"```c\n(.*?)```", MANUAL, re.DOTALL)
    for name in ["one.c", "one.cpp"]:
        (tmp_path / name).write_text(one_element)
        shell(build(name) + "./program")
    (tmp_path / "program.c").write_text(whole_mesh)
    shell(commands)
    # The corner of a cube has the shape 3 * 2^(1/3) / 4.5, and the other tet is regular.
    assert shell("./shared") == shell("./static") == "0.840\n1.000\n"
    assert "meshgauge" not in shell("ldd static; rm static")


def test_bad_input_gives_codes_and_messages(shell):
    shell(build(HERE / "errors.c") + "echo nonsense > bad.msh; ./program bad.msh")


@pytest.mark.parametrize("backend", ["cpu", "reference", "gpu"])
def test_pieces_merge_in_cpp(shell, backend):
    report = json.loads(shell(build(HERE / "pieces.cpp") + f"./program {backend}"))
    assert (report["cells"], report["ghosts"], report["blocks"][0]["name"]) == (6, 2, "strip")
    worst = report["families"]["quad"]["metrics"]["relative_size_squared"]["worst"]
    assert [(element["index"], element["id"]) for element in worst] == [(0, 11), (5, 14)]


def test_the_headers_declare_what_the_library_exports(shell):
    headers = VERDICT_H + (HERE.parent / "include/meshgauge.h").read_text()
    declared = set(re.findall(r"\b((?:v|meshgauge)_[a-z_]+)\(", headers))
    assert set(shell("nm -D --defined-only --format=just-symbols $PREFIX/lib/libmeshgauge_c.so").split()) == declared


def test_every_function_of_the_verdict_manual_is_declared():
    # The text was scanned, and has lost some underscores.
    def letters(name):
        return re.sub("[^a-z]", "", name)

    lines = re.findall(r"\bv?_(?:tri|quad|tet|pyramid|wedge|knife|hex)[-_ a-z]+", shared("papers/verdict-manual.txt"))
    named = {letters(name.removeprefix("v")) for line in lines for name in line.split(" or ")}
    assert len(named) > 70
    assert named <= {letters(name) for name in re.findall(r"double v(_\w+)\(", VERDICT_H)}


def knives():
    """The volume of a knife is that of four tets."""
    nodes = np.random.default_rng(0).uniform(-1, 1, (5, 7, 3))
    tets = nodes[:, [[0, 1, 3, 4], [1, 5, 3, 4], [1, 2, 3, 6], [1, 3, 5, 6]]]
    return {"nodes": nodes, "values": {"volume": np.linalg.det(tets[:, :, 1:] - tets[:, :, :1]).sum(axis=1) / 6}}


@pytest.mark.parametrize("family", ["tri", "quad", "tet", "pyramid", "wedge", "knife", "hex"])
def test_each_function_flag_and_field_gives_the_expected_value(shell, tmp_path, family):
    expected = (
        knives() if family == "knife" else json.loads(shared("metrics/verdict-expected.json"))["families"][family]
    )
    nodes, values = np.array(expected["nodes"]), expected["values"]
    metrics = re.findall(rf"double v_{family}_(\w+)\(VERDICT_ELEMENT\)", VERDICT_H)
    size = np.abs(values.get("area") or values["volume"]).mean()
    count, flag = nodes.shape[1], f"V_{family.upper()}_"
    prints = "".join(
        f"""v_{family}_quality({count}, at, {flag}{name.upper()}, &one);
        printf("%.17g %.17g %.17g\\n", v_{family}_{name}({count}, at), one.{name}, all.{name});"""
        for name in metrics
    )
    (tmp_path / "all.c").write_text(f"""
        #include <stdio.h>
        #include <verdict.h>
        int main(void) {{
            double at[{count}][3];
            struct {family.title()}MetricVals one, all;
            {f"v_set_{family}_size({size:.17g});" if len(metrics) > 1 else ""}
            FILE *elements = fopen("elements", "rb");
            while (fread(at, sizeof at, 1, elements)) {{
                v_{family}_quality({count}, at, {flag}ALL, &all);
                {prints}
            }}
        }}
    """)
    nodes.tofile(tmp_path / "elements")
    found = np.array(shell(build("all.c") + "./program").split(), float).reshape(len(nodes), len(metrics), 3)
    for name, own in zip(metrics, found.transpose(1, 2, 0), strict=True):
        tolerance = 1e-6 if "angle" in name or "skew" in name else 1e-9
        for way in own:
            assert way == pytest.approx(values[name.replace("imum", "")], rel=tolerance, abs=tolerance), name
