//! Tells which of VTK's two wedge orders a mesh uses.
//!
//! VTK 9.7 mirrored the node order of wedges. Read in the wrong order, nearly all wedges of a mesh are inside out.

use std::ops::Range;

use rayon::prelude::*;

use super::{Dialect, Family, Mesh, ranges};

/// The number of cells in one parallel task.
const CELLS_PER_TASK: usize = 1 << 14;

impl Mesh<'_> {
    /// The number of wedges with a positive volume less the number with a negative one.
    pub(crate) fn wedge_balance(&self) -> i64 {
        if self.count(Family::Wedge) == 0 {
            return 0;
        }
        ranges::par_split(0..self.element_count(), CELLS_PER_TASK).map(|cells| self.wedge_balance_in(cells)).sum()
    }

    fn wedge_balance_in(&self, cells: Range<usize>) -> i64 {
        let mut balance = 0;
        let mut nodes = Vec::new();
        for (section, _, run) in self.runs(cells) {
            let Some(kind) = run.measured_type().filter(|kind| kind.family() == Family::Wedge) else { continue };
            nodes.clear();
            section.append_nodes(&run, &mut nodes);
            for wedge in nodes.chunks(kind.node_count()) {
                balance += self.wedge_sign(wedge);
            }
        }
        balance
    }

    /// The sign of a wedge's Jacobian at its centre.
    fn wedge_sign(&self, nodes: &[u32]) -> i64 {
        let corners: [[f64; 3]; 6] =
            std::array::from_fn(|corner| self.points.get(nodes[corner] as usize).unwrap_or_default());
        let sum_of_edges = |edges: &[(usize, usize)]| {
            [0, 1, 2].map(|axis| edges.iter().map(|&(from, to)| corners[to][axis] - corners[from][axis]).sum::<f64>())
        };
        // At the centre, each tangent is a positive multiple of the sum of the edges that run its way.
        let u = sum_of_edges(&[(0, 1), (3, 4)]);
        let v = sum_of_edges(&[(0, 2), (3, 5)]);
        let w = sum_of_edges(&[(0, 3), (1, 4), (2, 5)]);

        let minor = |i: usize, j: usize| u[i] * v[j] - u[j] * v[i];
        let determinant = w[0] * minor(1, 2) + w[1] * minor(2, 0) + w[2] * minor(0, 1);
        i64::from(determinant > 0.0) - i64::from(determinant < 0.0)
    }

    /// Whether every cell is a VTK cell in the current order, which could be read in the legacy one.
    pub(crate) fn has_only_vtk_cells(&self) -> bool {
        self.sections.iter().all(|section| section.dialect == Dialect::Vtk { legacy_wedges: false })
    }

    /// Reads the wedges among VTK cells in the order of VTK before 9.7.
    pub(crate) fn use_legacy_wedges(&mut self) {
        for section in &mut self.sections {
            if let Dialect::Vtk { legacy_wedges } = &mut section.dialect {
                *legacy_wedges = true;
            }
        }
    }
}
