//! Compressed rows, and the counting sort that fills them from a mesh.

use rayon::prelude::*;

use crate::mesh::Mesh;
use crate::mesh::batch::BatchElement;

/// The number of rows in one parallel task.
const ROWS_PER_TASK: usize = 1 << 12;

/// Says what each element of a mesh adds to which rows.
pub(super) trait Relation {
    type Item: Copy + Default;

    /// Calls `add` with a row and an item for each entry of an element. It must give the same entries every time.
    fn entries(element: BatchElement<'_>, add: impl FnMut(usize, Self::Item));
}

/// Lists of any length, stored one after another in a single array.
pub(super) struct Rows<T> {
    /// Where each row starts in `items`, and then where the last row ends.
    pub(super) starts: Vec<usize>,
    pub(super) items: Vec<T>,
}

impl<T: Copy + Default> Rows<T> {
    /// Sorts the entries of all measured elements into rows. Within a row they are in the order in which
    /// [`Mesh::for_each_batch`] visits the elements.
    pub(super) fn gather<R: Relation<Item = T>>(mesh: &Mesh<'_>, row_count: usize) -> Self {
        // The slot `ends[row]` holds first the row's length, then its start, and once the row is full its end.
        let mut starts = vec![0; row_count + 1];
        let ends = &mut starts[1..];
        mesh.for_each_batch(|batch| {
            for element in batch.elements() {
                R::entries(element, |row, _| ends[row] += 1);
            }
        });

        let mut total = 0;
        for slot in ends.iter_mut() {
            let len = *slot;
            *slot = total;
            total += len;
        }

        let mut items = vec![T::default(); total];
        mesh.for_each_batch(|batch| {
            for element in batch.elements() {
                R::entries(element, |row, item| {
                    items[ends[row]] = item;
                    ends[row] += 1;
                });
            }
        });
        Self { starts, items }
    }
}

impl<T: Send> Rows<T> {
    /// The number of rows.
    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(super) fn row(&self, row: usize) -> &[T] {
        &self.items[self.starts[row]..self.starts[row + 1]]
    }

    /// Lets `update` rearrange every row, in parallel tasks of consecutive rows. Each task has a state of its own,
    /// and the states are returned in the order of their rows.
    pub(super) fn update_rows<S: Default + Send>(&mut self, update: impl Fn(&mut S, &mut [T]) + Sync) -> Vec<S> {
        let row_count = self.len();
        let mut tasks = Vec::new();
        let mut rest = self.items.as_mut_slice();
        for first in (0..row_count).step_by(ROWS_PER_TASK) {
            let end = row_count.min(first + ROWS_PER_TASK);
            let (items, after) = rest.split_at_mut(self.starts[end] - self.starts[first]);
            tasks.push((&self.starts[first..=end], items));
            rest = after;
        }

        let run_task = |(starts, items): (&[usize], &mut [T])| {
            let mut state = S::default();
            let base = starts[0];
            for bounds in starts.windows(2) {
                update(&mut state, &mut items[bounds[0] - base..bounds[1] - base]);
            }
            state
        };
        tasks.into_par_iter().map(run_task).collect()
    }
}
