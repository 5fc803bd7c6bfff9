//! The structures that pass to and from the shaders. A test holds them to naga's layout.

use bytemuck::{Pod, Zeroable};

pub(crate) const WORKGROUP: usize = 64;
/// The elements that one workgroup reduces.
pub(crate) const TILE: usize = 128 * WORKGROUP;
pub(crate) const MAX_RECIPES: usize = 32;
pub(crate) const MAX_LIMITS: usize = 32;
pub(crate) const MAX_ROWS: usize = 64;

/// The shaders' `Real`.
pub(crate) trait Real: Pod + Into<f64> + Send + Sync {
    fn nearest(value: f64) -> Self;

    /// The nearest within the range that shaders can compute with.
    fn of(value: f64) -> Self {
        Self::nearest(value.clamp(-1e30, 1e30))
    }
}

impl Real for f32 {
    fn nearest(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    fn nearest(value: f64) -> Self {
        value
    }
}

/// Evaluates an expression in which `R` is the [`Real`] of a precision.
macro_rules! with_real {
    ($precision:expr, $real:ident => $body:expr) => {
        if $precision == $crate::backend::Precision::F64 {
            type $real = f64;
            $body
        } else {
            type $real = f32;
            $body
        }
    };
}
pub(crate) use with_real;

macro_rules! shared_with_shaders {
    ($(struct $name:ident { $($field:ident: $kind:ty),* $(,)? })*) => {
        $(
            #[derive(Clone, Copy, Pod, Zeroable)]
            #[repr(C, packed)]
            pub(crate) struct $name<R> { $(pub(crate) $field: $kind),* }
        )*

        /// Each structure's name and size, with the names and offsets of its fields.
        #[cfg(test)]
        pub(crate) fn layouts<R>() -> Vec<(&'static str, usize, Vec<(&'static str, usize)>)> {
            vec![$((stringify!($name), size_of::<$name<R>>(), vec![$((stringify!($field), std::mem::offset_of!($name<R>, $field))),*])),*]
        }
    };
}

shared_with_shaders! {
    struct Recipe {
        shape_weight: R, volume_weight: R, shape_power: R, volume_power: R,
        shape: u32, volume: u32, slot: u32, unused: u32,
    }
    struct Limit { sign: R, least: R, floor: R, unused: R, slot: u32, unused_1: [u32; 3] }
    struct Params {
        normal_x: R, normal_y: R, normal_z: R, to_mesh_units: R,
        mean_size: R, mean_corner_size: R, target_size: R, sample_inset: R,
        count: u32, stride: u32, node_count: u32, first_node: u32,
        recipe_count: u32, limit_count: u32, largest_sample: u32, curved: u32,
        tangents_end: u32, crosses_end: u32, terms_end: u32, workspace_stride: u32,
        recipes: [Recipe<R>; MAX_RECIPES],
        limits: [Limit<R>; MAX_LIMITS],
    }
    struct Term { left: u32, right: u32, ends: u32, axis: u32, weight: R, share: R }
    struct Row {
        low: R, high: R, sign: R, unused: R,
        per_unit: f32, shift: f32, scale: u32, bins: u32, first_bin: u32, unused_1: [u32; 3],
    }
    struct Rows { count: u32, stride: u32, tiles: u32, keep: u32, rows: [Row<R>; MAX_ROWS] }
    struct Moments { least: R, greatest: R, mean: R, squares: R, count: u32, unbounded: u32, outside: u32, unused: u32 }
    struct Ranked { value: R, element: u32, unused: u32 }
}

/// The items in some bytes, at any alignment.
pub(crate) fn items<T: Pod>(bytes: &[u8]) -> impl Iterator<Item = T> {
    bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned)
}
