//! Everything that can go wrong.

use std::fmt;
use std::path::PathBuf;

/// A result whose error is meshgauge's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why meshgauge could not do what was asked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system could not read or write a file.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// A file is cut, inconsistent or not a mesh.
    #[error("{}: {}{cause}", path.display(), place.map_or(String::new(), |at| format!("{at}: ")))]
    #[non_exhaustive]
    BadFile {
        /// The file.
        path: PathBuf,
        /// Where the fault is, unless it concerns the whole file.
        place: Option<Place>,
        /// What is wrong.
        cause: String,
    },
    /// Arrays that do not make a mesh.
    #[error("{0}")]
    InvalidMesh(String),
    /// A name, parameter or combination of settings that cannot be honoured.
    #[error("{0}")]
    InvalidRequest(String),
    /// A serialised summary that cannot be read, or summaries that cannot be merged.
    #[error("{0}")]
    InvalidSummary(String),
    /// An iterative method could not vouch for its result.
    #[error("{0}")]
    NoConvergence(String),
    /// The GPU is missing or failed.
    #[error(transparent)]
    Device(#[from] DeviceError),
    /// The caller's progress callback asked to stop.
    #[error("cancelled")]
    Cancelled,
}

/// A position in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A line of text, from 1.
    Line(u64),
    /// An offset in bytes, from 0.
    Byte(u64),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Byte(byte) => write!(f, "byte {byte}"),
        }
    }
}

/// Why the shaders could not run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DeviceError {
    /// No adapter fits.
    #[error("no GPU adapter: {0}")]
    NoAdapter(String),
    /// The adapter lacks a feature or a limit that the request needs.
    #[error("the GPU cannot do this: {0}")]
    Unsupported(String),
    /// The device was lost, or stopped answering.
    #[error("the GPU device was lost: {0}")]
    Lost(String),
    /// The device could not allocate a buffer.
    #[error("the GPU could not allocate memory: {0}")]
    OutOfMemory(String),
    /// The device returned results for fewer elements than it was given.
    #[error("the GPU returned results for {returned} of {expected} elements")]
    #[non_exhaustive]
    ShortReadback {
        /// The elements submitted.
        expected: u64,
        /// The elements accounted for.
        returned: u64,
    },
    /// The driver rejected a shader or a command.
    #[error("the GPU driver rejected the work: {0}")]
    Rejected(String),
}
