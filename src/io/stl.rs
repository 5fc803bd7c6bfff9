//! STL, as text or binary. Each triangle has three nodes of its own, and each `solid` is a block.

use super::binary::ByteOrder;
use super::draft::ParsedMesh;
use super::input::Input;
use super::lines::{after, head_lines};
use super::text::{Scanner, decode_name};
use crate::error::Result;
use crate::mesh::{Cell, ElementType, Mesh, UNNAMED_BLOCK};

const HEADER: usize = 80;
const FACET: usize = 50;

pub(super) fn recognises(bytes: &[u8]) -> bool {
    let first_facet =
        || head_lines(bytes, b"#").find(|line| after(line, "solid").or(after(line, "endsolid")).is_none());
    has_binary_length(bytes) || (is_text(bytes) && first_facet().is_some_and(|line| after(line, "facet").is_some()))
}

fn has_binary_length(bytes: &[u8]) -> bool {
    let count = bytes.get(HEADER..).and_then(<[u8]>::first_chunk).map(|count| u32::from_le_bytes(*count));
    count.is_some_and(|count| bytes.len() as u64 == (HEADER + 4) as u64 + FACET as u64 * u64::from(count))
}

/// Many binary files start with `solid` too, but their count has a byte that text does not.
fn is_text(bytes: &[u8]) -> bool {
    after(bytes.trim_ascii_start(), "solid").is_some()
        && !bytes.iter().take(HEADER + 4 + FACET).any(|&byte| byte < b'\t')
}

pub(super) fn read(input: &Input) -> Result<Mesh<'static>> {
    let mut draft = ParsedMesh::new(input);
    if is_text(input.bytes()) && !has_binary_length(input.bytes()) {
        let mut text = input.text();
        while !text.is_done() {
            read_solid(&mut text, &mut draft)?;
        }
    } else {
        read_binary(input, &mut draft)?;
    }
    draft.finish()
}

fn add_triangle(draft: &mut ParsedMesh<'_>, corners: [[f64; 3]; 3], block: u32) -> Result<()> {
    let first = draft.points.len() as u32;
    corners.into_iter().try_for_each(|corner| draft.add_point(corner))?;
    draft.add_cell(Cell::Measured(ElementType::Tri3), &[0, 1, 2].map(|corner| first.wrapping_add(corner)), None, block)
}

fn read_solid(text: &mut Scanner<'_>, draft: &mut ParsedMesh<'_>) -> Result<()> {
    text.expect("solid")?;
    let block = draft.block(&decode_name(text.line().map_or(&[], |name| name.rest().trim_ascii())));
    while text.accept("facet") {
        // Normals are not used, and writers leave anything in those of degenerate triangles.
        if text.accept("normal") {
            _ = [text.word(), text.word(), text.word()];
        }
        text.expect("outer")?;
        text.expect("loop")?;
        let mut corner = || text.expect("vertex").and_then(|()| text.point());
        add_triangle(draft, [corner()?, corner()?, corner()?], block)?;
        text.expect("endloop")?;
        text.expect("endfacet")?;
    }
    if !(text.accept("endsolid") || text.accept("end")) {
        return Err(text.expected("facet or endsolid"));
    }
    text.line();
    Ok(())
}

fn read_binary(input: &Input, draft: &mut ParsedMesh<'_>) -> Result<()> {
    let mut data = input.binary(ByteOrder::Little);
    data.take(1, HEADER, "the header of a binary STL")?;
    let count = data.read::<u32>("the number of triangles")? as usize;
    { data }.take(count, FACET, &format!("{count} triangles"))?;
    draft.make_room(3 * count)?;
    let block = draft.block(UNNAMED_BLOCK);
    for _ in 0..count {
        data.take(3, 4, "a normal")?;
        add_triangle(draft, [data.point::<f32>()?, data.point::<f32>()?, data.point::<f32>()?], block)?;
        data.take(1, 2, "an attribute")?;
    }
    if data.rest().len() >= FACET && data.rest().iter().any(|&byte| byte != 0) {
        return Err(
            data.error(format!("the header counts {count} triangles, but {} more bytes follow", data.rest().len()))
        );
    }
    Ok(())
}
