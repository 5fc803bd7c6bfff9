//! Nastran bulk data. Property ids are the blocks.

mod cards;
mod elements;
mod grids;

use super::draft::ParsedMesh;
use super::includes;
use super::includes::{Include, Span};
use super::input::Input;
use super::lines::{after, head_lines, record_chunks, starts_with_word};
use super::text::{Scanner, decode_name};
use crate::error::Result;
use crate::mesh::Mesh;
use elements::Scope;

pub(super) fn recognises(bytes: &[u8]) -> bool {
    let is_card = |line: &[u8]| {
        let is_known = cards::name(line).is_some_and(|name| &name == b"GRID    " || elements::kind(&name).is_some());
        is_known && line.iter().find(|byte| !byte.is_ascii_alphanumeric()).is_some_and(|byte| b" \t,*".contains(byte))
    };
    let is_statement =
        |line| starts_with_word(line, "CEND") || section(line).is_some() || after(line, "INCLUDE '").is_some();
    head_lines(bytes, b"$").take_while(|line| !line.contains(&0)).any(|line| is_statement(line) || is_card(line))
}

pub(super) fn read(input: &Input) -> Result<Mesh<'static>> {
    let spans = includes::expand(input, find_includes)?;
    let mut draft = ParsedMesh::new(input);
    for Partition { label, texts } in partitions(input, &spans, &mut draft)? {
        let starts_card = |_: &[u8], line: &[u8]| line.first().is_some_and(u8::is_ascii_alphabetic);
        let chunks: Vec<_> = texts.into_iter().flat_map(|text| record_chunks(text, starts_card)).collect();
        // Elements may come before their grid points, so the text is read twice and nothing is kept between.
        let first_node = draft.points.len() as u32;
        let ids = grids::read(chunks.clone(), &mut draft)?;
        let noun = format!("{label} property");
        let scope = Scope { ids: &ids, first_node, noun: noun.trim_start() };
        draft.fill(chunks, |chunk, part| scope.read_elements(chunk, part))?;
    }
    draft.finish()
}

/// The main bulk data, or a superelement or module with ids of its own.
#[derive(Default)]
struct Partition<'a> {
    label: String,
    texts: Vec<Scanner<'a>>,
}

/// For a line such as `BEGIN BULK` or `BEGIN SUPER=2`, what it says beyond `BEGIN BULK`.
fn section(line: &[u8]) -> Option<String> {
    let rest = after(line, "BEGIN")?.split(|&byte| byte == b'$').next()?.trim_ascii().to_ascii_uppercase();
    let label = rest
        .strip_prefix(b"BULK")
        .or(rest.contains(&b'=').then_some(&rest))
        .or(after(&rest, "SUPER").map(|_| &*rest))?;
    let label = decode_name(label).replace([' ', '\t'], "");
    Some(if label.ends_with("=0") { String::new() } else { label })
}

fn ends_data(line: &[u8]) -> bool {
    after(line, "ENDDATA").is_some()
}

/// The text between `BEGIN BULK` and `ENDDATA`; a file of bulk data alone needs neither.
fn partitions<'a>(input: &Input, spans: &'a [Span], draft: &mut ParsedMesh<'_>) -> Result<Vec<Partition<'a>>> {
    let mut partitions = vec![Partition::default()];
    let mut places = std::collections::HashMap::from([(String::new(), 0)]);
    let (mut current, mut has_begun) = (0, false);
    for (position, span) in spans.iter().enumerate() {
        let (mut text, mut start) = (span.text(), span.text().offset());
        while let Some(line) = text.filled_line() {
            if ends_data(line.rest()) {
                partitions[current].texts.push(text.part(start..line.offset()));
                if spans[position + 1..].iter().any(|later| recognises(later.text().rest())) {
                    draft.warn("an included file has ENDDATA, so the cards after it are not read");
                }
                return Ok(partitions);
            } else if starts_with_word(line.rest(), "CEND") && !has_begun {
                // Executive control ends, and case control follows: neither is bulk data.
                partitions[0].texts.clear();
                start = text.offset();
            } else if let Some(label) = section(line.rest()) {
                partitions[current].texts.push(text.part(start..line.offset()));
                if !has_begun && label.is_empty() {
                    // Cards before BEGIN BULK count only if they are a mesh, as when each include has the line.
                    partitions[0].texts.retain(has_mesh_cards);
                }
                current = *places.entry(label.clone()).or_insert_with(|| {
                    partitions.push(Partition { label, texts: Vec::new() });
                    partitions.len() - 1
                });
                (start, has_begun) = (text.offset(), true);
            }
        }
        partitions[current].texts.push(text.part(start..usize::MAX));
    }
    if has_begun {
        let cause = "BEGIN BULK has no ENDDATA: the file is cut; if it is whole, add that line";
        return Err(input.error_in_line(input.bytes().len(), cause));
    }
    Ok(partitions)
}

fn has_mesh_cards(text: &Scanner<'_>) -> bool {
    let mut text = *text;
    let is_mesh = |name: cards::Name| &name == b"GRID    " || elements::kind(&name).is_some();
    std::iter::from_fn(|| text.line())
        .any(|line| !line.rest().contains(&b'=') && cards::name(line.rest()).is_some_and(is_mesh))
}

/// `INCLUDE 'name'`, where the name may run over several lines.
fn find_includes(mut text: Scanner<'_>) -> Result<Vec<Include>> {
    let mut includes = Vec::new();
    while let Some(line) = text.filled_line().filter(|line| !ends_data(line.rest())) {
        let Some(rest) =
            after(line.rest(), "INCLUDE").filter(|rest| !rest.first().is_some_and(u8::is_ascii_alphanumeric))
        else {
            continue;
        };
        let rest = rest.trim_ascii_start();
        let name = if let [quote @ (b'\'' | b'"'), ..] = rest {
            text.seek(line.offset() + line.rest().len() - rest.len() + 1);
            let len = (text.rest().iter().take(1 << 12).position(|byte| byte == quote))
                .ok_or_else(|| line.error("the name of the included file has no closing quote"))?;
            let pieces = text.rest()[..len].split(|byte| matches!(byte, b'\n' | b'\r'));
            text.seek(text.offset() + len);
            text.line();
            pieces.flat_map(<[u8]>::trim_ascii).copied().collect()
        } else {
            rest.split(|&byte| byte == b'$').next().unwrap_or(rest).trim_ascii().to_vec()
        };
        includes.push(Include {
            line: line.offset(),
            replaces: line.offset()..text.offset(),
            name: decode_name(&name).into(),
        });
    }
    Ok(includes)
}
