//! Element types, and the data lines of `*ELEMENT`.

use super::keywords::{Keyword, ends_with_comma, fields, int, lines};
use crate::error::Result;
use crate::io::draft::{ParsedMesh, cell_of};
use crate::io::lines::record_chunks;
use crate::io::node_ids::NodeIds;
use crate::io::text::Scanner;
use crate::mesh::{Cell, ElementType, Family, Skipped};

/// The most numbers that Abaqus takes on a line.
const FULL_LINE: usize = 16;

/// After the edges come the centre, then the faces at -z, +z, -y, +x, +y and -x.
const HEX27: &[u8] =
    &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 26, 24, 23, 25, 21, 22, 20];

// The names of types start with one of these, and for the first two kinds go on with the number of nodes.
const SOLIDS: &[&str] = &["C3D", "DC3D", "DCC3D", "AC3D", "EC3D", "EMC3D", "FC3D", "Q3D", "QEC3D", "SC", "CSS"];
const SURFACES: &[&str] = &[
    "CPS", "CPE", "CPEG", "CAX", "CGAX", "DC2D", "DCC2D", "DCAX", "DCCAX", "AC2D", "ACAX", "EMC2D", "WARP2D", "S",
    "DS", "STRI", "M3D", "R3D", "SFM3D",
];
const VERTICES: &[&str] = &["MASS", "ROTARYI", "HEATCAP", "SPRING1", "DASHPOT1", "DCOUP", "PC3D", "PD3D"];
const LINES: &[&str] = &[
    "B2", "B3", "T2D", "T3D", "PIPE", "ELBOW", "FRAME", "SAX", "DSAX", "MAX", "MGAX", "SFMAX", "R2D", "RAX", "RB",
    "DC1D", "DCC1D", "AC1D", "CONN", "SPRING", "DASHPOT", "GAP", "JOINT",
];

#[derive(Clone, Copy)]
enum Kind {
    /// With the least and the most nodes; those beyond the least may be left out or 0.
    Element(Family, usize, usize),
    Skipped(Skipped),
}

fn kind(name: &str) -> Kind {
    let nodes_after = |starts: &[&str]| {
        starts.iter().find_map(|start| {
            name.strip_prefix(start)?.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
        })
    };
    let starts_with = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
    let (family, count) = match (name, nodes_after(SOLIDS), nodes_after(SURFACES)) {
        (_, Some(15), _) if name.contains("15V") => return Kind::Element(Family::Wedge, 15, 18),
        (_, Some(27), _) => return Kind::Element(Family::Hex, 21, 27),
        ("STRI65", ..) => (Family::Tri, 6),
        // CalculiX's fluid elements. F3D4 is a tet there but a quad in Abaqus, so it is left out.
        ("F3D6", ..) => (Family::Wedge, 6),
        ("F3D8" | "F3D8R", ..) => (Family::Hex, 8),
        (_, Some(count @ (4 | 10)), _) => (Family::Tet, count),
        (_, Some(count @ (5 | 13)), _) => (Family::Pyramid, count),
        (_, Some(count @ (6 | 15)), _) => (Family::Wedge, count),
        (_, Some(count @ (8 | 20)), _) => (Family::Hex, count),
        (_, _, Some(count @ (3 | 6))) => (Family::Tri, count),
        (_, _, Some(count @ (4 | 8 | 9))) => (Family::Quad, count),
        _ if starts_with(VERTICES) => return Kind::Skipped(Skipped::Vertex),
        _ if starts_with(LINES) || name == "D" => return Kind::Skipped(Skipped::Line),
        _ => return Kind::Skipped(Skipped::Other),
    };
    Kind::Element(family, count, count)
}

/// The nodes that a part's elements can use.
pub(super) struct Scope<'a> {
    pub(super) ids: &'a NodeIds,
    pub(super) first_node: u32,
    /// The block of every element, until sets say otherwise.
    pub(super) name: &'a str,
}

impl Scope<'_> {
    pub(super) fn read_elements(&self, keyword: &Keyword<'_>, draft: &mut ParsedMesh<'_>) -> Result<()> {
        let name = keyword.required("TYPE")?.to_ascii_uppercase();
        let (kind, before) = (kind(&name), draft.cell_count());
        // CalculiX needs no comma where an element goes on; then only counting tells where one starts.
        let is_unmarked = |line: Scanner<'_>| matches!(kind, Kind::Element(_, least, _) if fields(line.rest()).count() <= least && !ends_with_comma(line.rest()));
        let can_split = !keyword.lines().next().is_some_and(is_unmarked);
        let ends_element = |line: &[u8], _: &[u8]| {
            can_split && line.trim_ascii_end().last().is_some_and(u8::is_ascii_digit) && !line.contains(&b'*')
        };
        let chunks = keyword.data.iter().flat_map(|&text| record_chunks(text, ends_element)).collect();
        draft.fill(chunks, |chunk, part| match kind {
            Kind::Element(family, least, most) => self.read_measured(chunk, family, least, most, part),
            Kind::Skipped(kind) => self.read_skipped(chunk, kind, part),
        })?;
        if matches!(kind, Kind::Skipped(Skipped::Other)) {
            let count = draft.cell_count() - before;
            draft.count(&format!("elements of type {name:?}, which are not measured"), count as u64);
        }
        Ok(())
    }

    /// Their nodes are not looked up: those of connectors may be in other instances.
    fn read_skipped(&self, text: Scanner<'_>, kind: Skipped, draft: &mut ParsedMesh<'_>) -> Result<()> {
        let (block, mut goes_on) = (draft.block(self.name), false);
        for line in lines(text) {
            if !goes_on {
                let id = int(&line, fields(line.rest()).next().unwrap_or_default(), "an element number")?;
                draft.add_cell(Cell::Skipped(kind), &[], Some(id), block)?;
            }
            goes_on = ends_with_comma(line.rest()) && fields(line.rest()).count() > FULL_LINE / 2 + 2;
        }
        Ok(())
    }

    fn read_measured(
        &self,
        text: Scanner<'_>,
        family: Family,
        least: usize,
        most: usize,
        draft: &mut ParsedMesh<'_>,
    ) -> Result<()> {
        let block = draft.block(self.name);
        let (mut lines, mut numbers, mut nodes) = (lines(text), Vec::new(), Vec::new());
        while let Some(first) = lines.next() {
            read_record(first, &mut lines, least, most, &mut numbers)?;
            let id = numbers[0];
            nodes.clear();
            for (place, &number) in numbers[1..].iter().enumerate() {
                match self.ids.get(number) {
                    Some(node) => nodes.push(self.first_node.wrapping_add(node)),
                    None if number == 0 && place >= least.min(20) => {}
                    None => return Err(first.error(format!("element {id} uses node {number}, which does not exist"))),
                }
            }
            let cell = cell_of(family, nodes.len()).filter(|_| nodes.len() == least || nodes.len() == most);
            let cell =
                cell.filter(|cell| least < 21 || *cell == Cell::Measured(ElementType::Hex27)).unwrap_or_else(|| {
                    draft.count("elements with more or fewer nodes than their type has, measured by their corners", 1);
                    Cell::Corners(family)
                });
            let order = if cell == Cell::Measured(ElementType::Hex27) { HEX27 } else { &[] };
            draft.add_reordered(cell, &nodes, order, Some(id), block)?;
        }
        Ok(())
    }
}

/// An element's number and nodes, from as many lines as they take.
fn read_record<'a>(
    first: Scanner<'a>,
    lines: &mut impl Iterator<Item = Scanner<'a>>,
    least: usize,
    most: usize,
    numbers: &mut Vec<i64>,
) -> Result<()> {
    numbers.clear();
    let (mut line, mut is_oversized) = (first, false);
    loop {
        let before = numbers.len();
        for field in fields(line.rest()).filter(|field| !field.is_empty()) {
            numbers.push(int(&line, field, "an element or node number")?);
        }
        // Gmsh gives elements of high order the name of a lower one, and fills each line.
        is_oversized |= before == 0 && numbers.len() > most + 1;
        let is_marked = ends_with_comma(line.rest());
        let goes_on = match is_oversized {
            true => is_marked && numbers.len() - before == FULL_LINE,
            false => numbers.len() <= least || (is_marked && numbers.len() <= most),
        };
        match goes_on.then(|| lines.next()).flatten() {
            Some(next) => line = next,
            None if is_oversized || (least + 1..=most + 1).contains(&numbers.len()) => return Ok(()),
            None => {
                return Err(
                    first.error(format!("expected an element's number and {most} nodes: the file is cut or wrong"))
                );
            }
        }
    }
}
