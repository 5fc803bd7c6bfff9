//! Statistics of rows of values, taken on the device.

use std::num::NonZeroU64;
use std::ops::Range;

use bytemuck::Zeroable;
use wgpu::BufferUsages;

use super::device::{Gpu, GrowableBuffer, Pipelines, Result};
use super::layout;
use super::layout::{Real, Rows, TILE, WORKGROUP, items, with_real};
use super::source::Shader;
use super::units::MeshUnits;
use crate::backend::Precision;
use crate::error::DeviceError;
use crate::metric::{Definition, F64_SLACK, UNBOUNDED};
use crate::stats::{MetricSummary, Moments, Ranking, Scale};

/// The longest list of the worst that the device draws up. lavapipe would cut a longer loop short.
pub(crate) const MAX_RANKED: usize = 128;
/// Sizes lie between 2⁻⁴⁶ and 2⁵² in mesh units; this is the logarithmic bin of the former in f32.
pub(super) const LEAST_MAGNITUDE: u32 = (127 - 46) << 5;
const MAGNITUDE_BINS: u32 = 98 << 5;
const GROWING_BINS: u32 = 52 << 5;

/// How one row of values is judged.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub(crate) scale: Scale,
    pub(crate) ranking: Ranking,
    pub(crate) acceptable: [f64; 2],
    /// What turns the shaders' value into the caller's.
    pub(crate) unit: f64,
}

impl Column {
    /// A row of status codes plus 1; the first bin counts elements that have none.
    pub(crate) const STATUS: Self = Self {
        scale: Scale::Linear { per_unit: 1.0, first: 0.0, bins: 5 },
        ranking: Ranking::STATUS,
        acceptable: [0.0; 2],
        unit: 1.0,
    };

    pub(crate) fn of(definition: &Definition, frame: MeshUnits) -> Self {
        Self {
            scale: Scale::of(definition),
            ranking: Ranking::of(definition),
            acceptable: definition.acceptable_within(F64_SLACK),
            unit: frame.unit.powi(definition.unit().length_power()),
        }
    }

    /// The caller's value for one that a shader wrote. Adding 0 turns −0 into 0.
    pub(crate) fn value(&self, written: f64) -> f64 {
        if written.abs() > UNBOUNDED / 10.0 { UNBOUNDED.copysign(written) } else { written * self.unit + 0.0 }
    }

    fn bins(&self) -> u32 {
        match self.scale {
            Scale::Linear { bins, .. } => bins,
            Scale::Growing { .. } => GROWING_BINS,
            Scale::Magnitude => 2 * MAGNITUDE_BINS,
        }
    }

    /// The scale's bin for one of the shaders'.
    fn bin(&self, bin: u32) -> u32 {
        let magnitude = |bin: u32| f64::from(f32::from_bits((bin + LEAST_MAGNITUDE) << 18)) * self.unit;
        match self.scale {
            Scale::Magnitude if bin < MAGNITUDE_BINS => self.scale.bin(-magnitude(MAGNITUDE_BINS - 1 - bin)),
            Scale::Magnitude => self.scale.bin(magnitude(bin - MAGNITUDE_BINS)),
            _ => bin,
        }
    }

    fn row<R: Real>(&self, first_bin: u32) -> layout::Row<R> {
        let (scale, per_unit, shift) = match self.scale {
            Scale::Linear { per_unit, first, .. } => (0, per_unit as f32, first as f32),
            Scale::Growing { shift } => (1, 0.0, shift as f32),
            Scale::Magnitude => (2, 0.0, 0.0),
        };
        let [low, high] = self.acceptable.map(|end| R::of(end / self.unit));
        layout::Row {
            low,
            high,
            sign: R::of(self.ranking.sign),
            per_unit,
            shift,
            scale,
            bins: self.bins(),
            first_bin,
            ..Zeroable::zeroed()
        }
    }
}

/// The statistics of one row.
#[derive(Debug, Default)]
pub(crate) struct Reduced {
    pub(crate) moments: Moments,
    pub(crate) unbounded: u64,
    pub(crate) outside: u64,
    /// The occupied bins of the column's scale.
    pub(crate) bins: Vec<(u32, u64)>,
    /// Positions in the row with their values, worst first.
    pub(crate) worst: Vec<(usize, f64)>,
}

impl Reduced {
    /// `index` gives the index in the mesh of a position in the row.
    pub(crate) fn into_summary(self, definition: &'static Definition, index: impl Fn(usize) -> usize) -> MetricSummary {
        let mut summary = MetricSummary::new(definition);
        (summary.moments, summary.unbounded, summary.outside) = (self.moments, self.unbounded, self.outside);
        summary.bins.add(self.bins);
        self.worst.into_iter().for_each(|(position, value)| summary.worst.push(index(position), value));
        summary
    }
}

/// The reduction of some rows of one length.
#[derive(Clone, Debug)]
pub(crate) struct Reduction {
    pub(crate) columns: Vec<Column>,
    count: usize,
    keep: usize,
    precision: Precision,
    pipelines: Pipelines,
    /// The bytes of the histograms, the tiles and the worst in the results.
    regions: [Range<usize>; 3],
}

/// The memory that reductions work in.
#[derive(Debug)]
pub(crate) struct ReductionBuffers {
    rows: GrowableBuffer,
    results: GrowableBuffer,
    heads: GrowableBuffer,
}

impl Default for ReductionBuffers {
    fn default() -> Self {
        Self {
            rows: GrowableBuffer::new("rows", BufferUsages::UNIFORM),
            results: GrowableBuffer::new("statistics", BufferUsages::STORAGE | BufferUsages::COPY_SRC),
            heads: GrowableBuffer::new("heads", BufferUsages::STORAGE),
        }
    }
}

/// A reduction with its buffers, ready to be recorded any number of times.
pub(crate) struct BoundReduction {
    group: wgpu::BindGroup,
    /// What [`Reduction::decode`] reads.
    pub(crate) results: wgpu::Buffer,
}

impl Reduction {
    /// For `count` values in each row, and lists of up to [`MAX_RANKED`] of the worst.
    pub(crate) fn new(gpu: &Gpu, columns: Vec<Column>, count: usize, keep: usize) -> Result<Self> {
        let (keep, tiles) = (keep.min(MAX_RANKED).min(count), count.div_ceil(TILE));
        let sizes = with_real!(gpu.precision, R => [
            columns.iter().map(|column| 4 * column.bins() as usize).sum(),
            columns.len() * tiles * size_of::<layout::Moments<R>>(),
            columns.len() * keep.max(1) * size_of::<layout::Ranked<R>>(),
        ]);
        let (alignment, mut end) = (gpu.device.limits().min_storage_buffer_offset_alignment as usize, 0usize);
        let regions = sizes.map(|size| {
            let start = end.next_multiple_of(alignment);
            end = start + size;
            start..end
        });
        if end > gpu.binding_limit() {
            return Err(DeviceError::Unsupported(format!("the statistics need a buffer of {end} bytes")));
        }
        Ok(Self { columns, count, keep, precision: gpu.precision, pipelines: gpu.pipelines(Shader::Reduce)?, regions })
    }

    /// The bytes of the results; a multiple of 8.
    pub(crate) fn len(&self) -> usize {
        self.regions[2].end.next_multiple_of(8)
    }

    fn tiles(&self) -> usize {
        self.count.div_ceil(TILE)
    }

    fn rows<R: Real>(&self, stride: usize) -> Rows<R> {
        let (mut rows, mut first_bin) = ([layout::Row::zeroed(); _], 0);
        for (row, column) in rows.iter_mut().zip(&self.columns) {
            *row = column.row(first_bin);
            first_bin += column.bins();
        }
        Rows {
            count: self.count as u32,
            stride: stride as u32,
            tiles: self.tiles() as u32,
            keep: self.keep as u32,
            rows,
        }
    }

    /// The rows of `values` lie `stride` apart, which is a multiple of 4.
    pub(crate) fn bind(
        &self,
        gpu: &Gpu,
        buffers: &mut ReductionBuffers,
        values: &wgpu::Buffer,
        stride: usize,
    ) -> BoundReduction {
        let (rows, head_size) = with_real!(self.precision, R => {
            (buffers.rows.holding(gpu, bytemuck::bytes_of(&self.rows::<R>(stride))), size_of::<layout::Ranked<R>>())
        });
        let results = buffers.results.at_least(gpu, self.len());
        let heads = buffers.heads.at_least(gpu, self.columns.len() * self.tiles() * WORKGROUP * head_size);
        let [bins, tiles, worst] = self.regions.clone().map(|bytes| {
            let size = NonZeroU64::new(bytes.len() as u64);
            wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &results, offset: bytes.start as u64, size })
        });
        let resources =
            [rows.as_entire_binding(), values.as_entire_binding(), bins, tiles, worst, heads.as_entire_binding()];
        BoundReduction { group: gpu.bind(&self.pipelines, &resources), results }
    }

    /// Empties the results, which must precede [`dispatch`](Self::dispatch).
    pub(crate) fn clear(&self, encoder: &mut wgpu::CommandEncoder, bound: &BoundReduction) {
        encoder.clear_buffer(&bound.results, 0, Some(self.len() as u64));
    }

    pub(crate) fn dispatch(&self, pass: &mut wgpu::ComputePass<'_>, bound: &BoundReduction) {
        pass.set_bind_group(0, &bound.group, &[]);
        for (pipeline, groups) in self.pipelines.entries.iter().zip([self.tiles(), self.keep.min(1)]) {
            pass.set_pipeline(pipeline);
            pass.dispatch_workgroups(groups as u32, self.columns.len() as u32, 1);
        }
    }

    /// Reads the results, and checks that each row accounts for the `expected` values that were not skipped.
    pub(crate) fn decode(&self, bytes: &[u8], expected: usize) -> Result<Vec<Reduced>> {
        with_real!(self.precision, R => self.decode_as::<R>(bytes, expected))
    }

    fn decode_as<R: Real>(&self, bytes: &[u8], expected: usize) -> Result<Vec<Reduced>> {
        let short = |returned: u64| DeviceError::ShortReadback { expected: expected as u64, returned };
        let [bins, tiles, worst] = self.regions.clone().map(|region| bytes.get(region).unwrap_or_default());
        let (mut bins, mut tiles, mut worst) =
            (items::<u32>(bins), items::<layout::Moments<R>>(tiles), items::<layout::Ranked<R>>(worst));
        let decode = |column: &Column| {
            let mut row = Reduced::default();
            for tile in tiles.by_ref().take(self.tiles()) {
                let [min, max, mean] = [tile.least, tile.greatest, tile.mean].map(|value| column.value(value.into()));
                let squares = { tile.squares }.into().max(0.0) * column.unit * column.unit;
                if tile.count > 0 {
                    row.moments.merge(&Moments { count: tile.count.into(), min, max, mean, squares });
                }
                row.unbounded += u64::from(tile.unbounded);
                row.outside += u64::from(tile.outside);
            }
            let occupied = (0..column.bins()).zip(&mut bins).filter(|&(_, count)| count > 0);
            row.bins = occupied.map(|(bin, count)| (column.bin(bin), count.into())).collect();
            let ranked = worst.by_ref().take(self.keep).filter(|entry| (entry.element as usize) < self.count);
            row.worst = ranked.map(|entry| (entry.element as usize, column.value({ entry.value }.into()))).collect();

            let binned: u64 = row.bins.iter().map(|&(_, count)| count).sum();
            let distinct = row.worst.windows(2).all(|pair| pair[0].0 != pair[1].0);
            match [row.moments.count, binned]
                .map(|count| count + row.unbounded)
                .into_iter()
                .find(|&count| count != expected as u64)
            {
                Some(returned) => Err(short(returned)),
                None if row.worst.len() < self.keep.min(expected) || !distinct => Err(short(0)),
                None => Ok(row),
            }
        };
        self.columns.iter().map(decode).collect()
    }
}
