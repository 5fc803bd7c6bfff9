//! What the statistics of one metric must be.

use super::histogram::HistogramTally;
use crate::conformance::check::Findings;
use crate::conformance::values::error_floor;
use crate::metric::{Better, Definition};
use crate::stats::{MetricSummary, RankedElement};

/// The device sums in its own precision. That may move a mean or a standard deviation by this share of the trial's
/// tolerance, relative to the root mean square of the values.
const MOMENTS_SHARE_OF_TOLERANCE: f64 = 0.1;
/// The squares of ratios below this may underflow in f32, and those of sizes below that in f64.
const TINY_RATIO: f64 = 1e-12;
const TINY_SIZE: f64 = 1e-140;

/// The statistics of the values of one metric, taken one value at a time.
pub(in crate::conformance) struct MetricTally {
    definition: &'static Definition,
    /// 1 where higher values are worse, else −1.
    sign: f64,
    bounded: Spread,
    unbounded: u64,
    unacceptable: u64,
    histogram: HistogramTally,
    worst: WorstTally,
}

impl MetricTally {
    pub(in crate::conformance) fn new(definition: &'static Definition, keep: usize) -> Self {
        Self {
            definition,
            sign: if definition.better() == Better::Lower { 1.0 } else { -1.0 },
            bounded: Spread::EMPTY,
            unbounded: 0,
            unacceptable: 0,
            histogram: HistogramTally::new(definition),
            worst: WorstTally::new(keep),
        }
    }

    /// Adds the value of the element or node at an index.
    pub(in crate::conformance) fn add(&mut self, index: usize, value: f64) {
        self.unacceptable += u64::from(!self.definition.accepts(value));
        if self.definition.is_unbounded(value) {
            self.unbounded += 1;
            self.worst.add(index, value, f64::INFINITY);
        } else {
            self.bounded.merge(Spread::of(value));
            self.histogram.add(value);
            self.worst.add(index, value, self.sign * value);
        }
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.bounded.merge(other.bounded);
        self.unbounded += other.unbounded;
        self.unacceptable += other.unacceptable;
        self.histogram.merge(&other.histogram);
        self.worst.merge(&other.worst);
    }

    /// Everything must be equal, but for the rounding of the moments and of values on the edge of a bin.
    pub(in crate::conformance) fn compare(&self, findings: &mut Findings<'_>, found: &MetricSummary, subject: &str) {
        let count = self.bounded.count + self.unbounded;
        findings.expect_equal(format_args!("the number of values of {subject}"), found.count(), count);
        findings.expect_equal(format_args!("the number unbounded of {subject}"), found.unbounded(), self.unbounded);
        if let Some(unacceptable) = found.unacceptable() {
            let quantity = format_args!("the number outside the acceptable range of {subject}");
            findings.expect_equal(quantity, unacceptable, self.unacceptable);
        }
        if self.bounded.count > 0 {
            self.compare_spread(findings, found, subject);
        }
        self.histogram.compare(findings, &found.histogram(), subject);
        self.worst.compare(findings, found.worst(), &format!("the worst of {subject}"));
    }

    fn compare_spread(&self, findings: &mut Findings<'_>, found: &MetricSummary, subject: &str) {
        let Spread { count, min, max, mean, squares } = self.bounded;
        findings.expect_equal(format_args!("the minimum of {subject}"), found.min().unwrap_or(f64::NAN), min);
        findings.expect_equal(format_args!("the maximum of {subject}"), found.max().unwrap_or(f64::NAN), max);

        // Squares that overflow make this infinite, so that nothing is asked of the moments.
        let deviation = (squares / (count - 1).max(1) as f64).sqrt();
        let least_scale = (error_floor(self.definition) * TINY_RATIO).max(TINY_SIZE);
        let scale = mean.hypot(deviation).max(least_scale);
        let allowed = findings.trial.tolerance * MOMENTS_SHARE_OF_TOLERANCE * scale;
        let moments =
            [("mean", found.mean(), mean), ("standard deviation", found.variance().map(f64::sqrt), deviation)];
        for (name, found, expected) in moments {
            let found = found.unwrap_or(f64::NAN);
            let is_near = (found - expected).abs() <= allowed;
            if !is_near && deviation.is_finite() {
                findings.fault(format_args!("the {name} of {subject} is {found:?}, not {expected:?}"));
            }
        }
    }
}

/// The extremes and the moments of some values.
#[derive(Clone, Copy)]
struct Spread {
    count: u64,
    min: f64,
    max: f64,
    mean: f64,
    /// The sum of squared deviations from the mean.
    squares: f64,
}

impl Spread {
    const EMPTY: Self = Self { count: 0, min: f64::INFINITY, max: f64::NEG_INFINITY, mean: 0.0, squares: 0.0 };

    fn of(value: f64) -> Self {
        Self { count: 1, min: value, max: value, mean: value, squares: 0.0 }
    }

    fn merge(&mut self, other: Self) {
        if self.count == 0 {
            *self = other;
            return;
        }
        let count = self.count + other.count;
        let share = other.count as f64 / count as f64;
        let step = other.mean - self.mean;
        *self = Self {
            count,
            min: self.min.min(other.min),
            max: self.max.max(other.max),
            mean: self.mean + step * share,
            squares: self.squares + other.squares + step * step * share * self.count as f64,
        };
    }
}

/// A list of the worst elements or nodes, kept in order by insertion.
pub(super) struct WorstTally {
    keep: usize,
    entries: Vec<Entry>,
}

/// An element or a node in a [`WorstTally`].
#[derive(Clone, Copy)]
struct Entry {
    index: u64,
    value: f64,
    /// Higher for worse values.
    badness: f64,
}

impl Entry {
    /// Of equals, the one with the lower index is worse.
    fn is_worse_than(&self, other: &Self) -> bool {
        self.badness > other.badness || (self.badness == other.badness && self.index < other.index)
    }
}

impl WorstTally {
    pub(super) fn new(keep: usize) -> Self {
        Self { keep, entries: Vec::new() }
    }

    pub(super) fn add(&mut self, index: usize, value: f64, badness: f64) {
        self.insert(Entry { index: index as u64, value, badness });
    }

    pub(super) fn merge(&mut self, other: &Self) {
        for &entry in &other.entries {
            self.insert(entry);
        }
    }

    fn insert(&mut self, entry: Entry) {
        let is_full = self.entries.len() == self.keep;
        if is_full && self.entries.last().is_none_or(|last| last.is_worse_than(&entry)) {
            return;
        }
        let place = self.entries.partition_point(|listed| listed.is_worse_than(&entry));
        self.entries.insert(place, entry);
        self.entries.truncate(self.keep);
    }

    /// Reports the first place at which the lists differ.
    pub(super) fn compare(&self, findings: &mut Findings<'_>, found: &[RankedElement], list: &str) {
        findings.expect_equal(format_args!("the length of the list of {list}"), found.len(), self.entries.len());
        for (place, (found, expected)) in (1..).zip(found.iter().zip(&self.entries)) {
            if found.index() != expected.index || found.value() != expected.value {
                findings.fault(format_args!(
                    "place {place} in the list of {list} has the index {} and the value {:?}, not {} and {:?}",
                    found.index(),
                    found.value(),
                    expected.index,
                    expected.value
                ));
                return;
            }
        }
    }
}
