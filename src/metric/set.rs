//! The choice of metrics, and the named groups.

use std::fmt;
use std::ops::BitOr;
use std::str::FromStr;

use super::name::unknown_name;
use super::{Definition, Domain, Metric, MetricMask, Source, Subject};
use crate::error::Error;
use crate::mesh::Family;

/// A choice of metrics for each family, and for the other [domains](Domain).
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
pub struct MetricSet([MetricMask; Subject::COUNT]);

/// A name that stands for several metrics.
struct Group {
    name: &'static str,
    metrics: fn() -> MetricSet,
}

const GROUPS: [Group; 5] = [
    Group { name: "default", metrics: MetricSet::default },
    Group { name: "verdict", metrics: MetricSet::verdict },
    Group { name: "tmop", metrics: MetricSet::tmop },
    Group { name: "all", metrics: MetricSet::all },
    Group { name: "truncation", metrics: MetricSet::truncation },
];

impl MetricSet {
    /// No metric. Every element still gets a status.
    pub const fn empty() -> Self {
        Self([MetricMask::EMPTY; Subject::COUNT])
    }

    /// Every metric of elements. Those of nodes are left out, since most meshes cannot have them.
    pub fn all() -> Self {
        Self::matching(|_| true)
    }

    /// The metrics of the Verdict manual and of VTK.
    pub fn verdict() -> Self {
        Self::matching(|definition| matches!(definition.source(), Source::Verdict | Source::Vtk))
    }

    /// The TMOP metrics.
    pub fn tmop() -> Self {
        Self::matching(|definition| definition.source() == Source::Tmop)
    }

    /// The truncation errors at the nodes of a planar mesh. On any other mesh, evaluating them is an error.
    pub fn truncation() -> Self {
        Self::among(Definition::of_domain(Domain::Node), |definition| definition.source() == Source::Kallinderis)
    }

    /// The metrics of elements whose definitions pass a test.
    pub fn matching(test: impl FnMut(&Definition) -> bool) -> Self {
        Self::among(Definition::all(), test)
    }

    /// The names that stand for several metrics.
    #[cfg(feature = "cli")]
    pub(crate) fn group_names() -> impl Iterator<Item = &'static str> {
        GROUPS.iter().map(|group| group.name)
    }

    /// Those of some definitions that pass a test.
    pub(super) fn among(definitions: &[Definition], mut test: impl FnMut(&Definition) -> bool) -> Self {
        let mut set = Self::empty();
        for definition in definitions {
            if test(definition) {
                set.0[definition.subject().position()].insert(definition.metric());
            }
        }
        set
    }

    /// Whether a metric is chosen for a family.
    pub fn contains(&self, family: Family, metric: Metric) -> bool {
        self.mask(family).contains(metric)
    }

    /// The chosen metrics of elements.
    pub fn definitions(&self) -> impl Iterator<Item = &'static Definition> + use<> {
        self.of_domain(Domain::Cell)
    }

    /// The chosen metrics of nodes.
    pub fn nodal(&self) -> impl Iterator<Item = &'static Definition> + use<> {
        self.of_domain(Domain::Node)
    }

    /// The chosen definitions of a domain.
    pub(crate) fn of_domain(&self, domain: Domain) -> impl Iterator<Item = &'static Definition> + use<> {
        let set = *self;
        let is_chosen = move |definition: &&Definition| set.mask(definition.subject()).contains(definition.metric());
        Definition::of_domain(domain).iter().filter(is_chosen)
    }

    /// The chosen definitions of one family, or of the faces or the nodes.
    pub(crate) fn of<S: Into<Subject>>(&self, subject: S) -> impl Iterator<Item = &'static Definition> + use<S> {
        let subject = subject.into();
        self.mask(subject).metrics().filter_map(move |metric| Definition::of(subject, metric))
    }

    /// The same as bits.
    pub(crate) fn mask(&self, subject: impl Into<Subject>) -> MetricMask {
        self.0[subject.into().position()]
    }
}

impl Default for MetricSet {
    /// A handful for each family that answer different questions, and the check of validity.
    fn default() -> Self {
        Self::among(Definition::catalogue(), Definition::is_default)
    }
}

impl From<Metric> for MetricSet {
    /// The metric, wherever it is defined.
    fn from(metric: Metric) -> Self {
        let mut set = Self::empty();
        for subject in metric.subjects() {
            set.0[subject.position()].insert(metric);
        }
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
        Self(std::array::from_fn(|subject| self.0[subject] | other.0[subject]))
    }
}

impl FromStr for MetricSet {
    type Err = Error;

    /// Names and the groups `default`, `verdict`, `tmop`, `all` and `truncation`, with commas.
    fn from_str(list: &str) -> Result<Self, Error> {
        let group_names = GROUPS.map(|group| group.name);
        let names: Vec<_> = list.split(',').map(str::trim).filter(|name| !name.is_empty()).collect();
        if names.is_empty() {
            let groups = group_names.join(", ");
            return Err(Error::InvalidRequest(format!("no metric is named; the groups are {groups}")));
        }
        let mut set = Self::empty();
        for name in names {
            set = match GROUPS.iter().find(|group| group.name.eq_ignore_ascii_case(name)) {
                Some(group) => set | (group.metrics)(),
                None => set | name.parse::<Metric>().map_err(|_| unknown_name(name, &group_names))?,
            };
        }
        Ok(set)
    }
}

impl fmt::Debug for MetricSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_set();
        for subject in Subject::all() {
            for metric in self.mask(subject).metrics() {
                match subject {
                    Subject::Cells(family) => list.entry(&format!("{family}:{metric}")),
                    Subject::Faces | Subject::Nodes => list.entry(&metric.name()),
                };
            }
        }
        list.finish()
    }
}
