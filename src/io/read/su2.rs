//! SU2's text format. Zones are the blocks; boundary markers repeat faces of the cells, and are not cells.

use memchr::memchr;

use super::tools::cells::node_position;
use super::tools::entry::{FormatEntry, Reader, Wedges};
use super::tools::input::Input;
use super::tools::lines::{data_line, data_lines, head_lines};
use super::tools::parsed_mesh::ParsedMesh;
use super::tools::text::Scanner;
use super::tools::words::after_prefix;
use crate::error::Result;
use crate::mesh::{Cell, Dialect, ElementType, Mesh, Skipped, UNNAMED_BLOCK};

pub(super) const FORMAT: FormatEntry = FormatEntry {
    name: "su2",
    title: "SU2",
    extensions: &["su2"],
    reader: Reader::Whole { recognises, read },
    wedges: Wedges::EitherOrder,
};

const COMMENT: u8 = b'%';
const MAX_NODES: usize = 8;

/// An element type of SU2, which uses VTK's codes.
struct CellType {
    code: i64,
    cell: Cell,
    node_count: usize,
}

/// The commonest types come first, since the list is searched for each element.
const CELL_TYPES: [CellType; 8] = [
    CellType { code: 10, cell: Cell::Measured(ElementType::Tet4), node_count: 4 },
    CellType { code: 12, cell: Cell::Measured(ElementType::Hex8), node_count: 8 },
    CellType { code: 13, cell: Cell::Measured(ElementType::Wedge6), node_count: 6 },
    CellType { code: 14, cell: Cell::Measured(ElementType::Pyramid5), node_count: 5 },
    CellType { code: 5, cell: Cell::Measured(ElementType::Tri3), node_count: 3 },
    CellType { code: 9, cell: Cell::Measured(ElementType::Quad4), node_count: 4 },
    CellType { code: 3, cell: Cell::Skipped(Skipped::Line), node_count: 2 },
    CellType { code: 1, cell: Cell::Skipped(Skipped::Vertex), node_count: 1 },
];

fn recognises(input: &Input) -> bool {
    let Some(line) = head_lines(input.bytes(), &[COMMENT]).next() else { return false };
    let is_set = |key| after_prefix(line, key).is_some_and(|rest| rest.trim_ascii_start().starts_with(b"="));
    ["NDIME", "NZONE", "IZONE"].into_iter().any(is_set)
}

fn read(input: &Input) -> Result<Mesh<'static>> {
    let zones = find_zones(input.text())?;
    let mut mesh = ParsedMesh::new(input);
    for (position, zone) in (1..).zip(&zones) {
        let Zone { number, axes: Some(axes), nodes: Some(nodes), elements: Some(elements) } = *zone else {
            let cause = format!("zone {position} lacks one of NDIME, NPOIN and NELEM: the file may be cut");
            return Err(input.error_in_last_line(cause));
        };
        let name = if zones.len() > 1 { format!("zone {}", number.unwrap_or(position)) } else { UNNAMED_BLOCK.into() };
        let first_node = mesh.points.len() as u32;
        mesh.reserve_points(nodes.count)?;
        mesh.fill(&nodes.text.chunks(), |text, part| read_nodes(text, axes, part))?;
        mesh.fill(&elements.chunks(), |text, part| read_elements(text, first_node, nodes.count, &name, part))?;
    }
    use_vtk_codes(&mut mesh);
    mesh.finish()
}

/// Where a zone's lines are. They are found before they are read, since elements usually come before their nodes.
#[derive(Clone, Copy, Default)]
struct Zone<'a> {
    number: Option<i64>,
    axes: Option<usize>,
    nodes: Option<NodeLines<'a>>,
    elements: Option<Scanner<'a>>,
}

/// The lines under `NPOIN`.
#[derive(Clone, Copy)]
struct NodeLines<'a> {
    count: usize,
    text: Scanner<'a>,
}

impl Zone<'_> {
    /// Whether a keyword belongs to the next zone. Zones need not be numbered, so a repeat may be the only sign.
    fn is_ended_by(&self, key: &[u8]) -> bool {
        match key {
            b"IZONE" => self.nodes.is_some() || self.elements.is_some(),
            b"NDIME" => self.nodes.is_some() && self.elements.is_some() && self.axes.is_some(),
            b"NPOIN" => self.nodes.is_some(),
            b"NELEM" => self.elements.is_some(),
            _ => false,
        }
    }
}

fn find_zones(mut text: Scanner<'_>) -> Result<Vec<Zone<'_>>> {
    let mut zones = Vec::new();
    let mut zone = Zone::default();
    let mut announced = 1;
    let mut follows_counted_lines = false;
    while let Some(mut line) = data_line(&mut text, COMMENT) {
        let Some(equals) = memchr(b'=', line.rest()) else {
            if follows_counted_lines {
                return Err(line.expected("a keyword after as many lines as were announced"));
            }
            continue;
        };
        let key = line.rest()[..equals].trim_ascii().to_ascii_uppercase();
        line.advance(equals + 1);
        follows_counted_lines = key == b"NPOIN" || key == b"NELEM";
        if zone.is_ended_by(&key) {
            zones.push(zone);
            zone = Zone { axes: zone.axes, ..Zone::default() };
        }
        match key.as_slice() {
            b"NZONE" => announced = line.size("the number of zones")?,
            b"IZONE" => zone.number = Some(line.int("the zone's number")?),
            b"NDIME" => match line.size("the dimension")? {
                axes @ (2 | 3) => zone.axes = Some(axes),
                axes => return Err(line.error(format!("the dimension is {axes}, not 2 or 3"))),
            },
            b"NPOIN" => {
                let count = line.size("the number of nodes")?;
                zone.nodes = Some(NodeLines { count, text: data_lines(&mut text, count, COMMENT, "nodes")? });
            }
            b"NELEM" => {
                let count = line.size("the number of elements")?;
                zone.elements = Some(data_lines(&mut text, count, COMMENT, "elements")?);
            }
            b"MARKER_ELEMS" => {
                let count = line.size("the number of faces")?;
                data_lines(&mut text, count, COMMENT, "faces")?;
            }
            _ => {}
        }
    }
    zones.push(zone);
    let found = zones.len();
    if found < announced {
        return Err(text.error(format!("expected {announced} zones, but the file ends after {found}: it may be cut")));
    }
    Ok(zones)
}

fn read_nodes(mut text: Scanner<'_>, axes: usize, mesh: &mut ParsedMesh<'_>) -> Result<()> {
    while let Some(mut line) = data_line(&mut text, COMMENT) {
        mesh.add_point(line.point_of(axes)?)?;
    }
    Ok(())
}

/// Reads lines of a type, its nodes and perhaps an id. The zone's `node_count` nodes start at `first_node`.
fn read_elements(
    mut text: Scanner<'_>,
    first_node: u32,
    node_count: usize,
    zone_name: &str,
    mesh: &mut ParsedMesh<'_>,
) -> Result<()> {
    let block = mesh.block(zone_name);
    let mut nodes = [0; MAX_NODES];
    while let Some(mut line) = data_line(&mut text, COMMENT) {
        let code = line.int("an element type")?;
        let Some(kind) = CELL_TYPES.iter().find(|kind| kind.code == code) else {
            return Err(line.error(format!("the element type {code} is not one of 1, 3, 5, 9, 10, 12, 13 and 14")));
        };
        for node in &mut nodes[..kind.node_count] {
            let number = line.int("a node number")?;
            let in_zone = node_position(number, 0, node_count).map_err(|cause| line.error(cause))?;
            *node = first_node.wrapping_add(in_zone);
        }
        let id = if line.is_done() { None } else { Some(line.int("the element's number")?) };
        mesh.add_cell(kind.cell, &nodes, id, block)?;
    }
    Ok(())
}

/// Gives the cells VTK's codes again, so that their wedges can be taken in either of VTK's orders.
fn use_vtk_codes(mesh: &mut ParsedMesh<'_>) {
    let vtk_code = |native_code| {
        let kind = CELL_TYPES.iter().find(|kind| i64::from(kind.cell.code()) == native_code);
        kind.map_or(0, |kind| kind.code)
    };
    for section in mesh.sections() {
        section.codes = section.codes.map(section.len, vtk_code);
        section.dialect = Dialect::Vtk { legacy_wedges: false };
    }
}
