//! Replaces collapsed elements by the simpler ones that they are.

use std::ops::Range;

use super::repeats::collapsible_type;
use super::shape::{Shape, ShapeCache};
use crate::mesh::section::copy_ghosts;
use crate::mesh::{Assembler, Cell, ElementType, Section};

/// A copy of some cells of a section, with the collapsed ones replaced.
pub(super) fn reduced_copy(section: &Section<'_>, cells: Range<usize>) -> Vec<Section<'static>> {
    let mut assembler = Assembler::default();
    let mut shapes = ShapeCache::default();
    let mut run_nodes = Vec::new();
    for run in section.runs(cells.clone()) {
        run_nodes.clear();
        section.append_nodes(&run, &mut run_nodes);
        let count = run.cell.measured_node_count();
        let collapsible = collapsible_type(&run);
        for (position, cell) in run.cells.enumerate() {
            let nodes = &run_nodes[position * count..][..count];
            let id = section.id(cell);
            if let Some(kind) = collapsible
                && let Some(shape) = shapes.simpler_shape(kind, nodes)
            {
                let (simpler_cell, simpler_nodes) = simplified(run.cell, nodes, shape);
                assembler.push(simpler_cell, &simpler_nodes, id, run.block);
            } else {
                assembler.push(run.cell, nodes, id, run.block);
            }
        }
    }
    let mut copies = assembler.finish();
    copy_ghosts(section, cells.start, &mut copies);
    copies
}

/// The simpler element's cell and nodes. A quadratic one stays quadratic where each of its edges has one mid node.
fn simplified(stored: Cell, nodes: &[u32], shape: &Shape) -> (Cell, Vec<u32>) {
    let corners: Vec<u32> = shape.corners.iter().map(|&corner| nodes[usize::from(corner)]).collect();
    let Cell::Measured(stored) = stored else { return (Cell::Corners(shape.family), corners) };
    if !stored.is_curved() {
        return (Cell::Measured(shape.family.linear()), corners);
    }

    let curved_types = ElementType::ALL.iter().filter(|kind| kind.family() == shape.family && kind.is_curved());
    // The type with the most nodes is tried first.
    for &kind in curved_types.rev() {
        let find = |between: &&[usize]| mid_node(stored, nodes, between.iter().map(|&corner| corners[corner]));
        if let Some(mid_nodes) = kind.mid_nodes().iter().map(find).collect::<Option<Vec<u32>>>() {
            return (Cell::Measured(kind), [corners, mid_nodes].concat());
        }
    }
    (Cell::Corners(shape.family), corners)
}

/// The node that an element has midway between some of its corner nodes, if it has exactly one there. Several of a
/// collapsed element's edges or faces can lie between the same nodes.
fn mid_node(kind: ElementType, nodes: &[u32], between: impl ExactSizeIterator<Item = u32> + Clone) -> Option<u32> {
    let mid_nodes = &nodes[kind.family().corner_count()..];
    let mut found = None;
    for (corners, &node) in kind.mid_nodes().iter().zip(mid_nodes) {
        let has_node = |wanted: u32| corners.iter().any(|&corner| nodes[corner] == wanted);
        if corners.len() == between.len() && between.clone().all(has_node) {
            if found.is_some_and(|other| other != node) {
                return None;
            }
            found = Some(node);
        }
    }
    found
}
