//! Runs work without the GIL, while the calling thread listens for Ctrl-C.

use std::any::Any;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use meshgauge::{Error, Progress};
use pyo3::prelude::*;

use crate::errors::{exception, fault, invalid_request};

/// That of a main thread, since compiling shaders recurses deeply.
const STACK_SIZE: usize = 8 << 20;
const MAX_THREADS: usize = 4096;
/// How often the waiting thread looks for signals and reports the progress.
const POLL_INTERVAL: Duration = Duration::from_millis(25);

/// What the work and the thread that waits for it tell each other.
#[derive(Default)]
pub struct TaskState {
    /// Whether the caller has stopped waiting.
    is_abandoned: AtomicBool,
    /// The share of the work that is done, as the bits of an `f64`.
    fraction_bits: AtomicU64,
}

impl TaskState {
    /// The library's progress callback, which ends work that is abandoned.
    pub fn report(&self, progress: Progress) -> ControlFlow<()> {
        if !progress.surveying {
            self.fraction_bits.store(progress.fraction.to_bits(), Ordering::Relaxed);
        }
        if self.is_abandoned.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub fn fail_if_abandoned(&self) -> meshgauge::Result<()> {
        if self.is_abandoned.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    fn fraction(&self) -> f64 {
        f64::from_bits(self.fraction_bits.load(Ordering::Relaxed))
    }
}

/// A pool for one call. One that lived on would have no threads in a forked child, and would hang it.
fn new_pool(threads: Option<usize>) -> PyResult<rayon::ThreadPool> {
    let mut builder = rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE);
    if let Some(threads) = threads {
        if !(1..=MAX_THREADS).contains(&threads) {
            return Err(invalid_request(format!("the number of threads must be from 1 to {MAX_THREADS}")));
        }
        builder = builder.num_threads(threads);
    }
    builder.build().map_err(|cause| invalid_request(format!("cannot start threads: {cause}")))
}

fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let literal = payload.downcast_ref::<&str>().copied();
    formatted.or(literal).unwrap_or("unknown")
}

fn call_progress(progress: Option<&Bound<'_, PyAny>>, fraction: f64) -> PyResult<()> {
    if let Some(progress) = progress {
        progress.call1((fraction,))?;
    }
    Ok(())
}

/// Runs `work` on a pool of `threads`, and calls `progress` now and then while it waits for the result.
///
/// An exception from a signal handler or from `progress` returns at once. The work then ends by itself at its next
/// report, which is why it must own all that it reads.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    progress: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(Arc<TaskState>) -> meshgauge::Result<T> + Send + 'static,
) -> PyResult<T> {
    let pool = new_pool(threads)?;
    let state = Arc::new(TaskState::default());
    let state_for_work = state.clone();
    let (sender, mut receiver) = mpsc::channel();
    pool.spawn(move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(state_for_work)));
        // Nobody receives the outcome of work that was abandoned.
        _ = sender.send(outcome);
    });

    loop {
        // `detach` needs a closure that is `Send`, which a shared reference to a receiver is not.
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(POLL_INTERVAL)) {
            Ok(Ok(result)) => {
                let value = result.map_err(exception)?;
                call_progress(progress, 1.0)?;
                return Ok(value);
            }
            Ok(Err(payload)) => return Err(fault(panic_message(&*payload))),
            Err(RecvTimeoutError::Disconnected) => return Err(fault("the work ended without a result")),
            Err(RecvTimeoutError::Timeout) => {
                let polled = py.check_signals().and_then(|()| call_progress(progress, state.fraction()));
                if let Err(raised) = polled {
                    state.is_abandoned.store(true, Ordering::Relaxed);
                    return Err(raised);
                }
            }
        }
    }
}
