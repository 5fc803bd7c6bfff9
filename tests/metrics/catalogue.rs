//! Each row of the catalogue against its metric, and closed forms.

use fastrand::Rng;
use meshgauge::Metric::*;
use meshgauge::{Better, Definition, ElementGauge, ElementType, Family, MetricSet, Request, UNBOUNDED};

use crate::elements::*;
use crate::support::*;

/// It counts the metrics of release 0.1.0, so that a new entry at the end of the catalogue changes nothing here.
#[test]
fn each_family_has_its_verdict_metrics() {
    let is_released = |row: &&Definition| row.metric() as usize <= TruncationSecondY as usize;
    let released: Vec<_> = MetricSet::verdict().definitions().filter(is_released).collect();
    let count = |&family| released.iter().filter(|row| row.family() == family).count();
    assert_eq!(Family::ALL.iter().map(count).collect::<Vec<_>>(), [15, 24, 23, 5, 11, 1, 23]);
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn ideal_elements_of_every_type_have_the_ideal_values() {
    for &kind in ElementType::ALL.iter().filter(|kind| kind.family() != Family::Knife) {
        let ideals: Vec<_> = definitions(kind.family()).map(|row| (row.metric(), row.ideal().unwrap())).collect();
        expect(kind, &straight(kind, &ideal(kind.family())), everything(), &ideals);
    }
}

#[test]
fn ranges_nest_round_the_ideal_value() {
    for row in Definition::all() {
        let (normal, full) = (row.normal(), row.full());
        assert!(full.contains(normal.start()) && full.contains(normal.end()), "{row:?}");
        let Some(ideal) = row.ideal() else { continue };
        assert!(normal.contains(&ideal) && row.accepts(ideal), "{row:?}");
        let best = if row.better() == Better::Lower { *normal.start() } else { *normal.end() };
        assert!(best == ideal || best == f64::INFINITY, "{row:?}");
    }
}

/// Tangled elements, those on a lattice with merged and aligned nodes, and those of absurd sizes.
fn wild(kind: ElementType, rng: &mut Rng) -> Vec<Nodes> {
    let count = if kind == kind.family().linear() { 160 } else { 8 };
    let mut elements = distorted(kind, count, 2.0, rng);
    let mut add = |count: usize, coordinate: &mut dyn FnMut() -> f64| {
        elements.extend((0..count).map(|_| (0..kind.node_count()).map(|_| [(); 3].map(|()| coordinate())).collect()));
    };
    add(count, &mut || f64::from(rng.i32(0..2)));
    add(count / 2, &mut || 0.1 * f64::from(rng.i32(0..3)));
    add(count / 2, &mut || (rng.f64() - 0.5) * 10f64.powi(rng.i32(-300..=300)));
    add(count / 2, &mut || (rng.f64() - 0.5) * 10f64.powi(rng.i32(-40..=40)));
    add(count / 2, &mut || [0.0, 5e-324, 1e-160, 1.0, f64::MAX, f64::MIN][rng.usize(..6)]);
    for element in distorted(kind, count, 0.3, rng) {
        elements.push(stretched(&element, [(); 3].map(|()| 10f64.powi(rng.i32(-300..=300) / rng.i32(1..5)))));
    }
    let mut far_node = straight(kind, &ideal(kind.family()));
    far_node[kind.node_count() - 1] = [1e300, -1e200, 1e250];
    elements.push(far_node);
    elements
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn wild_elements_give_finite_values_in_the_full_range() {
    let (mut faults, mut rng) = (Faults::default(), Rng::with_seed(1));
    for &kind in ElementType::ALL {
        let elements = wild(kind, &mut rng);
        for measured in on_each_backend(kind, &elements, everything()) {
            for row in definitions(kind.family()) {
                let slack = 1e-12 + measured.tested.slack;
                let widened = |end: f64, sign: f64| end + sign * slack * end.abs().min(f64::MAX);
                let range = widened(*row.full().start(), -1.0)..=widened(*row.full().end(), 1.0);
                let most = if row.unit().length_power() == 0 { UNBOUNDED } else { f64::MAX };
                let mut values = measured.get(row.metric()).iter().zip(&elements);
                let stray = values.find(|(value, _)| !(range.contains(value) && value.abs() <= most));
                faults.require(stray.is_none(), || format!("{measured}: {} is {stray:?}", row.metric()));
            }
            let summary = &measured.evaluation.summary;
            for metric in summary.families()[0].metrics() {
                let figures = [metric.min(), metric.max(), metric.mean(), metric.variance()];
                let finite = figures.iter().flatten().chain(metric.histogram().edges()).all(|value| value.is_finite());
                faults.require(finite, || format!("{measured}: {} has {figures:?}", metric.metric()));
            }
        }
    }
}

#[test]
fn a_metric_alone_has_the_value_that_it_has_among_all() {
    let mut rng = Rng::with_seed(2);
    for &kind in ElementType::ALL {
        let elements = distorted(kind, 2, 0.15, &mut rng);
        let together = reference().measure(kind, &elements, everything());
        for metric in definitions(kind.family()).map(Definition::metric) {
            let alone = reference().measure(kind, &elements, Request::new(metric));
            assert_eq!(alone.get(metric), together.get(metric), "{kind} {metric}");
        }
    }
}

#[test]
fn a_single_element_has_the_values_of_a_mesh_of_it() {
    let (mut gauge, mut rng) = (ElementGauge::new(everything()).unwrap(), Rng::with_seed(3));
    for &kind in ElementType::ALL {
        for nodes in distorted(kind, 3, 0.4, &mut rng) {
            let in_mesh = reference().measure(kind, std::slice::from_ref(&nodes), everything());
            let single = gauge.measure(kind, &nodes).unwrap();
            assert_eq!([single.status()], in_mesh.statuses()[..]);
            for metric in definitions(kind.family()).map(Definition::metric) {
                assert_eq!(single.get(metric), Some(in_mesh.get(metric)[0]), "{kind} {metric}");
            }
        }
    }
    assert!(meshgauge::measure(ElementType::Tet4, &CORNER_TET, Warpage).is_err());
    assert!(meshgauge::measure(ElementType::Hex8, &CORNER_TET, Volume).is_err());
    assert!(meshgauge::measure(ElementType::Tet4, &moved(&CORNER_TET, [f64::NAN; 3]), Volume).is_err());
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn a_right_triangle_and_a_rectangle_have_their_closed_forms() {
    let (root_3, least_angle) = (3f64.sqrt(), 0.75f64.atan().to_degrees());
    let triangle = [
        (Area, 6.0),
        (AspectRatio, 2.5 / root_3),
        (Condition, 25.0 / (12.0 * root_3)),
        (EdgeRatio, 5.0 / 3.0),
        (EquiangleSkew, 1.0 - least_angle / 60.0),
        (MaxAngle, 90.0),
        (MinAngle, least_angle),
        (NormalizedInradius, 0.8),
        (RadiusRatio, 1.25),
        (ScaledJacobian, 1.2 / root_3),
    ];
    expect(ElementType::Tri3, &planar(&[[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]]), everything(), &triangle);
    let rectangle = [
        (Area, 12.0),
        (AspectRatio, 7.0 / 6.0),
        (Condition, 25.0 / 24.0),
        (MaxEdgeRatio, 4.0 / 3.0),
        (Oddy, 49.0 / 288.0),
        (RadiusRatio, 25.0 / 24.0),
        (Shape, 0.96),
        (Stretch, 0.6 * 2f64.sqrt()),
    ];
    expect(ElementType::Quad4, &stretched(&ideal(Family::Quad), [4.0, 3.0, 1.0]), everything(), &rectangle);
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn solids_have_their_closed_forms() {
    let root_3 = 3f64.sqrt();
    let tet = [
        (Volume, 1.0 / 6.0),
        (AspectBeta, (1.0 + root_3) / 2.0),
        (AspectDelta, 0.5),
        (Condition, 1.5f64.sqrt()),
        (EquivolumeSkew, 0.5),
        (Inradius, 1.0 / (3.0 + root_3)),
        (MinAngle, (1.0 / root_3).acos().to_degrees()),
        (ScaledJacobian, 0.5f64.sqrt()),
    ];
    expect(ElementType::Tet4, &CORNER_TET, everything(), &tet);
    let frustum = [
        (Volume, 7.0 / 3.0),
        (VolumeCenter, 2.25),
        (Jacobian, 1.0),
        (NodalJacobianRatio, 0.25),
        (Distortion, 3.0 / 7.0),
    ];
    expect(ElementType::Hex8, &FRUSTUM, everything(), &frustum);
    let brick = [
        (Diagonal, 1.0),
        (Dimension, 6.0 / 7.0),
        (Stretch, (3.0f64 / 14.0).sqrt()),
        (Condition, 7.0 * 14f64.sqrt() / 18.0),
    ];
    expect(ElementType::Hex8, &stretched(&ideal(Family::Hex), [1.0, 2.0, 3.0]), everything(), &brick);
    let pyramid = [[0., 0., 0.], [1., 0., 0.], [1., 1., 1.], [0., 1., 0.], [0., 0., 2.]];
    expect(ElementType::Pyramid5, &pyramid, everything(), &[(Volume, 0.75)]);
    let wedge = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.], [1., 1., 1.], [0., 2., 1.]];
    expect(ElementType::Wedge6, &wedge, everything(), &[(Volume, 0.75)]);
    let knife = ideal(Family::Knife);
    let tets = numbers("0134 1534 1236 1356").map(|tet| determinant(renumbered(&knife, &tet).try_into().unwrap()));
    expect(ElementType::Knife7, &knife, everything(), &[(Volume, tets.sum::<f64>() / 6.0)]);
}
