//! The stiffness matrix of a whole mesh, as something that multiplies vectors. It is never formed.

use super::cells::Cells;
use super::components::{Components, DisjointSets};
use super::group::{Basis, ElementGroup};
use super::line::{Lanes, LineBasis};
use super::numbering::Numbering;
use crate::error::Result;
use crate::mesh::Mesh;

/// The stiffness matrix divided by [`scale`](Self::scale), held as its elements' shares.
pub(super) struct Operator {
    pub(super) dimension: usize,
    /// The number of rows.
    pub(super) unknowns: usize,
    pub(super) components: Components,
    /// The conductances are divided by this, so that no unit of length can overflow a sum of squares.
    pub(super) scale: f64,
    /// The simplices, and then the quads or hexes. No group is empty.
    pub(super) groups: Vec<ElementGroup>,
}

impl Operator {
    pub(super) fn new(mesh: &Mesh<'_>, cells: &Cells, order: usize) -> Result<Self> {
        let dimension = cells.dimension;
        let mut simplices = ElementGroup::new(dimension, Basis::Simplex);
        let mut quads_or_hexes = ElementGroup::new(dimension, Basis::Product(Box::new(LineBasis::new(order))));
        let mut numbering = Numbering::new(mesh.node_count(), order);
        for element in cells.indices.iter().filter_map(|&index| mesh.element(index)) {
            let is_simplex = element.element_type().family().corner_count() == dimension + 1;
            let group = if is_simplex { &mut simplices } else { &mut quads_or_hexes };
            group.push(mesh, &element, &mut numbering)?;
        }
        let mut groups = vec![simplices, quads_or_hexes];
        groups.retain(|group| group.elements > 0);

        let scale = divide_by_largest_conductance(&mut groups);
        let components = find_components(&groups, numbering.count);
        Ok(Self { dimension, unknowns: numbering.count as usize, components, scale, groups })
    }

    pub(super) fn multiplier(&self) -> Multiplier<'_> {
        Multiplier { operator: self, local: Vec::new() }
    }
}

/// Multiplies vectors by an [`Operator`], and keeps its working memory from one product to the next.
pub(super) struct Multiplier<'a> {
    operator: &'a Operator,
    /// A value for each node of each element of a group.
    local: Vec<Lanes>,
}

impl Multiplier<'_> {
    pub(super) fn multiply(&mut self, vector: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; self.operator.unknowns];
        for group in &self.operator.groups {
            group.add_product(vector, &mut product, &mut self.local);
        }
        product
    }
}

/// Makes the largest conductance 1, and returns what it was.
fn divide_by_largest_conductance(groups: &mut [ElementGroup]) -> f64 {
    let conductances = groups.iter().flat_map(|group| group.conductances.as_flattened());
    let largest = conductances.copied().fold(0.0, f64::max);
    for group in groups {
        for entry in group.conductances.as_flattened_mut() {
            *entry /= largest;
        }
    }
    largest
}

/// Joins each unknown of each element to the element's first.
fn find_components(groups: &[ElementGroup], unknowns: u32) -> Components {
    let mut sets = DisjointSets::new(unknowns);
    for pack in groups.iter().flat_map(ElementGroup::packs) {
        let first = pack.unknowns[0];
        for other in &pack.unknowns[1..] {
            for lane in 0..pack.elements {
                sets.join(first[lane], other[lane]);
            }
        }
    }
    Components::new(sets)
}
