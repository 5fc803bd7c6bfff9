//! Numbers the unknowns that elements share, and finds the parts that share none.

use std::collections::HashMap;

const NONE: u32 = u32::MAX;

/// A point inside an edge or a face: its lowest node, the opposite one, and for each direction the next
/// node with the number of steps towards it. Every element that has the point gives the same key.
type Key = (u32, u32, [(u32, u8); 2]);

pub(super) struct Numbering {
    order: usize,
    of_node: Vec<u32>,
    shared: HashMap<Key, u32>,
    pub(super) count: u32,
}

impl Numbering {
    pub(super) fn new(nodes: usize, order: usize) -> Self {
        Self { order, of_node: vec![NONE; nodes], shared: HashMap::new(), count: 0 }
    }

    pub(super) fn node(&mut self, node: u32) -> u32 {
        let unknown = &mut self.of_node[node as usize];
        if *unknown == NONE {
            *unknown = next(&mut self.count);
        }
        *unknown
    }

    /// The unknown at a lattice point of a quad or hex whose corner `x + 2y + 4z` is at (x, y, z).
    pub(super) fn lattice_point(&mut self, corners: &[u32], point: &[usize]) -> u32 {
        let order = self.order;
        let axes_where = |test: &dyn Fn(usize) -> bool| -> usize {
            point.iter().enumerate().map(|(axis, &at)| usize::from(test(at)) << axis).sum()
        };
        let (far, free) = (axes_where(&|at| at == order), axes_where(&|at| 0 < at && at < order));
        if free == 0 {
            return self.node(corners[far]);
        }
        if free == corners.len() - 1 {
            return next(&mut self.count);
        }
        let around = (0..corners.len()).filter(|corner| corner & !free == far);
        let origin = around.min_by_key(|&corner| corners[corner]).unwrap_or(far);
        let mut steps = [(NONE, 0); 2];
        for (step, axis) in steps.iter_mut().zip((0..point.len()).filter(|axis| free >> axis & 1 == 1)) {
            let distance = if origin >> axis & 1 == 1 { order - point[axis] } else { point[axis] };
            *step = (corners[origin ^ 1 << axis], distance as u8);
        }
        steps.sort_unstable();
        *self.shared.entry((corners[origin], corners[origin ^ free], steps)).or_insert_with(|| next(&mut self.count))
    }
}

fn next(count: &mut u32) -> u32 {
    std::mem::replace(count, *count + 1)
}

/// The connected parts. A vector that is constant on each is in the null space of the matrix.
pub(super) struct Components {
    of_unknown: Vec<u32>,
    sizes: Vec<f64>,
    /// The lowest unknown of each.
    pub(super) roots: Vec<u32>,
}

impl Components {
    pub(super) fn new(unknowns: u32, links: impl Iterator<Item = (u32, u32)>) -> Self {
        fn root(parents: &mut [u32], mut at: u32) -> u32 {
            while parents[at as usize] != at {
                parents[at as usize] = parents[parents[at as usize] as usize];
                at = parents[at as usize];
            }
            at
        }
        let mut parents: Vec<u32> = (0..unknowns).collect();
        for (a, b) in links {
            let (a, b) = (root(&mut parents, a), root(&mut parents, b));
            parents[a.max(b) as usize] = a.min(b);
        }
        let mut parts = Self { of_unknown: Vec::new(), sizes: Vec::new(), roots: Vec::new() };
        for unknown in 0..unknowns {
            let known = parts.of_unknown.get(root(&mut parents, unknown) as usize).copied();
            let part = known.unwrap_or_else(|| {
                parts.roots.push(unknown);
                parts.sizes.push(0.0);
                parts.sizes.len() as u32 - 1
            });
            parts.sizes[part as usize] += 1.0;
            parts.of_unknown.push(part);
        }
        parts
    }

    pub(super) fn count(&self) -> usize {
        self.roots.len()
    }

    /// Removes a vector's part in the null space.
    pub(super) fn remove_means(&self, vector: &mut [f64]) {
        let mut means = vec![0.0; self.count()];
        self.of_unknown.iter().zip(&*vector).for_each(|(&part, value)| means[part as usize] += value);
        means.iter_mut().zip(&self.sizes).for_each(|(sum, size)| *sum /= size);
        self.of_unknown.iter().zip(vector).for_each(|(&part, value)| *value -= means[part as usize]);
    }
}
