//! How commands reach the device, and how their results are awaited.
//!
//! wgpu runs callbacks only while some thread polls the device or submits to its queue, and then it runs everyone's. So
//! a host's device is never polled, and nothing is submitted to it inside a scope that would catch the host's errors.

use std::pin::pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};
use std::time::{Duration, Instant};

use futures_intrusive::channel::shared::{OneshotReceiver, oneshot_channel};
use wgpu::{BufferAsyncError, CommandEncoder, MapMode, SubmissionIndex};

use super::device::{DEVICE_TIMEOUT, Gpu, Result};
use crate::error::DeviceError;

/// A blocked thread sleeps for this share of the time that it has waited so far, within the two bounds.
const SLEEP_DIVISOR: u32 = 8;
const SHORTEST_SLEEP: Duration = Duration::from_micros(10);
const LONGEST_SLEEP: Duration = Duration::from_millis(20);

/// Who submits an evaluation's commands, and what its thread does while they run.
#[derive(Clone, Debug)]
pub(crate) enum Schedule {
    /// We submit, and the thread sleeps.
    Blocking,
    /// We submit, and the future yields.
    Yielding,
    /// All commands go into the host's encoder before the future first yields, and the host submits them.
    Recorded(Arc<LentEncoder>),
}

/// A host's encoder, for as long as the host does without it.
#[derive(Debug)]
pub(crate) struct LentEncoder(Mutex<Option<CommandEncoder>>);

impl LentEncoder {
    pub(crate) fn new(encoder: CommandEncoder) -> Self {
        Self(Mutex::new(Some(encoder)))
    }

    pub(crate) fn take_back(&self) -> Option<CommandEncoder> {
        self.lock().take()
    }

    fn lock(&self) -> MutexGuard<'_, Option<CommandEncoder>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Commands that are being recorded, with the buffers to map once they have run.
pub(crate) struct Commands<'e> {
    pub(crate) encoder: &'e mut CommandEncoder,
    mappings: Vec<Mapping>,
}

type Mapping = OneshotReceiver<std::result::Result<(), BufferAsyncError>>;

impl Commands<'_> {
    /// Maps the start of a buffer once the commands have run.
    pub(crate) fn map_afterwards(&mut self, buffer: &wgpu::Buffer, mode: MapMode, len: u64) {
        let (sender, receiver) = oneshot_channel();
        self.encoder.map_buffer_on_submit(buffer, mode, ..len, move |outcome| _ = sender.send(outcome));
        self.mappings.push(receiver);
    }
}

/// Commands that are on their way.
#[must_use]
pub(crate) struct Sent {
    /// There is none if the host submits them.
    submission: Option<SubmissionIndex>,
    mappings: Vec<Mapping>,
    /// How long submitting took. Some drivers wait in it, for these commands or for earlier ones.
    pub(super) submitting: Duration,
}

impl Sent {
    async fn mapped(&self) -> Result<()> {
        for mapping in &self.mappings {
            match mapping.receive().await {
                Some(Ok(())) => {}
                Some(Err(_)) => return Err(lost("its results cannot be read")),
                None => return Err(DeviceError::Rejected("the encoder was dropped before it was submitted".into())),
            }
        }
        Ok(())
    }
}

fn lost(cause: &str) -> DeviceError {
    DeviceError::Lost(cause.into())
}

/// Lets a future go as far as it can without waiting.
pub(crate) fn advance<F: Future + ?Sized>(future: std::pin::Pin<&mut F>) -> Poll<F::Output> {
    future.poll(&mut Context::from_waker(Waker::noop()))
}

impl Gpu {
    /// Records commands, and submits them unless that is the host's part.
    pub(crate) async fn send(&self, schedule: &Schedule, record: impl FnOnce(&mut Commands<'_>)) -> Result<Sent> {
        let record_into = |encoder: &mut CommandEncoder| {
            let mut commands = Commands { encoder, mappings: Vec::new() };
            record(&mut commands);
            commands.mappings
        };
        if let Schedule::Recorded(lent) = schedule {
            let too_late = || DeviceError::Unsupported("the work does not fit in one encoder".into());
            let mappings = lent.lock().as_mut().map(record_into).ok_or_else(too_late)?;
            return Ok(Sent { submission: None, mappings, submitting: Duration::ZERO });
        }
        let finish = || {
            let mut encoder = self.device.create_command_encoder(&Default::default());
            let mappings = record_into(&mut encoder);
            Ok((encoder.finish(), mappings))
        };
        let (finished, mappings) = self.checked(finish).await?;
        let start = Instant::now();
        let submission = Some(self.submit(Some(finished)).await?);
        Ok(Sent { submission, mappings, submitting: start.elapsed() })
    }

    /// Waits until commands have run and their buffers are mapped.
    pub(crate) async fn finished(self: &Arc<Self>, schedule: &Schedule, sent: Sent) -> Result<()> {
        match schedule {
            Schedule::Blocking => self.block_until_finished(&sent),
            Schedule::Yielding if !self.is_borrowed => self.clone().finished_in_background(sent).await,
            // The host's own frames bring the results.
            Schedule::Yielding | Schedule::Recorded(_) => sent.mapped().await,
        }
    }

    /// Nobody else polls a device of our own, so a thread does.
    async fn finished_in_background(self: Arc<Self>, sent: Sent) -> Result<()> {
        let (sender, receiver) = oneshot_channel();
        let wait = move || _ = sender.send(self.block_until_finished(&sent));
        let started = std::thread::Builder::new().name("meshgauge-wait".into()).spawn(wait);
        started.map_err(|error| DeviceError::OutOfMemory(format!("no thread can wait for it: {error}")))?;
        receiver.receive().await.unwrap_or_else(|| Err(lost("the thread that waited for it ended")))
    }

    pub(crate) fn block_until_finished(&self, sent: &Sent) -> Result<()> {
        if !self.is_borrowed {
            let submission_index = sent.submission.clone();
            self.poll_own(wgpu::PollType::Wait { submission_index, timeout: Some(DEVICE_TIMEOUT) })?;
        }
        let mut mapped = pin!(sent.mapped());
        self.block_until(|| advance(mapped.as_mut()))?
    }

    /// Waits for all that has been submitted, by anyone.
    pub(crate) fn block_until_idle(&self) -> Result<()> {
        let (sender, receiver) = oneshot_channel();
        self.queue.on_submitted_work_done(move || _ = sender.send(()));
        let mut done = pin!(receiver.receive());
        self.block_until(|| advance(done.as_mut())).map(|_| ())
    }

    /// Keeps the device's callbacks coming until something that depends on them is ready.
    fn block_until<T>(&self, mut look: impl FnMut() -> Poll<T>) -> Result<T> {
        let start = Instant::now();
        loop {
            if let Poll::Ready(found) = look() {
                return Ok(found);
            }
            let waited = start.elapsed();
            if waited > DEVICE_TIMEOUT {
                return Err(lost("it stopped answering"));
            }
            // A device that has been lost may never call back.
            if waited > LONGEST_SLEEP && pollster::block_on(self.is_lost()) {
                return Err(lost("it was lost while it worked"));
            }
            std::thread::sleep((waited / SLEEP_DIVISOR).clamp(SHORTEST_SLEEP, LONGEST_SLEEP));
            self.deliver_callbacks()?;
        }
    }

    /// Lets wgpu run the callbacks that are due, by an empty submission. It never waits.
    pub(crate) fn deliver_callbacks(&self) -> Result<()> {
        pollster::block_on(self.submit(None)).map(|_| ())
    }
}
