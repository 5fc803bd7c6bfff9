//! The metrics of nodes on the device: batches of fans go up, and each node's values come back.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::Zeroable;
use wgpu::BufferUsages;

use super::device::{Gpu, GrowableBuffer, Pipelines, Result};
use super::layout::{Params, Real, WORKGROUP, items, with_real};
use super::source::Shader;
use super::units::MeshUnits;
use super::upload::Upload;
use crate::backend::nodal::NodeJob;
use crate::error::DeviceError;
use crate::kernels::node::NodeValues;
use crate::mesh::topology::NO_NODE;

/// A node with more cells goes to the CPU, since a driver may cut long loops short.
const MAX_CELLS: usize = 64;
/// The outcome, then the values.
const ROWS: usize = 5;
const MEASURED: f64 = 1.0;
const TURNED_OVER: f64 = 2.0;
const DOUBTED: f64 = 3.0;

pub(crate) struct NodeBatches {
    gpu: Arc<Gpu>,
    pipelines: Pipelines,
    /// The node numbers at which a batch is full.
    capacity: usize,
    /// By binding.
    buffers: [GrowableBuffer; 4],
    staging: GrowableBuffer,
    upload: Upload,
}

/// Fans as `shaders/kernels/node/truncation.wgsl` reads them.
#[derive(Default)]
struct Batch {
    nodes: Vec<usize>,
    /// Three places in `numbers` for each node.
    places: Vec<u32>,
    numbers: Vec<u32>,
}

impl Batch {
    fn push(&mut self, job: &NodeJob<'_>, node: usize) {
        self.nodes.push(node);
        self.places.push(self.numbers.len() as u32);
        self.numbers.push(node as u32);
        for quads in [false, true] {
            for corner in job.fans.around(node).iter().filter(|corner| (corner.opposite != NO_NODE) == quads) {
                self.numbers.extend([corner.next, if quads { corner.opposite } else { node as u32 }, corner.previous]);
            }
            self.places.push(self.numbers.len() as u32);
        }
    }
}

impl NodeBatches {
    pub(crate) fn new(gpu: Arc<Gpu>, memory_limit: usize) -> Result<Self> {
        // At worst each number brings its own point, of 24 bytes, in three copies.
        let capacity = (gpu.binding_limit().min(memory_limit / 3) / 32).min(1 << 20);
        let storage = BufferUsages::STORAGE;
        let buffers = [
            GrowableBuffer::new("params", BufferUsages::UNIFORM),
            GrowableBuffer::new("points", storage),
            GrowableBuffer::new("fans", storage),
            GrowableBuffer::new("values", storage | BufferUsages::COPY_SRC),
        ];
        let (pipelines, staging) =
            (gpu.pipelines(Shader::Truncation)?, GrowableBuffer::new("staging", BufferUsages::MAP_READ));
        Ok(Self { gpu, pipelines, capacity, buffers, staging, upload: Upload::default() })
    }

    /// The values of consecutive nodes, and those of the nodes that the CPU must measure.
    pub(crate) fn run(&mut self, job: &NodeJob<'_>, nodes: Range<usize>) -> Result<(Vec<NodeValues>, Vec<usize>)> {
        let mut values = vec![[f64::NAN; 4]; nodes.len()];
        let (mut to_recheck, mut rest) = (Vec::new(), nodes.clone().filter(|&node| !job.fans.around(node).is_empty()));
        let Some(frame) = MeshUnits::of(job.mesh.bounds()) else { return Ok((values, rest.collect())) };
        let most_nodes =
            (self.gpu.device.limits().max_compute_workgroups_per_dimension as usize).saturating_mul(WORKGROUP);
        loop {
            let mut batch = Batch::default();
            for node in rest.by_ref() {
                if job.fans.around(node).len() > MAX_CELLS {
                    to_recheck.push(node)
                } else {
                    batch.push(job, node)
                }
                if batch.numbers.len() >= self.capacity || batch.nodes.len() >= most_nodes {
                    break;
                }
            }
            if batch.nodes.is_empty() {
                return Ok((values, to_recheck));
            }
            let (gpu, count) = (self.gpu.clone(), batch.nodes.len());
            let rows = gpu.guarded(|| with_real!(gpu.precision, R => self.measure::<R>(job, frame, &batch)))?;
            let returned =
                rows[..count].iter().filter(|outcome| [MEASURED, TURNED_OVER, DOUBTED].contains(outcome)).count();
            if returned < count {
                return Err(DeviceError::ShortReadback { expected: count as u64, returned: returned as u64 });
            }
            for (at, &node) in batch.nodes.iter().enumerate().filter(|&(at, _)| rows[at] != TURNED_OVER) {
                let found = [1, 2, 3, 4].map(|row| rows[row * count + at]);
                values[node - nodes.start] = found;
                to_recheck.extend((rows[at] == DOUBTED || job.is_near_a_limit(&found)).then_some(node));
            }
        }
    }

    /// The rows of a batch, one after another.
    fn measure<R: Real>(&mut self, job: &NodeJob<'_>, frame: MeshUnits, batch: &Batch) -> Result<Vec<f64>> {
        let (gpu, count, [params, points, fans, values]) = (&*self.gpu, batch.nodes.len(), &mut self.buffers);
        let nodes = self.upload.prepare(job.mesh.points(), &batch.numbers, frame, gpu.precision);
        let places = batch.places.iter().map(|place| place + batch.places.len() as u32);
        let connectivity: Vec<u32> = places.chain(nodes.connectivity.iter().copied()).collect();
        let settings = Params {
            normal_z: R::of(job.orientation),
            to_mesh_units: R::nearest(frame.unit.recip()),
            count: count as u32,
            stride: count as u32,
            first_node: nodes.first,
            ..Zeroable::zeroed()
        };
        let len = ROWS * count * size_of::<R>();
        let buffers = [
            params.holding(gpu, bytemuck::bytes_of(&settings)),
            points.holding(gpu, bytemuck::cast_slice(nodes.points)),
            fans.holding(gpu, bytemuck::cast_slice(&connectivity)),
            values.at_least(gpu, len),
        ];
        let staging = self.staging.at_least(gpu, len);

        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        encoder.clear_buffer(&buffers[3], 0, None);
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&self.pipelines.entries[0]);
        pass.set_bind_group(
            0,
            &gpu.bind(&self.pipelines, &buffers.each_ref().map(wgpu::Buffer::as_entire_binding)),
            &[],
        );
        pass.dispatch_workgroups(count.div_ceil(WORKGROUP) as u32, 1, 1);
        drop(pass);
        encoder.copy_buffer_to_buffer(&buffers[3], 0, &staging, 0, len as u64);
        gpu.read(gpu.submit(encoder, &staging, len), |bytes| Ok(items::<R>(bytes).map(Into::into).collect()))
    }
}
