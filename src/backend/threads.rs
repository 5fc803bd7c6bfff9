//! The threads that do an evaluator's parallel work.

use std::sync::Arc;

use crate::error::{Error, Result};

const MAX_THREADS: usize = 4096;

/// A pool of an evaluator's own, or by default the current rayon pool. Clones share the pool.
#[derive(Clone, Debug, Default)]
pub(crate) struct Threads(Option<Arc<rayon::ThreadPool>>);

impl Threads {
    /// Starts a pool.
    pub(crate) fn start(count: usize) -> Result<Self> {
        let refusal = |cause: String| Error::InvalidRequest(format!("cannot start {count} threads: {cause}"));
        if !(1..=MAX_THREADS).contains(&count) {
            return Err(refusal(format!("the number must be from 1 to {MAX_THREADS}")));
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build();
        Ok(Self(Some(Arc::new(pool.map_err(|error| refusal(error.to_string()))?))))
    }

    /// Runs work whose parallel parts go to these threads.
    pub(crate) fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.0 {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.0.as_ref().map_or_else(rayon::current_num_threads, |pool| pool.current_num_threads())
    }
}
