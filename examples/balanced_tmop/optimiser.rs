//! Moves the inner nodes of a block of quads, one at a time, to minimise a TMOP metric.

use std::f64::consts::{FRAC_PI_2, PI};

use meshgauge::{Backend, ElementGauge, ElementType, Evaluator, Family, Mesh, Metric, Request, Result, Summary};

pub type Point = [f64; 2];

/// The metrics whose means make the path of iteration.
pub const SHAPE_AND_VOLUME: [Metric; 2] = [Metric::TmopMu2, Metric::TmopMu56];
/// Iteration ends when no node moves further than this many cell widths.
const TOLERANCE: f64 = 1e-3;
/// The spacing of the differences that stand for derivatives, in cell widths.
const SPACING: f64 = 1e-4;
/// A step that lowers the cost at none of this many lengths, each half the last, is not taken.
const MAX_TRIALS: i32 = 20;

/// A square array of quads, whose nodes are numbered row by row.
#[derive(Clone)]
pub struct Block {
    /// The number of quads along each side.
    side: usize,
    pub points: Vec<Point>,
}

impl Block {
    /// A quarter of a ring that widens along its way, with a grid that is bent and crowded at one side.
    pub fn curved(side: usize) -> Self {
        let mut points = Vec::new();
        for row in 0..=side {
            for column in 0..=side {
                let s = column as f64 / side as f64;
                let t = row as f64 / side as f64;
                // The bump bends the grid within the unit square, and is 0 on its boundary.
                let bump = (PI * s).sin() * (PI * t).sin();
                let across = s - 0.22 * bump;
                let along = t + 0.12 * bump * (PI * s).cos();
                // The square then becomes the ring.
                let radius = 1.0 + across * (1.0 + 0.8 * along * along);
                let angle = FRAC_PI_2 * along;
                points.push([radius * angle.cos(), radius * angle.sin()]);
            }
        }
        Self { side, points }
    }

    fn node(&self, column: usize, row: usize) -> usize {
        row * (self.side + 1) + column
    }

    /// The nodes of the quad that has its first corner in this column and row.
    fn cell(&self, column: usize, row: usize) -> [usize; 4] {
        [self.node(column, row), self.node(column + 1, row), self.node(column + 1, row + 1), self.node(column, row + 1)]
    }

    pub fn cells(&self) -> Vec<[usize; 4]> {
        let mut cells = Vec::new();
        for row in 0..self.side {
            for column in 0..self.side {
                cells.push(self.cell(column, row));
            }
        }
        cells
    }

    /// The means of some metrics. TMOP's target is a square of the mean area, which the boundary fixes.
    pub fn means<const N: usize>(&self, metrics: [Metric; N]) -> Result<[f64; N]> {
        let mesh = Mesh::new(&self.points, ElementType::Quad4, self.cells())?;
        let evaluator = Evaluator::builder().backend(Backend::Cpu).build()?;
        let summary = evaluator.evaluate(&mesh, &Request::new(metrics))?.summary;
        Ok(metrics.map(|metric| bounded_mean(&summary, metric).unwrap_or(f64::INFINITY)))
    }

    /// Returns the block as it was before the first sweep over its nodes, and after each.
    pub fn optimise(mut self, metric: Metric) -> Result<Vec<Self>> {
        let [area] = self.means([Metric::Area])?;
        let cell_width = area.sqrt();
        let mut gauge = ElementGauge::new(Request::new(metric).reference_size(area))?;
        let mut history = vec![self.clone()];
        loop {
            let mut longest_move: f64 = 0.0;
            for row in 1..self.side {
                for column in 1..self.side {
                    let node = self.node(column, row);
                    let old = self.points[node];
                    let new = descend(old, cell_width, |point| self.cost(column, row, point, metric, &mut gauge))?;
                    self.points[node] = new;
                    longest_move = longest_move.max(f64::hypot(new[0] - old[0], new[1] - old[1]));
                }
            }
            history.push(self.clone());
            if longest_move < TOLERANCE * cell_width {
                return Ok(history);
            }
        }
    }

    /// The sum of a metric over the four quads round an inner node, if that node were at `point`.
    fn cost(&self, column: usize, row: usize, point: Point, metric: Metric, gauge: &mut ElementGauge) -> Result<f64> {
        let moved = self.node(column, row);
        let cells = [
            self.cell(column, row),
            self.cell(column - 1, row),
            self.cell(column, row - 1),
            self.cell(column - 1, row - 1),
        ];
        let mut sum = 0.0;
        for cell in cells {
            let corners = cell.map(|node| if node == moved { point } else { self.points[node] });
            let measurement = gauge.measure(ElementType::Quad4, &corners.map(|[x, y]| [x, y, 0.0]))?;
            sum += measurement.get(metric).unwrap_or(f64::INFINITY);
        }
        Ok(sum)
    }
}

/// The mean of a metric over the quads, unless one of them is unbounded, which a summary's mean would leave out.
fn bounded_mean(summary: &Summary, metric: Metric) -> Option<f64> {
    let statistics = summary.family(Family::Quad)?.metric(metric)?;
    if statistics.unbounded() > 0 { None } else { statistics.mean() }
}

/// One step of Newton's method with differences for derivatives, shortened until the cost falls.
fn descend([x, y]: Point, cell_width: f64, mut cost: impl FnMut(Point) -> Result<f64>) -> Result<Point> {
    // Offsets from the starting point are in units of the spacing.
    let spacing = SPACING * cell_width;
    let offset_by = |i: f64, j: f64| [x + i * spacing, y + j * spacing];

    let here = cost(offset_by(0.0, 0.0))?;
    let east = cost(offset_by(1.0, 0.0))?;
    let west = cost(offset_by(-1.0, 0.0))?;
    let north = cost(offset_by(0.0, 1.0))?;
    let south = cost(offset_by(0.0, -1.0))?;
    let north_east = cost(offset_by(1.0, 1.0))?;
    let south_west = cost(offset_by(-1.0, -1.0))?;

    // Central differences give the gradient g and the Hessian H.
    let gx = (east - west) / 2.0;
    let gy = (north - south) / 2.0;
    let hxx = east + west - 2.0 * here;
    let hyy = north + south - 2.0 * here;
    let hxy = (north_east + south_west - 2.0 * here - hxx - hyy) / 2.0;

    // The step is −H⁻¹·g. At a saddle it leads to no minimum, and the node stays.
    let determinant = hxx * hyy - hxy * hxy;
    if determinant > 0.0 {
        let step_x = (hxy * gy - hyy * gx) / determinant;
        let step_y = (hxy * gx - hxx * gy) / determinant;
        for halvings in 0..MAX_TRIALS {
            let share = 0.5_f64.powi(halvings);
            let trial = offset_by(share * step_x, share * step_y);
            if cost(trial)? < here {
                return Ok(trial);
            }
        }
    }
    Ok([x, y])
}

/// The early stop of Dobrev and others: the first sweep after which the mean of shape or of volume has risen.
pub fn first_rise(path: &[Point]) -> Option<usize> {
    (1..path.len()).find(|&sweep| {
        let [shape_before, volume_before] = path[sweep - 1];
        let [shape, volume] = path[sweep];
        shape > shape_before || volume > volume_before
    })
}
