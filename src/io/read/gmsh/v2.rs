//! The nodes and elements of MSH 2.

use memchr::memchr;

use super::fields::{BinaryFields, Fields, Integer, Record, Task};
use super::groups::{GroupList, Groups};
use super::model::{ElementPart, Model};
use super::nodes::{Node, NodeReader, Nodes};
use super::types::Shape;
use crate::error::{Error, Result};
use crate::io::read::tools::parallel::in_parallel;
use crate::io::read::tools::text::Scanner;
use crate::mesh::Assembler;

/// The bytes of text in one parallel task.
const BYTES_PER_TASK: usize = 1 << 20;

/// Reads `count` records of a tag and three coordinates.
pub(super) fn read_nodes(model: &mut Model<'_>, fields: &mut impl Fields, count: usize) -> Result<()> {
    let record = Record { integer: Integer::Int, integers: 1, doubles: 3 };
    let mut tasks = Vec::new();
    for task in fields.records(count, record, "nodes")? {
        tasks.push(Task { reader: NodeRecords { fields: task.reader, is_parametric: false }, len: task.len });
    }
    model.add_nodes(&tasks)
}

/// Reads `count` records that go on with an entity and the node's parameters on it.
pub(super) fn read_parametric_nodes(model: &mut Model<'_>, fields: &mut impl Fields, count: usize) -> Result<()> {
    // The records differ in length, so their end is found only by reading them, and they make one task.
    let reader = NodeRecords { fields: *fields, is_parametric: true };
    let mut ahead = reader;
    for _ in 0..count {
        ahead.next_node()?;
    }
    *fields = ahead.fields;
    model.add_nodes(&[Task { reader, len: count }])
}

/// A position among the records of `$Nodes` or `$ParametricNodes`.
#[derive(Clone, Copy)]
struct NodeRecords<F> {
    fields: F,
    is_parametric: bool,
}

impl<F: Fields> NodeReader for NodeRecords<F> {
    #[inline]
    fn next_node(&mut self) -> Result<Node> {
        let fields = &mut self.fields;
        let tag = fields.int("a node tag")?;
        let point = fields.point()?;
        if self.is_parametric {
            let dimension = fields.int("the dimension of an entity")?;
            fields.int("an entity tag")?;
            // Only curves and surfaces have parameters.
            if matches!(dimension, 1 | 2) {
                fields.skip_doubles(dimension as usize, "a parameter")?;
            }
        }
        if !fields.at_line_end() {
            return Err(fields.error("expected a node's tag and three coordinates on each line"));
        }
        Ok(Node { tag, point })
    }

    fn error(&self, cause: &str) -> Error {
        self.fields.error(cause)
    }
}

/// Reads the `count` records of `$Elements` from text, in parallel.
pub(super) fn read_text_elements(model: &mut Model<'_>, text: &mut Scanner<'_>, count: usize) -> Result<()> {
    let start = *text;
    let len = memchr(b'$', text.rest()).unwrap_or(text.rest().len());
    text.advance(len);
    let body = start.part(start.offset()..text.offset());

    let nodes = model.nodes();
    let parts = in_parallel(split_elements(nodes, body), |mut lines| {
        let mut collector = Collector::default();
        while !lines.is_done() {
            collector.read(nodes, &mut lines, None)?;
        }
        Ok(collector.finish())
    })?;

    // A file that ends here gets the error for its missing end mark.
    let found: usize = parts.iter().map(|part| part.records).sum();
    if found != count && !text.is_done() {
        return Err(start.error(format!("the number of elements is given as {count}, but {found} follow")));
    }
    add_elements(model, parts)
}

/// Splits the records into parallel tasks, of which none starts among the repeats of an element.
fn split_elements<'a>(nodes: &Nodes, mut body: Scanner<'a>) -> Vec<Scanner<'a>> {
    let mut tasks = Vec::new();
    while !body.is_done() {
        let start = body.offset();
        body.advance(BYTES_PER_TASK);
        body.line();
        skip_element(nodes, &mut body);
        tasks.push(body.part(start..body.offset()));
    }
    tasks
}

/// Passes over one record and its repeats. Faults are left to the tasks.
fn skip_element(nodes: &Nodes, text: &mut Scanner<'_>) {
    let mut previous = ElementRecord::default();
    let mut next = ElementRecord::default();
    let mut ahead = *text;
    while !ahead.is_done() && next.read(nodes, &mut ahead, None).is_ok() {
        if previous.kind.is_some() && !next.repeats(&previous) {
            break;
        }
        *text = ahead;
        std::mem::swap(&mut previous, &mut next);
    }
}

/// Reads the `count` records of `$Elements` from binary data, where they come in runs of one type.
pub(super) fn read_binary_elements(model: &mut Model<'_>, fields: &mut BinaryFields<'_>, count: usize) -> Result<()> {
    let mut collector = Collector::default();
    while collector.records < count {
        let type_number = fields.int("an element type")?;
        let len = fields.count(Integer::Int, "a number of elements")?;
        let tag_count = fields.count(Integer::Int, "a number of tags")?;
        if len > count - collector.records {
            return Err(fields.error(format!("a run of {len} elements goes beyond the {count} that the section has")));
        }
        for _ in 0..len {
            collector.read(model.nodes(), fields, Some(Header { type_number, tag_count }))?;
        }
    }
    add_elements(model, vec![collector.finish()])
}

fn add_elements(model: &mut Model<'_>, parts: Vec<Collected>) -> Result<()> {
    model.claim_node_references(parts.iter().map(|part| part.node_references).sum())?;
    model.add_elements(parts.into_iter().map(|part| part.elements));
    Ok(())
}

/// What text gives in each element's record, and binary data once for a run of them.
#[derive(Clone, Copy)]
struct Header {
    type_number: i64,
    tag_count: usize,
}

/// An element type's shape with its number, so that it is looked up only when that changes.
#[derive(Clone, Copy, PartialEq)]
struct ElementKind {
    type_number: i64,
    shape: Shape,
}

/// One record of `$Elements`. Its memory is reused from record to record.
#[derive(Default)]
struct ElementRecord {
    id: i64,
    /// It is `None` until a record has been read.
    kind: Option<ElementKind>,
    physical: i64,
    entity: i64,
    nodes: Vec<u32>,
}

impl ElementRecord {
    /// Reads the next record, which has a header of its own unless that of its run is given.
    #[inline]
    fn read(&mut self, nodes: &Nodes, fields: &mut impl Fields, run_header: Option<Header>) -> Result<()> {
        self.id = fields.int("an element tag")?;
        let Header { type_number, tag_count } = match run_header {
            Some(header) => header,
            None => Header {
                type_number: fields.int("an element type")?,
                tag_count: fields.count(Integer::Int, "a number of tags")?,
            },
        };
        let shape = match self.kind {
            Some(kind) if kind.type_number == type_number => kind.shape,
            _ => Shape::of_type(type_number, fields)?,
        };
        self.kind = Some(ElementKind { type_number, shape });

        self.physical = 0;
        self.entity = 0;
        for position in 0..tag_count {
            let tag = fields.int("a tag of an element")?;
            match position {
                0 => self.physical = tag,
                1 => self.entity = tag,
                // The other tags are about partitions.
                _ => {}
            }
        }
        nodes.read_of_element(fields, Integer::Int, self.id, shape, &mut self.nodes)
    }

    /// Gmsh writes an element once for each of its physical groups, under a new tag each time, and turned
    /// over where the group says so.
    #[inline]
    fn repeats(&self, previous: &Self) -> bool {
        self.physical != previous.physical
            && self.kind == previous.kind
            && self.entity == previous.entity
            && self.nodes.iter().all(|node| previous.nodes.contains(node))
            && previous.nodes.iter().all(|node| self.nodes.contains(node))
    }
}

/// Gathers records, and makes one element of those that repeat it.
#[derive(Default)]
struct Collector {
    cells: Assembler,
    group_list: GroupList,
    /// The first record of the element that may still be repeated, with the physical tag of its latest.
    pending: ElementRecord,
    /// The groups of all records of that element.
    pending_groups: Groups,
    /// Scratch space for the record that is being read.
    next: ElementRecord,
    records: usize,
    node_references: usize,
}

/// The elements of a [`Collector`], with its counts.
struct Collected {
    elements: ElementPart,
    records: usize,
    node_references: usize,
}

impl Collector {
    #[inline]
    fn read(&mut self, nodes: &Nodes, fields: &mut impl Fields, run_header: Option<Header>) -> Result<()> {
        self.next.read(nodes, fields, run_header)?;
        self.records += 1;
        let physical = self.next.physical;
        if !self.next.repeats(&self.pending) {
            self.add_pending();
            std::mem::swap(&mut self.pending, &mut self.next);
        }
        self.pending.physical = physical;
        self.pending_groups.tags.push(physical);
        Ok(())
    }

    fn add_pending(&mut self) {
        if let Some(ElementKind { shape, .. }) = self.pending.kind {
            self.pending_groups.dimension = shape.dimension;
            let block = self.group_list.position(&self.pending_groups);
            self.cells.push(shape.cell, &self.pending.nodes, Some(self.pending.id), block);
            self.node_references += shape.cell.measured_node_count();
        }
        self.pending_groups.tags.clear();
    }

    fn finish(mut self) -> Collected {
        self.add_pending();
        let elements = ElementPart { sections: self.cells.finish(), groups: self.group_list };
        Collected { elements, records: self.records, node_references: self.node_references }
    }
}
