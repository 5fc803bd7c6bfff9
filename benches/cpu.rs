//! The CPU backend on a million elements in memory, beside the floor: only gathering their nodes.
//!
//! `cargo bench --bench cpu [-- WORD...]` prints a Markdown table of the meshes whose names hold a word.

use std::hint::black_box;
use std::time::Instant;

use meshgauge::generate::{Grid, Kind};
use meshgauge::{Backend, ElementType, Elements, Evaluator, Mesh, MetricSet, Request, Result};
use rayon::prelude::*;

/// The requests that are timed, a column for each.
const METRICS: [&str; 4] = ["scaled_jacobian", "default", "verdict", "all"];
const REPEATS: usize = 7;
/// A task of the floor reads this many nodes.
const NODES_PER_TASK: usize = 1 << 16;

/// The meshes that are timed, a row for each.
const CASES: [Case; 10] = [
    Case { kind: Kind::Tri, side: 707, layout: Layout::Grid },
    Case { kind: Kind::Quad, side: 1000, layout: Layout::Grid },
    Case { kind: Kind::Tet, side: 55, layout: Layout::Grid },
    Case { kind: Kind::Pyramid, side: 55, layout: Layout::Grid },
    Case { kind: Kind::Wedge, side: 79, layout: Layout::Grid },
    Case { kind: Kind::Hex, side: 100, layout: Layout::Grid },
    Case { kind: Kind::Hex, side: 100, layout: Layout::ShuffledNodes },
    Case { kind: Kind::Hex, side: 100, layout: Layout::Blocks(5000) },
    Case { kind: Kind::Hex, side: 100, layout: Layout::Mirrored },
    Case { kind: Kind::Hex, side: 100, layout: Layout::Worst(1000) },
];

/// The recipe of a mesh.
struct Case {
    kind: Kind,
    /// The number of cells along a side that makes about a million elements.
    side: usize,
    layout: Layout,
}

/// How a mesh's nodes and elements are arranged, or what else sets its row apart.
enum Layout {
    /// Neighbours lie close together, in one block.
    Grid,
    /// The nodes are numbered at random, which defeats the cache.
    ShuffledNodes,
    /// The elements are split into this many blocks, each with statistics of its own.
    Blocks(usize),
    /// The grid is reflected in a plane, so that every element is inverted.
    Mirrored,
    /// The grid, with lists of this many worst elements.
    Worst(usize),
}

impl Case {
    fn name(&self) -> String {
        match self.layout {
            Layout::Grid => format!("{} grid", self.kind),
            Layout::ShuffledNodes => format!("{}, nodes shuffled", self.kind),
            Layout::Blocks(blocks) => format!("{}, {blocks} blocks", self.kind),
            Layout::Mirrored => format!("{}, mirrored", self.kind),
            Layout::Worst(count) => format!("{}, worst {count}", self.kind),
        }
    }

    fn arrays(&self) -> Result<Arrays> {
        let mesh = Grid::new(self.kind, self.side).build()?;
        let points = (0..mesh.node_count()).filter_map(|node| mesh.point(node)).collect();
        let mut connectivity = Vec::new();
        for element in (0..mesh.element_count()).filter_map(|index| mesh.element(index)) {
            connectivity.extend(element.nodes());
        }
        let mut arrays = Arrays { element_type: self.kind.family().linear(), points, connectivity, blocks: 1 };
        match self.layout {
            Layout::Grid | Layout::Worst(_) => {}
            Layout::ShuffledNodes => arrays.shuffle_nodes(),
            Layout::Blocks(blocks) => arrays.blocks = blocks,
            Layout::Mirrored => arrays.mirror(),
        }
        Ok(arrays)
    }
}

/// A mesh as a solver would hold it, for the evaluator to borrow.
struct Arrays {
    element_type: ElementType,
    points: Vec<[f64; 3]>,
    connectivity: Vec<u32>,
    blocks: usize,
}

impl Arrays {
    fn shuffle_nodes(&mut self) {
        let mut new_numbers: Vec<u32> = (0..self.points.len() as u32).collect();
        fastrand::Rng::with_seed(0).shuffle(&mut new_numbers);
        for (&number, point) in new_numbers.iter().zip(self.points.clone()) {
            self.points[number as usize] = point;
        }
        for node in &mut self.connectivity {
            *node = new_numbers[*node as usize];
        }
    }

    fn mirror(&mut self) {
        for [x, _, _] in &mut self.points {
            *x = -*x;
        }
    }

    fn mesh(&self) -> Result<Mesh<'_>> {
        let nodes_per_element = self.element_type.node_count();
        let elements = self.connectivity.len() / nodes_per_element;
        let nodes_per_block = elements.div_ceil(self.blocks) * nodes_per_element;
        let mut builder = Mesh::builder(&self.points);
        for (number, nodes) in self.connectivity.chunks(nodes_per_block).enumerate() {
            builder = builder.elements(Elements::new(self.element_type, nodes).block(number.to_string()));
        }
        builder.build()
    }

    /// Reads each coordinate of each element, and does the least with it that a compiler cannot drop.
    fn gather(&self) -> u64 {
        let checksum = |nodes: &[u32]| {
            let mut bits = 0;
            for &node in nodes {
                let [x, y, z] = self.points[node as usize].map(f64::to_bits);
                bits ^= x ^ y ^ z;
            }
            bits
        };
        self.connectivity.par_chunks(NODES_PER_TASK).map(checksum).max().unwrap_or(0)
    }
}

fn best_milliseconds<T>(mut work: impl FnMut() -> Result<T>) -> Result<f64> {
    let mut best = f64::INFINITY;
    for _ in 0..REPEATS {
        let start = Instant::now();
        black_box(work()?);
        best = best.min(start.elapsed().as_secs_f64() * 1e3);
    }
    Ok(best)
}

/// Times the floor and each request on one mesh, and returns the table's row.
fn time_case(case: &Case, evaluator: &Evaluator) -> Result<String> {
    let arrays = case.arrays()?;
    let mesh = arrays.mesh()?;
    let floor = best_milliseconds(|| Ok(arrays.gather()))?;
    let mut row = format!("| {} | {floor:.2} |", case.name());
    for metrics in METRICS {
        let mut request = Request::new(metrics.parse::<MetricSet>()?);
        if let Layout::Worst(count) = case.layout {
            request = request.worst(count);
        }
        let time = best_milliseconds(|| evaluator.evaluate(&mesh, &request))?;
        row += &format!(" {time:.1} |");
    }
    Ok(row)
}

fn main() -> Result<()> {
    // Cargo passes flags of its own, such as `--bench`.
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let evaluator = Evaluator::builder().backend(Backend::Cpu).build()?;
    println!("| mesh, ms | floor | {} |", METRICS.join(" | "));
    println!("|---|{}", "--:|".repeat(METRICS.len() + 1));
    for case in &CASES {
        let is_wanted = words.is_empty() || words.iter().any(|word| case.name().contains(word));
        if is_wanted {
            println!("{}", time_case(case, &evaluator)?);
        }
    }
    Ok(())
}
