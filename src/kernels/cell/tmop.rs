//! The TMOP metrics. At each sample point, T maps the ideal element to the real one.
//!
//! A family's kernel keeps three invariants of T with [`put_sample`], for the ideal element with unit edges.
//! [`put_tmop`] runs after it, in a pass of its own.

use super::context::KernelContext;
use crate::kernels::chunk::Quantity;
use crate::kernels::each::each;
use crate::kernels::math::{SQRT_3, cbrt, sum};
use crate::kernels::real::Real;
use crate::kernels::vector::Vector;
use crate::metric::{Aggregate, Recipe, Shape, UNBOUNDED};

/// The weight of the nearer end at a Gauss point of [0, 1].
pub(super) const GAUSS_NEAR: f64 = 0.5 + SQRT_3 / 6.0;
/// The weight of the farther end.
pub(super) const GAUSS_FAR: f64 = 0.5 - SQRT_3 / 6.0;

/// All that the metrics need to know of T.
#[derive(Clone, Copy)]
pub(super) struct Invariants<R> {
    /// |T|².
    pub(super) norm_square: R,
    /// |adj T|², which only solids need.
    pub(super) adjugate_square: R,
    /// τ = det T.
    pub(super) determinant: R,
}

/// The invariants of the matrix with these columns.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn invariants<R: Real>(columns: [Vector<R>; 3], determinant: R) -> Invariants<R> {
    let adjugate_square = sum(each!(k in 3 => columns[k].cross(columns[(k + 1) % 3]).square()));
    let norm_square = sum(each!(k in 3 => columns[k].square()));
    Invariants { norm_square, adjugate_square, determinant }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn put_sample<R: Real>(kernel: &mut KernelContext<'_, R>, number: usize, sample: Invariants<R>) {
    kernel.put(Quantity::norm_square_at(number), sample.norm_square);
    kernel.put(Quantity::adjugate_square_at(number), sample.adjugate_square);
    kernel.put(Quantity::determinant_at(number), sample.determinant);
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn get_sample<R: Real>(kernel: &KernelContext<'_, R>, number: usize) -> Invariants<R> {
    Invariants {
        norm_square: kernel.get(Quantity::norm_square_at(number)),
        adjugate_square: kernel.get(Quantity::adjugate_square_at(number)),
        determinant: kernel.get(Quantity::determinant_at(number)),
    }
}

/// Writes every TMOP metric that is wanted.
#[inline(always)]
pub(super) fn put_tmop<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let plan = kernel.plan;
    let sample_count = plan.sample_count();
    // This turns τ for the ideal element with unit edges into τ for the target.
    let to_target = kernel.constant(plan.ideal_size()) / kernel.get(Quantity::TARGET);

    // An element with a sample that is not positive has no finite value.
    let mut least = kernel.get(Quantity::determinant_at(0));
    for number in 1..sample_count {
        least = least.min(kernel.get(Quantity::determinant_at(number)));
    }

    for (metric, recipe) in &plan.recipes {
        let mut total = kernel.zero;
        for number in 0..sample_count {
            let value = compound(recipe, get_sample(kernel, number), to_target);
            total = match plan.aggregate {
                Aggregate::Max => total.max(value),
                Aggregate::Mean => total + value / sample_count as f64,
            };
        }
        kernel.put_bounded(*metric, total.or_else(least.above(0.0), UNBOUNDED));
    }
}

/// A metric at one sample: a weighted power of a shape term plus one of a volume term.
#[cfg_attr(not(debug_assertions), inline(always))]
fn compound<R: Real>(recipe: &Recipe, sample: Invariants<R>, to_target: R) -> R {
    let mut total = to_target.splat(0.0);
    if recipe.shape_weight > 0.0 {
        let shape = shape_term(recipe.shape, sample);
        total = total + power(shape, recipe.shape_power) * recipe.shape_weight;
    }
    if recipe.volume_weight > 0.0 {
        let volume = volume_term(recipe.volume, sample.determinant * to_target);
        total = total + power(volume, recipe.volume_power) * recipe.volume_weight;
    }
    total
}

/// A term that is 0 where T is a multiple of a rotation.
#[cfg_attr(not(debug_assertions), inline(always))]
fn shape_term<R: Real>(shape: Shape, sample: Invariants<R>) -> R {
    let Invariants { norm_square, adjugate_square, determinant } = sample;

    // Each term starts from a ratio that is at least 1.
    let ratio = match shape {
        // |T|² / 2τ
        Shape::Mu2 | Shape::Mu50 | Shape::Mu51 | Shape::Mu58 => norm_square / (determinant * 2.0),
        // |T| |adj T| / 3τ
        Shape::Mu301 => (norm_square * adjugate_square).sqrt() / (determinant * 3.0),
        // |T|² |adj T|² / 9τ²
        Shape::Mu302 => norm_square * adjugate_square / (determinant.squared() * 9.0),
        // |T|² / 3τ^⅔
        Shape::Mu303 => norm_square / (cbrt(determinant).squared() * 3.0),
        // |T|³ / 3√3 τ
        Shape::Mu304 => norm_square * norm_square.sqrt() / (determinant * (3.0 * SQRT_3)),
    };
    let excess = (ratio - 1.0).at_least(0.0);

    // Written as polynomials in μ2, the other 2D terms do not cancel near the ideal.
    match shape {
        Shape::Mu50 => excess * (excess + 2.0) * 2.0,
        Shape::Mu51 => excess * (excess * 2.0 + 3.0).squared(),
        Shape::Mu58 => excess * (excess + 1.0) * 4.0,
        Shape::Mu2 | Shape::Mu301 | Shape::Mu302 | Shape::Mu303 | Shape::Mu304 => excess,
    }
}

/// (τᵏ − 1)² / 2τᵏ, where τ is the size over the target's.
#[cfg_attr(not(debug_assertions), inline(always))]
fn volume_term<R: Real>(k: u32, tau: R) -> R {
    // The limit keeps the cube within range.
    let raised = power(tau.at_most(1e100), k.into());
    let excess = raised - 1.0;
    excess * (excess / (raised * 2.0))
}

/// A power of a term. The exponents of the metrics' defaults need only products and square roots.
#[cfg_attr(not(debug_assertions), inline(always))]
fn power<R: Real>(base: R, exponent: f64) -> R {
    match exponent {
        1.0 => base,
        1.5 => base * base.sqrt(),
        2.0 => base.squared(),
        2.25 => base.squared() * base.sqrt().sqrt(),
        3.0 => base.cubed(),
        _ => general_power(base, exponent),
    }
}

/// Any power, one lane at a time.
#[cfg_attr(not(debug_assertions), inline(always))]
fn general_power<R: Real>(base: R, exponent: f64) -> R {
    let mut lanes = base.lanes();
    for lane in &mut lanes[..R::LANES] {
        *lane = lane.powf(exponent);
    }
    base.load(&lanes)
}
