//! Damages every fixture of every reader in seeded ways. Each result must be a mesh or an error
//! that names the file, with no panic and no large allocation.
//!
//! `MESHGAUGE_MUTATIONS` sets the number of damaged copies of each file.

#![cfg(feature = "io")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::collections::HashSet;
use std::fs;
use std::panic::{catch_unwind, set_hook, take_hook};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fastrand::Rng;
use meshgauge::Error;
use meshgauge::io::{self, Format, ReadOptions};

/// Room for the buffers of decompressors; the fixtures have a few kilobytes.
const MAX_ALLOCATION: usize = 80 << 20;

static LARGEST_ALLOCATION: AtomicUsize = AtomicUsize::new(0);
/// Counts also those that a reader catches.
static PANICS: AtomicUsize = AtomicUsize::new(0);

struct Watched;

#[allow(unsafe_code)]
// SAFETY: every call goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LARGEST_ALLOCATION.fetch_max(layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watched = Watched;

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

fn damage(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let at = rng.usize(..bytes.len());
    // The range around `at` up to the nearest bytes that end it.
    let around = |ends: fn(&u8) -> bool| {
        bytes[..at].iter().rposition(ends).map_or(0, |end| end + 1)
            ..bytes[at..].iter().position(ends).map_or(bytes.len(), |len| at + len)
    };
    let (word, line) = (around(|byte| !byte.is_ascii_alphanumeric() && *byte != b'.'), around(|byte| *byte == b'\n'));
    match rng.u8(..8) {
        0 => bytes.truncate(at + 1),
        1 => bytes[at] ^= 1 << rng.u8(..8),
        2 => bytes[at] = rng.u8(..),
        3 => bytes[at..].iter_mut().take(1 << rng.u8(..4)).for_each(|byte| *byte = [0, 0x7f, 0xff][at % 3]),
        4 => _ = bytes.splice(line, *b" "),
        5 => {
            let (copy, to) = ([&bytes[line], b"\n"].concat(), rng.usize(..bytes.len()));
            bytes.splice(to..to, copy);
        }
        _ => _ = bytes.splice(word, WORDS[rng.usize(..WORDS.len())].bytes().chain((at == 0).then_some(b' '))),
    }
    if bytes.is_empty() {
        bytes.push(0);
    }
}

/// What is wrong with reading a file, if anything.
fn fault(path: &Path, format: Format) -> Option<String> {
    let result =
        catch_unwind(|| io::open(path, &ReadOptions::new().format(format).reduce_collapsed(true))?.into_mesh());
    match (PANICS.swap(0, Relaxed), LARGEST_ALLOCATION.swap(0, Relaxed), result) {
        (1.., ..) => Some("a panic".into()),
        (_, bytes @ MAX_ALLOCATION.., _) => Some(format!("an allocation of {bytes} bytes")),
        (.., Ok(Ok(_) | Err(Error::BadFile { .. } | Error::Io { .. }))) => None,
        (.., other) => Some(format!("{other:?}")),
    }
}

#[test]
fn damaged_files_give_a_mesh_or_an_error() {
    let report = take_hook();
    set_hook(Box::new(move |panic| {
        PANICS.fetch_add(1, Relaxed);
        report(panic);
    }));
    let copies = std::env::var("MESHGAUGE_MUTATIONS").map_or(150, |count| count.parse().unwrap());
    let (mut formats, mut faults) = (HashSet::new(), Vec::new());
    for folder in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/fixtures")).unwrap() {
        let files: Vec<_> = fs::read_dir(folder.unwrap().path())
            .unwrap()
            .map(|file| file.unwrap().path())
            .filter(|path| path.is_file())
            .collect();
        // A copy of the folder, so that pieces are found.
        let scratch = tempfile::tempdir().unwrap();
        files.iter().for_each(|file| _ = fs::copy(file, scratch.path().join(file.file_name().unwrap())).unwrap());
        for file in &files {
            let Ok(format) = io::open(file, &ReadOptions::new()).map(|opened| opened.format()) else { continue };
            formats.insert(format);
            let (clean, path) = (fs::read(file).unwrap(), scratch.path().join("damaged"));
            for seed in 0..copies {
                let (mut bytes, mut rng) = (clean.clone(), Rng::with_seed(seed));
                (0..rng.u8(1..4)).for_each(|_| damage(&mut bytes, &mut rng));
                // Replacing a file is faster than emptying it, which some file systems flush.
                _ = fs::remove_file(&path);
                fs::write(&path, bytes).unwrap();
                faults.extend(fault(&path, format).map(|fault| format!("{}, seed {seed}: {fault}", file.display())));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert_eq!(formats, Format::all().collect(), "each format needs a fixture");
}
