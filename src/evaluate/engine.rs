//! What measures one piece: the CPU, or the shaders with the CPU behind them.

use std::ops::Range;

use super::log::Log;
#[cfg(feature = "gpu")]
use super::log::timed;
use super::{Evaluator, Values};
use crate::backend::Backend;
use crate::backend::cpu::{self, Cpu};
#[cfg(feature = "gpu")]
use crate::backend::gpu::{Batches, NodeBatches};
use crate::error::{DeviceError, Result};
use crate::kernels::node::NodeValues;
use crate::plan::{Job, NodeJob, ValuesMut};
use crate::stats::PartialSummary;

/// The backends for one piece. If the shaders fail, they are dropped and the CPU does the rest.
pub(super) struct Engine<'a> {
    evaluator: &'a Evaluator,
    cpu: Cpu<'a>,
    #[cfg(feature = "gpu")]
    job: &'a Job<'a>,
    #[cfg(feature = "gpu")]
    shaders: Option<Batches<'a>>,
}

/// Where the values of some cells go.
pub(super) struct Destination<'a> {
    pub(super) values: &'a mut Values,
    /// The position in `values` of the first cell.
    pub(super) position: usize,
}

fn part_of<'a>(destination: &'a mut Option<Destination<'_>>, cells: &Range<usize>) -> Option<ValuesMut<'a>> {
    destination.as_mut().map(|destination| destination.values.part(destination.position, cells.clone()))
}

impl<'a> Engine<'a> {
    /// An engine for one of so many pieces, which are taken to be alike in size.
    pub(super) fn new(evaluator: &'a Evaluator, job: &'a Job<'a>, pieces: usize, log: &mut Log) -> Result<Self> {
        let mut engine = Self {
            evaluator,
            cpu: Cpu::new(evaluator.isa, job),
            #[cfg(feature = "gpu")]
            job,
            #[cfg(feature = "gpu")]
            shaders: None,
        };
        if !log.gpu_failed
            && let Err(fault) = engine.open_shaders(pieces, log)
        {
            log.survive(evaluator, fault)?;
        }
        Ok(engine)
    }

    /// Measures a range of cells.
    pub(super) fn run(
        &mut self,
        cells: Range<usize>,
        mut destination: Option<Destination<'_>>,
        #[cfg_attr(not(feature = "gpu"), expect(unused_variables))] log: &mut Log,
    ) -> Result<PartialSummary> {
        #[cfg(feature = "gpu")]
        if let Some(partial) = self.run_in_shaders(&cells, &mut destination, log)? {
            return Ok(partial);
        }
        let values = part_of(&mut destination, &cells);
        Ok(self.evaluator.install(|| self.cpu.run(cells, None, values)))
    }

    /// Measures a range of nodes.
    pub(super) fn run_nodes(
        &mut self,
        job: &NodeJob<'_>,
        nodes: Range<usize>,
        #[cfg_attr(not(feature = "gpu"), expect(unused_variables))] log: &mut Log,
    ) -> Result<Vec<NodeValues>> {
        #[cfg(feature = "gpu")]
        if let Some(values) = self.run_nodes_in_shaders(job, &nodes, log)? {
            return Ok(values);
        }
        Ok(self.evaluator.install(|| cpu::measure_nodes(job, nodes)))
    }

    #[cfg(not(feature = "gpu"))]
    fn open_shaders(&mut self, _pieces: usize, _log: &mut Log) -> Result<(), DeviceError> {
        let settings = &self.evaluator.settings;
        let is_named = settings.backend == Backend::Auto && settings.adapter.is_some();
        if is_named || settings.backend == Backend::Gpu {
            return Err(DeviceError::NoAdapter("meshgauge was built without the feature `gpu`".into()));
        }
        Ok(())
    }
}

#[cfg(feature = "gpu")]
impl Engine<'_> {
    /// Opens the GPU and compiles the job's shaders, if the evaluator wants a GPU for this work.
    fn open_shaders(&mut self, pieces: usize, log: &mut Log) -> Result<(), DeviceError> {
        let Self { evaluator, job, .. } = *self;
        let report = &mut log.backend;
        let values: u64 =
            job.plans.iter().map(|plan| job.mesh.count(plan.family) * plan.definitions.len() as u64).sum();
        // Once a piece has gone to the GPU, all the others follow.
        let work = if report.kind == Backend::Gpu { u64::MAX } else { values.saturating_mul(pieces as u64) };
        timed(&mut log.seconds.setup, || {
            if let Some(gpu) = evaluator.device.get(&evaluator.settings, work / report.threads as u64)? {
                report.kind = Backend::Gpu;
                report.adapter = Some(gpu.name());
                report.software = gpu.is_software();
                report.precision = gpu.precision;
                self.shaders = Some(Batches::new(gpu, job, evaluator.memory_limit() / 2)?);
            }
            Ok(())
        })
    }

    /// Turns a fault of the shaders into `None` if the CPU may take over.
    fn unless_failed<T>(&mut self, result: Result<T, DeviceError>, log: &mut Log) -> Result<Option<T>> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(fault) => {
                self.shaders = None;
                log.survive(self.evaluator, fault)?;
                Ok(None)
            }
        }
    }

    /// Returns `None` if the CPU must measure all the cells.
    fn run_in_shaders(
        &mut self,
        cells: &Range<usize>,
        destination: &mut Option<Destination<'_>>,
        log: &mut Log,
    ) -> Result<Option<PartialSummary>> {
        let Some(shaders) = &mut self.shaders else { return Ok(None) };
        let values = part_of(destination, cells);
        let result = self.evaluator.install(|| shaders.run(cells.clone(), values));
        let Some(mut measured) = self.unless_failed(result, log)? else { return Ok(None) };
        log.backend.rechecked += measured.to_recheck.len() as u64;
        if let Some(seconds) = measured.device_seconds {
            *log.seconds.device.get_or_insert_default() += seconds;
        }
        let values = part_of(destination, cells);
        let rechecked = self.evaluator.install(|| self.cpu.run(cells.clone(), Some(&measured.to_recheck), values));
        measured.partial.merge(rechecked, self.job.keep);
        Ok(Some(measured.partial))
    }

    /// Returns `None` if the CPU must measure all the nodes.
    fn run_nodes_in_shaders(
        &mut self,
        job: &NodeJob<'_>,
        nodes: &Range<usize>,
        log: &mut Log,
    ) -> Result<Option<Vec<NodeValues>>> {
        let evaluator = self.evaluator;
        let Some(gpu) = self.shaders.as_ref().map(Batches::gpu) else { return Ok(None) };
        let shaders = timed(&mut log.seconds.setup, || NodeBatches::new(gpu, evaluator.memory_limit() / 2));
        let result = shaders.and_then(|mut shaders| evaluator.install(|| shaders.run(job, nodes.clone())));
        let Some(mut measured) = self.unless_failed(result, log)? else { return Ok(None) };
        log.backend.rechecked += measured.to_recheck.len() as u64;
        for node in measured.to_recheck {
            measured.values[node - nodes.start] = cpu::measure_node(job, node);
        }
        Ok(Some(measured.values))
    }
}
