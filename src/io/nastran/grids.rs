//! Grid points, and the coordinate systems in which they are given.

use std::collections::HashMap;

use super::cards;
use super::cards::Card;
use crate::error::Result;
use crate::io::draft::{ParsedMesh, in_waves};
use crate::io::node_ids::NodeIds;
use crate::io::placement::{Placement, from_cylindrical, from_spherical};
use crate::io::text::Scanner;

const MAX_CHAIN: usize = 200;

/// What a system's three coordinates are: the last letter of its card.
#[derive(Clone, Copy, PartialEq)]
struct Coordinates(u8);

#[derive(Clone, Copy)]
struct System(Coordinates, Placement);

impl System {
    fn to_basic(self, local: [f64; 3]) -> [f64; 3] {
        self.1.to_global(match self.0 {
            Coordinates(b'C') => from_cylindrical(local),
            Coordinates(b'S') => from_spherical(local[0], local[2], 90.0 - local[1]),
            _ => local,
        })
    }
}

/// A system's origin, a point on its z axis, and one in its xz plane.
#[derive(Clone, Copy, PartialEq)]
enum Anchors {
    Grids([i64; 3]),
    Points { system: i64, points: [[f64; 3]; 3] },
}

/// A card that bears on where grid points are.
enum Entry {
    Grid { id: i64, system: Option<i64>, point: [f64; 3] },
    DefaultSystem(Option<i64>),
    System(i64, Coordinates, Anchors),
}

/// Grid points from `first` on that are given in one system, with the line of the first.
struct Stretch<'a> {
    first: usize,
    system: Option<i64>,
    line: Scanner<'a>,
}

#[derive(Default)]
struct Grids<'a> {
    ids: NodeIds,
    stretches: Vec<Stretch<'a>>,
    default_system: Option<i64>,
    definitions: HashMap<i64, (Coordinates, Anchors, Scanner<'a>)>,
    resolved: HashMap<i64, System>,
}

/// Adds the grid points to the draft, in the basic system, and returns their positions among those added.
pub(super) fn read(chunks: Vec<Scanner<'_>>, draft: &mut ParsedMesh<'_>) -> Result<NodeIds> {
    let (mut grids, first) = (Grids::default(), draft.points.len());
    in_waves(chunks, entries, |(chunk, entries)| {
        entries
            .into_iter()
            .try_for_each(|(offset, entry)| grids.add(entry, chunk.part(offset..usize::MAX), first, draft))
    })?;
    grids.move_to_basic(&mut draft.points[first..])?;
    Ok(grids.ids)
}

/// A chunk's entries, each with its offset.
fn entries(chunk: Scanner<'_>) -> Result<(Scanner<'_>, Vec<(usize, Entry)>)> {
    let mut entries = Vec::new();
    let wanted = |name: &cards::Name| match name {
        b"GRID    " | b"GRDSET  " | [b'C', b'O', b'R', b'D', b'1' | b'2', b'R' | b'C' | b'S', b' ', _] => Some(*name),
        _ => None,
    };
    cards::for_each(chunk, wanted, |name, card: &Card<'_>| {
        const SYSTEM: &str = "a coordinate system's id";
        const GRID: &str = "a grid point's id";
        let mut add = |entry| entries.push((card.line.offset(), entry));
        match &name[..5] {
            b"GRID " => {
                add(Entry::Grid { id: card.int(0, GRID)?, system: card.optional(1, SYSTEM)?, point: card.point(2)? })
            }
            b"GRDSE" => add(Entry::DefaultSystem(card.optional(1, SYSTEM)?)),
            b"CORD1" => {
                // The card may define a second system.
                for at in [0, 4].into_iter().filter(|&at| at == 0 || !card.field(at).is_empty()) {
                    let grids = [card.int(at + 1, GRID)?, card.int(at + 2, GRID)?, card.int(at + 3, GRID)?];
                    add(Entry::System(card.int(at, SYSTEM)?, Coordinates(name[5]), Anchors::Grids(grids)));
                }
            }
            _ => {
                let (system, points) =
                    (card.optional(1, SYSTEM)?.unwrap_or(0), [card.point(2)?, card.point(5)?, card.point(8)?]);
                add(Entry::System(card.int(0, SYSTEM)?, Coordinates(name[5]), Anchors::Points { system, points }));
            }
        }
        Ok(())
    })?;
    Ok((chunk, entries))
}

impl<'a> Grids<'a> {
    /// Cards may be repeated, but only word for word.
    fn add(&mut self, entry: Entry, line: Scanner<'a>, first: usize, draft: &mut ParsedMesh<'_>) -> Result<()> {
        match entry {
            Entry::Grid { id, system, point } => match self.ids.insert(id).map(|earlier| earlier as usize) {
                Some(earlier)
                    if draft.points[first + earlier] == point
                        && self.system_of(earlier).unwrap_or(0) == system.unwrap_or(0) => {}
                Some(_) => return Err(line.error(format!("grid point {id} is defined twice, in different places"))),
                None => {
                    if self.stretches.last().is_none_or(|last| last.system != system) {
                        self.stretches.push(Stretch { first: draft.points.len() - first, system, line });
                    }
                    draft.add_point(point)?;
                }
            },
            Entry::DefaultSystem(system) => self.default_system = system,
            Entry::System(id, coordinates, anchors) => {
                let earlier = self.definitions.insert(id, (coordinates, anchors, line));
                if earlier.is_some_and(|earlier| (earlier.0, earlier.1) != (coordinates, anchors)) {
                    return Err(line.error(format!("coordinate system {id} is defined twice, differently")));
                }
            }
        }
        Ok(())
    }

    fn system_of(&self, node: usize) -> Option<i64> {
        self.stretches[self.stretches.partition_point(|stretch| stretch.first <= node) - 1].system
    }

    fn move_to_basic(&mut self, points: &mut [[f64; 3]]) -> Result<()> {
        // All systems come first, since some are anchored to points as the file gives them.
        let mut moves = Vec::new();
        for at in 0..self.stretches.len() {
            let Stretch { first, system, line } = self.stretches[at];
            if let Some(id) = system.or(self.default_system).filter(|&id| id != 0) {
                self.resolve(id, line, points, &mut Vec::new())?;
                moves.push((first..self.stretches.get(at + 1).map_or(points.len(), |next| next.first), id));
            }
        }
        for (nodes, id) in moves {
            let system = self.resolved[&id];
            points[nodes].iter_mut().for_each(|point| *point = system.to_basic(*point));
        }
        Ok(())
    }

    /// The system that the card at `user` names; `chain` has those that wait for it.
    fn resolve(&mut self, id: i64, user: Scanner<'a>, points: &[[f64; 3]], chain: &mut Vec<i64>) -> Result<System> {
        if id == 0 {
            return Ok(System(Coordinates(b'R'), Placement::GLOBAL));
        } else if let Some(&system) = self.resolved.get(&id) {
            return Ok(system);
        }
        let &(coordinates, anchors, line) = (self.definitions.get(&id)).ok_or_else(|| {
            user.error(format!("no CORD1R, C or S or CORD2R, C or S card defines coordinate system {id}"))
        })?;
        if chain.contains(&id) {
            return Err(line.error(format!("coordinate system {id} is defined in terms of itself")));
        } else if chain.len() == MAX_CHAIN {
            return Err(line.error(format!("more than {MAX_CHAIN} coordinate systems are defined each in the next")));
        }
        chain.push(id);
        let mut basic = [[0.0; 3]; 3];
        for (anchor, point) in basic.iter_mut().enumerate() {
            let (system, local) = match anchors {
                Anchors::Points { system, points } => (system, points[anchor]),
                Anchors::Grids(grids) => {
                    let missing = || {
                        line.error(format!(
                            "coordinate system {id} uses grid point {}, which does not exist",
                            grids[anchor]
                        ))
                    };
                    let node = self.ids.get(grids[anchor]).ok_or_else(missing)? as usize;
                    (self.system_of(node).or(self.default_system).unwrap_or(0), points[node])
                }
            };
            *point = self.resolve(system, line, points, chain)?.to_basic(local);
        }
        chain.pop();
        let placement = Placement::through(basic[0], 2, basic[1], basic[2])
            .ok_or_else(|| line.error(format!("the three points of coordinate system {id} are in line")))?;
        Ok(*self.resolved.entry(id).or_insert(System(coordinates, placement)))
    }
}
