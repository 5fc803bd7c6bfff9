//! Runs a user's command lines in a folder of their own.

use std::path::Path;
use std::process::{Command, Output};
use std::{env, fs};

use tempfile::TempDir;

/// A shell that finds `meshgauge`, in a folder with `boxes.inp` and `samples/bracket.msh`.
pub struct Shell {
    folder: TempDir,
}

impl Shell {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("boxes.inp"), include_bytes!("release/boxes.inp")).unwrap();
        fs::create_dir(folder.path().join("samples")).unwrap();
        fs::write(folder.path().join("samples/bracket.msh"), include_bytes!("../../samples/bracket.msh")).unwrap();
        Self { folder }
    }

    pub fn run(&self, line: &str) -> Output {
        let binaries = Path::new(env!("CARGO_BIN_EXE_meshgauge")).parent().unwrap();
        let search_path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
        Command::new("sh").args(["-c", line]).current_dir(&self.folder).env("PATH", search_path).output().unwrap()
    }
}

/// The lines of a frozen list, without blank ones and comments.
pub fn entries(list: &str) -> impl Iterator<Item = &str> {
    list.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}
