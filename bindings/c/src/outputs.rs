//! What a function gives back through its last arguments: values, handles and memory, and how these are freed.

use std::ffi::{c_int, c_void};
use std::mem::MaybeUninit;
use std::ptr;

use crate::arguments::non_null;
use crate::failure::{Code, Failure, Result, guarded};

/// Where the caller wants a value. The place need not be initialised.
pub type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

/// A pointer to a value that the caller owns, until it passes the pointer to a `_free` function.
pub type Handle<T> = Option<Box<T>>;

/// The body of a function with one output, which is the default (null, or 0) after an error.
pub fn produce<T: Default>(out: Out<T>, make: impl FnOnce() -> Result<T>) -> c_int {
    guarded(|| {
        let out = non_null(out, "the output")?.write(T::default());
        *out = make()?;
        Ok(())
    })
}

/// The body of a function that makes a handle.
pub fn create<T>(out: Out<Handle<T>>, make: impl FnOnce() -> Result<T>) -> c_int {
    produce(out, || Ok(Some(Box::new(make()?))))
}

/// The body of a function that frees a handle.
pub fn destroy<T>(handle: Handle<T>) {
    guarded(|| {
        drop(handle);
        Ok(())
    });
}

/// The body of a function whose outputs are an array and its length.
pub fn produce_array<T>(start: Out<*const T>, len: Out<usize>, make: impl FnOnce() -> Result<*const [T]>) -> c_int {
    produce(start, || {
        let len = non_null(len, "the output")?.write(0);
        let array = make()?;
        *len = array.len();
        Ok(array.cast())
    })
}

// SAFETY: these are the declarations of the C standard library, and `malloc` is safe to call with any size.
unsafe extern "C" {
    safe fn malloc(size: usize) -> *mut c_void;
    fn free(memory: *mut c_void);
}

/// A copy for the caller, who frees it with `meshgauge_free`. A zero byte follows it, so a text is a C string.
///
/// The memory comes from `malloc`, since Rust's allocator would need the length to free it.
pub fn copy_for_caller(bytes: &[u8]) -> Result<*const [u8]> {
    let copy = malloc(bytes.len() + 1).cast::<u8>();
    if copy.is_null() {
        return Err(Failure::new(Code::Internal, "out of memory"));
    }
    // SAFETY: the allocation is new, so it does not overlap `bytes`, and it has room for them and one byte more.
    unsafe {
        ptr::copy_nonoverlapping(bytes.as_ptr(), copy, bytes.len());
        copy.add(bytes.len()).write(0);
    }
    Ok(ptr::slice_from_raw_parts(copy, bytes.len()))
}

/// The body of a function whose output is a string for `meshgauge_free`.
pub fn produce_text(out: Out<*const u8>, make: impl FnOnce() -> Result<String>) -> c_int {
    produce(out, || Ok(copy_for_caller(make()?.as_bytes())?.cast()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_free(memory: *mut c_void) {
    // SAFETY: by the header's contract, the pointer is null or came from `copy_for_caller`, and so from `malloc`, and
    // has not been freed.
    unsafe { free(memory) }
}
