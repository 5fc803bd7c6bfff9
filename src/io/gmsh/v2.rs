//! The nodes and elements of MSH 2.

use memchr::memchr;

use super::fields::{Binary, Field, Fields};
use super::model::{GroupList, Groups, Model, shape_of};
use super::types::Shape;
use crate::error::Result;
use crate::io::input::Input;
use crate::io::text::{Scanner, in_parallel};
use crate::mesh::{Assembler, Section};

/// Bytes of text in one parallel task.
const TASK: usize = 1 << 20;

/// Reads `count` records of a tag and three coordinates, and more in `$ParametricNodes`.
pub(super) fn nodes<F: Fields>(
    model: &mut Model,
    input: &Input,
    fields: &mut F,
    count: usize,
    parametric: bool,
) -> Result<()> {
    let node = |fields: &mut F| {
        let node = (fields.int("a node tag")?, fields.point()?);
        if parametric {
            let dimension = fields.int("the dimension of an entity")?;
            fields.int("an entity tag")?;
            fields.skip_doubles(if (1..=2).contains(&dimension) { dimension as usize } else { 0 }, "a parameter")?;
        }
        if fields.at_line_end() {
            Ok(node)
        } else {
            Err(fields.error("expected a node's tag and three coordinates on each line"))
        }
    };
    let tasks = if parametric {
        let start = *fields;
        (0..count).try_for_each(|_| node(fields).map(drop))?;
        vec![(start, count)]
    } else {
        fields.records(count, &[(Field::Int, 1), (Field::Double, 3)], "nodes")?
    };
    model.add_nodes(input, tasks.into_iter().map(|(fields, len)| ((fields, ()), len)).collect(), |fields, ()| {
        node(fields)
    })
}

#[derive(Default)]
struct Element {
    id: i64,
    /// With its number, so that it is looked up only when that changes.
    shape: Option<(i64, Shape)>,
    physical: i64,
    entity: i64,
    nodes: Vec<u32>,
}

impl Element {
    /// Reads a record. Binary files give the type and the number of tags in a `header`.
    #[inline]
    fn read(&mut self, model: &Model, fields: &mut impl Fields, header: Option<(i64, usize)>) -> Result<()> {
        self.id = fields.int("an element tag")?;
        let (number, tags) = match header {
            Some(header) => header,
            None => (fields.int("an element type")?, fields.count(Field::Int, "a number of tags")?),
        };
        let shape = match self.shape {
            Some((last, shape)) if last == number => shape,
            _ => shape_of(number, fields)?,
        };
        (self.shape, self.physical, self.entity) = (Some((number, shape)), 0, 0);
        for position in 0..tags {
            match (position, fields.int("a tag of an element")?) {
                (0, tag) => self.physical = tag,
                (1, tag) => self.entity = tag,
                _ => {}
            }
        }
        model.read_nodes(fields, Field::Int, (self.id, shape), &mut self.nodes)
    }

    /// Gmsh writes an element once for each of its physical groups, under a new tag each time, and turned
    /// over where the group says so.
    #[inline]
    fn repeats(&self, previous: &Self) -> bool {
        self.physical != previous.physical
            && (self.shape, self.entity) == (previous.shape, previous.entity)
            && self.nodes.iter().all(|node| previous.nodes.contains(node))
            && previous.nodes.iter().all(|node| self.nodes.contains(node))
    }
}

/// Gathers records, and makes one element of those that repeat it.
#[derive(Default)]
struct Collector {
    cells: Assembler,
    list: GroupList,
    /// The first record of the element that may still be repeated, and its groups so far.
    pending: Element,
    groups: Groups,
    next: Element,
    records: usize,
    node_references: usize,
}

impl Collector {
    #[inline]
    fn read(&mut self, model: &Model, fields: &mut impl Fields, header: Option<(i64, usize)>) -> Result<()> {
        self.next.read(model, fields, header)?;
        self.records += 1;
        let physical = self.next.physical;
        if !self.next.repeats(&self.pending) {
            self.flush();
            std::mem::swap(&mut self.pending, &mut self.next);
        }
        self.pending.physical = physical;
        self.groups.tags.push(physical);
        Ok(())
    }

    fn flush(&mut self) {
        if let Some((_, shape)) = self.pending.shape {
            self.groups.dimension = shape.dimension;
            self.cells.push(shape.cell, &self.pending.nodes, Some(self.pending.id), self.list.position(&self.groups));
            self.node_references += shape.cell.element_type().map_or(0, |kind| kind.node_count());
        }
        self.groups.tags.clear();
    }

    fn finish(mut self) -> Collected {
        self.flush();
        let memory = 4 * self.node_references as u64;
        Collected { elements: (self.cells.finish(), self.list), records: self.records, memory }
    }
}

struct Collected {
    elements: (Vec<Section<'static>>, GroupList),
    records: usize,
    memory: u64,
}

fn add(model: &mut Model, input: &Input, parts: Vec<Collected>) -> Result<()> {
    model.claim_memory(input, parts.iter().map(|part| part.memory).sum())?;
    model.add_elements(parts.into_iter().map(|part| part.elements));
    Ok(())
}

pub(super) fn text_elements(model: &mut Model, text: &mut Scanner<'_>, count: usize) -> Result<()> {
    let (header, end) = (*text, text.offset() + memchr(b'$', text.rest()).unwrap_or(text.rest().len()));
    let mut body = text.part(text.offset()..end);
    text.seek(end);
    let mut tasks = Vec::new();
    while !body.is_done() {
        let start = body.offset();
        body.seek(start + TASK);
        body.line();
        skip_element(model, &mut body);
        tasks.push(body.part(start..body.offset()));
    }
    let parts = in_parallel(tasks, |mut lines| {
        let mut collector = Collector::default();
        while !lines.is_done() {
            collector.read(model, &mut lines, None)?;
        }
        Ok(collector.finish())
    })?;
    let found: usize = parts.iter().map(|part| part.records).sum();
    if found != count && !text.is_done() {
        return Err(header.error(format!("the number of elements is given as {count}, but {found} follow")));
    }
    add(model, text.input(), parts)
}

/// Passes over one record and its repeats, so that no task starts among them. Faults are left to the tasks.
fn skip_element(model: &Model, text: &mut Scanner<'_>) {
    let (mut previous, mut next, mut ahead) = (Element::default(), Element::default(), *text);
    while !ahead.is_done() && next.read(model, &mut ahead, None).is_ok() {
        if previous.shape.is_some() && !next.repeats(&previous) {
            break;
        }
        *text = ahead;
        std::mem::swap(&mut previous, &mut next);
    }
}

pub(super) fn binary_elements(model: &mut Model, input: &Input, fields: &mut Binary<'_>, count: usize) -> Result<()> {
    let mut collector = Collector::default();
    while collector.records < count {
        let number = fields.int("an element type")?;
        let (len, tags) =
            (fields.count(Field::Int, "a number of elements")?, fields.count(Field::Int, "a number of tags")?);
        if len > count - collector.records {
            return Err(fields.error(format!("a run of {len} elements goes beyond the {count} that the section has")));
        }
        (0..len).try_for_each(|_| collector.read(model, fields, Some((number, tags))))?;
    }
    add(model, input, vec![collector.finish()])
}
