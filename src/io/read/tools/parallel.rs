//! Parses the parts of a file side by side, with the result and the error of parsing them in order.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::text::Scanner;
use crate::error::Result;

/// How many chunks for each thread are parsed before their results are taken.
const CHUNKS_PER_THREAD: usize = 4;

/// Runs tasks in parallel. The error is the first in order, not in time, so that messages are repeatable;
/// tasks after it are not started.
pub(crate) fn in_parallel<I: Send, T: Send>(tasks: Vec<I>, run: impl Fn(I) -> Result<T> + Sync) -> Result<Vec<T>> {
    let first_failed = AtomicUsize::new(usize::MAX);
    let attempt = |(index, task)| {
        if index >= first_failed.load(Relaxed) {
            return None;
        }
        let result = run(task);
        if result.is_err() {
            first_failed.fetch_min(index, Relaxed);
        }
        Some(result)
    };
    // Left to itself, rayon binds long stretches of tasks to one thread, and the others wait for the last stretch.
    let attempts: Vec<_> = tasks.into_par_iter().with_max_len(1).enumerate().map(attempt).collect();
    attempts.into_iter().flatten().collect()
}

/// Fills consecutive parts of `values` in parallel; each task comes with the length of its part.
pub(crate) fn fill_in_parallel<I: Send, T: Send>(
    mut values: &mut [T],
    tasks: impl IntoIterator<Item = (I, usize)>,
    fill: impl Fn(I, &mut [T]) -> Result<()> + Sync,
) -> Result<()> {
    let mut with_parts = Vec::new();
    for (task, len) in tasks {
        let Some(part) = values.split_off_mut(..len) else { break };
        with_parts.push((task, part));
    }
    in_parallel(with_parts, |(task, part)| fill(task, part))?;
    Ok(())
}

/// Parses chunks in parallel and hands the results to `take` in order. Only a few chunks are parsed at a time, so
/// that the results that wait take little memory.
pub(crate) fn parse_chunks<'t, T: Send>(
    chunks: &[Scanner<'t>],
    parse: impl Fn(Scanner<'t>) -> Result<T> + Sync,
    mut take: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    for group in chunks.chunks(CHUNKS_PER_THREAD * rayon::current_num_threads()) {
        for parsed in in_parallel(group.to_vec(), &parse)? {
            take(parsed)?;
        }
    }
    Ok(())
}
