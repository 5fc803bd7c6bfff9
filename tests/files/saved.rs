//! Decks as editors, Windows and Fortran save them read as the clean ones do.

use std::fs;
use std::io::Write;

use flate2::write::GzEncoder;
use meshgauge::Family;
use meshgauge::io::{self, ReadOptions};

use crate::decks::{assert_warns, deck};
use crate::support::{Described, describe, fixture, read_bytes, read_with};

/// Each deck, with how a comment starts and the line before which one may go.
const DECKS: [(&str, &str, usize); 8] = [
    ("assembly.inp", "**", 0),
    ("frames.bdf", "$", 0),
    ("plate.mesh", "#", 0),
    ("zones.su2", "%", 0),
    ("plate.obj", "#", 0),
    ("plate.off", "#", 0),
    ("plate.ply", "comment", 2),
    ("plate.stl", "solid empty\nendsolid", 0),
];

fn contents(name: &str, bytes: impl AsRef<[u8]>) -> (Vec<Described>, usize, Vec<String>) {
    let mesh = read_bytes(name, bytes).unwrap_or_else(|error| panic!("{error}"));
    let mut elements = describe(&mesh);
    for element in &mut elements {
        element.block.make_ascii_lowercase();
    }
    (elements, mesh.element_count(), mesh.warnings().into())
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|letter| letter as u8).collect()
}

#[test]
fn encodings_line_ends_case_and_blanks_change_nothing() {
    for (name, comment, place) in DECKS {
        let text = deck(name);
        let mut lines: Vec<_> = text.lines().map(String::from).collect();
        lines.insert(place, format!("{comment} Größe in µm"));
        let commented = lines.join("\n");
        let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{commented}").encode_utf16().flat_map(bytes).collect();
        // Fixed fields must keep their columns, and names their blanks.
        let is_fixed = name.ends_with(".bdf");
        let tabs = text.replace(" 0", "\t0").replace(", ", ",\t");
        let variants: [(&str, Vec<u8>); 14] = [
            ("CRLF", text.replace('\n', "\r\n").into()),
            ("CR", text.replace('\n', "\r").into()),
            ("byte-order mark", format!("\u{feff}{text}").into()),
            ("UTF-16 LE", utf16(u16::to_le_bytes)),
            ("UTF-16 BE", utf16(u16::to_be_bytes)),
            ("Latin-1", latin1(&commented)),
            ("capitals", text.to_uppercase().into()),
            ("small letters", text.to_lowercase().into()),
            ("tabs", if is_fixed { text.replace("1       ", "1\t") } else { tabs }.into()),
            ("blank lines", format!("\n{}", text.replace('\n', "\n\n \t\n")).into()),
            ("trailing blanks", text.replace('\n', "  \n").into()),
            ("no last newline", text.trim_end().into()),
            ("end-of-file mark", format!("{text}\x1a").into()),
            ("Fortran exponents", text.replace("2.5", ".25D+01").replace("1.5    ", "15.D-01").into()),
        ];
        for (variant, bytes) in variants {
            assert_eq!(contents(&format!("{variant} {name}"), &bytes), contents(name, &text), "{name}: {variant}");
            assert_eq!(contents(variant, bytes), contents(name, &text), "{name} without an extension: {variant}");
        }
    }
}

#[test]
fn any_file_may_be_gzipped_or_misnamed() {
    let files = ["decks", "solvers"].into_iter().flat_map(|folder| fs::read_dir(fixture(folder)).unwrap());
    for path in files.map(|entry| entry.unwrap().path()).filter(|path| !path.ends_with("expected.json")) {
        let bytes = fs::read(&path).unwrap();
        let clean = contents(path.file_name().unwrap().to_str().unwrap(), &bytes);
        let mut packer = GzEncoder::new(Vec::new(), Default::default());
        packer.write_all(&bytes).unwrap();
        assert_eq!(contents("网格 é.gz", packer.finish().unwrap()), clean, "{path:?}");
        for extension in io::Format::all().map(|format| format.extensions()[0]) {
            assert_eq!(contents(&format!("a.{extension}"), &bytes), clean, "{path:?} as .{extension}");
        }
    }
}

#[test]
fn latin1_names_are_decoded() {
    for (name, old) in [("assembly.inp", "Left"), ("plate.obj", "tip"), ("plate.stl", "half")] {
        let mesh = read_bytes(name, latin1(&deck(name).replace(old, "Träger"))).unwrap();
        assert!(mesh.block_names().iter().any(|block| block.contains("Träger")), "{name}");
    }
}

#[test]
fn the_mark_of_a_joined_file_hides_nothing() {
    for (name, old) in [("assembly.inp", "*Node\n"), ("frames.bdf", "GRDSET"), ("plate.obj", "v 4.0")] {
        assert_eq!(contents(name, deck(name).replace(old, &format!("\u{feff}{old}"))), contents(name, deck(name)));
    }
}

#[test]
fn collapsed_elements_are_reported_or_reduced() {
    let text = "*NODE\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n*ELEMENT,TYPE=C3D8,ELSET=A\n9,1,2,3,3,4,4,4,4\n";
    let mesh = read_bytes("a.inp", text).unwrap();
    assert_eq!(mesh.count(Family::Hex), 1);
    assert_warns(&mesh, "1 tet stored as hex");
    assert_warns(&mesh, "--reduce-collapsed");
    let reduced = describe(&read_with("a.inp", text, &ReadOptions::new().reduce_collapsed(true)).unwrap());
    assert_eq!(
        reduced,
        describe(&read_bytes("a.inp", text.replace("C3D8", "C3D4").replace("3,3,4,4,4,4", "3,4")).unwrap())
    );
}

#[test]
fn the_memory_limit_holds_for_every_deck() {
    for (name, ..) in DECKS {
        let error = read_with(name, deck(name), &ReadOptions::new().memory_limit(100)).unwrap_err();
        assert!(error.to_string().contains("more than the limit of 100"), "{error}");
        assert!(read_with(name, deck(name), &ReadOptions::new().memory_limit(4000)).is_ok(), "{name}");
    }
}
