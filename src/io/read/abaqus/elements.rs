//! The data lines of `*ELEMENT`.

use super::keywords::{Keyword, data_lines, ends_with_comma, fields, int};
use super::types::{Kind, Shape};
use crate::error::Result;
use crate::io::read::tools::cells::{SAME_ORDER, cell_of};
use crate::io::read::tools::lines::record_chunks;
use crate::io::read::tools::node_ids::NodeIds;
use crate::io::read::tools::parsed_mesh::ParsedMesh;
use crate::io::read::tools::text::Scanner;
use crate::mesh::{Cell, ElementType, Skipped};

/// The most numbers that Abaqus takes on a line.
const FULL_LINE: usize = 16;
/// Where the number of nodes is not known, a line of up to so many fields is a whole element, even if it ends with
/// a comma.
const SHORT_LINE: usize = 10;
/// The nodes of a quadratic hex at its corners and on its edges. Any after these may be 0.
const HEX_EDGE_NODES: usize = 20;

const HEX27: Cell = Cell::Measured(ElementType::Hex27);
/// After the edges come the centre, then the faces at -z, +z, -y, +x, +y and -x.
const HEX27_ORDER: &[u8] =
    &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 26, 24, 23, 25, 21, 22, 20];

/// Reads the `*ELEMENT` keywords of one body.
pub(super) struct ElementReader<'a> {
    pub(super) node_ids: &'a NodeIds,
    /// The position in the mesh of the body's first node.
    pub(super) first_node: u32,
    /// The block of every element, until sets say otherwise.
    pub(super) block_name: &'a str,
}

impl ElementReader<'_> {
    pub(super) fn read(&self, keyword: &Keyword<'_>, mesh: &mut ParsedMesh<'_>) -> Result<()> {
        let type_name = keyword.required("TYPE")?.to_ascii_uppercase();
        let kind = Kind::of(&type_name);
        let cells_before = mesh.cell_count();
        mesh.fill(&chunks(keyword, kind), |chunk, part| match kind {
            Kind::Measured(shape) => self.read_measured(chunk, shape, part),
            Kind::Skipped(kind) => self.read_skipped(chunk, kind, part),
        })?;
        if matches!(kind, Kind::Skipped(Skipped::Other)) {
            let count = mesh.cell_count() - cells_before;
            mesh.warn_with_count(&format!("elements of type {type_name:?}, which are not measured"), count as u64);
        }
        Ok(())
    }

    /// Counts elements without looking up their nodes, since those of connectors may be in other instances.
    fn read_skipped(&self, text: Scanner<'_>, kind: Skipped, mesh: &mut ParsedMesh<'_>) -> Result<()> {
        let block = mesh.block(self.block_name);
        let mut is_continuation = false;
        for line in data_lines(text) {
            if !is_continuation {
                let id = int(&line, fields(&line).next().unwrap_or_default(), "an element number")?;
                mesh.add_cell(Cell::Skipped(kind), &[], Some(id), block)?;
            }
            is_continuation = ends_with_comma(line.rest()) && fields(&line).count() > SHORT_LINE;
        }
        Ok(())
    }

    fn read_measured(&self, text: Scanner<'_>, shape: Shape, mesh: &mut ParsedMesh<'_>) -> Result<()> {
        let block = mesh.block(self.block_name);
        let required_nodes = shape.min_nodes.min(HEX_EDGE_NODES);
        let mut lines = data_lines(text);
        let mut numbers = Vec::new();
        let mut nodes = Vec::new();
        while let Some(first) = lines.next() {
            read_record(first, &mut lines, shape, &mut numbers)?;
            let id = numbers[0];
            nodes.clear();
            for (place, &number) in numbers[1..].iter().enumerate() {
                match self.node_ids.get(number) {
                    Some(node) => nodes.push(self.first_node.wrapping_add(node)),
                    None if number == 0 && place >= required_nodes => {}
                    None => return Err(first.error(format!("element {id} uses node {number}, which does not exist"))),
                }
            }
            let cell = complete_cell(shape, nodes.len()).unwrap_or_else(|| {
                mesh.warn_with_count(
                    "elements with more or fewer nodes than their type has, measured by their corners",
                    1,
                );
                Cell::Corners(shape.family)
            });
            let order = if cell == HEX27 { HEX27_ORDER } else { SAME_ORDER };
            mesh.add_reordered(cell, &nodes, order, Some(id), block)?;
        }
        Ok(())
    }
}

/// How an element with so many nodes is measured, if they make a complete element of its type.
#[inline]
fn complete_cell(shape: Shape, node_count: usize) -> Option<Cell> {
    // A hex with its centre but none of its face nodes is no complete element.
    let has_least = node_count == shape.min_nodes && node_count <= HEX_EDGE_NODES;
    if has_least || node_count == shape.max_nodes { cell_of(shape.family, node_count) } else { None }
}

/// Splits the data of a keyword between elements, for parallel tasks.
fn chunks<'a>(keyword: &Keyword<'a>, kind: Kind) -> Vec<Scanner<'a>> {
    // CalculiX needs no comma where an element goes on; then only counting from the first tells where one starts.
    let goes_on_unmarked = |line: Scanner<'_>| match kind {
        Kind::Measured(shape) => fields(&line).count() <= shape.min_nodes && !ends_with_comma(line.rest()),
        Kind::Skipped(_) => false,
    };
    let can_split = !keyword.data_lines().next().is_some_and(goes_on_unmarked);
    let ends_element = |line: &[u8], _next: &[u8]| {
        can_split && line.trim_ascii_end().last().is_some_and(u8::is_ascii_digit) && !line.contains(&b'*')
    };
    keyword.data.iter().flat_map(|&text| record_chunks(text, ends_element)).collect()
}

/// Puts an element's id and its nodes in `numbers`, from its `first` line and as many more as they take.
fn read_record<'a>(
    first: Scanner<'a>,
    lines: &mut impl Iterator<Item = Scanner<'a>>,
    shape: Shape,
    numbers: &mut Vec<i64>,
) -> Result<()> {
    let min_len = 1 + shape.min_nodes;
    let max_len = 1 + shape.max_nodes;
    numbers.clear();
    let mut line = first;
    let mut is_oversized = false;
    loop {
        let before = numbers.len();
        for field in fields(&line).filter(|field| !field.is_empty()) {
            numbers.push(int(&line, field, "an element or node number")?);
        }
        // Gmsh gives elements of high order the name of a lower one, and fills each line.
        is_oversized |= before == 0 && numbers.len() > max_len;
        let has_comma = ends_with_comma(line.rest());
        let goes_on = if is_oversized {
            has_comma && numbers.len() - before == FULL_LINE
        } else {
            numbers.len() < min_len || (has_comma && numbers.len() < max_len)
        };
        if goes_on && let Some(next) = lines.next() {
            line = next;
        } else {
            break;
        }
    }
    if is_oversized || (min_len..=max_len).contains(&numbers.len()) {
        return Ok(());
    }
    Err(first.error(format!("expected an element's number and {} nodes: the file is cut or wrong", shape.max_nodes)))
}
