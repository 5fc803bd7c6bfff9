//! Each element's results, with statistics that cost in proportion to what changed.
//!
//! Counts are whole numbers, so an old value is simply taken out of them. That would let rounding build up in moments,
//! and cannot be done at all for the worst elements. So those are kept for each *tile* of consecutive cells, and a
//! tile that has changed is summarised afresh. [`IncrementalStats`] holds the results and a [`FamilyStats`] for each
//! family, which holds a [`MetricStats`] for each metric.

mod metric;

use std::ops::Range;
use std::sync::Arc;

use metric::MetricStats;

use super::Statistics;
use super::cells::Cells;
use crate::mesh::{Family, Points};
use crate::metric::{Definition, Metric, Status};
use crate::plan::Plan;
use crate::report::color::DOUBTED;
use crate::stats::{FamilySummary, Ranking, StatusCounts, WorstList};

/// The number of consecutive cells that are summarised together.
const TILE: usize = 256;

/// The code of a cell's [`Status`] in the low byte, and the flag [`DOUBTED`], as the shaders write them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct MarkedStatus(u16);

impl MarkedStatus {
    const NOT_MEASURED: Self = Self(Status::NOT_MEASURED as u16);

    pub(super) fn from_word(word: u32) -> Self {
        Self(word as u16)
    }

    pub(super) fn code(self) -> u8 {
        self.0 as u8
    }

    pub(super) fn is_doubted(self) -> bool {
        u32::from(self.0) & DOUBTED != 0
    }
}

/// The latest results of every cell of a resident mesh, and their statistics.
pub(super) struct IncrementalStats {
    cells: Arc<Cells>,
    /// The metrics that any family has, in rising order.
    pub(super) metrics: Vec<Metric>,
    /// For each of `metrics`, a value for each cell. It is NaN where none was entered.
    pub(super) columns: Vec<Vec<f64>>,
    pub(super) statuses: Vec<MarkedStatus>,
    /// The counts of each of the [`Cells::groups`].
    groups: Vec<GroupCounts>,
    /// The families present, in rising order.
    families: Vec<FamilyStats>,
    /// The number of doubted cells.
    doubted: u64,
    /// The length of each list of worst elements.
    keep: usize,
    /// Whether each tile has changed since it was last summarised.
    stale_tiles: Vec<bool>,
    /// Whether nothing has been entered since `statistics` were made.
    is_current: bool,
    pub(super) statistics: Statistics,
}

/// The statuses of one group of cells.
struct GroupCounts {
    by_status: StatusCounts,
    /// The position of the group's family in [`IncrementalStats::families`].
    family: usize,
}

/// What is kept for one family.
struct FamilyStats {
    family: Family,
    metrics: Vec<MetricStats>,
    /// The highest status code among the family's cells in each tile.
    worst_statuses: Vec<u8>,
}

impl IncrementalStats {
    /// Starts without results. There must be a plan for each family of the cells, in rising order.
    pub(super) fn new(cells: Arc<Cells>, plans: &[Plan], keep: usize) -> Self {
        let cell_count = cells.mesh.element_count();
        let tile_count = cell_count.div_ceil(TILE);
        let is_wanted = |metric: &Metric| plans.iter().any(|plan| plan.wants(&[*metric]));
        let metrics: Vec<Metric> = Metric::ALL.iter().copied().filter(is_wanted).collect();

        let mut families = Vec::new();
        for plan in plans {
            let mut family =
                FamilyStats { family: plan.family, metrics: Vec::new(), worst_statuses: vec![0; tile_count] };
            for (definition, &acceptable) in plan.definitions.iter().zip(&plan.acceptable) {
                let column = metrics.partition_point(|&metric| metric < definition.metric());
                family.metrics.push(MetricStats::new(definition, acceptable.forgiving_rounding(), column, tile_count));
            }
            families.push(family);
        }
        let mut groups = Vec::new();
        for group in &cells.groups {
            let family = plans.partition_point(|plan| plan.family < group.kind.family());
            groups.push(GroupCounts { by_status: StatusCounts::default(), family });
        }
        Self {
            columns: vec![vec![f64::NAN; cell_count]; metrics.len()],
            statuses: vec![MarkedStatus::NOT_MEASURED; cell_count],
            stale_tiles: vec![false; tile_count],
            doubted: 0,
            is_current: false,
            statistics: Statistics::default(),
            cells,
            metrics,
            groups,
            families,
            keep,
        }
    }

    /// Replaces a cell's results. `value_in` is asked for the value in each column that the cell's family has.
    pub(super) fn enter(&mut self, cell: usize, status: MarkedStatus, value_in: impl Fn(usize, &Definition) -> f64) {
        let Some(group) = self.groups.get_mut(usize::from(self.cells.group_of[cell])) else { return };
        let former_status = std::mem::replace(&mut self.statuses[cell], status);
        // There is no count for the status of a cell that has not been measured.
        if let Some(count) = group.by_status.get_mut(usize::from(former_status.code())) {
            *count -= 1;
            self.doubted -= u64::from(former_status.is_doubted());
        }
        if let Some(count) = group.by_status.get_mut(usize::from(status.code())) {
            *count += 1;
            self.doubted += u64::from(status.is_doubted());
        }

        let mut has_changed = former_status != status;
        for metric in &mut self.families[group.family].metrics {
            let value = value_in(metric.column, metric.definition);
            let former_value = std::mem::replace(&mut self.columns[metric.column][cell], value);
            if former_value != value {
                metric.replace(former_value, value);
                has_changed = true;
            }
        }
        self.stale_tiles[cell / TILE] |= has_changed;
        self.is_current = false;
    }

    /// Brings the statistics up to date, with the worst elements located among `points`.
    pub(super) fn summarise(&mut self, points: &Points<'_>) -> &Statistics {
        if self.is_current {
            return &self.statistics;
        }
        for tile in 0..self.stale_tiles.len() {
            if std::mem::take(&mut self.stale_tiles[tile]) {
                self.summarise_tile(tile);
            }
        }
        let mut families = Vec::new();
        for family in 0..self.families.len() {
            let mut summary = self.family_summary(family);
            summary.locate(&self.cells.mesh, points);
            families.push(summary);
        }
        self.statistics = Statistics { families, doubted: self.doubted, revision: self.statistics.revision + 1 };
        self.is_current = true;
        &self.statistics
    }

    fn cells_of(&self, tile: usize) -> Range<usize> {
        tile * TILE..self.statuses.len().min((tile + 1) * TILE)
    }

    /// The cells of a tile that belong to the family at a position in `families`.
    fn members(&self, family: usize, tile: usize) -> impl Iterator<Item = usize> {
        let group_of = |cell: usize| self.groups.get(usize::from(self.cells.group_of[cell]));
        self.cells_of(tile).filter(move |&cell| group_of(cell).is_some_and(|group| group.family == family))
    }

    fn summarise_tile(&mut self, tile: usize) {
        let cells = self.cells_of(tile);
        let mut members = Vec::with_capacity(TILE);
        let mut values = Vec::new();
        for position in 0..self.families.len() {
            members.clear();
            members.extend(self.members(position, tile));
            let Some(worst_status) = members.iter().map(|&cell| self.statuses[cell].code()).max() else { continue };
            let family = &mut self.families[position];
            family.worst_statuses[tile] = worst_status;
            for metric in &mut family.metrics {
                let column = &self.columns[metric.column];
                if members.len() == cells.len() {
                    metric.summarise_tile(tile, &column[cells.clone()]);
                } else {
                    values.clear();
                    values.extend(members.iter().map(|&cell| column[cell]));
                    metric.summarise_tile(tile, &values);
                }
            }
        }
    }

    /// The summary of the family at a position in `families`.
    fn family_summary(&self, position: usize) -> FamilySummary {
        let family = &self.families[position];
        let mut metrics = Vec::new();
        for metric in &family.metrics {
            let column = &self.columns[metric.column];
            let mut summary = metric.summary();
            summary.worst = self.worst(position, metric.tile_badness(), metric.ranking, |cell| Some(column[cell]));
            metrics.push(summary);
        }

        let mut summary = FamilySummary::new(family.family, metrics);
        for (&group, counts) in self.cells.groups.iter().zip(&self.groups) {
            if counts.family == position {
                summary.count_in(group, counts.by_status);
            }
        }

        // Invalid elements are ranked by the codes of their statuses.
        let if_invalid = |code: u8| (code != Status::Valid.code()).then_some(f64::from(code));
        let tile_badness = family.worst_statuses.iter().map(|&code| if_invalid(code).unwrap_or(f64::NEG_INFINITY));
        let status_of = |cell: usize| if_invalid(self.statuses[cell].code());
        summary.invalid = self.worst(position, tile_badness, Ranking::STATUS, status_of);
        summary
    }

    /// The worst elements of a family. `tile_badness` has that of each tile's worst element, or −∞ if it has none.
    fn worst(
        &self,
        family: usize,
        tile_badness: impl Iterator<Item = f64>,
        ranking: Ranking,
        value_of: impl Fn(usize) -> Option<f64>,
    ) -> WorstList {
        let candidates = tile_badness.enumerate().map(|(tile, badness)| RankedTile { tile, badness });
        let mut tiles: Vec<_> = candidates.filter(|ranked| ranked.badness > f64::NEG_INFINITY).collect();

        // The n worst elements lie in the n worst tiles, and none is better than the worst of the tile after those.
        let mut least_badness = f64::NEG_INFINITY;
        if tiles.len() > self.keep {
            let (_, first_left_out, _) = tiles.select_nth_unstable_by(self.keep, RankedTile::worst_first);
            least_badness = first_left_out.badness;
            tiles.truncate(self.keep);
        }

        let mut list = WorstList::default();
        for cell in tiles.into_iter().flat_map(|ranked| self.members(family, ranked.tile)) {
            if let Some(value) = value_of(cell)
                && ranking.badness(value) >= least_badness
            {
                list.push(cell, value);
            }
        }
        list.trim(ranking, self.keep);
        list
    }
}

/// A tile with the badness of its worst element.
struct RankedTile {
    tile: usize,
    badness: f64,
}

impl RankedTile {
    /// Of tiles that are equally bad the earlier comes first, as it does among elements.
    fn worst_first(&self, other: &Self) -> std::cmp::Ordering {
        other.badness.total_cmp(&self.badness).then(self.tile.cmp(&other.tile))
    }
}
