//! Runs work without the GIL, while the calling thread listens for Ctrl-C.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use meshgauge::{Error, Progress};
use pyo3::prelude::*;

use crate::errors::{exception, fault};

/// That of a main thread: compiling shaders recurses.
const STACK: usize = 8 << 20;
const POLL: Duration = Duration::from_millis(25);

/// What the work and the thread that waits for it tell each other.
#[derive(Default)]
pub struct Link {
    abandoned: AtomicBool,
    /// The bits of an `f64`.
    fraction: AtomicU64,
}

impl Link {
    pub fn report(&self, progress: Progress) -> ControlFlow<()> {
        if !progress.surveying {
            self.fraction.store(progress.fraction.to_bits(), Relaxed);
        }
        if self.check().is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    pub fn check(&self) -> meshgauge::Result<()> {
        if self.abandoned.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// A pool for one call. One that lived on would have no threads in a forked child, and would hang it.
fn pool(threads: Option<usize>) -> meshgauge::Result<rayon::ThreadPool> {
    if threads.is_some_and(|threads| !(1..=4096).contains(&threads)) {
        return Err(Error::InvalidRequest("the number of threads must be from 1 to 4096".into()));
    }
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(STACK);
    builder.build().map_err(|cause| Error::InvalidRequest(format!("cannot start threads: {cause}")))
}

/// An exception from a signal handler or from `progress` returns at once. The work then ends by itself at its next
/// report, so it owns all that it reads.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    progress: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(Arc<Link>) -> meshgauge::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (link, (sender, receiver)) = (Arc::new(Link::default()), mpsc::channel());
    let (pool, own_link) = (pool(threads).map_err(exception)?, link.clone());
    pool.spawn(move || _ = sender.send(catch_unwind(AssertUnwindSafe(|| work(own_link)))));
    let receiver = Mutex::new(receiver);
    let tell = |fraction: f64| progress.map_or(Ok(()), |progress| progress.call1((fraction,)).map(drop));
    loop {
        let wait = || receiver.lock().map_or(Err(RecvTimeoutError::Disconnected), |ends| ends.recv_timeout(POLL));
        match py.detach(wait) {
            Ok(Ok(outcome)) => return outcome.map_err(exception).and_then(|done| tell(1.0).map(|()| done)),
            Ok(Err(panic)) => {
                let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
                return Err(fault(cause.unwrap_or("unknown")));
            }
            Err(RecvTimeoutError::Disconnected) => return Err(fault("the work ended without a result")),
            Err(RecvTimeoutError::Timeout) => py
                .check_signals()
                .and_then(|()| tell(f64::from_bits(link.fraction.load(Relaxed))))
                .inspect_err(|_| link.abandoned.store(true, Relaxed))?,
        }
    }
}
