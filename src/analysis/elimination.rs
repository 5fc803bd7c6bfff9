//! An approximate Cholesky factor of a weighted graph's Laplacian, after Kyng and Sachdeva.
//!
//! Eliminating a vertex would join all its neighbours in pairs. A random tree with the same expected
//! weights stands in for those edges, so the graph never grows, however stretched or graded the mesh is.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::mesh::generate::noise;

/// An edge, as one of its ends sees it.
#[derive(Clone, Copy)]
struct Edge {
    neighbour: u32,
    weight: f64,
}

/// An undirected graph with positive weights.
pub(super) struct Graph {
    /// The edges of each vertex. Both ends list an edge. It may be repeated, or lead to a vertex that is eliminated.
    edges: Vec<Vec<Edge>>,
    is_eliminated: Vec<bool>,
}

/// A vertex that waits to be eliminated. The order of the fields puts the one with the fewest neighbours first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    degree: usize,
    vertex: u32,
}

/// The elimination of one vertex.
struct Pivot {
    vertex: u32,
    /// The number of neighbours that it had left.
    degree: u32,
    /// One over the total weight of its edges, or 0 for the last vertex of a component.
    inverse_weight: f64,
}

/// The factors L·D·Lᵀ that come close to a graph's Laplacian.
pub(super) struct Factor {
    /// The entries of D, in the order of elimination.
    pivots: Vec<Pivot>,
    /// The columns of L, negated: the edges of each pivot in turn, with their shares of its total weight.
    shares: Vec<Edge>,
}

impl Graph {
    pub(super) fn new(vertices: usize) -> Self {
        Self { edges: vec![Vec::new(); vertices], is_eliminated: vec![false; vertices] }
    }

    /// Adds an edge, unless it would add nothing to the Laplacian.
    pub(super) fn join(&mut self, a: u32, b: u32, weight: f64) {
        if a != b && weight > 0.0 {
            self.edges[a as usize].push(Edge { neighbour: b, weight });
            self.edges[b as usize].push(Edge { neighbour: a, weight });
        }
    }

    /// Eliminates every vertex, those with few neighbours first.
    pub(super) fn factor(mut self) -> Factor {
        let vertices = 0..self.edges.len() as u32;
        let mut queue: BinaryHeap<_> = vertices.map(|vertex| Reverse(self.candidate(vertex))).collect();
        let mut factor = Factor { pivots: Vec::new(), shares: Vec::new() };
        while let Some(Reverse(queued)) = queue.pop() {
            // A degree is brought up to date only when its turn comes. If it has grown, the vertex waits again.
            let current = self.candidate(queued.vertex);
            if current.degree > queued.degree {
                queue.push(Reverse(current));
            } else {
                self.eliminate(current.vertex, &mut factor);
            }
        }
        factor
    }

    /// Finds a vertex's degree, after merging its repeated edges and dropping those to eliminated vertices.
    fn candidate(&mut self, vertex: u32) -> Candidate {
        let edges = &mut self.edges[vertex as usize];
        edges.retain(|edge| !self.is_eliminated[edge.neighbour as usize]);
        edges.sort_by_key(|edge| edge.neighbour);
        edges.dedup_by(|edge, kept| {
            let is_repeat = edge.neighbour == kept.neighbour;
            if is_repeat {
                kept.weight += edge.weight;
            }
            is_repeat
        });
        Candidate { degree: edges.len(), vertex }
    }

    /// Moves a vertex from the graph into the factor, and joins its neighbours by a random tree.
    fn eliminate(&mut self, vertex: u32, factor: &mut Factor) {
        self.is_eliminated[vertex as usize] = true;
        let mut edges = std::mem::take(&mut self.edges[vertex as usize]);
        edges.sort_by(|a, b| a.weight.total_cmp(&b.weight));
        let degree = edges.len();
        let sums = running_sums(&edges);
        let total = sums.last().copied().unwrap_or(f64::INFINITY);

        // Each neighbour but the heaviest is joined to one heavier partner, drawn in proportion to its weight. That
        // one edge carries the weight of the edges to all heavier neighbours that exact elimination would add.
        for (rank, edge) in edges.iter().enumerate().take(degree.saturating_sub(1)) {
            let heavier = total - sums[rank];
            let drawn = sums[rank] + heavier * noise(vertex.into(), rank as u64).abs();
            let partner = sums.partition_point(|&sum| sum < drawn).clamp(rank + 1, degree - 1);
            self.join(edge.neighbour, edges[partner].neighbour, edge.weight * heavier / total);
        }

        factor.pivots.push(Pivot { vertex, degree: degree as u32, inverse_weight: total.recip() });
        factor.shares.extend(edges.iter().map(|edge| Edge { neighbour: edge.neighbour, weight: edge.weight / total }));
    }
}

/// For each edge, its weight plus that of all before it.
fn running_sums(edges: &[Edge]) -> Vec<f64> {
    let mut sums = Vec::with_capacity(edges.len());
    let mut sum = 0.0;
    for edge in edges {
        sum += edge.weight;
        sums.push(sum);
    }
    sums
}

impl Factor {
    /// Solves, up to a constant on each component, for a right-hand side whose sum there is 0.
    pub(super) fn solve(&self, vector: &mut [f64]) {
        // Going forwards, each vertex hands its load on to its neighbours.
        let mut start = 0;
        for pivot in &self.pivots {
            let end = start + pivot.degree as usize;
            let load = vector[pivot.vertex as usize];
            for share in &self.shares[start..end] {
                vector[share.neighbour as usize] += share.weight * load;
            }
            vector[pivot.vertex as usize] = load * pivot.inverse_weight;
            start = end;
        }

        // Going backwards, each vertex adds the weighted mean of its neighbours, whose values are final by then.
        let mut end = self.shares.len();
        for pivot in self.pivots.iter().rev() {
            let start = end - pivot.degree as usize;
            let terms = self.shares[start..end].iter().map(|share| share.weight * vector[share.neighbour as usize]);
            vector[pivot.vertex as usize] += terms.sum::<f64>();
            end = start;
        }
    }
}
