//! Nastran bulk data. Property ids are the blocks.
//!
//! The deck's [`statements`] say which files it includes, and divide its text into [`partitions`] that each have ids
//! of their own. The text of a partition is split into [`cards`] twice: first for its [`grids`], which may be given
//! in local [`systems`], and then for its [`elements`]. Both passes work on chunks of the text in parallel.
//! Nothing but the ids of the grid points is kept between them.

mod cards;
mod elements;
mod grids;
mod partitions;
mod statements;
mod systems;

use self::elements::ElementReader;
use super::tools::entry::{FormatEntry, Reader, Wedges};
use super::tools::includes;
use super::tools::input::Input;
use super::tools::lines::record_chunks;
use super::tools::parsed_mesh::ParsedMesh;
use super::tools::words::starts_with_letter;
use crate::error::Result;
use crate::mesh::Mesh;

pub(super) const FORMAT: FormatEntry = FormatEntry {
    name: "nastran",
    title: "Nastran",
    extensions: &["bdf", "nas", "dat", "blk", "bulk", "fem"],
    reader: Reader::Whole { recognises, read },
    wedges: Wedges::Fixed,
};

fn recognises(input: &Input) -> bool {
    statements::looks_like_a_deck(input.bytes())
}

fn read(input: &Input) -> Result<Mesh<'static>> {
    let spans = includes::expand(input, statements::find_includes)?;
    let mut mesh = ParsedMesh::new(input);
    for partition in partitions::split(input, &spans, &mut mesh)? {
        let starts_card = |_previous: &[u8], line: &[u8]| starts_with_letter(line);
        let chunks: Vec<_> = partition.texts.iter().flat_map(|&text| record_chunks(text, starts_card)).collect();
        // Elements may come before their grid points, so the text is read twice and nothing is kept between.
        let first_node = mesh.points.len() as u32;
        let node_ids = grids::read(&chunks, &mut mesh)?;
        let block_noun = format!("{} property", partition.label);
        let elements = ElementReader { node_ids: &node_ids, first_node, block_noun: block_noun.trim_start() };
        mesh.fill(&chunks, |chunk, part| elements.read(chunk, part))?;
    }
    mesh.finish()
}
