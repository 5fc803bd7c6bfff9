//! Vectors in space.

use std::ops::{Add, Mul, Neg, Sub};

use super::real::Real;

/// One vector for each of several elements.
#[derive(Clone, Copy)]
pub(crate) struct Vector<R> {
    pub(super) x: R,
    pub(super) y: R,
    pub(super) z: R,
}

impl<R: Real> Vector<R> {
    /// The same vector in every lane; `zero` names the lane type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn splat(zero: R, [x, y, z]: [f64; 3]) -> Self {
        Self { x: zero.splat(x), y: zero.splat(y), z: zero.splat(z) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn dot(self, other: Self) -> R {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn cross(self, other: Self) -> Self {
        Self {
            x: self.y * other.z - self.z * other.y,
            y: self.z * other.x - self.x * other.z,
            z: self.x * other.y - self.y * other.x,
        }
    }

    /// The squared length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn square(self) -> R {
        self.dot(self)
    }

    /// The length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn norm(self) -> R {
        self.square().sqrt()
    }

    /// The direction, or zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn unit(self) -> Self {
        let length = self.norm();
        Self { x: self.x.over(length, 0.0), y: self.y.over(length, 0.0), z: self.z.over(length, 0.0) }
    }

    /// The product with a factor for each lane; `*` takes a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn scaled(self, factor: R) -> Self {
        Self { x: self.x * factor, y: self.y * factor, z: self.z * factor }
    }

    /// `yes` in the lanes where the mask is set, and `no` in the others.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn select(mask: R::Mask, yes: Self, no: Self) -> Self {
        Self { x: R::select(mask, yes.x, no.x), y: R::select(mask, yes.y, no.y), z: R::select(mask, yes.z, no.z) }
    }
}

impl<R: Real> Add for Vector<R> {
    type Output = Self;
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y, z: self.z + other.z }
    }
}

impl<R: Real> Sub for Vector<R> {
    type Output = Self;
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y, z: self.z - other.z }
    }
}

impl<R: Real> Mul<f64> for Vector<R> {
    type Output = Self;
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor, z: self.z * factor }
    }
}

impl<R: Real> Neg for Vector<R> {
    type Output = Self;
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn neg(self) -> Self {
        Self { x: -self.x, y: -self.y, z: -self.z }
    }
}

/// The determinant of three columns, (a × b) · c.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn det<R: Real>(a: Vector<R>, b: Vector<R>, c: Vector<R>) -> R {
    a.cross(b).dot(c)
}
