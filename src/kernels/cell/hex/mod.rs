//! The hexahedron.
//!
//! `frames` has its geometry: a [`Hex`] is twelve edges, four along each axis, and one edge of each axis meets in the
//! frame at a corner. Each other file has the metrics of one source. The metrics that most requests ask for need only
//! the frames' lengths and determinants, so they come first, and the rest load the edges again if they are wanted.

mod frames;
mod grandy;
mod johnen;
mod knupp;
mod tau;
mod tmop;
mod verdict;

use super::context::KernelContext;
use super::output::{put_size, put_status, put_surveyed};
use crate::kernels::chunk::Quantity;
use crate::kernels::math::least;
use crate::kernels::real::Real;
use crate::metric::Metric;
use frames::{Hex, hex_volume, load_hex, reload_hex, rounded_hex};

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let hex = load_hex(kernel);
    put_status(kernel, least(hex.determinants), hex.longest_square);
    verdict::corner_metrics(kernel, &hex);

    if kernel.plan.wants_corner_size || kernel.plan.wants_other_than(verdict::CORNER_METRICS) {
        let hex = reload_hex(kernel, &hex);
        other_metrics(kernel, &hex);
        johnen::validity_metrics(kernel, &hex);
    }
}

/// What a survey needs of a straight hex, for which no corner's determinant is computed.
#[inline(always)]
pub(super) fn measure_sizes<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let hex = rounded_hex(kernel);
    put_surveyed(kernel, hex_volume(&hex), hex.longest_square);
}

/// The metrics that need more than the lengths and the determinant of each frame.
#[inline(always)]
fn other_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>) {
    verdict::frame_metrics(kernel, hex);
    verdict::diagonal_metrics(kernel, hex);
    verdict::axis_metrics(kernel, hex);
    verdict::face_metrics(kernel, hex);

    let plan = kernel.plan;
    if !(plan.wants_size() || plan.wants_corner_size || plan.wants(&[Metric::Dimension, Metric::Distortion])) {
        return;
    }
    let volume = hex_volume(hex);
    put_size(kernel, volume);
    verdict::volume_metrics(kernel, hex, volume);

    if plan.wants_corner_size {
        kernel.put(Quantity::CORNER_SIZE, volume);
        grandy::grandy_metrics(kernel, hex, volume);
        tau::tau_metrics(kernel, hex, volume);
        knupp::knupp_metrics(kernel, hex);
        tmop::tmop_metrics(kernel, hex);
    }
}
