//! Abaqus and CalculiX input decks. Element sets, within each instance, are the blocks.
//!
//! The deck is split into [`keywords`], which the [`model`] sorts into parts and instances. Each of these numbers its
//! own [`nodes`] and its [`elements`] of various [`types`], and has its own element [`sets`]. An instance reads the
//! text of its part again, so each is a [`Body`] that is added to the mesh whole, with its sets turned into blocks.

mod elements;
mod keywords;
mod model;
mod nodes;
mod sets;
mod types;

use self::elements::ElementReader;
use self::model::{Body, Model};
use self::sets::Sets;
use super::tools::entry::{FormatEntry, Reader, Wedges};
use super::tools::includes;
use super::tools::input::Input;
use super::tools::lines::head_lines;
use super::tools::parsed_mesh::ParsedMesh;
use super::tools::words::{has_prefix, starts_with_letter};
use crate::error::Result;
use crate::mesh::Mesh;

pub(super) const FORMAT: FormatEntry = FormatEntry {
    name: "abaqus",
    title: "Abaqus",
    extensions: &["inp"],
    reader: Reader::Whole { recognises, read },
    wedges: Wedges::Fixed,
};

fn recognises(input: &Input) -> bool {
    let Some([b'*', name @ ..]) = head_lines(input.bytes(), keywords::COMMENT).next() else { return false };
    let name = name.trim_ascii();
    // LS-DYNA's decks look alike, and open with *KEYWORD.
    starts_with_letter(name) && !has_prefix(name, "KEYWORD")
}

fn read(input: &Input) -> Result<Mesh<'static>> {
    let spans = includes::expand(input, keywords::find_includes)?;
    let keywords = keywords::split(&spans);
    let mut mesh = ParsedMesh::new(input);
    let model = Model::sort(&keywords, &mut mesh)?;
    for body in model.bodies(&mut mesh)? {
        read_body(&body, input, &mut mesh)?;
    }
    mesh.finish()
}

fn read_body(body: &Body<'_>, input: &Input, mesh: &mut ParsedMesh<'_>) -> Result<()> {
    let first_node = mesh.points.len() as u32;
    let node_ids = nodes::read(body.keywords(), mesh)?;
    let elements = ElementReader { node_ids: &node_ids, first_node, block_name: body.name };
    // The body's cells are kept apart until its sets have given them their blocks.
    let mut cells = ParsedMesh::new(input);
    let mut sets = Sets::default();
    for keyword in body.keywords() {
        let first_cell = cells.cell_count();
        if keyword.name == "ELEMENT" {
            elements.read(keyword, &mut cells)?;
        }
        sets.note(keyword, first_cell..cells.cell_count());
    }
    let prefix = if body.name.is_empty() { String::new() } else { format!("{}.", body.name) };
    sets.assign_blocks(&prefix, &mut cells)?;
    mesh.append(cells)
}
