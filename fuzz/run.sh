#!/bin/sh
# Fuzzes the reader of each format in turn, starting from the test fixtures. Needs cargo-fuzz and a C++ compiler.
# Usage: fuzz/run.sh [SECONDS FOR EACH FORMAT]
set -eu
cd "$(dirname "$0")/.."

# Stable Rust will do, since the readers' safe code needs no sanitizer.
export RUSTC_BOOTSTRAP=1
for format in vtk:vtk vtk-xml:vt[ipsru] gmsh:msh exodus:exo abaqus:inp nastran:bdf medit:mesh* su2:su2 stl:stl \
    obj:obj ply:ply off:off; do
    corpus=fuzz/corpus/${format%:*}
    mkdir -p "$corpus"
    find tests/files/fixtures -name "*.${format#*:}" -exec cp {} "$corpus" \;
    MESHGAUGE_FUZZ_FORMAT=${format%:*} cargo fuzz run --sanitizer none read "$corpus" -- \
        -max_total_time="${1:-60}" -timeout=5 -rss_limit_mb=1024
done
