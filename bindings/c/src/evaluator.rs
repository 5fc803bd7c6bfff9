//! `meshgauge_evaluator`.

use std::ffi::c_int;

use meshgauge::{Evaluation, Evaluator, Request};

use crate::arguments::{Text, non_null};
use crate::mesh::MeshSource;
use crate::outputs::{Handle, Out, create, destroy};

/// The number of threads that stands for one on each core.
const ALL_CORES: usize = 0;

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_evaluator_new(
    backend: Text,
    precision: Text,
    adapter: Text,
    threads: usize,
    out: Out<Handle<Evaluator>>,
) -> c_int {
    create(out, || {
        let mut builder = Evaluator::builder().backend(backend.parse_or("auto")?).precision(precision.parse_or("f32")?);
        if let Some(name) = adapter.optional()? {
            builder = builder.adapter(name);
        }
        if threads != ALL_CORES {
            builder = builder.threads(threads);
        }
        Ok(builder.build()?)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_evaluate(
    evaluator: Option<&Evaluator>,
    mesh: Option<&MeshSource>,
    request: Option<&Request>,
    out: Out<Handle<Evaluation>>,
) -> c_int {
    create(out, || {
        let evaluator = non_null(evaluator, "the evaluator")?;
        let request = non_null(request, "the request")?;
        let mesh = non_null(mesh, "the mesh")?;
        // SAFETY: by the header's contract, a mesh's arrays outlive its last use and change only between evaluations.
        unsafe { mesh.lend(|pieces| evaluator.evaluate(pieces, request)) }
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_evaluator_free(evaluator: Handle<Evaluator>) {
    destroy(evaluator);
}
