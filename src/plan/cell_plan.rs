//! A request worked out for one family: what every backend's kernel needs to know.

use super::Request;
use crate::mesh::Family;
use crate::metric::{
    Aggregate, Definition, Interval, Limit, Metric, MetricMask, MetricSet, Recipe, Samples, Source, Target,
};
use crate::stats::Survey;

/// What every backend needs to know to measure and judge the elements of one family.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(crate) family: Family,
    /// The metrics wanted, in the order of their summaries.
    pub(crate) definitions: Vec<&'static Definition>,
    /// The same as bits.
    pub(crate) wanted: MetricMask,
    /// The acceptable range of each. Like the limits it is data, which no shader has compiled in.
    pub(crate) acceptable: Vec<Interval>,
    /// Whether the size between the corner nodes is wanted: by a survey, or along with any metric of Grandy, TAU, TMOP
    /// or Knupp. A kernel skips the stages of all those sources with this one test.
    pub(crate) wants_corner_size: bool,
    /// What Verdict's size metrics compare with.
    pub(crate) mean_size: f64,
    /// What Knupp's size metrics and the mean TMOP target compare with.
    pub(crate) mean_corner_size: f64,
    /// The unit normal along which surface elements are valid; `None` for each element's own.
    pub(crate) normal: Option<[f64; 3]>,
    pub(crate) recipes: Vec<(Metric, Recipe)>,
    pub(crate) target: Target,
    pub(crate) samples: Samples,
    pub(crate) aggregate: Aggregate,
    pub(crate) limits: Vec<Limit>,
}

/// Which of the two mean sizes are meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Means {
    /// That of a family's `area` or `volume`.
    pub(crate) size: bool,
    /// That of the size between the corner nodes, over all cells of a dimension.
    pub(crate) corner_size: bool,
}

impl Means {
    pub(crate) const NEITHER: Self = Self { size: false, corner_size: false };
    pub(crate) const BOTH: Self = Self { size: true, corner_size: true };
}

impl Plan {
    /// The plan for a family. Without a survey, what it would give is left unset.
    pub(super) fn new(family: Family, request: &Request, survey: Option<&Survey>) -> Self {
        let definitions: Vec<_> = request.metrics.of(family).collect();
        let wanted = request.metrics.mask(family);
        let mean_size = survey.and_then(|survey| survey.mean_size(family));
        let mean_corner_size = survey.and_then(|survey| survey.mean_corner_size(family.dimension()));
        let tmop = &request.tmop;
        Self {
            family,
            wanted,
            acceptable: request.acceptable_ranges(&definitions),
            wants_corner_size: definitions.iter().any(|definition| implies_corner_size(definition.source())),
            mean_size: request.reference_size.or(mean_size).unwrap_or(0.0),
            mean_corner_size: request.reference_size.or(mean_corner_size).unwrap_or(0.0),
            normal: request.unit_normal().or(survey.and_then(Survey::normal)),
            recipes: wanted.metrics().filter_map(|metric| Some((metric, tmop.recipe(metric)?))).collect(),
            target: tmop.target.clone(),
            samples: tmop.samples,
            aggregate: tmop.aggregate,
            limits: request.limits(family.into()),
            definitions,
        }
    }

    /// A plan for the sizes from which a survey takes its means.
    pub(crate) fn for_survey(family: Family, means: Means) -> Self {
        let metrics = if means.size { size_metric(family).into() } else { MetricSet::empty() };
        Self { wants_corner_size: means.corner_size, ..Self::new(family, &Request::new(metrics), None) }
    }

    /// Whether any of the metrics is wanted.
    #[inline(always)]
    pub(crate) fn wants(&self, metrics: &[Metric]) -> bool {
        self.wanted.intersects(&MetricMask::of(metrics))
    }

    /// Whether a metric is wanted that is not among these.
    #[inline(always)]
    pub(crate) fn wants_other_than(&self, metrics: &[Metric]) -> bool {
        !self.wanted.is_subset_of(&MetricMask::of(metrics))
    }

    #[inline(always)]
    pub(crate) fn wants_validity(&self) -> bool {
        self.wants(&[Metric::JacobianMin, Metric::JacobianRatio])
    }

    #[inline(always)]
    pub(crate) fn wants_size(&self) -> bool {
        self.wants(&[Metric::Area, Metric::Volume]) || self.needs_mean_size()
    }

    /// Whether the nodes beyond the corners matter.
    pub(crate) fn wants_curved(&self) -> bool {
        self.wants_size() || self.wants_validity()
    }

    #[inline(always)]
    pub(crate) fn wants_knupp(&self) -> bool {
        use Metric::*;
        self.wants(&[KnuppSize, KnuppShape, KnuppSkew, KnuppSizeShape, KnuppSizeSkew])
    }

    #[inline(always)]
    pub(crate) fn wants_tmop(&self) -> bool {
        !self.recipes.is_empty()
    }

    #[inline(always)]
    pub(crate) fn needs_mean_size(&self) -> bool {
        self.wants(&[Metric::RelativeSizeSquared, Metric::ShapeAndSize, Metric::ShearAndSize])
    }

    pub(crate) fn needs_mean_corner_size(&self) -> bool {
        let by_tmop = self.target == Target::Mean && self.recipes.iter().any(|(_, recipe)| recipe.volume_weight > 0.0);
        by_tmop || self.wants(&[Metric::KnuppSize, Metric::KnuppSizeShape, Metric::KnuppSizeSkew])
    }

    /// The number of TMOP samples in an element.
    pub(crate) fn sample_count(&self) -> usize {
        match self.family {
            Family::Tri | Family::Tet | Family::Knife => 1,
            Family::Quad | Family::Pyramid => 4,
            Family::Wedge => 6,
            Family::Hex => 8,
        }
    }

    /// The area or volume of the ideal element with unit edges.
    pub(crate) fn ideal_size(&self) -> f64 {
        Definition::find(self.family, size_metric(self.family)).and_then(Definition::ideal).unwrap_or(1.0)
    }

    /// The size of the TMOP target of the element at an index of the whole mesh.
    pub(crate) fn target_size(&self, index: usize) -> f64 {
        match &self.target {
            Target::Mean => self.mean_corner_size,
            Target::Unit => self.ideal_size(),
            Target::Size(size) => *size,
            Target::PerElement(sizes) => sizes[index],
        }
    }
}

/// Whether a source's metrics are written together with the size between the corner nodes.
fn implies_corner_size(source: Source) -> bool {
    match source {
        Source::Grandy | Source::Tau | Source::Tmop | Source::Knupp => true,
        Source::Verdict | Source::Vtk | Source::Johnen | Source::Kallinderis => false,
    }
}

/// `area` or `volume`.
pub(crate) fn size_metric(family: Family) -> Metric {
    if family.dimension() == 2 { Metric::Area } else { Metric::Volume }
}
