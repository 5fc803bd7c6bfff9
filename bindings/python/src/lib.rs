//! `meshgauge._native`, on which the Python package in `../meshgauge` is built.
//!
//! The package makes a `Source` from a path or from NumPy arrays, which `arrays` borrows without a copy, and a `Request`
//! from its keyword arguments. An `Evaluator` takes the two and does the work in the `background`, so that Python can
//! handle Ctrl-C meanwhile. It returns a `Summary`, and each metric's values as a `Column` that NumPy takes over.
//! `../meshgauge/_native.pyi` declares all this for type checkers.

mod arrays;
mod background;
mod column;
mod errors;
mod evaluator;
mod request;
mod source;
mod summary;

use pyo3::prelude::*;

/// Runs the command and returns its exit status.
#[cfg(feature = "cli")]
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<std::ffi::OsString>) -> u8 {
    py.detach(|| meshgauge::cli::run(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("UNBOUNDED", meshgauge::UNBOUNDED)?;
    module.add_class::<evaluator::Evaluation>()?;
    module.add_class::<evaluator::Evaluator>()?;
    module.add_class::<request::Request>()?;
    module.add_class::<source::Source>()?;
    module.add_class::<summary::Summary>()?;
    module.add_class::<summary::Survey>()?;
    module.add_function(wrap_pyfunction!(request::cell_metric, module)?)?;
    #[cfg(feature = "cli")]
    module.add_function(wrap_pyfunction!(run_command, module)?)?;
    Ok(())
}
