//! Collapsed elements in every numbering, against the elements that they stand for.

use super::CELLS_PER_TASK;
use super::repeats::any_repeats;
use crate::mesh::{Assembler, Cell, ElementType, Elements, Family, Mesh, Skipped};

const TET: &[[f64; 3]] = &[[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
const PYRAMID: &[[f64; 3]] = &[[0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [0., 1., 0.], [0.5, 0.5, 1.]];
const WEDGE: &[[f64; 3]] = &[[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.], [1., 0., 1.], [0., 1., 1.]];
const KNIFE: &[[f64; 3]] =
    &[[0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [0., 1., 0.], [0., 0., 1.], [0.5, 0.5, 1.], [1., 1., 1.]];

/// Every numbering that the turns lead to.
fn turned(nodes: &[u32], turns: &[&[usize]]) -> Vec<Vec<u32>> {
    let mut all = vec![nodes.to_vec()];
    let mut next = 0;
    while next < all.len() {
        for turn in turns {
            let numbering: Vec<u32> = turn.iter().map(|&corner| all[next][corner]).collect();
            if !all.contains(&numbering) {
                all.push(numbering);
            }
        }
        next += 1;
    }
    all
}

/// The numberings that keep an element's orientation.
fn numberings(family: Family, nodes: &[u32]) -> Vec<Vec<u32>> {
    let turns: &[&[usize]] = match family {
        Family::Tri => &[&[1, 2, 0]],
        Family::Quad => &[&[1, 2, 3, 0]],
        Family::Tet => &[&[1, 2, 0, 3], &[1, 0, 3, 2]],
        Family::Pyramid => &[&[1, 2, 3, 0, 4]],
        Family::Wedge => &[&[1, 2, 0, 4, 5, 3], &[3, 5, 4, 0, 2, 1]],
        Family::Knife => &[&[2, 3, 0, 1, 6, 5, 4]],
        Family::Hex => &[&[1, 2, 3, 0, 5, 6, 7, 4], &[3, 2, 6, 7, 0, 1, 5, 4]],
    };
    turned(nodes, turns)
}

#[test]
fn every_position_of_the_repeats_gives_the_same_element_with_the_same_orientation() {
    use Family::*;
    let cases: [(Family, &[u32], Family, _); 13] = [
        (Quad, &[0, 1, 2, 2], Tri, &TET[..3]),
        (Pyramid, &[0, 1, 2, 2, 3], Tet, TET),
        (Pyramid, &[0, 1, 2, 3, 3], Tet, TET),
        (Wedge, &[0, 1, 2, 3, 3, 3], Tet, TET),
        (Wedge, &[0, 1, 2, 0, 1, 3], Tet, TET),
        (Wedge, &[0, 3, 4, 1, 2, 4], Pyramid, PYRAMID),
        (Hex, &[0, 1, 2, 2, 3, 3, 3, 3], Tet, TET),
        (Hex, &[0, 1, 2, 3, 3, 3, 3, 3], Tet, TET),
        (Hex, &[0, 1, 1, 0, 3, 3, 2, 2], Tet, TET),
        (Hex, &[0, 1, 2, 3, 4, 4, 4, 4], Pyramid, PYRAMID),
        (Hex, &[0, 1, 2, 3, 4, 4, 2, 3], Pyramid, PYRAMID),
        (Hex, &[0, 1, 2, 2, 3, 4, 5, 5], Wedge, WEDGE),
        (Hex, &[0, 1, 2, 3, 4, 5, 6, 5], Knife, KNIFE),
    ];
    for (from, nodes, to, points) in cases {
        let right = numberings(to, &(0..points.len() as u32).collect::<Vec<_>>());
        for stored in numberings(from, nodes) {
            let mesh = Mesh::new(points, from.linear(), &stored).unwrap().reduce_collapsed().unwrap();
            let element = mesh.element(0).unwrap();
            assert_eq!(element.element_type(), to.linear(), "{stored:?}");
            assert!(right.contains(&element.nodes().to_vec()), "{stored:?} became {:?}", element.nodes());
        }
    }
}

#[test]
fn a_repeat_is_seen_at_any_two_corners() {
    for kind in [ElementType::Quad4, ElementType::Pyramid5, ElementType::Wedge6, ElementType::Hex8, ElementType::Hex20]
    {
        let distinct = Vec::from_iter((0..kind.node_count() as u32).cycle().take(3 * kind.node_count()));
        assert!(!any_repeats(kind, &distinct));
        for second in 0..kind.family().corner_count() {
            for first in 0..second {
                let mut nodes = distinct.clone();
                nodes[kind.node_count() + second] = first as u32;
                assert!(any_repeats(kind, &nodes), "{kind} {first} {second}");
            }
        }
    }
}

#[test]
fn repeats_that_make_no_element_are_left_alone() {
    let cases: [(ElementType, &[u32]); 6] = [
        (ElementType::Quad4, &[0, 1, 0, 2]),
        (ElementType::Quad4, &[0, 0, 1, 1]),
        (ElementType::Wedge6, &[0, 1, 2, 3, 4, 4]),
        (ElementType::Hex8, &[0, 1, 2, 3, 0, 1, 2, 3]),
        (ElementType::Hex8, &[0, 1, 2, 3, 4, 5, 6, 6]),
        (ElementType::Hex8, &[0, 1, 2, 3, 4, 5, 0, 6]),
    ];
    for (kind, nodes) in cases {
        let mut mesh = Mesh::new(KNIFE, kind, nodes).unwrap();
        mesh.warn_of_collapsed();
        let mesh = mesh.reduce_collapsed().unwrap();
        assert_eq!(mesh.element(0).unwrap().nodes(), nodes);
        assert!(mesh.warnings().is_empty(), "{nodes:?}");
    }
}

#[test]
fn quadratic_elements_keep_their_mid_nodes() {
    let points = vec![[0.0; 3]; 15];
    let cases: [(&[u32], ElementType); 2] = [
        (&[0, 1, 2, 2, 3, 4, 5, 5, 6, 7, 2, 8, 9, 10, 5, 11, 12, 13, 14, 14], ElementType::Wedge15),
        (&[0, 1, 2, 2, 3, 3, 3, 3, 4, 5, 2, 6, 3, 3, 3, 3, 7, 8, 9, 9], ElementType::Tet10),
    ];
    for (nodes, kind) in cases {
        let mesh = Mesh::new(&points, ElementType::Hex20, nodes).unwrap().reduce_collapsed().unwrap();
        let element = mesh.element(0).unwrap();
        assert_eq!(element.element_type(), kind);
        assert!(element.nodes().iter().copied().eq(0..kind.node_count() as u32));
    }
}

#[test]
fn index_id_and_block_are_kept_and_the_warning_changes() {
    let count = CELLS_PER_TASK + 5;
    let mut cells = Assembler::default();
    cells.push(Cell::Skipped(Skipped::Line), &[], Some(7), 0);
    for cell in 1..count {
        let nodes = if cell % 2 == 0 { [0, 1, 2, 2] } else { [0, 1, 2, 3] };
        cells.push(Cell::Measured(ElementType::Quad4), &nodes, Some(3 * cell as i64), (cell % 3) as u32);
    }
    let mut mesh = Mesh::from_sections(TET.into(), cells.finish(), ["a", "b", "c"].map(String::from).into()).unwrap();
    mesh.warn_of_collapsed();
    assert!(mesh.warnings()[0].contains("16386 tri stored as quad"));
    assert!(mesh.warnings()[0].contains("--reduce-collapsed"));

    let mesh = mesh.reduce_collapsed().unwrap();
    assert_eq!((mesh.count(Family::Tri), mesh.count(Family::Quad)), (16386, 16386));
    assert_eq!(mesh.skipped().collect::<Vec<_>>(), [("line", 1)]);
    for index in 1..count {
        let element = mesh.element(index).unwrap();
        assert_eq!(element.id(), 3 * index as i64);
        assert_eq!(element.block(), index % 3);
        assert_eq!(element.nodes().len(), 3 + index % 2);
    }
    assert!(matches!(mesh.warnings(), [only] if !only.contains("--reduce-collapsed")));
}

#[test]
fn borrowed_sections_longer_than_a_task_keep_their_order() {
    let mut quads = vec![[0_u32, 1, 2, 3]; CELLS_PER_TASK + 2];
    quads[CELLS_PER_TASK + 1] = [3, 1, 2, 3];
    let mesh = Mesh::builder(TET).elements(Elements::new(ElementType::Quad4, &quads)).build().unwrap();
    let mesh = mesh.reduce_collapsed().unwrap();
    assert_eq!(mesh.element(CELLS_PER_TASK).unwrap().nodes(), [0, 1, 2, 3]);
    assert_eq!(mesh.element(CELLS_PER_TASK + 1).unwrap().nodes(), [3, 1, 2]);
}
