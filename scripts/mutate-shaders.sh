#!/bin/sh
# Breaks the shaders one edit at a time, and fails if `meshgauge conform` lets one pass that has no reason in
# src/conformance/mutation/survivors.txt. It needs Mesa's lavapipe.
set -eu
cd "$(dirname "$0")/.."

usage() {
    cat >&2 <<'END'
usage: scripts/mutate-shaders.sh [--seed N] [--one-in N] [--only TEXT] [--explained]
  --seed N      picks the sample [default: 0]
  --one-in N    changes one in so many operators and constants, and at least one in each file [default: 30]
  --only TEXT   samples only the mutants whose key holds this text, such as a file's name
  --explained   also runs the mutants that have a reason, and fails if one is noticed
END
    exit 2
}

while [ $# -gt 0 ]; do
    if [ "$1" = --explained ]; then
        export MUTATION_EXPLAINED=true
        shift
        continue
    fi
    [ $# -ge 2 ] || usage
    case $1 in
        --seed) export MUTATION_SEED=$2 ;;
        --one-in) export MUTATION_ONE_IN=$2 ;;
        --only) export MUTATION_ONLY=$2 ;;
        *) usage ;;
    esac
    shift 2
done

# Without it, Mesa's search for a Wayland display prints an error for every device opened.
export XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-/tmp}"
# These are the packages and features of .ci/run, so that its build serves here too.
export PYO3_BUILD_EXTENSION_MODULE=1
cargo test --locked --workspace --features viewer --lib every_mutant_of_the_whole_sample -- --ignored --nocapture
