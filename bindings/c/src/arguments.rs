//! The caller's pointers as Rust values: handles, strings and arrays.

use std::ffi::{CStr, c_char};
use std::slice;
use std::str::FromStr;

use crate::failure::{Code, Failure, Result};

/// What a pointer that must not be null points to. `what` names the argument in the error.
pub fn non_null<T>(pointer: Option<T>, what: &str) -> Result<T> {
    pointer.ok_or_else(|| Failure::new(Code::Argument, format!("{what} is null")))
}

/// A `const char *` argument.
///
/// The field is private and there is no constructor, so every value is an argument of the exported function that is
/// running. None is kept after that function returns.
#[repr(transparent)]
pub struct Text(*const c_char);

impl Text {
    /// The string, or `None` for a null pointer.
    pub fn optional(&self) -> Result<Option<&str>> {
        if self.0.is_null() {
            return Ok(None);
        }
        // SAFETY: the pointer is an argument from C and is not null, so by the header's contract it is a string that
        // ends in a zero byte and stays as it is during the call. The borrow of `self` ends within the call.
        let text = unsafe { CStr::from_ptr(self.0) };
        match text.to_str() {
            Ok(text) => Ok(Some(text)),
            Err(_) => Err(Failure::new(Code::Argument, format!("{text:?} is not UTF-8"))),
        }
    }

    pub fn required(&self, what: &str) -> Result<&str> {
        non_null(self.optional()?, what)
    }

    /// Reads a name that the caller must give.
    pub fn parse<T: FromStr<Err = meshgauge::Error>>(&self, what: &str) -> Result<T> {
        Ok(self.required(what)?.parse()?)
    }

    /// Reads a name for which a null pointer stands for `default`.
    pub fn parse_or<T: FromStr<Err = meshgauge::Error>>(&self, default: &str) -> Result<T> {
        Ok(self.optional()?.unwrap_or(default).parse()?)
    }
}

/// The caller's array, which may be null if it is empty.
///
/// # Safety
/// `start` must be null, or point to `len` initialised values that stay alive and unchanged during `'a`.
pub unsafe fn array<'a, T>(start: *const T, len: usize, what: &str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    let max_len = isize::MAX as usize / size_of::<T>();
    if start.is_null() || !start.is_aligned() || len > max_len {
        return Err(Failure::new(Code::Argument, format!("{what}: the array is null, misaligned or too long")));
    }
    // SAFETY: the pointer is neither null nor misaligned, and the size fits an `isize`, as was just checked. The
    // caller vouches for the values and their lifetime.
    Ok(unsafe { slice::from_raw_parts(start, len) })
}
