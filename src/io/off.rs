//! The Object File Format of Geomview, as text.

use super::draft::{ParsedMesh, counted_node, polygon};
use super::input::Input;
use super::lines::{after, data_line, data_lines, head_lines};
use super::text::Scanner;
use crate::error::Result;
use crate::mesh::{Mesh, UNNAMED_BLOCK};

/// What the keyword `[ST][C][N][4][n]OFF` says.
#[derive(Default)]
struct Keyword {
    len: usize,
    homogeneous: bool,
    gives_dimension: bool,
}

fn keyword(line: &[u8]) -> Option<Keyword> {
    let len = line.windows(3).take(7).position(|word| word.eq_ignore_ascii_case(b"OFF"))?;
    let prefix = &line[..len];
    // Some writers put the first count straight after the keyword.
    let fits = prefix.iter().all(|letter| b"STCN4stcn".contains(letter))
        && !line.get(len + 3).is_some_and(u8::is_ascii_alphabetic);
    fits.then(|| Keyword { len: len + 3, homogeneous: prefix.contains(&b'4'), gives_dimension: prefix.ends_with(b"n") })
}

pub(super) fn recognises(bytes: &[u8]) -> bool {
    head_lines(bytes, b"#").next().and_then(keyword).is_some()
}

pub(super) fn read(input: &Input) -> Result<Mesh<'static>> {
    let mut text = input.text();
    let mut line = data_line(&mut text, b'#').unwrap_or(text);
    // The keyword is optional.
    let keyword = keyword(line.rest()).unwrap_or_default();
    line.seek(line.offset() + keyword.len);
    if after(line.rest().trim_ascii(), "BINARY").is_some() {
        return Err(line.error("binary OFF is not supported; save the mesh as text"));
    }
    let mut header = |what| {
        if line.is_done() {
            line = data_line(&mut text, b'#').unwrap_or(text);
        }
        line.size(what)
    };
    let axes = if keyword.gives_dimension { header("the dimension")? } else { 3 };
    let (node_count, face_count) = (header("the number of nodes")?, header("the number of faces")?);
    if !(2..=3).contains(&axes) {
        return Err(line.error(format!("the dimension is {axes}, not 2 or 3")));
    }

    let mut draft = ParsedMesh::new(input);
    let nodes = data_lines(&mut text, node_count, b'#', "nodes")?;
    let faces = data_lines(&mut text, face_count, b'#', "faces")?;
    if let Some(line) =
        data_line(&mut text, b'#').filter(|line| line.peek_word().is_some_and(|word| word[0].is_ascii_digit()))
    {
        return Err(line.error(format!("more follows the {node_count} nodes and {face_count} faces of the header")));
    }
    draft.make_room(node_count)?;
    draft.fill(nodes.chunks(), |mut text, part| {
        while let Some(mut line) = data_line(&mut text, b'#') {
            let point = [line.coordinate()?, line.coordinate()?, if axes == 3 { line.coordinate()? } else { 0.0 }];
            let weight = if keyword.homogeneous { line.coordinate()? } else { 1.0 };
            part.add_point(point.map(|coordinate| coordinate / weight))?;
        }
        Ok(())
    })?;
    draft.fill(faces.chunks(), |text, part| read_faces(text, node_count, part))?;
    draft.finish()
}

fn read_faces(mut text: Scanner<'_>, node_count: usize, draft: &mut ParsedMesh<'_>) -> Result<()> {
    let (block, mut nodes) = (draft.block(UNNAMED_BLOCK), Vec::new());
    while let Some(mut line) = data_line(&mut text, b'#') {
        nodes.clear();
        for _ in 0..line.size("the number of a face's nodes")? {
            nodes.push(counted_node(line.int("a node number")?, 0, node_count).map_err(|cause| line.error(cause))?);
        }
        draft.add_cell(polygon(nodes.len()), &nodes, None, block)?;
    }
    Ok(())
}
