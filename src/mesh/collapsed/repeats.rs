//! A quick test for elements that have a node at two corners. Every mesh goes through it when it is checked.

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, dispatch, mask32x8, u32x8};

use crate::mesh::{Cell, ElementType, Family, Run, Section};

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
    let mut equal = mask32x8::splat(simd, false);
    for element in nodes.chunks_exact(stride) {
        equal |= equal_corners(u32x8::from_slice(simd, &element[..8]));
    }
    equal.any_true()
}

/// Whether a run is of linear hexes in 32-bit numbers, each with eight different nodes that exist.
///
/// This settles the commonest large meshes in one loop, which does its comparing while it waits for memory.
pub(in crate::mesh) fn is_of_whole_hexes(section: &Section<'_>, run: &Run, node_count: usize) -> bool {
    if run.cell != Cell::Measured(ElementType::Hex8) || run.stored.len() != 8 * run.cells.len() {
        return false;
    }
    let Some(words) = section.connectivity.words(run.stored.clone()) else { return false };
    // A number from 2³¹ on may be a negative one.
    let limit = node_count.min(1 << 31) as u32;
    dispatch!(Level::new(), simd => all_differ_and_are_below(simd, words.as_chunks().0, limit))
}

#[inline(always)]
fn all_differ_and_are_below<S: Simd>(simd: S, hexes: &[[[u8; 4]; 8]], limit: u32) -> bool {
    let mut equal = mask32x8::splat(simd, false);
    let mut highest = u32x8::splat(simd, 0);
    for &hex in hexes {
        let corners = u32x8::from_slice(simd, &bytemuck::cast::<_, [u32; 8]>(hex));
        equal |= equal_corners(corners);
        highest = highest.max(corners);
    }
    !equal.any_true() && highest.simd_lt(limit).all_true()
}

/// A mask in which some lane is true if two of the corners are equal.
#[inline(always)]
fn equal_corners<S: Simd>(corners: u32x8<S>) -> mask32x8<S> {
    // Rotating each half of a vector is much cheaper than rotating the whole, and also reaches every pair.
    let next = corners.slide_within_blocks::<1>(corners);
    let opposite = corners.slide_within_blocks::<2>(corners);
    let other_half = corners.rotate_elements_left::<4>();
    let within_halves = corners.simd_eq(next) | corners.simd_eq(opposite);
    let between_halves = other_half.simd_eq(corners) | other_half.simd_eq(next) | other_half.simd_eq(opposite);
    within_halves | between_halves
}
