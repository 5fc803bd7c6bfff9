//! Picks the elements to assemble, and refuses those that have no stiffness matrix.

use crate::backend::Backend;
use crate::error::{Error, Result};
use crate::evaluate::Evaluator;
use crate::mesh::{Element, Family, Mesh};
use crate::metric::{MetricSet, Status};
use crate::plan::Request;
use crate::stats::Summary;

/// The eigensolver's basis and the preconditioner's factor need about this much for each unknown.
const BYTES_PER_UNKNOWN: f64 = 800.0;
/// The geometry needs about this much for each quadrature point.
const BYTES_PER_POINT: f64 = 100.0;
/// A surface's matrix is assembled to be factorised, which takes this much for each entry of each element.
const BYTES_PER_ENTRY: f64 = 24.0;

/// The elements of a mesh that make up its stiffness matrix: all those of the highest dimension.
pub(super) struct Cells {
    pub(super) dimension: usize,
    /// Each element's index in the mesh.
    pub(super) indices: Vec<usize>,
    pub(super) warnings: Vec<String>,
}

impl Cells {
    /// Picks the elements. The checks that need only their numbers come first, so that hopeless work never starts.
    pub(super) fn of(mesh: &Mesh<'_>, order: usize, memory_limit: u64) -> Result<Self> {
        let Some(dimension) = families_of(mesh).map(Family::dimension).max() else {
            return Err(Error::InvalidRequest("the mesh has no elements to assemble".into()));
        };
        let mut elements = 0;
        for family in families_of(mesh).filter(|family| family.dimension() == dimension) {
            check_order(family, order)?;
            elements += mesh.count(family);
        }
        check_size(elements, mesh.node_count(), dimension, order, memory_limit)?;

        // A request without metrics still gives each element's status.
        let evaluator = Evaluator::builder().backend(Backend::Cpu).build()?;
        let evaluation = evaluator.evaluate(mesh, &Request::new(MetricSet::empty()).keep_values(true))?;
        let statuses = evaluation.values.as_ref().map(|values| values.status_codes()).unwrap_or_default();

        let mut indices = Vec::new();
        let mut inverted_ids = Vec::new();
        for (index, &status) in statuses.iter().enumerate() {
            let Some(element) = mesh.element(index) else { continue };
            if element.element_type().family().dimension() != dimension {
                continue;
            }
            if order > 1 && repeats_a_corner(&element) {
                let cause = format!("element {} repeats a node, which only order 1 allows", element.id());
                return Err(Error::InvalidMesh(cause));
            }
            if status == Status::Inverted.code() {
                inverted_ids.push(element.id());
            }
            indices.push(index);
        }
        if let Some(first) = inverted_ids.first() {
            return Err(Error::InvalidMesh(format!(
                "an inverted mesh has no stiffness matrix: element {first} is inverted ({} of {} are)",
                inverted_ids.len(),
                indices.len()
            )));
        }
        Ok(Self { dimension, indices, warnings: warnings(mesh, &evaluation.summary, dimension) })
    }
}

fn families_of(mesh: &Mesh<'_>) -> impl Iterator<Item = Family> {
    Family::ALL.iter().copied().filter(|&family| mesh.count(family) > 0)
}

fn repeats_a_corner(element: &Element) -> bool {
    let corners = &element.nodes()[..element.element_type().family().corner_count()];
    (1..corners.len()).any(|index| corners[..index].contains(&corners[index]))
}

/// The mesh's own warnings, and one for each way in which the matrix falls short of the mesh.
fn warnings(mesh: &Mesh<'_>, summary: &Summary, dimension: usize) -> Vec<String> {
    let left_out = |name: &str, count: u64| format!("{name} cells are left out of the matrix: {count}");
    let mut warnings = mesh.warnings().to_vec();
    let mut curved = 0;
    for family in families_of(mesh) {
        if family.dimension() != dimension {
            warnings.push(left_out(family.name(), mesh.count(family)));
        } else if let Some(statistics) = summary.family(family) {
            curved += statistics.higher_order();
        }
    }
    for (name, count) in mesh.skipped() {
        warnings.push(left_out(name, count));
    }
    if curved > 0 {
        warnings.push(format!("higher-order elements are taken as straight: {curved}"));
    }
    warnings
}

/// Refuses a family that has no basis of this order.
fn check_order(family: Family, order: usize) -> Result<()> {
    let cause = match family {
        Family::Quad | Family::Hex => return Ok(()),
        Family::Tri | Family::Tet if order == 1 => return Ok(()),
        Family::Tri | Family::Tet => format!("the mesh has {family} elements, which take order 1 only"),
        Family::Pyramid | Family::Wedge | Family::Knife => {
            format!("the mesh has {family} elements; the stiffness matrix is defined for tri, quad, tet and hex")
        }
    };
    Err(Error::InvalidRequest(cause))
}

/// Refuses work that would outgrow the memory limit, or indices of 32 bits.
fn check_size(elements: u64, nodes: usize, dimension: usize, order: usize, memory_limit: u64) -> Result<()> {
    // In a large mesh each element owns order^dimension unknowns, and one of those is a node of the mesh.
    let owned_unknowns = order.pow(dimension as u32) as f64;
    let unknowns = nodes as f64 + elements as f64 * (owned_unknowns - 1.0);
    let points = (order + 1).pow(dimension as u32) as f64;

    let is_assembled = dimension == 2;
    let matrix_bytes = if is_assembled { BYTES_PER_ENTRY * points * points } else { 0.0 };
    let bytes = BYTES_PER_UNKNOWN * unknowns + elements as f64 * (BYTES_PER_POINT * points + matrix_bytes);
    let entries_per_element = if is_assembled { points * points } else { points };

    let excess = if bytes > memory_limit as f64 {
        "the memory limit"
    } else if elements as f64 * entries_per_element > f64::from(i32::MAX) {
        "can be indexed"
    } else {
        return Ok(());
    };
    let gib = bytes / f64::from(1 << 30);
    let cause = format!("{elements} elements of order {order} need about {gib:.1} GiB, more than {excess}");
    Err(Error::InvalidRequest(cause))
}
