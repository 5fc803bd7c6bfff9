//! What crosses the boundary: error codes in place of errors and panics, strings, arrays and memory.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{ptr, slice};

use meshgauge::Error;

/// The failing values of `meshgauge_code`.
#[derive(Clone, Copy)]
enum Code {
    Argument = 1,
    Io,
    BadFile,
    Mesh,
    Request,
    Summary,
    Device,
    Internal,
}

pub struct Failure(Code, String);

pub type Result<T> = std::result::Result<T, Failure>;

/// Where the caller wants a value.
pub type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

impl Failure {
    pub fn argument(message: impl Into<String>) -> Self {
        Self(Code::Argument, message.into())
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
            _ => Code::Internal,
        };
        Self(code, error.to_string())
    }
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// Runs the body of an exported function, and keeps the message of its error or panic.
pub fn guarded(body: impl FnOnce() -> Result<()>) -> c_int {
    let outcome = catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Failure(Code::Internal, format!("a fault in meshgauge: {}", cause.unwrap_or("unknown"))))
    });
    let Err(Failure(code, message)) = outcome else { return 0 };
    // The slot is gone if the thread is ending.
    _ = MESSAGE.try_with(|kept| kept.replace(CString::new(message.replace('\0', " ")).unwrap_or_default()));
    code as c_int
}

/// The body of a function with one output, which is the default (null, or 0) after an error.
pub fn produce<T: Default>(out: Out<T>, make: impl FnOnce() -> Result<T>) -> c_int {
    guarded(|| {
        let out = given(out, "the output")?.write(T::default());
        *out = make()?;
        Ok(())
    })
}

/// The body of a function that makes a handle.
pub fn create<T>(out: Out<Option<Box<T>>>, make: impl FnOnce() -> Result<T>) -> c_int {
    produce(out, || Ok(Some(Box::new(make()?))))
}

/// The body of a function whose outputs are an array and its length.
pub fn produce_array<T>(
    start: Out<*const T>,
    len: Out<usize>,
    make: impl FnOnce() -> Result<(*const T, usize)>,
) -> c_int {
    produce(start, || {
        let len = given(len, "the output")?.write(0);
        let start;
        (start, *len) = make()?;
        Ok(start)
    })
}

pub fn given<T>(pointer: Option<T>, what: &str) -> Result<T> {
    pointer.ok_or_else(|| Failure::argument(format!("{what} is null")))
}

/// A `const char *` argument. Only C makes one, so it is null or ends in a zero byte.
#[repr(transparent)]
pub struct Text(*const c_char);

impl Text {
    pub fn optional(&self) -> Result<Option<&str>> {
        // SAFETY: see the type.
        let text = (!self.0.is_null()).then(|| unsafe { CStr::from_ptr(self.0) });
        text.map(|text| text.to_str().map_err(|_| Failure::argument(format!("{text:?} is not UTF-8")))).transpose()
    }

    pub fn required(&self, what: &str) -> Result<&str> {
        given(self.optional()?, what)
    }
}

/// The caller's array, which may be null if it is empty.
///
/// # Safety
/// `start` must be null or point to `len` values that do not change during `'a`.
pub unsafe fn array<'a, T>(start: *const T, len: usize, what: &str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    if start.is_null() || !start.is_aligned() || len > isize::MAX as usize / size_of::<T>() {
        return Err(Failure::argument(format!("{what}: the array is null, misaligned or too long")));
    }
    Ok(unsafe { slice::from_raw_parts(start, len) })
}

unsafe extern "C" {
    safe fn malloc(size: usize) -> *mut c_void;
    fn free(memory: *mut c_void);
}

/// A copy with a zero byte after it, for `meshgauge_free`.
pub fn hand_over(bytes: &[u8]) -> Result<*const u8> {
    let copy = malloc(bytes.len() + 1).cast::<u8>();
    if copy.is_null() {
        return Err(Failure(Code::Internal, "out of memory".into()));
    }
    // SAFETY: the allocation is new, and one byte longer than the source.
    unsafe {
        ptr::copy_nonoverlapping(bytes.as_ptr(), copy, bytes.len());
        copy.add(bytes.len()).write(0);
    }
    Ok(copy)
}

/// Exports the functions that drop handles.
macro_rules! destructors {
    ($($name:ident: $handle:ty),*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name(handle: Option<Box<$handle>>) {
            $crate::boundary::guarded(|| {
                drop(handle);
                Ok(())
            });
        }
    )*};
}
pub(crate) use destructors;

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_free(memory: *mut c_void) {
    unsafe { free(memory) }
}

#[unsafe(no_mangle)]
extern "C" fn meshgauge_last_error() -> *const c_char {
    MESSAGE.try_with(|kept| kept.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn meshgauge_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_code_a_message_and_a_null_output() {
        let mut out = MaybeUninit::new(7);
        assert_eq!(produce(Some(&mut out), || panic!("element {}", 3)), Code::Internal as c_int);
        // SAFETY: the output began with a value, and the message lives until this thread's next error.
        let (out, message) = unsafe { (out.assume_init(), CStr::from_ptr(meshgauge_last_error())) };
        assert_eq!((out, message), (0, c"a fault in meshgauge: element 3"));
    }
}
