//! A mesh while a reader fills it.

use std::collections::{BTreeMap, HashMap};

use super::input::Input;
use super::text::{Scanner, in_parallel};
use crate::error::Result;
use crate::mesh::{Assembler, BlockNames, Cell, ElementType, Family, Mesh, Polytope, Section, Skipped};

/// Nodes or cells between two looks at the memory limit.
const CHECK_EVERY: usize = 1 << 12;

/// A 20-node hex whose upright edges come before those of the top, as in Exodus and Nastran.
pub(super) const HEX_UPRIGHTS_FIRST: &[u8] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15];
/// Likewise a wedge of 15 or 18 nodes.
pub(super) const WEDGE_UPRIGHTS_FIRST: &[u8] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11, 15, 16, 17];

/// Nodes, cells and blocks in the file's order. Parallel tasks fill one each.
pub(super) struct ParsedMesh<'a> {
    input: &'a Input,
    pub(super) points: Vec<[f64; 3]>,
    sections: Vec<Section<'static>>,
    open: Assembler,
    open_has_ids: bool,
    cell_count: usize,
    node_references: usize,
    names: BlockNames,
    numbered: HashMap<i64, u32>,
    last_numbered: Option<(i64, u32)>,
    /// Each warning, with how many things it is about, or 0.
    warnings: BTreeMap<String, u64>,
}

impl<'a> ParsedMesh<'a> {
    pub(super) fn new(input: &'a Input) -> Self {
        Self {
            input,
            points: Vec::new(),
            sections: Vec::new(),
            open: Assembler::default(),
            open_has_ids: false,
            cell_count: 0,
            node_references: 0,
            names: BlockNames::default(),
            numbered: HashMap::new(),
            last_numbered: None,
            warnings: BTreeMap::new(),
        }
    }

    pub(super) fn cell_count(&self) -> usize {
        self.cell_count
    }

    #[inline]
    pub(super) fn add_point(&mut self, point: [f64; 3]) -> Result<()> {
        if self.points.len() == self.points.capacity() {
            self.make_room(64)?;
        }
        self.points.push(point);
        Ok(())
    }

    /// Makes room for more nodes, growing by a quarter where a `Vec` would double.
    pub(super) fn make_room(&mut self, nodes: usize) -> Result<()> {
        self.check_memory(nodes)?;
        if self.points.capacity() - self.points.len() < nodes {
            self.points.reserve_exact(nodes.max(self.points.len() / 4));
        }
        Ok(())
    }

    /// Adds a cell whose nodes are in meshgauge's order.
    #[inline]
    pub(super) fn add_cell(&mut self, cell: Cell, nodes: &[u32], id: Option<i64>, block: u32) -> Result<()> {
        if id.is_some() != self.open_has_ids {
            self.sections();
            self.open_has_ids = id.is_some();
        }
        self.open.push(cell, nodes, id, block);
        self.cell_count += 1;
        self.node_references += cell.element_type().map_or(0, ElementType::node_count);
        if self.cell_count.is_multiple_of(CHECK_EVERY) { self.check_memory(0) } else { Ok(()) }
    }

    /// Adds a cell whose node `k` in meshgauge's order is `stored[order[k]]`. An empty order changes nothing.
    #[inline]
    pub(super) fn add_reordered(
        &mut self,
        cell: Cell,
        stored: &[u32],
        order: &[u8],
        id: Option<i64>,
        block: u32,
    ) -> Result<()> {
        let Some(kind) = cell.element_type().filter(|_| !order.is_empty()) else {
            return self.add_cell(cell, stored, id, block);
        };
        let mut nodes = [0; ElementType::MAX_NODES];
        for (node, &from) in nodes.iter_mut().zip(&order[..kind.node_count()]) {
            *node = stored[usize::from(from)];
        }
        self.add_cell(cell, &nodes, id, block)
    }

    pub(super) fn block(&mut self, name: &str) -> u32 {
        self.names.position(name)
    }

    /// The block named like `property 7`. A draft has one such `noun`.
    #[inline]
    pub(super) fn numbered_block(&mut self, noun: &str, number: i64) -> u32 {
        if let Some((last, block)) = self.last_numbered
            && last == number
        {
            return block;
        }
        let block = *self.numbered.entry(number).or_insert_with(|| self.names.position(&format!("{noun} {number}")));
        self.last_numbered = Some((number, block));
        block
    }

    /// Warns once, however often it is called.
    pub(super) fn warn(&mut self, warning: &str) {
        self.count(warning, 0);
    }

    /// Warns once, with the sum of the counts after the text.
    pub(super) fn count(&mut self, warning: &str, count: u64) {
        match self.warnings.get_mut(warning) {
            Some(total) => *total += count,
            None => _ = self.warnings.insert(warning.into(), count),
        }
    }

    /// The cells so far.
    pub(super) fn sections(&mut self) -> &mut [Section<'static>] {
        self.sections.extend(std::mem::take(&mut self.open).finish());
        &mut self.sections
    }

    /// Adds another draft's nodes and cells as they are: its cells must count nodes as this one's do.
    pub(super) fn append(&mut self, mut later: ParsedMesh<'_>) -> Result<()> {
        self.make_room(later.points.len())?;
        self.points.append(&mut later.points);
        self.sections();
        later.sections();
        // Only blocks that have cells are taken over.
        let names = later.names.into_names();
        let mut blocks = vec![None; names.len()];
        for mut section in later.sections {
            section.blocks = section.blocks.map(section.len, |block| {
                (*blocks[block as usize].get_or_insert_with(|| self.names.position(&names[block as usize]))).into()
            });
            self.sections.push(section);
        }
        self.cell_count += later.cell_count;
        self.node_references += later.node_references;
        later.warnings.iter().for_each(|(warning, &count)| self.count(warning, count));
        self.check_memory(0)
    }

    /// Parses chunks of text in parallel, and appends what they hold in order.
    pub(super) fn fill<'t>(
        &mut self,
        chunks: Vec<Scanner<'t>>,
        parse: impl Fn(Scanner<'t>, &mut ParsedMesh<'a>) -> Result<()> + Sync,
    ) -> Result<()> {
        let input = self.input;
        let drafted = |chunk| {
            let mut part = ParsedMesh::new(input);
            parse(chunk, &mut part)?;
            // Compact, while it waits for its turn.
            part.sections();
            Ok(part)
        };
        in_waves(chunks, drafted, |part| self.append(part))
    }

    pub(super) fn finish(mut self) -> Result<Mesh<'static>> {
        self.check_memory(0)?;
        self.sections();
        self.points.shrink_to_fit();
        let mut mesh = Mesh::from_sections(self.points.into(), self.sections, self.names.into_names())?;
        for (warning, count) in self.warnings {
            mesh.warn(if count == 0 { warning } else { format!("{warning}: {count}") });
        }
        Ok(mesh)
    }

    fn check_memory(&self, more_nodes: usize) -> Result<()> {
        self.input.check_memory(24 * (self.points.len() + more_nodes) as u64 + 4 * self.node_references as u64)
    }
}

/// Parses chunks in parallel, a few at a time so that their results take little memory, and hands these on in order.
pub(super) fn in_waves<'t, T: Send>(
    chunks: Vec<Scanner<'t>>,
    parse: impl Fn(Scanner<'t>) -> Result<T> + Sync,
    mut take: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    for wave in chunks.chunks(4 * rayon::current_num_threads()) {
        in_parallel(wave.to_vec(), &parse)?.into_iter().try_for_each(&mut take)?;
    }
    Ok(())
}

/// How an element whose corners come first is measured; `None` if it has too few nodes.
pub(super) fn cell_of(family: Family, node_count: usize) -> Option<Cell> {
    let by_corners = || (node_count > family.corner_count()).then_some(Cell::Corners(family));
    ElementType::of(family, node_count).map(Cell::Measured).or_else(by_corners)
}

/// A face of a surface mesh.
pub(super) fn polygon(node_count: usize) -> Cell {
    match node_count {
        0 => Cell::Skipped(Skipped::Other),
        1 => Cell::Skipped(Skipped::Vertex),
        2 => Cell::Skipped(Skipped::Line),
        3 => Cell::Measured(ElementType::Tri3),
        4 => Cell::Measured(ElementType::Quad4),
        _ => Cell::Polytope(Polytope::Polygon),
    }
}

/// The position of a node in a file that counts its `count` nodes from `first`, or else the cause of the error.
#[inline]
pub(super) fn counted_node(number: i64, first: i64, count: usize) -> Result<u32, String> {
    match u32::try_from(number.wrapping_sub(first)) {
        Ok(node) if (node as usize) < count => Ok(node),
        _ => Err(format!("an element uses node {number}, but there are {count} nodes, counted from {first}")),
    }
}
