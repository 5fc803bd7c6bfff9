//! Balanced TMOP metrics, after Dobrev and others: a curved block is optimised for shape, for volume, and for their
//! balanced compound, and the compound's iteration is stopped as soon as either part rises.
//!
//!     cargo run --release --example balanced_tmop [FOLDER]
//!
//! `docs/experiments.md` has the results.

mod optimiser;
#[path = "../shared/svg.rs"]
mod svg;

use meshgauge::Metric;

use crate::optimiser::{Block, Point, SHAPE_AND_VOLUME, first_rise};
use crate::svg::{Axis, BLACK, COLOURS, Curve, LegendEntry, Pen};

/// The number of quads along each side of the block.
const SIDE: usize = 16;

/// The optimisation of the block for one metric.
struct Run {
    goal: &'static str,
    metric: Metric,
    /// The block before the first sweep over its nodes, and after each.
    history: Vec<Block>,
    /// The means of shape and of volume of each of those blocks.
    path: Curve,
}

impl Run {
    fn new(start: &Block, goal: &'static str, metric: Metric, colour: &'static str) -> meshgauge::Result<Self> {
        let history = start.clone().optimise(metric)?;
        let points = history.iter().map(|block| block.means(SHAPE_AND_VOLUME)).collect::<Result<_, _>>()?;
        Ok(Self { goal, metric, history, path: Curve { pen: Pen::solid(colour), points } })
    }

    fn sweeps(&self) -> usize {
        self.history.len() - 1
    }

    /// Prints the table's row for the final block, and draws that block.
    fn report(&self) -> meshgauge::Result<String> {
        report(&format!("{}, {}", self.goal, self.metric), self.sweeps(), &self.history[self.sweeps()])
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let start = Block::curved(SIDE);
    let shape = Run::new(&start, "shape", Metric::TmopMu2, COLOURS[0])?;
    let volume = Run::new(&start, "volume", Metric::TmopMu56, COLOURS[1])?;
    let balanced = Run::new(&start, "balanced", Metric::TmopB94, COLOURS[2])?;

    // The sweep that shows the rise has to be made, but the block before it is kept.
    let all_sweeps = balanced.sweeps();
    let rise = first_rise(&balanced.path.points);
    let sweeps_made = rise.unwrap_or(all_sweeps);
    let sweeps_kept = rise.map_or(all_sweeps, |rise| rise - 1);

    println!("{:24}{:>11}{:>10}{:>10}{:>10}", "", "iterations", "mean mu2", "mean mu56", "mean b94");
    let upper_row = vec![report("start", 0, &start)?, shape.report()?, volume.report()?];
    let lower_row =
        vec![balanced.report()?, report("balanced, stopped early", sweeps_made, &balanced.history[sweeps_kept])?];
    println!("\nThe early stop saves {} of {all_sweeps} iterations.\n", all_sweeps - sweeps_made);

    svg::save("meshes.svg", "A curved block, optimised by three TMOP metrics", &[], &[upper_row, lower_row])?;
    save_paths(&[&shape, &volume], &balanced, sweeps_kept)?;
    Ok(())
}

/// Prints a block's row of the table, and returns a panel that shows the block.
fn report(name: &str, sweeps: usize, block: &Block) -> meshgauge::Result<String> {
    let [shape, volume, balanced] = block.means([Metric::TmopMu2, Metric::TmopMu56, Metric::TmopB94])?;
    println!("{name:24}{sweeps:11}{shape:10.4}{volume:10.4}{balanced:10.4}");

    let mut drawing = String::new();
    for [a, b, c, d] in block.cells() {
        let outline = [a, b, c, d, a].map(|node| to_pixels(block.points[node]));
        drawing += &svg::path(outline, "fill='#eef4fa' stroke='#234' stroke-width='0.5'");
    }
    Ok(svg::panel(name, &drawing))
}

/// Fits the block into a panel, whose y runs downwards.
fn to_pixels([x, y]: Point) -> Point {
    const ORIGIN: Point = [100.0, 235.0];
    const SCALE: f64 = 73.0;
    [ORIGIN[0] + SCALE * x, ORIGIN[1] - SCALE * y]
}

/// Draws the paths of all runs, and beside them the hook in which the balanced one ends.
fn save_paths(others: &[&Run], balanced: &Run, early_stop: usize) -> std::io::Result<()> {
    let mut curves = Vec::new();
    let mut legend = Vec::new();
    for run in others.iter().chain([&balanced]) {
        curves.push(run.path.clone());
        legend.push(LegendEntry { pen: run.path.pen, label: run.goal.into() });
    }
    let ring = Curve { pen: Pen::solid(BLACK), points: vec![balanced.path.points[early_stop]] };
    curves.push(ring.clone());
    legend.push(LegendEntry { pen: ring.pen, label: "ring: early stop".into() });

    let hook = Curve { pen: balanced.path.pen, points: balanced.path.points[early_stop * 2 / 3..].to_vec() };
    let charts = vec![chart("from the start", &curves), chart("the end of the balanced path", &[hook, ring])];
    svg::save("path.svg", "The path of iteration", &legend, &[charts])
}

fn chart(title: &str, curves: &[Curve]) -> String {
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let x_axis = Axis::linear("shape: mean mu2", points().map(|&[shape, _]| shape));
    let y_axis = Axis::linear("volume: mean mu56", points().map(|&[_, volume]| volume));
    svg::panel(title, &svg::chart(&x_axis, &y_axis, curves))
}
