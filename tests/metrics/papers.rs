//! The properties that the papers of Grandy, TAU, TMOP and Knupp state.

use fastrand::Rng;
use meshgauge::ElementType::{Hex8, Pyramid5, Quad4, Wedge6};
use meshgauge::Metric::{self, *};
use meshgauge::{Aggregate, Elements, Error, Family, Mesh, Samples, Target, Tmop};

use crate::elements::*;
use crate::support::*;

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn volume_th_is_the_volume_inside_24_facets() {
    let hexes = distorted(Hex8, 40, 1.0, &mut Rng::with_seed(8));
    let mut faults = Faults::default();
    for measured in on_each_backend(Hex8, &hexes, everything()) {
        for (element, hex) in hexes.iter().enumerate() {
            let under_face = |face: Vec<usize>| {
                let face = renumbered(hex, &face);
                (0..4).map(|k| determinant([[0.0; 3], face[k], face[(k + 1) % 4], mean(&face)])).sum::<f64>()
            };
            let facets: f64 = numbers("0154 1265 2376 3047 4567 3210").map(under_face).sum();
            faults.value(&measured, VolumeTh, element, facets / 6.0, 1e-13);
            let tets = numbers("0126 0236 0376 0746 0456 0516").map(|tet| renumbered(hex, &tet));
            let tets: f64 = tets.map(|tet| determinant(tet.try_into().unwrap())).sum();
            faults.value(&measured, VolumeLd, element, tets / 6.0, 1e-13);
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn thin_turned_cells_keep_the_digits_of_their_volume() {
    // An integer matrix that turns and scales by 3, so that no coordinate is rounded.
    let turn = |&[x, y, z]: &Point| [2.0 * x - y + 2.0 * z, 2.0 * x + 2.0 * y - z, 2.0 * y + 2.0 * z - x];
    let thickness = 2f64.powi(-20);
    let hex: Nodes = stretched(&FRUSTUM, [1.0, 1.0, thickness]).iter().map(turn).collect();
    let mut faults = Faults::default();
    for measured in on_each_backend(Hex8, &[hex], everything()) {
        for metric in [Volume, VolumeTh, VolumeLd] {
            faults.value(&measured, metric, 0, 63.0 * thickness, 1e-14);
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn tau_is_indifferent_to_stretching() {
    let (ones, mut rng) = ([(Tau, 1.0), (TauPrinted, 1.0)], Rng::with_seed(9));
    for [a, b, c] in [[1.0, 1e-3, 1.0], [50.0, 2.0, 1e-2], [1.0, 3.0, 1e2]] {
        expect(Quad4, &stretched(&ideal(Family::Quad), [a, b, 1.0]), everything(), &ones);
        expect(Hex8, &rotated(&stretched(&ideal(Family::Hex), [a, b, c]), &mut rng), everything(), &ones);
        expect(Wedge6, &extruded(&ideal(Family::Tri), c * 1e-4), everything(), &ones);
        let height = a.hypot(b) / 2f64.sqrt();
        expect(Pyramid5, &stretched(&ideal(Family::Pyramid), [a, b, height]), everything(), &ones);
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn tau_falls_with_shear_and_only_the_printed_form_rewards_twist() {
    let sheared = |family| ideal(family).iter().map(|&[x, y, z]| [x + z / 2.0, y, z]).collect::<Nodes>();
    for (family, tau) in [(Family::Tet, 12.0 / 13.0), (Family::Pyramid, 12.0 / 13.0), (Family::Hex, 0.8f64.cbrt())] {
        expect(family.linear(), &sheared(family), everything(), &[(Tau, tau)]);
    }
    let base = moved(&ideal(Family::Quad), [-0.5, -0.5, 0.0]);
    let twisted = [base.clone(), moved(&renumbered(&base, &[1, 2, 3, 0]), [0.0, 0.0, 1.0])].concat();
    expect(Hex8, &twisted, everything(), &[(TauPrinted, 2f64.cbrt())]);
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn knupp_metrics_of_sheared_and_stretched_squares() {
    let (sin, cos) = 0.7f64.sin_cos();
    let sheared = planar(&[[0.0, 0.0], [1.0, 0.0], [1.0 + sin, cos], [sin, cos]]);
    let values = [(KnuppSize, cos), (KnuppShape, cos), (KnuppSkew, cos), (KnuppSizeSkew, cos * cos)];
    expect(Quad4, &sheared, everything().reference_size(1.0), &values);
    let values = [(KnuppSize, 1.0 / 3.0), (KnuppShape, 0.6), (KnuppSkew, 1.0), (KnuppSizeShape, 0.2)];
    expect(Quad4, &stretched(&ideal(Family::Quad), [3.0, 1.0, 1.0]), everything().reference_size(1.0), &values);
}

/// The ideal element under T = diag(1, v, 1), or with unit columns at an angle whose sine is v.
fn deformed(family: Family, v: f64, flattened: bool) -> Nodes {
    let shear = if flattened { (1.0 - v * v).sqrt() } else { 0.0 };
    ideal(family).iter().map(|&[x, y, z]| [x + shear * y, v * y, z]).collect()
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn tmop_metrics_reach_their_asymptotic_limits() {
    let (large, small, [root_2, root_3]) = (1e6f64, 1e-6f64, [2f64.sqrt(), 3f64.sqrt()]);
    let shapes = [TmopMu2, TmopMu50, TmopMu301, TmopMu302, TmopMu303, TmopMu304];
    // Each limit is c·v^p.
    let long = [(0.5, 1.), (0.5, 2.), (root_2 / 3., 1.), (2. / 9., 2.), (1. / 3., 4. / 3.), (1. / (3. * root_3), 2.)];
    let short =
        [(0.5, -1.), (0.5, -2.), (root_2 / 3., -1.), (2. / 9., -2.), (2. / 3., -2. / 3.), ((8f64 / 27.).sqrt(), -1.)];
    let flat = [(1., -1.), (2., -2.), (root_2 / root_3, -1.), (2. / 3., -2.), (1., -2. / 3.), (1., -1.)];
    let mut faults = Faults::default();
    for (v, flattened, limits) in [(large, false, long), (small, false, short), (small, true, flat)] {
        let volumes = [(TmopMu56, 1.0), (TmopMu77, 2.0), (TmopMu20, 3.0), (TmopMu316, 1.0), (TmopMu318, 2.0)];
        let volumes = volumes.map(|(metric, k)| (metric, (0.5, k * v.ln().signum())));
        let limits: Vec<(Metric, (f64, f64))> = shapes.into_iter().zip(limits).chain(volumes).collect();
        for family in regular_families() {
            let request = everything().tmop(Tmop::new().target(Target::Unit));
            for measured in on_each_backend(family.linear(), &[deformed(family, v, flattened)], request) {
                for (metric, (c, p)) in
                    limits.iter().filter(|(metric, _)| everything().metrics().contains(family, *metric))
                {
                    faults.value(&measured, *metric, 0, c * v.powf(*p), 1e-3);
                }
            }
        }
    }
}

fn volume_term(tau: f64) -> f64 {
    (tau - 1.0).powi(2) / (2.0 * tau)
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn each_kind_of_target_sets_the_size() {
    // Cubes of volume 1 and 8, and between them a cell that is not measured and a tet of volume 3.
    let cube = ideal(Family::Hex);
    let points = [cube.clone(), stretched(&cube, [2.0; 3]), stretched(&CORNER_TET, [2.0, 3.0, 3.0])].concat();
    let connectivity: Vec<i32> = (0..8).chain([0]).chain(16..20).chain(8..16).collect();
    let cells = Elements::vtk(&[12, 1, 10, 12], &[0, 8, 9, 13, 21], connectivity);
    let mesh = Mesh::builder(points).elements(cells).build().unwrap();
    let with = |target| everything().tmop(Tmop::new().target(target));
    let cases = [
        (everything(), [4.0; 3]),
        (everything().reference_size(5.0), [5.0; 3]),
        (with(Target::Unit), [1.0, 2f64.sqrt() / 12.0, 1.0]),
        (with(Target::Size(2.0)).reference_size(5.0), [2.0; 3]),
        (with(Target::PerElement([0.5, 9.0, 3.0, 64.0].into())), [0.5, 3.0, 64.0]),
    ];
    for tested in backends() {
        for (request, [a, b, c]) in cases.clone() {
            let values = tested.evaluate(&mesh, request).values.unwrap();
            let found = [0, 2, 3].map(|cell| values.get(TmopMu316).unwrap()[cell]);
            let (expected, tolerance) = ([1.0 / a, 3.0 / b, 8.0 / c].map(volume_term), 1e-12 + tested.slack);
            approx::assert_relative_eq!(found[..], expected[..], epsilon = tolerance, max_relative = tolerance);
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn samples_and_aggregates_of_a_trapezoid() {
    // Its determinant is 2 − η, and that of its extrusion too.
    let trapezoid = planar(&[[0.0, 0.0], [2.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
    for (samples, offset) in [(Samples::Corners, 0.5), (Samples::Gauss, 3f64.sqrt() / 6.0)] {
        let [low, high] = [1.5 - offset, 1.5 + offset].map(volume_term);
        for (aggregate, expected) in [(Aggregate::Mean, (low + high) / 2.0), (Aggregate::Max, high)] {
            let request = everything().tmop(Tmop::new().target(Target::Unit).samples(samples).aggregate(aggregate));
            expect(Quad4, &trapezoid, request.clone(), &[(TmopMu56, expected)]);
            expect(Hex8, &extruded(&trapezoid, 1.0), request, &[(TmopMu316, expected)]);
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn compounds_take_the_users_weights() {
    let (gamma, lambda, p) = (0.2, 0.3, 1.7);
    let request = everything().tmop(Tmop::new().target(Target::Unit).gamma(gamma).lambda(lambda).p(p));
    let (first, second) = (volume_term(2.0), volume_term(4.0));
    // T = diag(1, 2) or diag(1, 2, 1).
    let (mu2, mu50) = (0.25, 9.0 / 8.0);
    let planar = [
        (TmopC94, (1.0 - gamma) * mu2 + gamma * first),
        (TmopC19, (1.0 - gamma) * mu50 + gamma * volume_term(8.0)),
        (TmopB80, mu2 * mu2 + lambda * second),
        (TmopB53, mu50 + lambda * first * first),
    ];
    expect(Quad4, &deformed(Family::Quad, 2.0, false), request.clone(), &planar);
    let (mu301, mu303, mu304) = (1.5f64.sqrt() - 1.0, 2f64.cbrt() - 1.0, 2f64.sqrt() - 1.0);
    let solid = [
        (TmopB304Mu316, mu304 + lambda * first.powf(p)),
        (TmopB304Mu318, mu304.powf(p) + lambda * second),
        (TmopB303Mu316, lambda * mu303 + (2.0 * first).powf(p)),
        (TmopB303Mu318, (lambda * mu303).powf(p) + 2.0 * second),
        (TmopB370, mu301 + lambda * first),
        (TmopB328, lambda * mu301 + first),
    ];
    expect(Hex8, &deformed(Family::Hex, 2.0, false), request, &solid);
}

#[test]
fn impossible_parameters_are_refused() {
    let tmop = Tmop::new;
    let targets = [Target::Size(0.0), Target::PerElement([-1.0].into()), Target::PerElement([1.0; 2].into())];
    let weights = [tmop().gamma(1.0), tmop().gamma(f64::NAN), tmop().lambda(0.0), tmop().p(f64::INFINITY)];
    let of_tmop = targets.map(|target| tmop().target(target)).into_iter().chain(weights);
    let others = [everything().reference_size(-1.0), everything().normal([0.0; 3])];
    for request in of_tmop.map(|tmop| everything().tmop(tmop)).chain(others) {
        let result = reference().evaluator.evaluate(&soup(Hex8, &[FRUSTUM.to_vec()]), &request);
        assert!(matches!(result, Err(Error::InvalidRequest(_))), "{request:?}");
    }
}
