//! A device's part in one evaluation: what stays on it from batch to batch, and from piece to piece.

use std::sync::Arc;
use std::time::Instant;

use wgpu::BufferUsages;

use super::batch_buffers::{BatchBuffers, SubmittedBatch, Work};
use super::budget::{Budget, UNDER_WAY};
use super::buffers::GrowableBuffer;
use super::device::{Gpu, Result};
use super::inputs::KeptInputs;
use super::kernel::CompiledKernel;
use super::node_store::NodeStore;
use super::pages::PageTable;
use super::results::BatchResults;
use super::schedule::{Schedule, Sent};
use super::units::MeshUnits;
use crate::backend::Threads;
use crate::error::DeviceError;
use crate::plan::Job;

/// A device, the way in which commands reach it, and the threads that feed it.
pub(super) struct Link {
    pub(super) gpu: Arc<Gpu>,
    pub(super) schedule: Schedule,
    pub(super) threads: Threads,
}

/// What has passed between the host and the device.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Traffic {
    /// The bytes of nodes, node numbers and TMOP targets.
    pub(crate) uploaded: u64,
    /// The bytes of results.
    pub(crate) read_back: u64,
    /// The seconds in which shaders ran, if the device has a clock.
    pub(crate) device_seconds: Option<f64>,
    /// The seconds in which the host submitted or waited.
    pub(crate) waited_seconds: f64,
}

/// What the device holds of one piece of the mesh.
pub(super) struct DevicePiece {
    number: usize,
    /// The number of cells that are sorted into batches at a time.
    pub(super) window: usize,
    /// There is none for a mesh beyond the shaders' range.
    pub(super) nodes: Option<NodeStore>,
    pub(super) kept: KeptInputs,
}

/// A device for the time of one evaluation.
pub(crate) struct GpuRun {
    pub(super) link: Link,
    pub(super) budget: Budget,
    pub(super) piece: DevicePiece,
    /// The memory of the piece's [`NodeStore`].
    points: GrowableBuffer,
    idle: Vec<BatchBuffers>,
    pub(super) traffic: Traffic,
}

/// A batch while it is under way, with the buffers that it occupies.
pub(super) struct UnderWay {
    buffers: BatchBuffers,
    submitted: SubmittedBatch,
    sent: Sent,
}

impl GpuRun {
    pub(crate) fn new(gpu: Arc<Gpu>, schedule: Schedule, threads: Threads, memory_limit: Option<u64>) -> Self {
        Self {
            link: Link { gpu, schedule, threads },
            budget: Budget::of(memory_limit),
            piece: DevicePiece { number: usize::MAX, window: 1, nodes: None, kept: KeptInputs::default() },
            points: GrowableBuffer::new("points", BufferUsages::STORAGE),
            idle: Vec::new(),
            traffic: Traffic::default(),
        }
    }

    /// Whether all commands must be recorded before any result is seen.
    pub(crate) fn is_recorded(&self) -> bool {
        matches!(self.link.schedule, Schedule::Recorded(_))
    }

    /// The traffic since the last call.
    pub(crate) fn take_traffic(&mut self) -> Traffic {
        std::mem::take(&mut self.traffic)
    }

    /// Turns to a piece, unless it is the current one. The job's plans decide the size of its batches in every pass.
    pub(crate) async fn enter_piece(&mut self, number: usize, job: &Job<'_>) -> Result<()> {
        if self.piece.number == number {
            return Ok(());
        }
        let gpu = &*self.link.gpu;
        let window = self.budget.batch_len(gpu, &CompiledKernel::needed_by(job))?;
        let mut nodes = None;
        if let Some(units) = MeshUnits::of(job.mesh.bounds()) {
            let pages = PageTable::new(job.mesh.node_count(), self.budget.pages(gpu));
            nodes = Some(NodeStore::new(gpu, units, pages, &mut self.points).await?);
        }
        self.piece = DevicePiece { number, window, nodes, kept: KeptInputs::default() };
        Ok(())
    }

    /// The units of the current piece; `None` if the shaders cannot measure it.
    pub(super) fn units(&self) -> Option<MeshUnits> {
        self.piece.nodes.as_ref().map(|nodes| nodes.units)
    }

    /// The most batches that are under way at once.
    pub(super) fn depth(&self) -> usize {
        if self.is_recorded() { usize::MAX } else { UNDER_WAY }
    }

    /// Sends a batch on its way.
    pub(super) async fn send(&mut self, work: Work<'_>) -> Result<UnderWay> {
        let Self { link, piece, idle, traffic, .. } = self;
        let gpu = &*link.gpu;
        let store = piece.nodes.as_mut().ok_or_else(|| DeviceError::Unsupported("the mesh is out of range".into()))?;
        let mut buffers = match idle.pop() {
            Some(buffers) => buffers,
            None => gpu.checked(|| Ok(BatchBuffers::new(gpu))).await?,
        };
        let inputs = buffers.inputs.fill(link, store, &mut piece.kept, work.job.mesh.points(), work.batch).await?;
        let bound = gpu.checked(|| buffers.bind(gpu, &work, inputs)).await?;
        let sent = gpu.send(&link.schedule, |commands| bound.record(commands, &buffers)).await?;
        traffic.uploaded += bound.uploaded_bytes() as u64;
        Ok(UnderWay { buffers, submitted: bound.into_submitted(), sent })
    }

    /// Waits for a batch and lends what came back, which frees its buffers.
    pub(super) async fn receive<T>(
        &mut self,
        under_way: UnderWay,
        consume: impl FnOnce(BatchResults<'_>) -> Result<T>,
    ) -> Result<T> {
        let UnderWay { buffers, submitted: SubmittedBatch { readback, layout }, sent } = under_way;
        self.wait_for(sent).await?;
        let Self { link, traffic, .. } = self;
        traffic.read_back += readback.len() as u64;
        let decode = |bytes: &[u8]| {
            let results = layout.decode(&link.gpu, bytes)?;
            if let Some(seconds) = results.device_seconds {
                *traffic.device_seconds.get_or_insert_default() += seconds;
            }
            consume(results)
        };
        let consumed = readback.read(&link.gpu, decode).await?;
        self.idle.push(buffers);
        Ok(consumed)
    }

    pub(super) async fn wait_for(&mut self, sent: Sent) -> Result<()> {
        let start = Instant::now();
        self.traffic.waited_seconds += sent.submitting.as_secs_f64();
        self.link.gpu.finished(&self.link.schedule, sent).await?;
        self.traffic.waited_seconds += start.elapsed().as_secs_f64();
        Ok(())
    }
}
