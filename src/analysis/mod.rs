//! The condition number of a mesh's stiffness matrix.
//!
//! [`Stiffness`] holds the options, and its result is a [`Spectrum`]. On the way, `Cells` picks the elements and checks
//! them. An `Operator` then multiplies vectors by their matrix without forming it: it keeps an `ElementGroup` of
//! simplices and one of quads or hexes, whose unknowns a `Numbering` joins. `lanczos` finds the largest eigenvalue from
//! such products alone. `davidson` finds the smallest with the help of a `Preconditioner`, and keeps clear of the null
//! space, which the `Components` describe.
//!
//! ```
//! use meshgauge::analysis::Stiffness;
//! use meshgauge::generate::{Grid, Kind};
//!
//! let square = Grid::new(Kind::Quad, 1).build()?;
//! let spectrum = Stiffness::new(1).spectrum(&square)?;
//! assert!((spectrum.condition - 1.5).abs() < 1e-9);
//! # Ok::<(), meshgauge::Error>(())
//! ```

mod basis;
mod cells;
mod components;
mod davidson;
mod elimination;
mod geometry;
mod group;
mod lanczos;
mod line;
mod numbering;
mod operator;
mod preconditioner;
mod vector;

use serde::Serialize;

use self::cells::Cells;
use self::operator::Operator;
use self::preconditioner::Preconditioner;
use crate::error::{Error, Result};
use crate::mesh::Mesh;

/// The highest polynomial order of quads and hexes.
const MAX_ORDER: usize = 8;
/// Beyond this, rounding leaves fewer than three certain digits of the smallest eigenvalue.
const MAX_CONDITION: f64 = 1e12;

/// The matrix ∫ ∇φᵢ·∇φⱼ of continuous spectral elements, without boundary conditions.
///
/// The basis is Lagrange's on the Gauss–Lobatto points, integrated at as many Gauss points. Quads and hexes
/// take the orders 1 to 8, triangles and tets order 1. In a mesh with solids, surface elements are left out.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Stiffness {
    order: usize,
    memory_limit: u64,
}

/// The ends of a [`Stiffness`] matrix's spectrum.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Spectrum {
    /// `lambda_max` over `lambda_min`.
    pub condition: f64,
    /// `condition` over `elements` · order², or order³ for solids.
    pub normalized: f64,
    /// The smallest eigenvalue, after one zero for each component.
    pub lambda_min: f64,
    /// The largest eigenvalue.
    pub lambda_max: f64,
    /// The relative error of `condition` that the residuals allow. The true error is usually far smaller.
    pub relative_error: f64,
    /// The number of rows of the matrix.
    pub unknowns: usize,
    /// The number of elements assembled.
    pub elements: usize,
    /// The number of parts that share no node.
    pub components: usize,
    /// What a reader of the result should know.
    pub warnings: Vec<String>,
}

/// An estimate that lies within `residual` of an eigenvalue.
#[derive(Clone, Copy)]
struct Eigenvalue {
    value: f64,
    residual: f64,
}

impl Stiffness {
    /// The matrix for polynomials of this order.
    pub fn new(order: usize) -> Self {
        Self { order, memory_limit: u64::MAX }
    }

    /// Refuses, before it starts, work that would need more than about this many bytes.
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// Finds the extreme eigenvalues. It is an error if an element is inverted, or if they do not converge.
    pub fn spectrum(&self, mesh: &Mesh<'_>) -> Result<Spectrum> {
        let order = self.order;
        if !(1..=MAX_ORDER).contains(&order) {
            return Err(Error::InvalidRequest(format!("the order must be from 1 to {MAX_ORDER}, not {order}")));
        }
        let cells = Cells::of(mesh, order, self.memory_limit)?;
        let operator = Operator::new(mesh, &cells, order)?;
        let largest = lanczos::largest(&operator)?;
        let preconditioner = Preconditioner::new(&operator)?;
        let smallest = davidson::smallest(&operator, &preconditioner, largest.value)?;

        let condition = largest.value / smallest.value;
        let elements = cells.indices.len();
        let lattice_cells = elements * order.pow(cells.dimension as u32);
        Ok(Spectrum {
            condition,
            normalized: condition / lattice_cells as f64,
            lambda_min: smallest.value * operator.scale,
            lambda_max: largest.value * operator.scale,
            relative_error: largest.residual / largest.value + smallest.residual / smallest.value,
            unknowns: operator.unknowns,
            elements,
            components: operator.components.count(),
            warnings: cells.warnings,
        })
    }
}

/// The error for a matrix whose smallest eigenvalue is lost in rounding.
fn ill_conditioned() -> Error {
    Error::NoConvergence(format!("the condition number is above {MAX_CONDITION:e}, too large to be resolved in f64"))
}
