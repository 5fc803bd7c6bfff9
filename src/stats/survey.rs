//! What must be known of a whole mesh before any element is judged.

use serde::{Deserialize, Serialize};

use super::stored;
use crate::error::{Error, Result};
use crate::mesh::{Family, Mesh};

/// The mean sizes and the orientation of a mesh.
///
/// An [`Evaluator`](crate::evaluate::Evaluator) takes its own. Processes that each hold a piece of a mesh
/// [take](crate::evaluate::Evaluator::survey) and [merge](Self::merge) theirs, and give the result to
/// [`Request::survey`](crate::plan::Request::survey).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Survey {
    /// By family.
    totals: [Totals; Family::COUNT],
    /// The area of all surface elements, signed along +z.
    signed_area: f64,
    /// The lowest and highest z of any node.
    heights: Option<[f64; 2]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Totals {
    count: u64,
    /// Of the absolute `area` or `volume`.
    size: f64,
    /// Of the absolute size between the corner nodes.
    corner_size: f64,
}

fn add(total: &mut f64, more: f64) {
    *total = (*total + more).clamp(f64::MIN, f64::MAX);
}

impl Survey {
    /// The counts and heights, to which sizes are still to be added.
    pub(crate) fn outline(mesh: &Mesh<'_>) -> Self {
        let totals =
            std::array::from_fn(|family| Totals { count: mesh.count(Family::ALL[family]), ..Totals::default() });
        Self {
            totals,
            signed_area: 0.0,
            heights: (mesh.node_count() > 0).then(|| mesh.bounds().map(|corner| corner[2])),
        }
    }

    pub(crate) fn add_sizes(&mut self, family: Family, size: f64, corner_size: f64, signed_corner_size: f64) {
        add(&mut self.totals[family as usize].size, size);
        add(&mut self.totals[family as usize].corner_size, corner_size);
        if family.dimension() == 2 {
            add(&mut self.signed_area, signed_corner_size);
        }
    }

    /// Adds the survey of another piece.
    pub fn merge(&mut self, other: &Self) {
        for (own, other) in self.totals.iter_mut().zip(&other.totals) {
            own.count = own.count.saturating_add(other.count);
            add(&mut own.size, other.size);
            add(&mut own.corner_size, other.corner_size);
        }
        add(&mut self.signed_area, other.signed_area);
        self.heights = self.heights.into_iter().chain(other.heights).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    }

    /// The mean absolute area or volume of a family, if it is present.
    pub fn mean_size(&self, family: Family) -> Option<f64> {
        let totals = self.totals[family as usize];
        self.has(family).then(|| totals.size / totals.count as f64)
    }

    pub(crate) fn has(&self, family: Family) -> bool {
        self.totals[family as usize].count > 0
    }

    /// The mean absolute size between the corner nodes of all cells of a dimension.
    pub(crate) fn mean_corner_size(&self, dimension: usize) -> Option<f64> {
        let totals = Family::ALL.iter().zip(&self.totals).filter(|(family, _)| family.dimension() == dimension);
        let (size, count) =
            totals.fold((0.0, 0.0), |(size, count), (_, more)| (size + more.corner_size, count + more.count as f64));
        (count > 0.0).then(|| (size / count).min(f64::MAX))
    }

    pub(crate) fn is_planar(&self) -> bool {
        self.heights.is_some_and(|[low, high]| low == high)
    }

    /// In a planar mesh, whichever of ±z makes the total area positive.
    pub(crate) fn normal(&self) -> Option<[f64; 3]> {
        self.is_planar().then_some([0.0, 0.0, if self.signed_area < 0.0 { -1.0 } else { 1.0 }])
    }

    /// The survey in a versioned form that every later release reads, with no loss.
    pub fn to_bytes(&self) -> Vec<u8> {
        stored::to_bytes("survey", self)
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let survey: Self = stored::from_bytes("survey", bytes)?;
        if survey.totals.iter().any(|totals| totals.size < 0.0 || totals.corner_size < 0.0) {
            return Err(Error::InvalidSummary("the survey has a negative size".into()));
        }
        Ok(survey)
    }
}
