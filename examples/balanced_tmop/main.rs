//! Balanced TMOP metrics: a curved block is optimised for shape, for volume, and for their balanced compound,
//! and the compound's iteration is stopped as soon as either part rises.
//!
//!     cargo run --release --example balanced_tmop [FOLDER]

mod optimiser;
#[path = "../shared/svg.rs"]
mod svg;

use meshgauge::Metric;

use crate::optimiser::{Block, Point, SHAPE_AND_VOLUME, first_rise};
use crate::svg::{Axis, COLOURS, Pen};

const SIDE: usize = 16;
const GOALS: [(&str, Metric); 3] =
    [("shape", Metric::TmopMu2), ("volume", Metric::TmopMu56), ("balanced", Metric::TmopB94)];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let start = Block::curved(SIDE);
    println!("{:24}{:>11}{:>10}{:>10}{:>10}", "", "iterations", "mean mu2", "mean mu56", "mean b94");
    let mut meshes = vec![report("start", 0, &start)?];
    let (mut paths, mut history) = (Vec::new(), Vec::new());
    for (goal, metric) in GOALS {
        history = start.clone().optimise(metric)?;
        meshes.push(report(&format!("{goal}, {metric}"), history.len() - 1, &history[history.len() - 1])?);
        paths.push(history.iter().map(|block| block.means(SHAPE_AND_VOLUME)).collect::<Result<Vec<_>, _>>()?);
    }

    // The iteration that shows the rise has to be made, but the mesh before it is kept.
    let (balanced, all) = (&paths[2], history.len() - 1);
    let (made, kept) = first_rise(balanced).map_or((all, all), |rise| (rise, rise - 1));
    meshes.push(report("balanced, stopped early", made, &history[kept])?);
    println!("\nThe early stop saves {} of {all} iterations.\n", all - made);
    svg::save(
        "meshes.svg",
        "A curved block, optimised by three TMOP metrics",
        &[],
        &[meshes[..3].into(), meshes[3..].into()],
    )?;

    let pens = [0, 1, 2, 5].map(|colour| Pen { colour: COLOURS[colour], dashed: false });
    let stop = (pens[3], vec![balanced[kept]]);
    let every_path: Vec<_> = pens.into_iter().zip(paths.clone()).chain([stop.clone()]).collect();
    let hook = [(pens[2], balanced[kept * 2 / 3..].into()), stop];
    let charts = vec![chart("from the start", &every_path), chart("the end of the balanced path", &hook)];
    let legend = GOALS.map(|(goal, _)| goal).into_iter().chain(["ring: early stop"]).map(String::from);
    Ok(svg::save("path.svg", "The path of iteration", &pens.into_iter().zip(legend).collect::<Vec<_>>(), &[charts])?)
}

/// Prints a block's row of the table, and draws it.
fn report(name: &str, iterations: usize, block: &Block) -> meshgauge::Result<String> {
    let means = block.means(GOALS.map(|(_, metric)| metric))?.map(|mean| format!("{mean:10.4}"));
    println!("{name:24}{iterations:11}{}", means.concat());
    let place = |node: usize| [100.0 + 73.0 * block.points[node][0], 235.0 - 73.0 * block.points[node][1]];
    let outline = |[a, b, c, d]: [usize; 4]| {
        svg::path([a, b, c, d, a].map(place), "fill='#eef4fa' stroke='#234' stroke-width='0.5'")
    };
    Ok(svg::panel(name, &block.cells().into_iter().map(outline).collect::<String>()))
}

fn chart(title: &str, curves: &[(Pen, Vec<Point>)]) -> String {
    let along = |axis: usize| curves.iter().flat_map(|(_, points)| points).map(move |point| point[axis]);
    let (x, y) = (Axis::linear("shape: mean mu2", along(0)), Axis::linear("volume: mean mu56", along(1)));
    svg::panel(title, &svg::chart(&x, &y, curves))
}
