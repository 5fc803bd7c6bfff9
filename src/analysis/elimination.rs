//! An approximate Cholesky factor of a weighted graph's Laplacian, after Kyng and Sachdeva.
//!
//! Eliminating a vertex would join all its neighbours in pairs. A random tree with the same expected
//! weights stands in for those edges, so the graph never grows, however stretched or graded the mesh is.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::mesh::generate::noise;

pub(super) struct Graph {
    /// Both ends list an edge. It may be repeated, or lead to a vertex that is gone.
    edges: Vec<Vec<(u32, f64)>>,
}

pub(super) struct Factor {
    /// In the order of elimination: the vertex, its number of neighbours, and the inverse of their total weight.
    pivots: Vec<(u32, u32, f64)>,
    /// The neighbours of each in turn, with their shares of that weight.
    shares: Vec<(u32, f64)>,
}

impl Graph {
    pub(super) fn new(vertices: usize) -> Self {
        Self { edges: vec![Vec::new(); vertices] }
    }

    pub(super) fn join(&mut self, a: u32, b: u32, weight: f64) {
        if a != b && weight > 0.0 {
            self.edges[a as usize].push((b, weight));
            self.edges[b as usize].push((a, weight));
        }
    }

    /// Merges the repeated edges of a vertex, drops those to vertices that are gone, and counts the rest.
    fn tidy(&mut self, vertex: u32, gone: &[bool]) -> usize {
        let edges = &mut self.edges[vertex as usize];
        edges.retain(|&(other, _)| !gone[other as usize]);
        edges.sort_by_key(|&(other, _)| other);
        edges.dedup_by(|repeat, kept| {
            let same = repeat.0 == kept.0;
            kept.1 += if same { repeat.1 } else { 0.0 };
            same
        });
        edges.len()
    }

    pub(super) fn factor(mut self) -> Factor {
        let mut gone = vec![false; self.edges.len()];
        let mut queue: BinaryHeap<_> =
            (0..gone.len() as u32).map(|vertex| Reverse((self.tidy(vertex, &gone), vertex))).collect();
        let mut factor = Factor { pivots: Vec::new(), shares: Vec::new() };
        while let Some(Reverse((queued_degree, vertex))) = queue.pop() {
            // Few neighbours first; a degree is brought up to date only when its turn comes.
            let degree = self.tidy(vertex, &gone);
            if degree > queued_degree {
                queue.push(Reverse((degree, vertex)));
                continue;
            }
            gone[vertex as usize] = true;
            let mut star = std::mem::take(&mut self.edges[vertex as usize]);
            star.sort_by(|a, b| a.1.total_cmp(&b.1));
            let running_sum = |sum: &mut f64, edge: &(u32, f64)| {
                *sum += edge.1;
                Some(*sum)
            };
            let sums: Vec<f64> = star.iter().scan(0.0, running_sum).collect();
            let total = sums.last().copied().unwrap_or(f64::INFINITY);
            for (at, &(neighbour, weight)) in star.iter().enumerate().take(degree.saturating_sub(1)) {
                let heavier = total - sums[at];
                let drawn = sums[at] + heavier * noise(vertex.into(), at as u64).abs();
                let partner = sums.partition_point(|&sum| sum < drawn).clamp(at + 1, degree - 1);
                self.join(neighbour, star[partner].0, weight * heavier / total);
            }
            factor.pivots.push((vertex, degree as u32, total.recip()));
            factor.shares.extend(star.iter().map(|&(neighbour, weight)| (neighbour, weight / total)));
        }
        factor
    }
}

impl Factor {
    /// Solves, up to a constant on each component, for a right-hand side whose sum there is 0.
    pub(super) fn solve(&self, vector: &mut [f64]) {
        let mut end = 0;
        for &(vertex, degree, inverse) in &self.pivots {
            let (value, star) = (vector[vertex as usize], &self.shares[end..end + degree as usize]);
            star.iter().for_each(|&(neighbour, share)| vector[neighbour as usize] += share * value);
            vector[vertex as usize] = value * inverse;
            end += star.len();
        }
        for &(vertex, degree, _) in self.pivots.iter().rev() {
            let star = &self.shares[end - degree as usize..end];
            vector[vertex as usize] += star.iter().map(|&(other, share)| share * vector[other as usize]).sum::<f64>();
            end -= star.len();
        }
    }
}
