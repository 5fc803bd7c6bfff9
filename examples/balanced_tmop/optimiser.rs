//! Moves the inner nodes of a block of quads, one at a time, to minimise a TMOP metric.

use std::f64::consts::{FRAC_PI_2, PI};

use meshgauge::{Backend, ElementGauge, ElementType, Evaluator, Family, Mesh, Metric, Request, Result};

pub type Point = [f64; 2];

/// The metrics whose means make the path of iteration.
pub const SHAPE_AND_VOLUME: [Metric; 2] = [Metric::TmopMu2, Metric::TmopMu56];
/// Iteration ends when no node moves further than this many cell widths.
const TOLERANCE: f64 = 1e-3;

#[derive(Clone)]
pub struct Block {
    side: usize,
    pub points: Vec<Point>,
}

impl Block {
    /// A quarter of a ring that widens along its way, with a grid that is bent and crowded at one side.
    pub fn curved(side: usize) -> Self {
        let point = |node: usize| {
            let [s, t] = [node % (side + 1), node / (side + 1)].map(|index| index as f64 / side as f64);
            let bump = (PI * s).sin() * (PI * t).sin();
            let (s, t) = (s - 0.22 * bump, t + 0.12 * bump * (PI * s).cos());
            let (radius, angle) = (1.0 + s * (1.0 + 0.8 * t * t), FRAC_PI_2 * t);
            [radius * angle.cos(), radius * angle.sin()]
        };
        Self { side, points: (0..(side + 1).pow(2)).map(point).collect() }
    }

    fn cell(&self, first: usize) -> [usize; 4] {
        [first, first + 1, first + self.side + 2, first + self.side + 1]
    }

    pub fn cells(&self) -> Vec<[usize; 4]> {
        (0..self.side.pow(2)).map(|cell| self.cell(cell + cell / self.side)).collect()
    }

    /// The means of some metrics. TMOP's target is a square of the mean area, which the boundary fixes.
    pub fn means<const N: usize>(&self, metrics: [Metric; N]) -> Result<[f64; N]> {
        let mesh = Mesh::new(&self.points, ElementType::Quad4, self.cells())?;
        let summary =
            Evaluator::builder().backend(Backend::Cpu).build()?.evaluate(&mesh, &Request::new(metrics))?.summary;
        let mean = |metric| summary.family(Family::Quad)?.metric(metric).filter(|own| own.unbounded() == 0)?.mean();
        Ok(metrics.map(|metric| mean(metric).unwrap_or(f64::INFINITY)))
    }

    /// The block before the first sweep over its nodes, and after each.
    pub fn optimise(mut self, metric: Metric) -> Result<Vec<Self>> {
        let [area] = self.means([Metric::Area])?;
        let mut gauge = ElementGauge::new(Request::new(metric).reference_size(area))?;
        let (width, row) = (area.sqrt(), self.side + 1);
        let mut history = vec![self.clone()];
        loop {
            let mut furthest: f64 = 0.0;
            for node in (1..row - 1).flat_map(|j| (1..row - 1).map(move |i| j * row + i)) {
                let around = [node, node - 1, node - row, node - row - 1].map(|first| self.cell(first));
                let cost = |point: Point| {
                    let costs = around.iter().map(|cell| {
                        let nodes = cell.map(|own| if own == node { point } else { self.points[own] });
                        let measured = gauge.measure(ElementType::Quad4, &nodes.map(|[x, y]| [x, y, 0.0]))?;
                        Ok(measured.get(metric).unwrap_or(f64::INFINITY))
                    });
                    costs.sum()
                };
                let (old, new) = (self.points[node], descend(self.points[node], width, cost)?);
                furthest = furthest.max((new[0] - old[0]).hypot(new[1] - old[1]));
                self.points[node] = new;
            }
            history.push(self.clone());
            if furthest < TOLERANCE * width {
                return Ok(history);
            }
        }
    }
}

/// One step of Newton's method with differences for derivatives, shortened until the cost falls.
fn descend([x, y]: Point, width: f64, mut cost: impl FnMut(Point) -> Result<f64>) -> Result<Point> {
    let h = 1e-4 * width;
    let mut at = |i: f64, j: f64| cost([x + i * h, y + j * h]);
    let (here, east, west, north, south) = (at(0., 0.)?, at(1., 0.)?, at(-1., 0.)?, at(0., 1.)?, at(0., -1.)?);
    let (gx, gy) = ((east - west) / 2.0, (north - south) / 2.0);
    let (xx, yy) = (east + west - 2.0 * here, north + south - 2.0 * here);
    let xy = (at(1., 1.)? + at(-1., -1.)? - 2.0 * here - xx - yy) / 2.0;
    let determinant = xx * yy - xy * xy;
    let step = [(xy * gy - yy * gx) / determinant, (xy * gx - xx * gy) / determinant];
    for share in (0..20).map(|halvings| 0.5_f64.powi(halvings)).filter(|_| determinant > 0.0) {
        if at(share * step[0], share * step[1])? < here {
            return Ok([x + share * step[0] * h, y + share * step[1] * h]);
        }
    }
    Ok([x, y])
}

/// The paper's early stop: the first iteration at which the mean of shape or of volume rises.
pub fn first_rise(path: &[Point]) -> Option<usize> {
    (1..path.len()).find(|&n| path[n][0] > path[n - 1][0] || path[n][1] > path[n - 1][1])
}
