//! `meshgauge._native`, on which the Python package in `../meshgauge` is built.

mod arrays;
mod background;
mod errors;
mod evaluate;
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
    module.add_class::<evaluate::Evaluator>()?;
    module.add_class::<evaluate::Request>()?;
    module.add_class::<source::Source>()?;
    module.add_class::<summary::Summary>()?;
    module.add_class::<summary::Survey>()?;
    module.add_function(wrap_pyfunction!(evaluate::cell_metric, module)?)?;
    #[cfg(feature = "cli")]
    module.add_function(wrap_pyfunction!(run_command, module)?)?;
    Ok(())
}
