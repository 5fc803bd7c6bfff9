//! Which hue stands for which value in the pictures.

use std::ops::Range;

use super::palette::{LEVELS, NEUTRAL};
use crate::metric::{Better, Definition};
use crate::report::display::axis::Axis;
use crate::report::display::findings;
use crate::stats::Summary;

/// The middle colour lies at the acceptable limit only if that leaves some of the axis on both sides.
const PIVOT_RANGE: Range<f64> = 0.02..0.98;

/// The metric that colours the mesh, and its scale. A value's *goodness* is 0 at the worst end and 1 at the best.
pub(super) struct Coloring {
    pub(super) definition: &'static Definition,
    axis: Axis,
    /// The goodness that gets the middle colour.
    pivot: f64,
}

impl Coloring {
    /// `None` if no metric was evaluated for any element.
    pub(super) fn of(summary: &Summary) -> Option<Self> {
        let definition = findings::headline_metric(summary)?.definition();
        let axis = Axis::of(summary.families().iter().filter_map(|family| family.metric(definition.metric())));
        let mut coloring = Self { definition, axis, pivot: 0.5 };
        if let Some(range) = definition.acceptable() {
            let limit = coloring.goodness(*range.start()).min(coloring.goodness(*range.end()));
            if PIVOT_RANGE.contains(&limit) {
                coloring.pivot = limit;
            }
        }
        Some(coloring)
    }

    /// Turns a fraction of the axis into a goodness, and back.
    fn oriented(&self, fraction: f64) -> f64 {
        match self.definition.better() {
            Better::Higher => fraction,
            Better::Lower => 1.0 - fraction,
        }
    }

    fn goodness(&self, value: f64) -> f64 {
        self.oriented(self.axis.fraction(value))
    }

    /// The values of the first, the middle and the last colour.
    pub(super) fn ticks(&self) -> [f64; 3] {
        [0.0, self.pivot, 1.0].map(|goodness| self.axis.value(self.oriented(goodness)))
    }

    /// The hue of a valid element with this value.
    pub(super) fn hue(&self, value: f64) -> u8 {
        if value.is_nan() {
            return NEUTRAL;
        }
        if self.definition.is_unbounded(value) {
            return 0;
        }
        // Each side of the pivot gets half of the hues.
        let past_pivot = self.goodness(value) - self.pivot;
        let side_length = if past_pivot < 0.0 { self.pivot } else { 1.0 - self.pivot };
        let position = 0.5 + 0.5 * past_pivot / side_length;
        ((position * f64::from(LEVELS)) as u8).min(LEVELS - 1)
    }
}
