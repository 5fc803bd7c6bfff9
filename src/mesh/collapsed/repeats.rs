//! A quick test for elements that have a node at two corners. Every mesh goes through it when it is checked.

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, dispatch, u32x8};

use crate::mesh::{ElementType, Family, Run, Section};

/// The most cells whose nodes should be copied for the test at a time, so that they stay in the first-level cache.
pub(in crate::mesh) const CELLS_PER_COPY: usize = 512;

/// The type of a run's elements, if they are measured and there is something simpler that they could be.
pub(super) fn collapsible_type(run: &Run) -> Option<ElementType> {
    let kind = run.measured_type()?;
    match kind.family() {
        Family::Quad | Family::Pyramid | Family::Wedge | Family::Hex => Some(kind),
        Family::Tri | Family::Tet | Family::Knife => None,
    }
}

/// The type of a run's elements, if they could collapse and one has a node at two corners. In that case `nodes` is
/// left holding the nodes of the run.
pub(in crate::mesh) fn type_with_repeats(
    section: &Section<'_>,
    run: &Run,
    nodes: &mut Vec<u32>,
) -> Option<ElementType> {
    let kind = collapsible_type(run)?;
    nodes.clear();
    section.append_nodes(run, nodes);
    any_repeats(kind, nodes).then_some(kind)
}

/// Whether any of the elements whose nodes are listed has a node at two corners.
pub(super) fn any_repeats(kind: ElementType, nodes: &[u32]) -> bool {
    let stride = kind.node_count();
    match kind.family() {
        Family::Tri => any_repeats_among::<3>(nodes, stride),
        Family::Quad | Family::Tet => any_repeats_among::<4>(nodes, stride),
        Family::Pyramid => any_repeats_among::<5>(nodes, stride),
        Family::Wedge => any_repeats_among::<6>(nodes, stride),
        Family::Knife => any_repeats_among::<7>(nodes, stride),
        Family::Hex => dispatch!(Level::new(), simd => any_repeats_in_hexes(simd, nodes, stride)),
    }
}

/// Compares the corners with themselves rotated by up to half their number, which reaches every pair. With a fixed
/// count and no early exit, the comparisons unroll and vectorise.
fn any_repeats_among<const CORNERS: usize>(nodes: &[u32], stride: usize) -> bool {
    let mut equal = [0_u32; CORNERS];
    for corners in nodes.chunks_exact(stride).filter_map(<[u32]>::first_chunk::<CORNERS>) {
        for rotation in 1..=CORNERS / 2 {
            for corner in 0..CORNERS {
                equal[corner] |= u32::from(corners[corner] == corners[(corner + rotation) % CORNERS]);
            }
        }
    }
    equal != [0; CORNERS]
}

/// Does the same for eight corners, where the compiler does not see by itself that they are one vector.
#[inline(always)]
fn any_repeats_in_hexes<S: Simd>(simd: S, nodes: &[u32], stride: usize) -> bool {
    let mut found = false;
    for element in nodes.chunks_exact(stride) {
        let corners = u32x8::from_slice(simd, &element[..8]);
        let equal = corners.simd_eq(corners.rotate_elements_left::<1>())
            | corners.simd_eq(corners.rotate_elements_left::<2>())
            | corners.simd_eq(corners.rotate_elements_left::<3>())
            | corners.simd_eq(corners.rotate_elements_left::<4>());
        found |= equal.any_true();
    }
    found
}
