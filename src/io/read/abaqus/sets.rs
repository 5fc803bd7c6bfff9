//! Turns element sets, which overlap, into blocks, which do not.

use std::collections::HashMap;
use std::ops::Range;

use super::keywords::{Keyword, fields, int, unquoted};
use crate::error::Result;
use crate::io::read::tools::node_ids::NodeIds;
use crate::io::read::tools::parsed_mesh::ParsedMesh;
use crate::io::read::tools::text::Scanner;
use crate::io::read::tools::words::parse_int;
use crate::mesh::Column;

/// Stands for the set of an element that is in none.
const NO_SET: u32 = u32::MAX;
/// `GENERATE` lines may cover so many ids in any deck. The limit bounds the time that they take.
const FREE_GENERATED_IDS: usize = 1 << 20;
/// Beyond that, they may cover so many for each element.
const GENERATED_IDS_PER_ELEMENT: usize = 256;

/// What puts elements in a set.
enum Members<'a> {
    /// The positions of the elements under an `*ELEMENT`.
    Defined(Range<usize>),
    /// An `*ELSET`, which lists ids and other sets.
    Listed(&'a Keyword<'a>),
}

/// The element sets of one body. An element's block is the first set that has it, in the order of the lists here.
#[derive(Default)]
pub(super) struct Sets<'a> {
    /// The members of each set, by its name in capitals.
    members: HashMap<String, Vec<Members<'a>>>,
    with_a_section: Vec<String>,
    named_by_elements: Vec<String>,
    others: Vec<String>,
}

impl<'a> Sets<'a> {
    /// Notes what a keyword says of sets. `defined` are the positions of the elements that it added.
    pub(super) fn note(&mut self, keyword: &'a Keyword<'a>, defined: Range<usize>) {
        let Some(name) = keyword.parameter("ELSET") else { return };
        match keyword.name.as_str() {
            "ELEMENT" => {
                self.add_members(&name, Members::Defined(defined));
                self.named_by_elements.push(name.into());
            }
            // Such a set counts in the numbers of an instance.
            "ELSET" if keyword.has_parameter("INSTANCE") => {}
            "ELSET" => {
                self.add_members(&name, Members::Listed(keyword));
                if !keyword.has_parameter("INTERNAL") {
                    self.others.push(name.into());
                }
            }
            other if other.ends_with("SECTION") => self.with_a_section.push(name.into()),
            _ => {}
        }
    }

    fn add_members(&mut self, set: &str, members: Members<'a>) {
        self.members.entry(set.to_ascii_uppercase()).or_default().push(members);
    }

    /// Moves the body's elements to their blocks, each named `prefix` and then as its set.
    pub(super) fn assign_blocks(mut self, prefix: &str, cells: &mut ParsedMesh<'_>) -> Result<()> {
        let names = [self.with_a_section, self.named_by_elements, self.others].concat();
        if names.is_empty() {
            return Ok(());
        }
        let mut assignment = Assignment::new(cells);
        for (set, name) in (0..).zip(&names) {
            let mut pending = vec![name.to_ascii_uppercase()];
            // A set is removed when it is used, since all its elements have a block from then on.
            while let Some(name) = pending.pop() {
                for members in self.members.remove(&name).unwrap_or_default() {
                    assignment.add(members, set, &mut pending)?;
                }
            }
        }
        if assignment.ids_left_to_generate == 0 {
            cells.warn(
                "the element sets overlap too much to follow, so some elements are not in the block of their set",
            );
        }
        move_to_blocks(&assignment.sets, &names, prefix, cells);
        Ok(())
    }
}

/// Gives each cell the block of its set, which is a position in `names`. A cell in no set keeps its block.
fn move_to_blocks(sets: &[u32], names: &[String], prefix: &str, cells: &mut ParsedMesh<'_>) {
    let mut blocks = vec![None; names.len()];
    for &set in sets {
        if set != NO_SET {
            let set = set as usize;
            blocks[set].get_or_insert_with(|| cells.block(&format!("{prefix}{}", names[set])));
        }
    }
    let mut sets = sets.iter();
    for section in cells.sections() {
        let block_of = |(cell, &set): (usize, &u32)| match blocks.get(set as usize) {
            Some(&Some(block)) => i64::from(block),
            _ => section.blocks.get(cell),
        };
        let column: Vec<_> = (0..section.len).zip(&mut sets).map(block_of).collect();
        section.blocks = Column::compact(&column);
    }
}

/// The first set of each element, while the sets are gone through.
struct Assignment {
    /// The set of each element, or [`NO_SET`].
    sets: Vec<u32>,
    /// The position of each element, by its id.
    positions: NodeIds,
    highest_id: i64,
    unassigned: usize,
    ids_left_to_generate: usize,
}

impl Assignment {
    fn new(cells: &mut ParsedMesh<'_>) -> Self {
        let count = cells.cell_count();
        let mut positions = NodeIds::default();
        positions.reserve(count);
        let mut highest_id = 0;
        let mut spare_id = i64::MIN;
        for section in &*cells.sections() {
            let Some(ids) = &section.ids else { continue };
            for cell in 0..section.len {
                let mut id = ids.get(cell);
                highest_id = highest_id.max(id);
                // An element with a repeated id must still take up a position, so it gets an id that is unused.
                while positions.insert(id).is_some() {
                    id = spare_id;
                    spare_id += 1;
                }
            }
        }
        Self {
            sets: vec![NO_SET; count],
            positions,
            highest_id,
            unassigned: count,
            ids_left_to_generate: FREE_GENERATED_IDS + GENERATED_IDS_PER_ELEMENT * count,
        }
    }

    /// Puts members in a set, and adds the names of the sets among them to `pending`.
    fn add(&mut self, members: Members<'_>, set: u32, pending: &mut Vec<String>) -> Result<()> {
        match members {
            Members::Defined(positions) => {
                for position in positions {
                    self.assign(position, set);
                }
            }
            Members::Listed(keyword) => {
                let generates = keyword.has_parameter("GENERATE") || keyword.has_parameter("GEN");
                for line in keyword.data_lines() {
                    if self.unassigned == 0 {
                        break;
                    }
                    if generates {
                        self.add_generated(&line, set)?;
                    } else {
                        self.add_listed(&line, set, pending);
                    }
                }
            }
        }
        Ok(())
    }

    /// Follows a line of a first id, a last id and perhaps a step.
    fn add_generated(&mut self, line: &Scanner<'_>, set: u32) -> Result<()> {
        const WHAT: &str = "an element number or a step";
        let mut fields = fields(line).filter(|field| !field.is_empty());
        let first = int(line, fields.next().unwrap_or_default(), WHAT)?;
        let last = int(line, fields.next().unwrap_or_default(), WHAT)?;
        let step = int(line, fields.next().unwrap_or(b"1"), WHAT)?;
        let step = usize::try_from(step).unwrap_or(1).max(1);
        for id in (first..=last.min(self.highest_id)).step_by(step).take(self.ids_left_to_generate) {
            self.ids_left_to_generate -= 1;
            self.assign_id(id, set);
        }
        Ok(())
    }

    /// Follows a line of ids and names of sets.
    fn add_listed(&mut self, line: &Scanner<'_>, set: u32, pending: &mut Vec<String>) {
        for field in fields(line).filter(|field| !field.is_empty()) {
            match parse_int(field) {
                Some(id) => self.assign_id(id, set),
                None => pending.push(unquoted(field).to_ascii_uppercase()),
            }
        }
    }

    fn assign_id(&mut self, id: i64, set: u32) {
        if let Some(position) = self.positions.get(id) {
            self.assign(position as usize, set);
        }
    }

    fn assign(&mut self, position: usize, set: u32) {
        if self.sets[position] == NO_SET {
            self.sets[position] = set;
            self.unassigned -= 1;
        }
    }
}
