//! The backends under test, and how their results are compared.

use std::fmt::Display;
use std::sync::LazyLock;

use meshgauge::{
    Backend, Definition, ElementType, Evaluation, Evaluator, EvaluatorBuilder, Family, FamilySummary, Mesh, Metric,
    MetricSet, MetricSummary, Precision, Request, Status, Summary,
};

pub type Point = [f64; 3];
pub type Nodes = Vec<Point>;

/// What the f32 shaders promise.
const F32_PROMISE: f64 = 1e-4;

/// A backend at one precision. Its evaluator is shared, so that each shader is compiled once.
pub struct Tested {
    pub name: String,
    pub evaluator: Evaluator,
    settings: EvaluatorBuilder,
    backend: Backend,
    /// The error that its precision adds to any tolerance.
    pub slack: f64,
}

pub fn backends() -> &'static [Tested] {
    static ALL: LazyLock<Vec<Tested>> = LazyLock::new(|| {
        let cpu = [(Backend::Reference, Precision::F64), (Backend::Cpu, Precision::F64)];
        let gpu = [(Backend::Gpu, Precision::F64), (Backend::Gpu, Precision::F32)];
        let tested = |(backend, precision): (Backend, Precision)| {
            let settings = Evaluator::builder().backend(backend).precision(precision);
            let slack = if precision == Precision::F32 { F32_PROMISE } else { 0.0 };
            Tested {
                name: format!("{backend} {precision}"),
                evaluator: settings.clone().build().unwrap(),
                settings,
                backend,
                slack,
            }
        };
        cpu.into_iter().chain(gpu.into_iter().filter(|_| cfg!(feature = "gpu"))).map(tested).collect()
    });
    &ALL
}

pub fn reference() -> &'static Tested {
    &backends()[0]
}

/// The request that most tests make, and so share shaders.
pub fn everything() -> Request {
    Request::new(MetricSet::all())
}

/// A mesh of elements that share no node.
pub fn soup(kind: ElementType, elements: &[Nodes]) -> Mesh<'static> {
    let points = elements.concat();
    assert_eq!(points.len(), elements.len() * kind.node_count());
    let connectivity: Vec<usize> = (0..points.len()).collect();
    Mesh::new(points, kind, connectivity).unwrap()
}

pub fn definitions(family: Family) -> impl Iterator<Item = &'static Definition> {
    Definition::all().iter().filter(move |row| row.family() == family)
}

impl Tested {
    pub fn builder(&self) -> EvaluatorBuilder {
        self.settings.clone()
    }

    pub fn evaluate(&self, mesh: &Mesh<'_>, request: Request) -> Evaluation {
        let evaluation = self.evaluator.evaluate(mesh, &request.keep_values(true));
        let evaluation = evaluation.unwrap_or_else(|error| panic!("{}: {error}", self.name));
        assert_eq!(evaluation.backend.kind, self.backend);
        evaluation
    }

    pub fn measure(&'static self, kind: ElementType, elements: &[Nodes], request: Request) -> Measured {
        Measured { tested: self, kind, evaluation: self.evaluate(&soup(kind, elements), request) }
    }
}

/// The results of each backend in turn.
pub fn on_each_backend(kind: ElementType, elements: &[Nodes], request: Request) -> impl Iterator<Item = Measured> {
    backends().iter().map(move |tested| tested.measure(kind, elements, request.clone()))
}

/// One backend's results for elements of one type.
pub struct Measured {
    pub tested: &'static Tested,
    pub kind: ElementType,
    pub evaluation: Evaluation,
}

impl Measured {
    pub fn get(&self, metric: Metric) -> &[f64] {
        self.evaluation.values.as_ref().unwrap().get(metric).unwrap_or_else(|| panic!("{self} has no {metric}"))
    }

    pub fn statuses(&self) -> Vec<Status> {
        let codes = self.evaluation.values.as_ref().unwrap().status_codes();
        codes.iter().map(|&code| Status::from_code(code).unwrap()).collect()
    }
}

impl Display for Measured {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}, {}", self.tested.name, self.kind)
    }
}

/// Collects failed comparisons, so that a test shows them all, and fails when it is dropped.
#[derive(Default)]
pub struct Faults {
    checked: usize,
    found: Vec<String>,
}

impl Faults {
    pub fn require(&mut self, holds: bool, fault: impl FnOnce() -> String) {
        self.checked += 1;
        self.found.extend((!holds).then(fault));
    }

    /// One element's value must be within `tolerance * max(1, |expected|)`, and the backend's slack.
    pub fn value(&mut self, measured: &Measured, metric: Metric, element: usize, expected: f64, tolerance: f64) {
        let is_size = Definition::find(measured.kind.family(), metric).unwrap().unit().length_power() > 0;
        let scale = expected.abs().max(1.0);
        let slack = measured.tested.slack * if is_size { expected.abs() } else { scale };
        self.near(measured, metric, element, expected, tolerance * scale + slack);
    }

    /// One element's value must be within an absolute distance.
    pub fn near(&mut self, measured: &Measured, metric: Metric, element: usize, expected: f64, distance: f64) {
        let found = measured.get(metric)[element];
        self.require((found - expected).abs() <= distance, || {
            format!("{measured} {element}: {metric} is {found:e}, not {expected:e}")
        });
    }
}

impl Drop for Faults {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert!(self.checked > 0, "nothing was checked");
            let shown = self.found[..self.found.len().min(40)].join("\n");
            assert!(self.found.is_empty(), "{} of {} checks failed:\n{shown}", self.found.len(), self.checked);
        }
    }
}

/// Checks the values that one element must have on every backend.
pub fn expect(kind: ElementType, nodes: &[Point], request: Request, values: &[(Metric, f64)]) {
    let mut faults = Faults::default();
    for measured in on_each_backend(kind, &[nodes.to_vec()], request) {
        values.iter().for_each(|&(metric, expected)| faults.value(&measured, metric, 0, expected, 1e-12));
    }
}

/// Counts, extremes, histograms and lists must be equal; means and variances, but for the order of their sums.
pub fn assert_same_statistics(found: &Summary, expected: &Summary, slack: f64) {
    fn parts(summary: &Summary) -> Vec<&FamilySummary> {
        summary.families().iter().chain(summary.blocks().iter().flat_map(|block| block.families())).collect()
    }
    assert_eq!((found.element_count(), found.outcomes()), (expected.element_count(), expected.outcomes()));
    assert_eq!(parts(found).len(), parts(expected).len());
    for (found, expected) in parts(found).into_iter().zip(parts(expected)) {
        let counts = |of: &FamilySummary| (of.family(), of.count(), of.inverted(), of.degenerate(), of.folded());
        assert_eq!((counts(found), found.metrics().len()), (counts(expected), expected.metrics().len()));
        assert!(found.invalid_elements().eq(expected.invalid_elements()));
        for (found, expected) in found.metrics().iter().zip(expected.metrics()) {
            let exact = |of: &MetricSummary| (of.min(), of.max(), of.unacceptable(), of.unbounded(), of.histogram());
            assert_eq!((exact(found), found.worst()), (exact(expected), expected.worst()), "{}", found.metric());
            let rounded = |of: &MetricSummary| [of.mean(), of.variance()].map(Option::unwrap_or_default);
            let tolerance = 1e-12 + slack;
            approx::assert_relative_eq!(
                rounded(found)[..],
                rounded(expected)[..],
                epsilon = tolerance,
                max_relative = tolerance
            );
        }
    }
}
