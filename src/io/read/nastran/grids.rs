//! Grid points, and the cards that say in which coordinate systems they are given.

use super::cards::{self, Card, GRID, Name};
use super::systems::{Anchor, BASIC, Coordinates, Definition, LocalPoint, Systems};
use crate::error::Result;
use crate::io::read::tools::node_ids::NodeIds;
use crate::io::read::tools::parallel::parse_chunks;
use crate::io::read::tools::parsed_mesh::ParsedMesh;
use crate::io::read::tools::text::Scanner;

const SYSTEM_ID: &str = "a coordinate system's id";
const GRID_ID: &str = "a grid point's id";

/// Adds the grid points to the mesh, in the basic system, and returns their positions among those added.
pub(super) fn read(chunks: &[Scanner<'_>], mesh: &mut ParsedMesh<'_>) -> Result<NodeIds> {
    let mut grids = Grids { first_node: mesh.points.len(), ..Grids::default() };
    let mut systems = Systems::default();
    parse_chunks(chunks, ChunkEntries::parse, |parsed| {
        for (offset, entry) in parsed.entries {
            let line = parsed.chunk.part_from(offset);
            match entry {
                Entry::Grid(grid) => grids.add(grid, line, mesh)?,
                Entry::DefaultSystem(system) => grids.default_system = system,
                Entry::System { id, definition } => systems.define(id, *definition, line)?,
            }
        }
        Ok(())
    })?;
    grids.move_to_basic(&mut systems, &mut mesh.points[grids.first_node..])?;
    Ok(grids.ids)
}

/// A card that bears on where grid points are.
#[derive(Clone, Copy)]
enum CardKind {
    Grid,
    Grdset,
    Cord1(Coordinates),
    Cord2(Coordinates),
}

impl CardKind {
    #[inline]
    fn of(name: &Name) -> Option<Self> {
        match name {
            &GRID => Some(Self::Grid),
            b"GRDSET  " => Some(Self::Grdset),
            b"CORD1R  " => Some(Self::Cord1(Coordinates::Rectangular)),
            b"CORD1C  " => Some(Self::Cord1(Coordinates::Cylindrical)),
            b"CORD1S  " => Some(Self::Cord1(Coordinates::Spherical)),
            b"CORD2R  " => Some(Self::Cord2(Coordinates::Rectangular)),
            b"CORD2C  " => Some(Self::Cord2(Coordinates::Cylindrical)),
            b"CORD2S  " => Some(Self::Cord2(Coordinates::Spherical)),
            _ => None,
        }
    }
}

/// What such a card says.
enum Entry {
    Grid(GridPoint),
    /// The system of the grid points that name none.
    DefaultSystem(Option<i64>),
    /// The definition is boxed to keep the many entries of grid points small.
    System {
        id: i64,
        definition: Box<Definition>,
    },
}

/// The fields of a `GRID` card.
struct GridPoint {
    id: i64,
    system: Option<i64>,
    point: [f64; 3],
}

/// The entries of a chunk of text, each with the offset of its card.
struct ChunkEntries<'a> {
    chunk: Scanner<'a>,
    entries: Vec<(usize, Entry)>,
}

impl<'a> ChunkEntries<'a> {
    fn parse(chunk: Scanner<'a>) -> Result<Self> {
        let mut entries = Vec::new();
        cards::read_each(chunk, CardKind::of, |kind, card| {
            let mut add = |entry| entries.push((card.line.offset(), entry));
            match kind {
                CardKind::Grid => add(Entry::Grid(GridPoint {
                    id: card.int(0, GRID_ID)?,
                    system: card.optional_int(1, SYSTEM_ID)?,
                    point: card.point(2)?,
                })),
                CardKind::Grdset => add(Entry::DefaultSystem(card.optional_int(1, SYSTEM_ID)?)),
                CardKind::Cord1(coordinates) => {
                    add(system_on_grids(card, 0, coordinates)?);
                    // The card may define a second system.
                    if !card.field(4).is_empty() {
                        add(system_on_grids(card, 4, coordinates)?);
                    }
                }
                CardKind::Cord2(coordinates) => add(system_on_points(card, coordinates)?),
            }
            Ok(())
        })?;
        Ok(Self { chunk, entries })
    }
}

/// Reads four fields of a `CORD1` card: an id and three grid points.
fn system_on_grids(card: &Card<'_>, first_field: usize, coordinates: Coordinates) -> Result<Entry> {
    let anchor = |place: usize| card.int(first_field + place, GRID_ID).map(Anchor::Grid);
    let anchors = [anchor(1)?, anchor(2)?, anchor(3)?];
    Ok(Entry::System {
        id: card.int(first_field, SYSTEM_ID)?,
        definition: Box::new(Definition { coordinates, anchors }),
    })
}

/// Reads a `CORD2` card: an id, another system, and three points in that.
fn system_on_points(card: &Card<'_>, coordinates: Coordinates) -> Result<Entry> {
    let system = card.optional_int(1, SYSTEM_ID)?.unwrap_or(BASIC);
    let points = [card.point(2)?, card.point(5)?, card.point(8)?];
    let anchors = points.map(|point| Anchor::Point(LocalPoint { system, point }));
    Ok(Entry::System { id: card.int(0, SYSTEM_ID)?, definition: Box::new(Definition { coordinates, anchors }) })
}

/// Consecutive grid points that name the same system.
struct Stretch<'a> {
    /// The position of the first among the grid points of the partition.
    first: usize,
    system: Option<i64>,
    /// The card of the first.
    line: Scanner<'a>,
}

/// The ids and systems of one partition's grid points. Their coordinates are in the mesh.
#[derive(Default)]
struct Grids<'a> {
    /// The position in the mesh of the first.
    first_node: usize,
    ids: NodeIds,
    stretches: Vec<Stretch<'a>>,
    default_system: Option<i64>,
}

impl<'a> Grids<'a> {
    /// Adds a grid point. Its card may be repeated, but only with the same values.
    #[inline]
    fn add(&mut self, grid: GridPoint, line: Scanner<'a>, mesh: &mut ParsedMesh<'_>) -> Result<()> {
        let GridPoint { id, system, point } = grid;
        if let Some(earlier) = self.ids.insert(id) {
            let earlier = earlier as usize;
            let is_repeat = mesh.points[self.first_node + earlier] == point
                && self.named_system(earlier).unwrap_or(BASIC) == system.unwrap_or(BASIC);
            if !is_repeat {
                return Err(line.error(format!("grid point {id} is defined twice, in different places")));
            }
            return Ok(());
        }
        if self.stretches.last().is_none_or(|last| last.system != system) {
            self.stretches.push(Stretch { first: mesh.points.len() - self.first_node, system, line });
        }
        mesh.add_point(point)
    }

    /// The system that the card of a grid point names.
    fn named_system(&self, position: usize) -> Option<i64> {
        let started = self.stretches.partition_point(|stretch| stretch.first <= position);
        self.stretches[started - 1].system
    }

    fn or_default(&self, named: Option<i64>) -> i64 {
        named.or(self.default_system).unwrap_or(BASIC)
    }

    /// Turns the partition's `points` from their own systems into the basic one.
    fn move_to_basic(&self, systems: &mut Systems<'a>, points: &mut [[f64; 3]]) -> Result<()> {
        let grid_point = |id| {
            let position = self.ids.get(id)? as usize;
            Some(LocalPoint { system: self.or_default(self.named_system(position)), point: points[position] })
        };
        // All systems are worked out first, since some are anchored to points as the file gives them.
        for stretch in &self.stretches {
            systems.resolve(self.or_default(stretch.system), stretch.line, &grid_point)?;
        }
        for (position, stretch) in self.stretches.iter().enumerate() {
            // The basic system is not among those that were worked out, and its points stay as they are.
            let Some(system) = systems.resolved(self.or_default(stretch.system)) else { continue };
            let end = self.stretches.get(position + 1).map_or(points.len(), |next| next.first);
            for point in &mut points[stretch.first..end] {
                *point = system.to_basic(*point);
            }
        }
        Ok(())
    }
}
