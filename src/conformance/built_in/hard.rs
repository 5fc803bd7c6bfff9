//! Seeded elements that are hard on floating-point arithmetic.

use super::shapes::{self, LooseElements, Placement, Point, Random};
use crate::error::Result;
use crate::mesh::{ElementType, Family, Mesh};

/// What makes an element hard.
#[derive(Clone, Copy)]
enum Trouble {
    /// Its corners are moved at random by up to so many edge lengths. At 0 it is ideal, and from 0.6 it is tangled.
    Jittered(f64),
    /// It is up to a million times thinner than it is wide.
    BoundaryLayer,
    /// It is that thin in two directions.
    Needle,
    /// It is so thin in two directions that its determinant nearly vanishes. Its right angles stay right.
    Hair,
    /// Its top is turned against its bottom, so that its determinant is least between them.
    Twisted,
    /// It is squeezed, in a direction that no edge has, by a factor down to this power of ten.
    Sliver(f64),
    /// An edge or a diagonal is short, or has collapsed.
    ShortEdge,
    /// It is its mirror image, and so inverted.
    Mirrored,
}

/// The elements of most meshes take these in turn.
const TROUBLES: &[Trouble] = &[
    Trouble::Jittered(0.0),
    Trouble::Jittered(1e-4),
    Trouble::Jittered(0.1),
    Trouble::Jittered(0.3),
    Trouble::Jittered(0.6),
    Trouble::Jittered(2.0),
    Trouble::BoundaryLayer,
    Trouble::Needle,
    Trouble::Sliver(-2.5),
    Trouble::Sliver(-8.0),
    Trouble::ShortEdge,
    Trouble::Mirrored,
];

/// Such elements go to the CPU when all metrics are asked for, but the shaders measure many of them for fewer.
const EXTREME_TROUBLES: &[Trouble] = &[Trouble::Hair, Trouble::Twisted];

impl Trouble {
    /// How far the corners are moved at random before anything else is done, in edge lengths.
    fn jitter(self) -> f64 {
        match self {
            Self::Jittered(amount) => amount,
            Self::Mirrored | Self::Twisted => 0.1,
            Self::BoundaryLayer | Self::Needle => 0.15,
            Self::Hair => 0.0,
            Self::Sliver(_) | Self::ShortEdge => 0.2,
        }
    }
}

/// The `number`th element of a type, of about unit size. The elements take the troubles in turn.
fn element(kind: ElementType, troubles: &[Trouble], number: usize, is_flat: bool, random: &mut Random) -> Vec<Point> {
    let family = kind.family();
    let trouble = troubles[number % troubles.len()];
    let mut nodes = shapes::ideal_corners(family);
    shapes::jitter(&mut nodes, trouble.jitter() * random.between(0.3, 1.0), random);
    if let Trouble::ShortEdge = trouble {
        shorten_an_edge(&mut nodes, random);
    }
    shapes::add_mid_nodes(&mut nodes, kind);
    let bend = trouble.jitter().min(0.3) * random.power_of_ten(-3.0, -0.3);
    shapes::jitter(&mut nodes[family.corner_count()..], bend, random);

    let thin_axis = family.dimension() - 1;
    match trouble {
        Trouble::Jittered(_) | Trouble::ShortEdge => {}
        Trouble::BoundaryLayer => shapes::stretch(&mut nodes, thin_axis, random.power_of_ten(-6.0, -1.0)),
        Trouble::Needle => {
            shapes::stretch(&mut nodes, 1, random.power_of_ten(-6.0, -1.0));
            shapes::stretch(&mut nodes, 2, random.power_of_ten(-6.0, -1.0));
        }
        Trouble::Hair => {
            shapes::stretch(&mut nodes, 1, random.power_of_ten(-7.5, -6.0));
            shapes::stretch(&mut nodes, 2, random.power_of_ten(-7.5, -6.0));
        }
        Trouble::Twisted => twist(&mut nodes, random.between(0.5, 2.5)),
        Trouble::Sliver(least_power) => {
            shapes::rotate(&mut nodes, family.dimension() == 2, random);
            shapes::stretch(&mut nodes, thin_axis, random.power_of_ten(least_power, -0.5));
        }
        Trouble::Mirrored => shapes::stretch(&mut nodes, 0, -1.0),
    }
    // Every fourth round stays along the axes, where right angles and zeros are exact.
    let round = number / troubles.len();
    if !round.is_multiple_of(4) {
        shapes::rotate(&mut nodes, is_flat, random);
    }
    nodes
}

/// Turns each node about the z axis, by so many radians for each unit of its height.
fn twist(nodes: &mut [Point], rate: f64) {
    for node in nodes {
        let angle = rate * node[2];
        shapes::turn(std::slice::from_mut(node), 0, 1, angle);
    }
}

/// Moves one corner towards another, and in about one case of five onto it.
fn shorten_an_edge(corners: &mut [Point], random: &mut Random) {
    let kept = corners[random.index_below(corners.len())];
    let moved = &mut corners[random.index_below(corners.len())];
    let share = (random.power_of_ten(-9.0, 0.0) - 1e-7).max(0.0);
    *moved = [0, 1, 2].map(|axis| kept[axis] + share * (moved[axis] - kept[axis]));
}

/// Hard elements of one family.
pub(super) struct HardMesh {
    pub(super) mesh: Mesh<'static>,
    /// A TMOP target for each element, within a factor of about 3 of its area or volume before it was deformed.
    pub(super) target_sizes: Vec<f64>,
}

/// A mesh of `count` linear elements, and a tenth as many of each curved type.
pub(super) fn mesh(family: Family, placement: Placement, count: usize, seed: u64) -> Result<HardMesh> {
    mesh_with(TROUBLES, family, placement, count, seed)
}

/// Like [`mesh`], of elements that are as thin as hairs or twisted.
pub(super) fn extreme_mesh(family: Family, placement: Placement, count: usize, seed: u64) -> Result<Mesh<'static>> {
    Ok(mesh_with(EXTREME_TROUBLES, family, placement, count, seed)?.mesh)
}

fn mesh_with(troubles: &[Trouble], family: Family, placement: Placement, count: usize, seed: u64) -> Result<HardMesh> {
    let mut elements = LooseElements::default();
    let mut target_sizes = Vec::new();
    for kind in shapes::types_of(family) {
        let mut random = Random::new(seed, placement.name, kind);
        let mut points = Vec::new();
        for number in 0..shapes::count_of(kind, count) {
            let mut nodes = element(kind, troubles, number, placement.is_flat(), &mut random);
            let size = placement.place(&mut nodes, &mut random);
            points.append(&mut nodes);
            target_sizes.push(size.powi(family.dimension() as i32) * random.power_of_ten(-0.5, 0.5));
        }
        elements.add(kind, "", &points);
    }
    Ok(HardMesh { mesh: elements.build()?, target_sizes })
}

/// A piece in which short runs of every element type take turns among three blocks, with cells that are not measured
/// in between. No batch of it holds consecutive cells.
pub(super) fn mixed_piece(placement: Placement, seed: u64) -> Result<Mesh<'static>> {
    const BLOCKS: [&str; 3] = ["inlet", "", "wall"];
    const RUNS: usize = 6;
    let mut elements = LooseElements::default();
    let mut randoms: Vec<_> = ElementType::ALL.iter().map(|&kind| Random::new(seed, placement.name, kind)).collect();
    for run in 0..RUNS {
        for (&kind, random) in ElementType::ALL.iter().zip(&mut randoms) {
            let length = shapes::count_of(kind, TROUBLES.len());
            let mut points = Vec::new();
            for number in run * length..(run + 1) * length {
                let mut nodes = element(kind, TROUBLES, number, false, random);
                placement.place(&mut nodes, random);
                points.append(&mut nodes);
            }
            elements.add(kind, BLOCKS[run % BLOCKS.len()], &points);
        }
        elements.add_unmeasured();
    }
    elements.build()
}
