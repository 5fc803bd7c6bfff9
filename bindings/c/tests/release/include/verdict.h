/* Frozen from release 0.1.0. Never edit this file: see tests/compat/release/README.md. */
/* The C interface of the Verdict manual, computed by meshgauge. Link with meshgauge_c.
 *
 * Values are meshgauge's: those of today's Verdict in VTK, but for the differences that the manual of meshgauge
 * lists. Only the corner nodes are read, however many nodes there are. An unbounded value is VERDICT_DBL_MAX. Too few
 * nodes, a null pointer or a coordinate that is not finite gives NaN, and meshgauge_last_error() names the cause.
 *
 * v_FAMILY_quality computes the metrics whose flags are set, sets the other fields to 0, and returns 0, or NaN on an
 * error. v_set_FAMILY_size sets, for all threads, the mean area or volume with which the metrics named "size" compare;
 * they are 0 until it is positive. Every function may be called from several threads at once.
 */
#ifndef MESHGAUGE_VERDICT_H
#define MESHGAUGE_VERDICT_H

#define VERDICT_DBL_MAX 1.0e+30
#define VERDICT_DBL_MIN 1.0e-30

/* Coordinates are never written, but C before C23 does not convert double (*)[3] to a pointer to const. */
#ifdef __cplusplus
#define VERDICT_ELEMENT int num_nodes, const double coordinates[][3]
extern "C" {
#else
#define VERDICT_ELEMENT int num_nodes, double coordinates[][3]
#endif

/* tri */

#define V_TRI_AREA (1 << 0)
#define V_TRI_ASPECT_FROBENIUS (1 << 1)
#define V_TRI_ASPECT_RATIO (1 << 2)
#define V_TRI_CONDITION (1 << 3)
#define V_TRI_DISTORTION (1 << 4)
#define V_TRI_EDGE_RATIO (1 << 5)
#define V_TRI_MAXIMUM_ANGLE (1 << 6)
#define V_TRI_MINIMUM_ANGLE (1 << 7)
#define V_TRI_RADIUS_RATIO (1 << 8)
#define V_TRI_RELATIVE_SIZE_SQUARED (1 << 9)
#define V_TRI_SCALED_JACOBIAN (1 << 10)
#define V_TRI_SHAPE (1 << 11)
#define V_TRI_SHAPE_AND_SIZE (1 << 12)
#define V_TRI_ALL ((1 << 13) - 1)

typedef struct TriMetricVals {
    double area;
    double aspect_frobenius;
    double aspect_ratio;
    double condition;
    double distortion;
    double edge_ratio;
    double maximum_angle;
    double minimum_angle;
    double radius_ratio;
    double relative_size_squared;
    double scaled_jacobian;
    double shape;
    double shape_and_size;
} TriMetricVals;

double v_tri_quality(VERDICT_ELEMENT, unsigned int request_flag, struct TriMetricVals *metric_vals);
void v_set_tri_size(double size);
double v_tri_area(VERDICT_ELEMENT);
double v_tri_aspect_frobenius(VERDICT_ELEMENT);
double v_tri_aspect_ratio(VERDICT_ELEMENT);
double v_tri_condition(VERDICT_ELEMENT);
double v_tri_distortion(VERDICT_ELEMENT);
double v_tri_edge_ratio(VERDICT_ELEMENT);
double v_tri_maximum_angle(VERDICT_ELEMENT);
double v_tri_minimum_angle(VERDICT_ELEMENT);
double v_tri_radius_ratio(VERDICT_ELEMENT);
double v_tri_relative_size_squared(VERDICT_ELEMENT);
double v_tri_scaled_jacobian(VERDICT_ELEMENT);
double v_tri_shape(VERDICT_ELEMENT);
double v_tri_shape_and_size(VERDICT_ELEMENT);

/* quad */

#define V_QUAD_AREA (1 << 0)
#define V_QUAD_ASPECT_RATIO (1 << 1)
#define V_QUAD_CONDITION (1 << 2)
#define V_QUAD_DISTORTION (1 << 3)
#define V_QUAD_EDGE_RATIO (1 << 4)
#define V_QUAD_JACOBIAN (1 << 5)
#define V_QUAD_MAX_ASPECT_FROBENIUS (1 << 6)
#define V_QUAD_MAX_EDGE_RATIO (1 << 7)
#define V_QUAD_MAXIMUM_ANGLE (1 << 8)
#define V_QUAD_MED_ASPECT_FROBENIUS (1 << 9)
#define V_QUAD_MINIMUM_ANGLE (1 << 10)
#define V_QUAD_ODDY (1 << 11)
#define V_QUAD_RADIUS_RATIO (1 << 12)
#define V_QUAD_RELATIVE_SIZE_SQUARED (1 << 13)
#define V_QUAD_SCALED_JACOBIAN (1 << 14)
#define V_QUAD_SHAPE (1 << 15)
#define V_QUAD_SHAPE_AND_SIZE (1 << 16)
#define V_QUAD_SHEAR (1 << 17)
#define V_QUAD_SHEAR_AND_SIZE (1 << 18)
#define V_QUAD_SKEW (1 << 19)
#define V_QUAD_STRETCH (1 << 20)
#define V_QUAD_TAPER (1 << 21)
#define V_QUAD_WARPAGE (1 << 22)
#define V_QUAD_ALL ((1 << 23) - 1)

typedef struct QuadMetricVals {
    double area;
    double aspect_ratio;
    double condition;
    double distortion;
    double edge_ratio;
    double jacobian;
    double max_aspect_frobenius;
    double max_edge_ratio;
    double maximum_angle;
    double med_aspect_frobenius;
    double minimum_angle;
    double oddy;
    double radius_ratio;
    double relative_size_squared;
    double scaled_jacobian;
    double shape;
    double shape_and_size;
    double shear;
    double shear_and_size;
    double skew;
    double stretch;
    double taper;
    double warpage;
} QuadMetricVals;

double v_quad_quality(VERDICT_ELEMENT, unsigned int request_flag, struct QuadMetricVals *metric_vals);
void v_set_quad_size(double size);
double v_quad_area(VERDICT_ELEMENT);
double v_quad_aspect_ratio(VERDICT_ELEMENT);
double v_quad_condition(VERDICT_ELEMENT);
double v_quad_distortion(VERDICT_ELEMENT);
double v_quad_edge_ratio(VERDICT_ELEMENT);
double v_quad_jacobian(VERDICT_ELEMENT);
double v_quad_max_aspect_frobenius(VERDICT_ELEMENT);
double v_quad_max_edge_ratio(VERDICT_ELEMENT);
double v_quad_maximum_angle(VERDICT_ELEMENT);
double v_quad_med_aspect_frobenius(VERDICT_ELEMENT);
double v_quad_minimum_angle(VERDICT_ELEMENT);
double v_quad_oddy(VERDICT_ELEMENT);
double v_quad_radius_ratio(VERDICT_ELEMENT);
double v_quad_relative_size_squared(VERDICT_ELEMENT);
double v_quad_scaled_jacobian(VERDICT_ELEMENT);
double v_quad_shape(VERDICT_ELEMENT);
double v_quad_shape_and_size(VERDICT_ELEMENT);
double v_quad_shear(VERDICT_ELEMENT);
double v_quad_shear_and_size(VERDICT_ELEMENT);
double v_quad_skew(VERDICT_ELEMENT);
double v_quad_stretch(VERDICT_ELEMENT);
double v_quad_taper(VERDICT_ELEMENT);
double v_quad_warpage(VERDICT_ELEMENT);

/* tet */

#define V_TET_ASPECT_BETA (1 << 0)
#define V_TET_ASPECT_DELTA (1 << 1)
#define V_TET_ASPECT_FROBENIUS (1 << 2)
#define V_TET_ASPECT_GAMMA (1 << 3)
#define V_TET_ASPECT_RATIO (1 << 4)
#define V_TET_COLLAPSE_RATIO (1 << 5)
#define V_TET_CONDITION (1 << 6)
#define V_TET_DISTORTION (1 << 7)
#define V_TET_EDGE_RATIO (1 << 8)
#define V_TET_JACOBIAN (1 << 9)
#define V_TET_MINIMUM_ANGLE (1 << 10)
#define V_TET_RADIUS_RATIO (1 << 11)
#define V_TET_RELATIVE_SIZE_SQUARED (1 << 12)
#define V_TET_SCALED_JACOBIAN (1 << 13)
#define V_TET_SHAPE (1 << 14)
#define V_TET_SHAPE_AND_SIZE (1 << 15)
#define V_TET_VOLUME (1 << 16)
#define V_TET_ALL ((1 << 17) - 1)

typedef struct TetMetricVals {
    double aspect_beta;
    double aspect_delta;
    double aspect_frobenius;
    double aspect_gamma;
    double aspect_ratio;
    double collapse_ratio;
    double condition;
    double distortion;
    double edge_ratio;
    double jacobian;
    double minimum_angle;
    double radius_ratio;
    double relative_size_squared;
    double scaled_jacobian;
    double shape;
    double shape_and_size;
    double volume;
} TetMetricVals;

double v_tet_quality(VERDICT_ELEMENT, unsigned int request_flag, struct TetMetricVals *metric_vals);
void v_set_tet_size(double size);
double v_tet_aspect_beta(VERDICT_ELEMENT);
double v_tet_aspect_delta(VERDICT_ELEMENT);
double v_tet_aspect_frobenius(VERDICT_ELEMENT);
double v_tet_aspect_gamma(VERDICT_ELEMENT);
double v_tet_aspect_ratio(VERDICT_ELEMENT);
double v_tet_collapse_ratio(VERDICT_ELEMENT);
double v_tet_condition(VERDICT_ELEMENT);
double v_tet_distortion(VERDICT_ELEMENT);
double v_tet_edge_ratio(VERDICT_ELEMENT);
double v_tet_jacobian(VERDICT_ELEMENT);
double v_tet_minimum_angle(VERDICT_ELEMENT);
double v_tet_radius_ratio(VERDICT_ELEMENT);
double v_tet_relative_size_squared(VERDICT_ELEMENT);
double v_tet_scaled_jacobian(VERDICT_ELEMENT);
double v_tet_shape(VERDICT_ELEMENT);
double v_tet_shape_and_size(VERDICT_ELEMENT);
double v_tet_volume(VERDICT_ELEMENT);

/* pyramid */

#define V_PYRAMID_VOLUME (1 << 0)
#define V_PYRAMID_ALL ((1 << 1) - 1)

typedef struct PyramidMetricVals {
    double volume;
} PyramidMetricVals;

double v_pyramid_quality(VERDICT_ELEMENT, unsigned int request_flag, struct PyramidMetricVals *metric_vals);
double v_pyramid_volume(VERDICT_ELEMENT);

/* wedge */

#define V_WEDGE_VOLUME (1 << 0)
#define V_WEDGE_ALL ((1 << 1) - 1)

typedef struct WedgeMetricVals {
    double volume;
} WedgeMetricVals;

double v_wedge_quality(VERDICT_ELEMENT, unsigned int request_flag, struct WedgeMetricVals *metric_vals);
double v_wedge_volume(VERDICT_ELEMENT);

/* knife */

#define V_KNIFE_VOLUME (1 << 0)
#define V_KNIFE_ALL ((1 << 1) - 1)

typedef struct KnifeMetricVals {
    double volume;
} KnifeMetricVals;

double v_knife_quality(VERDICT_ELEMENT, unsigned int request_flag, struct KnifeMetricVals *metric_vals);
double v_knife_volume(VERDICT_ELEMENT);

/* hex */

#define V_HEX_CONDITION (1 << 0)
#define V_HEX_DIAGONAL (1 << 1)
#define V_HEX_DIMENSION (1 << 2)
#define V_HEX_DISTORTION (1 << 3)
#define V_HEX_EDGE_RATIO (1 << 4)
#define V_HEX_JACOBIAN (1 << 5)
#define V_HEX_MAX_ASPECT_FROBENIUS (1 << 6)
#define V_HEX_MAX_EDGE_RATIO (1 << 7)
#define V_HEX_MED_ASPECT_FROBENIUS (1 << 8)
#define V_HEX_ODDY (1 << 9)
#define V_HEX_RELATIVE_SIZE_SQUARED (1 << 10)
#define V_HEX_SCALED_JACOBIAN (1 << 11)
#define V_HEX_SHAPE (1 << 12)
#define V_HEX_SHAPE_AND_SIZE (1 << 13)
#define V_HEX_SHEAR (1 << 14)
#define V_HEX_SHEAR_AND_SIZE (1 << 15)
#define V_HEX_SKEW (1 << 16)
#define V_HEX_STRETCH (1 << 17)
#define V_HEX_TAPER (1 << 18)
#define V_HEX_VOLUME (1 << 19)
#define V_HEX_ALL ((1 << 20) - 1)

typedef struct HexMetricVals {
    double condition;
    double diagonal;
    double dimension;
    double distortion;
    double edge_ratio;
    double jacobian;
    double max_aspect_frobenius;
    double max_edge_ratio;
    double med_aspect_frobenius;
    double oddy;
    double relative_size_squared;
    double scaled_jacobian;
    double shape;
    double shape_and_size;
    double shear;
    double shear_and_size;
    double skew;
    double stretch;
    double taper;
    double volume;
} HexMetricVals;

double v_hex_quality(VERDICT_ELEMENT, unsigned int request_flag, struct HexMetricVals *metric_vals);
void v_set_hex_size(double size);
double v_hex_condition(VERDICT_ELEMENT);
double v_hex_diagonal(VERDICT_ELEMENT);
double v_hex_dimension(VERDICT_ELEMENT);
double v_hex_distortion(VERDICT_ELEMENT);
double v_hex_edge_ratio(VERDICT_ELEMENT);
double v_hex_jacobian(VERDICT_ELEMENT);
double v_hex_max_aspect_frobenius(VERDICT_ELEMENT);
double v_hex_max_edge_ratio(VERDICT_ELEMENT);
double v_hex_med_aspect_frobenius(VERDICT_ELEMENT);
double v_hex_oddy(VERDICT_ELEMENT);
double v_hex_relative_size_squared(VERDICT_ELEMENT);
double v_hex_scaled_jacobian(VERDICT_ELEMENT);
double v_hex_shape(VERDICT_ELEMENT);
double v_hex_shape_and_size(VERDICT_ELEMENT);
double v_hex_shear(VERDICT_ELEMENT);
double v_hex_shear_and_size(VERDICT_ELEMENT);
double v_hex_skew(VERDICT_ELEMENT);
double v_hex_stretch(VERDICT_ELEMENT);
double v_hex_taper(VERDICT_ELEMENT);
double v_hex_volume(VERDICT_ELEMENT);

#undef VERDICT_ELEMENT

#ifdef __cplusplus
}
#endif

#endif
