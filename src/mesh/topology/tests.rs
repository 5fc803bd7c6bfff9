//! Adjacency against the counts that grids must have.

use std::collections::BTreeSet;

use super::faces::Faces;
use super::{Fans, NO_NODE, NodeCells};
use crate::mesh::generate::{Grid, Kind};
use crate::mesh::{ElementType, Elements, Mesh};

fn grid(kind: Kind, side: usize) -> Mesh<'static> {
    Grid::new(kind, side).build().unwrap()
}

/// The cells of each face that has more than one.
fn shared_faces(faces: &Faces) -> Vec<Vec<u32>> {
    let shared = faces.iter().filter(|sides| sides.len() > 1);
    shared.map(|sides| sides.iter().map(|side| side.cell).collect()).collect()
}

#[test]
fn a_box_has_the_faces_of_its_closed_form_and_obeys_eulers_formula() {
    // The box has more nodes than one parallel task takes, and its tets fill several ranges of batches.
    const N: usize = 17;
    let squares = 3 * N * N * (N + 1);
    let squares_per_direction = squares / 3;
    let cubes = N * N * N;
    let cases = [
        (Kind::Hex, squares, 6 * N * N),
        (Kind::Pyramid, squares + 12 * cubes, 6 * N * N),
        (Kind::Wedge, squares + squares_per_direction + cubes, 8 * N * N),
        (Kind::Tet, 2 * squares + 6 * cubes, 12 * N * N),
    ];
    for (kind, face_count, boundary_count) in cases {
        let mesh = grid(kind, N);
        let faces = Faces::of(&mesh).unwrap();
        let with_sides = |count: usize| faces.iter().filter(|sides| sides.len() == count).count();
        assert_eq!(faces.iter().len(), face_count, "{kind}");
        assert_eq!(with_sides(1), boundary_count, "{kind}");
        assert_eq!(with_sides(2), face_count - boundary_count, "{kind}");

        let mut edges = BTreeSet::new();
        for sides in faces.iter() {
            let ring: Vec<u32> = faces.corners(sides[0]).collect();
            for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                edges.insert((from.min(to), from.max(to)));
            }
        }
        // A ball has V − E + F − C = 1.
        assert_eq!(mesh.node_count() + face_count, edges.len() + mesh.element_count() + 1, "{kind}");
    }
}

#[test]
fn the_two_cells_of_a_face_run_round_it_in_opposite_directions() {
    for kind in [Kind::Tet, Kind::Pyramid, Kind::Wedge, Kind::Hex] {
        let faces = Faces::of(&grid(kind, 3)).unwrap();
        for sides in faces.iter().filter(|sides| sides.len() == 2) {
            assert!(sides[0].cell < sides[1].cell);
            let first: Vec<u32> = faces.corners(sides[0]).collect();
            let mut second: Vec<u32> = faces.corners(sides[1]).collect();
            second.reverse();
            let turn = second.iter().position(|&node| node == first[0]).unwrap();
            second.rotate_left(turn);
            assert_eq!(first, second, "{kind}");
        }
    }
}

#[test]
fn a_face_keeps_all_of_its_cells() {
    let points = vec![[0.0; 3]; 12];
    let mesh = Mesh::builder(&points)
        .elements(Elements::vtk(&[3], &[0, 2], &[0, 1]))
        .elements(Elements::new(ElementType::Tet4, &[0, 1, 2, 3, 2, 1, 0, 4]))
        .elements(Elements::new(ElementType::Tri3, &[1, 2, 0]))
        .elements(Elements::new(ElementType::Tet10, &[1, 2, 0, 5, 6, 7, 8, 9, 10, 11]))
        .elements(Elements::new(ElementType::Tet4, &[0, 1, 2, 3]).ghosts(&[1]))
        // This quad has the triangle's nodes among its own, but is another face.
        .elements(Elements::new(ElementType::Quad4, &[0, 1, 2, 11]))
        .build()
        .unwrap();
    let faces = Faces::of(&mesh).unwrap();
    assert_eq!(faces.iter().len(), 1 + 3 * 3 + 1);
    assert_eq!(shared_faces(&faces), [[1, 2, 3, 4]]);

    let shared = faces.iter().find(|sides| sides.len() > 1).unwrap();
    let solids: Vec<bool> = shared.iter().map(|&side| faces.is_of_solid(side)).collect();
    assert_eq!(solids, [true, true, false, true]);
    assert_eq!(faces.cell_corners(4), [1, 2, 0, 5]);
    assert!(faces.cell_corners(0).is_empty() && faces.cell_corners(5).is_empty());
}

#[test]
fn a_node_of_a_grid_has_the_cells_on_each_side_of_it() {
    const N: u32 = 26;
    let cells = NodeCells::of(&grid(Kind::Hex, N as usize)).unwrap();
    let beside = |plane: u32| plane.saturating_sub(1)..N.min(plane + 1);
    let row = N + 1;
    for node in 0..row.pow(3) {
        let mut expected = Vec::new();
        for k in beside(node / row / row) {
            for j in beside(node / row % row) {
                expected.extend(beside(node % row).map(|i| i + N * (j + N * k)));
            }
        }
        assert_eq!(cells.at(node), expected, "node {node}");
    }
    assert_eq!(cells.at_any([2, 0, 1]), [0, 1, 2]);
    assert!(cells.at(row.pow(3)).is_empty());
}

#[test]
fn a_collapsed_cell_is_listed_once_and_mid_nodes_count() {
    let points = vec![[0.0; 3]; 7];
    let mesh = Mesh::builder(&points)
        .elements(Elements::new(ElementType::Quad4, &[0, 1, 2, 2]))
        .elements(Elements::new(ElementType::Tri6, &[0, 2, 3, 4, 5, 1]))
        .build()
        .unwrap();
    let cells = NodeCells::of(&mesh).unwrap();
    let found: Vec<&[u32]> = (0..7).map(|node| cells.at(node)).collect();
    assert_eq!(found, [&[0, 1][..], &[0, 1], &[0, 1], &[1], &[1], &[1], &[]]);
}

#[test]
fn only_the_inner_nodes_of_a_square_have_fans() {
    const N: usize = 70;
    for (kind, valence) in [(Kind::Quad, 4), (Kind::Tri, 6)] {
        let mesh = grid(kind, N);
        let fans = Fans::of(&mesh);
        for node in 0..mesh.node_count() {
            let is_inner = (1..N).contains(&(node % (N + 1))) && (1..N).contains(&(node / (N + 1)));
            let fan = fans.around(node);
            assert_eq!(fan.len(), if is_inner { valence } else { 0 }, "{kind} {node}");
            assert!(fan.iter().all(|corner| (corner.opposite == NO_NODE) == (kind == Kind::Tri)));
        }
    }
}

#[test]
fn a_fan_lists_its_cells_from_the_last_to_the_first() {
    // The nodes are 6 7 8 over 3 4 5 over 0 1 2.
    let fans = Fans::of(&grid(Kind::Quad, 2));
    let fan: Vec<_> = fans.around(4).iter().map(|corner| [corner.next, corner.opposite, corner.previous]).collect();
    assert_eq!(fan, [[5, 8, 7], [7, 6, 3], [1, 2, 5], [3, 0, 1]]);
}

#[test]
fn an_empty_mesh_has_no_adjacency() {
    let mesh = Mesh::builder(Vec::<[f64; 3]>::new()).build().unwrap();
    assert_eq!(Faces::of(&mesh).unwrap().iter().len(), 0);
    assert!(NodeCells::of(&mesh).unwrap().at(0).is_empty());
}
