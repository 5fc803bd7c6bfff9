//! The C interface of the Verdict manual: one element at a time.

use std::cell::RefCell;
use std::ffi::{c_int, c_uint};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use meshgauge::Metric::{self, *};
use meshgauge::{ElementGauge, Error, Family, MetricSet, Request};

use crate::boundary::{Out, Result, array, given, guarded};

/// The bits of each family's reference size.
static SIZES: [AtomicU64; Family::ALL.len()] = [const { AtomicU64::new(0) }; Family::ALL.len()];

/// How many gauges a thread keeps: enough for a loop that calls every function of a family in turn.
const GAUGES_KEPT: usize = 32;

/// A family, its request flags and the bits of its reference size.
type Key = (Family, c_uint, u64);

thread_local! {
    /// Planning costs more than measuring one element.
    static GAUGES: RefCell<Vec<(Key, Box<ElementGauge>)>> = const { RefCell::new(Vec::new()) };
}

/// The metrics of a family, in the order of their flags and of the fields of their struct.
struct Table<const N: usize>(Family, [Metric; N]);

impl<const N: usize> Table<N> {
    fn gauge(&self, flags: c_uint, size: f64) -> Result<ElementGauge> {
        let flagged = self.1.iter().enumerate().filter(|(bit, _)| flags >> bit & 1 == 1).map(|(_, &metric)| metric);
        let needs_size = |metric: &Metric| matches!(metric, RelativeSizeSquared | ShapeAndSize | ShearAndSize);
        Ok(ElementGauge::new(if size > 0.0 && size.is_finite() {
            Request::new(flagged.collect::<MetricSet>()).reference_size(size)
        } else {
            Request::new(flagged.filter(|metric| !needs_size(metric)).collect::<MetricSet>())
        })?)
    }

    /// # Safety
    /// `nodes` must be null or point to `count` nodes.
    unsafe fn measure(&self, count: c_int, nodes: *const [f64; 3], flags: c_uint) -> Result<[f64; N]> {
        let family = self.0;
        if count < family.corner_count() as c_int {
            return Err(Error::InvalidMesh(format!("a {family} cannot have {count} nodes")).into());
        }
        let corners = unsafe { array(nodes, family.corner_count(), "the coordinates") }?;
        let key = (family, flags, SIZES[family as usize].load(Relaxed));
        let with = |gauges: &mut Vec<(Key, Box<ElementGauge>)>| {
            let position = match gauges.iter().position(|(own, _)| *own == key) {
                Some(position) => position,
                None => {
                    gauges.truncate(GAUGES_KEPT - 1);
                    gauges.insert(0, (key, Box::new(self.gauge(flags, f64::from_bits(key.2))?)));
                    0
                }
            };
            let found = gauges[position].1.measure(family.linear(), corners)?;
            Ok(self.1.map(|metric| found.get(metric).unwrap_or(0.0)))
        };
        // The gauges are gone in a destructor that runs as the thread ends.
        GAUGES.try_with(|gauges| with(&mut gauges.borrow_mut())).unwrap_or_else(|_| with(&mut Vec::new()))
    }

    unsafe fn quality(&self, count: c_int, nodes: *const [f64; 3], flags: c_uint, out: Out<[f64; N]>) -> f64 {
        let code = guarded(|| {
            let values = given(out, "the output")?.write([f64::NAN; N]);
            *values = unsafe { self.measure(count, nodes, flags) }?;
            Ok(())
        });
        if code == 0 { 0.0 } else { f64::NAN }
    }

    unsafe fn one(&self, count: c_int, nodes: *const [f64; 3], metric: Metric) -> f64 {
        let bit = self.1.iter().take_while(|&&own| own != metric).count();
        let mut value = f64::NAN;
        guarded(|| unsafe { self.measure(count, nodes, 1 << bit) }.map(|values| value = values[bit]));
        value
    }
}

/// Exports the functions of a family. The metrics must be in the order of `verdict.h`.
macro_rules! family {
    ($family:ident, $quality:ident $(, $set_size:ident)?; $($function:ident: $metric:ident,)*) => {
        const _: () = {
            const COUNT: usize = [$($metric),*].len();
            const TABLE: Table<COUNT> = Table(Family::$family, [$($metric),*]);

            #[unsafe(no_mangle)]
            unsafe extern "C" fn $quality(
                count: c_int,
                nodes: *const [f64; 3],
                flags: c_uint,
                out: Out<[f64; COUNT]>,
            ) -> f64 {
                unsafe { TABLE.quality(count, nodes, flags, out) }
            }

            $(#[unsafe(no_mangle)]
            extern "C" fn $set_size(size: f64) {
                SIZES[Family::$family as usize].store(size.to_bits(), Relaxed);
            })?

            $(#[unsafe(no_mangle)]
            unsafe extern "C" fn $function(count: c_int, nodes: *const [f64; 3]) -> f64 {
                unsafe { TABLE.one(count, nodes, $metric) }
            })*
        };
    };
}

family! {
    Tri, v_tri_quality, v_set_tri_size;
    v_tri_area: Area,
    v_tri_aspect_frobenius: AspectFrobenius,
    v_tri_aspect_ratio: AspectRatio,
    v_tri_condition: Condition,
    v_tri_distortion: Distortion,
    v_tri_edge_ratio: EdgeRatio,
    v_tri_maximum_angle: MaxAngle,
    v_tri_minimum_angle: MinAngle,
    v_tri_radius_ratio: RadiusRatio,
    v_tri_relative_size_squared: RelativeSizeSquared,
    v_tri_scaled_jacobian: ScaledJacobian,
    v_tri_shape: Shape,
    v_tri_shape_and_size: ShapeAndSize,
}

family! {
    Quad, v_quad_quality, v_set_quad_size;
    v_quad_area: Area,
    v_quad_aspect_ratio: AspectRatio,
    v_quad_condition: Condition,
    v_quad_distortion: Distortion,
    v_quad_edge_ratio: EdgeRatio,
    v_quad_jacobian: Jacobian,
    v_quad_max_aspect_frobenius: MaxAspectFrobenius,
    v_quad_max_edge_ratio: MaxEdgeRatio,
    v_quad_maximum_angle: MaxAngle,
    v_quad_med_aspect_frobenius: MedAspectFrobenius,
    v_quad_minimum_angle: MinAngle,
    v_quad_oddy: Oddy,
    v_quad_radius_ratio: RadiusRatio,
    v_quad_relative_size_squared: RelativeSizeSquared,
    v_quad_scaled_jacobian: ScaledJacobian,
    v_quad_shape: Shape,
    v_quad_shape_and_size: ShapeAndSize,
    v_quad_shear: Shear,
    v_quad_shear_and_size: ShearAndSize,
    v_quad_skew: Skew,
    v_quad_stretch: Stretch,
    v_quad_taper: Taper,
    v_quad_warpage: Warpage,
}

family! {
    Tet, v_tet_quality, v_set_tet_size;
    v_tet_aspect_beta: AspectBeta,
    v_tet_aspect_delta: AspectDelta,
    v_tet_aspect_frobenius: AspectFrobenius,
    v_tet_aspect_gamma: AspectGamma,
    v_tet_aspect_ratio: AspectRatio,
    v_tet_collapse_ratio: CollapseRatio,
    v_tet_condition: Condition,
    v_tet_distortion: Distortion,
    v_tet_edge_ratio: EdgeRatio,
    v_tet_jacobian: Jacobian,
    v_tet_minimum_angle: MinAngle,
    v_tet_radius_ratio: RadiusRatio,
    v_tet_relative_size_squared: RelativeSizeSquared,
    v_tet_scaled_jacobian: ScaledJacobian,
    v_tet_shape: Shape,
    v_tet_shape_and_size: ShapeAndSize,
    v_tet_volume: Volume,
}

family! { Pyramid, v_pyramid_quality; v_pyramid_volume: Volume, }

family! { Wedge, v_wedge_quality; v_wedge_volume: Volume, }

family! { Knife, v_knife_quality; v_knife_volume: Volume, }

family! {
    Hex, v_hex_quality, v_set_hex_size;
    v_hex_condition: Condition,
    v_hex_diagonal: Diagonal,
    v_hex_dimension: Dimension,
    v_hex_distortion: Distortion,
    v_hex_edge_ratio: EdgeRatio,
    v_hex_jacobian: Jacobian,
    v_hex_max_aspect_frobenius: MaxAspectFrobenius,
    v_hex_max_edge_ratio: MaxEdgeRatio,
    v_hex_med_aspect_frobenius: MedAspectFrobenius,
    v_hex_oddy: Oddy,
    v_hex_relative_size_squared: RelativeSizeSquared,
    v_hex_scaled_jacobian: ScaledJacobian,
    v_hex_shape: Shape,
    v_hex_shape_and_size: ShapeAndSize,
    v_hex_shear: Shear,
    v_hex_shear_and_size: ShearAndSize,
    v_hex_skew: Skew,
    v_hex_stretch: Stretch,
    v_hex_taper: Taper,
    v_hex_volume: Volume,
}
