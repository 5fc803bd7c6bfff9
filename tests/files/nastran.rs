//! Nastran bulk data.

use meshgauge::{Family, io};

use crate::decks::{QUAD, TRI, assert_elements, assert_skipped, assert_warns, deck, folder_of, node_lines};
use crate::solver_exports::expected;
use crate::support::{assert_edit_rejected, describe, read_bytes};

fn grids(points: &[[f64; 3]]) -> String {
    node_lines(points, |id, [x, y, z]| format!("GRID,{id},,{x:?},{y:?},{z:?}"))
}

#[test]
fn grid_points_are_moved_through_chains_of_systems() {
    let mesh = read_bytes("a.bdf", deck("frames.bdf")).unwrap();
    let (default, cylindrical, spherical, by_grids) =
        ([10.0, 1.5, 0.0], [8.0, 0.0, 4.0], [-2.0, 0.0, 0.0], [12.0, 1.0, -3.0]);
    assert_elements(
        &mesh,
        &[
            (11, "property 3", &[[0.0; 3], default, cylindrical, spherical]),
            (12, "property 8", &[default, by_grids, cylindrical]),
        ],
    );
    assert_skipped(&mesh, &[("line", 1)]);
    assert!(mesh.warnings().is_empty());
}

#[test]
fn every_way_of_writing_a_card_gives_the_same_element() {
    let points = &expected().types["hex8"].nodes;
    for card in [
        "CHEXA   9       4       1       2       3       4       5       6\n        7       8",
        "CHEXA          9       4       1       2       3       4       5       6+0000001\n+00000017       8",
        "CHEXA   9       4       1       2       3       4       5       6       00000010\n+A      7       8",
        "chexa\t9\t4\t1\t2\t3\t4\t5\t6 $ note, with a comma\n$ note\n\n\t7\t8",
        "CHEXA*  9               4               1               2\n*       3               4               5               6\n*       7               8",
        "CHEXA*\t9\t\t4\t\t1\t\t2\n*\t3\t\t4\t\t5\t\t6\n*\t7\t\t8",
        "CHEXA,9,4,1,2,3,4,5,6\n,7,8",
        " CHEXA, 9, 4, 1, 2, 3, 4, 5, 6,\n+, 7, 8",
        "CHEXA,9,4,1,2,3,4,5,6,+1\n+1      7       8       0       0",
        "CHEXA,9,4,1,2,3,4,5,6,7,8",
        "CHEXA*,9,4,1,2,*A\n*A,3,4,5,6\n*,7,8",
    ] {
        let mesh = read_bytes("a.bdf", format!("{card}\n{}", grids(points))).unwrap();
        assert_elements(&mesh, &[(9, "property 4", points)]);
        assert!(mesh.warnings().is_empty(), "{card}");
    }
}

#[test]
fn less_common_cards_have_their_own_node_orders() {
    let types = expected().types;
    for (kind, card) in [
        ("tri3", "CTRIAR,1,1,1,2,3,45."),
        ("tri6", "CTRIAX6,1,1,1,4,2,5,3,6"),
        ("tri6", "CTRIAX,1,1,1,2,3,4,5,6"),
        ("quad4", "CSHEAR,1,1,1,2,3,4"),
        ("quad4", "CQUAD8,1,1,1,2,3,4,,\n,,,.1,.1,.1,.1"),
        ("quad8", "CQUAD,1,1,1,2,3,4,5,6\n,7,8"),
        ("quad9", "CQUAD,1,1,1,2,3,4,5,6\n,7,8,9"),
        ("pyramid5", "CPYRA,1,1,1,2,3,4,5"),
    ] {
        let element = &describe(&read_bytes("a.bdf", grids(&types[kind].nodes) + card).unwrap())[0];
        assert_eq!((&*element.kind, &element.nodes), (kind, &types[kind].nodes), "{card}");
    }
}

#[test]
fn blank_mid_side_nodes_leave_the_corners_and_a_warning() {
    let points = &expected().types["quad9"].nodes;
    // The second has as many nodes as a complete quad8.
    for card in ["CQUAD8,1,1,1,2,3,4,,6\n,7,8", "CQUAD,1,1,1,2,3,4,5,6\n,7,,9"] {
        let mesh = read_bytes("a.bdf", grids(points) + card).unwrap();
        assert_elements(&mesh, &[(1, "property 1", &points[..4])]);
        assert_warns(&mesh, "mid-side nodes, measured by their corners: 1");
    }
}

#[test]
fn superelements_number_their_own_grid_points() {
    let text = format!(
        "BEGIN BULK\n{}CQUAD4,1,1,1,2,3,4\nSELOC,2,1,2,3,1,2,3\nBEGIN SUPER = 2\n{}CTRIA3,1,1,1,2,3\nENDDATA\nCTRIA3,2,1,1,2,3\n",
        grids(&QUAD),
        grids(&TRI)
    );
    let mesh = read_bytes("a.bdf", text).unwrap();
    assert_elements(&mesh, &[(1, "property 1", &QUAD), (1, "SUPER=2 property 1", &TRI)]);
    assert_warns(&mesh, "SELOC");
}

#[test]
fn includes_may_have_names_over_several_lines() {
    let folder = folder_of(&[
        (
            "job.dat",
            "BEGIN BULK\ninclude 'mesh/\n   grids.blk' $ note\nINCLUDE elements.blk\nCTRIA3,2,1,1,2,3\n".into(),
        ),
        ("mesh/grids.blk", grids(&QUAD).repeat(2)),
        ("elements.blk", "CQUAD4,1,,1,2,3,4\nENDDATA".into()),
    ]);
    let mesh = io::read(folder.path().join("job.dat")).unwrap();
    assert_elements(&mesh, &[(1, "", &QUAD)]);
    assert_warns(&mesh, "an included file has ENDDATA");
}

#[test]
fn cards_are_not_cut_between_parallel_tasks() {
    let card = |id| format!("CHEXA,{id},{},1,2,3,4,5,6\n$ note\n,7,8\n", id % 3);
    let text = (1..=30_000).map(card).collect::<String>() + &grids(&expected().types["hex8"].nodes);
    let mesh = read_bytes("a.bdf", text).unwrap();
    assert_eq!(mesh.count(Family::Hex), 30_000);
    assert!(
        describe(&mesh)
            .iter()
            .all(|hex| hex.id == hex.index as i64 + 1 && hex.block == format!("property {}", hex.id % 3))
    );
}

#[test]
fn a_cut_deck_is_rejected_wherever_the_cut_is() {
    let text = deck("frames.bdf");
    for len in 0..text.find("ENDDATA").unwrap() {
        assert!(read_bytes("a.bdf", &text[..len]).is_err(), "cut to {len} bytes");
    }
}

#[test]
fn unknown_elements_are_named() {
    let mesh = read_bytes("a.bdf", deck("frames.bdf").replace("ENDDATA", "CIFHEX,20,1\nENDDATA")).unwrap();
    assert_warns(&mesh, "CIFHEX elements, which are not measured: 1");
}

#[test]
fn faults_name_their_line() {
    let text = deck("frames.bdf");
    for (edit, words) in [
        (("2,50,3", "2,51,3"), "element 12 uses grid point 51"),
        (("2,50,3", "2,50"), "found nothing"),
        (("40,7,2.", "40,7,nan"), "not a finite number"),
        (("40,7,2.", "40,8,2."), "defines coordinate system 8"),
        (("CORD2C,6,5", "CORD2C,6,6"), "in terms of itself"),
        (("0.,0.,4.", "0.,0.,3."), "in line"),
        (("60      70      2", "60      71      2"), "grid point 71"),
        (("GRID    70", "GRID    60"), "defined twice"),
        (("*G3     1.", "*G4     1."), "straight after its card"),
        (("GRID,40,7,2.,90.,180.", "=,*1,=,*1."), "replicated"),
        (("GRID,40,7,2.,90.,180.", "GRID 40 7 2. 90. 180."), "8 columns each"),
        (("CONM2 ", "INCLUDE 'open"), "no closing quote"),
    ] {
        assert_edit_rejected("a.bdf", &text, edit, words);
    }
}
