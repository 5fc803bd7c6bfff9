//! STL, OBJ, PLY and OFF.

use std::fs;

use meshgauge::Place;

use crate::decks::{QUAD, TRI, assert_elements, assert_skipped, deck};
use crate::support::{assert_edit_rejected, assert_rejected, describe, fixture, read_bytes};

#[test]
fn obj_has_negative_and_forward_numbers_joined_lines_and_groups() {
    let mesh = read_bytes("a.obj", deck("plate.obj")).unwrap();
    assert_elements(&mesh, &[(0, "plate", &QUAD), (1, "tip", &TRI)]);
    assert_skipped(&mesh, &[("line", 1), ("polygon", 1)]);
}

#[test]
fn obj_that_ends_within_a_node_of_a_face_is_cut() {
    let text = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1//1 2//1 3//1 4//1";
    assert_eq!(read_bytes("a.obj", text).unwrap().element_count(), 1);
    for lost in [1, 2, 3, 6, 7, 8] {
        assert_rejected("a.obj", &text[..text.len() - lost], Some(Place::Line(5)), "it is cut");
    }
}

#[test]
fn off_has_colours_and_several_headers() {
    for header in ["COFF\n5 3 0", "OFF 5 3 0", "OFF5 3 0", "5 3 0", "nOFF\n2\n5 3 0", "4OFF\n5\n3"] {
        let mesh = read_bytes("a.off", deck("plate.off").replace("COFF\n# With colours\n5 3 0", header)).unwrap();
        assert_elements(&mesh, &[(0, "", &QUAD), (1, "", &TRI)]);
        assert_skipped(&mesh, &[("polygon", 1)]);
    }
}

#[test]
fn ply_properties_come_in_any_order() {
    let mesh = read_bytes("a.ply", deck("plate.ply")).unwrap();
    assert_elements(&mesh, &[(0, "", &QUAD), (1, "", &TRI)]);
    assert_skipped(&mesh, &[("line", 1)]);
}

#[test]
fn ply_may_be_big_endian_and_flat() {
    let header = "ply\r\nformat binary_big_endian 1.0\r\nelement vertex 3\r\nproperty float32 x\r\nproperty float32 y\r\n\
                  element face 1\r\nproperty list uint8 uint16 vertex_index\r\nend_header\r\n";
    let nodes = TRI.map(|[x, y, _]| [(x as f32).to_be_bytes(), (y as f32).to_be_bytes()].concat()).concat();
    let bytes = [header.as_bytes(), &nodes, &[3, 0, 0, 0, 1, 0, 2]].concat();
    assert_elements(&read_bytes("a.ply", &bytes).unwrap(), &[(0, "", &TRI)]);
    assert_rejected("a.ply", &bytes[..bytes.len() - 1], Some(Place::Byte(bytes.len() as u64 - 2)), "cut or wrong");
}

#[test]
fn each_stl_solid_is_a_block() {
    assert_elements(&read_bytes("a.stl", deck("plate.stl")).unwrap(), &[(0, "left half", &QUAD[..3]), (1, "", &TRI)]);
}

#[test]
fn binary_stl_may_start_with_solid_but_not_lie() {
    let mut bytes = fs::read(fixture("solvers/gmsh_binary.stl")).unwrap();
    let clean = describe(&read_bytes("a.stl", &bytes).unwrap());
    bytes[..12].copy_from_slice(b"solid\nfacet ");
    assert_eq!(describe(&read_bytes("a", &bytes).unwrap()), clean);
    assert_eq!(describe(&read_bytes("a.stl", [&bytes[..], b"\0\0"].concat()).unwrap()), clean);
    for (count, words) in [(u32::MAX, "for 4294967295 triangles"), (0, "counts 0 triangles")] {
        bytes[80..84].copy_from_slice(&count.to_le_bytes());
        assert_rejected("a.stl", &bytes, Some(Place::Byte(84)), words);
    }
}

#[test]
fn faults_name_their_line() {
    for (name, edit, words) in [
        ("plate.obj", ("v 4.0", "v nan"), "not a finite number"),
        ("plate.obj", ("v 4.0", "v\u{a0}4.0"), "expected a statement"),
        ("plate.obj", ("5/1", "6/1"), "uses node 6"),
        ("plate.obj", ("5/1", "0/1"), "uses node 0"),
        ("plate.obj", ("5/1", "-5/1"), "uses node -5"),
        ("plate.obj", (" 5/1 3/1", ""), "may be cut"),
        ("plate.off", ("4.0", "1e999"), "not a finite number"),
        ("plate.off", ("3 1 4 2", "3 1 5 2"), "uses node 5"),
        ("plate.off", ("3 1 4 2", "3000000000 1 4 2"), "expected a node number"),
        ("plate.off", ("COFF", "OFF BINARY"), "binary OFF"),
        ("plate.ply", ("4.0", "nan"), "not a finite number"),
        ("plate.ply", ("3 1 4 2", "3 1 5 2"), "uses node 5"),
        ("plate.ply", ("3 1 4 2", "3 1 1.5 2"), "expected a node number"),
        ("plate.ply", ("vertex 5", "vertex 5000000000"), "cut or wrong"),
        ("plate.stl", ("4.0", "nan"), "not a finite number"),
        ("plate.stl", ("endloop", "vertex 0 1 0"), "expected endloop"),
    ] {
        assert_edit_rejected(name, &deck(name), edit, words);
    }
    assert_rejected("a.off", deck("plate.off").replace("5 3 0", "5 3000000000 0"), Some(Place::Line(11)), "may be cut");
    assert_rejected("a.off", deck("plate.off").replace("5 3 0", "5 2 0"), Some(Place::Line(11)), "more follows");
    assert_rejected("a.stl", deck("plate.stl").replace("endsolid\n", ""), Some(Place::Line(17)), "may be cut");
}
