//! The extreme angles of faces.

use crate::kernels::math::{degrees, greatest, least};
use crate::kernels::real::Real;

/// The smallest and largest of some angles, as signed squares of their cotangents.
#[derive(Clone, Copy)]
pub(super) struct Angles<R: Real> {
    sharpest: R,
    bluntest: R,
    /// The largest angle is 360° less the bluntest.
    pub(super) reflex: R::Mask,
    /// An edge has no length, so the angles count as 0° and 180°.
    collapsed: R::Mask,
}

/// A squared cross product below this may have underflowed.
pub(super) const LEAST_CROSS_SQUARE: f64 = 1e-300;

/// The signed square of the cotangent between two vectors, from their dot and squared cross product.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn cotangent_square<R: Real>(dot: R, cross_square: R) -> R {
    dot.signed_square() / cross_square.at_least(LEAST_CROSS_SQUARE)
}

impl<R: Real> Angles<R> {
    /// From each angle's [`cotangent_square`], and a length that is 0 if they are undefined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new<const N: usize>(cotangents: [R; N], shortest: R) -> Self {
        Self {
            sharpest: greatest(cotangents),
            bluntest: least(cotangents),
            reflex: shortest.below(0.0),
            collapsed: !shortest.above(0.0),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn join(self, other: Self) -> Self {
        let if_self = R::select(other.reflex, self.bluntest.max(other.bluntest), self.bluntest);
        let if_not = R::select(other.reflex, other.bluntest, self.bluntest.min(other.bluntest));
        Self {
            sharpest: self.sharpest.max(other.sharpest),
            bluntest: R::select(self.reflex, if_self, if_not),
            reflex: self.reflex | other.reflex,
            collapsed: self.collapsed | other.collapsed,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn smallest(self) -> R {
        degrees(self.sharpest).or_else(!self.collapsed, 0.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn largest(self) -> R {
        let bluntest = degrees(self.bluntest);
        R::select(self.reflex, -bluntest + 360.0, bluntest).or_else(!self.collapsed, 180.0)
    }

    /// The equiangle skew against an ideal angle.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn skew(self, ideal: f64) -> R {
        ((-self.smallest() + ideal) / ideal).max((self.largest() - ideal) / (180.0 - ideal)).at_least(0.0)
    }
}
