//! What the sections of a Gmsh file add up to.

use std::collections::HashMap;

use super::fields::{Field, Fields};
use super::types::Shape;
use crate::error::Result;
use crate::io::input::Input;
use crate::io::node_ids::NodeIds;
use crate::io::text::fill_in_parallel;
use crate::mesh::{BlockNames, Mesh, Section};

/// The physical groups that an element is in. Each combination is a block.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Groups {
    pub(super) dimension: i64,
    pub(super) tags: Vec<i64>,
}

/// Combinations of groups in order of first use.
#[derive(Default)]
pub(super) struct GroupList {
    all: Vec<Groups>,
    positions: HashMap<Groups, u32>,
    last: usize,
}

impl GroupList {
    pub(super) fn position(&mut self, groups: &Groups) -> u32 {
        if self.all.get(self.last) != Some(groups) {
            self.last = *self.positions.entry(groups.clone()).or_insert_with(|| {
                self.all.push(groups.clone());
                self.all.len() as u32 - 1
            }) as usize;
        }
        self.last as u32
    }
}

#[derive(Default)]
pub(super) struct Model {
    points: Vec<[f64; 3]>,
    node_ids: NodeIds,
    /// Each with the groups that its block numbers stand for.
    elements: Vec<(Vec<Section<'static>>, GroupList)>,
    /// By dimension and tag.
    pub(super) names: HashMap<(i64, i64), String>,
    memory: u64,
}

impl Model {
    /// Counts bytes that the mesh is about to take against the limit.
    pub(super) fn claim_memory(&mut self, input: &Input, bytes: u64) -> Result<()> {
        self.memory = self.memory.saturating_add(bytes);
        input.check_memory(self.memory)
    }

    /// Adds the nodes of parallel tasks, each with its own state and its length; `read` gives a tag and a position.
    pub(super) fn add_nodes<F: Fields, S: Copy + Send>(
        &mut self,
        input: &Input,
        tasks: Vec<((F, S), usize)>,
        read: impl Fn(&mut F, &mut S) -> Result<(i64, [f64; 3])> + Sync,
    ) -> Result<()> {
        let count = tasks.iter().map(|(_, len)| len).sum();
        self.claim_memory(input, 24 * count as u64)?;
        let (mut ids, mut points) = (input.allocate::<i64>(count)?, input.allocate::<[f64; 3]>(count)?);
        let mut unfilled = ids.as_mut_slice();
        let with_ids = tasks.iter().map_while(|&(task, len)| Some(((task, unfilled.split_off_mut(..len)?), len)));
        fill_in_parallel(&mut points, with_ids, |((mut fields, mut state), ids), points| {
            for (id, point) in ids.iter_mut().zip(points) {
                (*id, *point) = read(&mut fields, &mut state)?;
            }
            Ok(())
        })?;

        // Partitions may repeat the nodes that they share.
        let (known, mut kept) = (self.points.len(), 0);
        self.node_ids.reserve(count);
        for (node, &id) in ids.iter().enumerate() {
            let Some(earlier) = self.node_ids.insert(id).map(|earlier| earlier as usize) else {
                points[kept] = points[node];
                kept += 1;
                continue;
            };
            if points[node] != *self.points.get(earlier).unwrap_or_else(|| &points[earlier - known]) {
                let cause = format!("node {id} is given twice, at different positions");
                return Err(record_at(&tasks, node, &read).map_or_else(|| input.error(&cause), |at| at.error(&cause)));
            }
        }
        points.truncate(kept);
        if known == 0 {
            self.points = points
        } else {
            self.points.append(&mut points)
        }
        Ok(())
    }

    /// Reads the nodes of the element `id`, as positions in meshgauge's order.
    #[inline]
    pub(super) fn read_nodes(
        &self,
        fields: &mut impl Fields,
        field: Field,
        (id, shape): (i64, Shape),
        nodes: &mut Vec<u32>,
    ) -> Result<()> {
        let start = *fields;
        nodes.clear();
        for _ in 0..shape.node_count {
            let tag = fields.integer(field, "a node tag")?;
            let missing = || start.error(format!("element {id} uses node {tag}, which does not exist"));
            nodes.push(self.node_ids.get(tag).ok_or_else(missing)?);
        }
        if !fields.at_line_end() {
            return Err(start.error(format!("element {id} does not have the {} nodes of its type", shape.node_count)));
        }
        shape.reorder(nodes);
        Ok(())
    }

    pub(super) fn add_elements(&mut self, parts: impl IntoIterator<Item = (Vec<Section<'static>>, GroupList)>) {
        self.elements.extend(parts);
    }

    pub(super) fn into_mesh(self) -> Result<Mesh<'static>> {
        let (mut names, mut sections) = (BlockNames::default(), Vec::new());
        for (own, groups) in self.elements {
            let blocks: Vec<_> =
                groups.all.iter().map(|groups| names.position(&block_name(groups, &self.names))).collect();
            sections.extend(own.into_iter().map(|section| Section {
                blocks: section.blocks.map(section.len, |position| blocks[position as usize].into()),
                ..section
            }));
        }
        Mesh::from_sections(self.points.into(), sections, names.into_names())
    }
}

/// The fields just after one record among those of all tasks.
fn record_at<F: Fields, S: Copy, T>(
    tasks: &[((F, S), usize)],
    mut index: usize,
    read: impl Fn(&mut F, &mut S) -> Result<T>,
) -> Option<F> {
    for &((mut fields, mut state), len) in tasks {
        if index < len {
            return (0..=index).all(|_| read(&mut fields, &mut state).is_ok()).then_some(fields);
        }
        index -= len;
    }
    None
}

/// The names of the groups, joined with `+`. One without a name is called `volume 7` or the like.
fn block_name(groups: &Groups, names: &HashMap<(i64, i64), String>) -> String {
    let kind = ["point", "curve", "surface", "volume"][groups.dimension.clamp(0, 3) as usize];
    // A negative tag only turns the group's elements over.
    let mut tags: Vec<_> = groups.tags.iter().map(|tag| tag.saturating_abs()).filter(|&tag| tag != 0).collect();
    tags.sort_unstable();
    tags.dedup();
    let name = |&tag: &i64| names.get(&(groups.dimension, tag)).cloned().unwrap_or_else(|| format!("{kind} {tag}"));
    tags.iter().map(name).collect::<Vec<_>>().join("+")
}

/// The shape of the element type that was just read.
pub(super) fn shape_of(number: i64, fields: &impl Fields) -> Result<Shape> {
    Shape::of(number).ok_or_else(|| fields.error(format!("{number} is not an element type that can be read")))
}
