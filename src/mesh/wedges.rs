//! Tells which of VTK's two wedge orders a mesh uses.

use rayon::prelude::*;

use super::{Dialect, Family, Mesh};

/// Cells in one parallel task.
const TASK: usize = 1 << 14;

impl Mesh<'_> {
    /// The number of wedges with a positive volume less the number with a negative one.
    pub(crate) fn wedge_balance(&self) -> i64 {
        let cells = if self.count(Family::Wedge) == 0 { 0 } else { self.element_count() };
        let of_task = |task: usize| {
            let (mut balance, mut nodes) = (0, Vec::new());
            for (section, _, run) in self.runs(task * TASK..cells.min((task + 1) * TASK)) {
                let Some(kind) = run.cell.element_type() else { continue };
                if kind.family() == Family::Wedge && !run.ghost {
                    nodes.clear();
                    section.append_nodes(&run, &mut nodes);
                    balance += nodes.chunks(kind.node_count()).map(|wedge| self.wedge_sign(wedge)).sum::<i64>();
                }
            }
            balance
        };
        (0..cells.div_ceil(TASK)).into_par_iter().map(of_task).sum()
    }

    /// The sign of the Jacobian at the centre.
    fn wedge_sign(&self, nodes: &[u32]) -> i64 {
        let at: [[f64; 3]; 6] = std::array::from_fn(|k| self.points.get(nodes[k] as usize).unwrap_or_default());
        let sum = |edges: &[(usize, usize)]| {
            [0, 1, 2].map(|axis| edges.iter().map(|&(from, to)| at[to][axis] - at[from][axis]).sum::<f64>())
        };
        let (u, v, w) = (sum(&[(0, 1), (3, 4)]), sum(&[(0, 2), (3, 5)]), sum(&[(0, 3), (1, 4), (2, 5)]));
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
