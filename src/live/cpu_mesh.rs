//! A resident mesh on the CPU backend.

use std::fmt;

use rayon::prelude::*;

use super::incremental::{IncrementalStats, MarkedStatus};
use super::state::Change;
use super::{State, Statistics};
use crate::error::Result;
use crate::kernels::cell;
use crate::kernels::chunk::{CHUNK, Chunk, Quantity};
use crate::kernels::real::Isa;
use crate::mesh::{Batcher, Mesh, Points};
use crate::plan::Request;

/// The number of elements in one parallel task. A smaller edit stays on the caller's thread.
const ELEMENTS_PER_TASK: usize = 1 << 12;
/// The number of tasks for each thread whose results are held before they are entered, which bounds their memory.
const TASKS_PER_THREAD: usize = 4;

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
    /// The memory of the tasks, which is kept from one edit to the next.
    workers: Vec<Worker>,
}

impl CpuMesh {
    /// Copies a mesh and evaluates it. Requirements and metrics of nodes are refused.
    pub fn new(mesh: &Mesh<'_>, request: &Request) -> Result<Self> {
        Ok(Self::measured(State::new(mesh, request)?))
    }

    /// Takes a new state, and measures all of its elements.
    fn measured(state: State) -> Self {
        let cells: Vec<u32> = (0..state.cell_count() as u32).collect();
        let mut mesh = Self { state, workers: Vec::new() };
        mesh.measure(&cells);
        mesh
    }

    /// Moves nodes, and evaluates the elements that use them. On an error nothing has moved.
    pub fn move_nodes(&mut self, moves: &[(u32, [f64; 3])]) -> Result<()> {
        self.state.move_nodes(moves)?;
        let cells = self.state.cells.at_nodes.at_any(moves.iter().map(|&(node, _)| node));
        self.measure(&cells);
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

    /// Measures the cells at some rising indices, and enters their results.
    fn measure(&mut self, cells: &[u32]) {
        let cells_per_round = ELEMENTS_PER_TASK * TASKS_PER_THREAD * rayon::current_num_threads();
        for round in cells.chunks(cells_per_round) {
            let task_count = round.len().div_ceil(ELEMENTS_PER_TASK);
            if self.workers.len() < task_count {
                self.workers.resize_with(task_count, Worker::default);
            }
            let workers = &mut self.workers[..task_count];
            if let [worker] = workers {
                worker.measure(&self.state, round);
            } else {
                let tasks = workers.par_iter_mut().zip(round.par_chunks(ELEMENTS_PER_TASK));
                tasks.for_each(|(worker, cells)| worker.measure(&self.state, cells));
            }
            for worker in workers {
                worker.enter_into(&mut self.state.results);
            }
        }
    }
}

/// Measures the elements of one task, and holds their results until they can be entered.
#[derive(Default)]
struct Worker {
    batcher: Batcher,
    chunk: Chunk,
    /// The indices of the elements that were measured.
    cells: Vec<usize>,
    /// The status of each of `cells`.
    statuses: Vec<MarkedStatus>,
    /// For each of `cells` in turn, a value for each of the mesh's metrics.
    values: Vec<f64>,
}

impl Worker {
    /// Measures the cells at some rising indices.
    fn measure(&mut self, state: &State, cells: &[u32]) {
        self.cells.clear();
        self.statuses.clear();
        self.values.clear();
        let isa = Isa::best();
        let points = Points::from(state.points());
        let chunk = &mut self.chunk;
        let consecutive = cells.chunk_by(|&cell, &next| cell + 1 == next);
        let ranges = consecutive.map(|run| run[0] as usize..run[0] as usize + run.len());
        for batch in self.batcher.split(&state.cells.mesh, 0, ranges) {
            let plan = state.plan(batch.group.kind.family());
            for first in (0..batch.len()).step_by(CHUNK) {
                let elements = first..batch.len().min(first + CHUNK);
                for (target, element) in chunk.rows.get_mut(Quantity::TARGET).iter_mut().zip(elements.clone()) {
                    *target = plan.target_size(batch.index(element));
                }
                chunk.coordinates.gather_at(isa, 0, batch.group.kind, &points, batch.nodes_of(elements.clone()));
                cell::measure(isa, plan, chunk);

                for (position, element) in elements.enumerate() {
                    let result = |quantity: Quantity| chunk.rows.get(quantity)[position];
                    self.cells.push(batch.index(element));
                    self.statuses.push(MarkedStatus::from_word(result(Quantity::STATUS) as u32));
                    self.values.extend(state.metrics().iter().map(|&metric| result(Quantity::of(metric))));
                }
            }
        }
    }

    fn enter_into(&self, results: &mut IncrementalStats) {
        let metric_count = results.metrics.len();
        for (position, (&cell, &status)) in self.cells.iter().zip(&self.statuses).enumerate() {
            let values = &self.values[position * metric_count..][..metric_count];
            results.enter(cell, status, |column, _| values[column]);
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
        live.state.results.columns[0].fill(f64::NAN);
        live.move_nodes(&[(20, [0.26, 0.26, 0.0]), (80, [1.1, 1.1, 0.0])]).unwrap();
        let areas = live.state().values(Metric::Area).unwrap();
        assert_eq!(Vec::from_iter((0..64).filter(|&cell| !areas[cell].is_nan())), [9, 10, 17, 18, 63]);
    }
}
