//! What the tests of files have in common.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use meshgauge::io::{self, ReadOptions};
use meshgauge::{Backend, Error, Evaluation, Evaluator, Mesh, MetricSet, Pieces, Place, Request};
use serde::Deserialize;

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/fixtures").join(name)
}

pub fn fixture_text(name: &str) -> String {
    fs::read_to_string(fixture(name)).unwrap()
}

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Reads bytes as a file of this name.
pub fn read_with(name: &str, bytes: impl AsRef<[u8]>, options: &ReadOptions) -> meshgauge::Result<Mesh<'static>> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    io::open(path, options)?.into_mesh()
}

pub fn read_bytes(name: &str, bytes: impl AsRef<[u8]>) -> meshgauge::Result<Mesh<'static>> {
    read_with(name, bytes, &ReadOptions::new())
}

/// Evaluates on the CPU, and keeps each element's values.
pub fn evaluate(mesh: &impl Pieces, metrics: impl Into<MetricSet>) -> Evaluation {
    let evaluator = Evaluator::builder().backend(Backend::Cpu).build().unwrap();
    evaluator.evaluate(mesh, &Request::new(metrics).keep_values(true)).unwrap()
}

/// Asserts that a file is rejected at this place, with these words in the cause.
#[track_caller]
pub fn assert_rejected(name: &str, bytes: impl AsRef<[u8]>, at: Option<Place>, words: &str) {
    match read_bytes(name, bytes) {
        Err(Error::BadFile { path, place, cause, .. }) => {
            assert!(path.ends_with(name) && place == at && cause.contains(words), "{path:?}, {place:?}: {cause}");
        }
        other => panic!("expected a fault with {words:?}, got {other:?}"),
    }
}

/// Changes the first `old` in a text, and asserts that the file is rejected in that line.
#[track_caller]
pub fn assert_edit_rejected(name: &str, text: &str, (old, new): (&str, &str), words: &str) {
    let end = text.find(old).expect("the text to change") + old.trim_end().len();
    let line = 1 + text[..end].matches('\n').count() as u64;
    assert_rejected(name, text.replacen(old, new, 1), Some(Place::Line(line)), words);
}

/// A measurable element, apart from how its file numbers nodes and blocks.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Described {
    #[serde(default)]
    pub index: usize,
    pub id: i64,
    pub block: String,
    #[serde(rename = "type")]
    pub kind: String,
    pub nodes: Vec<[f64; 3]>,
}

pub fn describe(mesh: &Mesh<'_>) -> Vec<Described> {
    let described = |index| {
        let element = mesh.element(index)?;
        Some(Described {
            index,
            id: element.id(),
            block: mesh.block_names()[element.block()].clone(),
            kind: element.element_type().to_string(),
            nodes: element.nodes().iter().map(|&node| mesh.point(node as usize).unwrap()).collect(),
        })
    };
    (0..mesh.element_count()).filter_map(described).collect()
}

/// Files that hold the same mesh, with what the program that wrote them says of it.
#[derive(Deserialize)]
pub struct Case {
    pub files: Vec<String>,
    pub nodes: Option<usize>,
    pub elements: Vec<Described>,
}

pub fn cases(folder: &str) -> Vec<Case> {
    serde_json::from_str(&fixture_text(&format!("{folder}/expected.json"))).unwrap()
}
