//! Elements to measure: ideal ones, and ways to distort and move them.

use fastrand::Rng;
use meshgauge::{ElementType, Family};

use crate::support::{Nodes, Point};

pub const CORNER_TET: [Point; 4] = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
pub const FRUSTUM: [Point; 8] =
    [[0., 0., 0.], [2., 0., 0.], [2., 2., 0.], [0., 2., 0.], [0., 0., 1.], [1., 0., 1.], [1., 1., 1.], [0., 1., 1.]];

/// The families that have an ideal element: all but the knife.
pub fn regular_families() -> impl Iterator<Item = Family> {
    Family::ALL.iter().copied().filter(|&family| family != Family::Knife)
}

pub fn planar(points: &[[f64; 2]]) -> Nodes {
    points.iter().map(|&[x, y]| [x, y, 0.0]).collect()
}

pub fn extruded(base: &[Point], height: f64) -> Nodes {
    [base, &moved(base, [0.0, 0.0, height])].concat()
}

/// The element with unit edges; the knife is a unit cube with two nodes merged.
pub fn ideal(family: Family) -> Nodes {
    let with = |family, more: &[Point]| [&ideal(family), more].concat();
    match family {
        Family::Tri => planar(&[[0.0, 0.0], [1.0, 0.0], [0.5, 0.75f64.sqrt()]]),
        Family::Quad => planar(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]),
        Family::Tet => with(Family::Tri, &[[0.5, (1.0f64 / 12.0).sqrt(), (2.0f64 / 3.0).sqrt()]]),
        Family::Pyramid => with(Family::Quad, &[[0.5, 0.5, 0.5f64.sqrt()]]),
        Family::Wedge => extruded(&ideal(Family::Tri), 1.0),
        Family::Knife => with(Family::Quad, &[[0.0, 0.0, 1.0], [0.5, 0.5, 1.0], [1.0, 1.0, 1.0]]),
        _ => extruded(&ideal(Family::Quad), 1.0),
    }
}

/// For each node of VTK's complete quadratic cell beyond the corners, the corners that it lies between.
fn mid_nodes(family: Family) -> &'static str {
    match family {
        Family::Tri => "01 12 20",
        Family::Quad => "01 12 23 30 0123",
        Family::Tet => "01 12 20 03 13 23",
        Family::Wedge => "01 12 20 34 45 53 03 14 25 0143 1254 2035",
        _ => "01 12 23 30 45 56 67 74 04 15 26 37 0374 1265 0154 3267 0123 4567 01234567",
    }
}

/// Lists of node numbers, written as words of digits.
pub fn numbers(words: &str) -> impl Iterator<Item = Vec<usize>> {
    words.split(' ').map(|word| word.bytes().map(|digit| usize::from(digit - b'0')).collect())
}

/// The straight element of a type on these corners.
pub fn straight(kind: ElementType, corners: &[Point]) -> Nodes {
    let between = numbers(mid_nodes(kind.family())).take(kind.node_count() - corners.len());
    corners.iter().copied().chain(between.map(|nodes| mean(&renumbered(corners, &nodes)))).collect()
}

pub fn mean(points: &[Point]) -> Point {
    [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64)
}

pub fn renumbered(nodes: &[Point], order: &[usize]) -> Nodes {
    order.iter().map(|&node| nodes[node]).collect()
}

pub fn moved(nodes: &[Point], by: Point) -> Nodes {
    nodes.iter().map(|node| [0, 1, 2].map(|axis| node[axis] + by[axis])).collect()
}

pub fn stretched(nodes: &[Point], by: Point) -> Nodes {
    nodes.iter().map(|node| [0, 1, 2].map(|axis| node[axis] * by[axis])).collect()
}

pub fn mirrored(nodes: &[Point]) -> Nodes {
    stretched(nodes, [-1.0, 1.0, 1.0])
}

pub fn jittered(nodes: &[Point], amount: f64, rng: &mut Rng) -> Nodes {
    nodes.iter().map(|node| node.map(|coordinate| coordinate + amount * (2.0 * rng.f64() - 1.0))).collect()
}

/// Turned about each axis by a random angle.
pub fn rotated(nodes: &[Point], rng: &mut Rng) -> Nodes {
    let turns = [0, 1, 2].map(|axis| (axis, (rng.f64() * std::f64::consts::TAU).sin_cos()));
    let turn = |mut node: Point, (axis, (sin, cos)): (usize, (f64, f64))| {
        let (a, b) = (node[(axis + 1) % 3], node[(axis + 2) % 3]);
        (node[(axis + 1) % 3], node[(axis + 2) % 3]) = (cos * a - sin * b, sin * a + cos * b);
        node
    };
    nodes.iter().map(|&node| turns.into_iter().fold(node, turn)).collect()
}

/// Elements that range from ideal to jittered by `most`.
pub fn distorted(kind: ElementType, count: usize, most: f64, rng: &mut Rng) -> Vec<Nodes> {
    let regular = straight(kind, &ideal(kind.family()));
    (1..=count).map(|step| jittered(&regular, most * step as f64 / count as f64, rng)).collect()
}

/// The determinant of the edges from the first point to the other three.
pub fn determinant([origin, ends @ ..]: [Point; 4]) -> f64 {
    let [a, b, c] = ends.map(|end| [0, 1, 2].map(|axis| end[axis] - origin[axis]));
    (0..3).map(|k| a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3])).sum()
}
