//! A format that is stored as a folder, for the tests of that way of reading.
//!
//! The folder has a member `parts`, in which each file is a piece: the nine coordinates of one triangle.

use super::tools::entry::{FormatEntry, PieceLoader, Reader, Wedges};
use super::tools::folder::Folder;
use super::tools::input::Input;
use super::tools::parsed_mesh::ParsedMesh;
use crate::error::Result;
use crate::mesh::{Cell, ElementType, Mesh, UNNAMED_BLOCK};

pub(super) const FORMAT: FormatEntry = FormatEntry {
    name: "test-folder",
    title: "a test folder",
    extensions: &["stub"],
    reader: Reader::Folder { recognises, list },
    wedges: Wedges::Fixed,
};

fn recognises(folder: &Folder) -> bool {
    folder.has("parts")
}

fn list(folder: &Folder) -> Result<Vec<PieceLoader>> {
    let parts = folder.subfolder("parts");
    let mut loaders: Vec<PieceLoader> = Vec::new();
    for name in parts.members()? {
        let file = parts.file(name);
        file.announce()?;
        loaders.push(Box::new(move || read_triangle(&file.open()?)));
    }
    Ok(loaders)
}

fn read_triangle(input: &Input) -> Result<Mesh<'static>> {
    let mut text = input.text();
    let mut mesh = ParsedMesh::new(input);
    for _ in 0..3 {
        mesh.add_point(text.point()?)?;
    }
    let block = mesh.block(UNNAMED_BLOCK);
    mesh.add_cell(Cell::Measured(ElementType::Tri3), &[0, 1, 2], None, block)?;
    mesh.finish()
}

mod tests {
    use std::fs;
    use std::path::Path;

    use crate::io::options::ReadOptions;
    use crate::io::read::Format;
    use crate::io::source::Source;

    const FILES: [(&str, &str); 3] =
        [("case/parts/b", "0 0 2  1 0 2  0 1 2"), ("case/parts/a", "0 0 1  1 0 1  0 1 1"), ("case/open.stub", "")];

    /// Asserts that a source has the two triangles of `FILES`, in the order of their names.
    fn assert_reads_the_case(source: &Source) {
        let file = source.open(&ReadOptions::new()).unwrap();
        assert_eq!(file.format(), Format::TestFolder);
        assert_eq!(file.piece_count(), 2);
        assert!(file.files()[1].ends_with("parts/a") && file.files()[2].ends_with("parts/b"), "{file:?}");
        let mesh = file.into_mesh().unwrap();
        assert_eq!([mesh.point(1), mesh.point(5)], [Some([1.0, 0.0, 1.0]), Some([0.0, 1.0, 2.0])]);
    }

    #[test]
    fn a_folder_or_its_stub_is_read_from_the_disk() {
        let top = tempfile::tempdir().unwrap();
        fs::create_dir_all(top.path().join("case/parts")).unwrap();
        for (name, text) in FILES {
            fs::write(top.path().join(name), text).unwrap();
        }
        assert_reads_the_case(&Source::path(top.path().join("case")));
        assert_reads_the_case(&Source::path(top.path().join("case/open.stub")));
    }

    #[test]
    fn a_folder_or_its_stub_is_read_from_memory() {
        assert_reads_the_case(&Source::files("case", FILES));
        assert_reads_the_case(&Source::files("case/open.stub", FILES));
        let at_the_top = FILES.map(|(name, text)| (&name["case/".len()..], text));
        assert_reads_the_case(&Source::files(".", at_the_top));
    }

    #[test]
    fn a_fault_names_the_member_and_its_line() {
        let source = Source::files("case", [("case/parts/a", "0 0 0\n1 x 0\n")]);
        let error = source.open(&ReadOptions::new()).unwrap_err().to_string();
        let member = Path::new("case").join("parts").join("a");
        assert_eq!(error, format!("{}: line 2: expected a coordinate, found \"x\"", member.display()));
    }
}
