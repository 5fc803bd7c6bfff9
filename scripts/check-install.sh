#!/bin/bash
# Installs the last commit in each way that a user can, outside the checkout, and evaluates the sample with each.
#
# Needs Rust, git and Python 3.11 with venv. The builds are unoptimised and share one target folder:
# CARGO_TARGET_DIR if it is set, which makes a second run quicker.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-$work/target}")
export CARGO_TARGET_DIR CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false PIP_DISABLE_PIP_VERSION_CHECK=1

cd "$work"
git clone --quiet "$project" repository
url=file://$work/repository
cp repository/samples/bracket.msh .

begin() { echo "== ${SECONDS}s: $*"; }

# The least scaled Jacobian of the sample is 0.0667.
check_command() {
    "$1" bracket.msh --require valid --require 'scaled_jacobian>0.066' -o report.html -o quality.vtu >report.txt
    grep --max-count 1 '4,755 elements' report.txt
    test -s report.html
    local status=0
    "$1" quality.vtu --require 'scaled_jacobian>0.067' >/dev/null || status=$?
    test $status = 1
    rm report.html quality.vtu
}

# The arguments after the name of the environment go to `pip install`.
check_python() {
    python3 -m venv "$1"
    "$1/bin/pip" install --quiet "${@:2}"
    check_command "$1/bin/meshgauge"
    "$1/bin/python" - <<'END'
import importlib.resources, meshgauge
assert 0.066 < meshgauge.evaluate("bracket.msh")["scaled_jacobian"].min() < 0.067
assert all((importlib.resources.files(meshgauge) / name).is_file() for name in ["py.typed", "_native.pyi"])
END
}

unoptimised=(--config-settings 'maturin.build-args=--profile dev')

begin "the wheel"
python3 -m venv builder
builder/bin/pip wheel --quiet --no-deps --wheel-dir wheels "${unoptimised[@]}" ./repository
basename wheels/meshgauge-*-abi3-*.whl
check_python from-wheel wheels/meshgauge-*-abi3-*.whl

begin "pip install from a git URL"
check_python from-pip-git "${unoptimised[@]}" "git+$url"

begin "cargo install from a git URL"
cargo install --quiet --debug --locked --root from-git --git "$url" meshgauge
check_command from-git/bin/meshgauge

begin "the crate made by cargo package"
(cd repository && cargo package --quiet --locked --no-verify --package meshgauge)
mkdir crate
# Fresh times (-m), or cargo could take an earlier run's build for this one's.
tar -xmf "$CARGO_TARGET_DIR/package/$(cd repository && cargo pkgid | sed 's/.*[#@]/meshgauge-/').crate" -C crate --strip-components 1
cargo install --quiet --debug --locked --root from-crate --path crate
check_command from-crate/bin/meshgauge

begin "a crate that depends on the library, with default features off"
cargo new --quiet --vcs none dependent
echo 'meshgauge = { path = "../crate", default-features = false }' >>dependent/Cargo.toml
cat >dependent/src/main.rs <<'END'
use meshgauge::{ElementType, Evaluator, Mesh, Request};

fn main() -> meshgauge::Result<()> {
    let points = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let request = Request::default().require("valid".parse()?);
    for (tet, valid) in [([0, 1, 2, 3], true), ([0, 2, 1, 3], false)] {
        let tets = [tet];
        let mesh = Mesh::new(&points, ElementType::Tet4, &tets)?;
        assert_eq!(Evaluator::new().evaluate(&mesh, &request)?.summary.passed(), valid);
    }
    Ok(())
}
END
cargo run --quiet --manifest-path dependent/Cargo.toml
if grep -E 'name = "(wgpu|clap|faer)"' dependent/Cargo.lock; then exit 1; fi

begin "every way of installing works"
