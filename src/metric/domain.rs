//! What a metric has its values for.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Metric;
use crate::mesh::Family;

/// The parts of a mesh for each of which a metric has a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Domain {
    /// The elements. Their statistics are kept by family and by block.
    Cell,
    /// The faces of solid elements.
    Face,
    /// The nodes.
    Node,
}

impl Domain {
    /// Every domain, in the order of reports.
    pub const ALL: &'static [Self] = &[Self::Cell, Self::Face, Self::Node];

    /// `cell`, `face` or `node`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Cell => "cell",
            Self::Face => "face",
            Self::Node => "node",
        }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// What one [`Definition`](super::Definition) is about: a domain, with the cells told apart by family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Subject {
    Cells(Family),
    Faces,
    Nodes,
}

impl Subject {
    pub(crate) const COUNT: usize = Family::COUNT + 2;

    /// Every subject, in the order of reports.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        Family::ALL.iter().copied().map(Self::Cells).chain([Self::Faces, Self::Nodes])
    }

    /// The position in [`all`](Self::all).
    pub(crate) const fn position(self) -> usize {
        match self {
            Self::Cells(family) => family as usize,
            Self::Faces => Family::COUNT,
            Self::Nodes => Family::COUNT + 1,
        }
    }

    pub(crate) const fn domain(self) -> Domain {
        match self {
            Self::Cells(_) => Domain::Cell,
            Self::Faces => Domain::Face,
            Self::Nodes => Domain::Node,
        }
    }

    /// The family's name for cells, and otherwise the domain's.
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Cells(family) => family.name(),
            Self::Faces | Self::Nodes => self.domain().name(),
        }
    }

    // Arrays are sized and indexed by what follows, and a `const fn` has no iterators.

    const fn has(self, metric: Metric) -> bool {
        let mut subjects = metric.subjects();
        while let [subject, rest @ ..] = subjects {
            if subject.position() == self.position() {
                return true;
            }
            subjects = rest;
        }
        false
    }

    /// For each metric, how many of those before it are defined for the subject.
    pub(crate) const fn positions(self) -> [usize; Metric::COUNT] {
        let mut positions = [0; Metric::COUNT];
        let mut metric = 1;
        while metric < Metric::COUNT {
            positions[metric] = positions[metric - 1] + self.has(Metric::ALL[metric - 1]) as usize;
            metric += 1;
        }
        positions
    }

    /// The number of metrics that are defined for it.
    pub(crate) const fn metric_count(self) -> usize {
        const LAST: usize = Metric::COUNT - 1;
        self.positions()[LAST] + self.has(Metric::ALL[LAST]) as usize
    }
}

impl From<Family> for Subject {
    fn from(family: Family) -> Self {
        Self::Cells(family)
    }
}

impl Metric {
    /// The parts of a mesh that it has a value for.
    pub const fn domain(self) -> Domain {
        self.subjects()[0].domain()
    }

    /// Whether its [`domain`](Self::domain) is the nodes. No family defines such a metric.
    pub const fn is_nodal(self) -> bool {
        matches!(self.domain(), Domain::Node)
    }
}
