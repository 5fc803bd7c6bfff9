//! Nodes, and the systems and instances that place them.

use super::keywords::{Keyword, data_lines, fields, int, reals};
use crate::error::Result;
use crate::io::read::tools::node_ids::NodeIds;
use crate::io::read::tools::parallel::parse_chunks;
use crate::io::read::tools::parsed_mesh::ParsedMesh;
use crate::io::read::tools::placement::{Axis, Placement, from_cylindrical, from_spherical};
use crate::io::read::tools::text::Scanner;

/// Adds the nodes among some keywords to the mesh, and returns their positions among those added.
pub(super) fn read<'a>(keywords: impl Iterator<Item = &'a Keyword<'a>>, mesh: &mut ParsedMesh<'_>) -> Result<NodeIds> {
    let mut reader = NodeReader { ids: NodeIds::default(), first_node: mesh.points.len(), system: Placement::GLOBAL };
    let mut instance = Placement::GLOBAL;
    for keyword in keywords {
        match keyword.name.as_str() {
            "NODE" => reader.read(keyword, mesh)?,
            "SYSTEM" => reader.system = local_system(keyword)?,
            "INSTANCE" => {
                reader.system = Placement::GLOBAL;
                instance = instance_placement(keyword)?;
            }
            _ => {}
        }
    }
    if instance != Placement::GLOBAL {
        for point in &mut mesh.points[reader.first_node..] {
            *point = instance.to_global(*point);
        }
    }
    Ok(reader.ids)
}

/// Reads the `*NODE` keywords of one body.
struct NodeReader {
    ids: NodeIds,
    /// The position in the mesh of the body's first node.
    first_node: usize,
    /// The system of the latest `*SYSTEM`.
    system: Placement,
}

impl NodeReader {
    fn read(&mut self, keyword: &Keyword<'_>, mesh: &mut ParsedMesh<'_>) -> Result<()> {
        let to_rectangular = conversion(keyword)?;
        let is_local = self.system != Placement::GLOBAL;
        let chunks: Vec<_> = keyword.data.iter().flat_map(|text| text.chunks()).collect();
        let parse = |chunk| data_lines(chunk).map(Node::parse).collect::<Result<Vec<_>>>();
        parse_chunks(&chunks, parse, |nodes| {
            for node in nodes {
                let point = to_rectangular(node.point);
                let point = if is_local { self.system.to_global(point) } else { point };
                self.add(node.id, point, mesh)?;
            }
            Ok(())
        })
    }

    #[inline]
    fn add(&mut self, id: i64, point: [f64; 3], mesh: &mut ParsedMesh<'_>) -> Result<()> {
        let Some(earlier) = self.ids.insert(id) else { return mesh.add_point(point) };
        let replaced = std::mem::replace(&mut mesh.points[self.first_node + earlier as usize], point);
        if replaced != point {
            mesh.warn_with_count("nodes defined again in another place, where the last one counts", 1);
        }
        Ok(())
    }
}

/// A data line of `*NODE`.
struct Node {
    id: i64,
    point: [f64; 3],
}

impl Node {
    fn parse(line: Scanner<'_>) -> Result<Self> {
        let mut fields = fields(&line);
        let id = int(&line, fields.next().unwrap_or_default(), "a node number")?;
        Ok(Self { id, point: reals(&line, fields)? })
    }
}

/// Turns the coordinates of a `*NODE` into rectangular ones.
type Conversion = fn([f64; 3]) -> [f64; 3];

fn conversion(keyword: &Keyword<'_>) -> Result<Conversion> {
    let letter = keyword.parameter("SYSTEM").unwrap_or("R".into()).to_ascii_uppercase();
    match letter.as_str() {
        "R" => Ok(std::convert::identity),
        "C" => Ok(from_cylindrical),
        "S" => Ok(from_spherical),
        other => Err(keyword.line.error(format!("SYSTEM is {other:?}, not R, C or S"))),
    }
}

/// Reads `*SYSTEM`: an origin; optionally a point on the x axis; optionally, on a second line, one in the xy plane.
fn local_system(keyword: &Keyword<'_>) -> Result<Placement> {
    let mut lines = keyword.data_lines();
    let Some(line) = lines.next() else { return Ok(Placement::GLOBAL) };
    let [x, y, z, on_x_axis @ ..] = reals::<6>(&line, fields(&line))?;
    let origin = [x, y, z];
    let placement = if let Some(second) = lines.next() {
        let in_xy_plane = reals(&second, fields(&second))?;
        Placement::through(origin, Axis::X, on_x_axis, in_xy_plane)
    } else if has_one_point(&line) {
        Some(Placement::shifted(origin))
    } else {
        // The z axis stays, and the x axis is projected on the xy plane. The step up is too large to be rounded away.
        let above_origin = [x, y, z + 1.0 + z.abs()];
        Placement::through(origin, Axis::Z, above_origin, on_x_axis)
    };
    placement.ok_or_else(|| line.error("the points of *SYSTEM do not define axes: they are in line"))
}

/// Reads the data of `*INSTANCE`: a translation, then a turn about an axis through two points. Each is optional.
fn instance_placement(keyword: &Keyword<'_>) -> Result<Placement> {
    let mut placement = Placement::GLOBAL;
    for (position, line) in keyword.data_lines().enumerate() {
        let [x, y, z, axis_end @ .., degrees] = reals::<7>(&line, fields(&line))?;
        let is_translation = has_one_point(&line);
        let last_position = if is_translation { 0 } else { 1 };
        if position > last_position {
            return Err(line.error("*INSTANCE takes one line for a translation, then one for a rotation"));
        }
        if is_translation {
            placement = Placement::shifted([x, y, z]);
        } else if degrees != 0.0 {
            let turned = placement.turned([x, y, z], axis_end, degrees);
            placement = turned.ok_or_else(|| line.error("the two points of the axis of rotation are the same"))?;
        }
    }
    Ok(placement)
}

/// Whether all fields of a line after the first three are blank.
fn has_one_point(line: &Scanner<'_>) -> bool {
    fields(line).skip(3).all(<[u8]>::is_empty)
}
