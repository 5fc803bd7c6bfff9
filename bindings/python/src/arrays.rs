//! NumPy's arrays as slices, and vectors as NumPy arrays, without a copy either way.

use meshgauge::{Indices, Points};
use pyo3::buffer::{Element, PyBuffer};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// A contiguous, aligned array, which Python can neither free nor resize while it is held.
pub struct Held<T>(PyBuffer<T>);

impl<'py, T: Element> FromPyObject<'_, 'py> for Held<T> {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let buffer = PyBuffer::get(&array)?;
        if buffer.is_c_contiguous() { Ok(Self(buffer)) } else { Err(PyTypeError::new_err("not contiguous")) }
    }
}

impl<T: Element> Held<T> {
    pub fn as_slice(&self) -> &[T] {
        let values = self.0.as_slice_ptr().filter(|values| !values.is_empty());
        // SAFETY: the buffer keeps the memory alive. As with NumPy's own functions that release the GIL, other
        // threads must not write to the array meanwhile.
        values.map_or(&[], |values| unsafe { values.as_ref() })
    }
}

#[derive(FromPyObject)]
pub enum Integers {
    I64(Held<i64>),
    I32(Held<i32>),
    U8(Held<u8>),
    U32(Held<u32>),
    U64(Held<u64>),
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
    F64(Held<f64>),
    F32(Held<f32>),
}

impl Coordinates {
    pub fn points(&self) -> Points<'_> {
        fn rows<'a, T: Element>(held: &'a Held<T>) -> Points<'a>
        where
            Points<'a>: From<&'a [[T; 2]]> + From<&'a [[T; 3]]>,
        {
            match held.0.shape() {
                [_, 2] => held.as_slice().as_chunks::<2>().0.into(),
                _ => held.as_slice().as_chunks::<3>().0.into(),
            }
        }
        match self {
            Self::F64(held) => rows(held),
            Self::F32(held) => rows(held),
        }
    }
}

/// Values that `numpy.asarray` takes over. The array keeps this object alive.
#[pyclass(frozen, module = "meshgauge._native")]
pub struct Column {
    address: usize,
    len: usize,
    dtype: &'static str,
    _owner: Box<dyn Send + Sync>,
}

impl Column {
    fn new<T: Send + Sync + 'static>(mut values: Vec<T>, dtype: &'static str) -> Self {
        Self { address: values.as_mut_ptr().expose_provenance(), len: values.len(), dtype, _owner: Box::new(values) }
    }

    pub fn of_values(values: Vec<f64>) -> Self {
        Self::new(values, if cfg!(target_endian = "little") { "<f8" } else { ">f8" })
    }

    pub fn of_codes(codes: Vec<u8>) -> Self {
        Self::new(codes, "|u1")
    }
}

#[pymethods]
impl Column {
    #[getter]
    fn __array_interface__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let interface = PyDict::new(py);
        interface.set_item("version", 3)?;
        interface.set_item("shape", (self.len,))?;
        interface.set_item("typestr", self.dtype)?;
        interface.set_item("data", (self.address, false))?;
        Ok(interface)
    }
}
