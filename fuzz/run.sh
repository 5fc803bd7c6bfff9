#!/bin/sh
# Fuzzes readers, starting from the test fixtures: fuzz/run.sh SECONDS [FORMAT...]
# Needs cargo-fuzz. The readers are safe Rust, so no sanitizer is used and the stable toolchain will do.
set -eu
cd "$(dirname "$0")/.."
seconds=$1
shift
[ $# -gt 0 ] || set -- vtk vtu msh exo inp bdf mesh su2 stl obj ply off
for format in "$@"; do
    corpus=fuzz/corpus/$format
    mkdir -p "$corpus"
    case $format in
        vtu) pattern='*.vt[uprsi]' ;;
        *) pattern="*.$format*" ;;
    esac
    find tests/files/fixtures -name "$pattern" -exec cp {} "$corpus" \;
    MESHGAUGE_FUZZ_FORMAT=$format RAYON_NUM_THREADS=1 cargo fuzz run --sanitizer none --codegen-units 16 read "$corpus" -- \
        -max_total_time="$seconds" -timeout=5 -rss_limit_mb=1024
done
