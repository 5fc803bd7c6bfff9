//! The metrics of nodes on the device: batches of fans go up, and each node's values come back.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::Zeroable;
use wgpu::BufferUsages;

use super::buffers::GrowableBuffer;
use super::device::{Gpu, Result};
use super::layout::{POINT_BYTES, Params, Real, WORKGROUP, items, with_real};
use super::pipelines::Pipelines;
use super::shader::Shader;
use super::units::MeshUnits;
use super::upload::Upload;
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
    gpu: Arc<Gpu>,
    pipelines: Pipelines,
    /// A batch is full with so many node numbers.
    capacity: usize,
    params: GrowableBuffer,
    points: GrowableBuffer,
    connectivity: GrowableBuffer,
    values: GrowableBuffer,
    staging: GrowableBuffer,
    upload: Upload,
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

impl NodeBatches {
    pub(crate) fn new(gpu: Arc<Gpu>, memory_limit: usize) -> Result<Self> {
        // At worst each number brings its own point and a place, and all of it exists in three copies.
        let bytes_per_number = POINT_BYTES + 2 * size_of::<u32>();
        let capacity = (gpu.binding_limit().min(memory_limit / 3) / bytes_per_number).min(MAX_NUMBERS);
        Ok(Self {
            pipelines: gpu.pipelines(Shader::of_nodes(gpu.precision))?,
            gpu,
            capacity,
            params: GrowableBuffer::new("params", BufferUsages::UNIFORM),
            points: GrowableBuffer::new("points", BufferUsages::STORAGE),
            connectivity: GrowableBuffer::new("fans", BufferUsages::STORAGE),
            values: GrowableBuffer::new("values", BufferUsages::STORAGE | BufferUsages::COPY_SRC),
            staging: GrowableBuffer::new("staging", BufferUsages::MAP_READ),
            upload: Upload::default(),
        })
    }

    /// Measures consecutive nodes.
    pub(crate) fn run(&mut self, job: &NodeJob<'_>, nodes: Range<usize>) -> Result<MeasuredNodes> {
        let values = vec![NodeValues::UNDEFINED; nodes.len()];
        let mut measured = MeasuredNodes { first: nodes.start, values, to_recheck: Vec::new() };
        let inner_nodes = nodes.filter(|&node| !job.fans.around(node).is_empty());
        let Some(units) = MeshUnits::of(job.mesh.bounds()) else {
            measured.to_recheck.extend(inner_nodes);
            return Ok(measured);
        };
        let max_nodes = self.gpu.dispatch_limit();
        let mut batch = NodeBatch::default();
        for node in inner_nodes {
            if job.fans.around(node).len() > MAX_CELLS {
                measured.to_recheck.push(node);
                continue;
            }
            batch.push(job, node);
            if batch.numbers.len() >= self.capacity || batch.nodes.len() >= max_nodes {
                self.run_batch(job, units, &std::mem::take(&mut batch), &mut measured)?;
            }
        }
        if !batch.nodes.is_empty() {
            self.run_batch(job, units, &batch, &mut measured)?;
        }
        Ok(measured)
    }

    fn run_batch(
        &mut self,
        job: &NodeJob<'_>,
        units: MeshUnits,
        batch: &NodeBatch,
        measured: &mut MeasuredNodes,
    ) -> Result<()> {
        let gpu = self.gpu.clone();
        let written = gpu.guarded(|| with_real!(gpu.precision, R => self.measure::<R>(job, units, batch)))?;
        let count = batch.nodes.len();
        let outcomes = &written[..count];
        let known = [MEASURED, DOUBTED].map(f64::from);
        let returned = outcomes.iter().filter(|outcome| known.contains(outcome)).count();
        if returned < count {
            return Err(DeviceError::ShortReadback { expected: count as u64, returned: returned as u64 });
        }
        for (position, &node) in batch.nodes.iter().enumerate() {
            let values = &mut measured.values[node - measured.first];
            for (metric, row) in rows() {
                let value = written[row * count + position];
                if value > UNDEFINED / 10.0 {
                    values.put(metric, value);
                }
            }
            let is_close = job.plan.limits.iter().any(|limit| is_too_close(limit, values.get(limit.metric)));
            if outcomes[position] == f64::from(DOUBTED) || is_close {
                measured.to_recheck.push(node);
            }
        }
        Ok(())
    }

    /// The rows of a batch, one after another.
    fn measure<R: Real>(&mut self, job: &NodeJob<'_>, units: MeshUnits, batch: &NodeBatch) -> Result<Vec<f64>> {
        let gpu = &*self.gpu;
        let count = batch.nodes.len();
        let nodes = self.upload.prepare(job.mesh.points(), &batch.numbers, units, gpu.precision);
        let places = batch.places.iter().map(|place| place + batch.places.len() as u32);
        let fans: Vec<u32> = places.chain(nodes.connectivity.iter().copied()).collect();
        let params = Params {
            normal_z: R::of(job.plan.orientation),
            to_mesh_units: R::nearest(units.unit.recip()),
            count: count as u32,
            stride: count as u32,
            first_node: nodes.first,
            ..Zeroable::zeroed()
        };
        let len = (1 + NodeValues::COUNT) * count * size_of::<R>();
        let values = self.values.at_least(gpu, len);
        let stage = self.pipelines.stage(
            gpu,
            &[
                ("params", self.params.holding(gpu, bytemuck::bytes_of(&params)).as_entire_binding()),
                ("points", self.points.holding(gpu, bytemuck::cast_slice(nodes.points)).as_entire_binding()),
                ("connectivity", self.connectivity.holding(gpu, bytemuck::cast_slice(&fans)).as_entire_binding()),
                ("values", values.as_entire_binding()),
            ],
        )?;

        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        encoder.clear_buffer(&values, 0, None);
        stage.dispatch(&mut encoder.begin_compute_pass(&Default::default()), count.div_ceil(WORKGROUP), 1);
        let staging = self.staging.at_least(gpu, len);
        encoder.copy_buffer_to_buffer(&values, 0, &staging, 0, len as u64);
        gpu.read(gpu.submit(encoder, &staging, len), |bytes| Ok(items::<R>(bytes).map(Into::into).collect()))
    }
}

/// Whether the shaders' error could put a value on the wrong side of a limit.
fn is_too_close(limit: &Limit, value: f64) -> bool {
    (limit.sign * value - limit.least).abs() <= POSSIBLE_ERROR * value.abs().max(1.0)
}
