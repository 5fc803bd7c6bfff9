//! Reports of an evaluation: JSON for programs, a screen and a page for display.

pub(crate) mod color;
#[cfg(feature = "cli")]
pub(crate) mod display;
pub(crate) mod json;
