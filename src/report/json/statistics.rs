//! The records of blocks, families, metrics and single elements in the JSON report.

use serde::{Serialize, Serializer};

use crate::metric::Status;
use crate::report::non_cell_domains;
use crate::stats::{BlockSummary, FamilySummary, Histogram, MetricSummary, RankedElement, Summary};

/// The percentiles that are reported, with their keys.
const PERCENTILES: [(&str, f64); 7] =
    [("p1", 1.0), ("p5", 5.0), ("p25", 25.0), ("p50", 50.0), ("p75", 75.0), ("p95", 95.0), ("p99", 99.0)];

/// A JSON object whose keys are known only at run time. They are written in the order in which they were added.
pub(super) struct Object<Key, Value>(Vec<(Key, Value)>);

impl<Key, Value> Object<Key, Value> {
    fn new() -> Self {
        Self(Vec::new())
    }

    fn add(&mut self, key: Key, value: Value) {
        self.0.push((key, value));
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<Key: Serialize, Value: Serialize> Serialize for Object<Key, Value> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

/// The families of a mesh or a block, by name.
pub(super) type FamilyRecords<'a> = Object<&'static str, FamilyRecord<'a>>;

/// For each domain other than the cells, its metrics by name.
pub(super) type DomainRecords<'a> = Object<String, Object<&'static str, DomainMetricRecord<'a>>>;

/// What statistics are about. Only those of the whole mesh have histograms.
#[derive(Clone, Copy)]
enum Scope {
    Mesh,
    Block,
}

/// The families of the whole mesh.
pub(super) fn families_of(summary: &Summary) -> FamilyRecords<'_> {
    family_records(summary.families(), Scope::Mesh)
}

fn family_records(families: &[FamilySummary], scope: Scope) -> FamilyRecords<'_> {
    let mut records = Object::new();
    for family in families {
        records.add(family.family().name(), FamilyRecord::of(family, scope));
    }
    records
}

/// The metrics of faces and of nodes. A domain without any is left out.
pub(super) fn domains_of(summary: &Summary) -> DomainRecords<'_> {
    let mut domains = Object::new();
    for domain in non_cell_domains() {
        let mut metrics = Object::new();
        for metric in summary.metrics_of(domain) {
            let record = DomainMetricRecord {
                statistics: MetricRecord::of(metric, Scope::Mesh),
                count: metric.count(),
                undefined: summary.count_of(domain).saturating_sub(metric.count()),
            };
            metrics.add(metric.metric().name(), record);
        }
        if !metrics.is_empty() {
            domains.add(format!("{domain}_metrics"), metrics);
        }
    }
    domains
}

/// The list of blocks. Each one's record lives only while it is written.
pub(super) struct Blocks<'a>(pub(super) &'a [BlockSummary]);

impl Serialize for Blocks<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(BlockRecord::of))
    }
}

/// One block of the mesh.
#[derive(Serialize)]
struct BlockRecord<'a> {
    name: &'a str,
    families: FamilyRecords<'a>,
}

impl<'a> BlockRecord<'a> {
    fn of(block: &'a BlockSummary) -> Self {
        Self { name: block.name(), families: family_records(block.families(), Scope::Block) }
    }
}

/// The elements of one family.
#[derive(Serialize)]
pub(super) struct FamilyRecord<'a> {
    count: u64,
    inverted: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    folded: Option<u64>,
    degenerate: u64,
    higher_order: u64,
    corners_only: u64,
    invalid_elements: Vec<InvalidRecord>,
    metrics: Object<&'static str, MetricRecord<'a>>,
}

impl<'a> FamilyRecord<'a> {
    fn of(family: &'a FamilySummary, scope: Scope) -> Self {
        let mut invalid_elements = Vec::new();
        for (status, element) in family.invalid_elements() {
            let record = InvalidRecord { index: element.index(), id: element.id(), status, center: element.center() };
            invalid_elements.push(record);
        }
        let mut metrics = Object::new();
        for metric in family.metrics() {
            metrics.add(metric.metric().name(), MetricRecord::of(metric, scope));
        }
        Self {
            count: family.count(),
            inverted: family.inverted(),
            folded: family.folded(),
            degenerate: family.degenerate(),
            higher_order: family.higher_order(),
            corners_only: family.corners_only(),
            invalid_elements,
            metrics,
        }
    }
}

/// An element that is inverted, degenerate or folded.
#[derive(Serialize)]
struct InvalidRecord {
    index: u64,
    id: i64,
    status: Status,
    center: [f64; 3],
}

/// The statistics of one metric.
#[derive(Serialize)]
struct MetricRecord<'a> {
    min: Option<f64>,
    max: Option<f64>,
    mean: Option<f64>,
    variance: Option<f64>,
    /// The two ends of the range. An open end is infinite, which is written as null.
    acceptable: Option<(f64, f64)>,
    unacceptable: Option<u64>,
    unbounded: u64,
    percentiles: Object<&'static str, PercentileRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    histogram: Option<HistogramRecord>,
    worst: WorstList<'a>,
}

impl<'a> MetricRecord<'a> {
    fn of(metric: &'a MetricSummary, scope: Scope) -> Self {
        let histogram = metric.histogram();
        let mut percentiles = Object::new();
        for (key, percent) in PERCENTILES {
            if let Some((value, resolution)) = histogram.percentile(percent) {
                percentiles.add(key, PercentileRecord { value, resolution });
            }
        }
        Self {
            min: metric.min(),
            max: metric.max(),
            mean: metric.mean(),
            variance: metric.variance(),
            acceptable: metric.definition().acceptable().map(|range| range.into_inner()),
            unacceptable: metric.unacceptable(),
            unbounded: metric.unbounded(),
            percentiles,
            histogram: match scope {
                Scope::Mesh => Some(HistogramRecord::of(&histogram)),
                Scope::Block => None,
            },
            worst: WorstList(metric.worst()),
        }
    }
}

/// The statistics of a metric of faces or nodes, some of which may have no value.
#[derive(Serialize)]
pub(super) struct DomainMetricRecord<'a> {
    #[serde(flatten)]
    statistics: MetricRecord<'a>,
    count: u64,
    undefined: u64,
}

/// An estimate of a percentile, which is within `resolution` of the true one.
#[derive(Serialize)]
struct PercentileRecord {
    value: f64,
    resolution: f64,
}

/// The bins of a histogram.
#[derive(Serialize)]
struct HistogramRecord {
    edges: Vec<f64>,
    counts: Vec<u64>,
}

impl HistogramRecord {
    fn of(histogram: &Histogram) -> Self {
        Self { edges: histogram.edges().to_vec(), counts: histogram.counts().to_vec() }
    }
}

/// The worst elements, faces or nodes of a metric. The list may be as long as the mesh, so it is not copied.
struct WorstList<'a>(&'a [RankedElement]);

impl Serialize for WorstList<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(WorstRecord::of))
    }
}

/// One of the worst elements, faces or nodes.
#[derive(Serialize)]
struct WorstRecord {
    index: u64,
    id: i64,
    value: f64,
    center: [f64; 3],
}

impl WorstRecord {
    fn of(element: &RankedElement) -> Self {
        Self { index: element.index(), id: element.id(), value: element.value(), center: element.center() }
    }
}
