//! VTK's legacy and XML formats, against files that VTK wrote (scripts/make_file_fixtures.py).

use std::fs;
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use meshgauge::io::{self, Format, ReadOptions, WedgeOrder};
use meshgauge::{Family, Metric, Place};

use crate::support::*;

#[test]
fn every_encoding_gives_the_cells_that_vtk_wrote() {
    for case in cases("vtk") {
        for file in &case.files {
            let mesh = io::read(fixture(&format!("vtk/{file}"))).unwrap();
            assert_eq!(Some(mesh.node_count()), case.nodes, "{file}");
            assert_eq!(describe(&mesh), case.elements, "{file}");
            assert!(mesh.warnings().is_empty(), "{file}");
        }
    }
}

#[test]
fn cells_without_metrics_are_counted() {
    let skipped = |file| io::read(fixture(file)).unwrap().skipped().collect::<Vec<_>>();
    assert_eq!(skipped("vtk/mixed-42-binary.vtk"), [("line", 1), ("polyhedron", 1)]);
    assert_eq!(skipped("vtk/poly-raw-zlib.vtp"), [("vertex", 1), ("line", 1), ("polygon", 1), ("triangle_strip", 1)]);
}

#[test]
fn a_cut_xml_file_is_rejected_wherever_the_cut_is() {
    for file in ["mixed-ascii-none.vtu", "mixed-inline-zlib.vtu", "mixed-raw-none.vtu", "mixed-base64-lz4.vtu"] {
        let bytes = fs::read(fixture(&format!("vtk/{file}"))).unwrap();
        for len in (0..bytes.trim_ascii_end().len()).rev().step_by(13) {
            assert!(read_bytes(file, &bytes[..len]).is_err(), "{file} cut to {len} bytes");
        }
    }
}

const TETS: &str = "# vtk DataFile Version 3.0\ntitle\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 5 double\n\
    0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 1 1.5\nCELLS 2 10\n4 0 1 2 3\n4 1 2 3 4\nCELL_TYPES 2\n10\n10\n";

#[test]
fn a_cut_legacy_file_is_rejected() {
    for len in 0..TETS.trim_end().len() {
        assert!(read_bytes("cut.vtk", &TETS[..len]).is_err(), "cut to {len} bytes");
    }
    let quadratic =
        TETS.replace("2 10\n4 0 1 2 3\n4 1 2 3 4", "2 14\n6 0 1 2 3 4 0\n6 0 1 2 3 4 0").replace("10\n10\n", "22\n2");
    assert_rejected("cut.vtk", quadratic, Some(Place::Line(16)), "cut");
}

#[test]
fn faults_in_legacy_text_name_their_line() {
    let rejected = |edit, words| assert_edit_rejected("bad.vtk", TETS, edit, words);
    rejected(("1 1 1.5", "1 nan 1.5"), "not finite");
    rejected(("1 1 1.5", "1 1 1,5"), "found \"1,5\"");
    rejected(("4 1 2 3 4", "4 1 2 3 5"), "element 1 uses node 5");
    rejected(("4 1 2 3 4", "4 1 2 3 -4"), "found \"-4\"");
    rejected(("4 1 2 3 4", "9 1 2 3 4"), "runs past");
    rejected(("POINTS 5", "POINTS 4000000000000"), "the file ends");
    rejected(("CELLS 2", "\u{1b}[2JCELLS 2"), "[2JCELLS");
    rejected(("double", "d\u{9b}"), "d\\u{9b}");
    assert_rejected("bad.vtk", TETS.replace("10\n10\n", "10\n12\n"), Some(Place::Line(13)), "cell type 12");
}

#[test]
fn faults_in_binary_data_name_their_byte() {
    let mut bytes = fs::read(fixture("vtk/mixed-51-binary.vtk")).unwrap();
    let header = b"POINTS 37 double\n";
    let at = bytes.windows(header.len()).position(|window| window == header).unwrap() + header.len() + 8 * 10;
    bytes[at..at + 8].copy_from_slice(&f64::INFINITY.to_be_bytes());
    assert_rejected("bad.vtk", &bytes, Some(Place::Byte(at as u64)), "node 3");
    assert_rejected("bad.vtk", &bytes[..at], Some(Place::Byte(at as u64 - 80)), "cut");
}

#[test]
fn faults_in_xml_name_their_line() {
    let text = fixture_text("vtk/mixed-ascii-none.vtu");
    assert_edit_rejected("bad.vtu", &text, ("</Cells>", "</Cell>"), "XML");
    assert_edit_rejected("bad.vtu", &text, ("NumberOfCells=\"8\"", "NumberOfCells=\"-8\""), "NumberOfCells");
    assert_edit_rejected("bad.vtu", &wedges(&[CURRENT]), (CURRENT, "0 1 2 3 4 6"), "element 0 uses node 6");
    for count in ["NumberOfPoints=\"", "NumberOfCells=\""] {
        let error = read_bytes("bad.vtu", text.replace(count, &format!("{count}99999999999"))).unwrap_err();
        assert!(error.to_string().contains("are needed for 99999999999"), "{error}");
    }
}

#[test]
fn a_file_without_measurable_cells_says_what_it_holds() {
    assert_rejected(
        "lines.vtk",
        TETS.replace("10\n10\n", "4\n2\n"),
        None,
        "5 nodes and only these cells: 1 line, 1 vertex",
    );
}

/// A triangle among `count` nodes, whose coordinates are the zlib `blocks`, of `size` bytes but for the `last`.
fn compressed_points(count: usize, size: u32, last: u32, blocks: &[Vec<u8>]) -> Vec<u8> {
    let mut file = format!(
        "<VTKFile type='PolyData' compressor='vtkZLibDataCompressor'><PolyData>\n\
         <Piece NumberOfPoints='{count}' NumberOfPolys='1'><Points>\n\
         <DataArray type='Float64' NumberOfComponents='3' format='appended' offset='0'/></Points><Polys>\n\
         <DataArray type='Int32' Name='connectivity' format='ascii'>0 1 {}</DataArray>\n\
         <DataArray type='Int32' Name='offsets' format='ascii'>3</DataArray>\n\
         </Polys></Piece></PolyData><AppendedData encoding='raw'>_",
        count - 1
    )
    .into_bytes();
    let sizes = [blocks.len() as u32, size, last].into_iter().chain(blocks.iter().map(|block| block.len() as u32));
    file.extend(sizes.flat_map(u32::to_le_bytes).chain(blocks.concat()).chain(*b"</AppendedData></VTKFile>"));
    file
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn compressed_blocks_may_have_any_size() {
    let bytes: Vec<_> = (0..120_000).flat_map(|value| f64::from(value).to_le_bytes()).collect();
    for size in [1001, 32_768, 700_001, bytes.len()] {
        let blocks: Vec<_> = bytes.chunks(size).map(deflated).collect();
        let mesh =
            read_bytes("a.vtp", compressed_points(40_000, size as u32, (bytes.len() % size) as u32, &blocks)).unwrap();
        assert!(
            (0..40_000).all(|node| mesh.point(node) == Some([0, 1, 2].map(|axis| (3 * node + axis) as f64))),
            "{size}"
        );
    }
}

#[test]
fn compressed_arrays_are_held_to_their_headers() {
    let block = deflated(&[0; 24_000]);
    let line = Some(Place::Line(3));
    assert_rejected(
        "a.vtp",
        compressed_points(10, 240, 0, std::slice::from_ref(&block)),
        line,
        "does not unpack to 240",
    );
    assert_rejected("a.vtp", compressed_points(1001, 24_024, 0, std::slice::from_ref(&block)), line, "does not unpack");
    assert_rejected("a.vtp", compressed_points(100_000, 2_400_000, 0, std::slice::from_ref(&block)), line, "can hold");
    assert_rejected("a.vtp", compressed_points(20_000_000, 24_000, 0, &vec![block; 20_000]), line, "bomb");
}

#[test]
fn base64_may_be_broken_into_lines() {
    let text = fixture_text("vtk/mixed-inline-none.vtu");
    let broken = read_bytes("a.vtu", text.replace("AAAAAAA", "AAA\r\n  AAAA")).unwrap();
    assert_eq!(describe(&broken), cases("vtk")[0].elements);
}

#[test]
fn an_implied_grid_is_held_to_the_memory_limit() {
    let image = |size| {
        format!("# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS {size} {size} {size}\n")
    };
    assert_rejected("a.vtk", image(1000), Some(Place::Line(5)), "memory");
    assert_rejected("a.vtk", image(10_000_000), Some(Place::Line(5)), "more than one piece");
    let limited = |bytes| read_with("a.vtk", image(10), &ReadOptions::new().memory_limit(bytes));
    assert!(limited(40_000).unwrap_err().to_string().contains("more than the limit of 40000"));
    assert_eq!(limited(60_000).unwrap().count(Family::Hex), 729);
}

const CURRENT: &str = "0 1 2 3 4 5";
const LEGACY: &str = "0 2 1 3 5 4";

fn wedges(cells: &[&str]) -> String {
    let offsets: Vec<_> = (1..=cells.len()).map(|cell| (6 * cell).to_string()).collect();
    format!(
        "<VTKFile type='UnstructuredGrid'><UnstructuredGrid><Piece NumberOfPoints='6' NumberOfCells='{}'><Points>\
         <DataArray type='Float32' NumberOfComponents='3' format='ascii'>0 0 0 1 0 0 0 1 0 0 0 1 1 0 1 0 1 1</DataArray>\
         </Points><Cells><DataArray type='Int32' Name='connectivity' format='ascii'>{}</DataArray>\
         <DataArray type='Int32' Name='offsets' format='ascii'>{}</DataArray>\
         <DataArray type='UInt8' Name='types' format='ascii'>{}</DataArray></Cells></Piece></UnstructuredGrid></VTKFile>",
        cells.len(),
        cells.join(" "),
        offsets.join(" "),
        "13 ".repeat(cells.len())
    )
}

#[test]
fn the_wedge_order_is_that_of_most_wedges_unless_it_is_given() {
    let upright = [0, 1, 2, 3, 4, 5];
    let mirrored = [0, 2, 1, 3, 5, 4];
    for (cells, order, first, warned) in [
        ([CURRENT, CURRENT, LEGACY], WedgeOrder::Auto, upright, false),
        ([CURRENT, LEGACY, LEGACY], WedgeOrder::Auto, mirrored, true),
        ([LEGACY; 3], WedgeOrder::Current, mirrored, false),
        ([CURRENT; 3], WedgeOrder::Legacy, mirrored, false),
    ] {
        let mesh = read_with("a.vtu", wedges(&cells), &ReadOptions::new().wedge_order(order)).unwrap();
        assert_eq!((mesh.element(0).unwrap().nodes(), !mesh.warnings().is_empty()), (&first[..], warned));
    }
}

#[test]
fn pieces_are_loaded_on_demand_and_share_a_wedge_order() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["all.pvtu", "empty.vtu", "a & b.vtu", "c.vtu"].map(|name| folder.path().join(name));
    let list = "<VTKFile type='PUnstructuredGrid'><PUnstructuredGrid><Piece Source='empty.vtu'/>\
        <Piece Source='a &amp; b.vtu'/>\n<Piece Source='c.vtu'/></PUnstructuredGrid></VTKFile>";
    for (path, text) in paths.iter().zip([list.into(), wedges(&[]), wedges(&[CURRENT]), wedges(&[LEGACY; 2])]) {
        fs::write(path, text).unwrap();
    }
    let file = io::open(&paths[0], &ReadOptions::new()).unwrap();
    assert_eq!((file.format(), file.piece_count(), file.files()), (Format::VtkXml, 3, &paths[..]));
    assert_eq!(file.piece(0).unwrap().element_count(), 0);
    assert_eq!(file.piece(1).unwrap().element(0).unwrap().nodes(), [0, 2, 1, 3, 5, 4]);
    assert!(file.piece(3).is_err());

    let joined = file.into_mesh().unwrap();
    let last = joined.element(2).unwrap();
    assert_eq!((joined.node_count(), joined.warnings().len()), (18, 1));
    assert_eq!((last.id(), last.nodes()), (2, &[12, 13, 14, 15, 16, 17][..]));

    fs::write(&paths[3], list).unwrap();
    assert!(io::read(&paths[0]).unwrap_err().to_string().contains("cannot be a parallel file"));
    fs::remove_file(&paths[3]).unwrap();
    let missing = io::open(&paths[0], &ReadOptions::new()).unwrap_err().to_string();
    assert!(missing.contains("all.pvtu: line 2") && missing.contains("c.vtu"), "{missing}");
}

#[test]
fn the_ghost_cells_of_vtks_pieces_are_not_counted() {
    for name in ["pieces/box.pvtu", "pieces/box.pvts"] {
        let file = io::open(fixture(name), &ReadOptions::new()).unwrap();
        let summary = evaluate(&file, Metric::Volume).summary;
        let hexes = summary.family(Family::Hex).unwrap();
        assert_eq!((file.piece_count(), hexes.count()), (3, 4 * 3 * 2), "{name}");
        assert_eq!(hexes.metric(Metric::Volume).unwrap().mean(), Some(1.0), "{name}");
        assert!(summary.ghost_count() > 0, "{name}");
    }
}

#[test]
fn raw_appended_arrays_do_not_count_against_the_memory_limit() {
    let open = |name| io::open(fixture(name), &ReadOptions::new().memory_limit(512));
    assert_eq!(open("vtk/mixed-raw-none.vtu").is_ok(), cfg!(target_endian = "little"));
    assert!(open("vtk/mixed-raw-zlib.vtu").unwrap_err().to_string().contains("more than the limit"));
}

#[test]
fn joined_pieces_keep_their_ids_blocks_and_ghosts() {
    let text = fixture_text("vtk/mixed-ascii-none.vtu");
    let piece = &text[text.find("<Piece").unwrap()..text.find("</UnstructuredGrid>").unwrap()];
    let once = cases("vtk").remove(0).elements;
    let again = once.iter().map(|element| Described { index: element.index + 8, ..element.clone() });
    let twice: Vec<_> = once.iter().cloned().chain(again).collect();
    assert_eq!(describe(&read_bytes("a.vtu", text.replace(piece, &piece.repeat(2))).unwrap()), twice);
}

#[test]
fn long_text_arrays_are_split_among_tasks_at_any_layout() {
    let count = 100_000;
    for separator in [" ", "\r\n", " \t\n\n"] {
        let values: Vec<_> = (0..3 * count).map(|value| value.to_string()).collect();
        let text = format!(
            "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS {count} double\n{}\nPOLYGONS 1 4\n3 0 1 2",
            values.join(separator)
        );
        let mesh = read_bytes("long.vtk", text).unwrap();
        assert!((0..count).all(|node| mesh.point(node) == Some([0, 1, 2].map(|axis| (3 * node + axis) as f64))));
    }
}
