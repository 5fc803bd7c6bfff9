//! The three problems of Lowrie, Lukin and Shumlak. Each is solved on a mesh and compared with its exact solution.

use std::f64::consts::TAU;

use faer::linalg::solvers::Solve;
use faer::{Mat, Side};
use meshgauge::Mesh;

use super::space::{Boundary, Comparison, Entry, Point, Space};
use super::stepping::crank_nicolson;

/// The Gaussian's radius.
const RADIUS: f64 = 0.15;
/// Beyond this distance, the Gaussian is lost in rounding.
const REACH: f64 = 6.0 * RADIUS;
const TIME_STEP: f64 = 1e-5;
const STEPS: u32 = 1000;
/// γP, the square of the speed of sound. The density and the magnetic field are 1, and so is the Alfvén speed.
const SOUND_SQUARED: f64 = 0.5;

/// The matrices A and B of the system ∂u/∂t = A·∂u/∂x + B·∂u/∂y for `N` fields.
struct Couplings<const N: usize> {
    along_x: [[f64; N]; N],
    along_y: [[f64; N]; N],
}

/// The square of the distance from the centre, in radii.
fn radii_squared([x, y]: Point, centre: Point) -> f64 {
    ((x - centre[0]).powi(2) + (y - centre[1]).powi(2)) / RADIUS.powi(2)
}

fn gaussian(point: Point, centre: Point) -> f64 {
    (-radii_squared(point, centre)).exp()
}

/// Solves −∇²u = S for a Gaussian, with exact boundary values.
pub fn poisson(mesh: &Mesh<'_>, order: usize) -> Comparison {
    let space = Space::new(mesh, order, Boundary::Fixed);
    let exact = |point| gaussian(point, space.centre);
    let source = |point| 4.0 * (1.0 - radii_squared(point, space.centre)) / RADIUS.powi(2) * exact(point);
    let mut load = space.load(|point| [source(point)]);
    let stiffness =
        space.entries(|test, trial| test.gradient[0] * trial.gradient[0] + test.gradient[1] * trial.gradient[1]);

    // The columns of the boundary's known values move to the right-hand side, which keeps the matrix symmetric.
    let mut entries = Vec::new();
    for entry in stiffness {
        if let Some(point) = space.boundary_points[entry.col] {
            load[(entry.row, 0)] -= entry.val * exact(point);
        } else if space.boundary_points[entry.row].is_none() {
            entries.push(entry);
        }
    }
    // The boundary's rows then only state those values.
    for (unknown, &position) in space.boundary_points.iter().enumerate() {
        if let Some(point) = position {
            entries.push(Entry::new(unknown, unknown, 1.0));
            load[(unknown, 0)] = exact(point);
        }
    }

    let factor = space.matrix(&entries).sp_cholesky(Side::Lower).expect("a valid mesh has a positive matrix");
    space.compare(&factor.solve(load), |point| [exact(point)])
}

/// Moves a periodic Gaussian along an axis at speed 1.
pub fn advection(mesh: &Mesh<'_>, order: usize, axis: usize) -> Comparison {
    let space = Space::new(mesh, order, Boundary::Periodic);
    let mut velocity = [0.0; 2];
    velocity[axis] = 1.0;
    let couplings = Couplings { along_x: [[-velocity[0]]], along_y: [[-velocity[1]]] };
    evolve(&space, couplings, |[x, y], time| {
        let start = [x - velocity[0] * time, y - velocity[1] * time];
        [periodic_gaussian(&space, start)]
    })
}

/// The sum of the Gaussian's images in the copies of the mesh that tile the plane.
fn periodic_gaussian(space: &Space, point: Point) -> f64 {
    let [width, _] = space.period_across;
    let [lean, height] = space.period_up;
    // Where shear has made the square flat, many rows of images are within reach.
    let rows = (0.5 + REACH / height).ceil() as i32;
    let mut sum = 0.0;
    for row in -rows..=rows {
        let x = point[0] + f64::from(row) * lean;
        let y = point[1] + f64::from(row) * height;
        let nearest_x = x - ((x - space.centre[0]) / width).round() * width;
        for column in -2..=2 {
            sum += gaussian([nearest_x + f64::from(column) * width, y], space.centre);
        }
    }
    sum
}

/// Moves a slow magnetosonic wave with one period across the mesh and one up it. The magnetic field is along x.
pub fn mhd(mesh: &Mesh<'_>, order: usize) -> Comparison {
    let space = Space::new(mesh, order, Boundary::Periodic);
    let kx = TAU / space.period_across[0];
    let ky = TAU / space.period_up[1];

    // The slow wave has the lower root of the dispersion relation.
    let k_squared = kx * kx + ky * ky;
    let fastest_squared = 1.0 + SOUND_SQUARED;
    let discriminant = fastest_squared * fastest_squared - 4.0 * SOUND_SQUARED * kx * kx / k_squared;
    let omega = (k_squared / 2.0 * (fastest_squared - discriminant.sqrt())).sqrt();

    // These are the wave's amplitudes in the velocity, the magnetic field and the pressure.
    let vx = SOUND_SQUARED * kx * ky;
    let vy = omega * omega - SOUND_SQUARED * kx * kx;
    let bx = vy * ky / omega;
    let by = -vy * kx / omega;
    let p = SOUND_SQUARED * (kx * vx + ky * vy) / omega;

    // The rows and the columns are in the order vx, vy, bx, by, p.
    let couplings = Couplings {
        along_x: [
            [0.0, 0.0, 0.0, 0.0, -1.0],
            [0.0, 0.0, 0.0, 1.0, 0.0],
            [0.0, 0.0, 0.0, 0.0, 0.0],
            [0.0, 1.0, 0.0, 0.0, 0.0],
            [-SOUND_SQUARED, 0.0, 0.0, 0.0, 0.0],
        ],
        along_y: [
            [0.0, 0.0, 0.0, 0.0, 0.0],
            [0.0, 0.0, -1.0, 0.0, -1.0],
            [0.0, -1.0, 0.0, 0.0, 0.0],
            [0.0, 0.0, 0.0, 0.0, 0.0],
            [0.0, -SOUND_SQUARED, 0.0, 0.0, 0.0],
        ],
    };
    evolve(&space, couplings, |[x, y], time| {
        let phase = kx * x + ky * y - omega * time;
        [vx, vy, bx, by, p].map(|amplitude| amplitude * phase.cos())
    })
}

/// Solves a linear system in time, from the projection of its exact solution at time 0.
fn evolve<const N: usize>(
    space: &Space,
    couplings: Couplings<N>,
    exact: impl Fn(Point, f64) -> [f64; N],
) -> Comparison {
    let mass = space.matrix(&space.entries(|test, trial| test.value * trial.value));
    let mass = mass.sp_cholesky(Side::Lower).expect("a valid mesh has a positive matrix");
    let d_dx = space.matrix(&space.entries(|test, trial| test.value * trial.gradient[0]));
    let d_dy = space.matrix(&space.entries(|test, trial| test.value * trial.gradient[1]));

    // A state has a column for each field, so the couplings act on it from the right, transposed.
    let a = Mat::from_fn(N, N, |from, to| TIME_STEP * couplings.along_x[to][from]);
    let b = Mat::from_fn(N, N, |from, to| TIME_STEP * couplings.along_y[to][from]);
    let change = |state: &Mat<f64>| mass.solve(&d_dx * (state * &a) + &d_dy * (state * &b));

    let start = mass.solve(space.load(|point| exact(point, 0.0)));
    let end = crank_nicolson(start, STEPS, change);
    let end_time = TIME_STEP * f64::from(STEPS);
    space.compare(&end, |point| exact(point, end_time))
}
