//! Reading and writing mesh files.

#![cfg(feature = "io")]

mod abaqus;
mod decks;
mod exodus;
mod gmsh;
mod includes;
mod input;
mod medit;
mod nastran;
mod output;
mod saved;
mod shared;
mod solver_exports;
mod sources;
mod su2;
mod support;
mod surfaces;
mod vtk;
