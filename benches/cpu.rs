//! The CPU backend on a million elements in memory, beside the floor: only gathering their nodes.
//!
//! `cargo bench --bench cpu [-- WORD...]` prints a Markdown table of the meshes whose names hold a word.

use std::hint::black_box;
use std::time::Instant;

use meshgauge::generate::{Grid, Kind};
use meshgauge::{Backend, ElementType, Elements, Evaluator, Mesh, Request, Result};
use rayon::prelude::*;

const METRICS: [&str; 4] = ["scaled_jacobian", "default", "verdict", "all"];
const REPEATS: usize = 7;
/// Each kind with the cells along a side that make about a million elements.
const GRIDS: [(Kind, usize); 6] =
    [(Kind::Tri, 707), (Kind::Quad, 1000), (Kind::Tet, 55), (Kind::Pyramid, 55), (Kind::Wedge, 79), (Kind::Hex, 100)];

#[derive(Clone)]
struct Arrays {
    kind: ElementType,
    points: Vec<[f64; 3]>,
    connectivity: Vec<u32>,
    blocks: usize,
}

impl Arrays {
    fn of(kind: Kind, side: usize) -> Result<Self> {
        let mesh = Grid::new(kind, side).build()?;
        let mut connectivity = Vec::new();
        (0..mesh.element_count()).filter_map(|at| mesh.element(at)).for_each(|cell| connectivity.extend(cell.nodes()));
        let points = (0..mesh.node_count()).filter_map(|node| mesh.point(node)).collect();
        Ok(Self { kind: kind.family().linear(), points, connectivity, blocks: 1 })
    }

    fn with_shuffled_nodes(&self) -> Self {
        let mut places: Vec<u32> = (0..self.points.len() as u32).collect();
        fastrand::Rng::with_seed(0).shuffle(&mut places);
        let mut shuffled = self.clone();
        places.iter().zip(&self.points).for_each(|(&place, &point)| shuffled.points[place as usize] = point);
        shuffled.connectivity.iter_mut().for_each(|node| *node = places[*node as usize]);
        shuffled
    }

    fn mesh(&self) -> Result<Mesh<'_>> {
        let per_block = (self.connectivity.len() / self.kind.node_count()).div_ceil(self.blocks);
        let blocks = self.connectivity.chunks(per_block * self.kind.node_count()).enumerate();
        let blocks = blocks.map(|(number, nodes)| Elements::new(self.kind, nodes).block(number.to_string()));
        blocks.fold(Mesh::builder(&self.points), |mesh, block| mesh.elements(block)).build()
    }

    /// Reads each coordinate of each element, and does the least with it that a compiler cannot drop.
    fn gather(&self) -> u64 {
        let bits = |&node: &u32| self.points[node as usize].map(f64::to_bits).into_iter().fold(0, |a, b| a ^ b);
        self.connectivity
            .par_chunks(1 << 16)
            .map(|nodes| nodes.iter().map(bits).fold(0, |a, b| a ^ b))
            .max()
            .unwrap_or(0)
    }
}

fn best_milliseconds<T>(mut work: impl FnMut() -> Result<T>) -> Result<f64> {
    (0..REPEATS).try_fold(f64::INFINITY, |best, _| {
        let start = Instant::now();
        black_box(work()?);
        Ok(best.min(start.elapsed().as_secs_f64() * 1e3))
    })
}

fn main() -> Result<()> {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let evaluator = Evaluator::builder().backend(Backend::Cpu).build()?;
    println!("| mesh, ms | floor | {} |\n|---|{}", METRICS.join(" | "), "--:|".repeat(METRICS.len() + 1));
    let report = |name: String, arrays: &dyn Fn() -> Result<Arrays>| -> Result<()> {
        if !words.is_empty() && !words.iter().any(|word| name.contains(word)) {
            return Ok(());
        }
        let arrays = arrays()?;
        let (mesh, mut row) =
            (arrays.mesh()?, format!("| {name} | {:.2} |", best_milliseconds(|| Ok(arrays.gather()))?));
        for metrics in METRICS {
            let request = Request::new(metrics.parse::<meshgauge::MetricSet>()?);
            row += &format!(" {:.1} |", best_milliseconds(|| evaluator.evaluate(&mesh, &request))?);
        }
        println!("{row}");
        Ok(())
    };
    for (kind, side) in GRIDS {
        report(format!("{kind} grid"), &|| Arrays::of(kind, side))?;
    }
    report("hex, nodes shuffled".into(), &|| Ok(Arrays::of(Kind::Hex, 100)?.with_shuffled_nodes()))?;
    report("hex, 5000 blocks".into(), &|| Ok(Arrays { blocks: 5000, ..Arrays::of(Kind::Hex, 100)? }))
}
