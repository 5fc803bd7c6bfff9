//! `meshgauge_survey`.

use std::ffi::c_int;

use meshgauge::{Evaluator, Survey};

use crate::arguments::{array, non_null};
use crate::failure::guarded;
use crate::mesh::MeshSource;
use crate::outputs::{Handle, Out, copy_for_caller, create, destroy, produce_array};

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_survey_new(
    evaluator: Option<&Evaluator>,
    mesh: Option<&MeshSource>,
    out: Out<Handle<Survey>>,
) -> c_int {
    create(out, || {
        let evaluator = non_null(evaluator, "the evaluator")?;
        let mesh = non_null(mesh, "the mesh")?;
        // SAFETY: by the header's contract, a mesh's arrays outlive its last use and do not change during a call.
        unsafe { mesh.lend(|pieces| evaluator.survey(pieces)) }
    })
}

/// Takes pointers and not references, since the two may be the same survey.
#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_survey_merge(survey: *mut Survey, other: *const Survey) -> c_int {
    guarded(|| {
        // SAFETY: the pointer is null or a live handle, and no mutable reference exists until the copy is made.
        let other = non_null(unsafe { other.as_ref() }, "the survey")?.clone();
        // SAFETY: the pointer is null or a live handle that no other thread uses, and `other` is now a copy.
        let survey = non_null(unsafe { survey.as_mut() }, "the survey")?;
        survey.merge(&other);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_survey_to_bytes(
    survey: Option<&Survey>,
    start: Out<*const u8>,
    len: Out<usize>,
) -> c_int {
    produce_array(start, len, || copy_for_caller(&non_null(survey, "the survey")?.to_bytes()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_survey_from_bytes(start: *const u8, len: usize, out: Out<Handle<Survey>>) -> c_int {
    create(out, || {
        // SAFETY: by the header's contract, `start` points to `len` bytes. The survey keeps no reference to them.
        let bytes = unsafe { array(start, len, "the bytes") }?;
        Ok(Survey::from_bytes(bytes)?)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_survey_free(survey: Handle<Survey>) {
    destroy(survey);
}
