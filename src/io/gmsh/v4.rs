//! The entities, nodes and elements of MSH 4.0 and 4.1.

use std::collections::{HashMap, HashSet};

use super::fields::{Field, Fields};
use super::model::{GroupList, Groups, Model, shape_of};
use super::types::Shape;
use crate::error::Result;
use crate::io::input::Input;
use crate::io::text::in_parallel;
use crate::mesh::{Assembler, Column};

#[derive(Default)]
pub(super) struct Entities {
    /// Version 4.0, which differs from 4.1 in many small ways.
    early: bool,
    partitioned: bool,
    /// By dimension and tag.
    groups: HashMap<(i64, i64), Groups>,
    /// The tags of entities that hold copies of other partitions' elements.
    ghosts: HashSet<i64>,
}

/// The start of a block of nodes or elements.
struct BlockHeader {
    dimension: i64,
    entity: i64,
    /// The element type, or whether nodes have parameters.
    kind: i64,
    len: usize,
}

/// Elements for one parallel task.
struct Task<F> {
    fields: F,
    len: usize,
    shape: Shape,
    entity: (i64, i64),
}

impl Entities {
    pub(super) fn new(early: bool) -> Self {
        Self { early, ..Self::default() }
    }

    pub(super) fn read(&mut self, fields: &mut impl Fields, partitioned: bool) -> Result<()> {
        if partitioned {
            self.partitioned = true;
            fields.count(Field::Size, "the number of partitions")?;
            for _ in 0..fields.count(Field::Size, "the number of ghost entities")? {
                self.ghosts.insert(fields.int("an entity tag")?);
                fields.int("a partition")?;
            }
        }
        let counts = (0..4).map(|_| fields.count(Field::Size, "a number of entities")).collect::<Result<Vec<_>>>()?;
        for (dimension, count) in (0..).zip(counts) {
            for _ in 0..count {
                let tag = fields.int("an entity tag")?;
                // A part of an entity has the groups of the whole.
                let mut owner = dimension;
                if partitioned {
                    owner = fields.int("the dimension of an entity")?;
                    fields.int("an entity tag")?;
                    fields.list("a partition")?;
                }
                fields.skip_doubles(if dimension == 0 && !self.early { 3 } else { 6 }, "a bound of an entity")?;
                self.groups.insert((dimension, tag), Groups { dimension: owner, tags: fields.list("a physical tag")? });
                if dimension > 0 {
                    fields.list("the tag of a bounding entity")?;
                }
            }
        }
        Ok(())
    }

    /// The type of the tags of nodes and elements.
    fn tag_field(&self) -> Field {
        if self.early { Field::Int } else { Field::Size }
    }

    /// Reads a section's header and hands over each block's, then checks the total.
    fn blocks<F: Fields>(
        &self,
        fields: &mut F,
        what: &str,
        mut take: impl FnMut(&mut F, BlockHeader) -> Result<()>,
    ) -> Result<()> {
        let blocks = fields.count(Field::Size, "the number of blocks")?;
        let (total, start) = (fields.count(Field::Size, &format!("the number of {what}"))?, *fields);
        if !self.early {
            fields.integer(Field::Size, "the lowest tag")?;
            fields.integer(Field::Size, "the highest tag")?;
        }
        let mut found = 0;
        for _ in 0..blocks {
            let (first, second) = (fields.int("the entity of a block")?, fields.int("the entity of a block")?);
            let (dimension, entity) = if self.early { (second, first) } else { (first, second) };
            if !(0..=3).contains(&dimension) {
                return Err(
                    fields.error(format!("expected a block of {what} with a dimension up to 3, found {dimension}"))
                );
            }
            let (kind, len) = (fields.int("the type of a block")?, fields.count(Field::Size, "the size of a block")?);
            take(fields, BlockHeader { dimension, entity, kind, len })?;
            found += len;
        }
        // The file of one partition may give the total of all.
        if found > total || found < total && !self.partitioned {
            return Err(start.error(format!("the number of {what} is given as {total}, but the blocks hold {found}")));
        }
        Ok(())
    }

    pub(super) fn nodes<F: Fields>(&self, model: &mut Model, input: &Input, fields: &mut F) -> Result<()> {
        let (mut tasks, field) = (Vec::new(), self.tag_field());
        self.blocks(fields, "nodes", |fields, block| {
            let parameters = if block.kind == 0 { 0 } else { block.dimension as usize };
            let (tag, position) = ((field, 1), (Field::Double, 3 + parameters));
            if self.early {
                let records = fields.records(block.len, &[tag, position], "nodes")?;
                tasks.extend(records.into_iter().map(|(fields, len)| ((fields, (None, parameters)), len)));
            } else {
                let mut tags = *fields;
                fields.records(block.len, &[tag], "node tags")?;
                for (fields, len) in fields.records(block.len, &[position], "nodes")? {
                    tasks.push(((fields, (Some(tags), parameters)), len));
                    tags.records(len, &[tag], "node tags")?;
                }
            }
            Ok(())
        })?;
        model.add_nodes(input, tasks, |fields, (tags, parameters)| {
            let node = (tags.as_mut().unwrap_or(fields).integer(field, "a node tag")?, fields.point()?);
            fields.skip_doubles(*parameters, "a parameter").map(|()| node)
        })
    }

    pub(super) fn elements<F: Fields>(&self, model: &mut Model, input: &Input, fields: &mut F) -> Result<()> {
        let (mut tasks, field) = (Vec::new(), self.tag_field());
        let listed = self.blocks(fields, "elements", |fields, block| {
            let (shape, entity) = (shape_of(block.kind, fields)?, (block.dimension, block.entity));
            let records = fields.records(block.len, &[(field, 1 + shape.node_count)], "elements")?;
            tasks.extend(records.into_iter().map(|(fields, len)| Task { fields, len, shape, entity }));
            Ok(())
        });
        let kept = |task: &Task<F>| task.len * task.shape.cell.element_type().map_or(0, |kind| kind.node_count());
        model.claim_memory(input, 4 * tasks.iter().map(kept).sum::<usize>() as u64)?;
        let parts = in_parallel(tasks, |Task { mut fields, len, shape, entity }| {
            let (mut cells, mut nodes, mut list) = (Assembler::default(), Vec::new(), GroupList::default());
            let groups = self.groups.get(&entity);
            let block = list.position(groups.unwrap_or(&Groups::default()));
            for _ in 0..len {
                let id = fields.integer(field, "an element tag")?;
                model.read_nodes(&mut fields, field, (id, shape), &mut nodes)?;
                cells.push(shape.cell, &nodes, Some(id), block);
            }
            let mut sections = cells.finish();
            if groups.is_none() && self.ghosts.contains(&entity.1) {
                sections.iter_mut().for_each(|section| section.ghosts = Column::constant(1));
            }
            Ok((sections, list))
        })?;
        model.add_elements(parts);
        // A fault in an element explains one in the headers after it, so that goes first.
        listed
    }
}
