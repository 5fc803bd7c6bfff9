//! The library's errors as Python exceptions.

use std::io;
use std::path::PathBuf;
use std::str::FromStr;

use meshgauge::Error;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

/// The classes of `meshgauge._errors`.
mod python {
    pyo3::import_exception!(meshgauge._errors, Error);
    pyo3::import_exception!(meshgauge._errors, BadFileError);
    pyo3::import_exception!(meshgauge._errors, InvalidMeshError);
    pyo3::import_exception!(meshgauge._errors, InvalidRequestError);
    pyo3::import_exception!(meshgauge._errors, InvalidSummaryError);
    pyo3::import_exception!(meshgauge._errors, DeviceError);
}

/// The exception of the class that matches an error.
pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Io { path, cause, .. } => os_error(path, &cause, message),
        Error::BadFile { .. } => python::BadFileError::new_err(message),
        Error::InvalidMesh(_) => python::InvalidMeshError::new_err(message),
        Error::InvalidRequest(_) => python::InvalidRequestError::new_err(message),
        Error::InvalidSummary(_) => python::InvalidSummaryError::new_err(message),
        Error::Device(_) => python::DeviceError::new_err(message),
        // `Error` is non-exhaustive, and the base class stands for any other kind.
        _ => python::Error::new_err(message),
    }
}

/// The subclass of `OSError` that Python's own functions would raise, such as `FileNotFoundError`.
fn os_error(path: PathBuf, cause: &io::Error, message: String) -> PyErr {
    match cause.raw_os_error() {
        // Python picks the subclass by the number, and prints the number itself.
        Some(number) if cfg!(unix) => {
            let text = cause.to_string().replace(&format!(" (os error {number})"), "");
            PyOSError::new_err((number, text, path.into_os_string()))
        }
        _ => io::Error::new(cause.kind(), message).into(),
    }
}

pub fn invalid_request(message: String) -> PyErr {
    python::InvalidRequestError::new_err(message)
}

/// The exception for a bug of ours, such as a panic.
pub fn fault(cause: &str) -> PyErr {
    python::Error::new_err(format!("a fault in meshgauge: {cause}"))
}

/// Reads a name, with the library's message if it is unknown.
pub fn parse<T: FromStr<Err = Error>>(name: &str) -> PyResult<T> {
    name.parse().map_err(exception)
}
