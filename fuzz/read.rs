//! Reads any bytes in the format that `MESHGAUGE_FUZZ_FORMAT` names, or else in the one detected.

#![no_main]

use std::sync::LazyLock;
use std::{env, fs};

use meshgauge::io::{self, ReadOptions};
use tempfile::TempDir;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| tempfile::tempdir().expect("a temporary folder"));

static OPTIONS: LazyLock<ReadOptions> = LazyLock::new(|| {
    // On one thread, coverage is repeatable and no time goes on waking others.
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().expect("the first pool");
    let options = ReadOptions::new().reduce_collapsed(true);
    match env::var("MESHGAUGE_FUZZ_FORMAT") {
        Ok(name) => options.format(name.parse().expect("the name of a format")),
        Err(_) => options,
    }
});

fn has_any(bytes: &[u8], words: &[&str]) -> bool {
    words.iter().any(|word| bytes.windows(word.len()).any(|window| window.eq_ignore_ascii_case(word.as_bytes())))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A finding must not depend on a file outside the temporary folder.
    if has_any(bytes, &["/", "\\"]) && has_any(bytes, &["include", "input", "source"]) {
        return;
    }
    // Only a grid whose nodes are implied may need more memory than its size suggests.
    let is_implied = has_any(bytes, &["structured_points", "imagedata", "rectilinear"]);
    let options = if is_implied { OPTIONS.clone().memory_limit(1 << 20) } else { OPTIONS.clone() };
    let path = FOLDER.path().join("mesh");
    _ = fs::remove_file(&path);
    fs::write(&path, bytes).expect("a writable temporary folder");
    if let Ok(mesh) = io::open(&path, &options).and_then(io::MeshFile::into_mesh) {
        for element in (0..mesh.element_count().min(1000)).filter_map(|index| mesh.element(index)) {
            assert!(element.block() < mesh.block_names().len());
            assert!(element.nodes().iter().all(|&node| mesh.point(node as usize).is_some()));
        }
    }
});
