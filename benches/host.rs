//! The host gain: how many times less processor time meshgauge's own threads spend when shaders do the work. It is what
//! an infinitely fast GPU would gain, so no GPU is needed to measure it.
//!
//! `cargo bench --bench host [-- METRICS...]` prints a Markdown table. A run reads a raw .vtu of jittered hexes and
//! evaluates it. Its time is that of the calling thread and of the pool, with the kernel's and wgpu's time on them, and
//! without a software driver's threads. The difference between ten million and one million hexes cancels the set-up.

use std::path::{Path, PathBuf};
use std::process::Command;

use cpu_time::ThreadTime;
use meshgauge::{Backend, Evaluator, MetricSet, Request};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const METRICS: [&str; 3] = ["scaled_jacobian", "default", "verdict"];
/// The hexes along a side of the small and of the large mesh.
const SMALL_SIDE: usize = 100;
const LARGE_SIDE: usize = 216;
const ROUNDS: usize = 3;

/// The two meshes.
struct Files {
    small: PathBuf,
    large: PathBuf,
}

/// The least processor time so far of a backend on each mesh.
struct Timer {
    evaluator: Evaluator,
    small: f64,
    large: f64,
}

impl Timer {
    fn new(backend: Backend) -> Result<Self> {
        Ok(Self {
            evaluator: Evaluator::builder().backend(backend).build()?,
            small: f64::INFINITY,
            large: f64::INFINITY,
        })
    }

    fn run(&self, path: &Path, request: &Request) -> Result<f64> {
        let before = processor_seconds();
        self.evaluator.evaluate(&meshgauge::io::read(path)?, request)?;
        Ok(processor_seconds() - before)
    }

    fn round(&mut self, files: &Files, request: &Request) -> Result<()> {
        self.small = self.small.min(self.run(&files.small, request)?);
        self.large = self.large.min(self.run(&files.large, request)?);
        Ok(())
    }

    fn nanoseconds_for_a_hex(&self) -> f64 {
        (self.large - self.small) * 1e9 / (LARGE_SIDE.pow(3) - SMALL_SIDE.pow(3)) as f64
    }
}

/// The processor time so far of this thread and of those of the pool.
fn processor_seconds() -> f64 {
    let of_this_thread = || ThreadTime::now().as_duration().as_secs_f64();
    of_this_thread() + rayon::broadcast(|_| of_this_thread()).iter().sum::<f64>()
}

fn generate(folder: &Path, side: usize) -> Result<PathBuf> {
    let path = folder.join(format!("{side}.vtu"));
    let mut command = Command::new(env!("CARGO_BIN_EXE_meshgauge"));
    command.args(["generate", "hex", "--amount", "0.15", "--cells", &side.to_string(), "-o"]).arg(&path);
    let output = command.output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(path)
}

fn main() -> Result<()> {
    // Cargo passes flags of its own, such as `--bench`.
    let mut choices: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if choices.is_empty() {
        choices = METRICS.map(String::from).into();
    }
    let folder = tempfile::tempdir()?;
    let files = Files { small: generate(folder.path(), SMALL_SIDE)?, large: generate(folder.path(), LARGE_SIDE)? };

    println!("| metrics | CPU backend, ns a hex | the shaders' host, ns a hex | host gain |");
    println!("|---|--:|--:|--:|");
    for metrics in choices {
        let request = Request::new(metrics.parse::<MetricSet>()?);
        let mut cpu = Timer::new(Backend::Cpu)?;
        let mut shaders = Timer::new(Backend::Gpu)?;
        // Compiling would count for the small mesh alone.
        shaders.run(&files.small, &request)?;
        for _ in 0..ROUNDS {
            cpu.round(&files, &request)?;
            shaders.round(&files, &request)?;
        }
        let on_cpu = cpu.nanoseconds_for_a_hex();
        let on_host = shaders.nanoseconds_for_a_hex();
        println!("| `{metrics}` | {on_cpu:.1} | {on_host:.1} | {:.1}× |", on_cpu / on_host);
    }
    Ok(())
}
