//! The table of every (family, metric).

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};
use std::sync::LazyLock;

use super::Metric::*;
use super::Source::{Grandy, Johnen, Knupp, Verdict, Vtk};
use super::{Better, Definition, Metric, Source, Tmop};
use crate::mesh::Family;

const INF: f64 = f64::INFINITY;
const SQRT_3: f64 = 1.732_050_807_568_877_2;
const SQRT_6: f64 = 2.449_489_742_783_178;
/// The dihedral angle of the regular tet.
const DIHEDRAL: f64 = 70.528_779_365_509_31;

pub(super) static CATALOGUE: LazyLock<Vec<Definition>> = LazyLock::new(|| {
    let mut rows = Vec::new();
    for &family in Family::ALL {
        rows.extend(verdict(family).into_iter().chain(papers(family)).map(|row| Definition { family, ..row }));
    }
    rows.sort_by_key(|row| (row.family, row.metric));
    rows
});

pub(super) static NODAL: LazyLock<[Definition; 4]> = LazyLock::new(|| {
    let second = 7.0 / 24.0;
    [(TruncationFirstX, 0.0), (TruncationFirstY, 0.0), (TruncationSecondX, second), (TruncationSecondY, second)].map(
        |(metric, ideal)| Definition {
            family: Family::Quad,
            ideal: Some(ideal),
            ..defect(metric, INF).by(Source::Kallinderis)
        },
    )
});

fn row(metric: Metric, better: Better, normal: [f64; 2], ideal: f64) -> Definition {
    let (family, source) = (Family::Hex, Verdict);
    Definition { family, metric, acceptable: None, normal, full: normal, ideal: Some(ideal), better, source }
}

/// From 1, the ideal, upwards.
fn growth(metric: Metric) -> Definition {
    row(metric, Better::Lower, [1.0, INF], 1.0)
}

/// From 0, the ideal, upwards.
fn defect(metric: Metric, most: f64) -> Definition {
    row(metric, Better::Lower, [0.0, most], 0.0)
}

/// From 1, the ideal, down to 0.
fn score(metric: Metric) -> Definition {
    row(metric, Better::Higher, [0.0, 1.0], 1.0)
}

fn positive(metric: Metric, ideal: f64) -> Definition {
    row(metric, Better::Higher, [0.0, INF], ideal)
}

fn signed(metric: Metric, ideal: f64) -> Definition {
    positive(metric, ideal).reaching(-INF, INF)
}

impl Definition {
    fn between(self, low: f64, high: f64) -> Self {
        Self { acceptable: Some([low, high]), ..self }
    }

    fn at_most(self, high: f64) -> Self {
        self.between(self.normal[0], high)
    }

    fn at_least(self, low: f64) -> Self {
        self.between(low, self.normal[1])
    }

    fn reaching(self, low: f64, high: f64) -> Self {
        Self { full: [low, high], ..self }
    }

    fn by(self, source: Source) -> Self {
        Self { source, ..self }
    }
}

fn verdict(family: Family) -> Vec<Definition> {
    let signed_score = |metric| row(metric, Better::Higher, [-1.0, 1.0], 1.0);
    let distortion = score(Distortion).reaching(-INF, INF);
    let face_skew = defect(EquiangleSkew, 1.0).reaching(0.0, 3.0).by(Vtk);
    match family {
        Family::Tri => vec![
            positive(Area, SQRT_3 / 4.0).at_least(0.0),
            growth(AspectFrobenius).at_most(1.3),
            growth(AspectRatio).at_most(1.3),
            growth(Condition).at_most(1.3),
            score(Distortion).at_least(0.5),
            growth(EdgeRatio).at_most(1.3),
            defect(EquiangleSkew, 1.0).by(Vtk),
            row(MaxAngle, Better::Lower, [60.0, 180.0], 60.0).at_most(90.0),
            row(MinAngle, Better::Higher, [0.0, 60.0], 60.0).at_least(30.0),
            score(NormalizedInradius).by(Vtk),
            growth(RadiusRatio).at_most(3.0),
            score(RelativeSizeSquared).at_least(0.25),
            score(ScaledJacobian).between(0.5, 2.0 / SQRT_3),
            score(Shape).at_least(0.25),
            score(ShapeAndSize).at_least(0.25),
        ],
        Family::Quad => vec![
            positive(Area, 1.0).at_least(0.0),
            growth(AspectRatio).at_most(1.3),
            growth(Condition).at_most(4.0),
            distortion.at_least(0.5),
            growth(EdgeRatio).at_most(1.3),
            face_skew,
            signed(Jacobian, 1.0).at_least(0.0),
            row(MaxAngle, Better::Lower, [90.0, 360.0], 90.0).at_most(135.0).reaching(0.0, 360.0),
            growth(MaxAspectFrobenius).at_most(1.3),
            growth(MaxEdgeRatio).at_most(1.3),
            growth(MedAspectFrobenius).at_most(1.3),
            row(MinAngle, Better::Higher, [0.0, 90.0], 90.0).at_least(45.0),
            defect(Oddy, INF).at_most(0.5),
            growth(RadiusRatio).at_most(1.3).reaching(0.0, INF),
            score(RelativeSizeSquared).at_least(0.3),
            signed_score(ScaledJacobian).at_least(0.3),
            score(Shape).at_least(0.3),
            score(ShapeAndSize).at_least(0.2),
            score(Shear).at_least(0.3),
            score(ShearAndSize).at_least(0.2),
            defect(Skew, 1.0).at_most(0.5),
            score(Stretch).at_least(0.25).reaching(0.0, INF),
            defect(Taper, INF).at_most(0.7),
            signed_score(Warpage).at_least(0.3),
        ],
        Family::Tet => vec![
            growth(AspectBeta).at_most(3.0),
            positive(AspectDelta, 1.0).at_least(0.1),
            growth(AspectFrobenius).at_most(1.3),
            growth(AspectGamma).at_most(3.0),
            growth(AspectRatio).at_most(3.0),
            signed(CollapseRatio, SQRT_6 / 3.0).at_least(0.1),
            growth(Condition).at_most(3.0),
            score(Distortion).at_least(0.5),
            growth(EdgeRatio).at_most(3.0),
            defect(EquiangleSkew, 1.0).by(Vtk),
            defect(EquivolumeSkew, 1.0).by(Vtk),
            signed(Inradius, SQRT_6 / 12.0).by(Vtk),
            signed(Jacobian, FRAC_1_SQRT_2).at_least(0.0),
            score(MeanRatio).reaching(-1.0, 1.0).by(Vtk),
            row(MinAngle, Better::Higher, [0.0, DIHEDRAL], DIHEDRAL).at_least(40.0),
            score(NormalizedInradius).reaching(-INF, 1.0).by(Vtk),
            growth(RadiusRatio).at_most(3.0),
            score(RelativeSizeSquared).at_least(0.3),
            signed_score(ScaledJacobian).at_least(0.5),
            score(Shape).at_least(0.3),
            score(ShapeAndSize).at_least(0.2),
            defect(SquishIndex, 1.0).reaching(0.0, 2.0).by(Vtk),
            signed(Volume, SQRT_2 / 12.0).at_least(0.0),
        ],
        Family::Pyramid => vec![
            face_skew,
            signed(Jacobian, FRAC_1_SQRT_2).by(Vtk),
            score(ScaledJacobian).by(Vtk),
            score(Shape).by(Vtk),
            signed(Volume, SQRT_2 / 6.0).at_least(0.0),
        ],
        Family::Wedge => vec![
            growth(Condition).by(Vtk),
            distortion.by(Vtk),
            growth(EdgeRatio).by(Vtk),
            face_skew,
            signed(Jacobian, SQRT_3 / 2.0).by(Vtk),
            growth(MaxAspectFrobenius).by(Vtk),
            score(MaxStretch).reaching(0.0, INF).by(Vtk),
            growth(MeanAspectFrobenius).by(Vtk),
            score(ScaledJacobian).reaching(-2.0 / SQRT_3, 2.0 / SQRT_3).by(Vtk),
            score(Shape).by(Vtk),
            signed(Volume, SQRT_3 / 4.0).at_least(0.0),
        ],
        Family::Knife => vec![Definition { ideal: None, ..signed(Volume, 0.0).at_least(0.0) }],
        Family::Hex => vec![
            growth(Condition).at_most(3.0),
            score(Diagonal).at_least(0.65),
            positive(Dimension, SQRT_3 / 3.0),
            distortion.at_least(0.5),
            growth(EdgeRatio),
            face_skew,
            signed(Jacobian, 1.0).at_least(0.0),
            growth(MaxAspectFrobenius).at_most(3.0),
            growth(MaxEdgeRatio).at_most(1.3),
            growth(MedAspectFrobenius).at_most(3.0),
            score(NodalJacobianRatio).reaching(-INF, 1.0).by(Vtk),
            defect(Oddy, INF).at_most(0.5),
            score(RelativeSizeSquared).at_least(0.5),
            signed_score(ScaledJacobian).at_least(0.5),
            score(Shape).at_least(0.3),
            score(ShapeAndSize).at_least(0.2),
            score(Shear).at_least(0.3),
            score(ShearAndSize).at_least(0.2),
            defect(Skew, 1.0).at_most(0.5),
            score(Stretch).at_least(0.25).reaching(0.0, INF),
            defect(Taper, INF).at_most(0.5),
            signed(Volume, 1.0).at_least(0.0),
            signed(VolumeCenter, 1.0).at_least(0.0),
        ],
    }
}

fn papers(family: Family) -> Vec<Definition> {
    let ideal_jacobian = match family {
        Family::Knife => return Vec::new(),
        Family::Tri | Family::Wedge => SQRT_3 / 2.0,
        Family::Tet | Family::Pyramid => FRAC_1_SQRT_2,
        Family::Quad | Family::Hex => 1.0,
    };
    let mut rows = vec![
        signed(JacobianMin, ideal_jacobian).at_least(0.0).by(Johnen),
        score(JacobianRatio).at_least(0.0).reaching(-INF, 1.0).by(Johnen),
        score(Tau).by(Source::Tau),
        score(TauPrinted).reaching(0.0, INF).by(Source::Tau),
    ];
    let knupp: &[Metric] = match family {
        Family::Tri | Family::Tet => &[KnuppSize, KnuppShape, KnuppSizeShape],
        Family::Quad | Family::Hex => &[KnuppSize, KnuppShape, KnuppSizeShape, KnuppSkew, KnuppSizeSkew],
        _ => &[],
    };
    rows.extend(knupp.iter().map(|&metric| score(metric).by(Knupp)));
    if family == Family::Hex {
        rows.extend([VolumeTh, VolumeLd].map(|metric| signed(metric, 1.0).at_least(0.0).by(Grandy)));
    }
    let tmop = Tmop::new();
    let fits = |metric: &&Metric| tmop.recipe(**metric).is_some_and(|recipe| recipe.dimension == family.dimension());
    rows.extend(Metric::ALL.iter().filter(fits).map(|&metric| defect(metric, INF).by(Source::Tmop)));
    rows
}
