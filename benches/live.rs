//! What an edit of a resident mesh costs, beside a full evaluation, on the CPU and in shaders.
//!
//! `cargo bench --bench live` prints a Markdown table.

use std::error::Error;
use std::time::Instant;

use meshgauge::generate::{Grid, Kind};
use meshgauge::live::{CpuMesh, GpuMesh, State};
use meshgauge::{Backend, Evaluator, Mesh, Metric, MetricSet, Request, Result, wgpu};

/// Cells along a side: 1,000,000 hexes and 10,648.
const SIDES: [usize; 2] = [100, 22];
const FRAMES: usize = 200;
const FULL_REPEATS: usize = 5;

enum Resident {
    Cpu(Box<CpuMesh>),
    Gpu(Box<GpuMesh>, wgpu::Device, wgpu::Queue),
}

impl Resident {
    fn state(&self) -> &State {
        match self {
            Self::Cpu(mesh) => mesh.state(),
            Self::Gpu(mesh, ..) => mesh.state(),
        }
    }

    /// Returns when the new values exist.
    fn move_nodes(&mut self, moves: &[(u32, [f64; 3])]) -> Result<(), Box<dyn Error>> {
        match self {
            Self::Cpu(mesh) => mesh.move_nodes(moves)?,
            Self::Gpu(mesh, device, queue) => {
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
            Self::Cpu(mesh) => mesh.set_mesh(other),
            Self::Gpu(mesh, ..) => mesh.set_mesh(other),
        }
    }

    fn refresh_statistics(&mut self) -> Result<u64> {
        Ok(match self {
            Self::Cpu(mesh) => mesh.statistics().revision(),
            Self::Gpu(mesh, ..) => mesh.statistics()?.revision(),
        })
    }

    /// The median milliseconds for a move and for the statistics after it, while some nodes are dragged.
    fn drag(&mut self, nodes: &[u32]) -> Result<[f64; 2], Box<dyn Error>> {
        let starts: Vec<_> = nodes.iter().map(|&node| (node, self.state().points()[node as usize])).collect();
        let (mut rng, mut times) = (fastrand::Rng::with_seed(0), [Vec::new(), Vec::new()]);
        for _ in 0..FRAMES {
            let nudged = |&(node, start): &(u32, [f64; 3])| (node, start.map(|part| part + 1e-4 * rng.f64()));
            let (moves, revision) = (Vec::from_iter(starts.iter().map(nudged)), self.refresh_statistics()?);
            times[0].push(milliseconds(|| self.move_nodes(&moves))?);
            times[1].push(milliseconds(|| self.refresh_statistics().map(|new| assert!(new > revision)))?);
        }
        Ok(times.map(|mut times| *times.select_nth_unstable_by(FRAMES / 2, f64::total_cmp).1))
    }
}

fn milliseconds<T, E>(work: impl FnOnce() -> Result<T, E>) -> Result<f64, E> {
    let start = Instant::now();
    std::hint::black_box(work()?);
    Ok(start.elapsed().as_secs_f64() * 1e3)
}

/// A hundred inner nodes: a block of 5 × 5 × 4, and as many strewn over the mesh.
fn selections(side: usize) -> [Vec<u32>; 2] {
    let node = |[x, y, z]: [usize; 3]| (x + (side + 1) * (y + (side + 1) * z)) as u32;
    let mut rng = fastrand::Rng::with_seed(0);
    [
        (0..100).map(|at| node([at % 5, at / 5 % 5, at / 25].map(|step| side / 2 + step))).collect(),
        (0..100).map(|_| node([(); 3].map(|()| rng.usize(1..side)))).collect(),
    ]
}

fn main() -> Result<(), Box<dyn Error>> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let [large, small] = SIDES.map(|side| Grid::new(Kind::Hex, side).build());
    let (meshes, request) = ([large?, small?], Request::default());
    println!("Shaders on {}, of the type {:?}.\n", adapter.get_info().name, adapter.get_info().device_type);
    println!("| backend | nodes | full, ms | move, ms | of full | of the small mesh's | statistics, ms | of full |");
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    let mut notes = Vec::new();
    for backend in [Backend::Cpu, Backend::Gpu] {
        let evaluator = Evaluator::builder().backend(backend);
        let evaluator =
            if backend == Backend::Gpu { evaluator.device(device.clone(), queue.clone()) } else { evaluator };
        let (evaluator, mut full) = (evaluator.build()?, f64::INFINITY);
        for _ in 0..FULL_REPEATS {
            full = full.min(milliseconds(|| evaluator.evaluate(&meshes[0], &request))?);
        }
        let resident = |mesh: &Mesh<'_>| match backend {
            Backend::Cpu => CpuMesh::new(mesh, &request).map(|mesh| Resident::Cpu(mesh.into())),
            _ => GpuMesh::new(&device, &queue, mesh, &request)
                .map(|mesh| Resident::Gpu(mesh.into(), device.clone(), queue.clone())),
        };
        let (mut large, mut small) = (resident(&meshes[0])?, resident(&meshes[1])?);
        for (selection, name) in ["a block", "strewn"].into_iter().enumerate() {
            let [moving, statistics] = large.drag(&selections(SIDES[0])[selection])?;
            let growth = moving / small.drag(&selections(SIDES[1])[selection])?[0];
            let [move_share, statistics_share] = [moving, statistics].map(|time| full / time);
            print!("| {backend} | {name} | {full:.0} | {moving:.3} | 1/{move_share:.0} | {growth:.2}× ");
            println!("| {statistics:.2} | 1/{statistics_share:.0} |");
        }
        notes.push(format!("{backend}: set_mesh takes {:.0} ms.", milliseconds(|| large.set_mesh(&meshes[0]))?));
        if let Resident::Gpu(mesh, ..) = &mut large {
            notes.push(format!("Doubted hexes: {}.", mesh.wait()?.doubted()));
            mesh.set_request(&Request::new(MetricSet::matching(|row| {
                request.metrics().contains(row.family(), row.metric()) && row.metric() != Metric::JacobianRatio
            })))?;
            notes.push(format!("Without jacobian_ratio: {}.", mesh.wait()?.doubted()));
        }
    }
    println!("| goal | | | | 1/50 | 2× | | 1/5 |\n\n{}", notes.join("\n"));
    Ok(())
}
