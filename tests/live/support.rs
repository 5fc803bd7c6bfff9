//! Meshes, and comparisons with a full evaluation.

use meshgauge::generate::{Grid, Kind};
use meshgauge::live::State;
use meshgauge::{Backend, Definition, Evaluation, Evaluator, FamilySummary, Mesh, MetricSummary, Request};

/// Equal squares that fill the unit square, numbered along x first.
pub fn squares(side: usize) -> Mesh<'static> {
    Grid::new(Kind::Quad, side).amount(0.0).build().unwrap()
}

pub fn evaluate(mesh: &Mesh<'_>, request: &Request) -> Evaluation {
    let cpu = Evaluator::builder().backend(Backend::Cpu).build().unwrap();
    cpu.evaluate(mesh, &request.clone().keep_values(true)).unwrap()
}

/// Checks every element that is not doubted. Sizes are held to a relative tolerance, and other values to an
/// absolute one below 1.
pub fn assert_values(state: &State, mesh: &Mesh<'_>, expected: &Evaluation, tolerance: f64) {
    let values = expected.values.as_ref().unwrap();
    assert_eq!(state.metrics(), values.metrics());
    for index in (0..mesh.element_count()).filter(|&index| !state.is_doubted(index)) {
        let code = state.status(index).map_or(meshgauge::Status::NOT_MEASURED, |status| status.code());
        assert_eq!(code, values.status_codes()[index], "the status of cell {index}");
        let family = mesh.element(index).map(|element| element.element_type().family());
        for &metric in state.metrics() {
            let [found, wanted] = [state.values(metric), values.get(metric)].map(|column| column.unwrap()[index]);
            let definition = family.and_then(|family| Definition::find(family, metric));
            let floor = f64::from(definition.is_some_and(|row| row.unit().length_power() == 0));
            let is_near = (found - wanted).abs() <= tolerance * wanted.abs().max(floor);
            assert!(is_near || found.is_nan() && wanted.is_nan(), "{metric} of cell {index}: {found} for {wanted}");
        }
    }
}

/// All is equal but the mean and the variance, whose sums are taken in another order.
pub fn assert_same_statistics(found: &[FamilySummary], expected: &[FamilySummary]) {
    let counts = |of: &FamilySummary| {
        let invalid: Vec<_> = of.invalid_elements().map(|(status, &element)| (status, element)).collect();
        let counts = [of.count(), of.inverted(), of.degenerate(), of.higher_order(), of.metrics().len() as u64];
        (of.family(), counts, of.folded(), invalid)
    };
    assert_eq!(found.iter().map(counts).collect::<Vec<_>>(), expected.iter().map(counts).collect::<Vec<_>>());
    let exact = |of: &MetricSummary| {
        (of.metric(), [of.min(), of.max()], of.unbounded(), of.unacceptable(), of.histogram(), of.worst().to_vec())
    };
    let [found, expected] = [found, expected].map(|families| families.iter().flat_map(FamilySummary::metrics));
    for (found, expected) in found.zip(expected) {
        assert_eq!(exact(found), exact(expected));
        let moments = |of: &MetricSummary| [of.mean(), of.variance().map(f64::sqrt)].map(Option::unwrap_or_default);
        let [mean, deviation] = moments(found);
        let [wanted_mean, wanted_deviation] = moments(expected);
        let error = (mean - wanted_mean).hypot(deviation - wanted_deviation);
        assert!(error <= 1e-12 * wanted_mean.hypot(wanted_deviation), "the moments of {}", found.metric());
    }
}
