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

pub(super) fn watch() {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| {
        let caught = Arc::new(AtomicUsize::new(0));
        let seen = caught.clone();
        if thread::Builder::new().spawn(move || end_when_caught(&seen)).is_ok() {
            for signal in [SIGINT, SIGTERM] {
                _ = signal_hook::flag::register_usize(signal, caught.clone(), signal as usize);
            }
        }
    });
}

fn end_when_caught(caught: &AtomicUsize) {
    while caught.load(Relaxed) == 0 {
        thread::sleep(POLL);
    }
    // Dying of the signal, unlike exiting, also stops a shell's loop.
    OutputFile::abandon_all(|| _ = signal_hook::low_level::emulate_default_handler(caught.load(Relaxed) as i32));
}
