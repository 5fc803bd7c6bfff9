//! Kallinderis and Kontzialis's truncation errors of the Green–Gauss gradient on a node's median dual.
//! The twin of shaders/kernels/node/truncation.wgsl.

use std::array::from_fn;

use super::NodeValues;
use crate::mesh::topology::{Corner, NO_NODE};
use crate::metric::UNBOUNDED;

type Point = [f64; 2];

/// The terms of Taylor's series of the second and the third degree.
fn terms([x, y]: Point) -> [f64; 7] {
    [x * x / 2.0, x * y, y * y / 2.0, x * x * x / 6.0, x * x * y / 2.0, x * y * y / 2.0, y * y * y / 6.0]
}

/// A cell's other nodes, seen from one corner.
#[derive(Clone, Copy)]
struct Sector {
    next: Point,
    /// 0 in a triangle.
    opposite: Point,
    previous: Point,
    /// One over the cell's number of nodes.
    share: f64,
}

impl Sector {
    /// The dual's contour runs from the middle of an edge, through the cell's centre, to the middle of the other.
    fn contour(&self) -> [Point; 3] {
        let centre = from_fn(|axis| (self.next[axis] + self.opposite[axis] + self.previous[axis]) * self.share);
        [self.next.map(|part| part / 2.0), centre, self.previous.map(|part| part / 2.0)]
    }
}

pub(crate) fn errors(node: u32, fan: &[Corner], position: impl Fn(u32) -> Point, orientation: f64) -> NodeValues {
    let origin = position(node);
    let sectors = |unit: Point| {
        let position = &position;
        // An eighth of any difference, and the sum of three of them, stay finite.
        let seen = move |node: u32| {
            let point = position(node);
            from_fn(|axis| (point[axis] / 8.0 - origin[axis] / 8.0) / unit[axis])
        };
        fan.iter().map(move |corner| {
            let (opposite, share) =
                if corner.opposite == NO_NODE { ([0.0; 2], 1.0 / 3.0) } else { (seen(corner.opposite), 0.25) };
            Sector { next: seen(corner.next), opposite, previous: seen(corner.previous), share }
        })
    };
    let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
    for point in sectors([1.0; 2]).flat_map(|sector| sector.contour()) {
        (low, high) = (from_fn(|axis| low[axis].min(point[axis])), from_fn(|axis| high[axis].max(point[axis])));
    }

    // With the contour's extents as the units of x and y, the errors come out normalised.
    let (mut double_area, mut along) = (0.0, [[0.0; 7]; 2]);
    for sector in sectors(from_fn(|axis| high[axis] - low[axis])) {
        let [start, centre, end] = sector.contour();
        double_area += centre[0] * (end[1] - start[1]) - centre[1] * (end[0] - start[0]);
        let [next, opposite, previous] = [sector.next, sector.opposite, sector.previous].map(terms);
        for term in 0..7 {
            let at_centre = (next[term] + opposite[term] + previous[term]) * sector.share;
            let (first, second) = (next[term] / 2.0 + at_centre, at_centre + previous[term] / 2.0);
            for axis in 0..2 {
                along[axis][term] += first * (centre[axis] - start[axis]) + second * (end[axis] - centre[axis]);
            }
        }
    }
    let double_area = double_area * orientation;
    let error = |sums: &[f64]| (sums.iter().map(|sum| sum.abs()).sum::<f64>() / double_area).min(UNBOUNDED);
    let [along_x, along_y] = &along;
    if double_area > 0.0 {
        [&along_y[..3], &along_x[..3], &along_y[3..], &along_x[3..]].map(error)
    } else {
        [f64::NAN; 4]
    }
}
