//! The sets of metrics that most requests ask for. A kernel that is compiled for one of them has no tests of what is
//! wanted, and computes what its metrics share only once.

use std::mem::ManuallyDrop;

use super::pass::run_pass;
use super::{hex, tet};
use crate::kernels::chunk::Chunk;
use crate::kernels::real::Isa;
use crate::mesh::Family;
use crate::metric::Metric::*;
use crate::metric::{MetricMask, Target};
use crate::plan::Plan;

const SCALED_JACOBIAN: MetricMask = MetricMask::of(&[ScaledJacobian]);

const TET_DEFAULT: MetricMask = MetricMask::of(&[Volume, AspectRatio, MinAngle, ScaledJacobian, JacobianRatio]);

const HEX_DEFAULT: MetricMask = MetricMask::of(&[Volume, Condition, ScaledJacobian, Skew, JacobianRatio]);

#[rustfmt::skip]
const TET_VERDICT: MetricMask = MetricMask::of(&[
    Volume, AspectBeta, AspectDelta, AspectFrobenius, AspectGamma, AspectRatio, CollapseRatio, Condition, Distortion,
    EdgeRatio, EquiangleSkew, EquivolumeSkew, Inradius, Jacobian, MeanRatio, MinAngle, NormalizedInradius, RadiusRatio,
    RelativeSizeSquared, ScaledJacobian, Shape, ShapeAndSize, SquishIndex,
]);

#[rustfmt::skip]
const HEX_VERDICT: MetricMask = MetricMask::of(&[
    Volume, VolumeCenter, Condition, Diagonal, Dimension, Distortion, EdgeRatio, EquiangleSkew, Jacobian,
    MaxAspectFrobenius, MaxEdgeRatio, MedAspectFrobenius, NodalJacobianRatio, Oddy, RelativeSizeSquared, ScaledJacobian,
    Shape, ShapeAndSize, Shear, ShearAndSize, Skew, Stretch, Taper,
]);

/// Measures straight elements if a kernel is compiled for what the plan wants, and says whether one is.
pub(super) fn try_measure(isa: Isa, plan: &Plan, chunk: &mut Chunk) -> bool {
    if matches!(isa, Isa::Scalar) || plan.wants_corner_size {
        return false;
    }
    match (plan.family, plan.wanted) {
        (Family::Tet, SCALED_JACOBIAN) => {
            run_pass!(tet::measure, isa, plan, chunk, false, wanting SCALED_JACOBIAN, paired: true)
        }
        (Family::Tet, TET_DEFAULT) => {
            run_pass!(tet::measure, isa, plan, chunk, false, wanting TET_DEFAULT, paired: true)
        }
        (Family::Tet, TET_VERDICT) => {
            run_pass!(tet::measure, isa, plan, chunk, false, wanting TET_VERDICT, paired: true)
        }
        (Family::Hex, SCALED_JACOBIAN) => {
            run_pass!(hex::measure, isa, plan, chunk, false, wanting SCALED_JACOBIAN, paired: false)
        }
        (Family::Hex, HEX_DEFAULT) => {
            run_pass!(hex::measure, isa, plan, chunk, false, wanting HEX_DEFAULT, paired: false)
        }
        (Family::Hex, HEX_VERDICT) => {
            run_pass!(hex::measure, isa, plan, chunk, false, wanting HEX_VERDICT, paired: false)
        }
        _ => return false,
    }
    true
}

/// To a kernel, this is the same as a plan that wants exactly these metrics, but the compiler can see what it wants.
/// It owns no memory, and a call to drop it would hide its fields from the compiler again.
#[inline(always)]
fn constant_plan(plan: &Plan, wanted: MetricMask) -> ManuallyDrop<Plan> {
    ManuallyDrop::new(Plan {
        wanted,
        wants_corner_size: false,
        recipes: Vec::new(),
        // No kernel reads these.
        definitions: Vec::new(),
        acceptable: Vec::new(),
        limits: Vec::new(),
        target: Target::Unit,
        ..*plan
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::metric::MetricSet;

    #[test]
    fn the_lists_are_those_of_the_catalogue() {
        assert_eq!(MetricSet::default().mask(Family::Tet), TET_DEFAULT);
        assert_eq!(MetricSet::default().mask(Family::Hex), HEX_DEFAULT);
        assert_eq!(MetricSet::verdict().mask(Family::Tet), TET_VERDICT);
        assert_eq!(MetricSet::verdict().mask(Family::Hex), HEX_VERDICT);
    }
}
