//! Summaries and surveys, which travel between processes as bytes or as pickles.
//!
//! A pickle names these classes and calls `Summary.__new__` or `Survey.from_bytes`, so those names must stay.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::{exception, parse};

/// The exact statistics behind a `meshgauge.Summary`.
#[pyclass(frozen, module = "meshgauge._native")]
pub struct Summary(pub meshgauge::Summary);

#[pymethods]
impl Summary {
    #[new]
    fn new(data: PyBackedBytes) -> PyResult<Self> {
        meshgauge::Summary::from_bytes(&data).map(Self).map_err(exception)
    }

    fn __getnewargs__(&self) -> (Vec<u8>,) {
        (self.to_bytes(),)
    }

    fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    /// A new summary: that of this piece and those after it.
    fn merge(&self, later: Vec<Bound<'_, Self>>) -> PyResult<Self> {
        let mut total = self.0.clone();
        for next in &later {
            total.merge(&next.get().0).map_err(exception)?;
        }
        Ok(Self(total))
    }
}

/// The mean sizes and the orientation of a mesh, which its pieces must share. `+` merges two.
#[pyclass(frozen, eq, module = "meshgauge._native")]
#[derive(PartialEq)]
pub struct Survey(pub meshgauge::Survey);

#[pymethods]
impl Survey {
    /// Reads what `to_bytes` wrote.
    #[staticmethod]
    fn from_bytes(data: PyBackedBytes) -> PyResult<Self> {
        meshgauge::Survey::from_bytes(&data).map(Self).map_err(exception)
    }

    /// A lossless form that Rust and C read too.
    fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (Vec<u8>,))> {
        let constructor = py.get_type::<Self>().getattr("from_bytes")?;
        let arguments = (self.to_bytes(),);
        Ok((constructor, arguments))
    }

    /// The mean absolute area or volume of a family, if it is present.
    fn mean_size(&self, family: &str) -> PyResult<Option<f64>> {
        Ok(self.0.mean_size(parse(family)?))
    }

    fn __add__(&self, other: &Self) -> Self {
        let mut total = self.0.clone();
        total.merge(&other.0);
        Self(total)
    }
}
