//! A request worked out for the nodes.

use super::Request;
use crate::error::{Error, Result};
use crate::mesh::Family;
use crate::metric::{Definition, Interval, Limit, Subject};
use crate::stats::Survey;

/// What every backend needs to know to measure the nodes.
#[derive(Clone, Debug)]
pub(crate) struct NodePlan {
    /// The metrics wanted, in the order of their summaries.
    pub(crate) definitions: Vec<&'static Definition>,
    /// The acceptable range of each.
    pub(crate) acceptable: Vec<Interval>,
    pub(crate) limits: Vec<Limit>,
    /// It is 1 where cells run counter-clockwise, and otherwise −1.
    pub(crate) orientation: f64,
}

impl NodePlan {
    /// The plan for a mesh with this survey; `None` unless a metric of nodes is requested. It is an error if the mesh
    /// cannot have such metrics.
    pub(crate) fn new(request: &Request, survey: &Survey) -> Result<Option<Self>> {
        let definitions: Vec<_> = request.metrics.of(Subject::Nodes).collect();
        let Some(first) = definitions.first() else { return Ok(None) };
        if let Some(obstacle) = obstacle(survey) {
            let metric = first.metric();
            return Err(Error::InvalidRequest(format!(
                "`{metric}` needs a mesh of triangles and quads in the xy plane, but {obstacle}"
            )));
        }
        let is_clockwise = request.normal.or(survey.normal()).is_some_and(|normal| normal[2] < 0.0);
        Ok(Some(Self {
            acceptable: request.acceptable_ranges(&definitions),
            limits: request.limits(Subject::Nodes),
            orientation: if is_clockwise { -1.0 } else { 1.0 },
            definitions,
        }))
    }
}

/// What keeps a mesh from being one of triangles and quads in the xy plane.
fn obstacle(survey: &Survey) -> Option<String> {
    let solid = Family::ALL.iter().find(|&&family| family.dimension() == 3 && survey.has(family));
    if let Some(family) = solid {
        Some(format!("this one has {family} elements"))
    } else if !survey.has(Family::Tri) && !survey.has(Family::Quad) {
        Some("this one has neither".into())
    } else if !survey.is_planar() {
        Some("the nodes of this one do not all have the same z".into())
    } else {
        None
    }
}
