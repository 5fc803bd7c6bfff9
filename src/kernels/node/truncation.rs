//! Kallinderis and Kontzialis's truncation errors of the Green–Gauss gradient on a node's median dual.
//!
//! In each cell the dual's contour runs from the middle of an edge, through the cell's centre, to the middle of the
//! other edge. The gradient is a contour integral over the dual's area, and its error is the same integral of the terms
//! of Taylor's series that it leaves out.

use super::NodeValues;
use super::fan::{Fan, Point, Sector, centre_of, sector_at};
use crate::metric::{Metric, UNBOUNDED};

/// The terms of Taylor's series: three of the second degree, then four of the third.
type Terms = [f64; 7];
const SECOND_DEGREE: usize = 3;

fn taylor_terms([x, y]: Point) -> Terms {
    [x * x / 2.0, x * y, y * y / 2.0, x * x * x / 6.0, x * x * y / 2.0, x * y * y / 2.0, y * y * y / 6.0]
}

/// The size of the contour along x and along y.
fn contour_extent(fan: &Fan<'_>) -> Point {
    let mut low = [f64::INFINITY; 2];
    let mut high = [f64::NEG_INFINITY; 2];
    for corner in fan.corners {
        let sector = sector_at(fan, corner, [1.0; 2]);
        let centre = centre_of(&sector);
        for axis in 0..2 {
            let start = sector.next[axis] / 2.0;
            let end = sector.previous[axis] / 2.0;
            low[axis] = low[axis].min(start).min(centre[axis]).min(end);
            high[axis] = high[axis].max(start).max(centre[axis]).max(end);
        }
    }
    [high[0] - low[0], high[1] - low[1]]
}

/// Adds twice a sector's integral of each term along one axis, by the trapezium rule. The value at a point of the
/// contour is the mean over its edge's or its cell's nodes.
fn integrate(total: &mut Terms, sector: &Sector, axis: usize) {
    let start = sector.next[axis] / 2.0;
    let centre = centre_of(sector)[axis];
    let end = sector.previous[axis] / 2.0;
    let next = taylor_terms(sector.next);
    let opposite = taylor_terms(sector.opposite);
    let previous = taylor_terms(sector.previous);
    for (term, total) in total.iter_mut().enumerate() {
        let at_centre = (next[term] + opposite[term] + previous[term]) * sector.share;
        let first_half = next[term] / 2.0 + at_centre;
        let second_half = at_centre + previous[term] / 2.0;
        *total += first_half * (centre - start) + second_half * (end - centre);
    }
}

/// Puts the four errors, unless the dual has no positive area.
pub(super) fn truncation_errors(fan: &Fan<'_>, values: &mut NodeValues) {
    // With the contour's extents as the units of x and y, the errors come out normalised.
    let unit = contour_extent(fan);
    let mut double_area = 0.0;
    let mut along_x = Terms::default();
    let mut along_y = Terms::default();
    for corner in fan.corners {
        let sector = sector_at(fan, corner, unit);
        let centre = centre_of(&sector);
        let chord = [0, 1].map(|axis| sector.previous[axis] / 2.0 - sector.next[axis] / 2.0);
        double_area += centre[0] * chord[1] - centre[1] * chord[0];
        integrate(&mut along_x, &sector, 0);
        integrate(&mut along_y, &sector, 1);
    }
    double_area *= fan.orientation;

    // By Green's theorem ∂/∂x is an integral along y, and ∂/∂y one along x.
    if double_area > 0.0 {
        let error = |terms: &[f64]| (terms.iter().map(|term| term.abs()).sum::<f64>() / double_area).min(UNBOUNDED);
        values.put(Metric::TruncationFirstX, error(&along_y[..SECOND_DEGREE]));
        values.put(Metric::TruncationFirstY, error(&along_x[..SECOND_DEGREE]));
        values.put(Metric::TruncationSecondX, error(&along_y[SECOND_DEGREE..]));
        values.put(Metric::TruncationSecondY, error(&along_x[SECOND_DEGREE..]));
    }
}
