//! The library's errors as Python exceptions.

use meshgauge::Error;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

mod python {
    pyo3::import_exception!(meshgauge._errors, Error);
    pyo3::import_exception!(meshgauge._errors, BadFileError);
    pyo3::import_exception!(meshgauge._errors, InvalidMeshError);
    pyo3::import_exception!(meshgauge._errors, InvalidRequestError);
    pyo3::import_exception!(meshgauge._errors, InvalidSummaryError);
    pyo3::import_exception!(meshgauge._errors, DeviceError);
}

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Io { path, cause, .. } => match cause.raw_os_error() {
            // With a number, Python picks the subclass, such as FileNotFoundError.
            Some(number) if cfg!(unix) => {
                let text = cause.to_string().replace(&format!(" (os error {number})"), "");
                PyOSError::new_err((number, text, path.into_os_string()))
            }
            _ => std::io::Error::new(cause.kind(), message).into(),
        },
        Error::BadFile { .. } => python::BadFileError::new_err(message),
        Error::InvalidMesh(_) => python::InvalidMeshError::new_err(message),
        Error::InvalidRequest(_) => python::InvalidRequestError::new_err(message),
        Error::InvalidSummary(_) => python::InvalidSummaryError::new_err(message),
        Error::Device(_) => python::DeviceError::new_err(message),
        _ => python::Error::new_err(message),
    }
}

pub fn fault(cause: &str) -> PyErr {
    python::Error::new_err(format!("a fault in meshgauge: {cause}"))
}

/// Reads a name, with the library's message if it is unknown.
pub fn parse<T: std::str::FromStr<Err = Error>>(name: &str) -> PyResult<T> {
    name.parse().map_err(exception)
}
