//! The functions of `verdict.h`, family by family.

use std::ffi::{c_int, c_uint};

use meshgauge::{Family, Metric};

use super::FamilyTable;
use crate::outputs::Out;

/// Exports the functions of a family: the one for several metrics, the one that sets its size if it has one, and one
/// for each metric. The metrics must be in the order of `verdict.h`.
macro_rules! family {
    ($family:ident, $quality:ident $(, $set_size:ident)?; $($function:ident: $metric:ident,)*) => {
        // The block gives each family its own `COUNT` and `TABLE`.
        const _: () = {
            const COUNT: usize = [$(Metric::$metric),*].len();
            static TABLE: FamilyTable<COUNT> = FamilyTable::new(Family::$family, [$(Metric::$metric),*]);

            // The header's struct of `COUNT` doubles has the layout of an array of them.
            #[unsafe(no_mangle)]
            unsafe extern "C" fn $quality(
                count: c_int,
                nodes: *const [f64; 3],
                flags: c_uint,
                out: Out<[f64; COUNT]>,
            ) -> f64 {
                // SAFETY: by the header's contract, `nodes` is null or points to `count` nodes.
                unsafe { TABLE.quality(count, nodes, flags, out) }
            }

            $(
                #[unsafe(no_mangle)]
                extern "C" fn $set_size(size: f64) {
                    TABLE.set_size(size);
                }
            )?

            $(
                #[unsafe(no_mangle)]
                unsafe extern "C" fn $function(count: c_int, nodes: *const [f64; 3]) -> f64 {
                    // SAFETY: by the header's contract, `nodes` is null or points to `count` nodes.
                    unsafe { TABLE.single_metric(count, nodes, Metric::$metric) }
                }
            )*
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
