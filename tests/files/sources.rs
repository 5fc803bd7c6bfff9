//! Meshes that are read from bytes, and not from the disk.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use meshgauge::io::{self, Format, ReadOptions, Source};
use meshgauge::{Error, Mesh, Place};

use crate::decks::{TRI, assert_elements, folder_of};
use crate::support::{describe, fixture, fixture_text, gzipped};

const NODES: &str = "*NODE\n1, 2.5, 0\n2, 4, 0\n3, 2.5, 1\n";
const ELEMENT: &str = "*ELEMENT, TYPE=S3, ELSET=tip\n7, 1, 2, 3\n";

fn read(source: &Source) -> meshgauge::Result<Mesh<'static>> {
    source.open(&ReadOptions::new())?.into_mesh()
}

/// The name and content of each file in a folder of fixtures.
fn files_in(folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let entry = entry.unwrap();
        files.push((entry.file_name().into(), fs::read(entry.path()).unwrap()));
    }
    files
}

#[test]
fn every_fixture_gives_from_bytes_what_it_gives_from_the_disk() {
    let mut formats = Vec::new();
    for folder in fs::read_dir(fixture("")).unwrap() {
        let folder = folder.unwrap().path();
        let files = files_in(&folder);
        for (name, _) in &files {
            let Ok(on_disk) = io::open(folder.join(name), &ReadOptions::new()) else { continue };
            let in_memory = Source::files(name, files.clone()).open(&ReadOptions::new()).unwrap();
            assert_eq!(in_memory.format(), on_disk.format(), "{name:?}");
            assert_eq!(in_memory.piece_count(), on_disk.piece_count(), "{name:?}");
            assert_eq!(in_memory.files().len(), on_disk.files().len(), "{name:?}");
            formats.push(in_memory.format());

            let found = in_memory.into_mesh().unwrap();
            let expected = on_disk.into_mesh().unwrap();
            assert_eq!(describe(&found), describe(&expected), "{name:?}");
            assert_eq!(found.warnings(), expected.warnings(), "{name:?}");
        }
    }
    for format in Format::all() {
        assert!(formats.contains(&format), "no fixture is in the format {format}");
    }
}

#[test]
fn bytes_need_no_telling_name_and_may_be_gzipped() {
    let deck = format!("{NODES}{ELEMENT}");
    for bytes in [gzipped(deck.as_bytes()), deck.into_bytes()] {
        assert_elements(&read(&Source::bytes("upload", bytes)).unwrap(), &[(7, "tip", &TRI)]);
    }
}

/// The arrays of a raw `.vtu` are used where they lie, at whatever address that is.
#[test]
fn raw_arrays_may_have_any_alignment() {
    struct Shifted {
        bytes: Vec<u8>,
        start: usize,
    }
    impl AsRef<[u8]> for Shifted {
        fn as_ref(&self) -> &[u8] {
            &self.bytes[self.start..]
        }
    }
    let path = fixture("vtk/mixed-raw-none.vtu");
    let expected = describe(&io::read(&path).unwrap());
    for start in 0..8 {
        let bytes = [vec![0; start], fs::read(&path).unwrap()].concat();
        assert_eq!(describe(&read(&Source::bytes("a.vtu", Shifted { bytes, start })).unwrap()), expected);
    }
}

#[test]
fn includes_are_found_among_the_files_as_on_a_disk() {
    let files = [
        ("job/main.inp", "*INCLUDE, INPUT=..\\MESH\\Nodes.inp\n"),
        ("mesh/nodes.inp", &format!("{NODES}*INCLUDE, INPUT=elements.inp\n")),
        ("mesh/elements.inp", ELEMENT),
    ]
    .map(|(name, text)| (name, text.to_string()));
    let file = Source::files("job/main.inp", files).open(&ReadOptions::new()).unwrap();
    assert_eq!(file.files().len(), 3);
    assert_elements(&file.into_mesh().unwrap(), &[(7, "tip", &TRI)]);
}

#[test]
fn a_cycle_of_includes_is_seen_however_a_file_is_named() {
    let files = [("a.inp", "*INCLUDE, INPUT=sub/b.inp\n"), ("sub/b.inp", "*INCLUDE, INPUT=./sub/../a.inp\n")];
    let error = read(&Source::files("a.inp", files)).unwrap_err().to_string();
    assert!(error.contains("b.inp: line 1") && error.contains("cycle"), "{error}");
}

#[test]
fn bytes_cannot_name_a_file_on_the_disk() {
    let folder = folder_of(&[("nodes.inp", NODES)]);
    let deck = format!("*INCLUDE, INPUT={}\n{ELEMENT}", folder.path().join("nodes.inp").display());
    let error = read(&Source::bytes(folder.path().join("a.inp"), deck)).unwrap_err().to_string();
    assert!(error.contains("line 1") && error.contains("no such file among those that were given"), "{error}");

    // The pieces of this file do lie beside it on the disk.
    let error = read(&Source::bytes(fixture("pieces/box.pvtu"), fixture_text("pieces/box.pvtu"))).unwrap_err();
    assert!(error.to_string().contains("box_0.vtu: no such file among"), "{error}");
}

#[test]
fn a_fault_names_the_bytes_and_their_line() {
    let deck = format!("{NODES}{}", ELEMENT.replace("2, 3", "2, 4"));
    let Err(Error::BadFile { path, place, .. }) = read(&Source::bytes("upload.inp", deck)) else {
        panic!("node 4 does not exist");
    };
    assert_eq!(path, Path::new("upload.inp"));
    assert_eq!(place, Some(Place::Line(6)));
}

#[test]
fn what_is_absent_or_only_a_folder_is_an_io_error_as_on_a_disk() {
    let files = [("mesh/nodes.inp", NODES)];
    for (main, kind) in [("absent.inp", ErrorKind::NotFound), ("mesh", ErrorKind::IsADirectory)] {
        let result = read(&Source::files(main, files));
        assert!(matches!(&result, Err(Error::Io { cause, .. }) if cause.kind() == kind), "{main}: {result:?}");
    }
}

#[test]
fn bytes_that_are_unpacked_in_memory_are_held_to_the_limit() {
    let deck = format!("{NODES}{}{ELEMENT}", "** a comment\n".repeat(300_000));
    let source = Source::bytes("a.inp.gz", gzipped(deck.as_bytes()));
    assert!(source.open(&ReadOptions::new().memory_limit(8 << 20)).is_ok());
    let error = source.open(&ReadOptions::new().memory_limit(2 << 20)).unwrap_err().to_string();
    assert!(error.contains("more than the memory limit"), "{error}");
}
