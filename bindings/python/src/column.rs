//! Vectors as NumPy arrays, without a copy.

use pyo3::prelude::*;
use pyo3::types::PyDict;

/// Values that `numpy.asarray` takes over, through NumPy's array interface. The array keeps this object alive.
#[pyclass(frozen, module = "meshgauge._native")]
pub struct Column {
    address: usize,
    len: usize,
    /// The byte order, kind and size of a value, as NumPy spells them.
    type_code: &'static str,
    /// The vector at `address`. Rust only drops it, so NumPy is free to write to it.
    _owner: Box<dyn Send + Sync>,
}

impl Column {
    fn new<T: Send + Sync + 'static>(mut values: Vec<T>, type_code: &'static str) -> Self {
        let address = values.as_mut_ptr().expose_provenance();
        Self { address, len: values.len(), type_code, _owner: Box::new(values) }
    }

    pub fn of_values(values: Vec<f64>) -> Self {
        Self::new(values, if cfg!(target_endian = "little") { "<f8" } else { ">f8" })
    }

    pub fn of_status_codes(codes: Vec<u8>) -> Self {
        Self::new(codes, "|u1")
    }
}

#[pymethods]
impl Column {
    #[getter]
    fn __array_interface__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let is_read_only = false;
        let interface = PyDict::new(py);
        interface.set_item("version", 3)?;
        interface.set_item("shape", (self.len,))?;
        interface.set_item("typestr", self.type_code)?;
        interface.set_item("data", (self.address, is_read_only))?;
        Ok(interface)
    }
}
