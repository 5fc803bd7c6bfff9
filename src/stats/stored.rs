//! The versioned form in which summaries and surveys travel and are stored.
//!
//! | format | what it brought |
//! |---|---|
//! | 1 | the first form |
//! | 2 | a survey's totals are keyed by family; a summary's `nodal` became `domains` |
//!
//! A change to any serialised type, or to the bins of a `Scale`, needs a new number, and the type must still read
//! its earlier forms.

use std::fmt;

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

const LATEST_FORMAT: u32 = 2;

/// Something that can be stored.
pub(super) trait Storable: Serialize + DeserializeOwned {
    /// The word that tells its bytes from those of other things.
    const KIND: &'static str;

    /// The earliest format that holds it as it is written, so that earlier releases open all that they can.
    fn format(&self) -> u32;
}

/// The header round a stored value.
#[derive(Serialize, Deserialize)]
struct Envelope<T> {
    meshgauge: String,
    format: u32,
    content: T,
}

/// Why figures that were read cannot be true.
#[derive(Debug)]
pub(super) struct Inconsistent(&'static str);

impl Inconsistent {
    pub(super) fn unless(holds: bool, cause: &'static str) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self(cause)) }
    }
}

impl fmt::Display for Inconsistent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "its figures do not fit together: {}", self.0)
    }
}

pub(super) fn to_bytes<T: Storable>(content: &T) -> Vec<u8> {
    let envelope = Envelope { meshgauge: T::KIND.into(), format: content.format(), content };
    // Writing plain data with string keys to memory cannot fail.
    serde_json::to_vec(&envelope).unwrap_or_default()
}

pub(super) fn from_bytes<T: Storable>(bytes: &[u8]) -> Result<T> {
    let kind = T::KIND;
    let unreadable = |cause: &dyn fmt::Display| Error::InvalidSummary(format!("not a serialised {kind}: {cause}"));
    let header: Envelope<IgnoredAny> = serde_json::from_slice(bytes).map_err(|error| unreadable(&error))?;
    let wrong_format = |cause: &str| Error::InvalidSummary(format!("the {kind} has format {}; {cause}", header.format));
    if header.meshgauge != kind {
        return Err(unreadable(&format!("it holds a {:?}", header.meshgauge)));
    }
    if !(1..=LATEST_FORMAT).contains(&header.format) {
        return Err(wrong_format(&format!("this release reads formats 1 to {LATEST_FORMAT}")));
    }
    let whole: Envelope<T> = serde_json::from_slice(bytes).map_err(|error| unreadable(&error))?;
    if header.format > whole.content.format() {
        return Err(wrong_format("what that format is written for is missing"));
    }
    Ok(whole.content)
}
