//! Uses the viewer as a person does: with the pointer and the keys, reading the screen.

mod editing;
mod looking;
mod screenshot;
mod user;
