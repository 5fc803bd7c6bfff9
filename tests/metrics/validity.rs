//! The bounds of the Jacobian determinant, and the sizes of curved elements.

use std::collections::BTreeMap;

use fastrand::Rng;
use meshgauge::Metric::{Area, JacobianMin, JacobianRatio, ScaledJacobian, Volume};
use meshgauge::{ElementType, Family, MetricSet, Request, Status};
use serde::Deserialize;

use crate::elements::*;
use crate::support::*;

/// Of the largest determinant.
const TIGHTNESS: f64 = 1e-3;

/// Of the extreme itself, which the bounds reach unless a whole surface comes near it.
const FINE_TIGHTNESS: f64 = 2e-5;

#[derive(Deserialize)]
struct GmshTable {
    types: BTreeMap<String, TypeTable>,
}

#[derive(Deserialize)]
struct TypeTable {
    nodes: Vec<Nodes>,
    least: Vec<f64>,
    greatest: Vec<f64>,
    size: Vec<f64>,
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn bounds_and_sizes_agree_with_gmsh() {
    let tables = serde_json::from_str::<GmshTable>(include_str!("fixtures/gmsh.json")).unwrap().types;
    let mut faults = Faults::default();
    for &kind in ElementType::ALL.iter().filter(|kind| kind.family() != Family::Knife) {
        let table = &tables[&kind.to_string()];
        for measured in on_each_backend(kind, &table.nodes, everything()) {
            for (element, status) in measured.statuses().into_iter().enumerate() {
                let (least, greatest, size) = (table.least[element], table.greatest[element], table.size[element]);
                let largest = greatest.abs().max(-least);
                faults.near(&measured, JacobianMin, element, least, TIGHTNESS * largest);
                // Each of Gmsh's two bounds is itself off by up to the tolerance, so they are compared one at a time.
                let ratio = measured.get(JacobianMin)[element] / greatest.abs();
                faults.value(&measured, JacobianRatio, element, ratio, TIGHTNESS);
                faults
                    .require((status == Status::Valid) == (least > 0.0), || format!("{measured} {element}: {status}"));
                let is_planar = table.nodes[element].iter().all(|node| node[2] == 0.0);
                match kind.family().dimension() {
                    3 => faults.value(&measured, Volume, element, size, 1e-10),
                    // Gmsh counts what is folded over as positive.
                    _ if least <= 0.0 => {}
                    // The area of a bulging surface is no polynomial, so quadrature limits it.
                    _ => faults.value(&measured, Area, element, size, if is_planar { 1e-10 } else { 1e-4 }),
                }
            }
        }
    }
}

/// The corners of the reference element, whose edges at node 0 are the unit vectors.
fn reference_corners(family: Family) -> Nodes {
    match family {
        Family::Tri => CORNER_TET[..3].to_vec(),
        Family::Tet => CORNER_TET.to_vec(),
        Family::Wedge => extruded(&CORNER_TET[..3], 1.0),
        _ => ideal(family),
    }
}

/// The powers of the monomials that span a type's shape functions.
fn monomials(kind: ElementType) -> Vec<[i32; 3]> {
    let (family, order) = (kind.family(), if kind == kind.family().linear() { 1 } else { 2 });
    let fits = |&[i, j, k]: &[i32; 3]| {
        let degrees = match family {
            Family::Tri | Family::Tet => [i + j + k, 0, 0],
            Family::Wedge => [i + j, k, 0],
            _ => [i, j, k],
        };
        let serendipity = matches!(kind, ElementType::Quad8 | ElementType::Wedge15 | ElementType::Hex20);
        (k == 0 || family.dimension() == 3)
            && degrees.iter().all(|&degree| degree <= order)
            && !(serendipity && degrees.iter().filter(|&&degree| degree == 2).count() > 1)
    };
    (0..27).map(|code| [code % 3, code / 3 % 3, code / 9]).filter(fits).collect()
}

/// A polynomial map of the reference element, as a vector for each monomial.
struct Map(Vec<([i32; 3], Point)>);

impl Map {
    /// The identity, perturbed. The perturbation of each monomial is scaled by `amount`.
    fn random(kind: ElementType, amount: f64, rng: &mut Rng) -> Self {
        let terms = monomials(kind).into_iter().map(|powers| {
            let identity = powers.map(|power| if powers.iter().sum::<i32>() == 1 { f64::from(power) } else { 0.0 });
            let flatten = [1.0, 1.0, kind.family().dimension() as f64 - 2.0];
            (powers, stretched(&jittered(&[identity], amount, rng), flatten)[0])
        });
        Self(terms.collect())
    }

    /// The map without the terms that tilt its determinant at the centre, so that the extremes leave the corners.
    fn levelled(mut self) -> Self {
        for (powers, vector) in &mut self.0 {
            let degree: i32 = powers.iter().sum();
            for axis in 0..3 {
                match degree {
                    1 => vector[axis] = f64::from(powers[axis]),
                    2 if powers[axis] > 0 => vector[axis] *= 0.1,
                    _ => {}
                }
            }
        }
        self
    }

    /// The position, or its derivative along an axis. Centred coordinates put extremes inside.
    fn at(&self, place: Point, derivative: Option<usize>) -> Point {
        let (place, mut sum) = (place.map(|coordinate| coordinate - 0.4), [0.0; 3]);
        for (powers, vector) in &self.0 {
            let mut weight = 1.0;
            for axis in 0..3 {
                let x = place[axis];
                let factors = if derivative == Some(axis) { [0.0, 1.0, 2.0 * x] } else { [1.0, x, x * x] };
                weight *= factors[powers[axis] as usize];
            }
            sum = [sum[0] + weight * vector[0], sum[1] + weight * vector[1], sum[2] + weight * vector[2]];
        }
        sum
    }

    /// The least of `sign` times the determinant: on a lattice, then on finer ones round the best point.
    fn least(&self, family: Family, sign: f64) -> f64 {
        let solid = family.dimension() == 3;
        let inside = |&[x, y, z]: &Point| {
            let reach = match family {
                Family::Tri | Family::Tet => x + y + z,
                Family::Wedge => (x + y).max(z),
                _ => x.max(y).max(z),
            };
            x.min(y).min(z) >= 0.0 && reach <= 1.0 && (solid || z == 0.0)
        };
        let value = |place: Point| {
            let [a, b, c] = [0, 1, 2].map(|axis| self.at(place, Some(axis)));
            (sign * determinant([[0.0; 3], a, b, if solid { c } else { [0.0, 0.0, 1.0] }]), place)
        };
        let best_of = |center: Point, reach: i32, step: f64| {
            let side = 2 * reach + 1;
            let place =
                |code: i32| [0, 1, 2].map(|k| center[k] + step * f64::from(code / side.pow(k as u32) % side - reach));
            let place = |code: i32| if solid { place(code) } else { [place(code)[0], place(code)[1], 0.0] };
            (0..side.pow(family.dimension() as u32))
                .map(place)
                .filter(inside)
                .map(value)
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap()
        };
        let coarse = if solid { best_of([0.5; 3], 4, 0.125) } else { best_of([0.5; 3], 16, 1.0 / 32.0) };
        (8..24).fold(coarse, |best, level| best_of(best.1, 1, 0.5f64.powi(level / 2))).0
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn jacobian_min_is_a_tight_lower_bound_of_dense_samples() {
    let (mut faults, mut rng) = (Faults::default(), Rng::with_seed(7));
    for &kind in ElementType::ALL.iter().filter(|kind| !matches!(kind.family(), Family::Knife | Family::Pyramid)) {
        let places = straight(kind, &reference_corners(kind.family()));
        let maps: Vec<_> = (1..=16).map(|step| Map::random(kind, 0.07 * f64::from(step), &mut rng)).collect();
        let nodes: Vec<Nodes> = maps.iter().map(|map| places.iter().map(|&at| map.at(at, None)).collect()).collect();
        let extremes: Vec<_> =
            maps.iter().map(|map| [1.0, -1.0].map(|sign| sign * map.least(kind.family(), sign))).collect();
        for measured in on_each_backend(kind, &nodes, everything().normal([0.0, 0.0, 1.0])) {
            for (element, &[least, greatest]) in extremes.iter().enumerate() {
                let gap = least - measured.get(JacobianMin)[element];
                let rounding = 1e-12 + measured.tested.slack * least.abs();
                faults.require((-rounding..=TIGHTNESS * greatest.abs() + rounding).contains(&gap), || {
                    format!("{measured} {element}: the bound is {gap:e} below {least}")
                });
                faults.value(&measured, JacobianRatio, element, least / greatest.abs(), TIGHTNESS);
            }
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn the_bounds_are_fine_where_an_extreme_lies_on_an_edge_in_a_face_or_inside() {
    let mut faults = Faults::default();
    let mut rng = Rng::with_seed(11);
    for &kind in ElementType::ALL.iter().filter(|kind| !matches!(kind.family(), Family::Knife | Family::Pyramid)) {
        let places = straight(kind, &reference_corners(kind.family()));
        let maps: Vec<_> = (0..12).map(|_| Map::random(kind, 0.3, &mut rng).levelled()).collect();
        let nodes: Vec<Nodes> = maps.iter().map(|map| places.iter().map(|&at| map.at(at, None)).collect()).collect();
        let extremes: Vec<_> =
            maps.iter().map(|map| [1.0, -1.0].map(|sign| sign * map.least(kind.family(), sign))).collect();
        for measured in on_each_backend(kind, &nodes, everything().normal([0.0, 0.0, 1.0])) {
            for (element, &[least, greatest]) in extremes.iter().enumerate() {
                let gap = least - measured.get(JacobianMin)[element];
                let rounding = 1e-12 + measured.tested.slack.min(1e-5) * least.abs();
                // The samples miss an extreme by less than 1e-6.
                let allowed = FINE_TIGHTNESS * least.abs() + 1e-6 + rounding;
                faults.require((-rounding..=allowed).contains(&gap), || {
                    format!("{measured} {element}: the bound is {gap:e} below {least}")
                });
                faults.value(&measured, JacobianRatio, element, least / greatest, 2.0 * FINE_TIGHTNESS + 2e-6);
            }
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn a_hex_with_positive_corners_can_be_folded() {
    let hex = [vec![
        [-0.6, 0.7, -0.4],
        [0.8, -0.6, 0.3],
        [0.6, 0.3, -0.2],
        [0.2, 0.9, 0.6],
        [-0.3, 0.0, 1.2],
        [1.3, -0.7, 1.3],
        [0.6, 1.8, 1.2],
        [-0.4, 0.8, 0.7],
    ]];
    let mut faults = Faults::default();
    for measured in on_each_backend(ElementType::Hex8, &hex, Request::default()) {
        faults.near(&measured, ScaledJacobian, 0, 0.378, 1e-3);
        assert_eq!(measured.statuses(), [Status::Folded], "{measured}");
        assert_eq!(measured.evaluation.summary.families()[0].folded(), Some(1));
    }
    on_each_backend(ElementType::Hex8, &hex, everything())
        .for_each(|hex| faults.near(&hex, JacobianMin, 0, -0.044, 3e-3));
    for measured in on_each_backend(ElementType::Hex8, &hex, Request::new(MetricSet::empty())) {
        assert_eq!(measured.statuses(), [Status::Valid], "{measured}");
        assert_eq!(measured.evaluation.summary.families()[0].folded(), None);
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn a_twist_folds_a_prism_only_at_half_a_turn() {
    // With the top turned by θ, the determinant falls to cos²(θ/2) of its value at the ends.
    for family in [Family::Wedge, Family::Hex] {
        let base = &ideal(family)[..family.corner_count() / 2];
        let base = moved(base, mean(base).map(|at| -at));
        let twisted = |(sin, cos): (f64, f64)| {
            base.iter()
                .copied()
                .chain(base.iter().map(|&[x, y, _]| [cos * x - sin * y, sin * x + cos * y, 1.0]))
                .collect()
        };
        let angles = [1.0f64, 3.0, std::f64::consts::PI - 1e-3];
        let elements: Vec<Nodes> = angles.map(f64::sin_cos).into_iter().chain([(0.0, -1.0)]).map(twisted).collect();
        let mut faults = Faults::default();
        for measured in on_each_backend(family.linear(), &elements, everything()) {
            assert_eq!(
                measured.statuses(),
                [Status::Valid, Status::Valid, Status::Valid, Status::Folded],
                "{measured}"
            );
            for (element, angle) in angles.into_iter().enumerate() {
                faults.value(&measured, JacobianRatio, element, (angle / 2.0).cos().powi(2), TIGHTNESS);
            }
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn a_mid_side_node_past_the_quarter_point_folds_its_element() {
    for &kind in ElementType::ALL.iter().filter(|kind| **kind != kind.family().linear()) {
        let shifted = |position: f64| {
            let mut nodes = straight(kind, &reference_corners(kind.family()));
            nodes[kind.family().corner_count()][0] = position;
            nodes
        };
        let mut faults = Faults::default();
        for measured in on_each_backend(kind, &[0.2501, 0.25, 0.2].map(shifted), everything()) {
            assert_eq!(measured.statuses(), [Status::Valid, Status::Folded, Status::Folded], "{measured}");
            faults.value(&measured, JacobianMin, 2, -0.2, TIGHTNESS);
            faults.value(&measured, ScaledJacobian, 2, measured.get(ScaledJacobian)[0], 0.0);
        }
    }
}
