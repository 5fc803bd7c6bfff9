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
# What release 0.1.0 gave its users. It is never edited.
RELEASE = HERE / "release"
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


def build(source, flags=""):
    """The line that makes `program`. A folder in `flags` is searched before the installed one."""
    compiler = "c++ -std=c++11" if str(source).endswith(".cpp") else "cc -std=c99"
    installed = "$(pkg-config --cflags --libs meshgauge_c) -Wl,-rpath,$PREFIX/lib"
    return f"{compiler} {STRICT} {flags} '{source}' {installed} -o program\n"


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


def test_a_program_asks_for_the_library_by_its_soname(shell, prefix, tmp_path):
    shell(build(RELEASE / "one_element.c"))
    assert "[libmeshgauge_c.so.0]" in shell("readelf --dynamic program")
    # A package for users, without the link that only the linker needs, is enough to run it.
    shell(f"mkdir lib; cp -P '{prefix}'/lib/libmeshgauge_c.so.* lib; LD_LIBRARY_PATH=lib ./program")
    assert "=> lib/libmeshgauge_c.so.0" in shell("LD_LIBRARY_PATH=lib ldd program; rm -r lib")


def test_installing_replaces_the_library_of_the_release(shell, tmp_path):
    library = tmp_path / "old/lib/libmeshgauge_c.so"
    library.parent.mkdir(parents=True)
    library.write_text("The release installed a file of this name, and no links.")
    shell(f"'{HERE.parent}/install.sh' old '{BUILT}'")
    assert library.readlink() == Path("libmeshgauge_c.so.0")
    assert library.stat().st_size == (BUILT / "libmeshgauge_c.so").stat().st_size
    shell("rm -r old")


def release_symbols():
    return [line for line in (RELEASE / "symbols.txt").read_text().splitlines() if not line.startswith("#")]


def test_the_symbols_of_the_release_are_exported(shell):
    exported = shell("nm -D --defined-only --format=just-symbols $PREFIX/lib/libmeshgauge_c.so").split()
    assert len(release_symbols()) > 100
    assert set(release_symbols()) <= set(exported)


def test_the_prototypes_of_the_release_agree_with_the_headers(shell, tmp_path):
    """C refuses a second declaration of a function unless its type is the same."""
    headers = "".join(header.read_text() for header in (RELEASE / "include").iterdir())
    prototypes = re.findall(r"^\w[\w *]*\b(?:v|meshgauge)_\w+\([^)]*\);", headers, re.MULTILINE)
    assert len(prototypes) == len(release_symbols())
    # The header undefines this macro at its end. Its last definition is that for C.
    macro = re.findall(r"^#define VERDICT_ELEMENT .*", headers, re.MULTILINE)[-1]
    lines = ["#include <meshgauge.h>", "#include <verdict.h>", macro, *prototypes, ""]
    (tmp_path / "twice.c").write_text("\n".join(lines))
    shell(f"cc -std=c99 {STRICT} -fsyntax-only $(pkg-config --cflags meshgauge_c) twice.c")


@pytest.mark.parametrize("built_with", ["release", "today"])
@pytest.mark.parametrize(
    "source, argument, output",
    [
        ("one_element.c", "", ""),
        ("whole_mesh.c", "", "0.840\n1.000\n"),
        ("errors.c", "bad.msh", ""),
        ("pieces.cpp", "cpu", '"cells": 6'),
    ],
)
def test_the_programs_of_the_release_run(shell, tmp_path, built_with, source, argument, output):
    if built_with == "release":
        # The linker takes only names from a library, so one with the release's symbols and, like it, no SONAME gives
        # the program that the release gave. It is gone before the program runs.
        (tmp_path / "names.c").write_text("".join(f"void {symbol}(void) {{}}\n" for symbol in release_symbols()))
        shell("mkdir old; cc -shared -fPIC names.c -o old/libmeshgauge_c.so")
        shell(build(RELEASE / source, f"-I'{RELEASE}/include' -Lold") + "rm -r old")
        assert "[libmeshgauge_c.so]" in shell("readelf --dynamic program")
    else:
        shell(build(RELEASE / source))
    assert output in shell(f"echo nonsense > bad.msh; ./program {argument}")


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
@pytest.mark.parametrize("headers", [HERE.parent / "include", RELEASE / "include"], ids=["today", "release"])
def test_each_function_flag_and_field_gives_the_expected_value(shell, tmp_path, family, headers):
    expected = (
        knives() if family == "knife" else json.loads(shared("metrics/verdict-expected.json"))["families"][family]
    )
    nodes, values = np.array(expected["nodes"]), expected["values"]
    metrics = re.findall(rf"double v_{family}_(\w+)\(VERDICT_ELEMENT\)", (headers / "verdict.h").read_text())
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
    printed = shell(build("all.c", f"-I'{headers}'") + "./program")
    found = np.array(printed.split(), float).reshape(len(nodes), len(metrics), 3)
    for name, own in zip(metrics, found.transpose(1, 2, 0), strict=True):
        tolerance = 1e-6 if "angle" in name or "skew" in name else 1e-9
        for way in own:
            assert way == pytest.approx(values[name.replace("imum", "")], rel=tolerance, abs=tolerance), name
