//! The nodes of a file, and the lookup of their tags.

use super::fields::{Fields, Integer, Task};
use super::types::Shape;
use crate::error::{Error, Result};
use crate::io::read::tools::input::Input;
use crate::io::read::tools::node_ids::NodeIds;
use crate::io::read::tools::parallel::fill_in_parallel;

/// A node as the file gives it.
pub(super) struct Node {
    pub(super) tag: i64,
    pub(super) point: [f64; 3],
}

/// Reads one node after another, in the layout of some version of the format.
pub(super) trait NodeReader: Copy + Send {
    fn next_node(&mut self) -> Result<Node>;
    /// A fault in the node that was read last.
    fn error(&self, cause: &str) -> Error;
}

/// The nodes so far, each once.
#[derive(Default)]
pub(super) struct Nodes {
    pub(super) points: Vec<[f64; 3]>,
    tags: NodeIds,
}

impl Nodes {
    /// Reads the nodes of one section in parallel, and adds those that are new.
    pub(super) fn add(&mut self, input: &Input, tasks: &[Task<impl NodeReader>]) -> Result<()> {
        let count = tasks.iter().map(|task| task.len).sum();
        let mut tags = input.allocate::<i64>(count)?;
        let mut points = input.allocate::<[f64; 3]>(count)?;
        read_in_parallel(tasks, &mut tags, &mut points)?;

        // Partitions may repeat the nodes that they share. The others move up to close the gaps.
        let known = self.points.len();
        let mut kept = 0;
        self.tags.reserve(count);
        for (node, &tag) in tags.iter().enumerate() {
            if let Some(earlier) = self.tags.insert(tag) {
                let earlier = earlier as usize;
                let earlier_point = if earlier < known { self.points[earlier] } else { points[earlier - known] };
                if points[node] != earlier_point {
                    let cause = format!("node {tag} is given twice, at different positions");
                    return Err(error_at_node(tasks, node, &cause).unwrap_or_else(|| input.error(&cause)));
                }
            } else {
                points[kept] = points[node];
                kept += 1;
            }
        }
        points.truncate(kept);

        // Most files have one section of nodes, which then need not be copied.
        if known == 0 {
            self.points = points;
        } else {
            self.points.append(&mut points);
        }
        Ok(())
    }

    /// Reads the node tags of the element `id` into `nodes`, as positions in meshgauge's order.
    #[inline]
    pub(super) fn read_of_element(
        &self,
        fields: &mut impl Fields,
        tag_type: Integer,
        id: i64,
        shape: Shape,
        nodes: &mut Vec<u32>,
    ) -> Result<()> {
        let start = *fields;
        nodes.clear();
        for _ in 0..shape.node_count {
            let tag = fields.integer(tag_type, "a node tag")?;
            let missing = || start.error(format!("element {id} uses node {tag}, which does not exist"));
            nodes.push(self.tags.get(tag).ok_or_else(missing)?);
        }
        if !fields.at_line_end() {
            return Err(start.error(format!("element {id} does not have the {} nodes of its type", shape.node_count)));
        }
        shape.reorder(nodes);
        Ok(())
    }
}

/// Lets each task fill its own part of `tags` and `points`.
fn read_in_parallel(tasks: &[Task<impl NodeReader>], mut tags: &mut [i64], points: &mut [[f64; 3]]) -> Result<()> {
    let mut with_tags = Vec::new();
    for task in tasks {
        let Some(own_tags) = tags.split_off_mut(..task.len) else { break };
        let work = (task.reader, own_tags);
        with_tags.push((work, task.len));
    }
    fill_in_parallel(points, with_tags, |(mut reader, tags), points| {
        for (tag, point) in tags.iter_mut().zip(points) {
            let node = reader.next_node()?;
            *tag = node.tag;
            *point = node.point;
        }
        Ok(())
    })
}

/// A fault in one node among those of all tasks, whose place is found by reading up to it again.
fn error_at_node(tasks: &[Task<impl NodeReader>], mut node: usize, cause: &str) -> Option<Error> {
    for task in tasks {
        if node < task.len {
            let mut reader = task.reader;
            for _ in 0..=node {
                reader.next_node().ok()?;
            }
            return Some(reader.error(cause));
        }
        node -= task.len;
    }
    None
}
