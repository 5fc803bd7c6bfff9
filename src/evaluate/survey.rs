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
    pub(super) fn survey(&mut self, loaded: Option<Piece<'_>>, scope: Scope) -> Result<Survey> {
        let mut total = Survey::default();
        for number in 0..self.pieces.piece_count() {
            let survey = match loaded {
                Some(piece) if piece.number == number => self.survey_piece(piece, scope)?,
                _ => {
                    let mesh = self.load(number)?;
                    self.survey_piece(Piece { number, mesh: &mesh }, scope)?
                }
            };
            total.merge(&survey);
        }
        Ok(total)
    }

    fn survey_piece(&self, Piece { number, mesh }: Piece<'_>, scope: Scope) -> Result<Survey> {
        let mut survey = Survey::outline(mesh);
        let job = Job { mesh, plans: self.survey_plans(mesh, scope), keep: 0, first_index: 0 };
        if job.plans.is_empty() {
            return Ok(survey);
        }
        let cpu = Cpu::new(self.evaluator.isa, &job);
        for slab in self.slabs(mesh.element_count(), false) {
            self.evaluator.install(|| cpu.survey(slab.clone(), &mut survey));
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
                Scope::Requested => self.requested_means(family, is_planar),
                Scope::Everything => Means::BOTH,
            };
            if means != Means::NEITHER {
                plans.push(Plan { normal, ..Plan::for_survey(family, means) });
            }
        }
        plans
    }

    fn requested_means(&self, family: Family, is_planar: bool) -> Means {
        let request = self.request;
        // The signed sum of the corner sizes orients a planar mesh.
        let orients = is_planar && family.dimension() == 2 && request.normal.is_none();
        // Their mean is over all families of a dimension, whichever of them needs it.
        let mut peers = Family::ALL.iter().filter(|peer| peer.dimension() == family.dimension());
        let corner_size = orients || peers.any(|&peer| request.needs_means(peer).corner_size);
        Means { size: request.needs_means(family).size, corner_size }
    }
}
