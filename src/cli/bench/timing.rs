//! Times the CPU and each adapter, within a given time.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Choice;
use super::report::{BackendFigures, Measurement, Report, Times};
use super::samples::{Samples, TINY_SIDE};
use crate::backend::gpu::{Adapter, BusSpeeds, Gpu};
use crate::backend::{Backend, Precision};
use crate::error::Result;
use crate::evaluate::{Evaluation, Evaluator};
use crate::mesh::Mesh;
use crate::report::json::SCHEMA;

/// The most runs on one mesh. The fastest counts.
const REPEATS: usize = 3;

/// What is to be timed.
pub(super) struct Settings {
    pub(super) choices: Vec<Choice>,
    pub(super) precision: Precision,
    pub(super) memory_limit: u64,
    pub(super) time: Duration,
}

/// Shares the time out among the measurements. What one leaves over, or overruns, goes to those after it.
struct Timer<'a> {
    settings: &'a Settings,
    samples: Samples,
    end: Instant,
    measurements_left: usize,
}

pub(super) fn run(settings: &Settings, adapters: &[Adapter]) -> Result<Report> {
    let mut timer = Timer {
        settings,
        samples: Samples::within(settings.memory_limit),
        end: Instant::now() + settings.time,
        measurements_left: settings.choices.len() * (1 + adapters.len()),
    };
    let evaluator = Evaluator::builder().backend(Backend::Cpu).build()?;
    let mut cpu = BackendFigures { kind: Backend::Cpu.name(), precision: Precision::F64.name(), ..Default::default() };
    for choice in &settings.choices {
        cpu.measurements.push(timer.measure(&evaluator, choice, None)?);
    }

    let mut gpus = Vec::new();
    for adapter in adapters {
        let mut gpu = BackendFigures {
            kind: Backend::Gpu.name(),
            adapter: Some(adapter.name().into()),
            api: Some(adapter.api()),
            driver: Some(adapter.driver()),
            software: adapter.is_software(),
            precision: settings.precision.name(),
            ..Default::default()
        };
        // One adapter's failure does not cost the figures of the others.
        gpu.error = timer.measure_adapter(adapter, &cpu, &mut gpu).err().map(|error| error.to_string());
        gpus.push(gpu);
    }
    Ok(Report {
        schema: SCHEMA,
        version: env!("CARGO_PKG_VERSION"),
        threads: rayon::current_num_threads(),
        instruction_set: evaluator.isa.name(),
        backends: [cpu].into_iter().chain(gpus).collect(),
    })
}

impl Timer<'_> {
    fn measure_adapter(&mut self, adapter: &Adapter, cpu: &BackendFigures, figures: &mut BackendFigures) -> Result<()> {
        let settings = self.settings;
        let start = Instant::now();
        let gpu = Arc::new(Gpu::open(adapter, settings.precision)?);
        let opening = start.elapsed().as_secs_f64();
        let bus = pollster::block_on(gpu.bus_speeds())?;
        figures.upload_bytes_per_second = Some(bus.upload);
        figures.readback_bytes_per_second = Some(bus.readback);

        let builder = Evaluator::builder().backend(Backend::Gpu).precision(settings.precision);
        let evaluator = builder.memory_limit(settings.memory_limit).build_on(gpu.clone());
        for (choice, on_cpu) in settings.choices.iter().zip(&cpu.measurements) {
            // A new process would have to compile the shaders that all choices share as well.
            gpu.forget_pipelines();
            let mut measurement = self.measure(&evaluator, choice, Some(bus))?;
            measurement.seconds.setup += opening;
            measurement.wins_from = measurement.break_even(on_cpu);
            figures.measurements.push(measurement);
        }
        Ok(())
    }

    fn measure(&mut self, evaluator: &Evaluator, choice: &Choice, bus: Option<BusSpeeds>) -> Result<Measurement> {
        let tiny = self.samples.with_side(TINY_SIDE)?;
        let setup = evaluator.evaluate(tiny, &choice.request)?.seconds.setup;
        let share = self.end.saturating_duration_since(Instant::now()) / self.measurements_left.max(1) as u32;
        self.measurements_left = self.measurements_left.saturating_sub(1);
        let deadline = Instant::now() + share;
        let fixed = fastest(evaluator, tiny, choice, deadline)?.seconds.evaluate;

        // Each mesh says which is the largest that can still be run twice.
        let mut side = self.samples.sides[0];
        let mut best = evaluator.evaluate(self.samples.with_side(side)?, &choice.request)?;
        for larger in self.samples.sides.clone().into_iter().skip(1) {
            let expected = best.seconds.evaluate * (larger as f64 / side as f64).powi(3);
            if Instant::now() + Duration::from_secs_f64(2.0 * expected) > deadline {
                break;
            }
            side = larger;
            best = evaluator.evaluate(self.samples.with_side(side)?, &choice.request)?;
        }
        let again = fastest(evaluator, self.samples.with_side(side)?, choice, deadline)?;
        if again.seconds.evaluate < best.seconds.evaluate {
            best = again;
        }

        let Evaluation { summary, backend, seconds, .. } = best;
        Ok(Measurement {
            metrics: choice.name.clone(),
            elements: summary.element_count(),
            elements_per_second: summary.element_count() as f64 / seconds.evaluate,
            rechecked: backend.rechecked,
            seconds: Times {
                total: seconds.evaluate,
                fixed,
                setup,
                host: seconds.evaluate - seconds.waiting,
                upload: bus.map(|bus| backend.uploaded_bytes as f64 / bus.upload),
                shaders: seconds.device,
                readback: bus.map(|bus| backend.read_back_bytes as f64 / bus.readback),
            },
            wins_from: None,
        })
    }
}

/// The fastest of as many runs as end before a deadline, and of at least one.
fn fastest(evaluator: &Evaluator, mesh: &Mesh<'_>, choice: &Choice, deadline: Instant) -> Result<Evaluation> {
    let mut best = evaluator.evaluate(mesh, &choice.request)?;
    for _ in 1..REPEATS {
        if Instant::now() + Duration::from_secs_f64(best.seconds.evaluate) > deadline {
            break;
        }
        let next = evaluator.evaluate(mesh, &choice.request)?;
        if next.seconds.evaluate < best.seconds.evaluate {
            best = next;
        }
    }
    Ok(best)
}
