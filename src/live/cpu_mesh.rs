//! A resident mesh on the CPU backend.

use std::fmt;

use rayon::prelude::*;

use super::state::Change;
use super::{State, Statistics};
use crate::error::Result;
use crate::kernels::cell;
use crate::kernels::chunk::{CHUNK, Chunk, Quantity};
use crate::kernels::real::Isa;
use crate::mesh::{Batcher, Mesh};
use crate::plan::Request;

/// Elements in one parallel task. A smaller edit stays on the caller's thread.
const TASK: usize = 1 << 12;

/// A mesh under edit, measured in f64 on the CPU. Its values are those of a full evaluation, bit for bit.
///
/// ```
/// use meshgauge::live::CpuMesh;
/// use meshgauge::{ElementType, Mesh, Metric, Request};
///
/// let points = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
/// let mesh = Mesh::new(&points, ElementType::Tri3, &[[0, 1, 2], [0, 2, 3]])?;
/// let mut live = CpuMesh::new(&mesh, &Request::new(Metric::ScaledJacobian))?;
/// live.move_nodes(&[(1, [0.2, 0.8, 0.0])])?;
/// assert_eq!(live.statistics().invalid(), 1);
/// # Ok::<(), meshgauge::Error>(())
/// ```
pub struct CpuMesh {
    state: State,
    workers: Vec<Worker>,
}

#[derive(Default)]
struct Worker {
    batcher: Batcher,
    chunk: Chunk,
    cells: Vec<usize>,
    /// For each of `cells`, its status code and then a value for each metric.
    records: Vec<f64>,
}

impl CpuMesh {
    /// Copies a mesh and evaluates it. Requirements and metrics of nodes are refused.
    pub fn new(mesh: &Mesh<'_>, request: &Request) -> Result<Self> {
        Ok(Self::measured(State::new(mesh, request)?))
    }

    fn measured(state: State) -> Self {
        let cells: Vec<_> = (0..state.cells.group_of.len() as u32).collect();
        let mut mesh = Self { state, workers: Vec::new() };
        mesh.measure(&cells);
        mesh
    }

    /// Moves nodes, and evaluates the elements that use them. On an error nothing has moved.
    pub fn move_nodes(&mut self, moves: &[(u32, [f64; 3])]) -> Result<()> {
        self.state.move_nodes(moves)?;
        self.measure(&self.state.cells.at_nodes.at_any(moves.iter().map(|&(node, _)| node)));
        Ok(())
    }

    /// The statistics as they are now.
    pub fn statistics(&mut self) -> &Statistics {
        self.state.summarise()
    }

    /// The nodes, and each element's results.
    pub fn state(&self) -> &State {
        &self.state
    }

    /// Takes other nodes and cells, and evaluates them all. The reference sizes stay, unless the mesh
    /// has a new family.
    pub fn set_mesh(&mut self, mesh: &Mesh<'_>) -> Result<()> {
        self.start_over(Change::Mesh(mesh))
    }

    /// Evaluates other metrics from now on. The reference sizes stay.
    pub fn set_request(&mut self, request: &Request) -> Result<()> {
        self.start_over(Change::Request(request))
    }

    /// Takes the reference sizes and the orientation from the mesh as it is now, and evaluates it all.
    pub fn refresh_reference(&mut self) -> Result<()> {
        self.start_over(Change::Reference)
    }

    fn start_over(&mut self, change: Change<'_>) -> Result<()> {
        *self = Self::measured(self.state.after(change)?);
        Ok(())
    }

    fn measure(&mut self, cells: &[u32]) {
        let Self { state, workers } = self;
        for wave in cells.chunks(TASK * 4 * rayon::current_num_threads()) {
            let tasks = wave.len().div_ceil(TASK);
            workers.resize_with(tasks.max(workers.len()), Worker::default);
            match &mut workers[..tasks] {
                [worker] => worker.measure(state, wave),
                many => many.par_iter_mut().zip(wave.par_chunks(TASK)).for_each(|(one, task)| one.measure(state, task)),
            }
            for worker in &workers[..tasks] {
                for (&cell, record) in worker.cells.iter().zip(worker.records.chunks(1 + state.metrics().len())) {
                    state.ledger.put(cell, record[0] as u32, |column, _| record[1 + column]);
                }
            }
        }
    }
}

impl Worker {
    fn measure(&mut self, state: &State, rising: &[u32]) {
        let (Self { batcher, chunk, cells, records }, isa) = (self, Isa::best());
        let points = state.points().into();
        cells.clear();
        records.clear();
        let runs = rising.chunk_by(|a, b| a + 1 == *b).map(|run| run[0] as usize..run[0] as usize + run.len());
        for batch in batcher.split(&state.cells.mesh, 0, runs) {
            let plan = state.plan(batch.group.kind.family());
            for first in (0..batch.len()).step_by(CHUNK) {
                let elements = first..batch.len().min(first + CHUNK);
                let known = cells.len();
                cells.extend(elements.clone().map(|element| batch.index(element)));
                let targets = chunk.rows.get_mut(Quantity::TARGET).iter_mut().zip(&cells[known..]);
                targets.for_each(|(size, &cell)| *size = plan.target_size(cell));
                chunk.coordinates.gather_at(isa, 0, batch.group.kind, &points, batch.nodes_of(elements.clone()));
                cell::measure(isa, plan, chunk);
                for at in 0..elements.len() {
                    records.push(chunk.rows.get(Quantity::STATUS)[at]);
                    records.extend(state.metrics().iter().map(|&metric| chunk.rows.get(Quantity::of(metric))[at]));
                }
            }
        }
    }
}

impl fmt::Debug for CpuMesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("CpuMesh").field(&self.state).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::generate::{Grid, Kind};
    use crate::metric::Metric;

    #[test]
    fn only_the_elements_at_moved_nodes_are_evaluated() {
        let mut live = CpuMesh::new(&Grid::new(Kind::Quad, 8).build().unwrap(), &Request::new(Metric::Area)).unwrap();
        live.state.ledger.columns[0].fill(f64::NAN);
        live.move_nodes(&[(20, [0.26, 0.26, 0.0]), (80, [1.1, 1.1, 0.0])]).unwrap();
        let areas = live.state().values(Metric::Area).unwrap();
        assert_eq!(Vec::from_iter((0..64).filter(|&cell| !areas[cell].is_nan())), [9, 10, 17, 18, 63]);
    }
}
