//! The functions that `include/meshgauge.h` and `include/verdict.h` declare.
//!
//! Each exported function has three steps. It turns its pointers into Rust values (`arguments`), calls the library,
//! and writes what that returns through its last arguments (`outputs`). All three run inside `failure::guarded`,
//! which turns an error or a panic into a code and a message. The other modules hold the functions of one kind of
//! handle each, and `verdict` those for single elements.
//!
//! # Safety
//!
//! Every exported function that takes a pointer is `unsafe`, and has the contract of the headers: each pointer is null,
//! or is what the header says it is, and no other thread changes what it points to during the call.
//!
//! A handle is a `Box`. Rust guarantees that `Option<Box<T>>`, `Option<&T>` and `Option<&mut T>` have the ABI of a
//! pointer that may be null, so a handle arrives as one of those and needs no `unsafe` block.
//!
//! `no_mangle` is sound while no other object in the program has the same name. Ours start with `meshgauge_`, or are
//! the `v_` functions of Verdict, in whose place this library is linked.

mod arguments;
mod evaluator;
mod failure;
mod mesh;
mod outputs;
mod request;
mod result;
mod summary;
mod survey;
mod verdict;

use std::ffi::c_char;

#[unsafe(no_mangle)]
extern "C" fn meshgauge_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
