//! The buffers of a resident mesh, and the commands that apply an edit to them.

use bytemuck::Pod;
use wgpu::BufferUsages;

use super::parts::{Kernels, Parts, Shared};
use super::space::{Move, Source, Space, Vertices};
use crate::backend::gpu::device::{Gpu, Result};
use crate::backend::gpu::layout::WORKGROUP;
use crate::backend::gpu::pipelines::Pipelines;
use crate::error::DeviceError;
use crate::live::State;
use crate::live::shaders;
use crate::metric::Status;

/// The most nodes, and elements, of an edit that is passed as lists.
const MAX_NODES: usize = 1 << 14;
const MAX_CELLS: usize = 1 << 16;
/// The words before the lists of `Edits` in `shaders/live/edits.wgsl`.
const HEADER: usize = 4;

pub(in crate::live) struct Resident {
    pub(in crate::live) space: Space,
    pub(in crate::live) points: wgpu::Buffer,
    /// For each node, its position in the vertex buffer and when it last moved.
    pub(super) marks: wgpu::Buffer,
    /// A row of statuses and one for each metric, then the report on the latest edit.
    pub(in crate::live) results: wgpu::Buffer,
    pub(in crate::live) row_len: usize,
    pub(super) rows: usize,
    pub(super) edits: wgpu::Buffer,
    moves: wgpu::Buffer,
    pub(super) most_nodes: usize,
    pub(super) most_cells: usize,
    pub(super) nodes: usize,
    cells: usize,
    parts: Parts,
    placing: Placing,
}

struct Placing {
    pipelines: Pipelines,
    place_all: wgpu::ComputePipeline,
    place_listed: wgpu::ComputePipeline,
    source: wgpu::Buffer,
    vertices: Option<Vertices>,
    group: Option<wgpu::BindGroup>,
}

/// Which elements an edit evaluates.
pub(super) enum Scope {
    /// By index.
    Listed(Vec<u32>),
    /// Those with a node that the device finds to have moved.
    Changed,
    All,
}

/// An edit as the shaders read it.
pub(super) struct Edit {
    /// The structure `Edits`.
    pub(super) words: Vec<u32>,
    pub(super) moves: Vec<Move>,
    /// With every edit, since a host may bind another part of its buffer in every frame.
    source: Source,
    /// If they are listed, the indices of the elements in the order of the report.
    pub(super) cells: Option<Vec<u32>>,
    reading_all: bool,
    /// By part.
    threads: Vec<usize>,
}

pub(in crate::live) fn filled<T: Pod>(gpu: &Gpu, label: &str, items: &[T], usage: BufferUsages) -> wgpu::Buffer {
    let buffer = gpu.buffer(label, size_of_val(items), usage | BufferUsages::COPY_DST);
    gpu.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(items));
    buffer
}

/// Checks that so many items fit one binding, and one dispatch of so many threads in a workgroup.
pub(in crate::live) fn check_size(gpu: &Gpu, what: &str, [count, bytes, workgroup]: [usize; 3]) -> Result<()> {
    let groups = gpu.device.limits().max_compute_workgroups_per_dimension as usize;
    let most = (gpu.binding_limit() / 64 * 64 / bytes).min(groups.saturating_mul(workgroup));
    if count <= most {
        return Ok(());
    }
    Err(DeviceError::Unsupported(format!("the mesh has {count} {what}, and the device's limits allow {most}")))
}

impl Resident {
    pub(super) fn new(gpu: &Gpu, state: &State, vertices: Option<Vertices>) -> Result<Self> {
        let (nodes, cells, rows) = (state.points.len(), state.cells.group_of.len(), 1 + state.metrics().len());
        let (most_nodes, most_cells) = (nodes.min(MAX_NODES), cells.min(MAX_CELLS));
        let alignment = gpu.device.limits().min_storage_buffer_offset_alignment as usize;
        let row_len = cells.max(1).next_multiple_of(alignment.div_ceil(4));
        let words = rows * (row_len + most_cells) + 3 * most_nodes;
        check_size(gpu, "nodes", [nodes, size_of::<Move>(), WORKGROUP])?;
        check_size(gpu, "results for these metrics", [words, 4, usize::MAX])?;

        let space = Space::around(&state.points)?;
        let kernels = Kernels::new(gpu, state, space.frame)?;
        let (written, read) = (BufferUsages::STORAGE | BufferUsages::COPY_DST, BufferUsages::COPY_SRC);
        let mut blank = vec![f32::NAN.to_bits(); words];
        blank[..row_len].fill(Status::NOT_MEASURED.into());
        let results = filled(gpu, "results", &blank, written | read);
        let points = gpu.buffer("points", 24 * nodes, written);
        let marks = gpu.buffer("marks", 16 * nodes, written | read);
        let edits = gpu.buffer("edits", 4 * (HEADER + kernels.most_parts(cells) + 1 + most_cells), written | read);
        let shared = Shared { points: &points, marks: &marks, edits: &edits, results: &results, row_len };
        let parts = kernels.into_parts(gpu, state, &shared)?;
        let moves = gpu.buffer("moves", size_of::<Move>() * nodes, written);
        let source = gpu.buffer("source", size_of::<Source>(), BufferUsages::UNIFORM | BufferUsages::COPY_DST);
        let pipelines = gpu.pipelines(shaders::place())?;
        let place_all = pipelines.entry("place_all")?.clone();
        let place_listed = pipelines.entry("place_listed")?.clone();
        let placing = Placing { pipelines, place_all, place_listed, source, vertices: None, group: None };
        let mut resident = Self {
            space,
            points,
            marks,
            results,
            row_len,
            rows,
            edits,
            moves,
            most_nodes,
            most_cells,
            nodes,
            cells,
            parts,
            placing,
        };
        resident.bind_vertices(gpu, vertices)?;
        Ok(resident)
    }

    /// The number of elements that can be measured.
    pub(super) fn measured(&self) -> u64 {
        self.parts.cell_at.len() as u64
    }

    pub(super) fn row(&self, row: usize) -> wgpu::BufferBinding<'_> {
        let (offset, size) = (4 * row * self.row_len, 4 * self.cells.max(1));
        wgpu::BufferBinding { buffer: &self.results, offset: offset as u64, size: wgpu::BufferSize::new(size as u64) }
    }

    pub(super) fn vertices(&self) -> Option<&Vertices> {
        self.placing.vertices.as_ref()
    }

    /// On an error the former vertices stay bound.
    pub(super) fn bind_vertices(&mut self, gpu: &Gpu, vertices: Option<Vertices>) -> Result<()> {
        self.placing.group = Some(gpu.guarded(|| self.bind_moves(gpu, vertices.as_ref()))?);
        self.placing.vertices = vertices;
        Ok(())
    }

    fn bind_moves(&self, gpu: &Gpu, vertices: Option<&Vertices>) -> Result<wgpu::BindGroup> {
        let Placing { pipelines, source, .. } = &self.placing;
        // The moves stand in for the vertices until there are some.
        let vertices = vertices.map_or(self.moves.as_entire_binding(), Vertices::binding);
        let resources = [
            ("source", source.as_entire_binding()),
            ("points", self.points.as_entire_binding()),
            ("marks", self.marks.as_entire_binding()),
            ("moves", self.moves.as_entire_binding()),
            ("results", self.results.as_entire_binding()),
            ("edits", self.edits.as_entire_binding()),
            ("vertices", vertices),
        ];
        pipelines.layout.bind(gpu, &resources)
    }

    pub(super) fn edit(&self, stamp: u32, scope: Scope, moves: Vec<Move>, reading_all: bool) -> Edit {
        let Parts { list: parts, place_of, cell_at } = &self.parts;
        let source = self.space.source(self.vertices(), self.nodes);
        let mut words = vec![stamp, 0, moves.len() as u32, 0];
        let Scope::Listed(cells) = scope else {
            words[1] = if matches!(scope, Scope::Changed) { 1 } else { 2 };
            let threads = parts.iter().map(|part| part.places.len()).collect();
            return Edit { words, moves, source, cells: None, reading_all, threads };
        };
        let mut places: Vec<_> = cells.into_iter().map(|cell| place_of[cell as usize]).collect();
        places.sort_unstable();
        let first_from = |place: usize| places.partition_point(|&listed| (listed as usize) < place);
        let ends: Vec<_> = [0].into_iter().chain(parts.iter().map(|part| first_from(part.places.end))).collect();
        words[3] = (self.rows * (self.row_len + places.len())) as u32;
        words.extend(ends.iter().map(|end| (ends.len() + end) as u32));
        words.extend(&places);
        let threads = ends.windows(2).map(|ends| ends[1] - ends[0]).collect();
        let cells = Some(places.into_iter().map(|place| cell_at[place as usize]).collect());
        Edit { words, moves, source, cells, reading_all, threads }
    }

    /// The most bytes in the [uploads](Self::uploads) of an edit with so many moves.
    pub(super) fn upload_size(&self, moves: usize) -> usize {
        self.edits.size() as usize + size_of::<Source>() + moves * size_of::<Move>()
    }

    /// What an edit copies to the device, and where.
    pub(super) fn uploads<'a>(&'a self, edit: &'a Edit) -> [(&'a [u32], &'a wgpu::Buffer); 3] {
        let (moves, source) = (edit.moves.as_flattened(), edit.source.as_flattened());
        [(&edit.words, &self.edits), (moves, &self.moves), (source, &self.placing.source)]
    }

    /// Records an edit after its uploads.
    pub(super) fn dispatch(&self, encoder: &mut wgpu::CommandEncoder, edit: &Edit) {
        let label = Some("meshgauge");
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label, timestamp_writes: None });
        let mut run = |pipeline, group: Option<&wgpu::BindGroup>, threads: usize| {
            if threads > 0 {
                pass.set_pipeline(pipeline);
                pass.set_bind_group(0, group, &[]);
                pass.dispatch_workgroups(threads.div_ceil(WORKGROUP) as u32, 1, 1);
            }
        };
        run(&self.placing.place_all, self.placing.group.as_ref(), if edit.reading_all { self.nodes } else { 0 });
        run(&self.placing.place_listed, self.placing.group.as_ref(), edit.moves.len());
        for (part, &threads) in self.parts.list.iter().zip(&edit.threads) {
            for stage in &part.stages {
                run(&stage.pipeline, Some(&stage.group), threads);
            }
        }
    }
}
