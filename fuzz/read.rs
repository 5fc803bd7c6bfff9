//! Reads any bytes in the format that `MESHGAUGE_FUZZ_FORMAT` names, or else in the one detected.

#![no_main]

use std::sync::LazyLock;
use std::{env, fs};

use meshgauge::io::{self, ReadOptions};
use tempfile::TempDir;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| tempfile::tempdir().expect("a temporary folder"));

static OPTIONS: LazyLock<ReadOptions> = LazyLock::new(|| {
    let options = ReadOptions::new().reduce_collapsed(true);
    match env::var("MESHGAUGE_FUZZ_FORMAT") {
        Ok(name) => options.format(name.parse().expect("the name of a format")),
        Err(_) => options,
    }
});

/// Whether the bytes might name a file outside the temporary folder, which a finding must not depend on.
fn may_leave_folder(bytes: &[u8]) -> bool {
    let has = |word: &str| bytes.windows(word.len()).any(|window| window.eq_ignore_ascii_case(word.as_bytes()));
    (has("/") || has("\\")) && (has("include") || has("input") || has("source"))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if may_leave_folder(bytes) {
        return;
    }
    let path = FOLDER.path().join("mesh");
    _ = fs::remove_file(&path);
    fs::write(&path, bytes).expect("a writable temporary folder");
    if let Ok(mesh) = io::open(&path, &OPTIONS).and_then(io::MeshFile::into_mesh) {
        // A grid of a few bytes can stand for billions of cells.
        for element in (0..mesh.element_count().min(1000)).filter_map(|index| mesh.element(index)) {
            assert!(element.block() < mesh.block_names().len());
            assert!(element.nodes().iter().all(|&node| mesh.point(node as usize).is_some()));
        }
    }
});
