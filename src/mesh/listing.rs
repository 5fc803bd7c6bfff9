//! Elements of one type, listed by where they lie in the mesh. Unlike a [`Batch`](super::Batch), a listing copies no
//! node numbers, so they can go from the mesh straight to where they are needed.

use std::ops::Range;

use rayon::prelude::*;

use super::{ElementType, Group, Mesh, Run, Section, ranges};

/// The number of cells in which one parallel task looks for runs.
const CELLS_PER_TASK: usize = 1 << 14;

/// A run of measurable elements, with the section that stores it.
#[derive(Clone)]
struct Stretch<'m> {
    section: &'m Section<'m>,
    run: Run,
    /// The index in the mesh of its first element.
    first_index: usize,
    /// The position in the listing of its first element.
    position: usize,
}

/// The elements of one [`Group`] in a listing.
#[derive(Clone, Debug)]
pub(crate) struct ListedGroup {
    pub(crate) group: Group,
    pub(crate) positions: Range<usize>,
}

/// Elements of one type, group after group. Within a group their indices rise.
#[derive(Clone)]
pub(crate) struct Listing<'m> {
    pub(crate) kind: ElementType,
    groups: Vec<ListedGroup>,
    stretches: Vec<Stretch<'m>>,
}

impl<'m> Listing<'m> {
    fn empty(kind: ElementType) -> Self {
        Self { kind, groups: Vec::new(), stretches: Vec::new() }
    }

    fn push(&mut self, group: Group, stretch: Stretch<'m>) {
        let position = self.len();
        let end = position + stretch.run.cells.len();
        match self.groups.last_mut() {
            Some(last) if last.group == group => last.positions.end = end,
            _ => self.groups.push(ListedGroup { group, positions: position..end }),
        }
        self.stretches.push(Stretch { position, ..stretch });
    }

    /// Some listings of a type as one.
    pub(crate) fn joined(kind: ElementType, listings: Vec<Self>) -> Self {
        let mut joined = Self::empty(kind);
        for listing in listings {
            let shift = joined.len();
            for ListedGroup { group, positions } in listing.groups {
                joined.groups.push(ListedGroup { group, positions: positions.start + shift..positions.end + shift });
            }
            for stretch in listing.stretches {
                joined.stretches.push(Stretch { position: stretch.position + shift, ..stretch });
            }
        }
        joined
    }

    /// The number of elements.
    pub(crate) fn len(&self) -> usize {
        self.groups.last().map_or(0, |last| last.positions.end)
    }

    pub(crate) fn groups(&self) -> &[ListedGroup] {
        &self.groups
    }

    /// The parts of the groups that lie in a range of positions.
    pub(crate) fn groups_within(&self, Range { start, end }: Range<usize>) -> impl Iterator<Item = ListedGroup> {
        let first = self.groups.partition_point(|listed| listed.positions.end <= start);
        let touched = self.groups[first..].iter().take_while(move |listed| listed.positions.start < end);
        touched.map(move |ListedGroup { group, positions }| ListedGroup {
            group: *group,
            positions: positions.start.max(start)..positions.end.min(end),
        })
    }

    /// The index in the mesh of the element at a position.
    pub(crate) fn index(&self, position: usize) -> usize {
        let stretch = &self.stretches[self.stretch_at(position)];
        stretch.first_index + (position - stretch.position)
    }

    /// The indices in the mesh of the elements at a range of positions.
    pub(crate) fn indices(&self, positions: Range<usize>) -> impl Iterator<Item = usize> {
        self.parts(positions)
            .flat_map(|(stretch, part)| stretch.first_index + part.start..stretch.first_index + part.end)
    }

    /// Appends the node numbers of the elements at a range of positions.
    pub(crate) fn append_nodes(&self, positions: Range<usize>, nodes: &mut Vec<u32>) {
        for (stretch, part) in self.parts(positions) {
            stretch.section.append_nodes(&stretch.run.part(part), nodes);
        }
    }

    fn stretch_at(&self, position: usize) -> usize {
        self.stretches.partition_point(|stretch| stretch.position <= position) - 1
    }

    /// The stretches that a range of positions touches, each with the part of its own elements that lies in the range.
    fn parts(&self, positions: Range<usize>) -> impl Iterator<Item = (&Stretch<'m>, Range<usize>)> {
        let Range { start, end } = positions;
        let touched = self.stretches[self.stretch_at(start)..].iter().take_while(move |stretch| stretch.position < end);
        touched.map(move |stretch| {
            let part_start = start.saturating_sub(stretch.position);
            let part_end = (end - stretch.position).min(stretch.run.cells.len());
            (stretch, part_start..part_end)
        })
    }
}

impl Mesh<'_> {
    /// A listing for each group in a range of cells, in the order of the groups.
    pub(crate) fn listings(&self, cells: Range<usize>) -> Vec<Listing<'_>> {
        // A range of like cells is one run, which is not worth waking other threads for.
        let sample = cells.start..cells.end.min(cells.start + CELLS_PER_TASK);
        let looks_uniform = self.runs(sample).nth(1).is_none();
        let mut stretches = if looks_uniform {
            self.stretches(cells)
        } else {
            ranges::par_split(cells, CELLS_PER_TASK).flat_map_iter(|cells| self.stretches(cells)).collect()
        };
        // The sort is stable, so the indices of a group still rise.
        stretches.sort_by_key(|(group, _)| *group);

        let mut listings = Vec::new();
        let mut stretches = stretches.into_iter().peekable();
        while let Some(&(group, _)) = stretches.peek() {
            let mut listing = Listing::empty(group.kind);
            while let Some((_, stretch)) = stretches.next_if(|(own, _)| *own == group) {
                listing.push(group, stretch);
            }
            listings.push(listing);
        }
        listings
    }

    fn stretches(&self, cells: Range<usize>) -> Vec<(Group, Stretch<'_>)> {
        let mut stretches = Vec::new();
        for (section, section_start, run) in self.runs(cells) {
            if let Some(group) = Group::of(&run) {
                let first_index = section_start + run.cells.start;
                stretches.push((group, Stretch { section, run, first_index, position: 0 }));
            }
        }
        stretches
    }
}
