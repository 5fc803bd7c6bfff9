//! Results for each element.

use std::ops::Range;

use crate::metric::{Metric, Status};
use crate::plan::ValuesMut;

/// A value of each metric, and a status, for each of some consecutive cells.
///
/// NaN means only that the metric is not defined for the cell, or that the cell was not measured.
#[derive(Clone, Debug)]
pub struct Values {
    pub(super) piece: usize,
    pub(super) first: usize,
    metrics: Vec<Metric>,
    columns: Vec<Vec<f64>>,
    statuses: Vec<u8>,
    pub(super) nodal: Vec<(Metric, Vec<f64>)>,
}

impl Values {
    pub(super) fn new(metrics: Vec<Metric>) -> Self {
        Self {
            piece: 0,
            first: 0,
            columns: vec![Vec::new(); metrics.len()],
            metrics,
            statuses: Vec::new(),
            nodal: Vec::new(),
        }
    }

    pub(super) fn resize(&mut self, len: usize) {
        for column in &mut self.columns {
            // Fresh zeroed pages cost nothing until a worker writes them.
            if column.is_empty() { *column = vec![0.0; len] } else { column.resize(len, 0.0) }
        }
        self.statuses.resize(len, Status::NOT_MEASURED);
    }

    /// The entries from `position`, for the given cells of a piece.
    pub(crate) fn part(&mut self, position: usize, cells: Range<usize>) -> ValuesMut<'_> {
        let entries = position..position + cells.len();
        let columns = self.columns.iter_mut().map(|column| &mut column[entries.clone()]).collect();
        ValuesMut { first: cells.start, metrics: &self.metrics, columns, statuses: &mut self.statuses[entries] }
    }

    /// While [streaming](crate::evaluate::Evaluator::stream), the piece that holds the cells; otherwise 0.
    pub fn piece(&self) -> usize {
        self.piece
    }

    /// The indices of the cells; while streaming, within their piece.
    pub fn range(&self) -> Range<usize> {
        self.first..self.first + self.statuses.len()
    }

    /// The metrics evaluated that are defined for a family of the mesh.
    pub fn metrics(&self) -> &[Metric] {
        &self.metrics
    }

    /// The values of one of the [`metrics`](Self::metrics). For nodes, see [`node_columns`](Self::node_columns).
    pub fn get(&self, metric: Metric) -> Option<&[f64]> {
        self.metrics.binary_search(&metric).ok().map(|column| self.columns[column].as_slice())
    }

    /// Each metric of nodes that was evaluated, with a value for every node; NaN where it is undefined.
    /// While streaming, every part of a piece has those of the whole piece.
    pub fn node_columns(&self) -> impl Iterator<Item = (Metric, &[f64])> {
        self.nodal.iter().map(|(metric, column)| (*metric, column.as_slice()))
    }

    /// The [code](Status::code) of each cell's status, or [`Status::NOT_MEASURED`].
    pub fn status_codes(&self) -> &[u8] {
        &self.statuses
    }

    /// The values of each metric and the status codes, without a copy.
    pub fn into_columns(self) -> (Vec<(Metric, Vec<f64>)>, Vec<u8>) {
        (self.metrics.into_iter().zip(self.columns).collect(), self.statuses)
    }
}
