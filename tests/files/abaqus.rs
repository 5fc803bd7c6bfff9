//! Abaqus and CalculiX decks.

use approx::assert_abs_diff_eq;
use meshgauge::{Family, Place, io};

use crate::decks::{QUAD, TRI, assert_elements, assert_skipped, assert_warns, deck, folder_of, node_lines};
use crate::solver_exports::expected;
use crate::support::{assert_edit_rejected, assert_rejected, describe, read_bytes};

fn nodes(points: &[[f64; 3]]) -> String {
    format!("*NODE\n{}", node_lines(points, |id, [x, y, z]| format!("{id}, {x}, {y}, {z}")))
}

fn list(numbers: impl Iterator<Item = usize>) -> String {
    numbers.map(|number| number.to_string()).collect::<Vec<_>>().join(", ")
}

#[test]
fn instances_are_moved_then_turned_and_sections_name_the_blocks() {
    let mesh = read_bytes("a.inp", deck("assembly.inp")).unwrap();
    let placed = |[x, y, z]: [f64; 3]| [10.0 - y, x, z];
    assert_elements(
        &mesh,
        &[
            (5, "Left.Everything", &QUAD),
            (8, "Left.Thin skin", &TRI),
            (5, "Right.Everything", &QUAD.map(placed)),
            (8, "Right.Thin skin", &TRI.map(placed)),
        ],
    );
    assert_skipped(&mesh, &[("line", 3)]);
    assert!(mesh.warnings().is_empty());
}

#[test]
fn a_turn_about_the_diagonal_swaps_the_axes() {
    let text = deck("assembly.inp").replace(" 10.0, 0.0, 0.0, 10.0, 0.0, 1.0, 90.0", "0,0,0, 2,2,2, 120");
    let turned = &describe(&read_bytes("a.inp", text).unwrap())[2].nodes;
    assert_abs_diff_eq!(turned.as_flattened(), QUAD.map(|[x, y, z]| [z, x + 10.0, y]).as_flattened(), epsilon = 1e-14);
}

#[test]
fn local_systems_place_the_nodes_that_follow() {
    let text = "*SYSTEM\n1,2,3\n*NODE\n1, 1,,1\n\
                *SYSTEM\n0,0,0, 0,5,7\n*NODE\n2, 1,2,3\n\
                *SYSTEM\n0,0,1, 0,0,4\n5,0,9\n*NODE, SYSTEM=C\n3, 2,90,5\n\
                *SYSTEM\n*NODE, system=s\n4, 2,90,30\n\
                *ELEMENT, TYPE=C3D4\n1, 1,2,3,4\n";
    let found = &describe(&read_bytes("a.inp", text).unwrap())[0].nodes;
    let right = [[2.0, 2.0, 4.0], [-2.0, 1.0, 3.0], [2.0, 5.0, 1.0], [0.0, 3_f64.sqrt(), 1.0]];
    assert_abs_diff_eq!(found.as_flattened(), right.as_flattened(), epsilon = 1e-14);
}

#[test]
fn types_are_known_by_their_names() {
    let types = expected().types;
    let names = [
        ("tri3", "S3R STRI3 CAX3H DC2D3 R3D3 M3D3"),
        ("tri6", "STRI65 CPE6MH S6 DS6"),
        ("quad4", "S4R5 CPEG4R CGAX4 AC2D4 SFM3D4"),
        ("quad8", "S8R5 CPS8R DCAX8"),
        ("quad9", "S9R5 M3D9R"),
        ("tet4", "C3D4H DC3D4 AC3D4"),
        ("tet10", "C3D10MH C3D10HS DC3D10"),
        ("wedge6", "SC6R F3D6"),
        ("wedge15", "C3D15H C3D15V"),
        ("wedge18", "C3D15V C3D15VH"),
        ("hex8", "C3D8I c3d8rt SC8R CSS8 EC3D8R F3D8"),
        ("hex20", "C3D20RH DC3D20"),
    ];
    for (kind, name) in names.into_iter().flat_map(|(kind, names)| names.split(' ').map(move |name| (kind, name))) {
        let points = &types[kind].nodes;
        let text = format!("{}*ELEMENT, TYPE={name}\n7, {}\n", nodes(points), list(1..=points.len()));
        let element = &describe(&read_bytes("a.inp", text).unwrap())[0];
        assert_eq!((&*element.kind, &element.nodes), (kind, points), "{name}");
    }
}

#[test]
fn elements_go_on_with_or_without_commas() {
    let points = &expected().types["hex20"].nodes;
    for (middle, end) in [(",", ""), ("", ""), (",", ",")] {
        let element = |id| format!("{id}, {}{middle}\n** note\n{}{end}\n", list(1..=10), list(11..=20));
        // Enough of them for several parallel tasks.
        let text = format!("{}*ELEMENT, TYPE=C3D20,\n{}", nodes(points), (1..=12_000).map(element).collect::<String>());
        let elements = describe(&read_bytes("a.inp", text).unwrap());
        assert_eq!(elements.len(), 12_000);
        assert!(elements.iter().all(|element| element.id == element.index as i64 + 1 && &element.nodes == points));
    }
}

#[test]
fn an_unusual_number_of_nodes_leaves_the_corners_and_a_warning() {
    let start = nodes(&expected().types["hex27"].nodes);
    for element in [format!("C3D6\n1, {},\n16, 17, 18", list(1..=15)), format!("C3D27\n1, {}, 0, 23", list(1..=21))] {
        let mesh = read_bytes("a.inp", format!("{start}*ELEMENT, TYPE={element}\n")).unwrap();
        assert!(mesh.element_count() == 1 && mesh.element(0).unwrap().nodes().len() <= 8);
        assert_warns(&mesh, "measured by their corners: 1");
    }
}

#[test]
fn data_lines_may_come_from_other_files() {
    let folder = folder_of(&[
        ("job.inp", "*NODE, INPUT=\"the nodes.txt\"\n*INCLUDE, INPUT=mesh\\elements.inp\n".into()),
        ("the nodes.txt", nodes(&QUAD).replace("*NODE\n", "")),
        ("mesh/elements.inp", "*ELEMENT, TYPE=CPS4, ELSET=A\n*include, input=rows.inp".into()),
        ("mesh/rows.inp", "3, 1, 2, 3, 4".into()),
    ]);
    let file = io::open(folder.path().join("job.inp"), &io::ReadOptions::new()).unwrap();
    assert_eq!(file.files().len(), 4);
    assert_elements(&file.into_mesh().unwrap(), &[(3, "A", &QUAD)]);
}

#[test]
fn what_is_left_out_is_named() {
    for (old, new, words) in [
        ("*Step", "*Imperfection, file=buckle\n*Step", "*IMPERFECTION"),
        ("*Assembly", "*Part, name=Spare\n*End Part\n*Assembly", "no instance"),
        ("name=Left, part=PLATE", "instance=Old, library=old", "imported"),
        ("type=S3", "type=COH2D4", "\"COH2D4\", which are not measured: 2"),
        (" 99, 4.0", " 99, 3.0\n 99, 4.0", "defined again"),
    ] {
        assert_warns(&read_bytes("a.inp", deck("assembly.inp").replace(old, new)).unwrap(), words);
    }
}

#[test]
fn sets_that_name_each_other_or_have_huge_ranges_end() {
    let sets = "*ELSET, ELSET=A\nB\n*ELSET, ELSET=B\nA\n*ELSET, ELSET=C, GENERATE\n-9000000000000000000, 9000000000000000000\n";
    let mesh = read_bytes("a.inp", format!("{}*ELEMENT, TYPE=S3\n1, 1, 2, 3\n{sets}", nodes(&TRI))).unwrap();
    assert_eq!(mesh.count(Family::Tri), 1);
    assert_warns(&mesh, "sets overlap too much");
}

#[test]
fn faults_name_their_line() {
    let text = deck("assembly.inp");
    for (edit, words) in [
        (("99, 4.0", "99, NaN"), "not a finite number"),
        (("99, 4.0", "99, <width>"), "expected a coordinate"),
        (("8, 30, 99", "8, 30, 98"), "element 8 uses node 98"),
        (("8, 30, 99, 20", "8, 30, 99"), "and 3 nodes"),
        (("*Element, type=B31", "*Element"), "needs the parameter TYPE"),
        (("*Step", "*NGEN"), "*NGEN is not supported"),
        (("*Step", "*Elgen"), "*ELGEN is not supported"),
        (("part=Plate", "part=Slab"), "no part \"SLAB\""),
        (("1.0, 90.0", "0.0, 90.0"), "axis of rotation"),
        (("*Step", "*Include, input=absent.inp"), "cannot include \"absent.inp\""),
    ] {
        assert_edit_rejected("a.inp", &text, edit, words);
    }
    assert_rejected("a.inp", &text[..text.find("*End Part").unwrap()], Some(Place::Line(3)), "may be cut");
}

#[test]
fn instances_cannot_multiply_a_small_deck_without_end() {
    let part = format!("*PART, NAME=P\n{}*END PART\n", nodes(&[[0.0; 3]; 20_000]));
    let error = read_bytes("a.inp", part + &"*INSTANCE, PART=P\n*END INSTANCE\n".repeat(5000)).unwrap_err();
    assert!(error.to_string().contains("1000 times as large"), "{error}");
}
