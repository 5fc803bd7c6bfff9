//! Error codes and messages, in place of errors and panics.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::{CString, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};

use meshgauge::Error;

/// `MESHGAUGE_OK`.
pub const OK: c_int = 0;

/// The failing values of `meshgauge_code`.
#[derive(Clone, Copy)]
pub enum Code {
    Argument = 1,
    Io = 2,
    BadFile = 3,
    Mesh = 4,
    Request = 5,
    Summary = 6,
    Device = 7,
    Internal = 8,
}

/// Why a call failed: the code that it returns, and the text for `meshgauge_last_error`.
pub struct Failure {
    code: Code,
    message: String,
}

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    fn of_panic(payload: &(dyn Any + Send)) -> Self {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let literal = payload.downcast_ref::<&str>().copied();
        let cause = formatted.or(literal).unwrap_or("unknown");
        Self::new(Code::Internal, format!("a fault in meshgauge: {cause}"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let code = match error {
            Error::Io { .. } => Code::Io,
            Error::BadFile { .. } => Code::BadFile,
            Error::InvalidMesh(_) => Code::Mesh,
            Error::InvalidRequest(_) => Code::Request,
            Error::InvalidSummary(_) => Code::Summary,
            Error::Device(_) => Code::Device,
            // `Error` is non-exhaustive. C can neither cancel nor run an iterative solver, so no other kind is expected.
            _ => Code::Internal,
        };
        Self::new(code, error.to_string())
    }
}

thread_local! {
    static LAST_MESSAGE: RefCell<CString> = RefCell::default();
}

/// Runs the body of an exported function and returns its code. No panic gets past this into C.
pub fn guarded(body: impl FnOnce() -> Result<()>) -> c_int {
    let failure = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return OK,
        Ok(Err(failure)) => failure,
        Err(payload) => Failure::of_panic(&*payload),
    };
    let message = CString::new(failure.message.replace('\0', " ")).unwrap_or_default();
    // This fails only while the thread is ending, and then the message is dropped.
    _ = LAST_MESSAGE.try_with(|last| last.replace(message));
    failure.code as c_int
}

#[unsafe(no_mangle)]
extern "C" fn meshgauge_last_error() -> *const c_char {
    LAST_MESSAGE.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[cfg(test)]
mod tests {
    use std::mem::MaybeUninit;

    use super::*;
    use crate::outputs::produce;

    #[test]
    fn a_panic_becomes_a_code_a_message_and_a_null_output() {
        let element = 3;
        let mut out = MaybeUninit::new(7);
        assert_eq!(produce(Some(&mut out), || panic!("element {element}")), Code::Internal as c_int);
        // SAFETY: the output began with a value.
        assert_eq!(unsafe { out.assume_init() }, 0);
        LAST_MESSAGE.with_borrow(|message| assert_eq!(**message, *c"a fault in meshgauge: element 3"));

        guarded(|| panic!("a literal"));
        LAST_MESSAGE.with_borrow(|message| assert_eq!(**message, *c"a fault in meshgauge: a literal"));
    }
}
