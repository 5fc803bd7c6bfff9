//! A batch's nodes as the shaders read them.

use std::ops::Range;

use rayon::prelude::*;

use super::units::MeshUnits;
use crate::backend::Precision;
use crate::mesh::{Points, with_points};

/// So many nodes make one parallel task.
const TASK: usize = 1 << 14;

/// Memory that is kept from batch to batch.
#[derive(Default)]
pub(super) struct Upload {
    points: Vec<[u64; 3]>,
    /// The numbers 0, 1, 2 and so on.
    in_turn: Vec<u32>,
}

/// The points of a batch, and the numbers by which its elements name them.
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
        units: MeshUnits,
        precision: Precision,
    ) -> Nodes<'a> {
        let range = range_of(numbers);
        let len = range.len().min(numbers.len());
        if self.points.len() < len {
            self.points = bytemuck::zeroed_vec(len);
        }
        let points = &mut self.points[..len];
        let encode = units.encoder(precision);
        if range.len() <= numbers.len() {
            let first = range.start as u32;
            with_points!(all, all => convert(points, &all[range], |node| encode(node.position())));
            return Nodes { points, connectivity: numbers, first };
        }
        with_points!(all, all => convert(points, numbers, |&number| encode(all[number as usize].position())));
        self.in_turn.extend(self.in_turn.len() as u32..len as u32);
        Nodes { points, connectivity: &self.in_turn[..len], first: 0 }
    }
}

/// From the lowest of some node numbers to the highest.
fn range_of(numbers: &[u32]) -> Range<usize> {
    let extremes = |numbers: &[u32]| {
        let mut low = u32::MAX;
        let mut high = 0;
        for &number in numbers {
            low = low.min(number);
            high = high.max(number);
        }
        (low, high)
    };
    let parts = numbers.par_chunks(4 * TASK).map(extremes);
    let (low, high) = parts.reduce(|| extremes(&[]), |a, b| (a.0.min(b.0), a.1.max(b.1)));
    low as usize..high as usize + 1
}

/// Makes a point of each item, in parallel.
fn convert<T: Sync>(points: &mut [[u64; 3]], items: &[T], to_point: impl Fn(&T) -> [u64; 3] + Sync) {
    points.par_chunks_mut(TASK).zip(items.par_chunks(TASK)).for_each(|(points, items)| {
        for (point, item) in points.iter_mut().zip(items) {
            *point = to_point(item);
        }
    });
}
