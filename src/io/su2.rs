//! SU2's text format. Zones are the blocks; boundary markers repeat faces of the cells, and are not cells.

use super::draft::{ParsedMesh, counted_node};
use super::input::Input;
use super::lines::{after, data_line, data_lines, head_lines};
use super::text::Scanner;
use crate::error::Result;
use crate::mesh::{Cell, Dialect, ElementType, Mesh, Skipped, UNNAMED_BLOCK};

const COMMENT: u8 = b'%';

/// SU2 uses VTK's cell types: each with how it is measured, and its number of nodes.
const TYPES: [(i64, Cell, usize); 8] = [
    (10, Cell::Measured(ElementType::Tet4), 4),
    (12, Cell::Measured(ElementType::Hex8), 8),
    (13, Cell::Measured(ElementType::Wedge6), 6),
    (14, Cell::Measured(ElementType::Pyramid5), 5),
    (5, Cell::Measured(ElementType::Tri3), 3),
    (9, Cell::Measured(ElementType::Quad4), 4),
    (3, Cell::Skipped(Skipped::Line), 2),
    (1, Cell::Skipped(Skipped::Vertex), 1),
];

pub(super) fn recognises(bytes: &[u8]) -> bool {
    let sets = |line, key| after(line, key).is_some_and(|rest| rest.trim_ascii_start().starts_with(b"="));
    head_lines(bytes, &[COMMENT])
        .next()
        .is_some_and(|line| ["NDIME", "NZONE", "IZONE"].iter().any(|key| sets(line, key)))
}

/// Where a zone's lines are. Elements usually come before their nodes.
#[derive(Default)]
struct Zone<'a> {
    number: Option<i64>,
    axes: Option<usize>,
    nodes: Option<(usize, Scanner<'a>)>,
    elements: Option<Scanner<'a>>,
}

pub(super) fn read(input: &Input) -> Result<Mesh<'static>> {
    let zones = find_zones(input.text())?;
    let mut draft = ParsedMesh::new(input);
    for (position, zone) in (1..).zip(&zones) {
        let name =
            if zones.len() > 1 { format!("zone {}", zone.number.unwrap_or(position)) } else { UNNAMED_BLOCK.into() };
        let (Some(axes), Some((node_count, nodes)), Some(elements)) = (zone.axes, zone.nodes, zone.elements) else {
            let cause = format!("zone {position} lacks one of NDIME, NPOIN and NELEM: the file may be cut");
            return Err(input.error_in_line(input.bytes().len(), cause));
        };
        let first_node = draft.points.len() as u32;
        draft.make_room(node_count)?;
        draft.fill(nodes.chunks(), |mut text, part| {
            while let Some(mut line) = data_line(&mut text, COMMENT) {
                part.add_point(if axes == 3 { line.point()? } else { [line.coordinate()?, line.coordinate()?, 0.0] })?;
            }
            Ok(())
        })?;
        draft.fill(elements.chunks(), |text, part| read_elements(text, first_node, node_count, &name, part))?;
    }
    // Files have wedges in either of VTK's orders, so they are left to the same choice as VTK's own.
    let vtk_code = |code| TYPES.iter().find(|row| i64::from(row.1.code()) == code).map_or(0, |row| row.0);
    for section in draft.sections() {
        section.codes = section.codes.map(section.len, vtk_code);
        section.dialect = Dialect::Vtk { legacy_wedges: false };
    }
    draft.finish()
}

fn find_zones(mut text: Scanner<'_>) -> Result<Vec<Zone<'_>>> {
    let (mut zones, mut zone, mut announced) = (Vec::new(), Zone::default(), 1);
    let mut after_counted_lines = false;
    while let Some(mut line) = data_line(&mut text, COMMENT) {
        let Some(equals) = line.rest().iter().position(|&byte| byte == b'=') else {
            if after_counted_lines {
                return Err(line.expected("a keyword after as many lines as were announced"));
            }
            continue;
        };
        let key = line.rest()[..equals].trim_ascii().to_ascii_uppercase();
        line.seek(line.offset() + equals + 1);
        after_counted_lines = matches!(&*key, b"NPOIN" | b"NELEM");
        let starts_zone = match &*key {
            b"IZONE" => zone.nodes.is_some() || zone.elements.is_some(),
            b"NDIME" => zone.nodes.is_some() && zone.elements.is_some() && zone.axes.is_some(),
            b"NPOIN" => zone.nodes.is_some(),
            b"NELEM" => zone.elements.is_some(),
            _ => false,
        };
        if starts_zone {
            let axes = zone.axes;
            zones.push(std::mem::replace(&mut zone, Zone { axes, ..Zone::default() }));
        }
        match &*key {
            b"NZONE" => announced = line.size("the number of zones")?,
            b"IZONE" => zone.number = Some(line.int("the zone's number")?),
            b"NDIME" => match line.size("the dimension")? {
                axes @ (2 | 3) => zone.axes = Some(axes),
                axes => return Err(line.error(format!("the dimension is {axes}, not 2 or 3"))),
            },
            b"NPOIN" => {
                let count = line.size("the number of nodes")?;
                zone.nodes = Some((count, data_lines(&mut text, count, COMMENT, "nodes")?));
            }
            b"NELEM" => {
                zone.elements = Some(data_lines(&mut text, line.size("the number of elements")?, COMMENT, "elements")?);
            }
            b"MARKER_ELEMS" => _ = data_lines(&mut text, line.size("the number of faces")?, COMMENT, "faces")?,
            _ => {}
        }
    }
    zones.push(zone);
    if zones.len() < announced {
        return Err(
            text.error(format!("expected {announced} zones, but the file ends after {}: it may be cut", zones.len()))
        );
    }
    Ok(zones)
}

fn read_elements(
    mut text: Scanner<'_>,
    first_node: u32,
    node_count: usize,
    zone: &str,
    draft: &mut ParsedMesh<'_>,
) -> Result<()> {
    let (block, mut nodes) = (draft.block(zone), [0; 8]);
    while let Some(mut line) = data_line(&mut text, COMMENT) {
        let code = line.int("an element type")?;
        let &(_, cell, count) = (TYPES.iter().find(|row| row.0 == code)).ok_or_else(|| {
            line.error(format!("the element type {code} is not one of 1, 3, 5, 9, 10, 12, 13 and 14"))
        })?;
        for node in &mut nodes[..count] {
            let own = counted_node(line.int("a node number")?, 0, node_count).map_err(|cause| line.error(cause))?;
            *node = first_node.wrapping_add(own);
        }
        let id = if line.is_done() { None } else { Some(line.int("the element's number")?) };
        draft.add_cell(cell, &nodes, id, block)?;
    }
    Ok(())
}
