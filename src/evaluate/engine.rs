//! What measures the cells of one piece: the CPU, or the shaders with the CPU behind them.

use std::ops::Range;

use super::{BackendReport, Evaluator, Seconds, Values};
use crate::backend::cpu::Cpu;
#[cfg(feature = "gpu")]
use crate::backend::gpu::{Batches, NodeBatches};
use crate::backend::nodal::NodeJob;
use crate::backend::{Backend, Precision};
use crate::error::{DeviceError, Result};
use crate::kernels::node::NodeValues;
use crate::plan::Job;
use crate::stats::PartialSummary;

/// What an evaluation says of itself, beside its results.
pub(super) struct Log {
    pub(super) backend: BackendReport,
    pub(super) warnings: Vec<String>,
    pub(super) seconds: Seconds,
    gpu_failed: bool,
}

impl Log {
    pub(super) fn new(evaluator: &Evaluator) -> Self {
        let backend = BackendReport {
            kind: if evaluator.settings.backend == Backend::Reference { Backend::Reference } else { Backend::Cpu },
            adapter: None,
            software: false,
            precision: Precision::F64,
            rechecked: 0,
            instruction_set: evaluator.isa.name(),
            threads: evaluator.install(rayon::current_num_threads),
        };
        Self { backend, warnings: Vec::new(), seconds: Seconds::default(), gpu_failed: false }
    }

    pub(super) fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// A fault is an error, unless `auto` lets the CPU take over.
    fn survive(&mut self, evaluator: &Evaluator, fault: DeviceError) -> Result<()> {
        #[cfg(feature = "gpu")]
        evaluator.device.forget();
        if evaluator.settings.backend != Backend::Auto {
            return Err(fault.into());
        }
        self.warn(format!("{fault}; the CPU took over"));
        self.backend = BackendReport { rechecked: self.backend.rechecked, ..Self::new(evaluator).backend };
        self.gpu_failed = true;
        Ok(())
    }
}

pub(super) struct Engine<'a> {
    evaluator: &'a Evaluator,
    cpu: Cpu<'a>,
    #[cfg(feature = "gpu")]
    job: &'a Job<'a>,
    #[cfg(feature = "gpu")]
    shaders: Option<Batches<'a>>,
}

/// Where the values of some cells go: a table, and the position in it of the first cell.
pub(super) type Destination<'a> = Option<(&'a mut Values, usize)>;

impl Engine<'_> {
    fn run_cpu(&self, cells: Range<usize>, only: Option<&[usize]>, values: Destination<'_>) -> PartialSummary {
        let values = values.map(|(values, position)| values.part(position, cells.clone()));
        self.evaluator.install(|| self.cpu.run(cells, only, values))
    }
}

#[cfg(not(feature = "gpu"))]
impl<'a> Engine<'a> {
    pub(super) fn new(evaluator: &'a Evaluator, job: &'a Job<'a>, _pieces: usize, log: &mut Log) -> Result<Self> {
        let settings = &evaluator.settings;
        let named = settings.backend == Backend::Auto && settings.adapter.is_some() && !log.gpu_failed;
        if named || settings.backend == Backend::Gpu {
            log.survive(evaluator, DeviceError::NoAdapter("meshgauge was built without the feature `gpu`".into()))?;
        }
        Ok(Self { evaluator, cpu: Cpu::new(evaluator.isa, job) })
    }

    pub(super) fn run(&mut self, cells: Range<usize>, values: Destination<'_>, _: &mut Log) -> Result<PartialSummary> {
        Ok(self.run_cpu(cells, None, values))
    }

    pub(super) fn run_nodes(&mut self, job: &NodeJob<'_>, nodes: Range<usize>, _: &mut Log) -> Result<Vec<NodeValues>> {
        Ok(self.evaluator.install(|| job.measure_all(nodes)))
    }
}

#[cfg(feature = "gpu")]
impl<'a> Engine<'a> {
    /// For one of so many pieces, which are taken to be alike in size.
    pub(super) fn new(evaluator: &'a Evaluator, job: &'a Job<'a>, pieces: usize, log: &mut Log) -> Result<Self> {
        let mut engine = Self { evaluator, cpu: Cpu::new(evaluator.isa, job), job, shaders: None };
        if !log.gpu_failed {
            let start = std::time::Instant::now();
            let opened = engine.open(pieces, &mut log.backend);
            log.seconds.setup += start.elapsed().as_secs_f64();
            opened.or_else(|fault| log.survive(evaluator, fault))?;
        }
        Ok(engine)
    }

    fn open(&mut self, pieces: usize, report: &mut BackendReport) -> Result<(), DeviceError> {
        let Self { evaluator, job, .. } = *self;
        let values: u64 =
            job.plans.iter().map(|plan| job.mesh.count(plan.family) * plan.definitions.len() as u64).sum();
        let work = if report.kind == Backend::Gpu { u64::MAX } else { values.saturating_mul(pieces as u64) };
        if let Some(gpu) = evaluator.device.get(&evaluator.settings, work / report.threads as u64)? {
            (report.kind, report.adapter) = (Backend::Gpu, Some(gpu.name()));
            (report.software, report.precision) = (gpu.is_software(), gpu.precision);
            self.shaders = Some(Batches::new(gpu, job, evaluator.memory_limit() / 2)?);
        }
        Ok(())
    }

    pub(super) fn run(
        &mut self,
        cells: Range<usize>,
        mut values: Destination<'_>,
        log: &mut Log,
    ) -> Result<PartialSummary> {
        let Some(shaders) = &mut self.shaders else { return Ok(self.run_cpu(cells, None, values)) };
        let part = values.as_mut().map(|(values, position)| values.part(*position, cells.clone()));
        match self.evaluator.install(|| shaders.run(cells.clone(), part)) {
            Ok(mut measured) => {
                log.backend.rechecked += measured.to_recheck.len() as u64;
                if let Some(seconds) = measured.device_seconds {
                    *log.seconds.device.get_or_insert_default() += seconds;
                }
                measured.partial.merge(self.run_cpu(cells, Some(&measured.to_recheck), values), self.job.keep);
                Ok(measured.partial)
            }
            Err(fault) => {
                self.shaders = None;
                log.survive(self.evaluator, fault).map(|()| self.run_cpu(cells, None, values))
            }
        }
    }

    pub(super) fn run_nodes(
        &mut self,
        job: &NodeJob<'_>,
        nodes: Range<usize>,
        log: &mut Log,
    ) -> Result<Vec<NodeValues>> {
        let evaluator = self.evaluator;
        if let Some(gpu) = self.shaders.as_ref().map(Batches::gpu) {
            let start = std::time::Instant::now();
            let shaders = NodeBatches::new(gpu, evaluator.memory_limit() / 2);
            log.seconds.setup += start.elapsed().as_secs_f64();
            match shaders.and_then(|mut shaders| evaluator.install(|| shaders.run(job, nodes.clone()))) {
                Ok((mut values, to_recheck)) => {
                    log.backend.rechecked += to_recheck.len() as u64;
                    to_recheck.into_iter().for_each(|node| values[node - nodes.start] = job.measure(node));
                    return Ok(values);
                }
                Err(fault) => {
                    self.shaders = None;
                    log.survive(evaluator, fault)?;
                }
            }
        }
        Ok(evaluator.install(|| job.measure_all(nodes)))
    }
}
