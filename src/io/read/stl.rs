//! STL, as text or binary. Each triangle has three nodes of its own, and each `solid` is a block.

use super::tools::binary::ByteOrder;
use super::tools::entry::{FormatEntry, Reader, Wedges};
use super::tools::input::Input;
use super::tools::lines::head_lines;
use super::tools::parsed_mesh::ParsedMesh;
use super::tools::text::Scanner;
use super::tools::words::{decode_name, first_bytes, has_prefix};
use crate::error::Result;
use crate::mesh::{Cell, ElementType, Mesh, UNNAMED_BLOCK};

pub(super) const FORMAT: FormatEntry = FormatEntry {
    name: "stl",
    title: "STL",
    extensions: &["stl"],
    reader: Reader::Whole { recognises, read },
    wedges: Wedges::Fixed,
};

/// A binary file starts with so many bytes of free text, and then the number of its triangles.
const HEADER_BYTES: usize = 80;
const FIRST_FACET: usize = HEADER_BYTES + size_of::<u32>();
/// A binary triangle is a normal and three corners in `f32`, and two bytes of attributes.
const FACET_BYTES: usize = 50;

fn recognises(input: &Input) -> bool {
    let bytes = input.bytes();
    has_binary_length(bytes) || (is_text(bytes) && starts_with_facet(bytes))
}

/// Whether the file is just as long as a binary one with its count of triangles.
fn has_binary_length(bytes: &[u8]) -> bool {
    let Some(&count) = bytes.get(HEADER_BYTES..).and_then(<[u8]>::first_chunk) else { return false };
    bytes.len() as u64 == FIRST_FACET as u64 + FACET_BYTES as u64 * u64::from(u32::from_le_bytes(count))
}

/// Many binary files start with `solid` too, but their count has a control code that text does not.
fn is_text(bytes: &[u8]) -> bool {
    let has_control_code = first_bytes(bytes, FIRST_FACET + FACET_BYTES).iter().any(|&byte| byte < b'\t');
    has_prefix(bytes.trim_ascii_start(), "solid") && !has_control_code
}

/// Whether the first thing in any solid is a facet.
fn starts_with_facet(bytes: &[u8]) -> bool {
    let first = head_lines(bytes, b"#").find(|line| !has_prefix(line, "solid") && !has_prefix(line, "endsolid"));
    first.is_some_and(|line| has_prefix(line, "facet"))
}

fn read(input: &Input) -> Result<Mesh<'static>> {
    let mut mesh = ParsedMesh::new(input);
    if is_text(input.bytes()) && !has_binary_length(input.bytes()) {
        let mut text = input.text();
        while !text.is_done() {
            read_solid(&mut text, &mut mesh)?;
        }
    } else {
        read_binary(input, &mut mesh)?;
    }
    mesh.finish()
}

fn read_solid(text: &mut Scanner<'_>, mesh: &mut ParsedMesh<'_>) -> Result<()> {
    text.expect("solid")?;
    let name = text.line().map_or(&[][..], |line| line.rest().trim_ascii());
    let block = mesh.block(&decode_name(name));
    while text.accept("facet") {
        // Normals are not used, and writers leave anything in those of degenerate triangles.
        if text.accept("normal") {
            for _ in 0..3 {
                text.word();
            }
        }
        text.expect("outer")?;
        text.expect("loop")?;
        let corners = [read_vertex(text)?, read_vertex(text)?, read_vertex(text)?];
        add_triangle(mesh, corners, block)?;
        text.expect("endloop")?;
        text.expect("endfacet")?;
    }
    if !(text.accept("endsolid") || text.accept("end")) {
        return Err(text.expected("facet or endsolid"));
    }
    // The solid's name may be repeated here.
    text.line();
    Ok(())
}

fn read_vertex(text: &mut Scanner<'_>) -> Result<[f64; 3]> {
    text.expect("vertex")?;
    text.point()
}

fn read_binary(input: &Input, mesh: &mut ParsedMesh<'_>) -> Result<()> {
    let mut data = input.binary(ByteOrder::Little);
    data.take(1, HEADER_BYTES, "the header of a binary STL")?;
    let count = data.read::<u32>("the number of triangles")? as usize;
    // The count is checked against the file's length before it is allocated by.
    let mut ahead = data;
    ahead.take(count, FACET_BYTES, &format!("{count} triangles"))?;
    mesh.reserve_points(3 * count)?;

    let block = mesh.block(UNNAMED_BLOCK);
    for _ in 0..count {
        data.take(3, size_of::<f32>(), "a normal")?;
        let corners = [data.point::<f32>()?, data.point::<f32>()?, data.point::<f32>()?];
        add_triangle(mesh, corners, block)?;
        data.take(1, size_of::<u16>(), "an attribute")?;
    }

    // Padding is allowed, but not a triangle that the count leaves out.
    let left = data.rest().len();
    if left >= FACET_BYTES && data.rest().iter().any(|&byte| byte != 0) {
        return Err(data.error(format!("the header counts {count} triangles, but {left} more bytes follow")));
    }
    Ok(())
}

fn add_triangle(mesh: &mut ParsedMesh<'_>, corners: [[f64; 3]; 3], block: u32) -> Result<()> {
    let first = mesh.points.len() as u32;
    for corner in corners {
        mesh.add_point(corner)?;
    }
    let nodes = [0, 1, 2].map(|corner| first.wrapping_add(corner));
    mesh.add_cell(Cell::Measured(ElementType::Tri3), &nodes, None, block)
}
