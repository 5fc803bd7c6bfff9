//! Nodes, and the systems and instances that place them.

use super::keywords::{Keyword, fields, int, lines, reals};
use crate::error::Result;
use crate::io::draft::{ParsedMesh, in_waves};
use crate::io::node_ids::NodeIds;
use crate::io::placement::{Placement, from_cylindrical, from_spherical};
use crate::io::text::Scanner;

/// Adds the nodes among some keywords to the draft, and returns their positions among those added.
pub(super) fn read(keywords: &[&Keyword<'_>], draft: &mut ParsedMesh<'_>) -> Result<NodeIds> {
    let (mut ids, first) = (NodeIds::default(), draft.points.len());
    let (mut system, mut instance) = (Placement::GLOBAL, Placement::GLOBAL);
    for keyword in keywords {
        match keyword.name.as_str() {
            "SYSTEM" => system = local_system(keyword)?,
            "INSTANCE" => (system, instance) = (Placement::GLOBAL, instance_placement(keyword)?),
            "NODE" => {
                let rectangular = to_rectangular(keyword)?;
                let chunks = keyword.data.iter().flat_map(|text| text.chunks()).collect();
                let parse = |chunk| lines(chunk).map(node).collect::<Result<Vec<_>>>();
                in_waves(chunks, parse, |nodes| {
                    for (id, point) in nodes {
                        let point = rectangular(point);
                        let point = if system == Placement::GLOBAL { point } else { system.to_global(point) };
                        let Some(earlier) = ids.insert(id) else {
                            draft.add_point(point)?;
                            continue;
                        };
                        if std::mem::replace(&mut draft.points[first + earlier as usize], point) != point {
                            draft.count("nodes defined again in another place, where the last one counts", 1);
                        }
                    }
                    Ok(())
                })?;
            }
            _ => {}
        }
    }
    if instance != Placement::GLOBAL {
        draft.points[first..].iter_mut().for_each(|point| *point = instance.to_global(*point));
    }
    Ok(ids)
}

fn node(line: Scanner<'_>) -> Result<(i64, [f64; 3])> {
    let mut fields = fields(line.rest());
    Ok((int(&line, fields.next().unwrap_or_default(), "a node number")?, reals(&line, fields)?))
}

fn to_rectangular(keyword: &Keyword<'_>) -> Result<fn([f64; 3]) -> [f64; 3]> {
    Ok(match keyword.parameter("SYSTEM").unwrap_or("R".into()).to_ascii_uppercase().as_str() {
        "R" => |point| point,
        "C" => from_cylindrical,
        "S" => |[radius, azimuth, elevation]| from_spherical(radius, azimuth, elevation),
        other => return Err(keyword.line.error(format!("SYSTEM is {other:?}, not R, C or S"))),
    })
}

/// An origin; optionally a point on the x axis; optionally, on a second line, one in the xy plane.
fn local_system(keyword: &Keyword<'_>) -> Result<Placement> {
    let mut lines = keyword.lines();
    let Some(line) = lines.next() else { return Ok(Placement::GLOBAL) };
    let [x, y, z, on_axis @ ..] = reals::<6>(&line, fields(line.rest()))?;
    let placement = match lines.next() {
        Some(second) => Placement::through([x, y, z], 0, on_axis, reals(&second, fields(second.rest()))?),
        None if fields(line.rest()).skip(3).all(<[u8]>::is_empty) => Some(Placement::shifted([x, y, z])),
        // The z axis stays, and the x axis is projected on the xy plane.
        None => Placement::through([x, y, z], 2, [x, y, z + 1.0 + z.abs()], on_axis),
    };
    placement.ok_or_else(|| line.error("the points of *SYSTEM do not define axes: they are in line"))
}

/// A translation, then a turn about an axis through two points.
fn instance_placement(keyword: &Keyword<'_>) -> Result<Placement> {
    let mut placement = Placement::GLOBAL;
    for (position, line) in keyword.lines().enumerate() {
        let [a, b, c, d, e, f, degrees] = reals(&line, fields(line.rest()))?;
        let is_short = fields(line.rest()).skip(3).all(<[u8]>::is_empty);
        placement = match position {
            0 if is_short => Placement::shifted([a, b, c]),
            0 | 1 if degrees == 0.0 && !is_short => placement,
            0 | 1 if !is_short => (placement.turned([a, b, c], [d, e, f], degrees))
                .ok_or_else(|| line.error("the two points of the axis of rotation are the same"))?,
            _ => return Err(line.error("*INSTANCE takes one line for a translation, then one for a rotation")),
        };
    }
    Ok(placement)
}
