//! Turns what comes back for each batch into statistics and values, and says what the next batch should bring.

use std::collections::HashSet;

use super::device::Result;
use super::reduction::{Lists, MAX_RANKED, Reduced};
use super::results::{BatchResults, STATUS_OFFSET};
use super::tally::HostTally;
use super::window::CellBatch;
use crate::backend::{Threads, split};
use crate::error::DeviceError;
use crate::mesh::{Group, ListedGroup};
use crate::metric::Status;
use crate::plan::{Plan, ValuesMut};
use crate::stats::{FamilySummary, PartialSummary, Ranking, StatusCounts, WorstList};

/// So many values pass through the cache at a time on their way to the caller.
const VALUES_PER_STEP: usize = 1 << 11;
/// The places in a batch's long list beyond twice those that the caller wants.
const SPARE_PLACES: usize = 256;

/// The statistics of the batches that have come back so far.
pub(super) struct Gathering<'a> {
    keep: usize,
    partial: PartialSummary,
    on_host: HostTally<'a>,
    /// The groups that have overrun a long list. Where values get worse as the indices rise, each batch would.
    worsening: HashSet<Group>,
}

/// What became of a batch's results.
#[derive(PartialEq)]
pub(super) enum Gathered {
    Added,
    /// More elements passed a bar than its list holds, so the batch must go through the device again.
    ListOverrun,
}

impl<'a> Gathering<'a> {
    pub(super) fn new(keep: usize) -> Self {
        Self { keep, partial: PartialSummary::default(), on_host: HostTally::new(keep), worsening: HashSet::new() }
    }

    /// The lists of the worst that the device is to draw up with a batch's statistics; `None` if the host takes both.
    pub(super) fn lists_for(&self, plan: &Plan, batch: &CellBatch<'_>) -> Option<Lists> {
        let [ListedGroup { group, .. }] = batch.elements.groups() else { return None };
        if self.keep <= MAX_RANKED {
            return Some(Lists::Worst(self.keep));
        }
        let places = self.keep.saturating_mul(2).saturating_add(SPARE_PLACES);
        // An entry has the bytes of three values.
        if places > batch.elements.len() / 3 || self.worsening.contains(group) {
            return None;
        }
        let so_far = self.partial.cells_of(group.block, plan.family)?;
        let bar_of = |list: &WorstList, ranking| list.bar(ranking, self.keep, batch.elements.index(0));
        // The device's statuses are above their codes, and it lists no valid element.
        let status_bar = bar_of(&so_far.invalid, Ranking::STATUS).unwrap_or(Status::Valid.code().into());
        let mut bars = vec![status_bar.floor() + STATUS_OFFSET];
        for metric in so_far.metrics() {
            bars.push(bar_of(&metric.worst, Ranking::of(metric.definition()))?);
        }
        Some(Lists::Beyond { bars, places })
    }

    pub(super) fn add(
        &mut self,
        threads: &Threads,
        plan: &'a Plan,
        batch: &CellBatch<'_>,
        results: &mut BatchResults<'_>,
    ) -> Result<Gathered> {
        let (Some(rows), [ListedGroup { group, .. }]) = (results.statistics.take(), batch.elements.groups()) else {
            let partial = threads.install(|| self.on_host.of(plan, batch, results))?;
            self.partial.merge(partial, self.keep);
            return Ok(Gathered::Added);
        };
        if rows.iter().any(|row| row.is_overrun) {
            self.worsening.insert(*group);
            return Ok(Gathered::ListOverrun);
        }
        let measured = batch.elements.len() - results.to_recheck.len();
        let mut summary = summarise(plan, batch, *group, rows, measured)?;
        summary.trim(self.keep);
        self.partial.add(group.block, summary, self.keep);
        for (limit, &count) in plan.limits.iter().zip(&results.failed) {
            self.partial.fail(limit.requirement, count.into());
        }
        Ok(Gathered::Added)
    }

    pub(super) fn finish(self) -> PartialSummary {
        self.partial
    }
}

/// Hands a batch's rows of values to the caller.
pub(super) fn put_values(plan: &Plan, batch: &CellBatch<'_>, results: &BatchResults<'_>, values: &mut ValuesMut<'_>) {
    let base = batch.place.window.start;
    let mut row = vec![0.0; VALUES_PER_STEP];
    for group in batch.elements.groups() {
        for positions in split(group.positions.clone(), VALUES_PER_STEP) {
            let offsets: Vec<u32> = batch.offsets(positions.clone()).collect();
            let row = &mut row[..offsets.len()];
            results.values.read_statuses(positions.start, row);
            values.put_statuses(base, &offsets, row);
            for (slot, definition) in (1..).zip(&plan.definitions) {
                results.values.read(slot, positions.start, row);
                values.put(definition.metric(), base, &offsets, row);
            }
        }
    }
}

/// The summary of a batch from its reduced rows, which must account for `measured` elements.
fn summarise(
    plan: &Plan,
    batch: &CellBatch<'_>,
    group: Group,
    rows: Vec<Reduced>,
    measured: usize,
) -> Result<FamilySummary> {
    let mut rows = rows.into_iter();
    let statuses = rows.next().unwrap_or_default();
    let index = |position| batch.elements.index(position);
    let metrics = rows.zip(&plan.definitions).map(|(row, definition)| row.into_summary(definition, index)).collect();
    let mut summary = FamilySummary::new(plan.family, metrics);
    summary.count_in(group, status_counts(&statuses, measured)?);
    for (position, written) in statuses.worst {
        let code = written - STATUS_OFFSET;
        if code > f64::from(Status::Valid.code()) {
            summary.invalid.push(index(position), code);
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
