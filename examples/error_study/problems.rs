//! The paper's three problems, with their exact solutions.

use std::f64::consts::TAU;

use faer::linalg::solvers::Solve;
use faer::{Mat, Side};
use meshgauge::Mesh;

use super::space::{Entry, Norms, Point, Space};
use super::stepping::crank_nicolson;

/// The Gaussian's radius.
const RADIUS: f64 = 0.15;
const STEP: f64 = 1e-5;
const STEPS: u32 = 1000;
/// γP, the square of the speed of sound. The density and the magnetic field are 1.
const SOUND: f64 = 0.5;

/// The square of the distance from the centre, in radii.
fn remoteness([x, y]: Point, centre: Point) -> f64 {
    ((x - centre[0]).powi(2) + (y - centre[1]).powi(2)) / RADIUS.powi(2)
}

/// ∇²u = S for a Gaussian, with exact boundary values. Like the others, it gives the norms of the error and of u.
pub fn poisson(mesh: &Mesh<'_>, order: usize) -> [Norms; 2] {
    let space = Space::new(mesh, order, false);
    let exact = |point| (-remoteness(point, space.centre)).exp();
    let mut load = space.load(|point| [4.0 * (1.0 - remoteness(point, space.centre)) / RADIUS.powi(2) * exact(point)]);
    let mut entries = space.entries(|v, u| v.gradient[0] * u.gradient[0] + v.gradient[1] * u.gradient[1]);
    entries.retain(|entry| {
        load[(entry.row, 0)] -= space.boundary[entry.col].map_or(0.0, |point| entry.val * exact(point));
        space.boundary[entry.row].is_none() && space.boundary[entry.col].is_none()
    });
    for (unknown, point) in space.boundary.iter().enumerate().filter_map(|(at, point)| Some((at, (*point)?))) {
        entries.push(Entry::new(unknown, unknown, 1.0));
        load[(unknown, 0)] = exact(point);
    }
    let factor = space.matrix(&entries).sp_cholesky(Side::Lower).expect("a valid mesh");
    space.compare(&factor.solve(load), |point| [exact(point)])
}

/// A periodic Gaussian that moves along an axis at speed 1.
pub fn advection(mesh: &Mesh<'_>, order: usize, axis: usize) -> [Norms; 2] {
    let space = Space::new(mesh, order, true);
    let [across, up] = space.periods;
    // The images beyond these add nothing, even where shear has made the square flat.
    let rows = (0.5 + 6.0 * RADIUS / up[1]).ceil() as i32;
    let exact = |mut point: Point, time: f64| {
        point[axis] -= time;
        let row_of_images = |row: i32| {
            let (x, y) = (point[0] + f64::from(row) * up[0], point[1] + f64::from(row) * up[1]);
            let nearest = x - ((x - space.centre[0]) / across[0]).round() * across[0];
            [-2.0, -1.0, 0.0, 1.0, 2.0]
                .map(|column| (-remoteness([nearest + column * across[0], y], space.centre)).exp())
        };
        [(-rows..=rows).flat_map(row_of_images).sum()]
    };
    evolve(&space, [0, 1].map(|along| [[if along == axis { -1.0 } else { 0.0 }]]), exact)
}

/// A slow magnetosonic wave with one period across the mesh and one up it, and the magnetic field along x.
/// The fields are vx, vy, bx, by and p.
pub fn mhd(mesh: &Mesh<'_>, order: usize) -> [Norms; 2] {
    let space = Space::new(mesh, order, true);
    let [kx, ky] = [0, 1].map(|axis| TAU / space.periods[axis][axis]);
    let (k2, fast) = (kx * kx + ky * ky, 1.0 + SOUND);
    let omega = (k2 / 2.0 * (fast - (fast * fast - 4.0 * SOUND * kx * kx / k2).sqrt())).sqrt();
    let (vx, vy) = (SOUND * kx * ky, omega * omega - SOUND * kx * kx);
    let wave = [vx, vy, vy * ky / omega, -vy * kx / omega, SOUND * (kx * vx + ky * vy) / omega];
    let along_x =
        [[0., 0., 0., 0., -1.], [0., 0., 0., 1., 0.], [0.; 5], [0., 1., 0., 0., 0.], [-SOUND, 0., 0., 0., 0.]];
    let along_y = [[0.; 5], [0., 0., -1., 0., -1.], [0., -1., 0., 0., 0.], [0.; 5], [0., -SOUND, 0., 0., 0.]];
    evolve(&space, [along_x, along_y], |[x, y], time| wave.map(|field| field * (kx * x + ky * y - omega * time).cos()))
}

/// Solves ∂u/∂t = A·∂u/∂x + B·∂u/∂y from the projection of the exact solution.
fn evolve<const N: usize>(
    space: &Space,
    couplings: [[[f64; N]; N]; 2],
    exact: impl Fn(Point, f64) -> [f64; N],
) -> [Norms; 2] {
    let mass = space.matrix(&space.entries(|v, u| v.value * u.value)).sp_cholesky(Side::Lower).expect("a valid mesh");
    let [along_x, along_y] = [0, 1].map(|axis| space.matrix(&space.entries(|v, u| v.value * u.gradient[axis])));
    let [a, b] = couplings.map(|coupling| Mat::from_fn(N, N, |from, to| STEP * coupling[to][from]));
    let change = |state: &Mat<f64>| mass.solve(&along_x * (state * &a) + &along_y * (state * &b));
    let end = crank_nicolson(mass.solve(space.load(|point| exact(point, 0.0))), STEPS, change);
    space.compare(&end, |point| exact(point, STEP * f64::from(STEPS)))
}
