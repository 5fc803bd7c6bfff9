#!/bin/sh
# Fuzzes the reader of each format in turn, starting from the test fixtures. Needs cargo-fuzz and a C++ compiler.
# Usage: fuzz/run.sh [SECONDS FOR EACH FORMAT]
set -eu
cd "$(dirname "$0")/.."

cargo run --manifest-path fuzz/Cargo.toml --example corpus

# Stable Rust will do, since the readers' safe code needs no sanitizer.
export RUSTC_BOOTSTRAP=1
for corpus in fuzz/corpus/*; do
    MESHGAUGE_FUZZ_FORMAT=${corpus##*/} cargo fuzz run --sanitizer none read "$corpus" -- \
        -max_total_time="${1:-60}" -timeout=5 -rss_limit_mb=1024
done
