//! Statistics and requirements against a plain recomputation from the values.

use fastrand::Rng;
use meshgauge::{
    Better, ElementType, Elements, Family, FamilySummary, Mesh, Metric, MetricSummary, Request, Requirement, Status,
    Values,
};

use crate::elements::*;
use crate::support::*;

/// Runs of several types in three blocks, from ideal to tangled and collapsed, with ids of their own.
fn mixed_mesh() -> Mesh<'static> {
    use ElementType::*;
    let (mut rng, mut points, mut runs) = (Rng::with_seed(10), Vec::new(), Vec::new());
    for (run, kind) in [Hex8, Tet4, Quad4, Tet10, Hex8, Tri3, Wedge6, Tet4, Pyramid5, Hex8].into_iter().enumerate() {
        let mut elements = distorted(kind, if run < 2 { 300 } else { 37 }, 0.6, &mut rng);
        elements.iter_mut().step_by(17).for_each(|nodes| nodes[1] = nodes[0]);
        // Equal values must rank by index.
        elements.extend_from_within(30..37);
        let first = points.len();
        points.extend(elements.concat());
        let ids: Vec<_> = (0..elements.len()).map(|element| 1000 * run + 2 * element).collect();
        runs.push(Elements::new(kind, Vec::from_iter(first..points.len())).ids(ids).block(["a", "b", "c"][run % 3]));
    }
    runs.into_iter().fold(Mesh::builder(points), |mesh, run| mesh.elements(run)).build().unwrap()
}

fn family_of(mesh: &Mesh<'_>, index: usize) -> Family {
    mesh.element(index).unwrap().element_type().family()
}

fn check_metric(summary: &MetricSummary, column: &[f64], members: &[usize], slack: f64) {
    let row = summary.definition();
    let context = format!("{} {}", row.family(), row.metric());
    let mut bounded: Vec<f64> =
        members.iter().map(|&at| column[at]).filter(|&value| !row.is_unbounded(value)).collect();
    bounded.sort_by(f64::total_cmp);
    assert_eq!(summary.count(), members.len() as u64, "{context}");
    assert_eq!(summary.unbounded(), (members.len() - bounded.len()) as u64, "{context}");
    assert_eq!([summary.min(), summary.max()], [bounded.first().copied(), bounded.last().copied()], "{context}");
    let rejected = members.iter().filter(|&&at| !row.accepts(column[at])).count() as u64;
    assert_eq!(summary.unacceptable(), row.acceptable().map(|_| rejected), "{context}");

    let count = bounded.len() as f64;
    let mean = bounded.iter().sum::<f64>() / count;
    let variance = bounded.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0);
    let (spread, tolerance) = (mean.abs() + variance.sqrt(), 1e-13 + slack);
    assert!((summary.mean().unwrap() - mean).abs() <= tolerance * spread, "{context}");
    assert!((summary.variance().unwrap() - variance).abs() <= tolerance * spread * variance.sqrt(), "{context}");

    let histogram = summary.histogram();
    assert_eq!(histogram.edges().len(), histogram.counts().len() + 1, "{context}");
    assert!(histogram.edges().is_sorted_by(|a, b| a < b), "{context}");
    let mut below = 0;
    for (&count, edges) in histogram.counts().iter().zip(histogram.edges().windows(2)) {
        let rounding = (1e-15 + slack / 100.0) * edges[0].abs().max(edges[1].abs()).max(1.0);
        let inside = |value: &f64| (edges[0] - rounding..=edges[1] + rounding).contains(value);
        assert!(bounded[below..][..count as usize].iter().all(inside), "{context}: {edges:?}");
        below += count as usize;
    }
    assert_eq!(below, bounded.len(), "{context}");
    for percent in [0.0, 1.0, 50.0, 95.0, 100.0] {
        let (estimate, width) = histogram.percentile(percent).unwrap();
        let exact = bounded[((count * percent / 100.0).ceil() as usize).max(1) - 1];
        assert!((estimate - exact).abs() <= width + tolerance * exact.abs().max(1.0), "{context}: {percent}%");
    }

    let sign = if row.better() == Better::Lower { -1.0 } else { 1.0 };
    let goodness = |&at: &usize| if row.is_unbounded(column[at]) { f64::NEG_INFINITY } else { sign * column[at] };
    let mut ranked = members.to_vec();
    ranked.sort_by(|a, b| goodness(a).partial_cmp(&goodness(b)).unwrap());
    let expected: Vec<_> = ranked.iter().take(WORST).map(|&at| (at as u64, column[at])).collect();
    assert_eq!(
        Vec::from_iter(summary.worst().iter().map(|worst| (worst.index(), worst.value()))),
        expected,
        "{context}"
    );
}

const WORST: usize = 50;

fn check_family(summary: &FamilySummary, mesh: &Mesh<'_>, values: &Values, cells: &[usize], slack: f64) {
    let members: Vec<usize> = cells.iter().copied().filter(|&at| family_of(mesh, at) == summary.family()).collect();
    let with = |status: Status| members.iter().copied().filter(move |&at| values.status_codes()[at] == status.code());
    let invalid = [Status::Folded, Status::Inverted, Status::Degenerate];
    let counts = [summary.folded().unwrap(), summary.inverted(), summary.degenerate()];
    assert_eq!(counts, invalid.map(|status| with(status).count() as u64));
    assert_eq!([summary.count(), summary.invalid()], [members.len() as u64, counts.iter().sum()]);
    let listed = invalid.into_iter().flat_map(|status| with(status).map(move |at| (status, at as u64))).take(WORST);
    assert!(summary.invalid_elements().map(|(status, element)| (status, element.index())).eq(listed));
    let curved = members.iter().filter(|&&at| mesh.element(at).unwrap().element_type() == ElementType::Tet10);
    assert_eq!(summary.higher_order(), curved.count() as u64);

    assert_eq!(summary.metrics().len(), definitions(summary.family()).count());
    for metric in summary.metrics() {
        check_metric(metric, values.get(metric.metric()).unwrap(), &members, slack);
    }
    for worst in summary.metric(Metric::ScaledJacobian).unwrap().worst() {
        let element = mesh.element(worst.index() as usize).unwrap();
        let corners = &element.nodes()[..summary.family().corner_count()];
        let center = mean(&Vec::from_iter(corners.iter().map(|&node| mesh.point(node as usize).unwrap())));
        assert_eq!(worst.id(), element.id());
        approx::assert_abs_diff_eq!(worst.center()[..], center[..], epsilon = 1e-15);
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn statistics_of_families_and_blocks_follow_from_the_values() {
    let mesh = mixed_mesh();
    let cells: Vec<usize> = (0..mesh.element_count()).collect();
    for tested in backends() {
        let evaluation = tested.evaluate(&mesh, everything().worst(WORST));
        let (summary, values) = (&evaluation.summary, evaluation.values.as_ref().unwrap());
        assert_eq!([summary.families().len(), summary.blocks().len()], [6, 3]);
        summary.families().iter().for_each(|family| check_family(family, &mesh, values, &cells, tested.slack));
        for block in summary.blocks() {
            let within = |&at: &usize| mesh.block_names()[mesh.element(at).unwrap().block()] == block.name();
            let cells: Vec<usize> = cells.iter().copied().filter(within).collect();
            block.families().iter().for_each(|family| check_family(family, &mesh, values, &cells, tested.slack));
        }
        let without_values = tested.evaluator.evaluate(&mesh, &everything().worst(WORST)).unwrap();
        assert!(without_values.values.is_none());
        assert_same_statistics(&without_values.summary, summary, tested.slack);
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn nothing_bounded_gives_no_figures() {
    for measured in on_each_backend(ElementType::Tet4, &[mirrored(&CORNER_TET)], everything().worst(0)) {
        let tets = &measured.evaluation.summary.families()[0];
        let condition = tets.metric(Metric::Condition).unwrap();
        assert_eq!([condition.min(), condition.max(), condition.mean(), condition.variance()], [None; 4]);
        assert_eq!((condition.unbounded(), condition.unacceptable()), (1, Some(1)));
        assert!(condition.histogram().edges().is_empty() && condition.histogram().percentile(50.0).is_none());
        assert!(condition.worst().is_empty());
        assert_eq!(tets.metric(Metric::Volume).unwrap().variance(), Some(0.0));
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn the_variance_of_nearly_equal_values_keeps_its_digits() {
    let area = |step: i32| 1e6 + f64::from(step % 2) / 1024.0;
    let quads: Vec<_> = (0..600).map(|step| stretched(&ideal(Family::Quad), [area(step), 1.0, 1.0])).collect();
    for tested in backends().iter().filter(|tested| tested.slack == 0.0) {
        let summary = tested.measure(ElementType::Quad4, &quads, everything()).evaluation.summary;
        let variance = summary.families()[0].metric(Metric::Area).unwrap().variance().unwrap();
        approx::assert_relative_eq!(variance, 600.0 / 599.0 / 2048f64.powi(2), max_relative = 1e-6);
    }
}

fn requiring(request: Request, texts: &[&str]) -> Request {
    texts.iter().fold(request, |request, text| request.require(text.parse().unwrap()))
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn requirements_count_the_elements_that_fail() {
    type Passes = fn(f64) -> bool;
    let cases: [(&str, Option<Family>, Metric, Passes); 4] = [
        ("scaled_jacobian>=0.2", None, Metric::ScaledJacobian, |value| value >= 0.2),
        ("hex:skew<0.3", Some(Family::Hex), Metric::Skew, |value| value < 0.3),
        ("condition>1.2", None, Metric::Condition, |value| value > 1.2 && value < 1e30),
        ("volume>0", None, Metric::Volume, |value| value > 0.0),
    ];
    let mesh = mixed_mesh();
    for tested in backends() {
        let evaluation =
            tested.evaluate(&mesh, requiring(requiring(everything(), &cases.map(|case| case.0)), &["valid"]));
        let (outcomes, values) = (evaluation.summary.outcomes(), evaluation.values.unwrap());
        for (outcome, (text, family, metric, passes)) in outcomes.iter().zip(cases) {
            let concerned =
                |&(at, value): &(usize, &f64)| !value.is_nan() && family.is_none_or(|own| own == family_of(&mesh, at));
            let column = values.get(metric).unwrap().iter().enumerate().filter(concerned);
            let expected = [column.clone().count(), column.filter(|(_, value)| !passes(**value)).count()];
            assert_eq!([outcome.tested(), outcome.failed()], expected.map(|count| count as u64), "{text}");
        }
        assert_eq!(outcomes[4].failed(), values.status_codes().iter().filter(|&&code| code != 0).count() as u64);
        assert!(!evaluation.summary.passed());
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn requirements_forgive_rounding_and_a_share_of_failures() {
    let mut rng = Rng::with_seed(11);
    let mut squares: Vec<_> = (0..999).map(|_| rotated(&ideal(Family::Quad), &mut rng)).collect();
    squares.push(stretched(&ideal(Family::Quad), [2.0, 1.0, 1.0]));
    let holding = ["max_angle<=90", "scaled_jacobian>=1", "edge_ratio<=1@99.9%", "valid", "tet:volume>1"];
    let failing = ["max_angle<90@1%", "edge_ratio<=1@99.91%", "edge_ratio<2"];
    for measured in
        on_each_backend(ElementType::Quad4, &squares, requiring(requiring(everything(), &holding), &failing))
    {
        let passed: Vec<_> = measured.evaluation.summary.outcomes().iter().map(|outcome| outcome.passed()).collect();
        assert_eq!(passed, [&[true; 5][..], &[false; 3]].concat(), "{measured}");
        assert!(measured.evaluation.warnings.iter().any(|warning| warning.contains("tet:volume>1")));
    }
}

#[test]
fn a_malformed_requirement_names_its_fault() {
    for (text, cause) in [
        ("skew", "expected `valid` or a comparison"),
        ("skwe<1", "did you mean `skew`"),
        ("skew<nan", "not a finite number"),
        ("skew<1@0%", "share"),
        ("skew<1@99", "share"),
        ("tet:skew<1", "not defined for the family tet"),
        ("brick:valid", "unknown family"),
    ] {
        let message = text.parse::<Requirement>().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
