//! The versioned form in which summaries and surveys travel and are stored.

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// A change to any serialised type, or to the bins of a `Scale`, needs a new number and a migration.
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Stored<T> {
    meshgauge: String,
    format: u32,
    content: T,
}

/// `kind` is `summary` or `survey`.
pub(super) fn to_bytes(kind: &str, content: &impl Serialize) -> Vec<u8> {
    // Writing plain data with string keys to memory cannot fail.
    serde_json::to_vec(&Stored { meshgauge: kind.into(), format: FORMAT, content }).unwrap_or_default()
}

pub(super) fn from_bytes<T: DeserializeOwned>(kind: &str, bytes: &[u8]) -> Result<T> {
    let bad = |cause: &dyn std::fmt::Display| Error::InvalidSummary(format!("not a serialised {kind}: {cause}"));
    let header: Stored<IgnoredAny> = serde_json::from_slice(bytes).map_err(|error| bad(&error))?;
    if header.meshgauge != kind {
        return Err(bad(&format!("it holds a {:?}", header.meshgauge)));
    }
    if header.format != FORMAT {
        return Err(Error::InvalidSummary(format!(
            "the {kind} has format {}; this release reads format {FORMAT}",
            header.format
        )));
    }
    Ok(serde_json::from_slice::<Stored<T>>(bytes).map_err(|error| bad(&error))?.content)
}
