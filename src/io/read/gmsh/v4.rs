//! The entities, nodes and elements of MSH 4.0 and 4.1.

use std::collections::{HashMap, HashSet};

use super::fields::{Fields, Integer, Record, Task};
use super::groups::{DimTag, GroupList, Groups};
use super::model::{ElementPart, Model};
use super::nodes::{Node, NodeReader, Nodes};
use super::types::Shape;
use crate::error::{Error, Result};
use crate::io::read::tools::parallel::in_parallel;
use crate::mesh::{Assembler, Column};

/// The versions 4.0 and 4.1, which differ in many small ways.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Minor {
    Zero,
    One,
}

/// Reads the sections of one file. Elements get their groups from the entities, which it remembers.
pub(super) struct SectionReader {
    minor: Minor,
    is_partitioned: bool,
    groups_by_entity: HashMap<DimTag, Groups>,
    /// The tags of entities that hold copies of other partitions' elements.
    ghost_entities: HashSet<i64>,
}

/// The start of a block of nodes or elements.
struct BlockHeader {
    entity: DimTag,
    /// The element type, or whether nodes have parameters.
    kind: i64,
    len: usize,
}

/// A position among the nodes of a block.
#[derive(Clone, Copy)]
struct NodeRecords<F> {
    fields: F,
    /// Version 4.1 lists the tags of a block before all its coordinates.
    separate_tags: Option<F>,
    tag_type: Integer,
    /// The numbers that follow each node's coordinates.
    parameters: usize,
}

/// Some elements of a block, for one parallel task.
struct ElementTask<F> {
    records: Task<F>,
    shape: Shape,
    entity: DimTag,
}

impl SectionReader {
    pub(super) fn new(minor: Minor) -> Self {
        Self { minor, is_partitioned: false, groups_by_entity: HashMap::new(), ghost_entities: HashSet::new() }
    }

    /// The type of the tags of nodes and elements.
    fn tag_type(&self) -> Integer {
        match self.minor {
            Minor::Zero => Integer::Int,
            Minor::One => Integer::Size,
        }
    }

    pub(super) fn read_entities(&mut self, fields: &mut impl Fields) -> Result<()> {
        for (dimension, count) in (0..).zip(read_entity_counts(fields)?) {
            for _ in 0..count {
                let tag = fields.int("an entity tag")?;
                self.read_rest_of_entity(fields, DimTag { dimension, tag }, dimension)?;
            }
        }
        Ok(())
    }

    pub(super) fn read_partitioned_entities(&mut self, fields: &mut impl Fields) -> Result<()> {
        self.is_partitioned = true;
        fields.count(Integer::Size, "the number of partitions")?;
        for _ in 0..fields.count(Integer::Size, "the number of ghost entities")? {
            self.ghost_entities.insert(fields.int("an entity tag")?);
            fields.int("a partition")?;
        }
        for (dimension, count) in (0..).zip(read_entity_counts(fields)?) {
            for _ in 0..count {
                let tag = fields.int("an entity tag")?;
                // A part of an entity has the groups of the whole.
                let parent_dimension = fields.int("the dimension of an entity")?;
                fields.int("an entity tag")?;
                fields.list("a partition")?;
                self.read_rest_of_entity(fields, DimTag { dimension, tag }, parent_dimension)?;
            }
        }
        Ok(())
    }

    /// Reads an entity's bounding box, physical groups and boundary, and keeps the groups.
    fn read_rest_of_entity(&mut self, fields: &mut impl Fields, entity: DimTag, group_dimension: i64) -> Result<()> {
        // Version 4.1 gives a point its position in place of a box.
        let bounds = if entity.dimension == 0 && self.minor == Minor::One { 3 } else { 6 };
        fields.skip_doubles(bounds, "a bound of an entity")?;
        let tags = fields.list("a physical tag")?;
        self.groups_by_entity.insert(entity, Groups { dimension: group_dimension, tags });
        if entity.dimension > 0 {
            fields.list("the tag of a bounding entity")?;
        }
        Ok(())
    }

    pub(super) fn read_nodes<F: Fields>(&self, model: &mut Model<'_>, fields: &mut F) -> Result<()> {
        let mut tasks = Vec::new();
        self.read_blocks(fields, "nodes", |fields, block| self.list_nodes(fields, &block, &mut tasks))?;
        model.add_nodes(&tasks)
    }

    /// Passes over the nodes of a block, and adds the tasks that will read them.
    fn list_nodes<F: Fields>(
        &self,
        fields: &mut F,
        block: &BlockHeader,
        tasks: &mut Vec<Task<NodeRecords<F>>>,
    ) -> Result<()> {
        let tag_type = self.tag_type();
        let parameters = if block.kind == 0 { 0 } else { block.entity.dimension as usize };
        let node_task = |task: Task<F>, separate_tags| {
            let reader = NodeRecords { fields: task.reader, separate_tags, tag_type, parameters };
            Task { reader, len: task.len }
        };
        let whole_node = Record { integer: tag_type, integers: 1, doubles: 3 + parameters };
        match self.minor {
            Minor::Zero => {
                for task in fields.records(block.len, whole_node, "nodes")? {
                    tasks.push(node_task(task, None));
                }
            }
            Minor::One => {
                let tag = Record { doubles: 0, ..whole_node };
                let position = Record { integers: 0, ..whole_node };
                let mut tags = *fields;
                fields.records(block.len, tag, "node tags")?;
                for task in fields.records(block.len, position, "nodes")? {
                    tasks.push(node_task(task, Some(tags)));
                    tags.records(task.len, tag, "node tags")?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn read_elements<F: Fields>(&self, model: &mut Model<'_>, fields: &mut F) -> Result<()> {
        let mut tasks = Vec::new();
        let headers_read = self.read_blocks(fields, "elements", |fields, block| {
            let shape = Shape::of_type(block.kind, fields)?;
            let element = Record { integer: self.tag_type(), integers: 1 + shape.node_count, doubles: 0 };
            for records in fields.records(block.len, element, "elements")? {
                tasks.push(ElementTask { records, shape, entity: block.entity });
            }
            Ok(())
        });
        let node_references = tasks.iter().map(|task| task.records.len * task.shape.cell.measured_node_count());
        model.claim_node_references(node_references.sum())?;
        let nodes = model.nodes();
        let parts = in_parallel(tasks, |task| self.read_element_task(nodes, &task))?;
        model.add_elements(parts);
        // A fault in an element explains one in the headers after it, so that goes first.
        headers_read
    }

    fn read_element_task(&self, nodes: &Nodes, task: &ElementTask<impl Fields>) -> Result<ElementPart> {
        let entity_groups = self.groups_by_entity.get(&task.entity);
        let mut groups = GroupList::default();
        let block = groups.position(entity_groups.unwrap_or(&Groups::default()));

        let tag_type = self.tag_type();
        let mut fields = task.records.reader;
        let mut cells = Assembler::default();
        let mut element_nodes = Vec::new();
        for _ in 0..task.records.len {
            let id = fields.integer(tag_type, "an element tag")?;
            nodes.read_of_element(&mut fields, tag_type, id, task.shape, &mut element_nodes)?;
            cells.push(task.shape.cell, &element_nodes, Some(id), block);
        }

        let mut sections = cells.finish();
        if entity_groups.is_none() && self.ghost_entities.contains(&task.entity.tag) {
            for section in &mut sections {
                section.ghosts = Column::constant(1);
            }
        }
        Ok(ElementPart { sections, groups })
    }

    /// Reads the header of a section of `what`, lets `take` pass over each block, and then checks the total.
    fn read_blocks<F: Fields>(
        &self,
        fields: &mut F,
        what: &str,
        mut take: impl FnMut(&mut F, BlockHeader) -> Result<()>,
    ) -> Result<()> {
        let block_count = fields.count(Integer::Size, "the number of blocks")?;
        let total = fields.count(Integer::Size, &format!("the number of {what}"))?;
        let at_total = *fields;
        if self.minor == Minor::One {
            fields.integer(Integer::Size, "the lowest tag")?;
            fields.integer(Integer::Size, "the highest tag")?;
        }
        let mut found = 0;
        for _ in 0..block_count {
            let block = self.read_block_header(fields, what)?;
            let len = block.len;
            take(fields, block)?;
            found += len;
        }
        // The file of one partition may give the total of all.
        if found > total || (found < total && !self.is_partitioned) {
            let cause = format!("the number of {what} is given as {total}, but the blocks hold {found}");
            return Err(at_total.error(cause));
        }
        Ok(())
    }

    fn read_block_header(&self, fields: &mut impl Fields, what: &str) -> Result<BlockHeader> {
        let first = fields.int("the entity of a block")?;
        let second = fields.int("the entity of a block")?;
        let entity = match self.minor {
            Minor::Zero => DimTag { tag: first, dimension: second },
            Minor::One => DimTag { dimension: first, tag: second },
        };
        if !(0..=3).contains(&entity.dimension) {
            let cause = format!("expected a block of {what} with a dimension up to 3, found {}", entity.dimension);
            return Err(fields.error(cause));
        }
        let kind = fields.int("the type of a block")?;
        let len = fields.count(Integer::Size, "the size of a block")?;
        Ok(BlockHeader { entity, kind, len })
    }
}

/// The number of entities of each dimension.
fn read_entity_counts(fields: &mut impl Fields) -> Result<[usize; 4]> {
    let mut counts = [0; 4];
    for count in &mut counts {
        *count = fields.count(Integer::Size, "a number of entities")?;
    }
    Ok(counts)
}

impl<F: Fields> NodeReader for NodeRecords<F> {
    #[inline]
    fn next_node(&mut self) -> Result<Node> {
        let tags = self.separate_tags.as_mut().unwrap_or(&mut self.fields);
        let tag = tags.integer(self.tag_type, "a node tag")?;
        let point = self.fields.point()?;
        self.fields.skip_doubles(self.parameters, "a parameter")?;
        Ok(Node { tag, point })
    }

    fn error(&self, cause: &str) -> Error {
        self.fields.error(cause)
    }
}
