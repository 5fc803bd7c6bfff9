//! What worked with release 0.1.0 still works. The folder `release` holds that release's side, and is never edited.

#[rustfmt::skip]
#[allow(warnings, clippy::all, reason = "these files are frozen, and most of their code need only compile")]
mod release {
    pub mod cases;
    mod programs;
    mod signatures;
}

#[cfg(unix)]
mod commands;
#[cfg(unix)]
mod json_keys;
#[cfg(unix)]
mod shell;
mod stored;
