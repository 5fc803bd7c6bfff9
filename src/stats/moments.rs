//! Extremes, mean and spread.

use serde::{Deserialize, Serialize};

/// The moments of some values; all 0 for none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Moments {
    pub(crate) count: u64,
    pub(crate) min: f64,
    pub(crate) max: f64,
    pub(crate) mean: f64,
    /// The sum of squared deviations from the mean.
    pub(crate) squares: f64,
}

/// Independent accumulators, which the compiler turns into vector lanes.
const LANES: usize = 16;

/// Joins the accumulators in a tree.
#[inline(always)]
fn join_lanes(mut lanes: [f64; LANES], join: impl Fn(f64, f64) -> f64) -> f64 {
    for half in [8, 4, 2, 1] {
        for lane in 0..half {
            lanes[lane] = join(lanes[lane], lanes[lane + half]);
        }
    }
    lanes[0]
}

/// Joins a term of each value, in an order that is the same on every processor.
#[inline(always)]
fn fold(values: &[f64], start: f64, term: impl Fn(f64) -> f64, join: impl Fn(f64, f64) -> f64) -> f64 {
    let (rows, rest) = values.as_chunks::<LANES>();
    let mut lanes = [start; LANES];
    for row in rows {
        for lane in 0..LANES {
            lanes[lane] = join(lanes[lane], term(row[lane]));
        }
    }
    let mut total = join_lanes(lanes, &join);
    for &value in rest {
        total = join(total, term(value));
    }
    total
}

impl Moments {
    /// The sum of a term of each value, rounded alike on every processor.
    #[inline(always)]
    pub(crate) fn sum(values: &[f64], term: impl Fn(f64) -> f64) -> f64 {
        fold(values, 0.0, term, |a, b| a + b)
    }

    #[inline(always)]
    pub(crate) fn of(values: &[f64]) -> Self {
        let Some(&first) = values.first() else { return Self::default() };
        let min = fold(values, first, |value| value, |a, b| if a < b { a } else { b });
        let max = fold(values, first, |value| value, |a, b| if a > b { a } else { b });
        if min == max && min != 0.0 {
            // Some metrics are the same for every element. Only zeros can be equal and yet differ in sign.
            return Self { count: values.len() as u64, min, max, mean: min, squares: 0.0 };
        }
        // Dividing first keeps the sum finite, and the clamp keeps its rounding within the extremes.
        let share = 1.0 / values.len() as f64;
        let mean = Self::sum(values, |value| value * share).max(min).min(max);
        let squares = Self::sum(values, |value| (value - mean) * (value - mean)).min(f64::MAX);
        Self { count: values.len() as u64, min, max, mean, squares }
    }

    /// Adds other values, by Chan, Golub and LeVeque's update.
    #[inline]
    pub(crate) fn merge(&mut self, other: &Self) {
        if self.count == 0 {
            *self = *other;
        } else if other.count > 0 {
            let count = self.count.saturating_add(other.count);
            let share = other.count as f64 / count as f64;
            let step = (other.mean - self.mean).clamp(f64::MIN, f64::MAX);
            self.squares = (self.squares + other.squares + step * step * share * self.count as f64).min(f64::MAX);
            self.mean += step * share;
            self.count = count;
            self.min = self.min.min(other.min);
            self.max = self.max.max(other.max);
        }
    }
}
