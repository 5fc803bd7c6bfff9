//! Seeded random numbers, ideal elements, and the ways in which the built-in meshes deform and collect them.

use std::f64::consts::TAU;

use crate::error::Result;
use crate::mesh::generate::noise;
use crate::mesh::{ElementType, Elements, Family, Mesh};

pub(super) type Point = [f64; 3];

/// A sequence of random numbers that is the same on every machine.
pub(super) struct Random {
    seed: u64,
    drawn: u64,
}

impl Random {
    /// The sequence for one element type in one mesh. A longer mesh therefore starts with the same elements.
    pub(super) fn new(seed: u64, mesh: &str, kind: ElementType) -> Self {
        let name = format!("{mesh} {kind}");
        let seed = name.bytes().fold(seed, |seed, byte| noise(seed, byte.into()).to_bits());
        Self { seed, drawn: 0 }
    }

    /// A number from −1 up to 1.
    pub(super) fn signed(&mut self) -> f64 {
        self.drawn += 1;
        noise(self.seed, self.drawn)
    }

    pub(super) fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * (self.signed() + 1.0) / 2.0
    }

    /// Ten to a power between two exponents.
    pub(super) fn power_of_ten(&mut self, low: f64, high: f64) -> f64 {
        10f64.powf(self.between(low, high))
    }

    pub(super) fn index_below(&mut self, count: usize) -> usize {
        (self.between(0.0, count as f64) as usize).min(count - 1)
    }
}

/// The corners of the ideal element with unit edges.
pub(super) fn ideal_corners(family: Family) -> Vec<Point> {
    let height = 3f64.sqrt() / 2.0;
    let triangle = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.5, height, 0.0]];
    let square = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
    let lifted = |[x, y, _]: Point| [x, y, 1.0];
    match family {
        Family::Tri => triangle.to_vec(),
        Family::Quad => square.to_vec(),
        Family::Tet => [&triangle[..], &[[0.5, height / 3.0, (2f64 / 3.0).sqrt()]]].concat(),
        Family::Pyramid => [&square[..], &[[0.5, 0.5, 0.5f64.sqrt()]]].concat(),
        Family::Wedge => [triangle, triangle.map(lifted)].concat(),
        Family::Knife => [&square[..], &[[0.0, 0.0, 1.0], [0.5, 0.5, 1.0], [1.0, 1.0, 1.0]]].concat(),
        Family::Hex => [square, square.map(lifted)].concat(),
    }
}

/// Appends to an element's corners its other nodes, where they lie if it is straight.
pub(super) fn add_mid_nodes(nodes: &mut Vec<Point>, kind: ElementType) {
    for parents in kind.mid_nodes() {
        let mean = |axis: usize| parents.iter().map(|&corner| nodes[corner][axis]).sum::<f64>() / parents.len() as f64;
        nodes.push([0, 1, 2].map(mean));
    }
}

/// Moves each coordinate at random by up to `amount`.
pub(super) fn jitter(nodes: &mut [Point], amount: f64, random: &mut Random) {
    for coordinate in nodes.as_flattened_mut() {
        *coordinate += amount * random.signed();
    }
}

/// Scales one axis.
pub(super) fn stretch(nodes: &mut [Point], axis: usize, factor: f64) {
    for node in nodes {
        node[axis] *= factor;
    }
}

/// Turns the nodes by an angle, from one axis towards another.
pub(super) fn turn(nodes: &mut [Point], from: usize, towards: usize, angle: f64) {
    let (sine, cosine) = angle.sin_cos();
    for node in nodes {
        let before = *node;
        node[from] = cosine * before[from] - sine * before[towards];
        node[towards] = sine * before[from] + cosine * before[towards];
    }
}

/// Turns the nodes at random: in space, or only about z if they are to stay `in_plane`.
pub(super) fn rotate(nodes: &mut [Point], in_plane: bool, random: &mut Random) {
    let turns = if in_plane { 1 } else { 3 };
    for axis in 0..turns {
        turn(nodes, axis, (axis + 1) % 3, random.between(0.0, TAU));
    }
}

/// Where the elements of a mesh lie, and how large they are.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    /// The name of the mesh.
    pub(super) name: &'static str,
    /// The least and the greatest size of an element, as powers of ten.
    pub(super) least_size: f64,
    pub(super) greatest_size: f64,
    /// The distance from the origin along each axis.
    pub(super) offset: f64,
    /// The z of every node, if the mesh is flat.
    pub(super) height: Option<f64>,
}

impl Placement {
    /// Elements of about unit size round the origin.
    pub(super) const fn named(name: &'static str) -> Self {
        Self { name, least_size: 0.0, greatest_size: 0.0, offset: 0.0, height: None }
    }

    pub(super) const fn sizes(self, least_size: f64, greatest_size: f64) -> Self {
        Self { least_size, greatest_size, ..self }
    }

    pub(super) const fn offset(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    pub(super) const fn flat_at(self, height: f64) -> Self {
        Self { height: Some(height), ..self }
    }

    pub(super) fn is_flat(&self) -> bool {
        self.height.is_some()
    }

    /// Scales an element of about unit size and moves it to its place. Returns its size.
    pub(super) fn place(&self, nodes: &mut [Point], random: &mut Random) -> f64 {
        let size = random.power_of_ten(self.least_size, self.greatest_size);
        let shift: Point = std::array::from_fn(|_| self.offset + 3.0 * size * random.signed());
        for node in nodes {
            *node = [0, 1, 2].map(|axis| shift[axis] + size * node[axis]);
            node[2] = self.height.unwrap_or(node[2]);
        }
        size
    }
}

/// The element types of a family, the linear one first.
pub(super) fn types_of(family: Family) -> impl Iterator<Item = ElementType> {
    ElementType::ALL.iter().copied().filter(move |kind| kind.family() == family)
}

/// The number of elements of a type in a mesh that has `count` of each linear type.
pub(super) fn count_of(kind: ElementType, count: usize) -> usize {
    if kind.is_curved() { count.div_ceil(10) } else { count }
}

/// Collects elements that share no node into a mesh.
#[derive(Default)]
pub(super) struct LooseElements {
    points: Vec<Point>,
    sections: Vec<Elements<'static>>,
}

impl LooseElements {
    /// Adds elements of one type to a block, from the nodes of each in turn.
    pub(super) fn add(&mut self, kind: ElementType, block: &str, nodes: &[Point]) {
        let numbers: Vec<usize> = (self.points.len()..).take(nodes.len()).collect();
        self.points.extend_from_slice(nodes);
        self.sections.push(Elements::new(kind, numbers).block(block));
    }

    /// Adds a line and a ghost triangle on the first nodes. They take an index each, and are not measured.
    pub(super) fn add_unmeasured(&mut self) {
        const VTK_LINE: u8 = 3;
        const VTK_TRIANGLE: u8 = 5;
        let cells = Elements::vtk(vec![VTK_LINE, VTK_TRIANGLE], vec![0, 2, 5], vec![0, 1, 0, 1, 2]);
        self.sections.push(cells.ghosts(vec![0, 1]));
    }

    pub(super) fn build(self) -> Result<Mesh<'static>> {
        let mut builder = Mesh::builder(self.points);
        for section in self.sections {
            builder = builder.elements(section);
        }
        builder.build()
    }
}
