//! Medit's `.mesh` and `.meshb`, versions 1 to 4. References are the blocks.
//!
//! A file is a list of [`keywords`] in any order, each followed by a [`field`] of numbers. The [`text`] and
//! [`binary`] forms only find these entries, and read their numbers when asked. The nodes and the [`Settings`] are
//! taken first. Then come the elements, whose node order may be given by an [`ordering`] table.

mod binary;
mod field;
mod keywords;
mod ordering;
mod text;

use std::collections::HashMap;

use self::field::{ElementLayout, Entry, Field};
use self::keywords::{Keyword, Kind};
use super::tools::entry::{FormatEntry, Reader, Wedges};
use super::tools::input::Input;
use super::tools::lines::head_lines;
use super::tools::parsed_mesh::ParsedMesh;
use super::tools::words::starts_with_word;
use crate::error::Result;
use crate::mesh::{Cell, ElementType, Mesh};

pub(super) const FORMAT: FormatEntry = FormatEntry {
    name: "medit",
    title: "Medit",
    extensions: &["mesh", "meshb"],
    reader: Reader::Whole { recognises, read },
    wedges: Wedges::Fixed,
};

fn recognises(input: &Input) -> bool {
    let bytes = input.bytes();
    binary::byte_order(bytes).is_some()
        || head_lines(bytes, b"#").next().is_some_and(|line| starts_with_word(line, "MeshVersionFormatted"))
}

fn read(input: &Input) -> Result<Mesh<'static>> {
    let mut mesh = ParsedMesh::new(input);
    if let Some(order) = binary::byte_order(input.bytes()) {
        let entries = binary::entries(input.binary(order), &mut mesh)?;
        read_entries(&entries, &mut mesh)?;
    } else {
        let entries = text::entries(input.text(), &mut mesh)?;
        read_entries(&entries, &mut mesh)?;
    }
    mesh.finish()
}

fn read_entries(entries: &[Entry<impl Field>], mesh: &mut ParsedMesh<'_>) -> Result<()> {
    let settings = read_nodes_and_settings(entries, mesh)?;
    for entry in entries {
        if let Keyword::Elements(kind) = entry.keyword {
            let layout = settings.layout(kind, mesh)?;
            entry.field.read_elements(layout, mesh)?;
        }
    }
    Ok(())
}

/// What a file says about its higher-order elements.
struct Settings<F> {
    is_bezier: bool,
    /// The last `Ordering` table of each kind of element, by the kind's code.
    orderings: HashMap<i32, F>,
}

fn read_nodes_and_settings<F: Field>(entries: &[Entry<F>], mesh: &mut ParsedMesh<'_>) -> Result<Settings<F>> {
    let mut axes = 3;
    let mut settings = Settings { is_bezier: false, orderings: HashMap::new() };
    for &Entry { keyword, mut field } in entries {
        match keyword {
            Keyword::Dimension => match field.int("the dimension")? {
                dimension @ (2 | 3) => axes = dimension as usize,
                other => return Err(field.error(format!("the dimension is {other}, not 2 or 3"))),
            },
            Keyword::Vertices if !mesh.points.is_empty() => return Err(field.error("Vertices comes twice".into())),
            Keyword::Vertices => field.read_vertices(axes, mesh)?,
            Keyword::BezierBasis => settings.is_bezier = field.int("0 or 1")? != 0,
            Keyword::Ordering(kind) => {
                settings.orderings.insert(kind.code, field);
            }
            Keyword::Polytopes => mesh.warn("the file's polygons and polyhedra are neither measured nor counted"),
            Keyword::Elements(_) => {}
        }
    }
    Ok(settings)
}

impl<F: Field> Settings<F> {
    /// How the elements of a kind are stored. It warns if their curved shape cannot be used.
    fn layout(&self, kind: &Kind, mesh: &mut ParsedMesh<'_>) -> Result<ElementLayout> {
        let mut layout = ElementLayout {
            cell: kind.cell,
            node_count: kind.node_count,
            order: Vec::new(),
            vertex_count: mesh.points.len(),
        };
        let Some(measured) = kind.cell.element_type() else { return Ok(layout) };

        let table = self.orderings.get(&kind.code);
        if let Some(table) = table {
            let indices = table.read_table(kind.node_count, ordering::row_len(measured.family()))?;
            let incomplete = || table.error(format!("the ordering of {} does not place every node", kind.name));
            layout.order = ordering::node_order(measured, &indices).ok_or_else(incomplete)?;
        }

        // The format fixes no order, and writers agree only on those of triangles, quads and tets.
        let is_unordered = table.is_none() && matches!(measured, ElementType::Wedge18 | ElementType::Hex27);
        if measured.is_curved() && (self.is_bezier || is_unordered) {
            let cause = if self.is_bezier { "are in the Bézier basis" } else { "have no Ordering keyword" };
            mesh.warn(&format!("the {} {cause}, so only their corners are measured", kind.name));
            layout.cell = Cell::Corners(measured.family());
        }
        Ok(layout)
    }
}
