//! NumPy's arrays as slices, without a copy.

use meshgauge::{Indices, Points};
use pyo3::buffer::{Element, PyBuffer};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

/// A contiguous, aligned array, which Python can neither free nor resize while it is held.
pub struct HeldArray<T>(PyBuffer<T>);

impl<'py, T: Element> FromPyObject<'_, 'py> for HeldArray<T> {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let buffer = PyBuffer::get(&array)?;
        if !buffer.is_c_contiguous() {
            return Err(PyTypeError::new_err("not contiguous"));
        }
        Ok(Self(buffer))
    }
}

impl<T: Element> HeldArray<T> {
    pub fn as_slice(&self) -> &[T] {
        match self.0.as_slice_ptr() {
            // SAFETY: `PyBuffer::get` has checked the type and the alignment of the values, and the buffer keeps them
            // alive and in place for as long as `self` is borrowed. As with NumPy's own functions that release the
            // GIL, the user must not write to the array from another thread meanwhile, and the manual says so.
            Some(values) if !values.is_empty() => unsafe { values.as_ref() },
            // An empty array may have any address.
            _ => &[],
        }
    }

    /// The rows of an array with two or three columns.
    fn rows<'a>(&'a self) -> Points<'a>
    where
        Points<'a>: From<&'a [[T; 2]]> + From<&'a [[T; 3]]>,
    {
        if let [_, 2] = self.0.shape() {
            let (rows, _) = self.as_slice().as_chunks::<2>();
            rows.into()
        } else {
            let (rows, _) = self.as_slice().as_chunks::<3>();
            rows.into()
        }
    }
}

/// An array of any type of integer that the library reads as it is.
#[derive(FromPyObject)]
pub enum Integers {
    I64(HeldArray<i64>),
    I32(HeldArray<i32>),
    U8(HeldArray<u8>),
    U32(HeldArray<u32>),
    U64(HeldArray<u64>),
}

impl Integers {
    pub fn indices(&self) -> Indices<'_> {
        match self {
            Self::I64(values) => values.as_slice().into(),
            Self::I32(values) => values.as_slice().into(),
            Self::U8(values) => values.as_slice().into(),
            Self::U32(values) => values.as_slice().into(),
            Self::U64(values) => values.as_slice().into(),
        }
    }
}

/// Rows of two or three coordinates.
#[derive(FromPyObject)]
pub enum Coordinates {
    F64(HeldArray<f64>),
    F32(HeldArray<f32>),
}

impl Coordinates {
    pub fn points(&self) -> Points<'_> {
        match self {
            Self::F64(values) => values.rows(),
            Self::F32(values) => values.rows(),
        }
    }
}
