#!/bin/sh
# Runs the Rust tests: scripts/test.sh [--workspace] [--features LIST] [arguments of `cargo test`]
set -eu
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

# Built with the tests, whose dependencies have more features, or else wgpu and the crate would be built twice.
cargo build --locked "$packages" --features "$features" --lib --bins --tests
command=${CARGO_TARGET_DIR:-target}/debug/meshgauge
# The shader tests fail without an adapter, so a machine that has none gets Mesa's software Vulkan driver.
if ! "$command" samples/bracket.msh --backend gpu --metrics volume >/dev/null; then
    scripts/install-packages.sh mesa-vulkan-drivers libvulkan1
fi
cargo test --locked "$packages" --features "$features" "$@" -- --include-ignored
