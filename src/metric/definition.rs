//! One row of the catalogue.

use std::ops::RangeInclusive;

use super::{Metric, UNBOUNDED, catalogue};
use crate::mesh::Family;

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
        ["ratio", "degrees", "length", "area", "volume"][self as usize]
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
        ["Verdict", "VTK", "Johnen", "Grandy", "TAU", "TMOP", "Knupp", "Kallinderis"][self as usize]
    }
}

/// A metric as it is defined for one family. An open end of a range is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Definition {
    pub(super) family: Family,
    pub(super) metric: Metric,
    pub(super) acceptable: Option<[f64; 2]>,
    pub(super) normal: [f64; 2],
    pub(super) full: [f64; 2],
    pub(super) ideal: Option<f64>,
    pub(super) better: Better,
    pub(super) source: Source,
}

impl Definition {
    /// The metrics of elements, by family and then by metric.
    pub fn all() -> &'static [Self] {
        &catalogue::CATALOGUE
    }

    /// The metrics of nodes. They belong to no family, and name the quad, whose uniform grid is their ideal.
    pub fn nodal() -> &'static [Self] {
        &*catalogue::NODAL
    }

    pub(crate) fn of_nodes(metric: Metric) -> Option<&'static Self> {
        Self::nodal().iter().find(|row| row.metric == metric)
    }

    /// The row for a family and a metric, if the family defines the metric.
    pub fn find(family: Family, metric: Metric) -> Option<&'static Self> {
        let all = Self::all();
        all.binary_search_by_key(&(family, metric), |row| (row.family, row.metric)).ok().map(|found| &all[found])
    }

    /// The family.
    pub fn family(&self) -> Family {
        self.family
    }

    /// The metric.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The values that the source holds fit to solve on, where it says.
    pub fn acceptable(&self) -> Option<RangeInclusive<f64>> {
        self.acceptable.map(|[low, high]| low..=high)
    }

    /// The values that ordinary valid elements take.
    pub fn normal(&self) -> RangeInclusive<f64> {
        self.normal[0]..=self.normal[1]
    }

    /// The values that any element can take, warped, degenerate or inverted.
    pub fn full(&self) -> RangeInclusive<f64> {
        self.full[0]..=self.full[1]
    }

    /// The value of the ideal element with unit edges, at the reference size. A knife has none.
    pub fn ideal(&self) -> Option<f64> {
        self.ideal
    }

    /// Which direction is better.
    pub fn better(&self) -> Better {
        self.better
    }

    /// Where the metric is defined.
    pub fn source(&self) -> Source {
        self.source
    }

    /// What its values are measured in.
    pub fn unit(&self) -> Unit {
        use Metric::*;
        match self.metric {
            MinAngle | MaxAngle => Unit::Degrees,
            Dimension | Inradius => Unit::Length,
            Area | Jacobian | JacobianMin if self.family.dimension() == 2 => Unit::Area,
            Volume | VolumeCenter | VolumeTh | VolumeLd | Jacobian | JacobianMin => Unit::Volume,
            _ => Unit::Ratio,
        }
    }

    /// Whether a value is the metric's [`UNBOUNDED`].
    pub fn is_unbounded(&self, value: f64) -> bool {
        value.abs() >= self.unbounded_from()
    }

    /// Whether a value lies in the acceptable range, allowing for rounding. Where there is no such
    /// range, every bounded value does.
    pub fn accepts(&self, value: f64) -> bool {
        let [low, high] = self.acceptable_within(F64_SLACK);
        (low..=high).contains(&value) && !self.is_unbounded(value)
    }

    pub(crate) fn unbounded_from(&self) -> f64 {
        if self.unit().length_power() == 0 { UNBOUNDED } else { f64::INFINITY }
    }

    /// The acceptable range with each end moved out by `slack` of itself, since regular meshes put
    /// every element exactly on an end: a right angle, a scaled Jacobian of 1.
    pub(crate) fn acceptable_within(&self, slack: f64) -> [f64; 2] {
        let [low, high] = self.acceptable.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
        [low - low.abs() * slack, high + high.abs() * slack]
    }
}

/// The relative rounding that a comparison of an f64 value with a limit forgives.
pub(crate) const F64_SLACK: f64 = 1e-11;
