//! Copies each test fixture to `fuzz/corpus/FORMAT`, where the fuzzer of its format starts from it.

use std::fs;
use std::path::Path;

use meshgauge::io::{self, ReadOptions};

fn main() -> std::io::Result<()> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    for folder in fs::read_dir(here.join("../tests/files/fixtures"))? {
        for file in fs::read_dir(folder?.path())? {
            let file = file?;
            if file.file_type()?.is_file()
                && let Ok(mesh) = io::open(file.path(), &ReadOptions::new())
            {
                let corpus = here.join("corpus").join(mesh.format().name());
                fs::create_dir_all(&corpus)?;
                fs::copy(file.path(), corpus.join(file.file_name()))?;
            }
        }
    }
    Ok(())
}
