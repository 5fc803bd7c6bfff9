//! What all readers share: encodings, gzip, pipes and the detection of formats.

use meshgauge::io::{self, Format, ReadOptions};
use meshgauge::{Error, Place};

use crate::support::*;

const SAMPLES: [(&str, Format); 5] = [
    ("vtk/poly-51-ascii.vtk", Format::Vtk),
    ("vtk/mixed-42-ascii.vtk", Format::Vtk),
    ("vtk/mixed-inline-zlib.vtu", Format::VtkXml),
    ("gmsh/linear-2.2-ascii.msh", Format::Gmsh),
    ("gmsh/linear-4.1-ascii.msh", Format::Gmsh),
];

#[test]
fn files_as_people_save_them_read_as_the_clean_file_does() {
    for (sample, _) in SAMPLES {
        let text = fixture_text(sample);
        let clean = describe(&io::read(fixture(sample)).unwrap());
        let marked = format!("\u{feff}{text}");
        let utf16 = |text: &str, encode: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(encode).collect::<Vec<_>>();
        let variants = [
            ("CRLF", text.replace('\n', "\r\n").into()),
            ("CR", text.replace('\n', "\r").into()),
            ("trailing blanks", text.replace('\n', " \t\n").into()),
            ("no last newline", text.trim_end().into()),
            ("Latin-1", text.chars().map(|character| character as u8).collect()),
            ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
            ("UTF-16 BE, no mark", utf16(&text, u16::to_be_bytes)),
            ("gzip", gzipped(marked.as_bytes())),
            ("UTF-8 mark", marked.into()),
        ];
        for (variant, bytes) in variants {
            let mesh = read_bytes("größe", bytes).unwrap_or_else(|error| panic!("{sample}, {variant}: {error}"));
            assert_eq!(describe(&mesh), clean, "{sample}, {variant}");
        }
    }
}

#[test]
fn the_content_overrules_the_extension_and_the_option_overrules_both() {
    let folder = tempfile::tempdir().unwrap();
    for (sample, format) in SAMPLES {
        let path = folder.path().join(if format == Format::Gmsh { "a.vtk" } else { "a.msh" });
        std::fs::copy(fixture(sample), &path).unwrap();
        assert_eq!(io::open(&path, &ReadOptions::new()).unwrap().format(), format);
        let other = if format == Format::Gmsh { Format::Vtk } else { Format::Gmsh };
        assert!(io::open(&path, &ReadOptions::new().format(other)).is_err());
    }
}

#[test]
fn formats_parse_from_their_names_and_extensions() {
    for format in Format::all() {
        assert_eq!(format.name().to_uppercase().parse::<Format>().unwrap(), format);
        assert_eq!(format.extensions()[0].parse::<Format>().unwrap(), format);
    }
    assert!("step".parse::<Format>().unwrap_err().to_string().contains("vtk, vtk-xml, gmsh"));
}

#[test]
fn what_is_no_mesh_is_named_as_such() {
    assert_rejected("a.msh", "", None, "empty");
    assert_rejected("a.txt", "Dear colleague,\n", None, "known mesh format");
    assert_rejected("a.msh", "(0 \"Fluent\")\n", Some(Place::Line(1)), "expected Gmsh's $MeshFormat");
    assert!(matches!(io::read(fixture("absent.msh")), Err(Error::Io { .. })));
    assert!(matches!(io::read(fixture("vtk")), Err(Error::Io { .. })));
}

#[test]
fn cut_gzip_data_and_bombs_are_rejected() {
    let packed = gzipped(fixture_text(SAMPLES[0].0).as_bytes());
    let cut = &packed[..packed.len() - 1];
    assert_rejected("a.vtk.gz", cut, Some(Place::Byte(cut.len() as u64)), "cut");
    let bomb = gzipped(&vec![b' '; 1 << 20]).repeat(10_000);
    assert!(read_bytes("a.vtk.gz", bomb).unwrap_err().to_string().contains("decompression bomb"));
}

#[cfg(unix)]
#[test]
fn a_pipe_is_read() {
    use std::io::Write;
    use std::os::fd::AsRawFd;

    let (reader, mut writer) = std::io::pipe().unwrap();
    // Long enough to go through a temporary file.
    let text = fixture_text(SAMPLES[3].0) + &format!("$Comments\n{}\n$EndComments\n", "x".repeat(3 << 20));
    std::thread::spawn(move || writer.write_all(text.as_bytes()));
    let mesh = io::read(format!("/dev/fd/{}", reader.as_raw_fd())).unwrap();
    assert_eq!(describe(&mesh), describe(&io::read(fixture(SAMPLES[3].0)).unwrap()));
}
