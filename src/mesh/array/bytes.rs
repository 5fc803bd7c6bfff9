//! The memory behind an array.

use std::fmt;
use std::ops::{Deref, Range};
use std::sync::Arc;

use bytemuck::Pod;

/// Bytes that are cheap to clone and to slice.
#[derive(Clone)]
pub(crate) enum Bytes<'a> {
    Borrowed(&'a [u8]),
    /// A range of the bytes of an owner, such as a vector or a memory map.
    Shared {
        owner: Arc<dyn AsRef<[u8]> + Send + Sync>,
        range: Range<usize>,
    },
}

/// A vector of numbers that lends itself as bytes.
struct Owned<T>(Vec<T>);

impl<T: Pod> AsRef<[u8]> for Owned<T> {
    fn as_ref(&self) -> &[u8] {
        bytemuck::cast_slice(&self.0)
    }
}

impl Bytes<'_> {
    /// Takes over an owner of bytes, such as a memory map.
    pub(crate) fn shared(owner: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        let len = owner.as_ref().len();
        Self::Shared { owner: Arc::new(owner), range: 0..len }
    }

    /// Takes over a vector without copying it.
    pub(crate) fn owned<T: Pod + Send + Sync>(values: Vec<T>) -> Self {
        Self::shared(Owned(values))
    }

    /// A part of the bytes, or `None` if the range leaves them.
    pub(crate) fn slice(&self, part: Range<usize>) -> Option<Self> {
        if part.start > part.end || part.end > self.len() {
            return None;
        }
        Some(match self {
            Self::Borrowed(bytes) => Self::Borrowed(&bytes[part]),
            Self::Shared { owner, range } => {
                Self::Shared { owner: owner.clone(), range: range.start + part.start..range.start + part.end }
            }
        })
    }
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Shared { owner, range } => &(**owner).as_ref()[range.clone()],
        }
    }
}

impl fmt::Debug for Bytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes", self.len())
    }
}
