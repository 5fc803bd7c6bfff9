//! Turns element sets, which overlap, into blocks, which do not.

use std::collections::HashMap;
use std::ops::Range;

use super::keywords::{Keyword, fields, int, unquoted};
use crate::error::Result;
use crate::io::draft::ParsedMesh;
use crate::io::node_ids::NodeIds;
use crate::io::text::parse_int;
use crate::mesh::Column;

const NO_SET: u32 = u32::MAX;
/// `GENERATE` lines may cover each element this often, which bounds the time that they take.
const MAX_COVER: usize = 256;

/// What puts elements in a set.
enum Members<'k, 'a> {
    /// The positions of those under an `*ELEMENT`.
    Defined(Range<usize>),
    Listed(&'k Keyword<'a>),
}

/// The sets of one part, by their names in capitals.
#[derive(Default)]
pub(super) struct Sets<'k, 'a> {
    members: HashMap<String, Vec<Members<'k, 'a>>>,
    /// Sets that have a section, those named by `*ELEMENT`, and the others. An element's block is the first to have it.
    ranks: [Vec<String>; 3],
}

impl<'k, 'a> Sets<'k, 'a> {
    /// Notes what a keyword says of sets; `defined` are the positions of the elements that it added.
    pub(super) fn note(&mut self, keyword: &'k Keyword<'a>, defined: Range<usize>) {
        let (rank, members) = match keyword.name.as_str() {
            "ELEMENT" => (Some(1), Some(Members::Defined(defined))),
            // Such a set counts in the numbers of an instance.
            "ELSET" if keyword.parameter("INSTANCE").is_some() => return,
            "ELSET" => (keyword.parameter("INTERNAL").is_none().then_some(2), Some(Members::Listed(keyword))),
            name if name.ends_with("SECTION") => (Some(0), None),
            _ => return,
        };
        let Some(name) = keyword.parameter("ELSET") else { return };
        self.members.entry(name.to_ascii_uppercase()).or_default().extend(members);
        if let Some(rank) = rank {
            self.ranks[rank].push(name.into());
        }
    }

    /// Moves the draft's elements to their blocks, named `prefix` and the set's name.
    pub(super) fn assign(mut self, prefix: &str, draft: &mut ParsedMesh<'_>) -> Result<()> {
        if self.ranks.iter().all(Vec::is_empty) {
            return Ok(());
        }
        let mut painter = Painter::new(draft);
        let names = self.ranks.concat();
        for (set, name) in (0..).zip(&names) {
            let mut pending = vec![name.to_ascii_uppercase()];
            // A set is spent once it is used, since all its elements have a block from then on.
            while let Some(name) = pending.pop() {
                for members in self.members.remove(&name).unwrap_or_default() {
                    match members {
                        Members::Defined(positions) => positions.for_each(|position| painter.paint(position, set)),
                        Members::Listed(keyword) => painter.paint_listed(keyword, set, &mut pending)?,
                    }
                }
            }
        }
        if painter.budget == 0 {
            draft.warn(
                "the element sets overlap too much to follow, so some elements are not in the block of their set",
            );
        }
        let mut blocks = vec![None; names.len()];
        for &set in painter.sets.iter().filter(|&&set| set != NO_SET) {
            blocks[set as usize].get_or_insert_with(|| draft.block(&format!("{prefix}{}", names[set as usize])));
        }
        let mut sets = painter.sets.into_iter();
        for section in draft.sections() {
            let block =
                |(cell, set)| blocks.get(set as usize).copied().flatten().map_or(section.blocks.get(cell), i64::from);
            section.blocks = Column::compact(&(0..section.len).zip(&mut sets).map(block).collect::<Vec<_>>());
        }
        Ok(())
    }
}

/// Gives each element the first set that has it.
struct Painter {
    sets: Vec<u32>,
    positions: NodeIds,
    highest_id: i64,
    unpainted: usize,
    budget: usize,
}

impl Painter {
    fn new(draft: &mut ParsedMesh<'_>) -> Self {
        let count = draft.cell_count();
        let (mut positions, mut highest_id, mut spare) = (NodeIds::default(), 0, i64::MIN..);
        positions.reserve(count);
        for section in &*draft.sections() {
            for id in section.ids.iter().flat_map(|ids| (0..section.len).map(|cell| ids.get(cell))) {
                highest_id = id.max(highest_id);
                // A repeated id still takes up a position.
                if positions.insert(id).is_some() {
                    spare.find(|&other| positions.insert(other).is_none());
                }
            }
        }
        Self {
            sets: vec![NO_SET; count],
            positions,
            highest_id,
            unpainted: count,
            budget: (1 << 20) + MAX_COVER * count,
        }
    }

    fn paint(&mut self, position: usize, set: u32) {
        if self.sets[position] == NO_SET {
            self.sets[position] = set;
            self.unpainted -= 1;
        }
    }

    fn paint_id(&mut self, id: i64, set: u32) {
        if let Some(position) = self.positions.get(id) {
            self.paint(position as usize, set);
        }
    }

    /// Paints the numbers of an `*ELSET`, and adds the sets that it names to `pending`.
    fn paint_listed(&mut self, keyword: &Keyword<'_>, set: u32, pending: &mut Vec<String>) -> Result<()> {
        let generates = keyword.parameter("GENERATE").or(keyword.parameter("GEN")).is_some();
        for line in keyword.lines() {
            let mut fields = fields(line.rest()).filter(|field| !field.is_empty());
            if self.unpainted == 0 {
                break;
            } else if generates {
                let mut next = |default: &'static [u8]| {
                    int(&line, fields.next().unwrap_or(default), "an element number or a step")
                };
                let (first, last, step) = (next(b"")?, next(b"")?, next(b"1")?);
                let step = usize::try_from(step).unwrap_or(1).max(1);
                for id in (first..=last.min(self.highest_id)).step_by(step).take(self.budget) {
                    self.budget -= 1;
                    self.paint_id(id, set);
                }
            } else {
                for field in fields {
                    match parse_int(field) {
                        Some(id) => self.paint_id(id, set),
                        None => pending.push(unquoted(field).to_ascii_uppercase()),
                    }
                }
            }
        }
        Ok(())
    }
}
