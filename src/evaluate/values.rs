//! Results for each element.

use std::ops::Range;

use crate::metric::{Domain, Metric, Status};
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
    /// The metrics of the other domains, each with a value for every face or node.
    others: Vec<(Metric, Vec<f64>)>,
}

impl Values {
    pub(super) fn new(metrics: Vec<Metric>) -> Self {
        Self {
            piece: 0,
            first: 0,
            columns: vec![Vec::new(); metrics.len()],
            metrics,
            statuses: Vec::new(),
            others: Vec::new(),
        }
    }

    pub(super) fn resize(&mut self, len: usize) {
        for column in &mut self.columns {
            // Fresh zeroed pages cost nothing until a worker writes them.
            if column.is_empty() { *column = vec![0.0; len] } else { column.resize(len, 0.0) }
        }
        self.statuses.resize(len, Status::NOT_MEASURED);
    }

    /// Empties the columns of the domains other than the cells.
    pub(super) fn clear_other_domains(&mut self) {
        self.others.clear();
    }

    /// Appends to the column of a metric of faces or nodes, which is made if there is none.
    pub(super) fn append(&mut self, metric: Metric, values: &[f64]) {
        match self.others.iter_mut().find(|(own, _)| *own == metric) {
            Some((_, column)) => column.extend_from_slice(values),
            None => self.others.push((metric, values.to_vec())),
        }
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

    /// The values of one of the [`metrics`](Self::metrics). For faces and nodes, see [`columns_of`](Self::columns_of).
    pub fn get(&self, metric: Metric) -> Option<&[f64]> {
        self.metrics.binary_search(&metric).ok().map(|column| self.columns[column].as_slice())
    }

    /// Each metric of a domain that was evaluated, with its values; NaN where it is undefined. Faces and nodes all
    /// have values: while streaming, every part of a piece has those of the whole piece.
    pub fn columns_of(&self, domain: Domain) -> impl Iterator<Item = (Metric, &[f64])> {
        let of_cells = self.metrics.iter().zip(&self.columns);
        let of_others = self.others.iter().map(|(metric, column)| (metric, column));
        let all = of_cells.chain(of_others).map(|(&metric, column)| (metric, column.as_slice()));
        all.filter(move |(metric, _)| metric.domain() == domain)
    }

    /// The [columns of](Self::columns_of) the nodes.
    pub fn node_columns(&self) -> impl Iterator<Item = (Metric, &[f64])> {
        self.columns_of(Domain::Node)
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
