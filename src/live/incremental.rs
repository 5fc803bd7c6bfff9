//! Each element's results, with statistics that cost in proportion to what changed.
//!
//! Counts are whole numbers, so an old value is simply taken out of them. Moments and the worst are
//! kept by tile and worked out again, so that no rounding builds up over a long edit.

use std::ops::Range;
use std::sync::Arc;

use super::Statistics;
use super::cells::Cells;
use crate::mesh::{Family, Points};
use crate::metric::{Definition, Interval, Metric, Status};
use crate::plan::Plan;
use crate::report::color::DOUBTED;
use crate::stats::{FamilySummary, MetricSummary, Moments, Ranking, Scale, WorstList};

/// Consecutive cells that are summarised together.
const TILE: usize = 256;

pub(super) struct IncrementalStats {
    cells: Arc<Cells>,
    /// Rising.
    pub(super) metrics: Vec<Metric>,
    /// By metric, then cell.
    pub(super) columns: Vec<Vec<f64>>,
    /// Each cell's status code, plus [`DOUBTED`].
    pub(super) statuses: Vec<u16>,
    /// By group of cells: the counts by status code, and the position in `books`.
    groups: Vec<([u64; 4], usize)>,
    books: Vec<Book>,
    doubted: u64,
    keep: usize,
    /// The tiles that changed since `statistics` were drawn up.
    stale: Vec<bool>,
    is_current: bool,
    pub(super) statistics: Statistics,
}

/// What is kept for one family.
struct Book {
    family: Family,
    accounts: Vec<Account>,
    /// The highest status code in each tile.
    statuses: Vec<u8>,
}

/// What is kept for one metric of a family.
struct Account {
    definition: &'static Definition,
    column: usize,
    scale: Scale,
    ranking: Ranking,
    acceptable: Interval,
    bins: Vec<u32>,
    unbounded: u64,
    outside: u64,
    /// Each tile's moments, and the badness of its worst element.
    tiles: Vec<(Moments, f64)>,
}

impl IncrementalStats {
    pub(super) fn new(cells: Arc<Cells>, plans: &[Plan], keep: usize) -> Self {
        let (count, tiles) = (cells.group_of.len(), cells.group_of.len().div_ceil(TILE));
        let metrics: Vec<_> =
            Metric::ALL.iter().copied().filter(|&metric| plans.iter().any(|plan| plan.wants(&[metric]))).collect();
        let account = |(&definition, acceptable): (&&'static Definition, &Interval)| Account {
            definition,
            column: metrics.partition_point(|&metric| metric < definition.metric()),
            scale: Scale::of(definition),
            ranking: Ranking::of(definition),
            acceptable: acceptable.forgiving_rounding(),
            bins: vec![0; Scale::of(definition).bin_count() as usize],
            unbounded: 0,
            outside: 0,
            tiles: vec![(Moments::default(), f64::NEG_INFINITY); tiles],
        };
        let book = |plan: &Plan| Book {
            family: plan.family,
            accounts: plan.definitions.iter().zip(&plan.acceptable).map(account).collect(),
            statuses: vec![0; tiles],
        };
        let book_of = |family| plans.partition_point(|plan| plan.family < family);
        Self {
            books: plans.iter().map(book).collect(),
            groups: cells.groups.iter().map(|group| ([0; 4], book_of(group.kind.family()))).collect(),
            columns: vec![vec![f64::NAN; count]; metrics.len()],
            statuses: vec![Status::NOT_MEASURED.into(); count],
            stale: vec![false; tiles],
            is_current: false,
            doubted: 0,
            statistics: Statistics::default(),
            metrics,
            keep,
            cells,
        }
    }

    /// Enters a cell's status, and the values that its family has, which are asked for by column.
    pub(super) fn put(&mut self, cell: usize, status: u32, value: impl Fn(usize, &Definition) -> f64) {
        let Some((counts, book)) = self.groups.get_mut(usize::from(self.cells.group_of[cell])) else { return };
        let former = u32::from(std::mem::replace(&mut self.statuses[cell], status as u16));
        for (status, step) in [(former, -1), (status, 1)] {
            if let Some(count) = counts.get_mut((status & !DOUBTED) as usize) {
                *count = count.wrapping_add_signed(step);
                self.doubted = self.doubted.wrapping_add_signed(step * i64::from(status & DOUBTED != 0));
            }
        }
        let mut changed = former != status;
        for account in &mut self.books[*book].accounts {
            let value = value(account.column, account.definition);
            let former = std::mem::replace(&mut self.columns[account.column][cell], value);
            if former != value {
                account.count(former, -1);
                account.count(value, 1);
                changed = true;
            }
        }
        self.stale[cell / TILE] |= changed;
        self.is_current = false;
    }

    /// Brings the statistics up to date, with the worst elements located among `points`.
    pub(super) fn summarise(&mut self, points: &Points<'_>) -> &Statistics {
        if !std::mem::replace(&mut self.is_current, true) {
            for tile in 0..self.stale.len() {
                if std::mem::take(&mut self.stale[tile]) {
                    self.renew(tile);
                }
            }
            let mut families: Vec<_> = (0..self.books.len()).map(|book| self.family_summary(book)).collect();
            families.iter_mut().for_each(|family| family.locate(&self.cells.mesh, points));
            self.statistics = Statistics { families, doubted: self.doubted, revision: self.statistics.revision + 1 };
        }
        &self.statistics
    }

    fn span(&self, tile: usize) -> Range<usize> {
        tile * TILE..self.statuses.len().min((tile + 1) * TILE)
    }

    /// The cells of a tile that belong to a book.
    fn members(&self, book: usize, tile: usize) -> impl Iterator<Item = usize> {
        let group = |cell: usize| self.groups.get(usize::from(self.cells.group_of[cell]));
        self.span(tile).filter(move |&cell| group(cell).is_some_and(|group| group.1 == book))
    }

    fn renew(&mut self, tile: usize) {
        let (span, mut members, mut gathered) = (self.span(tile), Vec::with_capacity(TILE), Vec::new());
        for book in 0..self.books.len() {
            members.clear();
            members.extend(self.members(book, tile));
            let book = &mut self.books[book];
            book.statuses[tile] = members.iter().map(|&cell| self.statuses[cell] as u8).max().unwrap_or(0);
            for account in book.accounts.iter_mut().filter(|_| !members.is_empty()) {
                let column = &self.columns[account.column];
                if members.len() == span.len() {
                    account.renew(tile, &column[span.clone()]);
                } else {
                    gathered.clear();
                    gathered.extend(members.iter().map(|&cell| column[cell]));
                    account.renew(tile, &gathered);
                }
            }
        }
    }

    fn family_summary(&self, position: usize) -> FamilySummary {
        let book = &self.books[position];
        let metric = |account: &Account| {
            let mut summary = account.summary();
            let (tiles, column) = (account.tiles.iter().map(|tile| tile.1), &self.columns[account.column]);
            summary.worst = self.worst(position, tiles, account.ranking, |cell| Some(column[cell]));
            summary
        };
        let mut summary = FamilySummary::new(book.family, book.accounts.iter().map(metric).collect());
        let groups = self.cells.groups.iter().zip(&self.groups).filter(|(_, counts)| counts.1 == position);
        groups.for_each(|(&group, counts)| summary.count_in(group, counts.0));
        let invalid = |code: u8| (code != Status::Valid.code()).then_some(f64::from(code));
        let tiles = book.statuses.iter().map(|&code| invalid(code).unwrap_or(f64::NEG_INFINITY));
        summary.invalid = self.worst(position, tiles, Ranking::STATUS, |cell| invalid(self.statuses[cell] as u8));
        summary
    }

    /// The worst elements lie in as many tiles with the worst heads.
    fn worst(
        &self,
        book: usize,
        heads: impl Iterator<Item = f64>,
        ranking: Ranking,
        value: impl Fn(usize) -> Option<f64>,
    ) -> WorstList {
        let mut tiles: Vec<_> = heads.zip(0..).filter(|&(head, _)| head > f64::NEG_INFINITY).collect();
        let mut bar = f64::NEG_INFINITY;
        if tiles.len() > self.keep {
            bar = tiles.select_nth_unstable_by(self.keep, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1))).1.0;
            tiles.truncate(self.keep);
        }
        let mut list = WorstList::default();
        for cell in tiles.into_iter().flat_map(|(_, tile)| self.members(book, tile)) {
            if let Some(value) = value(cell).filter(|&value| ranking.badness(value) >= bar) {
                list.push(cell, value);
            }
        }
        list.trim(ranking, self.keep);
        list
    }
}

impl Account {
    /// Counts a value in or out. NaN stands where none was entered yet.
    #[inline]
    fn count(&mut self, value: f64, step: i32) {
        if value.abs() < self.ranking.unbounded_from {
            let bin = &mut self.bins[self.scale.bin(value) as usize];
            *bin = bin.wrapping_add_signed(step);
            self.outside =
                self.outside.wrapping_add_signed(i64::from(step) * i64::from(self.acceptable.excludes(value)));
        } else if !value.is_nan() {
            self.unbounded = self.unbounded.wrapping_add_signed(step.into());
        }
    }

    fn renew(&mut self, tile: usize, values: &[f64]) {
        let (mut moments, ranking) = (Moments::of(values), self.ranking);
        let head = ranking.badness(moments.min).max(ranking.badness(moments.max));
        if head == f64::INFINITY {
            let bounded: Vec<_> = values.iter().copied().filter(|value| value.abs() < ranking.unbounded_from).collect();
            moments = Moments::of(&bounded);
        }
        self.tiles[tile] = (moments, head);
    }

    fn summary(&self) -> MetricSummary {
        let mut summary = MetricSummary::new(self.definition);
        self.tiles.iter().for_each(|tile| summary.moments.merge(&tile.0));
        (summary.unbounded, summary.outside) = (self.unbounded, self.outside);
        let spanned = self.scale.bin(summary.moments.min)..=self.scale.bin(summary.moments.max);
        summary.bins.add(spanned.map(|bin| (bin, self.bins[bin as usize].into())).filter(|&(_, count)| count > 0));
        summary
    }
}
