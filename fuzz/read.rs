//! Reads any bytes in the format that `MESHGAUGE_FUZZ_FORMAT` names, or else in the one detected.

#![no_main]

use std::env;
use std::sync::LazyLock;

use meshgauge::io::{MeshFile, ReadOptions, Source};

/// So many elements of each mesh are checked.
const CHECKED_ELEMENTS: usize = 1000;

static OPTIONS: LazyLock<ReadOptions> = LazyLock::new(|| {
    // On one thread, coverage is repeatable and no time goes on waking others.
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().expect("the first pool");
    let options = ReadOptions::new().reduce_collapsed(true);
    match env::var("MESHGAUGE_FUZZ_FORMAT") {
        Ok(name) => options.format(name.parse().expect("the name of a format")),
        Err(_) => options,
    }
});

fn has_word(bytes: &[u8], word: &str) -> bool {
    bytes.windows(word.len()).any(|window| window.eq_ignore_ascii_case(word.as_bytes()))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Only a grid whose nodes are implied may need more memory than its size suggests.
    let is_implied = ["structured_points", "imagedata", "rectilinear"].iter().any(|word| has_word(bytes, word));
    let options = if is_implied { OPTIONS.clone().memory_limit(1 << 20) } else { OPTIONS.clone() };
    // Bytes cannot include a file from the disk, so a finding depends on nothing else.
    let Ok(mesh) = Source::bytes("mesh", bytes.to_vec()).open(&options).and_then(MeshFile::into_mesh) else { return };
    for index in 0..mesh.element_count().min(CHECKED_ELEMENTS) {
        if let Some(element) = mesh.element(index) {
            assert!(element.block() < mesh.block_names().len());
            assert!(element.nodes().iter().all(|&node| mesh.point(node as usize).is_some()));
        }
    }
});
