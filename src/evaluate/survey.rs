//! The pass for mean sizes and orientation. It runs on the CPU in f64, so that every backend compares with the same
//! numbers.

use super::run::{Piece, Run, families_of};
use crate::backend::cpu::Cpu;
use crate::error::Result;
use crate::mesh::{Family, Mesh, Pieces};
use crate::plan::{Job, Means, Plan, Progress};
use crate::stats::Survey;

/// What a survey must find.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    /// What the run's own request needs.
    Requested,
    /// What any request could need.
    Everything,
}

impl<P: Pieces + ?Sized> Run<'_, P> {
    /// Whether this piece can be evaluated only after a survey of all pieces.
    pub(super) fn needs_survey(&self, mesh: &Mesh<'_>, has_values: bool) -> bool {
        // The families of all pieces decide the columns of values, and whether the nodes can be measured.
        let needs_all_families = has_values || self.request.metrics.nodal().next().is_some();
        (needs_all_families && self.pieces.piece_count() > 1) || !self.survey_plans(mesh, Scope::Requested).is_empty()
    }

    /// Surveys all pieces, one of which may be loaded already.
    pub(super) async fn survey(&mut self, loaded: Option<Piece<'_>>, scope: Scope) -> Result<Survey> {
        let mut total = Survey::default();
        for number in 0..self.pieces.piece_count() {
            let survey = match loaded {
                Some(piece) if piece.number == number => self.survey_piece(piece, scope).await?,
                _ => {
                    let mesh = self.load(number)?;
                    self.survey_piece(Piece { number, mesh: &mesh }, scope).await?
                }
            };
            total.merge(&survey);
        }
        Ok(total)
    }

    async fn survey_piece(&mut self, piece: Piece<'_>, scope: Scope) -> Result<Survey> {
        let Piece { number, mesh } = piece;
        let mut survey = Survey::outline(mesh);
        let job = Job { mesh, plans: self.survey_plans(mesh, scope), keep: 0, first_index: 0 };
        if job.plans.is_empty() {
            return Ok(survey);
        }
        if let Some(survey) = self.survey_in_shaders(piece, &job).await? {
            return Ok(survey);
        }
        let cpu = Cpu::new(self.evaluator.isa, &job);
        for slab in self.slabs(mesh.element_count()) {
            self.evaluator.threads.install(|| cpu.survey(slab.clone(), None, &mut survey));
            let progress = self.progress(number, slab.end as f64 / mesh.element_count() as f64);
            self.request.report_progress(Progress { surveying: true, ..progress })?;
        }
        Ok(survey)
    }

    /// A plan for each family of a piece whose sizes must be added up.
    fn survey_plans(&self, mesh: &Mesh<'_>, scope: Scope) -> Vec<Plan> {
        let is_planar = Survey::outline(mesh).is_planar();
        let normal = is_planar.then_some([0.0, 0.0, 1.0]);
        let mut plans = Vec::new();
        for family in families_of(mesh) {
            let means = match scope {
                Scope::Requested => self.requested_means(family, mesh),
                Scope::Everything => Means::BOTH,
            };
            if means != Means::NEITHER {
                plans.push(Plan { normal, ..Plan::for_survey(family, means) });
            }
        }
        plans
    }

    /// The plans by which the shaders can do a survey's job, each for the `area` or `volume` alone. There are none if
    /// the survey must be exact, or needs sizes between the corners that differ from those.
    #[cfg(feature = "gpu")]
    pub(super) fn size_plans(&self, job: &Job<'_>) -> Option<Vec<Plan>> {
        // The numbers that fail a requirement are the reference's, however close to the limit a value lies.
        if self.request.has_requirement_on_means() {
            return None;
        }
        let mut plans = Vec::new();
        for plan in &job.plans {
            let family = plan.family;
            // A surface's size between its corners has a sign, which orients a planar mesh.
            let has_curved = job.mesh.element_types().any(|kind| kind.family() == family && kind.is_curved());
            let corner_size_differs = family.dimension() == 2 || has_curved;
            if corner_size_differs && self.requested_means(family, job.mesh).corner_size {
                return None;
            }
            plans.push(Plan {
                normal: plan.normal,
                ..Plan::for_survey(family, Means { size: true, corner_size: false })
            });
        }
        Some(plans)
    }

    fn requested_means(&self, family: Family, mesh: &Mesh<'_>) -> Means {
        let request = self.request;
        let is_planar = Survey::outline(mesh).is_planar();
        // The signed sum of the corner sizes orients a planar mesh.
        let orients = is_planar && family.dimension() == 2 && request.normal.is_none();
        // Their mean is over all families of a dimension, whichever of them needs it.
        let mut peers = Family::ALL.iter().filter(|peer| peer.dimension() == family.dimension());
        let corner_size = orients || peers.any(|&peer| request.needs_means(peer).corner_size);
        Means { size: request.needs_means(family).size, corner_size }
    }
}
