//! Tells whether a finite-element or CFD mesh is fit to solve on, and where it is not.

mod error;
#[cfg(feature = "io")]
pub mod io;
mod mesh;

pub use error::{DeviceError, Error, Place, Result};
pub use mesh::{Element, ElementType, Elements, Family, Indices, Mesh, MeshBuilder, Points};
