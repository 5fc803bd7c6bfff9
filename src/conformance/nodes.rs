//! Compares the shaders' metrics of nodes with the reference's.

use super::{Deviation, Trial};
use crate::backend::Backend;
use crate::error::Result;
use crate::evaluate::Evaluator;
use crate::mesh::generate::{Grid, Kind};
use crate::mesh::{Family, Mesh, Pieces};
use crate::metric::MetricSet;
use crate::plan::{NodePlan, Request};

type Placement = fn(f64, f64) -> [f64; 2];

/// Each mesh's name, its jitter, and where a point of the unit square goes.
const GRIDS: [(&str, f64, Placement); 6] = [
    ("grid at offset 1e7", 0.3, |x, y| [1e7 + 10.0 * x, 1e7 + 10.0 * y]),
    ("clockwise grid of 1e-9", 0.3, |x, y| [-1e-8 * x, 1e-8 * y]),
    ("tangled grid of 1e9", 1.0, |x, y| [1e10 * x, 1e10 * y]),
    ("grid of layers", 0.2, |x, y| [x, 1e-6 * y]),
    ("grid of curved layers", 0.0, |x, y| [x.sin(), x.cos()].map(|part| part * (1.0 + 1e-6 * (1e6_f64.powf(y) - 1.0)))),
    ("grid graded over 1e8", 0.2, |x, y| [x, y].map(|part| 1e-8_f64.powf(part))),
];

/// Checks grids of triangles and of quads, with about so many cells.
pub(super) fn compare_built_in(gpu: &Evaluator, cells: usize, seed: u64, trial: &mut Trial) -> Result<()> {
    for (kind, (name, jitter, place)) in
        [Kind::Tri, Kind::Quad].into_iter().flat_map(|kind| GRIDS.map(|grid| (kind, grid)))
    {
        let grid = Grid::new(kind, cells.isqrt().max(2)).amount(jitter).seed(seed);
        let points: Vec<_> = (0..grid.node_count()).map(|node| grid.point(node)).map(|[x, y, _]| place(x, y)).collect();
        let nodes: Vec<_> = (0..grid.cell_count()).flat_map(|cell| grid.nodes_in(cell)).collect();
        compare(gpu, &Mesh::new(points, kind.family().linear(), nodes)?, name, trial)?;
    }
    Ok(())
}

/// Adds what a mesh shows to a trial, if it can have metrics of nodes. They are listed under the
/// quads, or under the triangles if it has no quads.
pub(super) fn compare(gpu: &Evaluator, pieces: &(impl Pieces + ?Sized), name: &str, trial: &mut Trial) -> Result<()> {
    let (request, survey) = (Request::new(MetricSet::truncation()).keep_values(true), gpu.survey(pieces)?);
    if NodePlan::new(&request, &survey).is_err() {
        return Ok(());
    }
    let family = if survey.has(Family::Quad) { Family::Quad } else { Family::Tri };
    let reference = Evaluator::builder().backend(Backend::Reference).build()?;
    let (found, expected) = (gpu.evaluate(pieces, &request)?.values, reference.evaluate(pieces, &request)?.values);
    let [found, expected] = [&found, &expected].map(|values| values.iter().flat_map(|values| values.node_columns()));
    for ((metric, found), (_, expected)) in found.zip(expected) {
        // Being defined on one side only counts as the largest error.
        let error = |(value, reference): (&f64, &f64)| match value.is_nan() && reference.is_nan() {
            true => 0.0,
            false => ((value - reference).abs() / reference.max(1.0)).min(f64::MAX),
        };
        let errors = found.iter().zip(expected).map(error);
        let failures = errors.clone().filter(|&error| error > trial.tolerance).count() as u64;
        let (node, error) = errors.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        match trial.deviations.iter_mut().find(|known| (known.family, known.name) == (family, metric.name())) {
            Some(known) => (known.error, known.failures) = (known.error.max(error), known.failures + failures),
            None => trial.deviations.push(Deviation { family, name: metric.name(), error, failures, example: None }),
        }
        if failures > 0 {
            let place = if name.is_empty() { String::new() } else { format!(" of the {family} mesh \"{name}\"") };
            trial.faults.push(format!("{metric} at node {node}{place} is {}, not {}", found[node], expected[node]));
        }
    }
    trial.deviations.sort_by_key(|deviation| deviation.family);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::Precision;
    use crate::conformance::tests::tampered;
    use crate::error::{DeviceError, Error};

    fn trial_with(right: &'static str, wrong: &'static str) -> Result<Trial> {
        let (adapter, gpu) = tampered(right, wrong);
        let mut trial = Trial::new(&adapter, Precision::F32);
        compare_built_in(&Evaluator::on(gpu), 16, 0, &mut trial).map(|()| trial)
    }

    #[test]
    #[ignore = "needs a GPU driver"]
    fn a_wrong_shader_is_caught() {
        let trial = trial_with("second.z * p.x,", "second.z * p.x * 1.01,").unwrap();
        let failing: Vec<_> = trial.deviations.iter().filter(|own| own.failures > 0).map(|own| own.name).collect();
        assert_eq!(failing, ["truncation_second_x", "truncation_second_y"].repeat(2));
        assert!(trial.faults[0].starts_with("truncation_second_x at node"), "{:?}", trial.faults);
    }

    #[test]
    #[ignore = "needs a GPU driver"]
    fn nodes_that_the_device_skips_are_an_error() {
        let skipped = trial_with("    let own = connectivity", "if element == 0u { return; } let own = connectivity");
        assert!(matches!(skipped, Err(Error::Device(DeviceError::ShortReadback { expected: 9, returned: 8 }))));
    }
}
