//! The manual is true: its commands run, and print what it shows.
//!
//! Every page under `docs/` is tested, and the README. The `meshgauge` commands in a page's `sh` and `console` blocks
//! run in order, in a folder that holds `samples/bracket.msh`. A command must succeed, unless its comment says
//! `exit status 1`. A block that cannot run here, such as one that opens a window, follows a line `<!-- not run -->`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::*;

const NOT_RUN: &str = "<!-- not run -->";

fn pages() -> Vec<PathBuf> {
    let mut pages = vec![project_file("README.md")];
    let mut folders = vec![project_file("docs")];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "md") {
                pages.push(path);
            }
        }
    }
    pages
}

#[test]
fn every_page_with_rust_in_it_is_a_doctest() {
    let library = fs::read_to_string(project_file("src/lib.rs")).unwrap();
    for page in pages() {
        let has_rust = fs::read_to_string(&page).unwrap().contains("```rust");
        let name = page.file_name().unwrap().display();
        assert!(!has_rust || library.contains(&format!("/{name}\")]")), "add {name} to `mod manual` in src/lib.rs");
    }
}

/// A command of the manual.
#[derive(Debug, PartialEq)]
struct Snippet {
    command: String,
    /// The lines after it in a `console` block.
    output: Vec<String>,
}

/// The commands of a page that are to be run.
fn snippets(page: &str) -> Vec<Snippet> {
    let page = page.replace("\r\n", "\n").replace("\\\n", " ");
    let mut snippets: Vec<Snippet> = Vec::new();
    // Prose and blocks take turns between the fences.
    let mut parts = page.split("```");
    while let (Some(prose), Some(block)) = (parts.next(), parts.next()) {
        if prose.trim_end().ends_with(NOT_RUN) {
            continue;
        }
        let (language, lines) = block.split_once('\n').unwrap();
        let prompt = match language {
            "sh" => "",
            "console" => "$ ",
            _ => continue,
        };
        for line in lines.lines() {
            if let Some(command) = line.strip_prefix(prompt) {
                snippets.push(Snippet { command: command.into(), output: Vec::new() });
            } else if let Some(last) = snippets.last_mut() {
                last.output.push(line.into());
            }
        }
    }
    snippets
}

#[test]
fn a_marker_leaves_out_the_next_block_alone() {
    let page = format!("{NOT_RUN}\n```sh\nfirst\n```\n\n```console\n$ second\nprinted\n```\n");
    assert_eq!(snippets(&page), [Snippet { command: "second".into(), output: vec!["printed".into()] }]);
}

#[cfg(unix)]
#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn every_command_in_the_manual_runs() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_meshgauge")).parent().unwrap();
    let search_path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let sample = fs::read(project_file("samples/bracket.msh")).unwrap();
    let mut commands = 0;
    for page in pages() {
        let folder = Folder::new().with("samples/bracket.msh", &sample);
        for Snippet { command, output } in snippets(&fs::read_to_string(&page).unwrap()) {
            let command = command.replace("cargo run --release --", "meshgauge");
            if !command.starts_with("meshgauge ") || command.contains("# not tested") {
                continue;
            }
            let run = Run::of(folder.program("sh").args(["-c", &command]).env("PATH", &search_path));
            if lacks_a_feature(&command, &run) {
                continue;
            }
            let context = format!("{}: {command}\n{}{}", page.display(), run.out, run.err);
            let status = if command.contains("exit status 1") { 1 } else { 0 };
            assert_eq!(run.status, Some(status), "{context}");
            for line in output {
                let is_printed = run.out.lines().any(|printed| printed == line);
                assert!(is_printed || line.is_empty() || line == "...", "{line:?} is not from {context}");
            }
            commands += 1;
        }
    }
    assert!(commands > 10, "only {commands} commands were found");
}

/// Whether a command was refused because this build leaves out a cargo feature that it needs.
#[cfg(unix)]
fn lacks_a_feature(command: &str, run: &Run) -> bool {
    let needs_gpu = ["gpu", "adapters", "conform"].iter().any(|word| command.contains(word));
    let lacks_gpu = needs_gpu && !cfg!(feature = "gpu");
    let lacks_viewer = run.err.contains("--features viewer") && !cfg!(feature = "viewer");
    run.status == Some(2) && (lacks_gpu || lacks_viewer)
}
