//! The TMOP metrics, from three invariants of T at each sample: |T|², |adj T|² and det T. A family's
//! kernel writes those for the ideal element with unit edges; this stage runs after it.

use super::output::KernelContext;
use crate::kernels::chunk::Quantity;
use crate::kernels::math::{SQRT_3, Vector, cbrt, each, sum};
use crate::kernels::real::Real;
use crate::metric::{Aggregate, Recipe, Shape, UNBOUNDED};

/// The weights of the near and the far end at a Gauss point of [0, 1].
pub(super) const GAUSS: [f64; 2] = [0.5 + SQRT_3 / 6.0, 0.5 - SQRT_3 / 6.0];

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn invariants<R: Real>(columns: [Vector<R>; 3], determinant: R) -> [R; 3] {
    let adjugate = sum(each!(k in 3 => columns[k].cross(columns[(k + 1) % 3]).square()));
    [sum(each!(k in 3 => columns[k].square())), adjugate, determinant]
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn put_sample<R: Real>(kernel: &mut KernelContext<'_, R>, sample: usize, invariants: [R; 3]) {
    for (invariant, value) in invariants.into_iter().enumerate() {
        kernel.put(Quantity::sample(sample, invariant), value);
    }
}

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let (plan, samples) = (kernel.plan, kernel.plan.sample_count());
    let to_target = kernel.zero.splat(plan.ideal_size()) / kernel.get(Quantity::TARGET);
    let mut least = kernel.get(Quantity::sample(0, 2));
    for sample in 1..samples {
        least = least.min(kernel.get(Quantity::sample(sample, 2)));
    }
    for (metric, recipe) in &plan.recipes {
        let mut total = kernel.zero;
        for sample in 0..samples {
            let value = compound(recipe, each!(k in 3 => kernel.get(Quantity::sample(sample, k))), to_target);
            total = if plan.aggregate == Aggregate::Max { total.max(value) } else { total + value / samples as f64 };
        }
        kernel.put_bounded(*metric, total.or_else(least.above(0.0), UNBOUNDED));
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn compound<R: Real>(recipe: &Recipe, invariants: [R; 3], to_target: R) -> R {
    let mut value = to_target.splat(0.0);
    if recipe.weights[0] > 0.0 {
        value = value + power(shape(recipe.shape, invariants), recipe.powers[0]) * recipe.weights[0];
    }
    if recipe.weights[1] > 0.0 {
        let size = power((invariants[2] * to_target).at_most(1e100), recipe.volume.into());
        value = value + power((size - 1.0) * ((size - 1.0) / (size * 2.0)), recipe.powers[1]) * recipe.weights[1];
    }
    value
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn shape<R: Real>(term: Shape, [norm, adjugate, determinant]: [R; 3]) -> R {
    let ratio = match term {
        Shape::Mu2 | Shape::Mu50 | Shape::Mu51 | Shape::Mu58 => norm / (determinant * 2.0),
        Shape::Mu301 => (norm * adjugate).sqrt() / (determinant * 3.0),
        Shape::Mu302 => norm * adjugate / (determinant.squared() * 9.0),
        Shape::Mu303 => norm / (cbrt(determinant).squared() * 3.0),
        Shape::Mu304 => norm * norm.sqrt() / (determinant * (3.0 * SQRT_3)),
    };
    let excess = (ratio - 1.0).at_least(0.0);
    match term {
        Shape::Mu50 => excess * (excess + 2.0) * 2.0,
        Shape::Mu51 => excess * (excess * 2.0 + 3.0).squared(),
        Shape::Mu58 => excess * (excess + 1.0) * 4.0,
        _ => excess,
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn power<R: Real>(base: R, exponent: f64) -> R {
    match exponent {
        1.0 => base,
        1.5 => base * base.sqrt(),
        2.0 => base.squared(),
        2.25 => base.squared() * base.sqrt().sqrt(),
        3.0 => base.cubed(),
        _ => {
            let mut lanes = base.lanes();
            lanes[..R::LANES].iter_mut().for_each(|lane| *lane = lane.powf(exponent));
            base.load(&lanes)
        }
    }
}
