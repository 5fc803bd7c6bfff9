//! A unit of length of its own for an element so large or small that its formulas would leave f64's range.

use super::measure_unscaled;
use crate::kernels::chunk::{Chunk, Quantity};
use crate::kernels::real::{Isa, Real};
use crate::mesh::Points;
use crate::plan::Plan;

/// Measures one element again at unit size, in `scratch`. Scaling by a power of two changes no digit.
pub(super) fn measure_rescaled(plan: &Plan, chunk: &mut Chunk, position: usize, scratch: &mut Chunk) {
    let kind = chunk.coordinates.kind;
    let nodes = chunk.coordinates.nodes(position);
    let mut points: Vec<[f64; 3]> = (0..kind.node_count()).map(|node| nodes.position(node, 0)).collect();
    let reach = reach(&points);
    let Some(unit) = choose_unit(reach) else { return };

    // Bring the nodes, and the sizes with which metrics compare, into that unit.
    for point in &mut points {
        for (coordinate, reach) in point.iter_mut().zip(reach) {
            // A coordinate that all nodes share may be too large to scale, and does not matter.
            *coordinate = if reach > 0.0 { *coordinate / unit } else { 0.0 };
        }
    }
    let dimension = plan.family.dimension() as i32;
    let scaled_plan = Plan {
        mean_size: size_in_element(plan.mean_size, unit, dimension),
        mean_corner_size: size_in_element(plan.mean_corner_size, unit, dimension),
        ..plan.clone()
    };
    let target_size = chunk.rows.get(Quantity::TARGET)[position];
    scratch.rows.get_mut(Quantity::TARGET)[0] = size_in_element(target_size, unit, dimension);

    let connectivity: Vec<u32> = (0..points.len() as u32).collect();
    scratch.coordinates.gather(kind, &Points::from(&points), &connectivity);
    measure_unscaled(Isa::Scalar, &scaled_plan, scratch);

    let mut copy_back = |row: Quantity, length_power: i32| {
        chunk.rows.get_mut(row)[position] = size_in_mesh(scratch.rows.get(row)[0], unit, length_power);
    };
    for definition in &plan.definitions {
        copy_back(Quantity::of(definition.metric()), definition.unit().length_power());
    }
    copy_back(Quantity::STATUS, 0);
    copy_back(Quantity::CORNER_SIZE, dimension);
}

/// Half the greatest distance from the first point, along each axis. The whole distance could overflow.
fn reach(points: &[[f64; 3]]) -> [f64; 3] {
    let mut reach = [0.0; 3];
    for point in points {
        for axis in 0..3 {
            let distance = (point[axis] / 2.0 - points[0][axis] / 2.0).abs();
            reach[axis] = f64::max(reach[axis], distance);
        }
    }
    reach
}

/// A power of two near the greatest reach; `None` if all nodes lie at one point.
fn choose_unit([x, y, z]: [f64; 3]) -> Option<f64> {
    let greatest = x.max(y).max(z);
    if greatest == 0.0 {
        return None;
    }
    let exponent = greatest.log2() as i32;
    Some(2f64.powi(exponent.clamp(-1022, 1022)))
}

/// Turns a power of a length from the mesh's unit into the element's.
fn size_in_element(mut size: f64, unit: f64, length_power: i32) -> f64 {
    for _ in 0..length_power {
        size /= unit;
    }
    size.min(f64::MAX)
}

/// Turns a power of a length from the element's unit into the mesh's.
fn size_in_mesh(size: f64, unit: f64, length_power: i32) -> f64 {
    let mut magnitude = size.abs();
    for _ in 0..length_power {
        magnitude *= unit;
    }
    // A size beyond the range of f64 keeps its sign, which orients a planar mesh.
    magnitude.clamp(0f64.next_up(), f64::MAX).signed_like(size)
}
