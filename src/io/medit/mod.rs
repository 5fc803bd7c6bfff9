//! Medit's `.mesh` and `.meshb`, versions 1 to 4. References are the blocks.

mod binary;
mod keywords;
mod text;

use super::draft::{ParsedMesh, counted_node};
use super::input::Input;
use super::lines::{head_lines, starts_with_word};
use crate::error::{Error, Result};
use crate::mesh::{Cell, ElementType, Mesh};
use keywords::Kind;

pub(super) fn recognises(bytes: &[u8]) -> bool {
    binary::byte_order(bytes).is_some()
        || head_lines(bytes, b"#").next().is_some_and(|line| starts_with_word(line, "MeshVersionFormatted"))
}

pub(super) fn read(input: &Input) -> Result<Mesh<'static>> {
    let mut draft = ParsedMesh::new(input);
    match binary::byte_order(input.bytes()) {
        Some(order) => build(binary::fields(input.binary(order), &mut draft)?, &mut draft)?,
        None => build(text::fields(input.text(), &mut draft)?, &mut draft)?,
    }
    draft.finish()
}

/// The keywords that bear on the mesh.
#[derive(Clone, Copy)]
enum Keyword {
    Dimension,
    Vertices,
    Elements(&'static Kind),
    Ordering(&'static Kind),
    BezierBasis,
    /// Polygons and polyhedra, which are spread over several keywords.
    Polytopes,
}

/// The numbers that follow a keyword, as text or binary.
trait Field: Copy {
    fn int(&mut self, what: &str) -> Result<i64>;
    /// The indices of an `Ordering` table.
    fn indices(self, rows: usize, width: usize) -> Result<Vec<i64>>;
    fn read_vertices(self, axes: usize, draft: &mut ParsedMesh<'_>) -> Result<()>;
    fn read_elements(self, layout: Layout, draft: &mut ParsedMesh<'_>) -> Result<()>;
    fn error(&self, cause: String) -> Error;
}

/// How the elements under one keyword are stored.
struct Layout {
    cell: Cell,
    nodes: usize,
    order: Vec<u8>,
    node_count: usize,
}

impl Layout {
    /// Reads one element: its nodes, then its reference.
    #[inline]
    fn read(&self, field: &mut impl Field, nodes: &mut Vec<u32>, draft: &mut ParsedMesh<'_>) -> Result<()> {
        nodes.clear();
        for _ in 0..self.nodes {
            nodes.push(
                counted_node(field.int("a node number")?, 1, self.node_count).map_err(|cause| field.error(cause))?,
            );
        }
        let block = draft.numbered_block("reference", field.int("a reference")?);
        draft.add_reordered(self.cell, nodes, &self.order, None, block)
    }
}

/// Keywords may come in any order, so nodes and settings are taken first.
fn build<F: Field>(fields: Vec<(Keyword, F)>, draft: &mut ParsedMesh<'_>) -> Result<()> {
    let (mut axes, mut is_bezier, mut orderings) = (3, false, Vec::<(&Kind, F)>::new());
    for &(keyword, mut field) in &fields {
        match keyword {
            Keyword::Dimension => match field.int("the dimension")? {
                dimension @ (2 | 3) => axes = dimension as usize,
                other => return Err(field.error(format!("the dimension is {other}, not 2 or 3"))),
            },
            Keyword::Vertices if !draft.points.is_empty() => return Err(field.error("Vertices comes twice".into())),
            Keyword::Vertices => field.read_vertices(axes, draft)?,
            Keyword::BezierBasis => is_bezier = field.int("0 or 1")? != 0,
            Keyword::Ordering(kind) => {
                orderings.retain(|earlier| earlier.0.code != kind.code);
                orderings.push((kind, field));
            }
            Keyword::Polytopes => draft.warn("the file's polygons and polyhedra are neither measured nor counted"),
            Keyword::Elements(_) => {}
        }
    }
    for &(keyword, field) in &fields {
        let Keyword::Elements(kind) = keyword else { continue };
        let mut layout =
            Layout { cell: kind.cell, nodes: kind.nodes, order: Vec::new(), node_count: draft.points.len() };
        if let Some(measured) = kind.cell.element_type() {
            let ordering = orderings.iter().find(|ordering| ordering.0.code == kind.code);
            if let Some(&(_, table)) = ordering {
                let indices = table.indices(kind.nodes, keywords::corner_indices(measured.family())[0].len())?;
                layout.order = keywords::order_from_table(measured, &indices)
                    .ok_or_else(|| table.error(format!("the ordering of {} does not place every node", kind.name)))?;
            }
            // The format fixes no order, and writers agree only on those of triangles, quads and tets.
            let is_unordered = ordering.is_none() && matches!(measured, ElementType::Wedge18 | ElementType::Hex27);
            if measured.is_curved() && (is_bezier || is_unordered) {
                let cause = if is_bezier { "are in the Bézier basis" } else { "have no Ordering keyword" };
                draft.warn(&format!("the {} {cause}, so only their corners are measured", kind.name));
                layout.cell = Cell::Corners(measured.family());
            }
        }
        field.read_elements(layout, draft)?;
    }
    Ok(())
}

const NO_END: &str = "the keyword End is missing: the file may be cut";
