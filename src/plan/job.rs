//! What a backend is given: a piece of a mesh and its plans.

use super::{NodePlan, Plan};
use crate::mesh::topology::Fans;
use crate::mesh::{Family, Mesh};

/// The work on the cells of one piece.
pub(crate) struct Job<'a> {
    pub(crate) mesh: &'a Mesh<'a>,
    /// There is one for each family to measure.
    pub(crate) plans: Vec<Plan>,
    /// The length of the lists of the worst.
    pub(crate) keep: usize,
    /// The index of the mesh's first cell among those of all pieces.
    pub(crate) first_index: usize,
}

impl Job<'_> {
    pub(crate) fn plan(&self, family: Family) -> Option<&Plan> {
        self.plans.iter().find(|plan| plan.family == family)
    }
}

/// The work on the nodes of one piece.
pub(crate) struct NodeJob<'a> {
    pub(crate) mesh: &'a Mesh<'a>,
    pub(crate) plan: NodePlan,
    pub(crate) fans: Fans,
}
