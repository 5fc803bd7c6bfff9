//! What the CPU knows of a resident mesh, whichever backend measures it.

use std::fmt;
use std::sync::Arc;

use super::Statistics;
use super::cells::Cells;
use super::incremental::IncrementalStats;
use crate::error::{Error, Result};
use crate::evaluate::Evaluator;
use crate::mesh::{Family, Mesh};
use crate::metric::{Metric, Status, Target};
use crate::plan::{Plan, Request};
use crate::report::color::DOUBTED;
use crate::stats::Survey;

/// The nodes, cells and results of a resident mesh.
///
/// On the GPU, results and the nodes read from a vertex buffer are as old as the latest statistics.
pub struct State {
    pub(super) cells: Arc<Cells>,
    pub(super) points: Vec<[f64; 3]>,
    pub(super) request: Request,
    survey: Survey,
    /// For the families present, rising.
    pub(super) plans: Vec<Plan>,
    pub(super) ledger: IncrementalStats,
}

/// What makes a resident mesh start afresh.
pub(super) enum Change<'a> {
    Mesh(&'a Mesh<'a>),
    Request(&'a Request),
    Reference,
}

impl State {
    /// Nothing is measured yet.
    pub(super) fn new(mesh: &Mesh<'_>, request: &Request) -> Result<Self> {
        Self::assemble(Arc::new(Cells::new(mesh)?), mesh, request, request.survey.as_ref())
    }

    /// The state that takes over after a change, with nothing measured yet.
    pub(super) fn after(&self, change: Change<'_>) -> Result<Self> {
        let (cells, survey) = (self.cells.clone(), Some(&self.survey));
        let mut next = match change {
            Change::Mesh(mesh) => Self::assemble(Arc::new(Cells::new(mesh)?), mesh, &self.request, survey),
            Change::Request(new) => Self::assemble(cells, &self.mesh()?, new, new.survey.as_ref().or(survey)),
            Change::Reference => Self::assemble(cells, &self.mesh()?, &self.request, None),
        }?;
        next.ledger.statistics.revision = self.ledger.statistics.revision;
        Ok(next)
    }

    fn assemble(cells: Arc<Cells>, mesh: &Mesh<'_>, request: &Request, survey: Option<&Survey>) -> Result<Self> {
        check(request, mesh.element_count())?;
        let families = || Family::ALL.iter().copied().filter(|&family| mesh.count(family) > 0);
        let survey = match survey.filter(|survey| families().all(|family| survey.has(family))) {
            Some(survey) => survey.clone(),
            None => Evaluator::new().survey(mesh)?,
        };
        let plans: Vec<_> = families().map(|family| request.plan(family, Some(&survey))).collect();
        Ok(Self {
            ledger: IncrementalStats::new(cells.clone(), &plans, request.worst),
            points: (0..mesh.node_count()).filter_map(|node| mesh.point(node)).collect(),
            request: request.clone(),
            cells,
            survey,
            plans,
        })
    }

    pub(super) fn check_node(&self, node: u32) -> Result<()> {
        let count = self.points.len();
        if (node as usize) < count {
            return Ok(());
        }
        Err(Error::InvalidMesh(format!("there is no node {node}: there are {count} nodes, counted from 0")))
    }

    /// Moves all of the nodes, or none.
    pub(super) fn move_nodes(&mut self, moves: &[(u32, [f64; 3])]) -> Result<()> {
        for &(node, position) in moves {
            self.check_node(node)?;
            if !position.iter().all(|part| part.is_finite()) {
                return Err(Error::InvalidMesh(format!(
                    "node {node} cannot move to {position:?}, which is not finite"
                )));
            }
        }
        moves.iter().for_each(|&(node, position)| self.points[node as usize] = position);
        Ok(())
    }

    pub(super) fn plan(&self, family: Family) -> &Plan {
        &self.plans[self.plans.partition_point(|plan| plan.family < family)]
    }

    pub(super) fn summarise(&mut self) -> &Statistics {
        self.ledger.summarise(&self.points.as_slice().into())
    }

    /// The position of each node.
    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// The mesh as it is now, to save or to evaluate in full. This looks at every node, and fails if
    /// a vertex buffer held one that is not finite.
    pub fn mesh(&self) -> Result<Mesh<'_>> {
        let cells: &Mesh<'_> = &self.cells.mesh;
        cells.with_points(&self.points)
    }

    /// The indices of the measurable elements that use a node.
    pub fn elements_at(&self, node: u32) -> &[u32] {
        self.cells.at_nodes.at(node)
    }

    /// The requested metrics that are defined for a family of the mesh.
    pub fn metrics(&self) -> &[Metric] {
        &self.ledger.metrics
    }

    /// The values of one of the [`metrics`](Self::metrics), by index; NaN where it is not defined.
    pub fn values(&self, metric: Metric) -> Option<&[f64]> {
        self.metrics().binary_search(&metric).ok().map(|column| self.ledger.columns[column].as_slice())
    }

    /// The status of the cell at an index, if it is measured.
    pub fn status(&self, index: usize) -> Option<Status> {
        Status::from_code(*self.ledger.statuses.get(index)? as u8)
    }

    /// Whether the shaders cannot vouch for the values and the status of the cell at an index.
    pub fn is_doubted(&self, index: usize) -> bool {
        self.ledger.statuses.get(index).is_some_and(|&status| u32::from(status) & DOUBTED != 0)
    }

    /// The reference sizes and the orientation, which edits leave unchanged. With
    /// [`Request::survey`], a full evaluation uses the same.
    pub fn survey(&self) -> &Survey {
        &self.survey
    }
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (nodes, cells) = (self.points.len(), self.cells.group_of.len());
        f.debug_struct("State").field("nodes", &nodes).field("cells", &cells).finish_non_exhaustive()
    }
}

fn check(request: &Request, cells: usize) -> Result<()> {
    request.check()?;
    if !request.requirements.is_empty() || request.metrics.nodal().next().is_some() {
        let cause = "a resident mesh has neither requirements nor metrics of nodes; evaluate its mesh for those";
        return Err(Error::InvalidRequest(cause.into()));
    }
    match &request.tmop.target {
        Target::PerElement(sizes) if sizes.len() != cells => {
            Err(Error::InvalidRequest(format!("TMOP: {} target sizes do not fit {cells} cells", sizes.len())))
        }
        _ => Ok(()),
    }
}
