//! SU2.

use meshgauge::Place;

use crate::decks::{QUAD, TRI, assert_elements, assert_skipped, deck, node_lines};
use crate::solver_exports::expected;
use crate::support::{assert_edit_rejected, assert_rejected, read_bytes};

#[test]
fn zones_are_blocks_and_markers_are_not_cells() {
    let mesh = read_bytes("a.su2", deck("zones.su2")).unwrap();
    assert_elements(&mesh, &[(0, "zone 1", &QUAD), (1, "zone 2", &TRI)]);
    assert_skipped(&mesh, &[]);
}

#[test]
fn wedges_may_be_in_either_order() {
    let points = &expected().types["wedge6"].nodes;
    for nodes in ["0 1 2 3 4 5", "0 2 1 3 5 4"] {
        let lines = node_lines(points, |_, [x, y, z]| format!("{x} {y} {z}"));
        let mesh = read_bytes("a.su2", format!("NDIME=3\nNELEM=1\n13 {nodes} 41\nNPOIN=6\n{lines}")).unwrap();
        assert_elements(&mesh, &[(41, "", points)]);
    }
}

#[test]
fn faults_name_their_line() {
    let text = deck("zones.su2");
    for (edit, words) in [
        (("4.0 0.0", "4.0 inf"), "not a finite number"),
        (("5 0 1 2", "5 0 1 3"), "uses node 3"),
        (("5 0 1 2", "22 0 1 2"), "element type 22"),
        (("5 0 1 2", "5 0 1"), "expected a node number"),
        (("NMARK= 0", "5 0 1 2"), "as many lines as were announced"),
    ] {
        assert_edit_rejected("a.su2", &text, edit, words);
    }
    assert_rejected("a.su2", text.replace("NPOIN= 3", "NPOIN= 3000000000"), Some(Place::Line(24)), "may be cut");
    assert_rejected("a.su2", &text[..text.find("IZONE= 2").unwrap()], Some(Place::Line(15)), "expected 2 zones");
}
