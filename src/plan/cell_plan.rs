//! A request worked out for one family: what every backend's kernel needs to know.

use crate::mesh::Family;
use crate::metric::{
    Aggregate, Definition, Limit, Metric, MetricSet, Recipe, Requirement, Samples, Source, Target, Tmop,
};

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(crate) family: Family,
    /// The metrics wanted, in the order of their summaries.
    pub(crate) definitions: Vec<&'static Definition>,
    /// The same as bits.
    pub(crate) wanted: u128,
    /// Whether anything of Grandy, TAU, TMOP or Knupp is wanted, or the corners' size.
    pub(crate) wants_papers: bool,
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

impl Plan {
    /// A plan whose mean sizes and normal are still to be set.
    pub(crate) fn new(family: Family, metrics: &MetricSet, tmop: &Tmop, requirements: &[Requirement]) -> Self {
        let definitions: Vec<_> = metrics.of(family).collect();
        let metrics = || definitions.iter().map(|definition| definition.metric());
        let from_papers = |row: &&Definition| !matches!(row.source(), Source::Verdict | Source::Vtk | Source::Johnen);
        Self {
            family,
            wanted: metrics().fold(0, |bits, metric| bits | 1 << metric as u32),
            wants_papers: definitions.iter().any(from_papers),
            mean_size: 0.0,
            mean_corner_size: 0.0,
            normal: None,
            recipes: metrics().filter_map(|metric| Some((metric, tmop.recipe(metric)?))).collect(),
            target: tmop.target.clone(),
            samples: tmop.samples,
            aggregate: tmop.aggregate,
            limits: requirements
                .iter()
                .zip(0..)
                .filter_map(|(requirement, at)| requirement.limit(family, at))
                .collect(),
            definitions,
        }
    }

    /// A plan for the size, the corner size, or both.
    pub(crate) fn for_survey(family: Family, [size, corner_size]: [bool; 2]) -> Self {
        let definitions = Definition::find(family, size_metric(family)).filter(|_| size).into_iter().collect();
        Self {
            definitions,
            wanted: u128::from(size) << size_metric(family) as u32,
            wants_papers: corner_size,
            ..Self::new(family, &MetricSet::empty(), &Tmop::new(), &[])
        }
    }

    /// Whether any of the metrics is wanted.
    #[inline(always)]
    pub(crate) fn wants(&self, metrics: &[Metric]) -> bool {
        let mut bits = 0;
        for &metric in metrics {
            bits |= 1u128 << metric as u32;
        }
        self.wanted & bits != 0
    }

    #[inline(always)]
    pub(crate) fn wants_other_than(&self, metrics: &[Metric]) -> bool {
        metrics.iter().fold(self.wanted, |wanted, &metric| wanted & !(1 << metric as u32)) != 0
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
    pub(crate) fn needs_mean_size(&self) -> bool {
        self.wants(&[Metric::RelativeSizeSquared, Metric::ShapeAndSize, Metric::ShearAndSize])
    }

    pub(crate) fn needs_mean_corner_size(&self) -> bool {
        let by_tmop = self.target == Target::Mean && self.recipes.iter().any(|(_, recipe)| recipe.weights[1] > 0.0);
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

/// `area` or `volume`.
pub(crate) fn size_metric(family: Family) -> Metric {
    if family.dimension() == 2 { Metric::Area } else { Metric::Volume }
}
