//! Damages every fixture of every reader in seeded ways. Each result must be a mesh or an error
//! that names the file, with no panic and no large allocation.
//!
//! `MESHGAUGE_MUTATIONS` sets the number of damaged copies of each file.

#![cfg(feature = "io")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, set_hook, take_hook};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use fastrand::Rng;
use meshgauge::Error;
use meshgauge::io::{Format, ReadOptions, Source};

/// Room for the buffers of decompressors; the fixtures have a few kilobytes.
const MAX_ALLOCATION: usize = 80 << 20;

static LARGEST_ALLOCATION: AtomicUsize = AtomicUsize::new(0);
/// It also counts those that a reader catches.
static PANICS: AtomicUsize = AtomicUsize::new(0);

/// The system's allocator, which notes the largest request.
struct Watched;

#[allow(unsafe_code)]
// SAFETY: every call goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LARGEST_ALLOCATION.fetch_max(layout.size(), Relaxed);
        // SAFETY: the caller has made the promises that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the pointer came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watched = Watched;

/// What replaces a word: numbers at the edges of their types, and what is no number.
const WORDS: [&str; 12] = [
    "",
    "0",
    "-1",
    "1",
    "27",
    "2147483647",
    "4294967296",
    "9223372036854775807",
    "-9223372036854775808",
    "nan",
    "1e308",
    "é",
];

/// The range around `at` up to the nearest bytes that end it.
fn around(bytes: &[u8], at: usize, is_end: fn(&u8) -> bool) -> Range<usize> {
    let start = bytes[..at].iter().rposition(is_end).map_or(0, |end| end + 1);
    let end = bytes[at..].iter().position(is_end).map_or(bytes.len(), |len| at + len);
    start..end
}

/// Does one piece of damage: a cut, some wrong bytes, a line lost or repeated, or a wrong word.
fn damage(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let at = rng.usize(..bytes.len());
    let word = around(bytes, at, |byte| !byte.is_ascii_alphanumeric() && *byte != b'.');
    let line = around(bytes, at, |byte| *byte == b'\n');
    match rng.u8(..8) {
        0 => bytes.truncate(at + 1),
        1 => bytes[at] ^= 1 << rng.u8(..8),
        2 => bytes[at] = rng.u8(..),
        3 => {
            let end = bytes.len().min(at + (1 << rng.u8(..4)));
            bytes[at..end].fill([0, 0x7f, 0xff][at % 3]);
        }
        4 => {
            bytes.splice(line, *b" ");
        }
        5 => {
            let copy = [&bytes[line], b"\n"].concat();
            let to = rng.usize(..bytes.len());
            bytes.splice(to..to, copy);
        }
        _ => {
            let blank = if at == 0 { " " } else { "" };
            let replacement = format!("{}{blank}", WORDS[rng.usize(..WORDS.len())]);
            bytes.splice(word, replacement.into_bytes());
        }
    }
    if bytes.is_empty() {
        bytes.push(0);
    }
}

/// What is wrong with reading a source, if anything.
fn fault(source: &Source, format: Format) -> Option<String> {
    let options = ReadOptions::new().format(format).reduce_collapsed(true);
    let result = catch_unwind(AssertUnwindSafe(|| source.open(&options)?.into_mesh()));
    let panics = PANICS.swap(0, Relaxed);
    let largest_allocation = LARGEST_ALLOCATION.swap(0, Relaxed);
    if panics > 0 {
        return Some("a panic".into());
    }
    if largest_allocation >= MAX_ALLOCATION {
        return Some(format!("an allocation of {largest_allocation} bytes"));
    }
    match result {
        Ok(Ok(_) | Err(Error::BadFile { .. } | Error::Io { .. })) => None,
        other => Some(format!("{other:?}")),
    }
}

/// The content of each file, by its path.
type Files = BTreeMap<PathBuf, Arc<[u8]>>;

/// Adds the files at any depth in a folder.
fn load(folder: &Path, files: &mut Files) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            load(&path, files);
        } else {
            let bytes = fs::read(&path).unwrap();
            files.insert(path, bytes.into());
        }
    }
}

/// The faults from damaged copies of the file `target`, which is `main` or a file that `main` needs.
fn faults_of_copies(main: &Path, target: &Path, format: Format, files: &Files) -> Vec<String> {
    let copies = std::env::var("MESHGAUGE_MUTATIONS").map_or(150, |count| count.parse().unwrap());
    let mut faults = Vec::new();
    for seed in 0..copies {
        let mut rng = Rng::with_seed(seed);
        let mut bytes = files[target].to_vec();
        // Only the file that stands for a folder may be empty.
        if bytes.is_empty() {
            break;
        }
        for _ in 0..rng.u8(1..4) {
            damage(&mut bytes, &mut rng);
        }
        let mut damaged = files.clone();
        damaged.insert(target.into(), bytes.into());
        if let Some(fault) = fault(&Source::files(main, damaged), format) {
            faults.push(format!("{} in {}, seed {seed}: {fault}", target.display(), main.display()));
        }
    }
    faults
}

#[test]
fn damaged_files_give_a_mesh_or_an_error() {
    let report = take_hook();
    set_hook(Box::new(move |panic| {
        PANICS.fetch_add(1, Relaxed);
        report(panic);
    }));
    let mut formats = HashSet::new();
    let mut faults = Vec::new();
    for folder in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/fixtures")).unwrap() {
        let folder = folder.unwrap().path();
        let mut files = Files::new();
        load(&folder, &mut files);
        for entry in fs::read_dir(&folder).unwrap() {
            let main = entry.unwrap().path();
            let Ok(clean) = Source::files(&main, files.clone()).open(&ReadOptions::new()) else { continue };
            formats.insert(clean.format());
            for target in clean.files().iter().filter(|path| files.contains_key(*path)) {
                faults.extend(faults_of_copies(&main, target, clean.format(), &files));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert_eq!(formats, Format::all().collect(), "each format needs a fixture");
}
