//! The request bitmask.

use std::fmt;
use std::ops::BitOr;
use std::str::FromStr;

use super::name::unknown_name;
use super::{Definition, Metric, Source};
use crate::error::Error;
use crate::mesh::Family;

/// A choice of metrics for each family, and for the nodes.
///
/// ```
/// use meshgauge::{Family, Metric, MetricSet};
///
/// let metrics: MetricSet = "default,oddy".parse()?;
/// assert!(metrics.contains(Family::Hex, Metric::Oddy));
/// assert!(!metrics.contains(Family::Tet, Metric::Oddy));
/// # Ok::<(), meshgauge::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[must_use]
pub struct MetricSet([u128; NODES + 1]);

/// The place of the nodes' mask, after those of the families.
const NODES: usize = Family::COUNT;

const _: () = assert!(Metric::COUNT <= u128::BITS as usize);

impl MetricSet {
    /// No metric. Every element still gets a status.
    pub const fn empty() -> Self {
        Self([0; NODES + 1])
    }

    /// Every metric of elements. Those of nodes are left out, since most meshes cannot have them.
    pub fn all() -> Self {
        Self::matching(|_| true)
    }

    /// The metrics of the Verdict manual and of VTK.
    pub fn verdict() -> Self {
        Self::matching(|row| matches!(row.source(), Source::Verdict | Source::Vtk))
    }

    /// The TMOP metrics.
    pub fn tmop() -> Self {
        Self::matching(|row| row.source() == Source::Tmop)
    }

    /// The truncation errors at the nodes of a planar mesh. On any other mesh, evaluating them is an error.
    pub fn truncation() -> Self {
        Definition::nodal().iter().map(Definition::metric).collect()
    }

    /// The metrics of elements whose rows pass a test.
    pub fn matching(mut test: impl FnMut(&Definition) -> bool) -> Self {
        let mut set = Self::empty();
        for row in Definition::all().iter().filter(|row| test(row)) {
            set.0[row.family() as usize] |= 1 << row.metric() as u32;
        }
        set
    }

    /// Whether a metric is chosen for a family.
    pub fn contains(&self, family: Family, metric: Metric) -> bool {
        self.0[family as usize] >> metric as u32 & 1 == 1
    }

    /// The chosen metrics of elements.
    pub fn definitions(&self) -> impl Iterator<Item = &'static Definition> + use<> {
        let set = *self;
        Definition::all().iter().filter(move |row| set.contains(row.family(), row.metric()))
    }

    /// The chosen metrics of nodes.
    pub fn nodal(&self) -> impl Iterator<Item = &'static Definition> + use<> {
        let mask = self.0[NODES];
        Definition::nodal().iter().filter(move |row| mask >> row.metric() as u32 & 1 == 1)
    }

    /// The chosen rows of one family.
    pub(crate) fn of(&self, family: Family) -> impl Iterator<Item = &'static Definition> + use<> {
        let mask = self.0[family as usize];
        let chosen = Metric::ALL.iter().filter(move |&&metric| mask >> metric as u32 & 1 == 1);
        chosen.filter_map(move |&metric| Definition::find(family, metric))
    }
}

impl Default for MetricSet {
    /// A handful for each family that answer different questions, and the check of validity.
    fn default() -> Self {
        use Metric::*;
        Self::matching(|row| {
            let own: &[Metric] = match row.family() {
                Family::Tri | Family::Tet => &[AspectRatio, MinAngle],
                Family::Quad => &[AspectRatio, Skew, Warpage],
                Family::Pyramid => &[Shape, EquiangleSkew],
                Family::Wedge => &[Condition, EquiangleSkew],
                Family::Knife => &[],
                Family::Hex => &[Condition, Skew],
            };
            own.contains(&row.metric()) || matches!(row.metric(), ScaledJacobian | JacobianRatio | Area | Volume)
        })
    }
}

impl From<Metric> for MetricSet {
    /// The metric, for the families that define it or for the nodes.
    fn from(metric: Metric) -> Self {
        let mut set = Self::matching(|row| row.metric() == metric);
        set.0[NODES] = u128::from(metric.is_nodal()) << metric as u32;
        set
    }
}

impl<const N: usize> From<[Metric; N]> for MetricSet {
    fn from(metrics: [Metric; N]) -> Self {
        metrics.into_iter().collect()
    }
}

impl FromIterator<Metric> for MetricSet {
    fn from_iter<I: IntoIterator<Item = Metric>>(metrics: I) -> Self {
        metrics.into_iter().fold(Self::empty(), BitOr::bitor)
    }
}

impl<T: Into<Self>> BitOr<T> for MetricSet {
    type Output = Self;

    fn bitor(self, other: T) -> Self {
        let other = other.into();
        Self(std::array::from_fn(|family| self.0[family] | other.0[family]))
    }
}

impl FromStr for MetricSet {
    type Err = Error;

    /// Names and the groups `default`, `verdict`, `tmop`, `all` and `truncation`, with commas.
    fn from_str(list: &str) -> Result<Self, Error> {
        const GROUPS: [&str; 5] = ["default", "verdict", "tmop", "all", "truncation"];
        let mut names = list.split(',').map(str::trim).filter(|name| !name.is_empty()).peekable();
        if names.peek().is_none() {
            return Err(Error::InvalidRequest(format!("no metric is named; the groups are {}", GROUPS.join(", "))));
        }
        names.try_fold(Self::empty(), |set, name| {
            let more = match name.to_ascii_lowercase().as_str() {
                "default" => Self::default(),
                "verdict" => Self::verdict(),
                "tmop" => Self::tmop(),
                "all" => Self::all(),
                "truncation" => Self::truncation(),
                _ => name.parse::<Metric>().map_err(|_| unknown_name(name, &GROUPS))?.into(),
            };
            Ok(set | more)
        })
    }
}

impl fmt::Debug for MetricSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let of_elements = self.definitions().map(|row| format!("{}:{}", row.family(), row.metric()));
        f.debug_set().entries(of_elements).entries(self.nodal().map(|row| row.metric().name())).finish()
    }
}
