//! Files that meshgauge writes.

use std::fs;
use std::io::Write;
use std::path::Path;

use meshgauge::io::{self, OutputFile};
use meshgauge::{ElementType, Elements, Mesh};

use crate::support::*;

fn names_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn round_trip(mesh: &Mesh<'_>) -> Vec<Described> {
    let folder = tempfile::tempdir().unwrap();
    io::write_vtu(folder.path().join("a.vtu"), mesh).unwrap();
    assert_eq!(names_in(folder.path()), ["a.vtu"]);
    describe(&io::read(folder.path().join("a.vtu")).unwrap())
}

/// Cells that are not measured are not written, so the others move up.
fn renumbered(elements: impl IntoIterator<Item = Described>) -> Vec<Described> {
    elements.into_iter().enumerate().map(|(index, element)| Described { index, ..element }).collect()
}

#[test]
fn a_mesh_reads_back_with_its_ids_and_blocks() {
    for file in [
        "vtk/mixed-42-ascii.vtk",
        "gmsh/complete-4.1-ascii.msh",
        "gmsh/incomplete-4.1-binary.msh",
        "vtk/image-raw-none.vti",
    ] {
        let mesh = io::read(fixture(file)).unwrap();
        assert_eq!(round_trip(&mesh), renumbered(describe(&mesh)), "{file}");
    }
}

/// A row of triangles, long enough to go through the scratch file.
fn strip(count: u32) -> Mesh<'static> {
    let points: Vec<_> = (0..count + 2).map(|node| [f64::from(node / 2), f64::from(node % 2)]).collect();
    let cells: Vec<_> = (0..count).map(|cell| [cell, cell + 2 - cell % 2, cell + 1 + cell % 2]).collect();
    Mesh::new(points, ElementType::Tri3, cells).unwrap()
}

#[test]
fn a_large_mesh_reads_back() {
    let mesh = strip(70_000);
    assert!(round_trip(&mesh) == describe(&mesh));
}

const CUBE: [[f64; 3]; 8] =
    [[0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [0., 1., 0.], [0., 0., 1.], [1., 0., 1.], [1., 1., 1.], [0., 1., 1.]];

#[test]
fn a_knife_becomes_a_hex_with_a_repeated_node() {
    let mesh = Mesh::new(&CUBE, ElementType::Knife7, &[0, 1, 2, 3, 4, 5, 6]).unwrap();
    assert_eq!(round_trip(&mesh)[0].nodes, [0, 1, 2, 3, 4, 5, 6, 5].map(|node| CUBE[node]));
}

#[test]
fn inverted_wedges_and_names_with_markup_read_back_as_they_were() {
    let wedge = Elements::new(ElementType::Wedge6, &[0, 3, 1, 4, 7, 5]).block("</Array>\"&\u{1b}ß");
    let mesh = Mesh::builder(&CUBE).elements(wedge).build().unwrap();
    assert_eq!(round_trip(&mesh), describe(&mesh));
}

#[test]
fn an_output_file_appears_only_when_it_is_committed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.json");
    fs::write(&path, "old").unwrap();
    for (commit, expected) in [(false, "old"), (true, "new")] {
        let mut file = OutputFile::create(&path).unwrap();
        file.write_all(b"new").and_then(|()| file.flush()).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        if commit {
            file.commit().unwrap()
        } else {
            drop(file)
        }
        assert_eq!(fs::read_to_string(&path).unwrap(), expected);
        assert_eq!(names_in(folder.path()), ["report.json"]);
    }
    assert!(OutputFile::create(folder.path()).is_err());
    assert!(OutputFile::create(folder.path().join("absent/a.json")).unwrap_err().to_string().contains("absent/a.json"));
}

#[cfg(unix)]
#[test]
fn an_output_file_has_ordinary_permissions_and_follows_a_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [ordinary, new, link] = ["ordinary", "new", "link"].map(|name| folder.path().join(name));
    let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    fs::write(&ordinary, "old").unwrap();
    OutputFile::create(&new).unwrap().commit().unwrap();
    assert_eq!(mode(&new), mode(&ordinary));

    fs::set_permissions(&ordinary, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&ordinary, &link).unwrap();
    OutputFile::create(&link).unwrap().commit().unwrap();
    assert_eq!((link.is_symlink(), fs::read(&ordinary).unwrap().len(), mode(&ordinary)), (true, 0, 0o640));
}
