//! A progress bar on standard error, once work on a terminal has become long.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::plan::Progress;

/// Shorter work shows nothing.
const DELAY: Duration = Duration::from_millis(400);
/// The time from one drawing of the bar to the next.
const TICK: Duration = Duration::from_millis(100);
/// The length of the bar, in the units of its position.
const STEPS: u64 = 1000;

/// Shows the stage that a command has reached. It leaves no trace when it is dropped.
pub(super) struct Bar {
    bar: ProgressBar,
    /// There is none unless standard error is a terminal.
    ticker: Option<Ticker>,
}

impl Bar {
    /// A bar in its first stage, which stays hidden for the [`DELAY`].
    pub(super) fn start(stage: &'static str) -> Self {
        let hidden = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden());
        let ticker = if std::io::stderr().is_terminal() { Ticker::start(hidden.clone()) } else { None };
        let bar = Self { bar: hidden, ticker };
        bar.stage(stage);
        bar
    }

    /// Names work whose length is unknown.
    pub(super) fn stage(&self, stage: &'static str) {
        show(&self.bar, stage, "{spinner} {msg} {elapsed}");
    }

    /// A callback for [`Request::on_progress`](crate::plan::Request::on_progress).
    pub(super) fn follower(&self, stage: &'static str) -> impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static {
        let bar = self.bar.clone();
        move |progress| {
            bar.set_position((progress.fraction * STEPS as f64) as u64);
            let stage = if progress.surveying { "surveying" } else { stage };
            show(&bar, stage, "{spinner} {msg} {bar:30.cyan/dim} {percent}% {elapsed}");
            ControlFlow::Continue(())
        }
    }
}

fn show(bar: &ProgressBar, stage: &'static str, template: &str) {
    if let Ok(style) = ProgressStyle::with_template(template) {
        bar.set_style(style.progress_chars("━╸─"));
    }
    bar.set_message(stage);
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some(ticker) = self.ticker.take() {
            ticker.stop();
        }
        self.bar.finish_and_clear();
    }
}

/// The thread that reveals a bar and keeps it moving.
struct Ticker {
    /// Nothing is sent: the thread ends when this is dropped.
    keep_running: Sender<()>,
    thread: JoinHandle<()>,
}

impl Ticker {
    /// `None` if no thread can be started, in which case the work goes on without a bar.
    fn start(bar: ProgressBar) -> Option<Self> {
        let (keep_running, receiver) = mpsc::channel();
        let thread = thread::Builder::new().spawn(move || tick_until_stopped(&bar, &receiver)).ok()?;
        Some(Self { keep_running, thread })
    }

    fn stop(self) {
        drop(self.keep_running);
        _ = self.thread.join();
    }
}

fn tick_until_stopped(bar: &ProgressBar, receiver: &Receiver<()>) {
    let is_running_after = |time| receiver.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    if is_running_after(DELAY) {
        bar.set_draw_target(ProgressDrawTarget::stderr());
        while is_running_after(TICK) {
            bar.tick();
        }
    }
}
