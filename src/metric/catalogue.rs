//! The catalogue: one entry for each metric.
//!
//! An entry gives the metric's description, name, unit and source, and then its [ranges](super::ranges) for each
//! family that defines it, or for `Faces` or `Nodes`. The enum, the groups, the shaders' constants, the help and the
//! manual's tables all come from it. A new entry goes at the end, since callers can cast a [`Metric`] to a number.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use super::definition::{Source, Unit};
use super::entry::catalogue;
use super::ranges::{defect, falling, growth, positive, rising, score, signed, signed_score};

const INF: f64 = f64::INFINITY;
const SQRT_3: f64 = 1.732_050_807_568_877_2;
const SQRT_6: f64 = 2.449_489_742_783_178;
/// The dihedral angle of the regular tet.
const DIHEDRAL: f64 = 70.528_779_365_509_31;

catalogue! {
    /// Area; of the curved element where there are mid-side nodes.
    Area {
        name: "area", unit: Area, source: Verdict,
        Tri => positive(SQRT_3 / 4.0).at_least(0.0).by_default(),
        Quad => positive(1.0).at_least(0.0).by_default(),
    }
    /// Signed volume; of the curved element where there are mid-side nodes.
    Volume {
        name: "volume", unit: Volume, source: Verdict,
        Tet => signed(SQRT_2 / 12.0).at_least(0.0).by_default(),
        Pyramid => signed(SQRT_2 / 6.0).at_least(0.0).by_default(),
        Wedge => signed(SQRT_3 / 4.0).at_least(0.0).by_default(),
        Knife => signed(0.0).without_ideal().at_least(0.0).by_default(),
        Hex => signed(1.0).at_least(0.0).by_default(),
    }
    /// Volume estimated from the Jacobian at the centre.
    VolumeCenter {
        name: "volume_center", unit: Volume, source: Verdict,
        Hex => signed(1.0).at_least(0.0),
    }
    /// Circumradius over three times the inradius; unbounded when inverted.
    AspectBeta {
        name: "aspect_beta", unit: Ratio, source: Verdict,
        Tet => growth().at_most(3.0),
    }
    /// Least height over the square root of its face's area.
    AspectDelta {
        name: "aspect_delta", unit: Ratio, source: Verdict,
        Tet => positive(1.0).at_least(0.1),
    }
    /// Sum of squared edge lengths over the size, normalised.
    AspectFrobenius {
        name: "aspect_frobenius", unit: Ratio, source: Verdict,
        Tri | Tet => growth().at_most(1.3),
    }
    /// Cube of the root-mean-square edge length over the volume, normalised.
    AspectGamma {
        name: "aspect_gamma", unit: Ratio, source: Verdict,
        Tet => growth().at_most(3.0),
    }
    /// Longest edge over the inradius, normalised.
    AspectRatio {
        name: "aspect_ratio", unit: Ratio, source: Verdict,
        Tri | Quad => growth().at_most(1.3).by_default(),
        Tet => growth().at_most(3.0).by_default(),
    }
    /// Least signed height over the longest edge of its face.
    CollapseRatio {
        name: "collapse_ratio", unit: Ratio, source: Verdict,
        Tet => signed(SQRT_6 / 3.0).at_least(0.1),
    }
    /// Largest condition number of the corner Jacobians.
    Condition {
        name: "condition", unit: Ratio, source: Verdict,
        Tri => growth().at_most(1.3),
        Quad => growth().at_most(4.0),
        Tet => growth().at_most(3.0),
        Wedge => growth().by(Source::Vtk).by_default(),
        Hex => growth().at_most(3.0).by_default(),
    }
    /// Shortest over longest body diagonal.
    Diagonal {
        name: "diagonal", unit: Ratio, source: Verdict,
        Hex => score().at_least(0.65),
    }
    /// Characteristic length for the stable time step.
    Dimension {
        name: "dimension", unit: Length, source: Verdict,
        Hex => positive(SQRT_3 / 3.0),
    }
    /// Least Jacobian over the mean Jacobian.
    Distortion {
        name: "distortion", unit: Ratio, source: Verdict,
        Tri | Tet => score().at_least(0.5),
        Quad | Hex => score().reaching(-INF, INF).at_least(0.5),
        Wedge => score().reaching(-INF, INF).by(Source::Vtk),
    }
    /// Longest over shortest edge.
    EdgeRatio {
        name: "edge_ratio", unit: Ratio, source: Verdict,
        Tri | Quad => growth().at_most(1.3),
        Tet => growth().at_most(3.0),
        Wedge => growth().by(Source::Vtk),
        Hex => growth(),
    }
    /// Largest departure of an angle from the ideal one, normalised.
    EquiangleSkew {
        name: "equiangle_skew", unit: Ratio, source: Vtk,
        Tri | Tet => defect(1.0),
        Quad | Hex => defect(1.0).reaching(0.0, 3.0),
        Pyramid | Wedge => defect(1.0).reaching(0.0, 3.0).by_default(),
    }
    /// One less the volume over that of the regular tet in the same sphere.
    EquivolumeSkew {
        name: "equivolume_skew", unit: Ratio, source: Vtk,
        Tet => defect(1.0),
    }
    /// Signed radius of the inscribed sphere.
    Inradius {
        name: "inradius", unit: Length, source: Vtk,
        Tet => signed(SQRT_6 / 12.0),
    }
    /// Least Jacobian determinant at the corners, and a hex's centre.
    Jacobian {
        name: "jacobian", unit: Volume, source: Verdict,
        Quad => signed(1.0).at_least(0.0).in_unit(Unit::Area),
        Tet => signed(FRAC_1_SQRT_2).at_least(0.0),
        Pyramid => signed(FRAC_1_SQRT_2).by(Source::Vtk),
        Wedge => signed(SQRT_3 / 2.0).by(Source::Vtk),
        Hex => signed(1.0).at_least(0.0),
    }
    /// Largest interior angle.
    MaxAngle {
        name: "max_angle", unit: Degrees, source: Verdict,
        Tri => rising(60.0, 180.0).at_most(90.0),
        Quad => rising(90.0, 360.0).at_most(135.0).reaching(0.0, 360.0),
    }
    /// Largest Frobenius aspect of the corners.
    MaxAspectFrobenius {
        name: "max_aspect_frobenius", unit: Ratio, source: Verdict,
        Quad => growth().at_most(1.3),
        Wedge => growth().by(Source::Vtk),
        Hex => growth().at_most(3.0),
    }
    /// Longest over shortest principal axis.
    MaxEdgeRatio {
        name: "max_edge_ratio", unit: Ratio, source: Verdict,
        Quad | Hex => growth().at_most(1.3),
    }
    /// Largest `stretch` of the quadrilateral faces, which is the best of them.
    MaxStretch {
        name: "max_stretch", unit: Ratio, source: Vtk,
        Wedge => score().reaching(0.0, INF),
    }
    /// Mean Frobenius aspect of a wedge's corners.
    MeanAspectFrobenius {
        name: "mean_aspect_frobenius", unit: Ratio, source: Vtk,
        Wedge => growth(),
    }
    /// Signed reciprocal of `aspect_gamma`; the usual mean ratio is `shape`.
    MeanRatio {
        name: "mean_ratio", unit: Ratio, source: Vtk,
        Tet => score().reaching(-1.0, 1.0),
    }
    /// Mean Frobenius aspect of the corners.
    MedAspectFrobenius {
        name: "med_aspect_frobenius", unit: Ratio, source: Verdict,
        Quad => growth().at_most(1.3),
        Hex => growth().at_most(3.0),
    }
    /// Smallest interior angle; of a tet, the smallest dihedral angle.
    MinAngle {
        name: "min_angle", unit: Degrees, source: Verdict,
        Tri => falling(60.0, 0.0).at_least(30.0).by_default(),
        Quad => falling(90.0, 0.0).at_least(45.0),
        Tet => falling(DIHEDRAL, 0.0).at_least(40.0).by_default(),
    }
    /// Least over greatest corner determinant.
    NodalJacobianRatio {
        name: "nodal_jacobian_ratio", unit: Ratio, source: Vtk,
        Hex => score().reaching(-INF, 1.0),
    }
    /// Inradius over circumradius, normalised; a tet also counts its inner sub-tets.
    NormalizedInradius {
        name: "normalized_inradius", unit: Ratio, source: Vtk,
        Tri => score(),
        Tet => score().reaching(-INF, 1.0),
    }
    /// Largest departure of the metric tensor from a multiple of the identity.
    Oddy {
        name: "oddy", unit: Ratio, source: Verdict,
        Quad | Hex => defect(INF).at_most(0.5),
    }
    /// Circumradius over inradius, normalised.
    RadiusRatio {
        name: "radius_ratio", unit: Ratio, source: Verdict,
        Tri | Tet => growth().at_most(3.0),
        Quad => growth().at_most(1.3).reaching(0.0, INF),
    }
    /// Square of the size over the reference size, or of its inverse if that is less.
    RelativeSizeSquared {
        name: "relative_size_squared", unit: Ratio, source: Verdict,
        Tri => score().at_least(0.25),
        Quad | Tet => score().at_least(0.3),
        Hex => score().at_least(0.5),
    }
    /// Least corner determinant over the lengths of its edges.
    ScaledJacobian {
        name: "scaled_jacobian", unit: Ratio, source: Verdict,
        Tri => score().between(0.5, 2.0 / SQRT_3).by_default(),
        Quad => signed_score().at_least(0.3).by_default(),
        Tet | Hex => signed_score().at_least(0.5).by_default(),
        Pyramid => score().by(Source::Vtk).by_default(),
        Wedge => score().reaching(-2.0 / SQRT_3, 2.0 / SQRT_3).by(Source::Vtk).by_default(),
    }
    /// Least mean ratio of the corners; 0 when inverted.
    Shape {
        name: "shape", unit: Ratio, source: Verdict,
        Tri => score().at_least(0.25),
        Quad | Tet | Hex => score().at_least(0.3),
        Pyramid => score().by(Source::Vtk).by_default(),
        Wedge => score().by(Source::Vtk),
    }
    /// `shape` times `relative_size_squared`.
    ShapeAndSize {
        name: "shape_and_size", unit: Ratio, source: Verdict,
        Tri => score().at_least(0.25),
        Quad | Tet | Hex => score().at_least(0.2),
    }
    /// Scaled Jacobian at the corners; 0 when inverted.
    Shear {
        name: "shear", unit: Ratio, source: Verdict,
        Quad | Hex => score().at_least(0.3),
    }
    /// `shear` times `relative_size_squared`.
    ShearAndSize {
        name: "shear_and_size", unit: Ratio, source: Verdict,
        Quad | Hex => score().at_least(0.2),
    }
    /// Largest cosine between the principal axes.
    Skew {
        name: "skew", unit: Ratio, source: Verdict,
        Quad | Hex => defect(1.0).at_most(0.5).by_default(),
    }
    /// One less the cosine between a face's normal and the line to it from the centre.
    SquishIndex {
        name: "squish_index", unit: Ratio, source: Vtk,
        Tet => defect(1.0).reaching(0.0, 2.0),
    }
    /// Shortest edge over longest diagonal, normalised.
    Stretch {
        name: "stretch", unit: Ratio, source: Verdict,
        Quad | Hex => score().at_least(0.25).reaching(0.0, INF),
    }
    /// Largest cross derivative over the shorter of its axes.
    Taper {
        name: "taper", unit: Ratio, source: Verdict,
        Quad => defect(INF).at_most(0.7),
        Hex => defect(INF).at_most(0.5),
    }
    /// Cube of the least cosine between opposite corner normals.
    Warpage {
        name: "warpage", unit: Ratio, source: Verdict,
        Quad => signed_score().at_least(0.3).by_default(),
    }
    /// Lower bound of the Jacobian determinant over the whole element.
    JacobianMin {
        name: "jacobian_min", unit: Volume, source: Johnen,
        Tri => signed(SQRT_3 / 2.0).at_least(0.0).in_unit(Unit::Area),
        Quad => signed(1.0).at_least(0.0).in_unit(Unit::Area),
        Tet | Pyramid => signed(FRAC_1_SQRT_2).at_least(0.0),
        Wedge => signed(SQRT_3 / 2.0).at_least(0.0),
        Hex => signed(1.0).at_least(0.0),
    }
    /// Least over greatest Jacobian determinant of the whole element.
    JacobianRatio {
        name: "jacobian_ratio", unit: Ratio, source: Johnen,
        Tri | Quad | Tet | Pyramid | Wedge | Hex => score().at_least(0.0).reaching(-INF, 1.0).by_default(),
    }
    /// Volume inside the 24 triangles that join each edge to a face centre.
    VolumeTh {
        name: "volume_th", unit: Volume, source: Grandy,
        Hex => signed(1.0).at_least(0.0),
    }
    /// Volume of the six tets round the diagonal from node 0 to node 6.
    VolumeLd {
        name: "volume_ld", unit: Volume, source: Grandy,
        Hex => signed(1.0).at_least(0.0),
    }
    /// Quality of the TAU code, which accepts stretched layers; a reconstruction.
    Tau {
        name: "tau", unit: Ratio, source: Tau,
        Tri | Quad | Tet | Pyramid | Wedge | Hex => score(),
    }
    /// `tau` as the damaged formulas of its source read literally.
    TauPrinted {
        name: "tau_printed", unit: Ratio, source: Tau,
        Tri | Quad | Tet | Pyramid | Wedge | Hex => score().reaching(0.0, INF),
    }
    /// Size over the reference size, or its inverse if that is less.
    KnuppSize {
        name: "knupp_size", unit: Ratio, source: Knupp,
        Tri | Quad | Tet | Hex => score(),
    }
    /// Harmonic mean of the corners' mean ratios.
    KnuppShape {
        name: "knupp_shape", unit: Ratio, source: Knupp,
        Tri | Quad | Tet | Hex => score(),
    }
    /// Harmonic mean of the corners' orthogonality.
    KnuppSkew {
        name: "knupp_skew", unit: Ratio, source: Knupp,
        Quad | Hex => score(),
    }
    /// `knupp_size` times `knupp_shape`.
    KnuppSizeShape {
        name: "knupp_size_shape", unit: Ratio, source: Knupp,
        Tri | Quad | Tet | Hex => score(),
    }
    /// `knupp_size` times `knupp_skew`.
    KnuppSizeSkew {
        name: "knupp_size_skew", unit: Ratio, source: Knupp,
        Quad | Hex => score(),
    }
    /// 2D shape: |T|²/(2τ) − 1.
    TmopMu2 {
        name: "tmop_mu2", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// 2D shape: mu2².
    TmopMu30 {
        name: "tmop_mu30", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// 2D shape: |TᵀT|²/(2τ²) − 1.
    TmopMu50 {
        name: "tmop_mu50", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// 2D shape: |TTᵀT|²/(2τ³) − 1.
    TmopMu51 {
        name: "tmop_mu51", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// 2D shape: |TᵀT/τ − I|².
    TmopMu58 {
        name: "tmop_mu58", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// 2D volume: (τ − 1)²/(2τ).
    TmopMu56 {
        name: "tmop_mu56", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// 2D volume: (τ² − 1)²/(2τ²).
    TmopMu77 {
        name: "tmop_mu77", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// 2D volume: (τ³ − 1)²/(2τ³).
    TmopMu20 {
        name: "tmop_mu20", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// 3D shape: |T||T⁻¹|/3 − 1.
    TmopMu301 {
        name: "tmop_mu301", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// 3D shape: |T|²|T⁻¹|²/9 − 1.
    TmopMu302 {
        name: "tmop_mu302", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// 3D shape: |T|²/(3τ^(2/3)) − 1.
    TmopMu303 {
        name: "tmop_mu303", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// 3D shape: |T|³/(3√3 τ) − 1.
    TmopMu304 {
        name: "tmop_mu304", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// 3D volume: (τ − 1)²/(2τ).
    TmopMu316 {
        name: "tmop_mu316", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// 3D volume: (τ² − 1)²/(2τ²).
    TmopMu318 {
        name: "tmop_mu318", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// Convex: (1 − γ)·mu2 + γ·mu56.
    TmopC94 {
        name: "tmop_c94", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Convex: (1 − γ)·mu2 + γ·mu77.
    TmopC80 {
        name: "tmop_c80", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Convex: (1 − γ)·mu2 + γ·mu20.
    TmopC16 {
        name: "tmop_c16", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Convex: (1 − γ)·mu50 + γ·mu56.
    TmopC53 {
        name: "tmop_c53", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Convex: (1 − γ)·mu50 + γ·mu77.
    TmopC90 {
        name: "tmop_c90", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Convex: (1 − γ)·mu50 + γ·mu20.
    TmopC19 {
        name: "tmop_c19", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Convex: (1 − γ)·mu51 + γ·mu56.
    TmopC75 {
        name: "tmop_c75", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Convex: (1 − γ)·mu51 + γ·mu77.
    TmopC76 {
        name: "tmop_c76", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Convex: (1 − γ)·mu51 + γ·mu20.
    TmopC49 {
        name: "tmop_c49", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Convex: (1 − γ)·mu58 + γ·mu56.
    TmopC59 {
        name: "tmop_c59", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Convex: (1 − γ)·mu58 + γ·mu77.
    TmopC78 {
        name: "tmop_c78", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Convex: (1 − γ)·mu58 + γ·mu20.
    TmopC65 {
        name: "tmop_c65", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Balanced: mu2 + λ·mu56.
    TmopB94 {
        name: "tmop_b94", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Balanced: mu2² + λ·mu77.
    TmopB80 {
        name: "tmop_b80", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Balanced: mu50 + λ·mu56².
    TmopB53 {
        name: "tmop_b53", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Balanced: mu50 + λ·mu77.
    TmopB90 {
        name: "tmop_b90", unit: Ratio, source: Tmop,
        Tri | Quad => defect(INF),
    }
    /// Balanced: mu304 + λ·mu316^p.
    TmopB304Mu316 {
        name: "tmop_b304_316", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// Balanced: mu304^p + λ·mu318.
    TmopB304Mu318 {
        name: "tmop_b304_318", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// Balanced: λ·mu303 + (2·mu316)^p.
    TmopB303Mu316 {
        name: "tmop_b303_316", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// Balanced: (λ·mu303)^p + 2·mu318.
    TmopB303Mu318 {
        name: "tmop_b303_318", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// Balanced: λ·mu302 + mu316².
    TmopB302Mu316 {
        name: "tmop_b302_316", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// Balanced: mu302 + λ·mu318.
    TmopB338 {
        name: "tmop_b338", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// Balanced: mu301 + λ·mu316.
    TmopB370 {
        name: "tmop_b370", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// Balanced: λ·mu301 + mu316.
    TmopB328 {
        name: "tmop_b328", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// Balanced: mu301² + λ·mu318.
    TmopB301Mu318 {
        name: "tmop_b301_318", unit: Ratio, source: Tmop,
        Tet | Pyramid | Wedge | Hex => defect(INF),
    }
    /// First-order truncation error of ∂/∂x at a node of a planar mesh.
    TruncationFirstX {
        name: "truncation_first_x", unit: Ratio, source: Kallinderis,
        Nodes => defect(INF),
    }
    /// First-order truncation error of ∂/∂y at a node of a planar mesh.
    TruncationFirstY {
        name: "truncation_first_y", unit: Ratio, source: Kallinderis,
        Nodes => defect(INF),
    }
    /// Second-order truncation error of ∂/∂x at a node of a planar mesh.
    TruncationSecondX {
        name: "truncation_second_x", unit: Ratio, source: Kallinderis,
        Nodes => defect(INF).with_ideal(7.0 / 24.0),
    }
    /// Second-order truncation error of ∂/∂y at a node of a planar mesh.
    TruncationSecondY {
        name: "truncation_second_y", unit: Ratio, source: Kallinderis,
        Nodes => defect(INF).with_ideal(7.0 / 24.0),
    }
}
