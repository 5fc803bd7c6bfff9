//! The one pass that checks the nodes of a mesh and finds their bounds.

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, dispatch, f64x4};
use rayon::prelude::*;

use super::{Points, StoredPoint, with_points};
use crate::error::{Error, Result};

/// The number of nodes in one parallel task.
const NODES_PER_TASK: usize = 1 << 15;
/// The coordinates in a vector. So many nodes fill three vectors.
const LANES: usize = 4;

/// The lowest and the highest coordinates, or an error that names the first node which is not finite.
pub(super) fn checked_bounds(points: &Points<'_>) -> Result<[[f64; 3]; 2]> {
    with_points!(points, nodes => bounds_of(nodes))
}

fn bounds_of<P: StoredPoint>(nodes: &[P]) -> Result<[[f64; 3]; 2]> {
    if nodes.is_empty() {
        return Ok([[0.0; 3]; 2]);
    }
    let of_task = |nodes: &[P]| dispatch!(Level::new(), simd => Extent::with_vectors(simd, nodes));
    let parts: Vec<Extent> = nodes.par_chunks(NODES_PER_TASK).map(of_task).collect();

    let mut extent = Extent::EMPTY;
    for (part, nodes) in parts.into_iter().zip(nodes.chunks(NODES_PER_TASK)) {
        // Of 0 and -0, a bound is the one that comes first, which vectors do not tell.
        extent = extent.join(if part.moves_a_bound_to_zero(&extent) { Extent::in_order(nodes) } else { part });
    }
    if extent.all_finite {
        return Ok([extent.low, extent.high]);
    }
    let node = nodes.iter().position(|node| !is_finite(node.position())).unwrap_or_default();
    let [x, y, z] = nodes[node].position();
    let cause = format!("node {node} (counted from 0) has a coordinate that is not finite: ({x}, {y}, {z})");
    Err(Error::InvalidMesh(cause))
}

/// The box round some nodes. It means nothing unless all are finite.
#[derive(Clone, Copy)]
struct Extent {
    low: [f64; 3],
    high: [f64; 3],
    all_finite: bool,
}

impl Extent {
    const EMPTY: Self = Self { low: [f64::INFINITY; 3], high: [f64::NEG_INFINITY; 3], all_finite: true };

    /// Takes one node after another.
    fn in_order<P: StoredPoint>(nodes: &[P]) -> Self {
        let mut extent = Self::EMPTY;
        for node in nodes {
            let position = node.position();
            extent = extent.join(Self { low: position, high: position, all_finite: is_finite(position) });
        }
        extent
    }

    /// Takes several nodes at a time, which keeps up with memory. A bound of zero may have either sign.
    #[inline(always)]
    fn with_vectors<S: Simd, P: StoredPoint>(simd: S, nodes: &[P]) -> Self {
        // The coordinates stay in their stored order, so the three vectors hold xyzx, yzxy and zxyz.
        let mut lows = [f64x4::splat(simd, f64::INFINITY); 3];
        let mut highs = [f64x4::splat(simd, f64::NEG_INFINITY); 3];
        // Zero times a coordinate is zero if that is finite, and otherwise NaN, which stays in a sum.
        let mut zeros = [f64x4::splat(simd, 0.0); 3];
        let (groups, rest) = nodes.as_chunks::<LANES>();
        for [a, b, c, d] in groups {
            let positions = [a.position(), b.position(), c.position(), d.position()];
            for vector in 0..3 {
                let coordinates = f64x4::from_slice(simd, &positions.as_flattened()[vector * LANES..][..LANES]);
                lows[vector] = lows[vector].min(coordinates);
                highs[vector] = highs[vector].max(coordinates);
                zeros[vector] += coordinates * 0.0;
            }
        }

        let by_node =
            |vectors: [f64x4<S>; 3]| -> [[f64; 3]; LANES] { bytemuck::cast(vectors.map(<[f64; LANES]>::from)) };
        let lows = by_node(lows);
        let highs = by_node(highs);
        let zeros = by_node(zeros);
        let mut extent = Self::in_order(rest);
        for node in 0..LANES {
            extent = extent.join(Self { low: lows[node], high: highs[node], all_finite: is_finite(zeros[node]) });
        }
        extent
    }

    fn moves_a_bound_to_zero(&self, earlier: &Self) -> bool {
        let lowers = |axis: usize| self.low[axis] == 0.0 && earlier.low[axis] > 0.0;
        let raises = |axis: usize| self.high[axis] == 0.0 && earlier.high[axis] < 0.0;
        (0..3).any(|axis| lowers(axis) || raises(axis))
    }

    #[inline]
    fn join(mut self, later: Self) -> Self {
        // Each of these is one instruction, which `f64::min` is not, since it must look for NaN.
        for axis in 0..3 {
            self.low[axis] = if later.low[axis] < self.low[axis] { later.low[axis] } else { self.low[axis] };
            self.high[axis] = if later.high[axis] > self.high[axis] { later.high[axis] } else { self.high[axis] };
        }
        self.all_finite &= later.all_finite;
        self
    }
}

#[inline]
fn is_finite([x, y, z]: [f64; 3]) -> bool {
    // Unlike `&&`, `&` leaves no branch in the loop over the nodes.
    x.is_finite() & y.is_finite() & z.is_finite()
}

#[cfg(test)]
mod tests {
    use super::{NODES_PER_TASK, checked_bounds};

    #[test]
    fn every_coordinate_counts_wherever_it_lies() {
        for node in 0..11 {
            for axis in 0..3 {
                let with = |coordinate: f64| {
                    let mut points = vec![[1.0, 2.0, 3.0]; 11];
                    points[node][axis] = coordinate;
                    (points[node], checked_bounds(&points.into()))
                };
                let (lowest, bounds) = with(f64::MIN);
                assert_eq!(bounds.unwrap(), [lowest, [1.0, 2.0, 3.0]]);
                let (highest, bounds) = with(f64::MAX);
                assert_eq!(bounds.unwrap(), [[1.0, 2.0, 3.0], highest]);
                for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
                    let (_, bounds) = with(bad);
                    assert!(bounds.unwrap_err().to_string().contains(&format!("node {node} ")));
                }
            }
        }
    }

    #[test]
    fn a_bound_of_zero_has_the_sign_of_the_first_zero() {
        for first in (0..6).chain([NODES_PER_TASK - 1, NODES_PER_TASK + 2]) {
            for zero in [0.0_f32, -0.0] {
                let mut points = vec![[1.0, -1.0]; NODES_PER_TASK + 21];
                points[first..].fill([-zero; 2]);
                points[first] = [zero; 2];
                let [low, high] = checked_bounds(&points.into()).unwrap();
                assert_eq!(low[0].to_bits(), f64::from(zero).to_bits());
                assert_eq!(high[1].to_bits(), f64::from(zero).to_bits());
            }
        }
    }
}
