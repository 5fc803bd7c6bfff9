//! Statistics of rows of values, taken on the device.

use std::num::NonZeroU64;
use std::ops::Range;

use wgpu::BufferUsages;

use super::buffers::GrowableBuffer;
use super::column::Column;
use super::device::{Gpu, Result};
use super::layout::{self, Real, ReductionSize, TILE, WORKGROUP, items, with_real};
use super::pipelines::{Pipelines, Stage};
use super::shader::Shader;
use crate::backend::Precision;
use crate::error::DeviceError;
use crate::metric::Definition;
use crate::stats::{MetricSummary, Moments};

/// The longest list of the worst that the device sorts itself, one place after another.
pub(super) const MAX_RANKED: usize = 128;

/// The list that a reduction draws up for each row.
#[derive(Clone, Debug)]
pub(super) enum Lists {
    /// So many of the worst elements, up to [`MAX_RANKED`].
    Worst(usize),
    /// The elements whose badness is above the row's bar, in no order, as far as there are places.
    Beyond { bars: Vec<f64>, places: usize },
}

/// The statistics of one row.
#[derive(Debug, Default)]
pub(super) struct Reduced {
    moments: Moments,
    unbounded: u64,
    outside: u64,
    /// The occupied bins of the column's scale, with their counts.
    pub(super) bins: Vec<(u32, u64)>,
    /// The listed positions in the row, with their values.
    pub(super) worst: Vec<(usize, f64)>,
    /// Whether more elements passed the bar than were listed.
    pub(super) is_overrun: bool,
}

impl Reduced {
    /// `index` gives the index in the mesh of a position in the row.
    pub(super) fn into_summary(self, definition: &'static Definition, index: impl Fn(usize) -> usize) -> MetricSummary {
        let mut summary = MetricSummary::new(definition);
        summary.moments = self.moments;
        summary.unbounded = self.unbounded;
        summary.outside = self.outside;
        summary.bins.add(self.bins);
        for (position, value) in self.worst {
            summary.worst.push(index(position), value);
        }
        summary
    }

    fn add_tile<R: Real>(&mut self, tile: layout::Moments<R>, column: &Column) {
        if tile.count > 0 {
            self.moments.merge(&Moments {
                count: tile.count.into(),
                min: column.value({ tile.least }.into()),
                max: column.value({ tile.greatest }.into()),
                mean: column.value({ tile.mean }.into()),
                squares: { tile.squares }.into().max(0.0) * column.unit * column.unit,
            });
        }
        self.unbounded += u64::from(tile.unbounded);
        self.outside += u64::from(tile.outside);
    }

    /// The fewest elements that can be above a bar, going by the extremes.
    fn least_beyond(&self, column: &Column, bar: f64) -> usize {
        let extremes = [self.moments.min, self.moments.max];
        let has_bounded = self.moments.count > 0 && extremes.iter().any(|&value| column.badness(value) > bar);
        let has_unbounded = self.unbounded > 0 && bar < f64::INFINITY;
        usize::from(has_bounded || has_unbounded)
    }

    /// Checks that the moments and the histogram account for so many values, and that the list has at least so many. A
    /// device may stop early without an error.
    fn check(&self, expected: usize, listed: usize) -> Result<()> {
        let short = |returned: u64| Err(DeviceError::ShortReadback { expected: expected as u64, returned });
        let binned: u64 = self.bins.iter().map(|&(_, count)| count).sum();
        for bounded in [self.moments.count, binned] {
            if bounded + self.unbounded != expected as u64 {
                return short(bounded + self.unbounded);
            }
        }
        let are_distinct = self.worst.windows(2).all(|pair| pair[0].0 != pair[1].0);
        if self.worst.len() < listed.min(expected) || !are_distinct {
            return short(0);
        }
        Ok(())
    }
}

/// The two passes of a reduction.
pub(super) struct ReductionPipelines {
    summarise: Pipelines,
    /// `rank` for short lists, and `collect` for long ones.
    listing: Pipelines,
}

impl ReductionPipelines {
    /// Those for lists of a length.
    pub(super) async fn new(gpu: &Gpu, keep: usize) -> Result<Self> {
        let listing = if keep <= MAX_RANKED { Shader::rank(gpu.precision) } else { Shader::collect(gpu.precision) };
        Ok(Self {
            summarise: gpu.compiled(Shader::summarise(gpu.precision)).await?,
            listing: gpu.compiled(listing).await?,
        })
    }
}

/// The memory that reductions work in.
#[derive(Debug)]
pub(super) struct ReductionBuffers {
    size: GrowableBuffer,
    rows: GrowableBuffer,
    results: GrowableBuffer,
    heads: GrowableBuffer,
}

impl Default for ReductionBuffers {
    fn default() -> Self {
        Self {
            size: GrowableBuffer::new("size", BufferUsages::UNIFORM),
            rows: GrowableBuffer::new("rows", BufferUsages::STORAGE),
            results: GrowableBuffer::new("statistics", BufferUsages::STORAGE | BufferUsages::COPY_SRC),
            heads: GrowableBuffer::new("heads", BufferUsages::STORAGE),
        }
    }
}

/// The reduction of some rows of one length.
#[derive(Clone, Debug)]
pub(super) struct Reduction {
    columns: Vec<Column>,
    count: usize,
    lists: Lists,
    /// The places in each row's list.
    places: usize,
    precision: Precision,
    /// The bytes of the results that hold the histograms, the tiles' moments, the numbers that pass a bar, and the lists.
    bins: Range<usize>,
    tiles: Range<usize>,
    passed: Range<usize>,
    worst: Range<usize>,
}

/// A reduction with its buffers, ready to be recorded.
pub(super) struct BoundReduction {
    /// The passes, each with its workgroups for a row.
    stages: Vec<(Stage, usize)>,
    rows: usize,
    /// What [`Reduction::decode`] reads, and its bytes.
    pub(super) results: wgpu::Buffer,
    len: usize,
}

impl BoundReduction {
    /// Empties the results, which must precede [`dispatch`](Self::dispatch).
    pub(super) fn clear(&self, encoder: &mut wgpu::CommandEncoder) {
        encoder.clear_buffer(&self.results, 0, Some(self.len as u64));
    }

    pub(super) fn dispatch(&self, pass: &mut wgpu::ComputePass<'_>) {
        for (stage, workgroups) in &self.stages {
            stage.dispatch(pass, *workgroups, self.rows);
        }
    }
}

impl Reduction {
    /// For `count` values in each row.
    pub(super) fn new(gpu: &Gpu, columns: Vec<Column>, count: usize, lists: Lists) -> Result<Self> {
        let (Lists::Worst(places) | Lists::Beyond { places, .. }) = lists;
        let places = places.min(count);
        let alignment = gpu.device.limits().min_storage_buffer_offset_alignment as usize;
        let region_after =
            |end: usize, len: usize| end.next_multiple_of(alignment)..end.next_multiple_of(alignment) + len;
        let moments_size = with_real!(gpu.precision, R => size_of::<layout::Moments<R>>());

        let bins = region_after(0, columns.iter().map(|column| size_of::<u32>() * column.bins() as usize).sum());
        let tiles = region_after(bins.end, columns.len() * count.div_ceil(TILE) * moments_size);
        let passed = region_after(tiles.end, columns.len() * size_of::<u32>());
        let worst = region_after(passed.end, columns.len() * places.max(1) * ranked_size(gpu.precision));
        if worst.end > gpu.binding_limit() {
            return Err(DeviceError::Unsupported(format!("the statistics need a buffer of {} bytes", worst.end)));
        }
        Ok(Self { columns, count, lists, places, precision: gpu.precision, bins, tiles, passed, worst })
    }

    /// The bytes of the results; a multiple of 8.
    pub(super) fn len(&self) -> usize {
        self.worst.end.next_multiple_of(8)
    }

    fn tile_count(&self) -> usize {
        self.count.div_ceil(TILE)
    }

    fn row_params<R: Real>(&self) -> Vec<layout::ReductionParams<R>> {
        let mut rows = Vec::new();
        let mut first_bin = 0;
        for column in &self.columns {
            rows.push(column.params(first_bin));
            first_bin += column.bins();
        }
        if let Lists::Beyond { bars, .. } = &self.lists {
            for ((row, column), &bar) in rows.iter_mut().zip(&self.columns).zip(bars) {
                row.bar = column.bar(bar);
            }
        }
        rows
    }

    /// The rows of `values` lie `stride` apart, which is a multiple of 4.
    pub(super) fn bind(
        &self,
        gpu: &Gpu,
        pipelines: &ReductionPipelines,
        buffers: &mut ReductionBuffers,
        values: &wgpu::Buffer,
        stride: usize,
    ) -> Result<BoundReduction> {
        let size = ReductionSize {
            count: self.count as u32,
            stride: stride as u32,
            tiles: self.tile_count() as u32,
            keep: self.places as u32,
        };
        let size = buffers.size.holding(gpu, bytemuck::bytes_of(&size));
        let rows =
            with_real!(self.precision, R => buffers.rows.holding(gpu, bytemuck::cast_slice(&self.row_params::<R>())));
        let runs = self.columns.len() * self.tile_count() * WORKGROUP;
        let heads = buffers.heads.at_least(gpu, runs * ranked_size(self.precision));
        let results = buffers.results.at_least(gpu, self.len());
        let region = |bytes: &Range<usize>| {
            let size = NonZeroU64::new(bytes.len() as u64);
            wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &results, offset: bytes.start as u64, size })
        };
        let resources = [
            ("size", size.as_entire_binding()),
            ("values", values.as_entire_binding()),
            ("rows", rows.as_entire_binding()),
            ("heads", heads.as_entire_binding()),
            ("bins", region(&self.bins)),
            ("tiles", region(&self.tiles)),
            ("passed", region(&self.passed)),
            ("worst", region(&self.worst)),
        ];
        let mut stages = vec![(pipelines.summarise.stage(gpu, &resources)?, self.tile_count())];
        if self.places > 0 {
            let workgroups = match self.lists {
                Lists::Worst(_) => 1,
                // A thread takes four values.
                Lists::Beyond { .. } => self.count.div_ceil(4 * WORKGROUP),
            };
            stages.push((pipelines.listing.stage(gpu, &resources)?, workgroups));
        }
        Ok(BoundReduction { stages, rows: self.columns.len(), results, len: self.len() })
    }

    /// Reads the results, and checks that each row accounts for the `expected` values that were not skipped.
    pub(super) fn decode(&self, bytes: &[u8], expected: usize) -> Result<Vec<Reduced>> {
        with_real!(self.precision, R => self.decode_as::<R>(bytes, expected))
    }

    fn decode_as<R: Real>(&self, bytes: &[u8], expected: usize) -> Result<Vec<Reduced>> {
        // Each region has the rows one after another.
        let region = |range: &Range<usize>| bytes.get(range.clone()).unwrap_or_default();
        let mut counts = items::<u32>(region(&self.bins));
        let mut tiles = items::<layout::Moments<R>>(region(&self.tiles));
        let mut worst = items::<layout::Ranked<R>>(region(&self.worst));
        let passed: Vec<u32> = items(region(&self.passed)).collect();
        let mut rows = Vec::new();
        for ((number, column), passed) in self.columns.iter().enumerate().zip(passed) {
            let mut row = Reduced::default();
            for tile in tiles.by_ref().take(self.tile_count()) {
                row.add_tile(tile, column);
            }
            for (bin, count) in (0..column.bins()).zip(&mut counts) {
                if count > 0 {
                    row.bins.push((column.bin(bin), count.into()));
                }
            }
            let entries: Vec<_> = worst.by_ref().take(self.places).collect();
            let (filled, least_filled) = match &self.lists {
                Lists::Worst(_) => (self.places, self.places),
                Lists::Beyond { bars, .. } => (passed as usize, row.least_beyond(column, bars[number])),
            };
            row.is_overrun = filled > self.places;
            for entry in entries.into_iter().take(filled) {
                // A place for which no element was left has a number past the end.
                if (entry.element as usize) < self.count {
                    row.worst.push((entry.element as usize, column.value({ entry.value }.into())));
                }
            }
            row.check(expected, least_filled)?;
            rows.push(row);
        }
        Ok(rows)
    }
}

fn ranked_size(precision: Precision) -> usize {
    with_real!(precision, R => size_of::<layout::Ranked<R>>())
}
