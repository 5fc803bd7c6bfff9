//! Finds the bulk data in a deck, and divides it among superelements and modules.

use std::collections::HashMap;

use super::statements::{begun_partition, ends_data, ends_executive_control, looks_like_a_deck, starts_mesh_card};
use crate::error::Result;
use crate::io::read::tools::includes::Span;
use crate::io::read::tools::input::Input;
use crate::io::read::tools::parsed_mesh::ParsedMesh;
use crate::io::read::tools::text::Scanner;

/// The position of the main bulk data among the partitions.
const MAIN: usize = 0;

/// The main bulk data, or a superelement or module with ids of its own.
#[derive(Default)]
pub(super) struct Partition<'a> {
    /// What its `BEGIN` line says, such as `SUPER=2`. That of the main bulk data is empty.
    pub(super) label: String,
    pub(super) texts: Vec<Scanner<'a>>,
}

/// Divides the text between `BEGIN BULK` and `ENDDATA`. A file of bulk data alone needs neither.
pub(super) fn split<'a>(input: &Input, spans: &'a [Span], mesh: &mut ParsedMesh<'_>) -> Result<Vec<Partition<'a>>> {
    let mut splitter = Splitter {
        partitions: vec![Partition::default()],
        positions: HashMap::from([(String::new(), MAIN)]),
        current: MAIN,
        has_begun: false,
    };
    for (position, span) in spans.iter().enumerate() {
        let has_ended = splitter.add_text(span.text());
        if has_ended {
            if spans[position + 1..].iter().any(|later| looks_like_a_deck(later.text().rest())) {
                mesh.warn("an included file has ENDDATA, so the cards after it are not read");
            }
            return Ok(splitter.partitions);
        }
    }
    if splitter.has_begun {
        return Err(
            input.error_in_last_line("BEGIN BULK has no ENDDATA: the file is cut; if it is whole, add that line")
        );
    }
    Ok(splitter.partitions)
}

/// The partitions so far, and the one that text now goes to.
struct Splitter<'a> {
    partitions: Vec<Partition<'a>>,
    /// The position of each partition, by its label.
    positions: HashMap<String, usize>,
    current: usize,
    /// Whether there has been a `BEGIN` line.
    has_begun: bool,
}

impl<'a> Splitter<'a> {
    /// Hands the stretches between statements to their partitions, and tells whether `ENDDATA` came.
    fn add_text(&mut self, mut text: Scanner<'a>) -> bool {
        let mut start = text.offset();
        while let Some(line) = text.filled_line() {
            if ends_data(line.rest()) {
                self.keep(text.part(start..line.offset()));
                return true;
            }
            if !self.has_begun && ends_executive_control(line.rest()) {
                // What came before was no bulk data.
                self.partitions[MAIN].texts.clear();
                start = text.offset();
            } else if let Some(label) = begun_partition(line.rest()) {
                self.keep(text.part(start..line.offset()));
                self.begin(label);
                start = text.offset();
            }
        }
        self.keep(text.part_from(start));
        false
    }

    fn keep(&mut self, text: Scanner<'a>) {
        self.partitions[self.current].texts.push(text);
    }

    fn begin(&mut self, label: String) {
        if !self.has_begun && label.is_empty() {
            // Cards before BEGIN BULK count only if they are a mesh, as when each include has the line.
            self.partitions[MAIN].texts.retain(|&text| has_mesh_cards(text));
        }
        self.current = *self.positions.entry(label.clone()).or_insert_with(|| {
            self.partitions.push(Partition { label, texts: Vec::new() });
            self.partitions.len() - 1
        });
        self.has_begun = true;
    }
}

fn has_mesh_cards(mut text: Scanner<'_>) -> bool {
    while let Some(line) = text.line() {
        // Case control has commands of the same names, which are followed by `=`.
        if !line.rest().contains(&b'=') && starts_mesh_card(line.rest()) {
            return true;
        }
    }
    false
}
