//! Turns what comes back for each batch into statistics and values.

use super::batch_buffers::BatchResults;
use super::device::Result;
use super::reduction::{MAX_RANKED, Reduced};
use crate::error::DeviceError;
use crate::mesh::Batch;
use crate::metric::Status;
use crate::plan::{Plan, ValuesMut};
use crate::stats::{FamilySummary, PartialSummary, Ranking, StatusCounts, WorstList};

/// The shaders write a status as its code plus this, so that 0 shows an element that they never reached.
const STATUS_OFFSET: f64 = 1.0;

/// What the shaders found in a range of cells.
#[derive(Default)]
pub(crate) struct Measured {
    pub(crate) partial: PartialSummary,
    /// The indices of the elements that are left for the CPU, in rising order.
    pub(crate) to_recheck: Vec<usize>,
    pub(crate) device_seconds: Option<f64>,
}

/// The results of the batches that have come back so far.
pub(super) struct Gathering<'v> {
    keep: usize,
    values: Option<ValuesMut<'v>>,
    measured: Measured,
    /// Memory for one row of values.
    row: Vec<f64>,
}

impl<'v> Gathering<'v> {
    pub(super) fn new(keep: usize, values: Option<ValuesMut<'v>>) -> Self {
        Self { keep, values, measured: Measured::default(), row: Vec::new() }
    }

    /// Whether the lists of the worst are too long for the device, and are drawn up here.
    fn ranks_itself(&self) -> bool {
        self.keep > MAX_RANKED
    }

    /// Whether each batch's rows of values must come back.
    pub(super) fn needs_values(&self) -> bool {
        self.values.is_some() || self.ranks_itself()
    }

    /// Leaves a whole batch to the CPU.
    pub(super) fn skip(&mut self, batch: &Batch) {
        self.measured.to_recheck.extend((0..batch.len()).map(|element| batch.index(element)));
    }

    pub(super) fn add(&mut self, plan: &Plan, batch: &Batch, mut results: BatchResults<'_>) -> Result<()> {
        let rows = std::mem::take(&mut results.rows);
        let mut summary = summarise(plan, batch, rows, batch.len() - results.to_recheck.len())?;
        if self.needs_values() {
            self.take_values(batch, &results, &mut summary);
        }
        let measured = &mut self.measured;
        measured.partial.add(batch.group.block, summary, self.keep);
        for (limit, &count) in plan.limits.iter().zip(&results.failed) {
            measured.partial.fail(limit.requirement, count.into());
        }
        measured.to_recheck.extend(results.to_recheck.iter().map(|&element| batch.index(element)));
        if let Some(seconds) = results.device_seconds {
            *measured.device_seconds.get_or_insert_default() += seconds;
        }
        Ok(())
    }

    /// Hands the rows to the caller, and draws up long lists of the worst from them.
    fn take_values(&mut self, batch: &Batch, results: &BatchResults<'_>, summary: &mut FamilySummary) {
        results.values.read(0, &mut self.row);
        for code in &mut self.row {
            *code -= STATUS_OFFSET;
        }
        if let Some(values) = &mut self.values {
            values.put_statuses(batch.base, &batch.offsets, &self.row);
        }
        if self.ranks_itself() {
            summary.invalid = self.rank_row(batch, results, Ranking::STATUS, Status::Valid.code().into());
        }
        for (slot, metric) in (1..).zip(&mut summary.metrics) {
            results.values.read(slot, &mut self.row);
            if let Some(values) = &mut self.values {
                values.put(metric.metric(), batch.base, &batch.offsets, &self.row);
            }
            if self.ranks_itself() {
                metric.worst = self.rank_row(batch, results, Ranking::of(metric.definition()), f64::NEG_INFINITY);
            }
        }
    }

    /// The worst of the current row's values that lie above a floor, without the elements to recheck.
    fn rank_row(&self, batch: &Batch, results: &BatchResults<'_>, ranking: Ranking, floor: f64) -> WorstList {
        let mut list = WorstList::default();
        for (element, &value) in self.row.iter().enumerate() {
            if value > floor && results.to_recheck.binary_search(&element).is_err() {
                list.push(batch.index(element), value);
            }
        }
        list.trim(ranking, self.keep);
        list
    }

    pub(super) fn finish(mut self) -> Measured {
        self.measured.to_recheck.sort_unstable();
        self.measured
    }
}

/// The summary of a batch from its reduced rows, which must account for `measured` elements.
fn summarise(plan: &Plan, batch: &Batch, rows: Vec<Reduced>, measured: usize) -> Result<FamilySummary> {
    let mut rows = rows.into_iter();
    let statuses = rows.next().unwrap_or_default();
    let index = |element| batch.index(element);
    let metrics = rows.zip(&plan.definitions).map(|(row, definition)| row.into_summary(definition, index)).collect();
    let mut summary = FamilySummary::new(plan.family, metrics);
    summary.count_in(batch.group, status_counts(&statuses, measured)?);
    for (element, written) in statuses.worst {
        let code = written - STATUS_OFFSET;
        if code > f64::from(Status::Valid.code()) {
            summary.invalid.push(index(element), code);
        }
    }
    Ok(summary)
}

/// The counts by status code, if every element has one.
fn status_counts(statuses: &Reduced, expected: usize) -> Result<StatusCounts> {
    let mut counts = StatusCounts::default();
    for &(bin, count) in &statuses.bins {
        if let Some(code) = (bin as usize).checked_sub(STATUS_OFFSET as usize) {
            counts[code] = count;
        }
    }
    let expected = expected as u64;
    let returned = counts.iter().sum();
    if returned == expected { Ok(counts) } else { Err(DeviceError::ShortReadback { expected, returned }) }
}
