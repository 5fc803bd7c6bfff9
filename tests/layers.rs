//! Imports run one way: down the layers, never in a circle, and never through lib.rs.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// A module may use only those before it.
const LAYERS: [&str; 16] = [
    "error",
    "escape",
    "mesh",
    "metric",
    "stats",
    "plan",
    "kernels",
    "backend",
    "evaluate",
    "io",
    "report",
    "analysis",
    "live",
    "conformance",
    "viewer",
    "cli",
];

/// What the order allows and the design does not: the user, and what it must not know.
const STRANGERS: [(&str, &str); 4] =
    [("io", "kernels"), ("io", "backend::cpu"), ("io", "backend::gpu"), ("report", "kernels")];

type ModulePath = Vec<String>;

/// A path that a file names, from the crate's root.
struct Use {
    file: PathBuf,
    from: ModulePath,
    to: ModulePath,
}

fn source_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_under(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

/// The words and marks of a file, without its comments and without the module of tests at its end.
fn tokens(text: &str) -> Vec<String> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let mut tokens = Vec::new();
    for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
        let mut word = String::new();
        for character in line.replace("::", "∷").chars().chain([' ']) {
            if character.is_alphanumeric() || character == '_' {
                word.push(character);
                continue;
            }
            if !word.is_empty() {
                tokens.push(std::mem::take(&mut word));
            }
            if !character.is_whitespace() {
                tokens.push(character.into());
            }
        }
    }
    tokens
}

/// Reads a path, which may branch in braces, and returns the tokens after it.
fn read_paths<'a>(mut tokens: &'a [String], mut path: ModulePath, found: &mut Vec<ModulePath>) -> &'a [String] {
    loop {
        if tokens[0] == "{" {
            tokens = &tokens[1..];
            while tokens[0] != "}" {
                tokens = read_paths(tokens, path.clone(), found);
                let end = tokens.iter().position(|token| token == "," || token == "}").unwrap();
                tokens = &tokens[end + usize::from(tokens[end] == ",")..];
            }
            return &tokens[1..];
        }
        match tokens[0].as_str() {
            "crate" => path.clear(),
            "super" => _ = path.pop(),
            "self" => {}
            name => path.push(name.into()),
        }
        if tokens[1] != "∷" {
            found.push(path);
            return &tokens[1..];
        }
        tokens = &tokens[2..];
    }
}

fn uses_in(file: &Path, text: &str) -> Vec<Use> {
    let parts = file.with_extension("");
    let from: ModulePath =
        parts.iter().map(|part| part.to_str().unwrap().into()).filter(|part| part != "mod").collect();
    let tokens = tokens(text);
    let mut rest = &tokens[..];
    let mut paths = Vec::new();
    while let [first, second, ..] = rest {
        let starts_a_path = (first == "crate" || first == "super") && second == "∷";
        rest = if starts_a_path { read_paths(rest, from.clone(), &mut paths) } else { &rest[1..] };
    }
    paths.into_iter().map(|to| Use { file: file.into(), from: from.clone(), to }).collect()
}

fn all_uses() -> Vec<Use> {
    let mut uses = Vec::new();
    for path in files_under(&source_root()) {
        let file = path.strip_prefix(source_root()).unwrap();
        if !["lib.rs", "main.rs"].contains(&file.to_str().unwrap()) {
            uses.extend(uses_in(file, &fs::read_to_string(&path).unwrap()));
        }
    }
    assert!(uses.len() > 1000, "only {} imports were found", uses.len());
    uses
}

fn breaches_of_the_layers(uses: &[Use]) -> Vec<String> {
    let layer = |module: &String| LAYERS.iter().position(|layer| layer == module);
    let mut breaches = Vec::new();
    for Use { file, from, to } in uses {
        let target = to.join("::");
        let is_stranger = |&(user, stranger): &(&str, &str)| from[0] == user && target.starts_with(stranger);
        let cause = match (layer(&from[0]), layer(&to[0])) {
            (None, _) => "its module has no layer",
            (_, None) => "name the module, not the re-export of lib.rs",
            (own, other) if other > own => "that is a higher layer",
            _ if STRANGERS.iter().any(is_stranger) => "the two must not know each other",
            _ => continue,
        };
        breaches.push(format!("{} uses {target}: {cause}", file.display()));
    }
    breaches
}

/// The folders that lead back to themselves, through their siblings' imports.
fn folders_in_circles(uses: &[Use], is_folder: impl Fn(&[String]) -> bool) -> Vec<String> {
    let mut used_by: BTreeMap<&[String], BTreeSet<&[String]>> = BTreeMap::new();
    for Use { from, to, .. } in uses {
        let common = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        if let (Some(own), Some(other)) = (from.get(..=common), to.get(..=common))
            && is_folder(own)
            && is_folder(other)
        {
            used_by.entry(own).or_default().insert(other);
        }
    }
    let mut in_circles = Vec::new();
    for &start in used_by.keys() {
        let mut reached = BTreeSet::new();
        let mut open = vec![start];
        while let Some(folder) = open.pop() {
            open.extend(used_by.get(folder).into_iter().flatten().filter(|&&next| reached.insert(next)));
        }
        if reached.contains(start) {
            in_circles.push(start.join("/"));
        }
    }
    in_circles
}

#[test]
fn imports_run_down_the_layers_and_name_their_module() {
    let breaches = breaches_of_the_layers(&all_uses());
    assert!(breaches.is_empty(), "{}", breaches.join("\n"));
}

#[test]
fn no_folders_import_each_other() {
    let circles = folders_in_circles(&all_uses(), |module| source_root().join(module.join("/")).is_dir());
    assert!(circles.is_empty(), "these folders import each other: {circles:?}");
}

#[test]
fn the_checks_notice_wrong_imports() {
    let uses = |file: &str, text: &str| uses_in(Path::new(file), text);
    let upwards =
        uses("mesh/a.rs", "use crate::{error::Error, stats::{Summary as S, Survey}};\nuse super::super::Mesh;");
    assert_eq!(
        breaches_of_the_layers(&upwards),
        [
            "mesh/a.rs uses stats::Summary: that is a higher layer",
            "mesh/a.rs uses stats::Survey: that is a higher layer",
            "mesh/a.rs uses Mesh: name the module, not the re-export of lib.rs",
        ]
    );
    let mut mutual = uses("backend/cpu/mod.rs", "use super::gpu::Gpu;");
    mutual.extend(uses("backend/gpu/a.rs", "fn f() { crate::backend::cpu::run(); }"));
    assert_eq!(folders_in_circles(&mutual, |module| module.len() <= 2), ["backend/cpu", "backend/gpu"]);
}

#[test]
fn each_folder_opens_with_a_paragraph() {
    for file in files_under(&source_root()).iter().filter(|file| file.ends_with("mod.rs")) {
        let text = fs::read_to_string(file).unwrap();
        let opening = text.lines().take_while(|line| line.starts_with("//!")).count();
        assert!(opening >= 4, "{} should say how its types work together", file.display());
    }
}
