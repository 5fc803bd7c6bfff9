//! What an edit of a resident mesh costs, beside a full evaluation, on the CPU and in shaders.
//!
//! `cargo bench --bench live` prints a Markdown table.

use std::error::Error;
use std::time::Instant;

use meshgauge::generate::{Grid, Kind};
use meshgauge::live::{CpuMesh, GpuMesh, State};
use meshgauge::{Backend, Definition, Evaluator, Mesh, Metric, MetricSet, Request, wgpu};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The cells along a side of the large mesh, which has 1,000,000 hexes, and of the small one, which has 10,648.
const LARGE_SIDE: usize = 100;
const SMALL_SIDE: usize = 22;
const DRAGGED_NODES: usize = 100;
const FRAMES: usize = 200;
const FULL_REPEATS: usize = 5;

/// The device on which the shaders run.
#[derive(Clone)]
struct Host {
    device: wgpu::Device,
    queue: wgpu::Queue,
}

/// A resident mesh on either backend.
enum Resident {
    Cpu(Box<CpuMesh>),
    Gpu(Box<GpuMesh>, Host),
}

/// The median milliseconds of a frame's two steps.
struct FrameTimes {
    moving: f64,
    statistics: f64,
}

impl Resident {
    fn new(backend: Backend, host: &Host, mesh: &Mesh<'_>, request: &Request) -> Result<Self> {
        if backend == Backend::Cpu {
            return Ok(Self::Cpu(CpuMesh::new(mesh, request)?.into()));
        }
        Ok(Self::Gpu(GpuMesh::new(&host.device, &host.queue, mesh, request)?.into(), host.clone()))
    }

    fn state(&self) -> &State {
        match self {
            Self::Cpu(mesh) => mesh.state(),
            Self::Gpu(mesh, _) => mesh.state(),
        }
    }

    /// Returns when the new values exist.
    fn move_nodes(&mut self, moves: &[(u32, [f64; 3])]) -> Result<()> {
        match self {
            Self::Cpu(mesh) => mesh.move_nodes(moves)?,
            Self::Gpu(mesh, Host { device, queue }) => {
                let mut encoder = device.create_command_encoder(&Default::default());
                mesh.move_nodes(moves)?;
                mesh.record(&mut encoder)?;
                queue.submit([encoder.finish()]);
                device.poll(wgpu::PollType::wait_indefinitely())?;
            }
        }
        Ok(())
    }

    fn set_mesh(&mut self, other: &Mesh<'_>) -> Result<()> {
        match self {
            Self::Cpu(mesh) => mesh.set_mesh(other)?,
            Self::Gpu(mesh, _) => mesh.set_mesh(other)?,
        }
        Ok(())
    }

    /// Brings the statistics up to date, and returns their revision.
    fn refresh_statistics(&mut self) -> Result<u64> {
        Ok(match self {
            Self::Cpu(mesh) => mesh.statistics().revision(),
            Self::Gpu(mesh, _) => mesh.statistics()?.revision(),
        })
    }

    /// Shakes some nodes about their positions in every frame.
    fn drag(&mut self, nodes: &[u32]) -> Result<FrameTimes> {
        let homes: Vec<_> = nodes.iter().map(|&node| self.state().points()[node as usize]).collect();
        let mut rng = fastrand::Rng::with_seed(0);
        let mut moving = Vec::new();
        let mut statistics = Vec::new();
        for _ in 0..FRAMES {
            let mut moves = Vec::new();
            for (&node, home) in nodes.iter().zip(&homes) {
                moves.push((node, home.map(|coordinate| coordinate + 1e-4 * rng.f64())));
            }
            let revision = self.refresh_statistics()?;
            moving.push(milliseconds(|| self.move_nodes(&moves))?);
            statistics.push(milliseconds(|| {
                assert!(self.refresh_statistics()? > revision, "the statistics must be those of this frame");
                Ok(())
            })?);
        }
        Ok(FrameTimes { moving: median(moving), statistics: median(statistics) })
    }
}

fn milliseconds<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let start = Instant::now();
    std::hint::black_box(work()?);
    Ok(start.elapsed().as_secs_f64() * 1e3)
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// Which inner nodes are dragged.
#[derive(Clone, Copy)]
enum Selection {
    /// They form a block of 5 × 5 × 4 in the middle.
    Block,
    /// They are strewn over the mesh at random.
    Strewn,
}

impl Selection {
    fn name(self) -> &'static str {
        match self {
            Self::Block => "a block",
            Self::Strewn => "strewn",
        }
    }

    /// The nodes in a grid with a number of cells along each side.
    fn nodes(self, side: usize) -> Vec<u32> {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut nodes = Vec::new();
        for count in 0..DRAGGED_NODES {
            let [x, y, z] = match self {
                Self::Block => [count % 5, count / 5 % 5, count / 25].map(|step| side / 2 + step),
                Self::Strewn => std::array::from_fn(|_| rng.usize(1..side)),
            };
            nodes.push((x + (side + 1) * (y + (side + 1) * z)) as u32);
        }
        nodes
    }
}

/// The best milliseconds of a full evaluation.
fn full_evaluation(backend: Backend, host: &Host, mesh: &Mesh<'_>, request: &Request) -> Result<f64> {
    let mut builder = Evaluator::builder().backend(backend);
    if backend == Backend::Gpu {
        builder = builder.device(host.device.clone(), host.queue.clone());
    }
    let evaluator = builder.build()?;
    let mut best = f64::INFINITY;
    for _ in 0..FULL_REPEATS {
        best = best.min(milliseconds(|| Ok(evaluator.evaluate(mesh, request)?))?);
    }
    Ok(best)
}

/// Says how many elements the shaders doubt, with the request's Jacobian ratio and without it.
fn count_doubts(mesh: &mut GpuMesh, request: &Request) -> Result<String> {
    let with_ratio = mesh.wait()?.doubted();
    let is_kept = |definition: &Definition| {
        let metric = definition.metric();
        request.metrics().contains(definition.family(), metric) && metric != Metric::JacobianRatio
    };
    mesh.set_request(&Request::new(MetricSet::matching(is_kept)))?;
    let without_ratio = mesh.wait()?.doubted();
    Ok(format!("Doubted hexes: {with_ratio}.\nWithout jacobian_ratio: {without_ratio}."))
}

fn main() -> Result<()> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let host = Host { device, queue };
    let large_mesh = Grid::new(Kind::Hex, LARGE_SIDE).build()?;
    let small_mesh = Grid::new(Kind::Hex, SMALL_SIDE).build()?;
    let request = Request::default();

    println!("Shaders on {}, of the type {:?}.\n", adapter.get_info().name, adapter.get_info().device_type);
    println!("| backend | nodes | full, ms | move, ms | of full | of the small mesh's | statistics, ms | of full |");
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    let mut notes = Vec::new();
    for backend in [Backend::Cpu, Backend::Gpu] {
        let full = full_evaluation(backend, &host, &large_mesh, &request)?;
        let mut large = Resident::new(backend, &host, &large_mesh, &request)?;
        let mut small = Resident::new(backend, &host, &small_mesh, &request)?;
        for selection in [Selection::Block, Selection::Strewn] {
            let FrameTimes { moving, statistics } = large.drag(&selection.nodes(LARGE_SIDE))?;
            let growth = moving / small.drag(&selection.nodes(SMALL_SIDE))?.moving;
            print!("| {backend} | {} | {full:.0} ", selection.name());
            print!("| {moving:.3} | 1/{:.0} | {growth:.2}× ", full / moving);
            println!("| {statistics:.2} | 1/{:.0} |", full / statistics);
        }
        notes.push(format!("{backend}: set_mesh takes {:.0} ms.", milliseconds(|| large.set_mesh(&large_mesh))?));
        if let Resident::Gpu(mesh, _) = &mut large {
            notes.push(count_doubts(mesh, &request)?);
        }
    }
    println!("\n{}", notes.join("\n"));
    Ok(())
}
