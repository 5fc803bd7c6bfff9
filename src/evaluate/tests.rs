//! What can be seen only from inside an evaluator.

use super::Evaluator;
use crate::backend::Backend;
use crate::kernels::real::Isa;
use crate::mesh::{ElementType, Mesh};
use crate::metric::{Metric, MetricSet, Samples, Tmop};
use crate::plan::Request;

/// Random, degenerate and extreme elements share vectors, and the last vector is not full.
fn mixed_elements(kind: ElementType, rng: &mut fastrand::Rng) -> Mesh<'static> {
    let mut points = Vec::new();
    for element in 0..if kind.is_curved() { 11 } else { 203 } {
        for _ in 0..kind.node_count() {
            points.push([(); 3].map(|()| match element % 5 {
                0 => f64::from(rng.u8(..2)),
                1 => rng.f64() * 10f64.powi(rng.i32(-200..10)),
                _ => rng.f64(),
            }));
        }
    }
    let connectivity = Vec::from_iter(0..points.len());
    Mesh::new(points, kind, connectivity).unwrap()
}

#[test]
fn every_instruction_set_gives_the_bits_of_the_reference() {
    let mut rng = fastrand::Rng::with_seed(1);
    // All sets but the first have kernels of their own.
    for metrics in [MetricSet::all(), Metric::ScaledJacobian.into(), MetricSet::default(), MetricSet::verdict()] {
        let request = Request::new(metrics).tmop(Tmop::new().samples(Samples::Gauss).p(1.3)).keep_values(true);
        for &kind in ElementType::ALL {
            let mesh = mixed_elements(kind, &mut rng);
            let evaluate = |isa: Isa| {
                let mut evaluator = Evaluator::builder().backend(Backend::Cpu).build().unwrap();
                evaluator.isa = isa;
                let evaluation = evaluator.evaluate(&mesh, &request).unwrap();
                (evaluation.values.unwrap().into_columns(), evaluation.summary)
            };
            let reference = evaluate(Isa::Scalar);
            for isa in Isa::available() {
                assert!(evaluate(isa) == reference, "{kind} {isa:?}");
            }
        }
    }
}
