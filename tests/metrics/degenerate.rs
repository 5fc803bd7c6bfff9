//! A degenerate element never scores well through a guard.

use meshgauge::ElementType::{Hex8, Quad4, Tet4, Tri3, Wedge6};
use meshgauge::Metric::{self, *};
use meshgauge::{Better, Definition, ElementType, Family, Source, Status, UNBOUNDED};

use crate::elements::*;
use crate::support::*;

/// The metrics that cannot see that a triangle or a tet is flat, such as those of its edges' lengths alone.
const BLIND_TO_FLATNESS: &[Metric] = &[EdgeRatio];

/// The value at the bad end of a row's range, for an element that is not inverted.
fn degenerate_end(row: &Definition) -> f64 {
    match (row.better(), row.metric()) {
        (_, Distortion) if matches!(row.family(), Family::Tri | Family::Tet) => 1.0,
        (_, NodalJacobianRatio) => -UNBOUNDED,
        (_, MaxAngle) => 180.0,
        (Better::Higher, _) => 0.0,
        (Better::Lower, _) => row.normal().end().min(UNBOUNDED),
    }
}

fn expect_degenerate(kind: ElementType, nodes: &[Point], metrics: &[Metric]) {
    let chosen = |row: &&Definition| metrics.contains(&row.metric()) || row.source() == Source::Tmop;
    let ends: Vec<_> =
        definitions(kind.family()).filter(chosen).map(|row| (row.metric(), degenerate_end(row))).collect();
    expect(kind, nodes, everything(), &ends);
    for measured in on_each_backend(kind, &[nodes.to_vec()], everything()) {
        assert_eq!(measured.statuses(), [Status::Degenerate], "{measured}");
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn a_single_point_is_at_the_bad_end_of_every_metric() {
    for &kind in ElementType::ALL {
        expect_degenerate(kind, &vec![[0.1, -7.0, 3e5]; kind.node_count()], Metric::ALL);
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn a_collapsed_edge_spoils_every_metric_of_the_corners() {
    let metrics = [
        AspectFrobenius,
        Condition,
        Distortion,
        EdgeRatio,
        EquiangleSkew,
        Jacobian,
        KnuppShape,
        KnuppSkew,
        MaxAngle,
        MaxAspectFrobenius,
        MeanAspectFrobenius,
        MedAspectFrobenius,
        MinAngle,
        NormalizedInradius,
        Oddy,
        RadiusRatio,
        ScaledJacobian,
        Shape,
        Shear,
        Stretch,
        Tau,
        Warpage,
    ];
    for family in regular_families() {
        for (from, to) in [(0, 1), (1, 2), (2, 1)] {
            let mut nodes = ideal(family);
            nodes[from] = nodes[to];
            expect_degenerate(family.linear(), &nodes, &metrics);
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn flat_simplices_are_at_the_bad_end_of_every_metric_that_sees_flatness() {
    let metrics: Vec<_> = Metric::ALL.iter().copied().filter(|metric| !BLIND_TO_FLATNESS.contains(metric)).collect();
    expect_degenerate(Tri3, &[[0., 0., 0.], [1., 2., 3.], [3., 6., 9.]], &metrics);
    // The first has its nodes on a circle, so that its circumradius is 0/0.
    expect_degenerate(Tet4, &ideal(Family::Quad), &metrics);
    expect_degenerate(Tet4, &planar(&[[0.0, 0.0], [3.0, 0.0], [0.0, 3.0], [1.0, 1.0]]), &metrics);
    expect_degenerate(Tet4, &renumbered(&CORNER_TET, &[0, 0, 1, 1]), Metric::ALL);
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn cells_without_height_are_at_the_bad_end() {
    let except =
        |spared: &[Metric]| Vec::from_iter(Metric::ALL.iter().copied().filter(|metric| !spared.contains(metric)));
    expect_degenerate(Quad4, &stretched(&ideal(Family::Quad), [1.0, 0.0, 1.0]), Metric::ALL);
    expect_degenerate(Wedge6, &extruded(&ideal(Family::Tri), 0.0), Metric::ALL);
    // The diagonals are still equal, and no guard is involved.
    expect_degenerate(Hex8, &extruded(&ideal(Family::Quad), 0.0), &except(&[Diagonal]));
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn inverted_solids_score_nothing() {
    for family in regular_families().filter(|family| family.dimension() == 3) {
        let spoiled = |row: &&Definition| {
            matches!(row.source(), Source::Tmop | Source::Knupp | Source::Tau)
                || matches!(row.metric(), Shape | Shear | Oddy | RelativeSizeSquared | ShapeAndSize | ShearAndSize)
        };
        let mut values: Vec<_> =
            definitions(family).filter(spoiled).map(|row| (row.metric(), degenerate_end(row))).collect();
        values.extend([(JacobianRatio, -1.0), (ScaledJacobian, if family == Family::Pyramid { 0.0 } else { -1.0 })]);
        expect(family.linear(), &mirrored(&ideal(family)), everything(), &values);
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn nan_marks_only_a_metric_that_the_family_lacks() {
    let elements =
        [(Tet4, 0..4), (Hex8, 0..8)].map(|(kind, nodes)| meshgauge::Elements::new(kind, Vec::from_iter(nodes)));
    let mesh = elements.into_iter().fold(meshgauge::Mesh::builder(&FRUSTUM), |mesh, more| mesh.elements(more));
    let mesh = mesh.build().unwrap();
    for tested in backends() {
        let values = tested.evaluate(&mesh, everything()).values.unwrap();
        for &metric in Metric::ALL {
            let defined = [Family::Tet, Family::Hex].map(|family| Definition::find(family, metric).is_some());
            let column = values.get(metric).unwrap_or(&[f64::NAN; 2]);
            assert_eq!([!column[0].is_nan(), !column[1].is_nan()], defined, "{} {metric}", tested.name);
        }
    }
}
