//! The names of the metrics.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Error;

macro_rules! metrics {
    ($($variant:ident = $name:literal, $description:literal;)*) => {
        /// A quality measure. Its [`Definition`](super::Definition) for a family gives the ranges.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Metric {
            $(#[doc = $description] #[serde(rename = $name)] $variant,)*
        }

        impl Metric {
            /// Every metric, in the order of reports.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The name used in reports, files and requirements, such as `scaled_jacobian`.
            pub const fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            /// What the metric measures, in one sentence.
            pub const fn description(self) -> &'static str {
                [$($description),*][self as usize]
            }
        }
    };
}

metrics! {
    Area = "area", "Area; of the curved element where there are mid-side nodes.";
    Volume = "volume", "Signed volume; of the curved element where there are mid-side nodes.";
    VolumeCenter = "volume_center", "Volume estimated from the Jacobian at the centre.";
    AspectBeta = "aspect_beta", "Circumradius over three times the inradius; unbounded when inverted.";
    AspectDelta = "aspect_delta", "Least height over the square root of its face's area.";
    AspectFrobenius = "aspect_frobenius", "Sum of squared edge lengths over the size, normalised.";
    AspectGamma = "aspect_gamma", "Cube of the root-mean-square edge length over the volume, normalised.";
    AspectRatio = "aspect_ratio", "Longest edge over the inradius, normalised.";
    CollapseRatio = "collapse_ratio", "Least signed height over the longest edge of its face.";
    Condition = "condition", "Largest condition number of the corner Jacobians.";
    Diagonal = "diagonal", "Shortest over longest body diagonal.";
    Dimension = "dimension", "Characteristic length for the stable time step.";
    Distortion = "distortion", "Least Jacobian over the mean Jacobian.";
    EdgeRatio = "edge_ratio", "Longest over shortest edge.";
    EquiangleSkew = "equiangle_skew", "Largest departure of an angle from the ideal one, normalised.";
    EquivolumeSkew = "equivolume_skew", "One less the volume over that of the regular tet in the same sphere.";
    Inradius = "inradius", "Signed radius of the inscribed sphere.";
    Jacobian = "jacobian", "Least Jacobian determinant at the corners, and a hex's centre.";
    MaxAngle = "max_angle", "Largest interior angle.";
    MaxAspectFrobenius = "max_aspect_frobenius", "Largest Frobenius aspect of the corners.";
    MaxEdgeRatio = "max_edge_ratio", "Longest over shortest principal axis.";
    MaxStretch = "max_stretch", "Largest `stretch` of the quadrilateral faces, which is the best of them.";
    MeanAspectFrobenius = "mean_aspect_frobenius", "Mean Frobenius aspect of a wedge's corners.";
    MeanRatio = "mean_ratio", "Signed reciprocal of `aspect_gamma`; the usual mean ratio is `shape`.";
    MedAspectFrobenius = "med_aspect_frobenius", "Mean Frobenius aspect of the corners.";
    MinAngle = "min_angle", "Smallest interior angle; of a tet, the smallest dihedral angle.";
    NodalJacobianRatio = "nodal_jacobian_ratio", "Least over greatest corner determinant.";
    NormalizedInradius = "normalized_inradius", "Inradius over circumradius, normalised; a tet also counts its inner sub-tets.";
    Oddy = "oddy", "Largest departure of the metric tensor from a multiple of the identity.";
    RadiusRatio = "radius_ratio", "Circumradius over inradius, normalised.";
    RelativeSizeSquared = "relative_size_squared", "Square of the size over the reference size, or of its inverse if that is less.";
    ScaledJacobian = "scaled_jacobian", "Least corner determinant over the lengths of its edges.";
    Shape = "shape", "Least mean ratio of the corners; 0 when inverted.";
    ShapeAndSize = "shape_and_size", "`shape` times `relative_size_squared`.";
    Shear = "shear", "Scaled Jacobian at the corners; 0 when inverted.";
    ShearAndSize = "shear_and_size", "`shear` times `relative_size_squared`.";
    Skew = "skew", "Largest cosine between the principal axes.";
    SquishIndex = "squish_index", "One less the cosine between a face's normal and the line to it from the centre.";
    Stretch = "stretch", "Shortest edge over longest diagonal, normalised.";
    Taper = "taper", "Largest cross derivative over the shorter of its axes.";
    Warpage = "warpage", "Cube of the least cosine between opposite corner normals.";
    JacobianMin = "jacobian_min", "Lower bound of the Jacobian determinant over the whole element.";
    JacobianRatio = "jacobian_ratio", "Least over greatest Jacobian determinant of the whole element.";
    VolumeTh = "volume_th", "Volume inside the 24 triangles that join each edge to a face centre.";
    VolumeLd = "volume_ld", "Volume of the six tets round the diagonal from node 0 to node 6.";
    Tau = "tau", "Quality of the TAU code, which accepts stretched layers; a reconstruction.";
    TauPrinted = "tau_printed", "`tau` as the damaged formulas of its source read literally.";
    KnuppSize = "knupp_size", "Size over the reference size, or its inverse if that is less.";
    KnuppShape = "knupp_shape", "Harmonic mean of the corners' mean ratios.";
    KnuppSkew = "knupp_skew", "Harmonic mean of the corners' orthogonality.";
    KnuppSizeShape = "knupp_size_shape", "`knupp_size` times `knupp_shape`.";
    KnuppSizeSkew = "knupp_size_skew", "`knupp_size` times `knupp_skew`.";
    TmopMu2 = "tmop_mu2", "2D shape: |T|²/(2τ) − 1.";
    TmopMu30 = "tmop_mu30", "2D shape: mu2².";
    TmopMu50 = "tmop_mu50", "2D shape: |TᵀT|²/(2τ²) − 1.";
    TmopMu51 = "tmop_mu51", "2D shape: |TTᵀT|²/(2τ³) − 1.";
    TmopMu58 = "tmop_mu58", "2D shape: |TᵀT/τ − I|².";
    TmopMu56 = "tmop_mu56", "2D volume: (τ − 1)²/(2τ).";
    TmopMu77 = "tmop_mu77", "2D volume: (τ² − 1)²/(2τ²).";
    TmopMu20 = "tmop_mu20", "2D volume: (τ³ − 1)²/(2τ³).";
    TmopMu301 = "tmop_mu301", "3D shape: |T||T⁻¹|/3 − 1.";
    TmopMu302 = "tmop_mu302", "3D shape: |T|²|T⁻¹|²/9 − 1.";
    TmopMu303 = "tmop_mu303", "3D shape: |T|²/(3τ^(2/3)) − 1.";
    TmopMu304 = "tmop_mu304", "3D shape: |T|³/(3√3 τ) − 1.";
    TmopMu316 = "tmop_mu316", "3D volume: (τ − 1)²/(2τ).";
    TmopMu318 = "tmop_mu318", "3D volume: (τ² − 1)²/(2τ²).";
    TmopC94 = "tmop_c94", "Convex: (1 − γ)·mu2 + γ·mu56.";
    TmopC80 = "tmop_c80", "Convex: (1 − γ)·mu2 + γ·mu77.";
    TmopC16 = "tmop_c16", "Convex: (1 − γ)·mu2 + γ·mu20.";
    TmopC53 = "tmop_c53", "Convex: (1 − γ)·mu50 + γ·mu56.";
    TmopC90 = "tmop_c90", "Convex: (1 − γ)·mu50 + γ·mu77.";
    TmopC19 = "tmop_c19", "Convex: (1 − γ)·mu50 + γ·mu20.";
    TmopC75 = "tmop_c75", "Convex: (1 − γ)·mu51 + γ·mu56.";
    TmopC76 = "tmop_c76", "Convex: (1 − γ)·mu51 + γ·mu77.";
    TmopC49 = "tmop_c49", "Convex: (1 − γ)·mu51 + γ·mu20.";
    TmopC59 = "tmop_c59", "Convex: (1 − γ)·mu58 + γ·mu56.";
    TmopC78 = "tmop_c78", "Convex: (1 − γ)·mu58 + γ·mu77.";
    TmopC65 = "tmop_c65", "Convex: (1 − γ)·mu58 + γ·mu20.";
    TmopB94 = "tmop_b94", "Balanced: mu2 + λ·mu56.";
    TmopB80 = "tmop_b80", "Balanced: mu2² + λ·mu77.";
    TmopB53 = "tmop_b53", "Balanced: mu50 + λ·mu56².";
    TmopB90 = "tmop_b90", "Balanced: mu50 + λ·mu77.";
    TmopB304Mu316 = "tmop_b304_316", "Balanced: mu304 + λ·mu316^p.";
    TmopB304Mu318 = "tmop_b304_318", "Balanced: mu304^p + λ·mu318.";
    TmopB303Mu316 = "tmop_b303_316", "Balanced: λ·mu303 + (2·mu316)^p.";
    TmopB303Mu318 = "tmop_b303_318", "Balanced: (λ·mu303)^p + 2·mu318.";
    TmopB302Mu316 = "tmop_b302_316", "Balanced: λ·mu302 + mu316².";
    TmopB338 = "tmop_b338", "Balanced: mu302 + λ·mu318.";
    TmopB370 = "tmop_b370", "Balanced: mu301 + λ·mu316.";
    TmopB328 = "tmop_b328", "Balanced: λ·mu301 + mu316.";
    TmopB301Mu318 = "tmop_b301_318", "Balanced: mu301² + λ·mu318.";
    TruncationFirstX = "truncation_first_x", "First-order truncation error of ∂/∂x at a node of a planar mesh.";
    TruncationFirstY = "truncation_first_y", "First-order truncation error of ∂/∂y at a node of a planar mesh.";
    TruncationSecondX = "truncation_second_x", "Second-order truncation error of ∂/∂x at a node of a planar mesh.";
    TruncationSecondY = "truncation_second_y", "Second-order truncation error of ∂/∂y at a node of a planar mesh.";
}

impl Metric {
    pub(crate) const COUNT: usize = Self::ALL.len();

    /// Whether it has a value for each node, and not for each element. No family defines such a metric.
    pub const fn is_nodal(self) -> bool {
        use Metric::*;
        matches!(self, TruncationFirstX | TruncationFirstY | TruncationSecondX | TruncationSecondY)
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Metric {
    type Err = Error;

    /// An unknown name gets a suggestion.
    fn from_str(name: &str) -> Result<Self, Error> {
        let spelled = name.trim().to_ascii_lowercase().replace(['-', ' '], "_");
        Self::ALL.iter().copied().find(|metric| metric.name() == spelled).ok_or_else(|| unknown_name(name, &[]))
    }
}

/// The error for a name that is neither a metric nor one of `groups`.
pub(super) fn unknown_name(name: &str, groups: &[&'static str]) -> Error {
    let lower = name.trim().to_ascii_lowercase();
    let likeness = |known: &str| {
        let is_part = lower.len() > 2 && known.contains(&lower);
        strsim::normalized_damerau_levenshtein(known, &lower) + if is_part { 0.3 } else { 0.0 }
    };
    let known = Metric::ALL.iter().map(|metric| metric.name()).chain(groups.iter().copied());
    let nearest = known.max_by(|a, b| likeness(a).total_cmp(&likeness(b))).filter(|known| likeness(known) >= 0.5);
    let hint = nearest.map_or("`meshgauge metrics` lists them".into(), |known| format!("did you mean `{known}`?"));
    Error::InvalidRequest(format!("unknown metric {name:?}; {hint}"))
}
