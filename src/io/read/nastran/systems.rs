//! Coordinate systems, which may be defined in terms of each other and of grid points.

use std::collections::HashMap;

use crate::error::Result;
use crate::io::read::tools::placement::{Axis, Placement, from_cylindrical, from_spherical};
use crate::io::read::tools::text::Scanner;

/// The id of the basic system, in which the mesh is measured.
pub(super) const BASIC: i64 = 0;
/// So many systems may be defined each in the next.
const MAX_CHAIN: usize = 200;

/// What a system's three coordinates are, which the last letter of its card says.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coordinates {
    Rectangular,
    Cylindrical,
    Spherical,
}

/// A system whose place in the basic one is known.
#[derive(Clone, Copy)]
pub(super) struct System {
    coordinates: Coordinates,
    placement: Placement,
}

impl System {
    pub(super) fn to_basic(self, local: [f64; 3]) -> [f64; 3] {
        let rectangular = match self.coordinates {
            Coordinates::Rectangular => local,
            Coordinates::Cylindrical => from_cylindrical(local),
            Coordinates::Spherical => {
                let [radius, from_pole, azimuth] = local;
                from_spherical([radius, azimuth, 90.0 - from_pole])
            }
        };
        self.placement.to_global(rectangular)
    }
}

/// A point as the deck gives it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct LocalPoint {
    pub(super) system: i64,
    pub(super) point: [f64; 3],
}

/// One of the points that define a system. A `CORD1` card names grid points, and a `CORD2` card gives coordinates.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Anchor {
    Grid(i64),
    Point(LocalPoint),
}

/// A system as its card defines it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Definition {
    pub(super) coordinates: Coordinates,
    /// The origin, a point on the z axis, and a point in the xz plane.
    pub(super) anchors: [Anchor; 3],
}

/// The systems of one partition of a deck, by their ids. Only those that are used are worked out.
#[derive(Default)]
pub(super) struct Systems<'a> {
    /// Each definition is kept with the line of its card.
    definitions: HashMap<i64, (Definition, Scanner<'a>)>,
    resolved: HashMap<i64, System>,
    /// The systems that wait for the one that is being worked out.
    chain: Vec<i64>,
}

impl<'a> Systems<'a> {
    /// Notes a card. It may be repeated, but only with the same values.
    pub(super) fn define(&mut self, id: i64, definition: Definition, line: Scanner<'a>) -> Result<()> {
        if let Some((earlier, _)) = self.definitions.insert(id, (definition, line))
            && earlier != definition
        {
            return Err(line.error(format!("coordinate system {id} is defined twice, differently")));
        }
        Ok(())
    }

    /// A system that has been worked out.
    pub(super) fn resolved(&self, id: i64) -> Option<System> {
        self.resolved.get(&id).copied()
    }

    /// Works out the system that the card at `user` names. `grid_point` finds a grid point by its id.
    pub(super) fn resolve(
        &mut self,
        id: i64,
        user: Scanner<'a>,
        grid_point: &impl Fn(i64) -> Option<LocalPoint>,
    ) -> Result<System> {
        if id == BASIC {
            return Ok(System { coordinates: Coordinates::Rectangular, placement: Placement::GLOBAL });
        }
        if let Some(system) = self.resolved(id) {
            return Ok(system);
        }
        let Some(&(definition, line)) = self.definitions.get(&id) else {
            return Err(user.error(format!("no CORD1R, C or S or CORD2R, C or S card defines coordinate system {id}")));
        };
        if self.chain.contains(&id) {
            return Err(line.error(format!("coordinate system {id} is defined in terms of itself")));
        }
        if self.chain.len() == MAX_CHAIN {
            return Err(line.error(format!("more than {MAX_CHAIN} coordinate systems are defined each in the next")));
        }

        self.chain.push(id);
        let mut in_basic = [[0.0; 3]; 3];
        for (point, anchor) in in_basic.iter_mut().zip(definition.anchors) {
            let local = match anchor {
                Anchor::Point(local) => local,
                Anchor::Grid(grid) => grid_point(grid).ok_or_else(|| {
                    line.error(format!("coordinate system {id} uses grid point {grid}, which does not exist"))
                })?,
            };
            *point = self.resolve(local.system, line, grid_point)?.to_basic(local.point);
        }
        self.chain.pop();

        let [origin, on_z_axis, in_xz_plane] = in_basic;
        let placement = Placement::through(origin, Axis::Z, on_z_axis, in_xz_plane)
            .ok_or_else(|| line.error(format!("the three points of coordinate system {id} are in line")))?;
        let system = System { coordinates: definition.coordinates, placement };
        self.resolved.insert(id, system);
        Ok(system)
    }
}
