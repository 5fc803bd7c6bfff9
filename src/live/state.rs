//! What the CPU knows of a resident mesh, whichever backend measures it.

use std::fmt;
use std::sync::Arc;

use super::Statistics;
use super::cells::Cells;
use super::incremental::IncrementalStats;
use crate::error::{Error, Result};
use crate::evaluate::Evaluator;
use crate::mesh::{Family, Mesh};
use crate::metric::{Domain, Metric, Status, Subject, Target};
use crate::plan::{Plan, Request};
use crate::stats::Survey;

/// The nodes, cells and results of a resident mesh.
///
/// On the GPU, results and the nodes read from a vertex buffer are as old as the latest statistics.
pub struct State {
    pub(super) cells: Arc<Cells>,
    pub(super) points: Vec<[f64; 3]>,
    pub(super) request: Request,
    survey: Survey,
    /// A plan for each family that is present, in rising order.
    plans: Vec<Plan>,
    pub(super) results: IncrementalStats,
}

/// What makes a resident mesh start afresh.
pub(super) enum Change<'a> {
    /// The mesh gets other nodes and cells.
    Mesh(&'a Mesh<'a>),
    /// Other metrics are wanted.
    Request(&'a Request),
    /// The reference sizes and the orientation are taken anew.
    Reference,
}

impl State {
    /// Copies a mesh, with nothing measured yet.
    pub(super) fn new(mesh: &Mesh<'_>, request: &Request) -> Result<Self> {
        Self::assemble(Arc::new(Cells::new(mesh)?), mesh, request, request.survey.as_ref())
    }

    /// The state that takes over after a change, with nothing measured yet.
    pub(super) fn after(&self, change: Change<'_>) -> Result<Self> {
        let mut next = match change {
            Change::Mesh(mesh) => Self::assemble(Arc::new(Cells::new(mesh)?), mesh, &self.request, Some(&self.survey))?,
            Change::Request(request) => {
                let survey = request.survey.as_ref().unwrap_or(&self.survey);
                Self::assemble(self.cells.clone(), &self.mesh()?, request, Some(survey))?
            }
            Change::Reference => Self::assemble(self.cells.clone(), &self.mesh()?, &self.request, None)?,
        };
        // A host that watches the revision must see it rise across the change.
        next.results.statistics.revision = self.results.statistics.revision;
        Ok(next)
    }

    /// Makes a state for the `cells` of a mesh. The mesh is surveyed unless `survey` covers all of its families.
    fn assemble(cells: Arc<Cells>, mesh: &Mesh<'_>, request: &Request, survey: Option<&Survey>) -> Result<Self> {
        check_request(request, mesh.element_count())?;
        let families: Vec<Family> = Family::ALL.iter().copied().filter(|&family| mesh.count(family) > 0).collect();
        let survey = match survey {
            Some(survey) if families.iter().all(|&family| survey.has(family)) => survey.clone(),
            _ => Evaluator::new().survey(mesh)?,
        };
        let plans: Vec<Plan> = families.iter().map(|&family| request.plan(family, Some(&survey))).collect();
        Ok(Self {
            results: IncrementalStats::new(cells.clone(), &plans, request.worst),
            points: (0..mesh.node_count()).filter_map(|node| mesh.point(node)).collect(),
            request: request.clone(),
            cells,
            survey,
            plans,
        })
    }

    /// The number of cells, those that are not measured included.
    pub(super) fn cell_count(&self) -> usize {
        self.cells.mesh.element_count()
    }

    /// Checks that a node exists.
    pub(super) fn check_node(&self, node: u32) -> Result<()> {
        let count = self.points.len();
        if node as usize >= count {
            return Err(Error::InvalidMesh(format!(
                "there is no node {node}: there are {count} nodes, counted from 0"
            )));
        }
        Ok(())
    }

    /// Moves all of the nodes, or none.
    pub(super) fn move_nodes(&mut self, moves: &[(u32, [f64; 3])]) -> Result<()> {
        for &(node, position) in moves {
            self.check_node(node)?;
            if !position.iter().all(|coordinate| coordinate.is_finite()) {
                let cause = format!("node {node} cannot move to {position:?}, which is not finite");
                return Err(Error::InvalidMesh(cause));
            }
        }
        for &(node, position) in moves {
            self.points[node as usize] = position;
        }
        Ok(())
    }

    /// The plan of a family that is present.
    pub(super) fn plan(&self, family: Family) -> &Plan {
        &self.plans[self.plans.partition_point(|plan| plan.family < family)]
    }

    /// The position of a metric among the [`metrics`](Self::metrics), if it is one of them.
    pub(super) fn column_of(&self, metric: Metric) -> Option<usize> {
        self.metrics().binary_search(&metric).ok()
    }

    /// The statistics of the results that have been entered.
    pub(super) fn summarise(&mut self) -> &Statistics {
        self.results.summarise(&self.points.as_slice().into())
    }

    /// The position of each node.
    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// The mesh as it is now, to save or to evaluate in full. This looks at every node, and fails if
    /// a vertex buffer held one that is not finite.
    pub fn mesh(&self) -> Result<Mesh<'_>> {
        // The annotation shortens the lifetime of the copy to that of the points.
        let cells: &Mesh<'_> = &self.cells.mesh;
        cells.with_points(&self.points)
    }

    /// The indices of the measurable elements that use a node.
    pub fn elements_at(&self, node: u32) -> &[u32] {
        self.cells.at_nodes.at(node)
    }

    /// The requested metrics that are defined for a family of the mesh.
    pub fn metrics(&self) -> &[Metric] {
        &self.results.metrics
    }

    /// The values of one of the [`metrics`](Self::metrics), by index; NaN where it is not defined.
    pub fn values(&self, metric: Metric) -> Option<&[f64]> {
        self.column_of(metric).map(|column| self.results.columns[column].as_slice())
    }

    /// The status of the cell at an index, if it is measured.
    pub fn status(&self, index: usize) -> Option<Status> {
        Status::from_code(self.results.statuses.get(index)?.code())
    }

    /// Whether the shaders cannot vouch for the values and the status of the cell at an index.
    pub fn is_doubted(&self, index: usize) -> bool {
        self.results.statuses.get(index).is_some_and(|status| status.is_doubted())
    }

    /// The reference sizes and the orientation, which edits leave unchanged. With
    /// [`Request::survey`], a full evaluation uses the same.
    pub fn survey(&self) -> &Survey {
        &self.survey
    }
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nodes = self.points.len();
        let cells = self.cell_count();
        f.debug_struct("State").field("nodes", &nodes).field("cells", &cells).finish_non_exhaustive()
    }
}

/// Checks that a request suits a resident mesh with a number of cells.
fn check_request(request: &Request, cells: usize) -> Result<()> {
    request.check()?;
    let mut other_subjects = Subject::all().filter(|subject| subject.domain() != Domain::Cell);
    let has_other_metrics = other_subjects.any(|subject| request.metrics.of(subject).next().is_some());
    if !request.requirements.is_empty() || has_other_metrics {
        let cause = "a resident mesh has neither requirements nor metrics of nodes; evaluate its mesh for those";
        return Err(Error::InvalidRequest(cause.into()));
    }
    if let Target::PerElement(sizes) = &request.tmop.target
        && sizes.len() != cells
    {
        return Err(Error::InvalidRequest(format!("TMOP: {} target sizes do not fit {cells} cells", sizes.len())));
    }
    Ok(())
}
