//! Picks the elements to assemble, and refuses those that have no stiffness matrix.

use crate::backend::Backend;
use crate::error::{Error, Result};
use crate::evaluate::{Evaluation, Evaluator};
use crate::mesh::{Family, Mesh};
use crate::metric::{MetricSet, Status};
use crate::plan::Request;

pub(super) struct Cells {
    pub(super) dimension: usize,
    /// Each element's index in the mesh.
    pub(super) indices: Vec<usize>,
    pub(super) warnings: Vec<String>,
}

impl Cells {
    pub(super) fn of(mesh: &Mesh<'_>, order: usize, memory_limit: u64) -> Result<Self> {
        let present = || Family::ALL.iter().copied().filter(|&family| mesh.count(family) > 0);
        let dimension = (present().map(Family::dimension).max())
            .ok_or_else(|| Error::InvalidRequest("the mesh has no elements to assemble".into()))?;
        let (families, surfaces): (Vec<_>, Vec<_>) = present().partition(|family| family.dimension() == dimension);
        families.iter().try_for_each(|&family| check_order(family, order))?;
        let elements = families.iter().map(|&family| mesh.count(family)).sum();
        check_size(elements, mesh.node_count(), dimension, order, memory_limit)?;

        let evaluator = Evaluator::builder().backend(Backend::Cpu).build()?;
        let Evaluation { values, summary, .. } =
            evaluator.evaluate(mesh, &Request::new(MetricSet::empty()).keep_values(true))?;
        let statuses = values.as_ref().map_or(&[][..], |values| values.status_codes());
        let (mut indices, mut inverted) = (Vec::new(), Vec::new());
        for (index, &status) in statuses.iter().enumerate() {
            let Some(element) = mesh.element(index) else { continue };
            let (kind, nodes) = (element.element_type(), element.nodes());
            if kind.family().dimension() != dimension {
                continue;
            }
            let corners = &nodes[..kind.family().corner_count()];
            if order > 1 && (1..corners.len()).any(|at| corners[..at].contains(&corners[at])) {
                let cause = format!("element {} repeats a node, which only order 1 allows", element.id());
                return Err(Error::InvalidMesh(cause));
            }
            inverted.extend((status == Status::Inverted.code()).then(|| element.id()));
            indices.push(index);
        }
        if let Some(first) = inverted.first() {
            return Err(Error::InvalidMesh(format!(
                "an inverted mesh has no stiffness matrix: element {first} is inverted ({} of {} are)",
                inverted.len(),
                indices.len()
            )));
        }

        let mut warnings = mesh.warnings().to_vec();
        let left_out = surfaces.iter().map(|&family| (family.name(), mesh.count(family))).chain(mesh.skipped());
        warnings.extend(left_out.map(|(name, count)| format!("{name} cells are left out of the matrix: {count}")));
        let curved: u64 = families.iter().filter_map(|&family| Some(summary.family(family)?.higher_order())).sum();
        warnings.extend((curved > 0).then(|| format!("higher-order elements are taken as straight: {curved}")));
        Ok(Self { dimension, indices, warnings })
    }
}

fn check_order(family: Family, order: usize) -> Result<()> {
    let cause = match family {
        Family::Quad | Family::Hex => return Ok(()),
        Family::Tri | Family::Tet if order == 1 => return Ok(()),
        Family::Tri | Family::Tet => format!("the mesh has {family} elements, which take order 1 only"),
        _ => format!("the mesh has {family} elements; the stiffness matrix is defined for tri, quad, tet and hex"),
    };
    Err(Error::InvalidRequest(cause))
}

fn check_size(elements: u64, nodes: usize, dimension: usize, order: usize, memory_limit: u64) -> Result<()> {
    let [inside, points] = [order, order + 1].map(|side| side.pow(dimension as u32) as f64);
    let unknowns = nodes as f64 + elements as f64 * (inside - 1.0);
    // The eigensolver's basis and the factor grow with the unknowns, the geometry with the points, and
    // a surface's assembled matrix with their square.
    let assembled = if dimension == 2 { 24.0 * points * points } else { 0.0 };
    let bytes = 800.0 * unknowns + elements as f64 * (100.0 * points + assembled);
    let entries = elements as f64 * points.powi(if dimension == 2 { 2 } else { 1 });
    if bytes > memory_limit as f64 || entries > f64::from(i32::MAX) {
        let gib = bytes / f64::from(1 << 30);
        let excess = if bytes > memory_limit as f64 { "the memory limit" } else { "can be indexed" };
        let cause = format!("{elements} elements of order {order} need about {gib:.1} GiB, more than {excess}");
        return Err(Error::InvalidRequest(cause));
    }
    Ok(())
}
