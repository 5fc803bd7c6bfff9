//! The status against exact arithmetic, and the orientation of surface meshes.

use fastrand::Rng;
use meshgauge::Status::{self, Degenerate, Inverted, Valid};
use meshgauge::{ElementType, Family, MetricSet, Request};
use num_bigint::{BigInt, Sign};

use crate::elements::*;
use crate::support::*;

fn corners(family: Family) -> impl Iterator<Item = Vec<usize>> {
    numbers(match family {
        Family::Tri => "012",
        Family::Quad => "013 120 231 302",
        Family::Tet => "0123",
        Family::Pyramid => "0134 1204 2314 3024",
        Family::Wedge => "0123 1204 2015 3540 4351 5432",
        Family::Knife => "0134 1534 1236 1356 1205 3025",
        _ => "0134 1205 2316 3027 4750 5461 6572 7643",
    })
}

/// The value in units of the least subnormal number.
fn exact(value: f64) -> BigInt {
    let (exponent, fraction) = (value.abs().to_bits() >> 52, value.to_bits() & ((1 << 52) - 1));
    let magnitude = if exponent == 0 { fraction.into() } else { BigInt::from(fraction | 1 << 52) << (exponent - 1) };
    if value < 0.0 { -magnitude } else { magnitude }
}

fn exact_sign(points: [Point; 4]) -> Sign {
    let [a, b, c] = [1, 2, 3].map(|end| [0, 1, 2].map(|axis| exact(points[end][axis]) - exact(points[0][axis])));
    let minor = |i: usize, j: usize| &b[i] * &c[j] - &b[j] * &c[i];
    (&a[0] * minor(1, 2) + &a[1] * minor(2, 0) + &a[2] * minor(0, 1)).sign()
}

fn rounded_sign(points: [Point; 4]) -> Sign {
    exact(determinant(points)).sign()
}

/// The status by a sign of determinants. A planar corner gets a fourth point above its first.
fn status(family: Family, nodes: &[Point], sign: fn([Point; 4]) -> Sign) -> Status {
    let above = |corner: &[usize]| moved(&nodes[corner[0]..], [0.0, 0.0, 1.0])[0];
    let points =
        |corner: Vec<usize>| [0, 1, 2, 3].map(|k| corner.get(k).map_or_else(|| above(&corner), |&at| nodes[at]));
    match corners(family).map(points).map(sign).min().unwrap() {
        Sign::Minus => Inverted,
        Sign::NoSign => Degenerate,
        Sign::Plus => Valid,
    }
}

/// Elements about as thick as a rounding, in an oblique plane; planar ones along an oblique line.
fn nearly_flat(family: Family, rng: &mut Rng) -> Vec<Nodes> {
    let up = family.dimension() - 1;
    let mut flatten = |(nodes, step): (Nodes, i32)| {
        // Short slopes and coordinates give some elements that are exactly flat.
        let (bits, thickness) = if step % 5 == 0 { (25, 0.0) } else { (60, 1e-16 * 4f64.powi(step % 5 - 3)) };
        let short = |value: f64| (value * 2f64.powi(bits)).round() / 2f64.powi(bits);
        let slopes = [short(rng.f64()), short(rng.f64())];
        let place = |node: &Point| {
            let mut point = [0, 1, 2].map(|axis| if axis < up { short(node[axis] - 0.3) } else { 0.0 });
            point[up] = slopes[0] * point[0] + slopes[1] * point[1] + thickness * node[up];
            point
        };
        nodes.iter().map(place).collect()
    };
    distorted(family.linear(), 250, 0.2, &mut Rng::with_seed(5)).into_iter().zip(0..).map(&mut flatten).collect()
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn the_status_of_nearly_flat_elements_is_exact() {
    let mut rng = Rng::with_seed(6);
    for &family in Family::ALL {
        let elements = nearly_flat(family, &mut rng);
        let statuses = |sign| elements.iter().map(|nodes| status(family, nodes, sign)).collect::<Vec<_>>();
        let expected = statuses(exact_sign);
        assert!([Valid, Degenerate, Inverted].iter().all(|status| expected.contains(status)), "{family}");
        assert_ne!(statuses(rounded_sign), expected, "{family}: plain f64 should not be enough");
        for scale in [1.0, 2f64.powi(-400), 2f64.powi(400)] {
            let scaled: Vec<_> = elements.iter().map(|nodes| stretched(nodes, [scale; 3])).collect();
            let request = Request::new(MetricSet::empty()).normal([0.0, 0.0, 1.0]);
            for measured in on_each_backend(family.linear(), &scaled, request) {
                assert_eq!(measured.statuses(), expected, "{measured} at {scale:e}");
            }
        }
    }
}

fn expect_statuses(kind: ElementType, elements: &[Nodes], request: Request, expected: &[Status]) {
    for measured in on_each_backend(kind, elements, request) {
        assert_eq!(measured.statuses(), expected, "{measured}");
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn a_planar_mesh_is_oriented_by_its_total_area() {
    for kind in [ElementType::Tri3, ElementType::Quad4, ElementType::Tri6, ElementType::Quad9] {
        let forward = moved(&straight(kind, &ideal(kind.family())), [0.0, 0.0, 5.0]);
        let backward = mirrored(&forward);
        expect_statuses(kind, &[backward.clone(), backward.clone()], everything(), &[Valid, Valid]);
        let mut elements = [forward.clone(), backward.clone(), forward.clone()];
        expect_statuses(kind, &elements, everything(), &[Valid, Inverted, Valid]);
        expect_statuses(kind, &elements, everything().normal([0.0, 0.0, -3.0]), &[Inverted, Valid, Inverted]);
        for scale in [1e-200, 1e200] {
            let clockwise = [&backward, &forward, &backward].map(|nodes| stretched(nodes, [scale; 3]));
            expect_statuses(kind, &clockwise, everything(), &[Valid, Inverted, Valid]);
        }
        elements[1] = stretched(&backward, [3.0, 1.0, 1.0]);
        expect_statuses(kind, &elements, everything(), &[Inverted, Valid, Inverted]);
        // Out of the plane, each element has its own normal.
        elements[2] = moved(&forward, [0.0, 0.0, 1e-9]);
        expect_statuses(kind, &elements, everything(), &[Valid; 3]);
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn verdict_values_ignore_the_orientation() {
    for family in [Family::Tri, Family::Quad] {
        let verdict = definitions(family).filter(|row| MetricSet::verdict().contains(family, row.metric()));
        let ideals: Vec<_> = verdict.map(|row| (row.metric(), row.ideal().unwrap())).collect();
        expect(family.linear(), &ideal(family), everything().normal([0.0, 0.0, -1.0]), &ideals);
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn a_concave_or_crossed_quad_is_invalid_in_any_plane() {
    let concave = planar(&[[0.0, 0.0], [4.0, 0.0], [1.0, 1.0], [0.0, 4.0]]);
    let crossed = planar(&[[0.0, 0.0], [2.0, 0.0], [0.0, 1.0], [1.0, 1.0]]);
    // Its halves cancel, so it has no normal of its own.
    let bow_tie = renumbered(&ideal(Family::Quad), &[0, 1, 3, 2]);
    let upright = |nodes: &Nodes| nodes.iter().map(|&[x, y, z]| [z, x, y]).collect();
    let quads = [concave, crossed, bow_tie];
    expect_statuses(ElementType::Quad4, &quads, everything(), &[Inverted; 3]);
    expect_statuses(
        ElementType::Quad4,
        &quads.each_ref().map(upright),
        everything(),
        &[Inverted, Inverted, Degenerate],
    );
}
