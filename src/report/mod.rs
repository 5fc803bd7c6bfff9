//! Reports of an evaluation: JSON for programs, a screen and a page for people.

pub(crate) mod json;
#[cfg(feature = "cli")]
pub(crate) mod people;
