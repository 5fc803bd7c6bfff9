//! The metrics of nodes on the device: batches of fans go up, and each node's values come back.

use std::ops::Range;

use bytemuck::Zeroable;
use wgpu::BufferUsages;

use super::budget::STORED_BYTES;
use super::buffers::{GrowableBuffer, Readback, ReadbackParts};
use super::device::{Gpu, Result};
use super::layout::{PAGE, Params, Real, WORKGROUP, items, with_real};
use super::node_store::{BatchNodes, NodeBuffers, NodeSource};
use super::pipelines::{Pipelines, Stage};
use super::run::GpuRun;
use super::schedule::Commands;
use super::shader::Shader;
use super::units::MeshUnits;
use crate::error::DeviceError;
use crate::kernels::node::NodeValues;
use crate::mesh::topology::NO_NODE;
use crate::metric::{Definition, Limit, Metric};
use crate::plan::NodeJob;

/// A node with more cells goes to the CPU, since a driver may cut long loops short.
const MAX_CELLS: usize = 64;
/// The most node numbers in a batch, however large the device.
const MAX_NUMBERS: usize = 1 << 20;
/// Twice the error that the promise allows.
const POSSIBLE_ERROR: f64 = 2e-4;

/// What row 0 says of a node that the shader has reached.
pub(super) const MEASURED: u8 = 1;
pub(super) const DOUBTED: u8 = 2;
/// What a shader writes for NaN, which it cannot be trusted with.
pub(super) const UNDEFINED: f64 = -1e35;

/// Each metric of nodes with its row of values.
pub(super) fn rows() -> impl Iterator<Item = (Metric, usize)> {
    Definition::nodal().iter().map(Definition::metric).zip(1..)
}

/// Measures nodes on a device, and keeps its buffers from batch to batch.
pub(crate) struct NodeBatches {
    pipelines: Pipelines,
    /// A batch is full with so many node numbers.
    capacity: usize,
    params: GrowableBuffer,
    points: NodeBuffers,
    connectivity: GrowableBuffer,
    values: GrowableBuffer,
    staging: GrowableBuffer,
}

/// What the shaders found in a range of nodes.
pub(crate) struct MeasuredNodes {
    first: usize,
    pub(crate) values: Vec<NodeValues>,
    /// The nodes that are left for the CPU.
    pub(crate) to_recheck: Vec<usize>,
}

/// Fans as `shaders/entry/nodes.wgsl` reads them.
#[derive(Default)]
struct NodeBatch {
    nodes: Vec<usize>,
    /// Three places in `numbers` for each node.
    places: Vec<u32>,
    numbers: Vec<u32>,
}

impl NodeBatch {
    fn push(&mut self, job: &NodeJob<'_>, node: usize) {
        let corners = job.fans.around(node);
        self.nodes.push(node);
        self.places.push(self.numbers.len() as u32);
        self.numbers.push(node as u32);
        for triangle in corners.iter().filter(|corner| corner.opposite == NO_NODE) {
            self.numbers.extend([triangle.next, node as u32, triangle.previous]);
        }
        self.places.push(self.numbers.len() as u32);
        for quad in corners.iter().filter(|corner| corner.opposite != NO_NODE) {
            self.numbers.extend([quad.next, quad.opposite, quad.previous]);
        }
        self.places.push(self.numbers.len() as u32);
    }
}

/// A batch whose buffers are bound, ready to be recorded.
struct BoundBatch {
    stage: Stage,
    values: wgpu::Buffer,
    readback: Readback,
}

impl NodeBatches {
    pub(crate) async fn compile(run: &GpuRun) -> Result<Self> {
        let gpu = &*run.link.gpu;
        // At worst each number brings its own point and a place, and all of it exists in three copies.
        let bytes_per_number = STORED_BYTES + 2 * size_of::<u32>();
        let by_memory = gpu.binding_limit().min(run.budget.batches / 3) / bytes_per_number;
        // The last fan may carry a batch into one more page.
        let by_conversion = gpu.workgroup_limit().saturating_sub(1).saturating_mul(PAGE);
        Ok(Self {
            pipelines: gpu.compiled(Shader::of_nodes(gpu.precision)).await?,
            capacity: by_memory.min(by_conversion).min(MAX_NUMBERS),
            params: GrowableBuffer::new("params", BufferUsages::UNIFORM),
            points: NodeBuffers::new(),
            connectivity: GrowableBuffer::new("fans", BufferUsages::STORAGE),
            values: GrowableBuffer::new("values", BufferUsages::STORAGE | BufferUsages::COPY_SRC),
            staging: GrowableBuffer::new("staging", BufferUsages::MAP_READ),
        })
    }

    /// Measures consecutive nodes of the run's current piece.
    pub(crate) async fn run(
        &mut self,
        run: &mut GpuRun,
        job: &NodeJob<'_>,
        nodes: Range<usize>,
    ) -> Result<MeasuredNodes> {
        let values = vec![NodeValues::UNDEFINED; nodes.len()];
        let mut measured = MeasuredNodes { first: nodes.start, values, to_recheck: Vec::new() };
        let max_nodes = run.link.gpu.dispatch_limit();
        let mut batch = NodeBatch::default();
        for node in nodes {
            let cells = job.fans.around(node).len();
            if cells == 0 {
                continue;
            }
            if cells > MAX_CELLS || run.units().is_none() {
                measured.to_recheck.push(node);
                continue;
            }
            batch.push(job, node);
            if batch.numbers.len() >= self.capacity || batch.nodes.len() >= max_nodes {
                measured.add(job, &batch.nodes, &self.measure(run, job, &batch).await?)?;
                batch = NodeBatch::default();
            }
        }
        if !batch.nodes.is_empty() {
            measured.add(job, &batch.nodes, &self.measure(run, job, &batch).await?)?;
        }
        Ok(measured)
    }

    /// The rows of a batch, one after another.
    async fn measure(&mut self, run: &mut GpuRun, job: &NodeJob<'_>, batch: &NodeBatch) -> Result<Vec<f64>> {
        let gpu = run.link.gpu.clone();
        let store =
            run.piece.nodes.as_mut().ok_or_else(|| DeviceError::Unsupported("the mesh is out of range".into()))?;
        let mut fans: Vec<u32> = batch.places.iter().map(|place| place + batch.places.len() as u32).collect();
        store.pages.want(&batch.numbers);
        let pages = store.pages.take_wanted();
        let source = if let Some(pages) = &pages {
            fans.extend(&batch.numbers);
            NodeSource::Pages(pages)
        } else {
            fans.extend(0..batch.numbers.len() as u32);
            NodeSource::Copies(&batch.numbers)
        };
        let nodes = self.points.fill(&run.link, store, job.mesh.points(), source).await?;

        let count = batch.nodes.len();
        let units = store.units;
        let bind =
            || with_real!(gpu.precision, R => self.bind(&gpu, params::<R>(job, units, count, &nodes), &nodes, &fans));
        let BoundBatch { stage, values, readback } = gpu.checked(bind).await?;
        let record = |commands: &mut Commands<'_>| {
            nodes.copy(commands);
            commands.encoder.clear_buffer(&values, 0, None);
            let mut pass = commands.encoder.begin_compute_pass(&Default::default());
            nodes.convert(&mut pass);
            stage.dispatch(&mut pass, count.div_ceil(WORKGROUP), 1);
            drop(pass);
            readback.record(commands);
        };
        let sent = gpu.send(&run.link.schedule, record).await?;
        run.traffic.uploaded += (nodes.uploaded_bytes() + size_of_val(&fans[..])) as u64;
        run.traffic.read_back += readback.len() as u64;
        run.wait_for(sent).await?;
        let decode = |bytes: &[u8]| Ok(with_real!(gpu.precision, R => widened::<R>(bytes)));
        readback.read(&gpu, decode).await
    }

    fn bind<R: Real>(&mut self, gpu: &Gpu, params: Params<R>, nodes: &BatchNodes, fans: &[u32]) -> Result<BoundBatch> {
        let len = (1 + NodeValues::COUNT) * params.count as usize * size_of::<R>();
        let params = self.params.holding(gpu, bytemuck::bytes_of(&params));
        let connectivity = self.connectivity.holding(gpu, bytemuck::cast_slice(fans));
        let values = self.values.at_least(gpu, len);
        let resources = [
            ("params", params.as_entire_binding()),
            ("points", nodes.points.as_entire_binding()),
            ("connectivity", connectivity.as_entire_binding()),
            ("values", values.as_entire_binding()),
        ];
        let stage = self.pipelines.stage(gpu, &resources)?;
        let mut parts = ReadbackParts::default();
        parts.add(&values, len);
        Ok(BoundBatch { stage, values, readback: parts.into_readback(gpu, &mut self.staging) })
    }
}

fn params<R: Real>(job: &NodeJob<'_>, units: MeshUnits, count: usize, nodes: &BatchNodes) -> Params<R> {
    Params {
        normal_z: R::of(job.plan.orientation),
        to_mesh_units: R::nearest(units.unit.recip()),
        count: count as u32,
        stride: count as u32,
        node_mask: nodes.mask,
        ..Zeroable::zeroed()
    }
}

fn widened<R: Real>(bytes: &[u8]) -> Vec<f64> {
    items::<R>(bytes).map(Into::into).collect()
}

impl MeasuredNodes {
    /// Takes in the rows that the shader has written for some nodes.
    fn add(&mut self, job: &NodeJob<'_>, nodes: &[usize], written: &[f64]) -> Result<()> {
        let count = nodes.len();
        let outcomes = &written[..count];
        let known = [MEASURED, DOUBTED].map(f64::from);
        let returned = outcomes.iter().filter(|outcome| known.contains(outcome)).count();
        if returned < count {
            return Err(DeviceError::ShortReadback { expected: count as u64, returned: returned as u64 });
        }
        for (position, &node) in nodes.iter().enumerate() {
            let values = &mut self.values[node - self.first];
            for (metric, row) in rows() {
                let value = written[row * count + position];
                if value > UNDEFINED / 10.0 {
                    values.put(metric, value);
                }
            }
            let is_close = job.plan.limits.iter().any(|limit| is_too_close(limit, values.get(limit.metric)));
            if outcomes[position] == f64::from(DOUBTED) || is_close {
                self.to_recheck.push(node);
            }
        }
        Ok(())
    }
}

/// Whether the shaders' error could put a value on the wrong side of a limit.
fn is_too_close(limit: &Limit, value: f64) -> bool {
    (limit.sign * value - limit.least).abs() <= POSSIBLE_ERROR * value.abs().max(1.0)
}
