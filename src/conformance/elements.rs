//! Seeded elements that are hard on floating-point arithmetic.

use crate::error::Result;
use crate::mesh::generate::noise;
use crate::mesh::{ElementType, Elements, Family, Mesh};

type Point = [f64; 3];

/// Where the elements of one mesh lie.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub(super) name: &'static str,
    /// The range of the elements' sizes, as powers of ten.
    sizes: [f64; 2],
    offset: f64,
    /// Only triangles and quads, all at one z.
    planar: bool,
}

pub(super) const PLACEMENTS: [Placement; 6] = [
    Placement { name: "unit cells", sizes: [0.0; 2], offset: 0.0, planar: false },
    Placement { name: "offset 1e7", sizes: [0.0, 1.0], offset: 1e7, planar: false },
    Placement { name: "cells of 1e-9", sizes: [-9.0; 2], offset: 0.0, planar: false },
    Placement { name: "cells of 1e9", sizes: [9.0; 2], offset: 1e7, planar: false },
    Placement { name: "graded over 1e8", sizes: [-8.0, 0.0], offset: 0.0, planar: false },
    Placement { name: "planar", sizes: [-1.0, 1.0], offset: 5e6, planar: true },
];

struct Dice {
    seed: u64,
    thrown: u64,
}

impl Dice {
    /// In [−1, 1).
    fn signed(&mut self) -> f64 {
        self.thrown += 1;
        noise(self.seed, self.thrown)
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * (self.signed() + 1.0) / 2.0
    }

    fn power(&mut self, low: f64, high: f64) -> f64 {
        10f64.powf(self.between(low, high))
    }

    fn below(&mut self, count: usize) -> usize {
        (self.between(0.0, count as f64) as usize).min(count - 1)
    }
}

fn ideal_corners(family: Family) -> Vec<Point> {
    let (half, rise) = (0.5, 3f64.sqrt() / 2.0);
    let triangle = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [half, rise, 0.0]];
    let square = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
    let lifted = |[x, y, _]: Point| [x, y, 1.0];
    match family {
        Family::Tri => triangle.to_vec(),
        Family::Quad => square.to_vec(),
        Family::Tet => [&triangle[..], &[[half, rise / 3.0, (2f64 / 3.0).sqrt()]]].concat(),
        Family::Pyramid => [&square[..], &[[half, half, half.sqrt()]]].concat(),
        Family::Wedge => [triangle, triangle.map(lifted)].concat(),
        Family::Knife => [&square[..], &[[0.0, 0.0, 1.0], [half, half, 1.0], [1.0, 1.0, 1.0]]].concat(),
        Family::Hex => [square, square.map(lifted)].concat(),
    }
}

fn jitter(nodes: &mut [Point], amount: f64, dice: &mut Dice) {
    nodes.iter_mut().flatten().for_each(|coordinate| *coordinate += amount * dice.signed());
}

fn stretch(nodes: &mut [Point], factors: Point) {
    nodes.iter_mut().for_each(|node| *node = [0, 1, 2].map(|axis| node[axis] * factors[axis]));
}

fn rotate(nodes: &mut [Point], planar: bool, dice: &mut Dice) {
    for [first, second] in [[0, 1], [1, 2], [2, 0]].into_iter().take(if planar { 1 } else { 3 }) {
        let (sine, cosine) = dice.between(0.0, std::f64::consts::TAU).sin_cos();
        for node in &mut *nodes {
            (node[first], node[second]) =
                (cosine * node[first] - sine * node[second], sine * node[first] + cosine * node[second]);
        }
    }
}

/// An element of about unit size, of the `number`th kind of trouble.
fn element(kind: ElementType, number: usize, planar: bool, dice: &mut Dice) -> Vec<Point> {
    let (family, trouble) = (kind.family(), number % 12);
    let mut nodes = ideal_corners(family);
    let (corners, thin_axis) = (nodes.len(), family.dimension() - 1);
    let amount = [0.0, 1e-4, 0.1, 0.3, 0.6, 2.0, 0.15, 0.15, 0.2, 0.2, 0.2, 0.1][trouble];
    jitter(&mut nodes, amount * dice.between(0.3, 1.0), dice);
    if trouble == 10 {
        // An edge or a diagonal that is short, or has collapsed.
        let (kept, moved, share) = (dice.below(corners), dice.below(corners), (dice.power(-9.0, 0.0) - 1e-7).max(0.0));
        nodes[moved] = [0, 1, 2].map(|axis| nodes[kept][axis] + share * (nodes[moved][axis] - nodes[kept][axis]));
    }
    for parents in kind.mid_nodes() {
        let mean = |axis: usize| parents.iter().map(|&corner| nodes[corner][axis]).sum::<f64>() / parents.len() as f64;
        nodes.push([0, 1, 2].map(mean));
    }
    jitter(&mut nodes[corners..], amount.min(0.3) * dice.power(-3.0, -0.3), dice);
    let mut factors = [1.0, 1.0, if planar { 0.0 } else { 1.0 }];
    match trouble {
        // A boundary layer, and a needle.
        6 => factors[thin_axis] = dice.power(-6.0, -1.0),
        7 => factors = [1.0, dice.power(-6.0, -1.0), factors[2] * dice.power(-6.0, -1.0)],
        // Slivers, squeezed in a direction that no edge has: mildly, and to the limits of f32.
        8 | 9 => {
            rotate(&mut nodes, family.dimension() == 2, dice);
            factors[thin_axis] = dice.power(if trouble == 8 { -2.5 } else { -8.0 }, -0.5);
        }
        11 => factors[0] = -1.0,
        _ => {}
    }
    stretch(&mut nodes, factors);
    // Some stay along the axes, where right angles and zeros are exact.
    if !(number / 12).is_multiple_of(4) {
        rotate(&mut nodes, planar, dice);
    }
    nodes
}

/// A mesh of `count` linear elements of each family and a few of each curved type, which share no
/// node, and a TMOP target for each that is within a factor of 3 of its extent.
pub(super) fn hard_mesh(placement: Placement, count: usize, seed: u64) -> Result<(Mesh<'static>, Vec<f64>)> {
    let mut dice = Dice { seed, thrown: 0 };
    let (mut points, mut sections, mut targets) = (Vec::new(), Vec::new(), Vec::new());
    for &kind in ElementType::ALL.iter().filter(|kind| !placement.planar || kind.family().dimension() == 2) {
        let first = points.len();
        for number in 0..if kind.is_curved() { count.div_ceil(10) } else { count } {
            let size = dice.power(placement.sizes[0], placement.sizes[1]);
            let mut shift = [0; 3].map(|_| placement.offset + 3.0 * size * dice.signed());
            shift[2] = if placement.planar { 1.0 } else { shift[2] };
            let nodes = element(kind, number, placement.planar, &mut dice);
            points.extend(nodes.into_iter().map(|node| [0, 1, 2].map(|axis| shift[axis] + size * node[axis])));
            targets.push(size.powi(kind.family().dimension() as i32) * dice.power(-0.5, 0.5));
        }
        sections.push(Elements::new(kind, (first..points.len()).collect::<Vec<_>>()));
    }
    let mesh =
        sections.into_iter().fold(Mesh::builder(points), |builder, section| builder.elements(section)).build()?;
    Ok((mesh, targets))
}
