//! A resident mesh on the host's device.
//!
//! [`GpuMesh`] gathers the host's moves as [`PendingMoves`], and each [`record`](GpuMesh::record) turns them into an
//! [`Edit`]. The [`DeviceMesh`] applies an edit: one shader moves the nodes, and then the kernels of each of its
//! [`parts`] measure the elements at those nodes. The [`Exchange`] carries the edit there and a [`Report`] back,
//! which is entered in the CPU's [`State`] some frames later. A small edit lists its elements, and only their results
//! come back. After any other the CPU needs all results, which one edit at a time can fetch.

mod device_mesh;
mod edit;
mod exchange;
mod layout;
mod parts;
mod placer;
mod region;
mod report;
mod shared;
mod vertices;

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use device_mesh::DeviceMesh;
use edit::{Edit, PendingMoves};
use exchange::Exchange;
pub(super) use region::Region;
use report::Report;
use shared::STATUS_ROW;
pub(super) use shared::value_row;
use vertices::{VertexLayout, Vertices};

use super::state::Change;
use super::{State, Statistics};
use crate::backend::Precision;
use crate::backend::gpu::Gpu;
use crate::error::{DeviceError, Error, Result};
use crate::mesh::Mesh;
use crate::metric::Metric;
use crate::plan::Request;

/// How long another thread's poll may take to run a callback for work that is done.
const CALLBACK_TIMEOUT: Duration = Duration::from_secs(2);

/// A mesh under edit, measured in f32 on the host's own device, with default limits and no feature.
///
/// In each frame, say which nodes moved, [`record`](Self::record), draw, and submit. None of that
/// waits for the device, compiles or allocates GPU memory. No element goes to the CPU to be checked: those that the
/// shaders cannot vouch for are marked as doubted.
///
/// Once an edit has failed to reach the device, every call that would give results repeats the error.
/// The [`state`](Self::state) keeps the nodes, from which a new mesh can be made.
pub struct GpuMesh {
    pub(super) gpu: Arc<Gpu>,
    state: State,
    pub(super) on_device: DeviceMesh,
    exchange: Exchange,
    /// Whether each node's position last came from the vertex buffer.
    from_vertices: Vec<bool>,
    pending: PendingMoves,
    /// Whether the CPU has missed results, and so needs them all.
    needs_all_results: bool,
    fault: Option<Fault>,
    /// The number of the latest edit that was recorded, or 0 before the first.
    pub(super) edit_number: u32,
}

/// Why the device's copy of the mesh can no longer be trusted.
enum Fault {
    Device(DeviceError),
    DroppedEncoder,
}

impl GpuMesh {
    /// Copies a mesh to the device, compiles what it needs, evaluates it and waits for that.
    /// Requirements and metrics of nodes are refused.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, mesh: &Mesh<'_>, request: &Request) -> Result<Self> {
        let gpu = Gpu::borrow(device.clone(), queue.clone(), Precision::F32)?;
        Self::on(Arc::new(gpu), mesh, request)
    }

    /// Like [`new`](Self::new), on a device that is open in f32 and keeps what it has compiled.
    pub(crate) fn on(gpu: Arc<Gpu>, mesh: &Mesh<'_>, request: &Request) -> Result<Self> {
        Self::measured(gpu, State::new(mesh, request)?, None)
    }

    /// Takes a new state to the device, and waits until all of its elements are measured.
    fn measured(gpu: Arc<Gpu>, state: State, vertices: Option<Vertices>) -> Result<Self> {
        let on_device = gpu.guarded(|| DeviceMesh::new(&gpu, &state, vertices))?;
        let exchange = gpu.guarded(|| Ok(Exchange::new(&gpu, &on_device)))?;
        let node_count = state.points.len();
        let mut mesh = Self {
            gpu,
            state,
            on_device,
            exchange,
            from_vertices: vec![false; node_count],
            pending: PendingMoves { nodes: (0..node_count as u32).collect(), reads_all: false },
            needs_all_results: true,
            fault: None,
            edit_number: 0,
        };
        let measured_count: u64 = mesh.wait()?.families().iter().map(|family| family.count()).sum();
        if measured_count != mesh.on_device.measurable_count() {
            return Err(DeviceError::Rejected("the shaders left elements unmeasured".into()).into());
        }
        Ok(mesh)
    }

    /// Moves nodes at the next [`record`](Self::record). On an error nothing has moved.
    pub fn move_nodes(&mut self, moves: &[(u32, [f64; 3])]) -> Result<()> {
        self.state.move_nodes(moves)?;
        for &(node, _) in moves {
            self.from_vertices[node as usize] = false;
            self.pending.nodes.push(node);
        }
        Ok(())
    }

    /// Names the buffer from which nodes can be read: node `n` is a `Float32x3`, or a `Float32x2` with
    /// z = 0, at the byte `offset + n * stride`. The buffer needs the usage `STORAGE`.
    pub fn bind_vertices(
        &mut self,
        buffer: &wgpu::Buffer,
        format: wgpu::VertexFormat,
        offset: u64,
        stride: u64,
    ) -> Result<()> {
        let layout = VertexLayout { format, offset, stride };
        let vertices = Vertices::new(&self.gpu, buffer, layout, self.state.points.len())?;
        Ok(self.on_device.bind_vertices(&self.gpu, vertices)?)
    }

    /// Takes some nodes from the [vertex buffer](Self::bind_vertices), as it is when the commands of
    /// the next [`record`](Self::record) run.
    pub fn read_nodes(&mut self, nodes: &[u32]) -> Result<()> {
        self.check_vertices()?;
        for &node in nodes {
            self.state.check_node(node)?;
        }
        for &node in nodes {
            self.from_vertices[node as usize] = true;
            self.pending.nodes.push(node);
        }
        Ok(())
    }

    /// Like [`read_nodes`](Self::read_nodes), for a host that does not know which moved. The device
    /// finds that out and evaluates only their elements, but looks at the whole mesh to do so.
    pub fn read_all_nodes(&mut self) -> Result<()> {
        self.check_vertices()?;
        self.from_vertices.fill(true);
        self.pending.nodes.clear();
        self.pending.reads_all = true;
        Ok(())
    }

    fn check_vertices(&self) -> Result<()> {
        if self.on_device.vertices().is_none() {
            return Err(Error::InvalidRequest("no vertex buffer that holds every node is bound".into()));
        }
        Ok(())
    }

    /// Records the evaluation of the elements whose nodes moved; commands recorded after it see the new
    /// results. Call it in every frame, and submit the encoders in the order in which they were given.
    ///
    /// The moves are kept for a later call while four earlier records are under way, or if they are of
    /// more than 16,384 nodes and another such record is.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<()> {
        self.receive_reports()?;
        self.pending.sort();
        let can_fetch_missed_results = self.needs_all_results && self.exchange.can_report_all();
        let has_work = !self.pending.is_empty() || can_fetch_missed_results;
        let is_bulk = self.on_device.sizes.is_bulk(self.pending.nodes.len());
        if !has_work || !self.exchange.has_room(is_bulk) {
            return Ok(());
        }

        let pending = std::mem::take(&mut self.pending);
        let edit = Edit::new(self.edit_number, &pending, &self.from_vertices, &self.state, &self.on_device);
        self.edit_number = edit.number;
        let report = match &edit.list {
            Some(list) if !self.needs_all_results => Report::Listed { cells: list.cells.clone(), nodes: pending.nodes },
            _ if self.exchange.can_report_all() => Report::All,
            _ => Report::Nothing,
        };
        self.needs_all_results = matches!(report, Report::Nothing);
        if let Err(error) = self.gpu.guarded(|| self.exchange.send(encoder, &self.on_device, &edit, report)) {
            self.fault = Some(Fault::Device(error));
        }
        self.check_fault()
    }

    fn check_fault(&self) -> Result<()> {
        match &self.fault {
            None => Ok(()),
            Some(Fault::Device(error)) => Err(error.clone().into()),
            Some(Fault::DroppedEncoder) => Err(Error::InvalidRequest(
                "an encoder was dropped with an edit in it; start afresh with set_mesh".into(),
            )),
        }
    }

    /// Enters the results that have arrived, without waiting for any.
    fn receive_reports(&mut self) -> Result<()> {
        if self.fault.is_none() && !self.exchange.is_idle() {
            let receive = || self.exchange.receive(&self.on_device.sizes, &mut self.state, &self.from_vertices);
            if let Err(error) = self.gpu.guarded(receive) {
                self.fault = Some(Fault::Device(error));
            } else if self.exchange.is_abandoned() {
                self.fault = Some(Fault::DroppedEncoder);
            }
        }
        self.check_fault()
    }

    /// Like [`receive_reports`](Self::receive_reports), for a host that may not have submitted or polled of late.
    fn fetch_reports(&mut self) -> Result<()> {
        self.receive_reports()?;
        // Even an empty submission costs a driver time, so it is made only while results are missing.
        if !self.exchange.is_idle() {
            self.fault = self.gpu.deliver_callbacks().err().map(Fault::Device);
        }
        self.receive_reports()
    }

    /// The latest statistics that have arrived, usually those of one or two frames ago. It never waits for the device.
    pub fn statistics(&mut self) -> Result<&Statistics> {
        self.fetch_reports()?;
        Ok(self.state.summarise())
    }

    /// Whether every move has been recorded and its results taken in. Until then, keep drawing frames.
    pub fn is_settled(&self) -> bool {
        self.pending.is_empty() && !self.needs_all_results && self.exchange.is_idle() && self.fault.is_none()
    }

    /// Blocks until the mesh [is settled](Self::is_settled), with commands of its own. Submit what was
    /// recorded first.
    pub fn wait(&mut self) -> Result<&Statistics> {
        self.wait_for_reports()?;
        while !self.is_settled() {
            let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
            self.record(&mut encoder)?;
            let commands = self.gpu.guarded(|| Ok(encoder.finish()))?;
            pollster::block_on(self.gpu.submit(Some(commands)))?;
            self.wait_for_reports()?;
        }
        Ok(self.state.summarise())
    }

    /// Blocks until the results of every recorded edit have been entered.
    fn wait_for_reports(&mut self) -> Result<()> {
        self.gpu.block_until_idle()?;
        let idle_since = Instant::now();
        self.receive_reports()?;
        // The device has done all that was submitted, but another thread may still be running the callbacks.
        while !self.exchange.is_idle() {
            if idle_since.elapsed() > CALLBACK_TIMEOUT {
                return Err(Error::InvalidRequest("recorded commands must be submitted before a wait".into()));
            }
            std::thread::sleep(Duration::from_millis(1));
            self.fetch_reports()?;
        }
        Ok(())
    }

    /// The nodes, and each element's results as of the latest [`statistics`](Self::statistics).
    pub fn state(&self) -> &State {
        &self.state
    }

    /// An `array<f32>` of a metric's values by index, in the mesh's own units; NaN where it is not defined.
    pub fn values(&self, metric: Metric) -> Option<wgpu::BufferBinding<'_>> {
        let column = self.state.column_of(metric)?;
        Some(self.on_device.row(value_row(column)))
    }

    /// An `array<u32>` by index: the [code](crate::metric::Status::code) of the status or
    /// [`NOT_MEASURED`](crate::metric::Status::NOT_MEASURED), plus 256 if the element is doubted.
    pub fn statuses(&self) -> wgpu::BufferBinding<'_> {
        self.on_device.row(STATUS_ROW)
    }

    /// Takes other nodes and cells. The reference sizes stay, unless the mesh has a new family, and so
    /// does a vertex buffer that is long enough.
    ///
    /// Like [`new`](Self::new), it blocks and allocates; bind the values and statuses anew after it.
    pub fn set_mesh(&mut self, mesh: &Mesh<'_>) -> Result<()> {
        self.start_over(Change::Mesh(mesh))
    }

    /// Evaluates other metrics from now on. The reference sizes stay. It blocks and allocates like
    /// [`set_mesh`](Self::set_mesh), and compiles what it has not met before.
    pub fn set_request(&mut self, request: &Request) -> Result<()> {
        self.wait()?;
        self.start_over(Change::Request(request))
    }

    /// Takes the reference sizes, the orientation and the bounds from the mesh as it is now. It blocks
    /// and allocates like [`set_mesh`](Self::set_mesh).
    pub fn refresh_reference(&mut self) -> Result<()> {
        self.wait()?;
        self.start_over(Change::Reference)
    }

    fn start_over(&mut self, change: Change<'_>) -> Result<()> {
        let state = self.state.after(change)?;
        let vertices = self.on_device.vertices().filter(|vertices| vertices.holds(state.points.len())).cloned();
        *self = Self::measured(self.gpu.clone(), state, vertices)?;
        Ok(())
    }
}

impl fmt::Debug for GpuMesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GpuMesh").field(&self.state).finish()
    }
}
