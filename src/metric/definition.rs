//! A metric as it is defined for one family, or for the faces or the nodes.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::ranges::Ranges;
use super::{Domain, Interval, Metric, Subject, UNBOUNDED, catalogue};
use crate::mesh::Family;

/// Every definition, by subject and then by metric.
static CATALOGUE: LazyLock<Vec<Definition>> = LazyLock::new(|| {
    let mut definitions = catalogue::definitions();
    definitions.sort_by_key(Definition::key);
    definitions
});

/// The end of a metric's range at which good elements lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Better {
    /// The worst element has the lowest value.
    Higher,
    /// The worst element has the highest value.
    Lower,
}

/// What a metric's values are measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// A pure number.
    Ratio,
    /// An angle in degrees.
    Degrees,
    /// The mesh's unit of length.
    Length,
    /// Its square.
    Area,
    /// Its cube.
    Volume,
}

impl Unit {
    /// The power of the mesh's unit of length.
    pub const fn length_power(self) -> i32 {
        match self {
            Self::Ratio | Self::Degrees => 0,
            Self::Length => 1,
            Self::Area => 2,
            Self::Volume => 3,
        }
    }

    /// A lower-case word, such as `degrees`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ratio => "ratio",
            Self::Degrees => "degrees",
            Self::Length => "length",
            Self::Area => "area",
            Self::Volume => "volume",
        }
    }
}

/// Where a metric is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// The Verdict manual.
    Verdict,
    /// The Verdict library in VTK, beyond the manual.
    Vtk,
    /// Johnen, Remacle and Geuzaine's bounds from Bernstein coefficients.
    Johnen,
    /// Grandy's hexahedron volumes.
    Grandy,
    /// The quality measure of DLR's TAU code.
    Tau,
    /// The target-matrix optimisation paradigm.
    Tmop,
    /// Knupp's algebraic metrics.
    Knupp,
    /// Kallinderis and Kontzialis's truncation errors.
    Kallinderis,
}

impl Source {
    /// A short name, such as `Verdict`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Verdict => "Verdict",
            Self::Vtk => "VTK",
            Self::Johnen => "Johnen",
            Self::Grandy => "Grandy",
            Self::Tau => "TAU",
            Self::Tmop => "TMOP",
            Self::Knupp => "Knupp",
            Self::Kallinderis => "Kallinderis",
        }
    }
}

/// A metric as it is defined for one family, or for a [`Domain`] other than the cells. An open end of a range is
/// infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Definition {
    subject: Subject,
    metric: Metric,
    ranges: Ranges,
}

impl Definition {
    pub(super) fn new(subject: Subject, metric: Metric, ranges: Ranges) -> Self {
        Self { subject, metric, ranges }
    }

    /// What the catalogue is sorted by.
    fn key(&self) -> (Subject, Metric) {
        (self.subject, self.metric)
    }

    /// The definitions of all domains.
    pub(crate) fn catalogue() -> &'static [Self] {
        &CATALOGUE
    }

    /// The definitions of one domain, by family where there are families, and then by metric.
    pub fn of_domain(domain: Domain) -> &'static [Self] {
        let start = CATALOGUE.partition_point(|definition| definition.domain() < domain);
        let end = CATALOGUE.partition_point(|definition| definition.domain() <= domain);
        &CATALOGUE[start..end]
    }

    /// The metrics of elements, by family and then by metric.
    pub fn all() -> &'static [Self] {
        Self::of_domain(Domain::Cell)
    }

    /// The metrics of nodes.
    pub fn nodal() -> &'static [Self] {
        Self::of_domain(Domain::Node)
    }

    /// The definition of a metric for a family, if the family has the metric.
    pub fn find(family: Family, metric: Metric) -> Option<&'static Self> {
        Self::of(Subject::Cells(family), metric)
    }

    /// The definition of a metric for a subject, if the subject has the metric.
    pub(crate) fn of(subject: Subject, metric: Metric) -> Option<&'static Self> {
        let position = CATALOGUE.binary_search_by_key(&(subject, metric), Self::key).ok()?;
        Some(&CATALOGUE[position])
    }

    pub(crate) fn subject(&self) -> Subject {
        self.subject
    }

    /// The parts of a mesh that the metric has a value for.
    pub fn domain(&self) -> Domain {
        self.subject.domain()
    }

    /// The family. A metric of another [`domain`](Self::domain) belongs to none, and gives the one on whose uniform
    /// grid it has its ideal value.
    pub fn family(&self) -> Family {
        match self.subject {
            Subject::Cells(family) => family,
            Subject::Faces => Family::Hex,
            Subject::Nodes => Family::Quad,
        }
    }

    /// The metric.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The values that the source holds fit to solve on, where it says.
    pub fn acceptable(&self) -> Option<RangeInclusive<f64>> {
        self.ranges.acceptable.map(Interval::to_range)
    }

    /// The [`acceptable`](Self::acceptable) range, or every value where there is none.
    pub(crate) fn acceptable_interval(&self) -> Interval {
        self.ranges.acceptable.unwrap_or(Interval::EVERYTHING)
    }

    /// The values that ordinary valid elements take.
    pub fn normal(&self) -> RangeInclusive<f64> {
        self.ranges.normal.to_range()
    }

    /// The values that any element can take, warped, degenerate or inverted.
    pub fn full(&self) -> RangeInclusive<f64> {
        self.ranges.full.to_range()
    }

    /// The value of the ideal element with unit edges, at the reference size. A knife has none.
    pub fn ideal(&self) -> Option<f64> {
        self.ranges.ideal
    }

    /// Which direction is better.
    pub fn better(&self) -> Better {
        self.ranges.better
    }

    /// Where the metric is defined.
    pub fn source(&self) -> Source {
        self.ranges.source.unwrap_or(self.metric.source())
    }

    /// What its values are measured in.
    pub fn unit(&self) -> Unit {
        self.ranges.unit.unwrap_or(self.metric.unit())
    }

    /// Whether it is in the group `default`.
    pub(super) fn is_default(&self) -> bool {
        self.ranges.is_default
    }

    /// Whether a value is the metric's [`UNBOUNDED`].
    pub fn is_unbounded(&self, value: f64) -> bool {
        value.abs() >= self.unbounded_from()
    }

    /// Whether a value lies in the acceptable range, allowing for rounding. Where there is no such
    /// range, every bounded value does.
    pub fn accepts(&self, value: f64) -> bool {
        let range = self.acceptable_interval().forgiving_rounding().to_range();
        range.contains(&value) && !self.is_unbounded(value)
    }

    /// The least magnitude of an unbounded value. A length, area or volume of any size is bounded.
    pub(crate) fn unbounded_from(&self) -> f64 {
        if self.unit().length_power() == 0 { UNBOUNDED } else { f64::INFINITY }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::metric::Tmop;

    #[test]
    fn a_metric_has_one_domain_and_one_definition_for_each_subject() {
        assert!(CATALOGUE.is_sorted_by(|a, b| a.key() < b.key()));
        for definition in Definition::catalogue() {
            assert_eq!(definition.domain(), definition.metric().domain(), "{}", definition.metric());
        }
    }

    #[test]
    fn a_tmop_metric_has_a_recipe_of_its_familys_dimension() {
        for definition in Definition::catalogue() {
            let dimension = Tmop::new().recipe(definition.metric()).map(|recipe| recipe.shape.dimension());
            let expected = (definition.source() == Source::Tmop).then(|| definition.family().dimension());
            assert_eq!(dimension, expected, "{}", definition.metric());
        }
    }
}
