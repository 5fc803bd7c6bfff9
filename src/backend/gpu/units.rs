//! The coordinates in which the shaders see a mesh.

use crate::backend::Precision;

/// The mesh is at most 2 to this power across, in mesh units.
const EXTENT_BITS: i32 = 16;
/// Fixed-point steps in a mesh unit, as in `shaders/common/load/fixed.wgsl`.
const STEPS: f64 = (1u64 << 45) as f64;

/// A shift and a power of two that bring a whole mesh into 62 bits. Since the same units serve every
/// batch, an element's results do not depend on the batch that it is in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MeshUnits {
    origin: [f64; 3],
    /// A mesh unit in the mesh's own unit of length.
    pub(crate) unit: f64,
}

impl MeshUnits {
    /// `None` for a mesh so large or small that the squares of its volumes leave f64's range.
    pub(crate) fn of([low, high]: [[f64; 3]; 2]) -> Option<Self> {
        let extent = (0..3).map(|axis| high[axis] - low[axis]).fold(0.0, f64::max);
        // The shift is exact between numbers within a factor of 2 (Sterbenz), and not needed otherwise.
        let shift = |axis: usize| {
            let nearest = low[axis].abs().min(high[axis].abs());
            if nearest > high[axis] - low[axis] { low[axis] } else { 0.0 }
        };
        if !(1e-35..1e35).contains(&extent) {
            return None;
        }
        let unit = 2f64.powi(extent.log2().floor() as i32 + 1 - EXTENT_BITS);
        Some(Self { origin: [0, 1, 2].map(shift), unit })
    }

    /// A length, area or volume in mesh units.
    pub(crate) fn in_mesh_units(&self, value: f64, length_power: i32) -> f64 {
        value / self.unit.powi(length_power)
    }

    /// The power of two that turns a length into fixed-point steps, and the origin in steps, modulo 2⁶⁴.
    pub(crate) fn fixed_point(&self) -> (i32, [u64; 3]) {
        let steps = STEPS / self.unit;
        (steps.log2().round() as i32, self.origin.map(|origin| (origin * steps) as i128 as u64))
    }

    /// Turns positions into what the loader of a precision reads.
    pub(crate) fn encoder(self, precision: Precision) -> impl Fn([f64; 3]) -> [u64; 3] + Sync {
        let steps = STEPS / self.unit;
        move |position| match precision {
            Precision::F64 => position.map(f64::to_bits),
            Precision::F32 => [0, 1, 2].map(|axis| ((position[axis] - self.origin[axis]) * steps) as i64 as u64),
        }
    }
}
