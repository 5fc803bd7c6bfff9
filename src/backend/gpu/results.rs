//! What comes back for a batch.

use std::ops::Range;

use super::clock::Clock;
use super::column::Column;
use super::device::{Gpu, Result};
use super::kernel::Extent;
use super::layout::{Real, items, with_real};
use super::reduction::{Reduced, Reduction};
use crate::backend::Precision;

/// The shaders write a status as its code plus this, so that 0 shows an element that they never reached.
pub(super) const STATUS_OFFSET: f64 = 1.0;

/// Where each part of a batch's results lies in its readback. A part that was not asked for is empty.
pub(super) struct ResultLayout {
    extent: Extent,
    pub(super) columns: Vec<Column>,
    counters: Range<usize>,
    /// The statistics if there is a reduction, and otherwise the sums of a survey.
    pub(super) digest: Range<usize>,
    pub(super) reduction: Option<Reduction>,
    pub(super) clock: Range<usize>,
    pub(super) values: Range<usize>,
}

/// The results of a batch. Only `values` says anything of the elements to recheck, and that is to be ignored.
pub(super) struct BatchResults<'a> {
    /// The positions in the batch of the elements that the CPU must measure, in rising order.
    pub(super) to_recheck: Vec<usize>,
    /// The number of elements that fail each of the plan's limits.
    pub(super) failed: Vec<u32>,
    /// The statistics of the status and then of the metrics, if the device took them.
    pub(super) statistics: Option<Vec<Reduced>>,
    /// The sums of a survey.
    pub(super) sums: &'a [u8],
    pub(super) values: ValueRows<'a>,
    pub(super) device_seconds: Option<f64>,
}

impl ResultLayout {
    pub(super) fn new(extent: Extent, columns: Vec<Column>, counters: Range<usize>) -> Self {
        Self { extent, columns, counters, digest: 0..0, reduction: None, clock: 0..0, values: 0..0 }
    }

    pub(super) fn decode<'a>(&'a self, gpu: &Gpu, bytes: &'a [u8]) -> Result<BatchResults<'a>> {
        let part = |range: &Range<usize>| bytes.get(range.clone()).unwrap_or_default();
        let (bits, failed) = part(&self.counters).split_at_checked(self.extent.stride / 8).unwrap_or_default();
        let to_recheck = set_bits(bits, self.extent.count);
        let measured = self.extent.count - to_recheck.len();
        let statistics = self.reduction.as_ref().map(|reduction| reduction.decode(part(&self.digest), measured));
        Ok(BatchResults {
            to_recheck,
            failed: items(failed).collect(),
            statistics: statistics.transpose()?,
            sums: part(&self.digest),
            values: ValueRows {
                bytes: part(&self.values),
                columns: &self.columns,
                stride: self.extent.stride,
                precision: gpu.precision,
            },
            device_seconds: Clock::seconds(gpu, part(&self.clock)),
        })
    }
}

/// The rows of values that the kernel wrote, if they were asked for.
pub(super) struct ValueRows<'a> {
    bytes: &'a [u8],
    columns: &'a [Column],
    stride: usize,
    precision: Precision,
}

impl ValueRows<'_> {
    /// Fills a list with a slot's values from a position on, in the caller's units.
    pub(super) fn read(&self, slot: usize, first: usize, list: &mut [f64]) {
        with_real!(self.precision, R => self.read_as::<R>(slot, first, list));
    }

    /// Like [`read`](Self::read), for the status codes.
    pub(super) fn read_statuses(&self, first: usize, list: &mut [f64]) {
        self.read(0, first, list);
        for code in list {
            *code -= STATUS_OFFSET;
        }
    }

    fn read_as<R: Real>(&self, slot: usize, first: usize, list: &mut [f64]) {
        let start = (slot * self.stride + first) * size_of::<R>();
        let written = items::<R>(self.bytes.get(start..).unwrap_or_default());
        let column = self.columns[slot];
        for (value, written) in list.iter_mut().zip(written) {
            *value = column.value(written.into());
        }
    }
}

/// The positions below `end` of the bits that are set.
fn set_bits(bytes: &[u8], end: usize) -> Vec<usize> {
    let mut positions = Vec::new();
    for (index, mut word) in items::<u32>(bytes).enumerate() {
        while word != 0 {
            positions.push(32 * index + word.trailing_zeros() as usize);
            // Clear the lowest set bit.
            word &= word - 1;
        }
    }
    positions.retain(|&position| position < end);
    positions
}
