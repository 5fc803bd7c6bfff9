//! Ctrl-C ends the command at once, and leaves no temporary file.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Once};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::io::OutputFile;

/// A signal handler may not touch files, so it sets a flag; only polling that works on every system.
const POLL: Duration = Duration::from_millis(30);

/// What the flag holds until a handler puts the number of a signal there.
const NO_SIGNAL: usize = 0;

/// Starts to watch for SIGINT and SIGTERM, unless that was done before.
pub(super) fn watch() {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(start_watching);
}

fn start_watching() {
    let caught = Arc::new(AtomicUsize::new(NO_SIGNAL));
    let watched = Arc::clone(&caught);
    // Without the thread, handlers would only swallow the signals.
    if thread::Builder::new().spawn(move || end_when_caught(&watched)).is_ok() {
        for signal in [SIGINT, SIGTERM] {
            _ = signal_hook::flag::register_usize(signal, Arc::clone(&caught), signal as usize);
        }
    }
}

fn end_when_caught(caught: &AtomicUsize) {
    while caught.load(Relaxed) == NO_SIGNAL {
        thread::sleep(POLL);
    }
    let signal = caught.load(Relaxed) as i32;
    // Dying of the signal, unlike exiting, also stops a shell's loop.
    OutputFile::abandon_all(|| _ = signal_hook::low_level::emulate_default_handler(signal));
}
