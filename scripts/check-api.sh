#!/bin/bash
# Fails if the public Rust API has a change that cargo-semver-checks does not allow in a patch release.
#
# That tool does not compare the types of arguments and results; tests/compat/release/signatures.rs does.
set -euo pipefail
cd "$(dirname "$0")/.."

# The commit of the last release.
release=c470c98d0a7e98a82a8d9c55b47ea3cb1061421b
# Each version reads the rustdoc JSON of only a few versions of Rust, so raise it with the compiler.
checker=0.51.0

target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
work=$target/api
export CARGO_TARGET_DIR=$target PYO3_BUILD_EXTENSION_MODULE=1
mkdir -p "$work"

if [ "$(cargo semver-checks --version 2>/dev/null)" != "cargo-semver-checks $checker" ]; then
    # Unoptimised, it builds in a third of the time and still checks this crate in under a minute.
    CARGO_PROFILE_DEV_DEBUG=false env -u CARGO_TARGET_DIR cargo install --debug --locked "cargo-semver-checks@$checker"
fi

# JSON is an unstable output of rustdoc. Only rustdoc may see RUSTC_BOOTSTRAP, or build scripts would run again.
cat >"$work/rustdoc" <<'SCRIPT'
#!/bin/sh
RUSTC_BOOTSTRAP=1 exec rustdoc "$@"
SCRIPT
chmod +x "$work/rustdoc"

# Writes the API of the workspace in the folder $1 to the file $2.
describe() {
    local flags="-Z unstable-options --output-format json --document-private-items --document-hidden-items --cap-lints allow"
    rm -rf "$target/doc"
    # Naming an example gives the dependencies the features that they have in the tests, so none is checked again.
    RUSTDOC=$work/rustdoc RUSTDOCFLAGS=$flags cargo doc --quiet --manifest-path "$1/Cargo.toml" \
        --no-deps --workspace --features viewer --lib --example overlay
    mv "$target/doc/meshgauge.json" "$2"
}

baseline=$work/$release-$(rustc --version | cut -d ' ' -f 2).json
if [ ! -f "$baseline" ]; then
    if ! git cat-file -e "$release^{commit}"; then
        echo "error: this clone lacks the release's commit; run git fetch --unshallow" >&2
        exit 1
    fi
    source=$(mktemp -d)
    trap 'rm -rf "$source"' EXIT
    git archive "$release" | tar -x -C "$source"
    # With the same version, cargo would take the release's build in the shared target folder for the checkout's.
    sed -i 's/^version = ".*"/version = "0.0.0"/' "$source/Cargo.toml"
    describe "$source" "$baseline"
fi

describe . "$work/current.json"
cargo semver-checks --baseline-rustdoc "$baseline" --current-rustdoc "$work/current.json" --release-type patch
