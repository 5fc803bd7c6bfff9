//! Reading and writing mesh files.

#![cfg(feature = "io")]

mod gmsh;
mod input;
mod output;
mod shared;
mod support;
mod vtk;
