//! Where a backend puts the results of single elements.

use std::ops::Range;

use crate::metric::{Metric, Status};

/// The per-element results of consecutive cells, to be filled.
pub(crate) struct ValuesMut<'a> {
    /// The index of the first cell.
    pub(crate) first: usize,
    /// The metric of each column, in the order of the catalogue.
    pub(crate) metrics: &'a [Metric],
    pub(crate) columns: Vec<&'a mut [f64]>,
    pub(crate) statuses: &'a mut [u8],
}

impl<'a> ValuesMut<'a> {
    /// Splits off the first cells.
    pub(crate) fn take_front(&mut self, len: usize) -> Self {
        let columns = self.columns.iter_mut().map(|column| column.split_off_mut(..len).unwrap_or_default()).collect();
        let statuses = self.statuses.split_off_mut(..len).unwrap_or_default();
        let front = Self { first: self.first, metrics: self.metrics, columns, statuses };
        self.first += len;
        front
    }

    /// Marks cells as not measured.
    pub(crate) fn clear(&mut self, cells: Range<usize>) {
        let cells = cells.start - self.first..cells.end - self.first;
        for column in &mut self.columns {
            column[cells.clone()].fill(f64::NAN);
        }
        self.statuses[cells].fill(Status::NOT_MEASURED);
    }

    /// Writes a metric's values for the cells `base + offsets[i]`, which rise.
    pub(crate) fn put(&mut self, metric: Metric, base: usize, offsets: &[u32], values: &[f64]) {
        if let Ok(column) = self.metrics.binary_search(&metric) {
            scatter(&mut self.columns[column][base - self.first..], offsets, values, |value| value);
        }
    }

    /// Like [`put`](Self::put), for status codes.
    pub(crate) fn put_statuses(&mut self, base: usize, offsets: &[u32], codes: &[f64]) {
        // Adding 2⁵² leaves a small integer in the lowest bits. Unlike a cast, that vectorises.
        let narrow = |code: f64| (code + (1_u64 << 52) as f64).to_bits() as u8;
        scatter(&mut self.statuses[base - self.first..], offsets, codes, narrow);
    }
}

fn scatter<T>(column: &mut [T], offsets: &[u32], values: &[f64], convert: impl Fn(f64) -> T) {
    // Most batches have no gaps, and then the loop vectorises.
    if let [first, .., last] = *offsets
        && (last - first) as usize + 1 == offsets.len()
    {
        for (entry, &value) in column[first as usize..=last as usize].iter_mut().zip(values) {
            *entry = convert(value);
        }
    } else {
        for (&offset, &value) in offsets.iter().zip(values) {
            column[offset as usize] = convert(value);
        }
    }
}
