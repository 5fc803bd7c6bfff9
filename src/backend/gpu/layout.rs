//! The structures that pass to and from the shaders. A test holds them to naga's layout.

use bytemuck::{Pod, Zeroable};

use crate::metric::{Metric, Source, UNBOUNDED};

/// The threads in a workgroup.
pub(crate) const WORKGROUP: usize = 64;
/// The elements that one workgroup reduces.
pub(super) const TILE: usize = 128 * WORKGROUP;
/// The nodes that go to the device together.
pub(super) const PAGE: usize = 1 << 10;
/// The sizes that one thread of a survey adds up.
pub(super) const SIZES_PER_SUM: usize = 16;
/// A node has three coordinates of 64 bits, in either precision.
pub(crate) const POINT_BYTES: usize = size_of::<[u64; 3]>();
/// From this magnitude, a shader's value is [`UNBOUNDED`] after rounding.
pub(super) const UNBOUNDED_FROM: f64 = UNBOUNDED / 10.0;

/// A row for the status and one for each metric. Like [`MAX_RECIPES`], it grows with the catalogue.
pub(crate) const MAX_ROWS: usize = 1 + Metric::COUNT;
/// There is a recipe for each TMOP metric.
pub(super) const MAX_RECIPES: usize = {
    let mut count = 0;
    let mut metrics = Metric::ALL;
    while let [metric, rest @ ..] = metrics {
        count += matches!(metric.source(), Source::Tmop) as usize;
        metrics = rest;
    }
    count
};

/// The bytes of a uniform buffer that every device takes.
pub(super) const UNIFORM_LIMIT: usize = 16 << 10;
const _: () = assert!(size_of::<Params<f64>>() <= UNIFORM_LIMIT, "the ranges need a storage buffer by now");

/// The shaders' `Real`.
pub(crate) trait Real: Pod + Into<f64> + Send + Sync {
    fn nearest(value: f64) -> Self;

    /// The greatest that is not above a value.
    fn rounded_down(value: f64) -> Self;

    /// The nearest within the range that shaders can compute with.
    fn of(value: f64) -> Self {
        Self::nearest(value.clamp(-1e30, 1e30))
    }
}

impl Real for f32 {
    fn nearest(value: f64) -> Self {
        value as f32
    }

    fn rounded_down(value: f64) -> Self {
        let nearest = value as f32;
        if f64::from(nearest) > value { nearest.next_down() } else { nearest }
    }
}

impl Real for f64 {
    fn nearest(value: f64) -> Self {
        value
    }

    fn rounded_down(value: f64) -> Self {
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

/// Where a structure's fields lie.
#[cfg(test)]
pub(super) struct Layout {
    pub(super) name: &'static str,
    pub(super) size: usize,
    pub(super) offsets: Vec<(&'static str, usize)>,
}

/// Declares structures over a [`Real`] `R` that have WGSL twins of the same names, where their fields are explained.
macro_rules! shared_with_shaders {
    ($($(#[$doc:meta])+ struct $name:ident { $($field:ident: $kind:ty),* $(,)? })*) => {
        $(
            $(#[$doc])+
            #[derive(Clone, Copy, Pod, Zeroable)]
            #[repr(C, packed)]
            pub(crate) struct $name<R> { $(pub(crate) $field: $kind),* }
        )*

        #[cfg(test)]
        pub(super) fn layouts<R>() -> Vec<Layout> {
            vec![$(Layout {
                name: stringify!($name),
                size: size_of::<$name<R>>(),
                offsets: vec![$((stringify!($field), std::mem::offset_of!($name<R>, $field))),*],
            }),*]
        }
    };
}

shared_with_shaders! {
    /// A TMOP metric as weights and powers of a shape term and a volume term.
    struct Recipe {
        shape_weight: R, volume_weight: R, shape_power: R, volume_power: R,
        shape: u32, volume: u32, slot: u32, unused: u32,
    }
    /// A metric's acceptable range.
    struct Range { low: R, high: R, unused_1: R, unused_2: R }
    /// All that a kernel is told besides the mesh.
    struct Params {
        normal_x: R, normal_y: R, normal_z: R, to_mesh_units: R,
        mean_size: R, mean_corner_size: R, target_size: R, sample_inset: R,
        count: u32, stride: u32, node_count: u32, node_mask: u32,
        recipe_count: u32, limit_count: u32, largest_sample: u32, curved: u32,
        tangents_end: u32, crosses_end: u32, terms_end: u32, workspace_stride: u32,
        slot_count: u32, unused_1: u32, unused_2: u32, unused_3: u32,
        recipes: [Recipe<R>; MAX_RECIPES],
        ranges: [Range<R>; MAX_ROWS],
    }
    /// A requirement's comparison.
    struct Limit { sign: R, least: R, floor: R, slot: u32, unused: u32 }
    /// One product in the sums that bound a curved element's determinant.
    struct Term { left: u32, right: u32, ends: u32, axis: u32, weight: R, share: R }
    /// How a reduction judges and bins one row.
    struct ReductionParams {
        low: R, high: R, sign: R, bar: R,
        per_unit: f32, shift: f32, scale: u32, bins: u32, first_bin: u32, unused: u32,
    }
    /// The statistics of one tile of a row.
    struct Moments {
        least: R, greatest: R, mean: R, squares: R,
        count: u32, unbounded: u32, outside: u32, unused: u32,
    }
    /// An element among the worst.
    struct Ranked { value: R, element: u32, unused: u32 }
    /// Some elements' part of a survey.
    struct SizeSum { size: R, count: u32, unused: u32 }
}

/// The size of a reduction, as in `shaders/common/reduction.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct ReductionSize {
    pub(super) count: u32,
    pub(super) stride: u32,
    pub(super) tiles: u32,
    pub(super) keep: u32,
}

/// How stored nodes are read, as in `shaders/entry/convert_nodes.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Conversion {
    pub(super) origin_low: [u32; 3],
    pub(super) exponent: i32,
    pub(super) origin_high: [u32; 3],
    pub(super) node_count: u32,
    pub(super) axes: u32,
    pub(super) coordinate_words: u32,
    pub(super) first_word: u32,
    pub(super) unused: u32,
}

/// The items in some bytes, at any alignment.
pub(crate) fn items<T: Pod>(bytes: &[u8]) -> impl Iterator<Item = T> {
    bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned)
}
