//! Medit's text and binary forms.

use meshgauge::Place;

use crate::decks::{QUAD, TRI, assert_elements, assert_skipped, assert_warns, deck, node_lines};
use crate::solver_exports::expected;
use crate::support::{assert_edit_rejected, assert_rejected, describe, read_bytes};

/// A file with one element of all the points, in their order.
fn one_element(keyword: &str, points: &[[f64; 3]], more: &str) -> String {
    let vertices = node_lines(points, |_, [x, y, z]| format!("{x} {y} {z} 0"));
    let nodes: String = (1..=points.len()).map(|node| format!("{node} ")).collect();
    format!(
        "MeshVersionFormatted 2\nDimension 3\nVertices\n{}\n{vertices}{keyword}\n1\n{nodes}1\n{more}End\n",
        points.len()
    )
}

/// The quad as a binary file, with a keyword to skip.
fn binary(version: usize, big_endian: bool) -> Vec<u8> {
    let ordered = |bytes: &[u8]| if big_endian { bytes.iter().rev().copied().collect() } else { bytes.to_vec() };
    let whole = |value: usize, wide: bool| ordered(&(value as u64).to_le_bytes()[..if wide { 8 } else { 4 }]);
    let int = |value| whole(value, version == 4);
    let real =
        |value: f64| if version == 1 { ordered(&(value as f32).to_le_bytes()) } else { ordered(&value.to_le_bytes()) };
    let vertices = QUAD.map(|[x, y, _]| [real(x), real(y), int(0)].concat()).concat();
    let fields = [
        (3, whole(2, false)),
        (4, [int(4), vertices].concat()),
        (13, [1, 4].map(int).concat()),
        (7, [1, 1, 2, 3, 4, 7].map(int).concat()),
        (54, Vec::new()),
    ];
    let mut bytes = [whole(1, false), whole(version, false)].concat();
    for (code, data) in fields {
        let next = bytes.len() + 4 + whole(0, version >= 3).len() + data.len();
        bytes.extend([whole(code, false), whole(if code == 54 { 0 } else { next }, version >= 3), data].concat());
    }
    bytes
}

#[test]
fn keywords_come_in_any_order_and_references_are_blocks() {
    let mesh = read_bytes("a.mesh", deck("plate.mesh")).unwrap();
    assert_elements(&mesh, &[(0, "reference 7", &QUAD), (1, "reference -2", &TRI)]);
    assert_skipped(&mesh, &[("line", 1)]);
}

#[test]
fn every_binary_version_is_read_in_both_byte_orders() {
    for (version, big_endian) in (1..=4).flat_map(|version| [(version, false), (version, true)]) {
        assert_elements(&read_bytes("a", binary(version, big_endian)).unwrap(), &[(0, "reference 7", &QUAD)]);
    }
}

#[test]
fn an_ordering_table_places_the_nodes() {
    let types = expected().types;
    for (kind, keyword) in [
        ("tri6", "TrianglesP2"),
        ("quad9", "QuadrilateralsQ2"),
        ("tet10", "TetrahedraP2"),
        ("wedge18", "PrismsP2"),
        ("hex27", "HexahedraQ2"),
    ] {
        let mut points = types[kind].parametric.clone();
        points.sort_by(|a, b| a.partial_cmp(b).unwrap());
        let table = node_lines(&points, |_, point| match (kind, point.map(|value| (2.0 * value) as i32)) {
            ("tri6", [i, j, _]) => format!("{} {i} {j}", 2 - i - j),
            ("quad9", [i, j, _]) => format!("{i} {j}"),
            ("tet10", [i, j, k]) => format!("{} {i} {j} {k}", 2 - i - j - k),
            ("wedge18", [i, j, k]) => format!("{} {i} {j} {k}", 2 - i - j),
            (_, [i, j, k]) => format!("{i} {j} {k}"),
        });
        let text = one_element(keyword, &points, &format!("{keyword}Ordering\n{}\n{table}", points.len()));
        let element = &describe(&read_bytes("a.mesh", text).unwrap())[0];
        assert_eq!((&*element.kind, &element.nodes), (kind, &types[kind].parametric));
    }
}

#[test]
fn nodes_whose_meaning_is_unsure_leave_the_corners_and_a_warning() {
    let types = expected().types;
    for (kind, keyword, more, corners, words) in [
        ("hex27", "HexahedraQ2", "", 8, "no Ordering"),
        ("tet10", "TetrahedraP2", "BezierBasis 1\n", 4, "Bézier"),
        ("quad9", "Quadrilaterals", "", 4, "more nodes than their keyword"),
    ] {
        let mesh = read_bytes("a.mesh", one_element(keyword, &types[kind].nodes, more)).unwrap();
        assert_elements(&mesh, &[(0, "reference 1", &types[kind].nodes[..corners])]);
        assert_warns(&mesh, words);
    }
}

#[test]
fn faults_name_their_line_or_byte() {
    let text = deck("plate.mesh");
    for (edit, words) in [
        (("4.0 0.0", "4.0 nan"), "not a finite number"),
        (("2 5 3", "2 6 3"), "uses node 6"),
        (("Vertices\n5", "Vertices\n5000000000"), "cut or wrong"),
        (("Vertices\n5", "Vertices\n4"), "4 entries are announced, but 5 follow"),
        (("Dimension 2", "Dimension 4"), "not 2 or 3"),
    ] {
        assert_edit_rejected("a.mesh", &text, edit, words);
    }
    let mut bytes = binary(2, false);
    assert_rejected("a.meshb", &bytes[..60], Some(Place::Byte(28)), "cut or wrong");
    bytes[31] = 0x7f;
    assert_rejected("a.meshb", bytes, Some(Place::Byte(32)), "the number of vertices is 2130706436");
}
