//! No result depends on units, position, rotation or numbering.

use fastrand::Rng;
use meshgauge::{ElementType, Family, Metric};

use crate::elements::*;
use crate::support::*;

/// From nearly ideal to tangled. The coordinates are short, so that a translation rounds nothing.
fn sample(kind: ElementType, rng: &mut Rng) -> Vec<Nodes> {
    let (count, most) = if kind == kind.family().linear() { (24, 0.6) } else { (4, 0.16) };
    let shortened = |nodes: Nodes| nodes.iter().map(|node| node.map(|at| (at * 65536.0).round() / 65536.0)).collect();
    distorted(kind, count, most, rng).into_iter().map(shortened).collect()
}

/// Compares changed elements, whose lengths are `scale` times as long, with the originals.
fn check(kind: ElementType, scale: f64, spared: &[Metric], mut change: impl FnMut(&[Point]) -> Nodes) {
    let elements = sample(kind, &mut Rng::with_seed(kind as u64));
    let changed: Vec<Nodes> = elements.iter().map(|nodes| change(nodes)).collect();
    let (before, mut faults) = (reference().measure(kind, &elements, everything()), Faults::default());
    for after in on_each_backend(kind, &changed, everything()) {
        assert_eq!(after.statuses(), before.statuses(), "{after}");
        for row in definitions(kind.family()).filter(|row| !spared.contains(&row.metric())) {
            // A bound is the same only as far as it is tight.
            let is_bound = matches!(row.metric(), Metric::JacobianMin | Metric::JacobianRatio);
            let tolerance = if is_bound { 2e-3 } else { 1e-10 } + after.tested.slack;
            let unit = scale.powi(row.unit().length_power()).min(f64::MAX);
            for (element, value) in before.get(row.metric()).iter().enumerate() {
                faults.near(&after, row.metric(), element, value * unit, tolerance * value.abs().max(1.0) * unit);
            }
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn units_do_not_matter() {
    for &kind in ElementType::ALL {
        for scale in [1e-90, 3e-15, 1e-9, 7e8, 4e14, 1e90] {
            check(kind, scale, &[], |nodes| stretched(nodes, [scale; 3]));
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn shapes_are_right_even_where_sizes_leave_the_range_of_f64() {
    use Metric::*;
    let shapes = [ScaledJacobian, Shape, Condition, EquiangleSkew, JacobianRatio, Tau];
    let spared: Vec<_> = Metric::ALL.iter().copied().filter(|metric| !shapes.contains(metric)).collect();
    for family in regular_families() {
        for scale in [1e-300, 1e300] {
            check(family.linear(), scale, &spared, |nodes| stretched(nodes, [scale; 3]));
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn position_does_not_matter() {
    for &kind in ElementType::ALL {
        check(kind, 1.0, &[], |nodes| moved(nodes, [5e5, -1e7, 3e9]));
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn rotation_does_not_matter() {
    let mut rng = Rng::with_seed(4);
    for &kind in ElementType::ALL {
        check(kind, 1.0, &[], |nodes| rotated(nodes, &mut rng));
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn numbering_does_not_matter() {
    for family in regular_families() {
        // These generate all the renumberings that keep the orientation.
        let orders = match family {
            Family::Tri => "120",
            Family::Quad => "1230",
            Family::Tet => "1203 1032",
            Family::Pyramid => "12304",
            Family::Wedge => "120453 354021",
            _ => "12305674 03741265",
        };
        for order in numbers(orders) {
            check(family.linear(), 1.0, &[Metric::VolumeLd], |nodes| renumbered(nodes, &order));
        }
    }
}
