//! A resident mesh on the host's device.

mod exchange;
mod parts;
mod resident;
mod space;

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use exchange::{Exchange, Report};
use resident::{Edit, Scope};
pub(super) use resident::{Resident, check_size, filled};
use space::Vertices;

use super::state::Change;
use super::{State, Statistics};
use crate::backend::Precision;
use crate::backend::gpu::Gpu;
use crate::backend::gpu::device::DEVICE_TIMEOUT;
use crate::error::{DeviceError, Error, Result};
use crate::mesh::Mesh;
use crate::metric::Metric;
use crate::plan::Request;

/// How long another thread's poll may take to run a callback for work that is done.
const CALLBACK_PATIENCE: Duration = Duration::from_secs(2);

/// A mesh under edit, measured in f32 on the host's own device, with default limits and no feature.
///
/// In each frame, say which nodes moved, [`record`](Self::record), draw, and submit. None of that
/// blocks, compiles or allocates GPU memory. No element goes to the CPU to be checked: those that the
/// shaders cannot vouch for are marked as doubted.
///
/// Once an edit has failed to reach the device, every call that would give results repeats the error.
/// The [`state`](Self::state) keeps the nodes, from which a new mesh can be made.
pub struct GpuMesh {
    pub(super) gpu: Arc<Gpu>,
    state: State,
    pub(super) resident: Resident,
    exchange: Exchange,
    /// Whether each node's position last came from the vertex buffer.
    from_vertices: Vec<bool>,
    /// What the next record takes in.
    moved: Vec<u32>,
    reading_all: bool,
    /// The CPU has missed results, and needs them all.
    report_owed: bool,
    /// Why the device's copy can no longer be trusted.
    fault: Option<Fault>,
    /// The number of edits recorded.
    pub(super) stamp: u32,
}

#[derive(Clone)]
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

    fn measured(gpu: Arc<Gpu>, state: State, vertices: Option<Vertices>) -> Result<Self> {
        let (exchange, resident) = gpu.guarded(|| {
            let resident = Resident::new(&gpu, &state, vertices)?;
            Ok((Exchange::new(&gpu, &resident), resident))
        })?;
        let nodes = state.points.len();
        let mut mesh = Self {
            gpu,
            state,
            resident,
            exchange,
            from_vertices: vec![false; nodes],
            moved: (0..nodes as u32).collect(),
            reading_all: false,
            report_owed: true,
            fault: None,
            stamp: 0,
        };
        if mesh.wait()?.families().iter().map(|family| family.count()).sum::<u64>() != mesh.resident.measured() {
            return Err(DeviceError::Rejected("the shaders left elements unmeasured".into()).into());
        }
        Ok(mesh)
    }

    /// Moves nodes at the next [`record`](Self::record). On an error nothing has moved.
    pub fn move_nodes(&mut self, moves: &[(u32, [f64; 3])]) -> Result<()> {
        self.state.move_nodes(moves)?;
        moves.iter().for_each(|&(node, _)| self.note(node, false));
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
        let vertices = Vertices::new(&self.gpu, buffer, format, [offset, stride], self.state.points.len())?;
        Ok(self.resident.bind_vertices(&self.gpu, Some(vertices))?)
    }

    /// Takes some nodes from the [vertex buffer](Self::bind_vertices), as it is when the commands of
    /// the next [`record`](Self::record) run.
    pub fn read_nodes(&mut self, nodes: &[u32]) -> Result<()> {
        self.check_vertices()?;
        nodes.iter().try_for_each(|&node| self.state.check_node(node))?;
        nodes.iter().for_each(|&node| self.note(node, true));
        Ok(())
    }

    /// Like [`read_nodes`](Self::read_nodes), for a host that does not know which moved. The device
    /// finds that out and evaluates only their elements, but looks at the whole mesh to do so.
    pub fn read_all_nodes(&mut self) -> Result<()> {
        self.check_vertices()?;
        self.from_vertices.fill(true);
        self.moved.clear();
        self.reading_all = true;
        Ok(())
    }

    fn check_vertices(&self) -> Result<()> {
        let missing = || Error::InvalidRequest("no vertex buffer that holds every node is bound".into());
        self.resident.vertices().map(|_| ()).ok_or_else(missing)
    }

    fn note(&mut self, node: u32, from_vertices: bool) {
        self.from_vertices[node as usize] = from_vertices;
        self.moved.push(node);
    }

    /// Records the evaluation of the elements whose nodes moved; commands recorded after it see the new
    /// results. Call it in every frame, and submit the encoders in the order in which they were given.
    ///
    /// The moves are kept for a later call while four earlier records are under way, or if they are of
    /// more than 16,384 nodes and another such record is.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder) -> Result<()> {
        self.collect()?;
        let has_edit = self.reading_all || !self.moved.is_empty();
        self.moved.sort_unstable();
        self.moved.dedup();
        let is_bulk = self.moved.len() > self.resident.most_nodes;
        if !(has_edit || self.report_owed && self.exchange.can_report_all()) || !self.exchange.has_room(is_bulk) {
            return Ok(());
        }
        let nodes = std::mem::take(&mut self.moved);
        let (reading_all, resident) = (std::mem::take(&mut self.reading_all), &self.resident);
        let listed = (self.stamp > 0 && !reading_all && !is_bulk)
            .then(|| self.state.cells.at_nodes.at_any(nodes.iter().copied()))
            .filter(|cells| cells.len() <= resident.most_cells);
        let scope = listed.map_or(if self.stamp == 0 { Scope::All } else { Scope::Changed }, Scope::Listed);
        self.stamp = self.stamp % (u32::MAX / 2) + 1;
        let position = |node: u32| (!self.from_vertices[node as usize]).then(|| self.state.points[node as usize]);
        let moves = nodes.iter().map(|&node| resident.space.entry(node, position(node))).collect();
        let edit = resident.edit(self.stamp, scope, moves, reading_all);

        self.report_owed |= edit.cells.is_none();
        let report = match &edit {
            Edit { cells: Some(cells), .. } if !self.report_owed => Report::Listed { cells: cells.clone(), nodes },
            _ if self.exchange.can_report_all() => Report::All,
            _ => Report::Nothing,
        };
        self.report_owed = matches!(report, Report::Nothing);
        let launched = self.gpu.guarded(|| self.exchange.launch(encoder, resident, &edit, report));
        self.fault = launched.err().map(Fault::Device);
        self.check_fault()
    }

    fn check_fault(&self) -> Result<()> {
        match self.fault.clone() {
            None => Ok(()),
            Some(Fault::Device(fault)) => Err(fault.into()),
            Some(Fault::DroppedEncoder) => Err(Error::InvalidRequest(
                "an encoder was dropped with an edit in it; start afresh with set_mesh".into(),
            )),
        }
    }

    /// Takes in the results that have arrived.
    fn collect(&mut self) -> Result<()> {
        let Self { gpu, exchange, resident, state, from_vertices, .. } = self;
        if self.fault.is_none() && !exchange.is_idle() {
            let landed = gpu.guarded(|| {
                gpu.poll(wgpu::PollType::Poll)?;
                exchange.land(resident, state, from_vertices)
            });
            self.fault = landed.err().map(Fault::Device).or(exchange.is_abandoned().then_some(Fault::DroppedEncoder));
        }
        self.check_fault()
    }

    /// The latest statistics that have arrived, usually those of one or two frames ago. It never blocks.
    pub fn statistics(&mut self) -> Result<&Statistics> {
        self.collect()?;
        Ok(self.state.summarise())
    }

    /// Whether every move has been recorded and its results taken in. Until then, keep drawing frames.
    pub fn is_settled(&self) -> bool {
        let is_waiting = !self.moved.is_empty() || self.reading_all || self.report_owed;
        !is_waiting && self.exchange.is_idle() && self.fault.is_none()
    }

    /// Blocks until the mesh [is settled](Self::is_settled), with commands of its own. Submit what was
    /// recorded first.
    pub fn wait(&mut self) -> Result<&Statistics> {
        let gpu = self.gpu.clone();
        loop {
            let wait = wgpu::PollType::Wait { submission_index: None, timeout: Some(DEVICE_TIMEOUT) };
            gpu.guarded(|| gpu.poll(wait))?;
            let done = Instant::now();
            while self.collect().map(|()| !self.exchange.is_idle())? {
                if done.elapsed() > CALLBACK_PATIENCE {
                    return Err(Error::InvalidRequest("recorded commands must be submitted before a wait".into()));
                }
                std::thread::sleep(Duration::from_millis(1));
            }
            if self.is_settled() {
                return Ok(self.state.summarise());
            }
            let mut encoder = gpu.device.create_command_encoder(&Default::default());
            self.record(&mut encoder)?;
            gpu.guarded(|| Ok(gpu.queue.submit([encoder.finish()])))?;
        }
    }

    /// The nodes, and each element's results as of the latest [`statistics`](Self::statistics).
    pub fn state(&self) -> &State {
        &self.state
    }

    /// An `array<f32>` of a metric's values by index, in the mesh's own units; NaN where it is not defined.
    pub fn values(&self, metric: Metric) -> Option<wgpu::BufferBinding<'_>> {
        self.state.metrics().binary_search(&metric).ok().map(|column| self.resident.row(1 + column))
    }

    /// An `array<u32>` by index: the [code](crate::metric::Status::code) of the status or
    /// [`NOT_MEASURED`](crate::metric::Status::NOT_MEASURED), plus 256 if the element is doubted.
    pub fn statuses(&self) -> wgpu::BufferBinding<'_> {
        self.resident.row(0)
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
        let vertices = self.resident.vertices().filter(|vertices| vertices.holds(state.points.len())).cloned();
        *self = Self::measured(self.gpu.clone(), state, vertices)?;
        Ok(())
    }
}

impl fmt::Debug for GpuMesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GpuMesh").field(&self.state).finish()
    }
}
