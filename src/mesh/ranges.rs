//! Cuts a range of cells into shorter ones.

use std::ops::Range;

use rayon::prelude::*;

/// Consecutive ranges of `len` that cover `whole`. The last one may be shorter.
pub(super) fn split(whole: Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> {
    let end = whole.end;
    whole.step_by(len).map(move |start| start..end.min(start + len))
}

/// Like [`split`], for parallel tasks.
pub(super) fn par_split(whole: Range<usize>, len: usize) -> impl IndexedParallelIterator<Item = Range<usize>> {
    let end = whole.end;
    whole.into_par_iter().step_by(len).map(move |start| start..end.min(start + len))
}
