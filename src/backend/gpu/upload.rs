//! A batch's nodes as the shaders read them.

use rayon::prelude::*;

use super::units::MeshUnits;
use crate::backend::Precision;
use crate::mesh::{Points, with_points};

/// Nodes in one parallel task.
const TASK: usize = 1 << 14;

/// Memory that is kept from batch to batch.
#[derive(Default)]
pub(super) struct Upload {
    points: Vec<[u64; 3]>,
    /// 0, 1, 2, ...
    in_turn: Vec<u32>,
}

pub(super) struct Nodes<'a> {
    pub(super) points: &'a [[u64; 3]],
    pub(super) connectivity: &'a [u32],
    /// The number in `connectivity` of the first of `points`.
    pub(super) first: u32,
}

impl Upload {
    /// The range of nodes that the elements use; or, if they are scattered over a longer one, each
    /// element's own copies. So there are never more points than node numbers.
    pub(super) fn prepare<'a>(
        &'a mut self,
        all: &Points<'_>,
        numbers: &'a [u32],
        frame: MeshUnits,
        precision: Precision,
    ) -> Nodes<'a> {
        let span =
            |numbers: &[u32]| numbers.iter().fold((u32::MAX, 0), |(low, high), &node| (low.min(node), high.max(node)));
        let (low, high) =
            numbers.par_chunks(4 * TASK).map(span).reduce(|| span(&[]), |a, b| (a.0.min(b.0), a.1.max(b.1)));
        let range = low as usize..high as usize + 1;
        let len = range.len().min(numbers.len());
        if self.points.len() < len {
            self.points = bytemuck::zeroed_vec(len);
        }
        let (points, encode) = (&mut self.points[..len], frame.encoder(precision));
        if range.len() <= numbers.len() {
            with_points!(all, all => points.par_chunks_mut(TASK).zip(all[range].par_chunks(TASK)).for_each(|(points, nodes)| {
                points.iter_mut().zip(nodes).for_each(|(point, node)| *point = encode(node.position()));
            }));
            return Nodes { points, connectivity: numbers, first: low };
        }
        with_points!(all, all => points.par_chunks_mut(TASK).zip(numbers.par_chunks(TASK)).for_each(|(points, numbers)| {
            points.iter_mut().zip(numbers).for_each(|(point, &node)| *point = encode(all[node as usize].position()));
        }));
        self.in_turn.extend(self.in_turn.len() as u32..len as u32);
        Nodes { points, connectivity: &self.in_turn[..len], first: 0 }
    }
}
