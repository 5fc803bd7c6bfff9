//! A mesh while a reader fills it.

use std::collections::{BTreeMap, HashMap};

use super::input::{BYTES_PER_NODE, BYTES_PER_NODE_REFERENCE, Input};
use super::parallel::parse_chunks;
use super::text::Scanner;
use crate::error::Result;
use crate::mesh::{Assembler, BlockNames, Cell, ElementType, Mesh, Section};

/// The cells between two looks at the memory limit.
const CELLS_PER_CHECK: usize = 1 << 12;
/// The list of points grows by at least so many.
const MIN_POINT_GROWTH: usize = 64;

/// Nodes, cells and blocks in the file's order, held to the memory limit. Parallel tasks fill one each.
pub(crate) struct ParsedMesh<'a> {
    input: &'a Input,
    pub(crate) points: Vec<[f64; 3]>,
    /// The earlier cells, in compact form.
    sections: Vec<Section<'static>>,
    /// The latest cells, of which all or none have ids.
    open: Assembler,
    open_has_ids: bool,
    cell_count: usize,
    /// The sum of the cells' node counts.
    node_references: usize,
    block_names: BlockNames,
    blocks_by_number: HashMap<i64, u32>,
    /// Neighbouring cells are mostly in one block, so this spares most lookups.
    last_numbered: Option<NumberedBlock>,
    /// Each warning, with how many things it is about, or 0.
    warnings: BTreeMap<String, u64>,
}

/// A file's number for a block, and the block's position among the names.
#[derive(Clone, Copy)]
struct NumberedBlock {
    number: i64,
    block: u32,
}

impl<'a> ParsedMesh<'a> {
    pub(crate) fn new(input: &'a Input) -> Self {
        Self {
            input,
            points: Vec::new(),
            sections: Vec::new(),
            open: Assembler::default(),
            open_has_ids: false,
            cell_count: 0,
            node_references: 0,
            block_names: BlockNames::default(),
            blocks_by_number: HashMap::new(),
            last_numbered: None,
            warnings: BTreeMap::new(),
        }
    }

    pub(crate) fn cell_count(&self) -> usize {
        self.cell_count
    }

    #[inline]
    pub(crate) fn add_point(&mut self, point: [f64; 3]) -> Result<()> {
        if self.points.len() == self.points.capacity() {
            self.reserve_points(MIN_POINT_GROWTH)?;
        }
        self.points.push(point);
        Ok(())
    }

    /// Makes room for more nodes, growing by a quarter where a `Vec` would double.
    pub(crate) fn reserve_points(&mut self, more: usize) -> Result<()> {
        self.check_memory(more)?;
        if self.points.capacity() - self.points.len() < more {
            self.points.reserve_exact(more.max(self.points.len() / 4));
        }
        Ok(())
    }

    /// Adds a cell whose nodes count from 0 and are in meshgauge's order.
    #[inline]
    pub(crate) fn add_cell(&mut self, cell: Cell, nodes: &[u32], id: Option<i64>, block: u32) -> Result<()> {
        if id.is_some() != self.open_has_ids {
            self.close_section();
            self.open_has_ids = id.is_some();
        }
        self.open.push(cell, nodes, id, block);
        self.cell_count += 1;
        self.node_references += cell.measured_node_count();
        if self.cell_count.is_multiple_of(CELLS_PER_CHECK) { self.check_memory(0) } else { Ok(()) }
    }

    /// Adds a cell whose node `k` in meshgauge's order is `stored[order[k]]`. An empty order changes nothing.
    #[inline]
    pub(crate) fn add_reordered(
        &mut self,
        cell: Cell,
        stored: &[u32],
        order: &[u8],
        id: Option<i64>,
        block: u32,
    ) -> Result<()> {
        if order.is_empty() {
            return self.add_cell(cell, stored, id, block);
        }
        let mut nodes = [0; ElementType::MAX_NODES];
        for (node, &from) in nodes.iter_mut().zip(&order[..cell.measured_node_count()]) {
            *node = stored[usize::from(from)];
        }
        self.add_cell(cell, &nodes, id, block)
    }

    /// The block of this name, which is added if it is new.
    pub(crate) fn block(&mut self, name: &str) -> u32 {
        self.block_names.position(name)
    }

    /// The block with a name such as `property 7`. Every call on one mesh must give the same `noun`.
    #[inline]
    pub(crate) fn numbered_block(&mut self, noun: &str, number: i64) -> u32 {
        if let Some(last) = self.last_numbered
            && last.number == number
        {
            return last.block;
        }
        let add_block = || self.block_names.position(&format!("{noun} {number}"));
        let block = *self.blocks_by_number.entry(number).or_insert_with(add_block);
        self.last_numbered = Some(NumberedBlock { number, block });
        block
    }

    /// Warns once, however often it is called.
    pub(crate) fn warn(&mut self, warning: &str) {
        self.warn_with_count(warning, 0);
    }

    /// Warns once, with the sum of the counts after the text.
    pub(crate) fn warn_with_count(&mut self, warning: &str, count: u64) {
        if let Some(total) = self.warnings.get_mut(warning) {
            *total += count;
        } else {
            self.warnings.insert(warning.into(), count);
        }
    }

    /// The cells so far.
    pub(crate) fn sections(&mut self) -> &mut [Section<'static>] {
        self.close_section();
        &mut self.sections
    }

    fn close_section(&mut self) {
        let open = std::mem::take(&mut self.open);
        self.sections.extend(open.finish());
    }

    /// Adds the nodes and cells of another part as they are, so its cells must number nodes as this one's do.
    pub(crate) fn append(&mut self, mut later: ParsedMesh<'_>) -> Result<()> {
        self.reserve_points(later.points.len())?;
        self.points.append(&mut later.points);
        self.close_section();
        later.close_section();

        // A block is taken over when its first cell is, so that those without cells are left behind.
        let later_names = later.block_names.into_names();
        let mut own_blocks = vec![None; later_names.len()];
        for mut section in later.sections {
            section.blocks = section.blocks.map(section.len, |block| {
                let block = block as usize;
                let own = own_blocks[block].get_or_insert_with(|| self.block_names.position(&later_names[block]));
                i64::from(*own)
            });
            self.sections.push(section);
        }

        self.cell_count += later.cell_count;
        self.node_references += later.node_references;
        for (warning, &count) in &later.warnings {
            self.warn_with_count(warning, count);
        }
        self.check_memory(0)
    }

    /// Parses chunks of text in parallel, each into a part of its own, and appends the parts in order.
    pub(crate) fn fill<'t>(
        &mut self,
        chunks: &[Scanner<'t>],
        parse: impl Fn(Scanner<'t>, &mut ParsedMesh<'a>) -> Result<()> + Sync,
    ) -> Result<()> {
        let input = self.input;
        let parse_part = |chunk| {
            let mut part = ParsedMesh::new(input);
            parse(chunk, &mut part)?;
            // A closed section takes less memory while it waits for its turn.
            part.close_section();
            Ok(part)
        };
        parse_chunks(chunks, parse_part, |part| self.append(part))
    }

    /// Checks the cells, and makes the mesh.
    pub(crate) fn finish(mut self) -> Result<Mesh<'static>> {
        self.check_memory(0)?;
        self.close_section();
        self.points.shrink_to_fit();
        let mut mesh = Mesh::from_sections(self.points.into(), self.sections, self.block_names.into_names())?;
        for (warning, count) in self.warnings {
            mesh.warn(if count == 0 { warning } else { format!("{warning}: {count}") });
        }
        Ok(mesh)
    }

    fn check_memory(&self, more_points: usize) -> Result<()> {
        let point_bytes = BYTES_PER_NODE * (self.points.len() + more_points) as u64;
        let cell_bytes = BYTES_PER_NODE_REFERENCE * self.node_references as u64;
        self.input.check_memory(point_bytes + cell_bytes)
    }
}
