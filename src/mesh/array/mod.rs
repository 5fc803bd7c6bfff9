//! Numeric arrays that are borrowed, owned or mapped from a file, at any alignment.
//!
//! [`Indices`] and [`Points`] are each [`Bytes`] with a note of how the numbers are stored. So one type of mesh can
//! use the arrays of any caller or file without a copy, and each loop over them is compiled once for each stored type.

mod bytes;
mod indices;
mod points;

pub(crate) use bytes::Bytes;
pub use indices::Indices;
#[cfg(feature = "gpu")]
pub(crate) use indices::extremes;
pub(crate) use indices::{IntType, with_widest_simd};
pub use points::Points;
pub(crate) use points::{FloatType, StoredPoint, with_points};

/// Lets references to vectors and arrays convert as their slices do.
macro_rules! from_containers {
    ($($target:ident),*) => {$(
        impl<'a, T> From<&'a Vec<T>> for $target<'a> where Self: From<&'a [T]> {
            fn from(values: &'a Vec<T>) -> Self {
                values.as_slice().into()
            }
        }

        impl<'a, T, const N: usize> From<&'a [T; N]> for $target<'a> where Self: From<&'a [T]> {
            fn from(values: &'a [T; N]) -> Self {
                values.as_slice().into()
            }
        }
    )*};
}

from_containers!(Indices, Points);
