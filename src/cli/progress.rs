//! A progress bar on standard error, once work on a terminal has become long.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::plan::Progress;

/// Shorter work shows nothing.
const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);
const STEPS: u64 = 1000;

/// Leaves no trace when it is dropped.
pub(super) struct Bar {
    bar: ProgressBar,
    /// The ticking thread ends when the sender is dropped.
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Bar {
    pub(super) fn start(stage: &'static str) -> Self {
        let bar = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden());
        let (running, stopped) = mpsc::channel();
        let shown = bar.clone();
        let tick = move || {
            let waited = |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if waited(DELAY) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                while waited(TICK) {
                    shown.tick();
                }
            }
        };
        let thread = std::io::stderr().is_terminal().then(|| thread::Builder::new().spawn(tick).ok()).flatten();
        let bar = Self { bar, ticker: thread.map(|thread| (running, thread)) };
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
        if let Some((running, thread)) = self.ticker.take() {
            drop(running);
            _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}
