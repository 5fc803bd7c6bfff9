//! Reports of an evaluation: JSON for programs, and a screen and a page for people.
//!
//! Every report is made from a [`Summary`](crate::stats::Summary) and changes nothing in it. `json` borrows from it
//! into records whose fields are the report's keys. `display` picks what matters most, and sets that for a terminal or
//! as HTML. `color` maps values to colours, for the page's pictures and for the overlay of a resident mesh.
//!
//! Cells are reported by family and by block. The other domains are reported alike, in loops over
//! [`non_cell_domains`], so a new metric of faces or nodes needs no code here.

pub(crate) mod color;
#[cfg(feature = "cli")]
pub(crate) mod display;
pub(crate) mod json;

use crate::metric::Domain;

/// The domains that have neither families nor blocks, in the order of reports.
pub(crate) fn non_cell_domains() -> impl Iterator<Item = Domain> {
    Domain::ALL.iter().copied().filter(|&domain| domain != Domain::Cell)
}
