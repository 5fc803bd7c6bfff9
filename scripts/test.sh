#!/bin/sh
# Runs the Rust tests. Arguments go to `cargo test`.
set -eu
cd "$(dirname "$0")/.."

cargo build --locked
# The shader tests fail without an adapter, so a machine that has none gets Mesa's software Vulkan driver.
if ! cargo run --locked --quiet -- samples/bracket.msh --backend gpu --metrics volume >/dev/null; then
    scripts/install-packages.sh mesa-vulkan-drivers libvulkan1
fi
cargo test --locked "$@"
