//! The passes of a run in shaders, with the CPU behind them for what they cannot vouch for.
//!
//! Each returns `None` if the CPU must do all of it: because no GPU was chosen, or because it failed under `auto`.

use std::ops::Range;
use std::time::Instant;

use super::cost::Workload;
use super::run::{Destination, Piece, Run};
use crate::backend::Backend;
use crate::backend::cpu::{self, Cpu};
use crate::backend::gpu::{Batches, GpuRun, JobKernels, NodeBatches, SurveyBatches};
use crate::error::{DeviceError, Error, Result};
use crate::kernels::node::NodeValues;
use crate::mesh::Pieces;
use crate::plan::{Job, NodeJob, Progress};
use crate::stats::{PartialSummary, Survey};

/// The shaders for the cells of a piece, if they are to measure them.
pub(super) type CellShaders<'a> = Option<JobKernels<'a>>;

impl<P: Pieces + ?Sized> Run<'_, P> {
    /// Opens a GPU, if the evaluator wants one for pieces like that of a job. Once a piece has gone to it, all follow.
    pub(super) async fn choose_backend(&mut self, job: &Job<'_>) -> Result<()> {
        if self.gpu.is_some() || self.log.gpu_failed {
            return Ok(());
        }
        let evaluator = self.evaluator;
        let work = Workload::of(job, self.pieces.piece_count());
        let choosing = evaluator.device.choose(&evaluator.settings, work, self.log.backend.threads);
        let choice = timed(&mut self.log.seconds.setup, choosing).await;
        let Some(choice) = self.unless_failed(choice.map_err(Error::from))? else { return Ok(()) };
        let report = &mut self.log.backend;
        report.reason = choice.reason;
        if let Some(gpu) = choice.gpu {
            report.kind = Backend::Gpu;
            report.adapter = Some(gpu.name());
            report.software = gpu.is_software();
            report.precision = gpu.precision;
            let limit = evaluator.settings.memory_limit;
            self.gpu = Some(GpuRun::new(gpu, self.schedule.clone(), evaluator.threads.clone(), limit));
        }
        Ok(())
    }

    /// Notes what the device has done, and turns a fault of it into `None` if the CPU may take over.
    fn unless_failed<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        if let Some(gpu) = &mut self.gpu {
            self.log.add_traffic(gpu.take_traffic());
        }
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Error::Device(fault)) => {
                self.gpu = None;
                self.log.survive(self.evaluator, fault)?;
                Ok(None)
            }
            Err(other) => Err(other),
        }
    }

    /// Readies the device for a piece, and compiles what its job needs.
    pub(super) async fn cell_shaders<'j>(&mut self, number: usize, job: &'j Job<'j>) -> Result<CellShaders<'j>> {
        let Some(gpu) = &mut self.gpu else { return Ok(None) };
        let compile = async {
            gpu.enter_piece(number, job).await?;
            JobKernels::compile(gpu, job).await
        };
        let kernels = timed(&mut self.log.seconds.setup, compile).await;
        self.unless_failed(kernels.map_err(Error::from))
    }

    /// Measures a range of cells. It reports the progress at the end of each slab but the last.
    pub(super) async fn cells_in_shaders(
        &mut self,
        piece: Piece<'_>,
        shaders: &CellShaders<'_>,
        cpu: &Cpu<'_>,
        cells: Range<usize>,
        destination: Destination,
    ) -> Result<Option<PartialSummary>> {
        let Some(kernels) = shaders else { return Ok(None) };
        let Some(mut gpu) = self.gpu.take() else { return Ok(None) };
        let batches = Batches::new(&mut gpu, kernels, cells.clone());
        let partial = self.run_batches(piece, batches, cpu, cells, destination).await;
        self.gpu = Some(gpu);
        self.unless_failed(partial)
    }

    async fn run_batches(
        &mut self,
        piece: Piece<'_>,
        mut batches: Batches<'_>,
        cpu: &Cpu<'_>,
        cells: Range<usize>,
        destination: Destination,
    ) -> Result<PartialSummary> {
        let keep = self.request.worst;
        let mut rechecked = PartialSummary::default();
        let mut next_report = cells.start + self.slab_len(false);
        while let Some(doubted) = batches.next(destination.part(&mut self.values, cells.clone())).await? {
            if !doubted.indices.is_empty() {
                let values = destination.part(&mut self.values, doubted.window.clone());
                let recheck = || cpu.run(doubted.window, Some(&doubted.indices), values);
                rechecked.merge(self.evaluator.threads.install(recheck), keep);
                self.log.backend.rechecked += doubted.indices.len() as u64;
            }
            if (next_report..cells.end).contains(&batches.done()) {
                self.report_cells_done(piece, batches.done())?;
                next_report = batches.done() + self.slab_len(false);
            }
        }
        let mut partial = batches.finish();
        partial.merge(rechecked, keep);
        Ok(partial)
    }

    /// Measures a range of nodes.
    pub(super) async fn nodes_in_shaders(
        &mut self,
        job: &NodeJob<'_>,
        nodes: Range<usize>,
    ) -> Result<Option<Vec<NodeValues>>> {
        let Some(gpu) = self.gpu.as_mut().filter(|gpu| !gpu.is_recorded()) else { return Ok(None) };
        let setup = &mut self.log.seconds.setup;
        let measure = async { timed(setup, NodeBatches::compile(gpu)).await?.run(gpu, job, nodes.clone()).await };
        let measured: Result<_, DeviceError> = measure.await;
        let Some(mut measured) = self.unless_failed(measured.map_err(Error::from))? else { return Ok(None) };
        self.log.backend.rechecked += measured.to_recheck.len() as u64;
        for node in measured.to_recheck {
            measured.values[node - nodes.start] = cpu::measure_node(job, node);
        }
        Ok(Some(measured.values))
    }

    /// Surveys a piece. The job's plans are those of the survey.
    pub(super) async fn survey_in_shaders(&mut self, piece: Piece<'_>, job: &Job<'_>) -> Result<Option<Survey>> {
        let Some(plans) = self.size_plans(job) else { return Ok(None) };
        let Some(mut gpu) = self.gpu.take_if(|gpu| !gpu.is_recorded()) else { return Ok(None) };
        let survey = self.run_survey(piece, &mut gpu, &Job { plans, ..*job }).await;
        self.gpu = Some(gpu);
        Ok(self.unless_failed(survey)?.flatten())
    }

    async fn run_survey(&mut self, piece: Piece<'_>, gpu: &mut GpuRun, job: &Job<'_>) -> Result<Option<Survey>> {
        let main_job = self.job(piece.mesh, 0);
        let is_the_only_piece = self.pieces.piece_count() == 1;
        let compile = async {
            gpu.enter_piece(piece.number, &main_job).await?;
            SurveyBatches::compile(gpu, job, is_the_only_piece).await
        };
        let Some(batches) = timed(&mut self.log.seconds.setup, compile).await? else { return Ok(None) };

        let cpu = Cpu::new(self.evaluator.isa, job);
        let cells = piece.mesh.element_count();
        let mut sizes = Survey::default();
        for slab in self.slabs(cells) {
            let found = batches.run(gpu, slab.clone()).await?;
            for (family, sum) in found.sums {
                sizes.add_sizes(family, sum, 0.0, 0.0);
            }
            if !found.to_recheck.is_empty() {
                self.evaluator.threads.install(|| cpu.survey(slab.clone(), Some(&found.to_recheck), &mut sizes));
            }
            let progress = self.progress(piece.number, slab.end as f64 / cells as f64);
            self.request.report_progress(Progress { surveying: true, ..progress })?;
        }
        let mut survey = Survey::outline(piece.mesh);
        survey.merge(&sizes.with_sizes_for_corners());
        Ok(Some(survey))
    }
}

/// Awaits some work, and adds the time that it took to a total.
async fn timed<T>(total: &mut f64, work: impl Future<Output = T>) -> T {
    let start = Instant::now();
    let result = work.await;
    *total += start.elapsed().as_secs_f64();
    result
}
