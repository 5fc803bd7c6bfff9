//! What must be known of a whole mesh before any element is judged.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::stored::{self, Inconsistent, Storable};
use crate::error::Result;
use crate::mesh::{Family, Mesh};

/// The mean sizes and the orientation of a mesh.
///
/// An [`Evaluator`](crate::evaluate::Evaluator) takes its own. Processes that each hold a piece of a mesh
/// [take](crate::evaluate::Evaluator::survey) and [merge](Self::merge) theirs, and give the result to
/// [`Request::survey`](crate::plan::Request::survey).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "StoredSurvey")]
pub struct Survey {
    totals: FamilyTotals,
    /// The area of all surface elements, signed along +z.
    signed_area: f64,
    /// The lowest and highest z of any node.
    heights: Option<[f64; 2]>,
}

/// The sums over the elements of one family.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Totals {
    count: u64,
    /// The sum of the absolute `area` or `volume`.
    size: f64,
    /// The sum of the absolute size between the corner nodes.
    corner_size: f64,
}

/// The [`Totals`] of each family.
#[derive(Clone, Debug, Default, PartialEq)]
struct FamilyTotals([Totals; Family::COUNT]);

/// Adds to a sum that must stay finite.
fn add(total: &mut f64, more: f64) {
    *total = (*total + more).clamp(f64::MIN, f64::MAX);
}

impl Survey {
    /// The counts and heights, to which sizes are still to be added.
    pub(crate) fn outline(mesh: &Mesh<'_>) -> Self {
        let mut survey = Self::default();
        for &family in Family::ALL {
            survey.totals.0[family as usize].count = mesh.count(family);
        }
        if mesh.node_count() > 0 {
            let [low, high] = mesh.bounds();
            survey.heights = Some([low[2], high[2]]);
        }
        survey
    }

    fn totals(&self, family: Family) -> Totals {
        self.totals.0[family as usize]
    }

    /// Adds the sums of some elements' absolute sizes, absolute corner sizes and signed corner sizes.
    pub(crate) fn add_sizes(&mut self, family: Family, size: f64, corner_size: f64, signed_corner_size: f64) {
        let totals = &mut self.totals.0[family as usize];
        add(&mut totals.size, size);
        add(&mut totals.corner_size, corner_size);
        if family.dimension() == 2 {
            add(&mut self.signed_area, signed_corner_size);
        }
    }

    /// The same survey, for elements whose size between the corners is their size.
    #[cfg(feature = "gpu")]
    pub(crate) fn with_sizes_for_corners(mut self) -> Self {
        for totals in &mut self.totals.0 {
            totals.corner_size = totals.size;
        }
        self
    }

    /// Adds the survey of another piece.
    pub fn merge(&mut self, other: &Self) {
        for (own, other) in self.totals.0.iter_mut().zip(&other.totals.0) {
            own.count = own.count.saturating_add(other.count);
            add(&mut own.size, other.size);
            add(&mut own.corner_size, other.corner_size);
        }
        add(&mut self.signed_area, other.signed_area);
        self.heights = match (self.heights, other.heights) {
            (Some([low, high]), Some([other_low, other_high])) => Some([low.min(other_low), high.max(other_high)]),
            (own, other) => own.or(other),
        };
    }

    /// The mean absolute area or volume of a family, if it is present.
    pub fn mean_size(&self, family: Family) -> Option<f64> {
        let totals = self.totals(family);
        self.has(family).then(|| totals.size / totals.count as f64)
    }

    pub(crate) fn has(&self, family: Family) -> bool {
        self.totals(family).count > 0
    }

    /// The mean absolute size between the corner nodes of all cells of a dimension.
    pub(crate) fn mean_corner_size(&self, dimension: usize) -> Option<f64> {
        let mut size = 0.0;
        let mut count = 0.0;
        for &family in Family::ALL.iter().filter(|family| family.dimension() == dimension) {
            size += self.totals(family).corner_size;
            count += self.totals(family).count as f64;
        }
        (count > 0.0).then(|| (size / count).min(f64::MAX))
    }

    /// Whether all nodes have the same z.
    pub(crate) fn is_planar(&self) -> bool {
        self.heights.is_some_and(|[low, high]| low == high)
    }

    /// In a planar mesh, whichever of ±z makes the total area positive.
    pub(crate) fn normal(&self) -> Option<[f64; 3]> {
        self.is_planar().then_some([0.0, 0.0, if self.signed_area < 0.0 { -1.0 } else { 1.0 }])
    }

    /// The survey in a versioned form that every later release reads, with no loss.
    pub fn to_bytes(&self) -> Vec<u8> {
        stored::to_bytes(self)
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        stored::from_bytes(bytes)
    }
}

impl Storable for Survey {
    const KIND: &'static str = "survey";

    fn format(&self) -> u32 {
        2
    }
}

/// A [`Survey`] as it is read, before it is checked.
#[derive(Deserialize)]
#[serde(rename = "Survey")]
struct StoredSurvey {
    totals: FamilyTotals,
    signed_area: f64,
    heights: Option<[f64; 2]>,
}

impl TryFrom<StoredSurvey> for Survey {
    type Error = Inconsistent;

    fn try_from(StoredSurvey { totals, signed_area, heights }: StoredSurvey) -> Result<Self, Inconsistent> {
        let has_sizes = |totals: &Totals| totals.size >= 0.0 && totals.corner_size >= 0.0;
        Inconsistent::unless(totals.0.iter().all(has_sizes), "it has a negative size")?;
        Ok(Self { totals, signed_area, heights })
    }
}

/// The families whose totals format 1 lists, in its order. This never changes.
const LISTED_FAMILIES: [Family; 7] =
    [Family::Tri, Family::Quad, Family::Tet, Family::Pyramid, Family::Wedge, Family::Knife, Family::Hex];

/// The two ways in which the totals have been written.
#[derive(Deserialize)]
#[serde(untagged, expecting = "the totals of each family")]
enum StoredTotals {
    ByName(BTreeMap<Family, Totals>),
    Listed([Totals; LISTED_FAMILIES.len()]),
}

impl Serialize for FamilyTotals {
    /// Writes the families that are present, by name. A compact serde format cannot tell a map from a list when it
    /// reads, so it keeps the list.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            let listed: &[Totals; LISTED_FAMILIES.len()] = &self.0;
            return listed.serialize(serializer);
        }
        let by_name = Family::ALL.iter().zip(&self.0).filter(|(_, totals)| **totals != Totals::default());
        serializer.collect_map(by_name)
    }
}

impl<'de> Deserialize<'de> for FamilyTotals {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = if deserializer.is_human_readable() {
            StoredTotals::deserialize(deserializer)?
        } else {
            StoredTotals::Listed(Deserialize::deserialize(deserializer)?)
        };
        let by_name = match stored {
            StoredTotals::ByName(by_name) => by_name,
            StoredTotals::Listed(listed) => LISTED_FAMILIES.into_iter().zip(listed).collect(),
        };
        let mut all = Self::default();
        for (family, totals) in by_name {
            all.0[family as usize] = totals;
        }
        Ok(all)
    }
}
