#!/bin/bash
# Runs the Rust tests: scripts/test.sh [--workspace] [--features LIST] [arguments of `cargo test`]
#
# `cargo test` shows a test that needs a GPU driver or ../shared as ignored. This script runs the plain tests, and then
# each ignored one whose needs are met. It installs a driver if there is none.
set -euo pipefail
cd "$(dirname "$0")/.."
# Without it, Mesa's search for a Wayland display prints an error for every device opened.
export XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-/tmp}"

packages=--package=meshgauge
if [ "${1-}" = --workspace ]; then
    packages=--workspace
    shift
fi
features=default
if [ "${1-}" = --features ]; then
    features=$2
    shift 2
fi
selection=(--locked "$packages" --features "$features")

# Built with the tests, whose dependencies have more features, or else wgpu and the crate would be built twice.
cargo build "${selection[@]}" --lib --bins --tests
command=${CARGO_TARGET_DIR:-target}/debug/meshgauge
if ! "$command" samples/bracket.msh --backend gpu --metrics volume >/dev/null; then
    scripts/install-packages.sh mesa-vulkan-drivers libvulkan1
fi

log=$(mktemp)
trap 'rm -f "$log"' EXIT

# The number of tests in the log with the outcome $1: passed or ignored.
total() {
    sed -n "s/^test result: .* \([0-9]*\) $1;.*/\1/p" "$log" | awk '{ sum += $1 } END { print sum + 0 }'
}

cargo test "${selection[@]}" "$@" | tee "$log"

runnable=()
lacking_shared=0
with_own_script=0
while read -r name reason; do
    case $reason in
    "needs a GPU driver") runnable+=("$name") ;;
    "needs ../shared" | "needs ../shared and a GPU driver")
        if [ -d ../shared ]; then runnable+=("$name"); else lacking_shared=$((lacking_shared + 1)); fi
        ;;
    *scripts/mutate*) with_own_script=$((with_own_script + 1)) ;;
    *)
        echo "error: nothing runs $name, which is ignored for the reason \"$reason\"" >&2
        exit 1
        ;;
    esac
done < <(sed -n 's/^test \([^ ]*\) .*\.\.\. ignored, /\1 /p' "$log")
if [ $((${#runnable[@]} + lacking_shared + with_own_script)) != "$(total ignored)" ]; then
    echo "error: a test is ignored without a reason, or an option such as --quiet hides the reasons" >&2
    exit 1
fi

if [ ${#runnable[@]} != 0 ]; then
    echo "Running ${#runnable[@]} of the ignored tests, whose needs are met."
    # Without arguments, --tests saves compiling the doctests again.
    arguments=("${@:---tests}")
    [[ " $* " == *" -- "* ]] || arguments+=(--)
    cargo test "${selection[@]}" "${arguments[@]}" --ignored --exact "${runnable[@]}" | tee "$log"
    if [ "$(total passed)" -lt ${#runnable[@]} ]; then
        echo "error: only $(total passed) of those ${#runnable[@]} tests ran" >&2
        exit 1
    fi
fi
if [ $lacking_shared != 0 ]; then
    echo "$lacking_shared tests did not run: they need the public meshes and tables in ../shared (see CONTRIBUTING.md)."
fi
