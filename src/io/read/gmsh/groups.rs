//! Physical groups, and the names of the blocks that they make.

use std::collections::HashMap;

use crate::error::Result;
use crate::io::read::tools::text::Scanner;
use crate::io::read::tools::words::decode_name;

/// Identifies an entity or a physical group, whose tags are distinct only within a dimension.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct DimTag {
    pub(super) dimension: i64,
    pub(super) tag: i64,
}

/// The physical groups that an element is in. Each combination is a block.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Groups {
    pub(super) dimension: i64,
    pub(super) tags: Vec<i64>,
}

/// Numbers the combinations of groups in the order of their first use.
#[derive(Default)]
pub(super) struct GroupList {
    all: Vec<Groups>,
    positions: HashMap<Groups, u32>,
    /// Neighbouring elements are mostly in the same groups, so the latest position spares most lookups.
    latest: u32,
}

impl GroupList {
    /// The position of a combination, which is added if it is new.
    pub(super) fn position(&mut self, groups: &Groups) -> u32 {
        if self.all.get(self.latest as usize) == Some(groups) {
            return self.latest;
        }
        if let Some(&position) = self.positions.get(groups) {
            self.latest = position;
        } else {
            self.latest = self.all.len() as u32;
            self.positions.insert(groups.clone(), self.latest);
            self.all.push(groups.clone());
        }
        self.latest
    }

    pub(super) fn all(&self) -> &[Groups] {
        &self.all
    }
}

/// The names that a file gives its physical groups.
#[derive(Default)]
pub(super) struct GroupNames {
    by_group: HashMap<DimTag, String>,
}

impl GroupNames {
    /// Reads the body of `$PhysicalNames`, which is text in every file.
    pub(super) fn read(&mut self, text: &mut Scanner<'_>) -> Result<()> {
        for _ in 0..text.size("the number of physical names")? {
            let mut line = text.filled_line().ok_or_else(|| text.expected("a physical name"))?;
            let first = line.int("the dimension of a physical group")?;
            // Version 2.0 gives only the tag, so its name holds in every dimension.
            let gives_dimension = !matches!(line.peek_word(), Some([b'"', ..]));
            let dimensions = if gives_dimension { first..=first } else { 0..=3 };
            let tag = if gives_dimension { line.int("a physical tag")? } else { first };
            let name = match line.rest().trim_ascii() {
                [b'"', name @ .., b'"'] | name => name,
            };
            if name.is_empty() {
                continue;
            }
            for dimension in dimensions {
                self.by_group.insert(DimTag { dimension, tag }, decode_name(name).into());
            }
        }
        Ok(())
    }

    /// The names of the groups, joined with `+`.
    pub(super) fn block_name(&self, groups: &Groups) -> String {
        // A negative tag only turns the group's elements over, and 0 stands for no group.
        let mut tags: Vec<_> = groups.tags.iter().map(|tag| tag.saturating_abs()).collect();
        tags.retain(|&tag| tag != 0);
        tags.sort_unstable();
        tags.dedup();
        let names: Vec<_> = tags.iter().map(|&tag| self.name(DimTag { dimension: groups.dimension, tag })).collect();
        names.join("+")
    }

    /// A group without a name is called `volume 7` or the like.
    fn name(&self, group: DimTag) -> String {
        if let Some(name) = self.by_group.get(&group) {
            return name.clone();
        }
        let kind = match group.dimension {
            ..=0 => "point",
            1 => "curve",
            2 => "surface",
            3.. => "volume",
        };
        format!("{kind} {}", group.tag)
    }
}
