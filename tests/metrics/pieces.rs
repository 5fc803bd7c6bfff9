//! Results do not depend on how the work is divided: among threads, pieces, processes or streamed parts.

use std::ops::{ControlFlow, Range};
use std::sync::{Arc, LazyLock, Mutex};

use fastrand::Rng;
use meshgauge::Metric::{Area, RelativeSizeSquared, Shape};
use meshgauge::{Backend, ElementType, Elements, Error, Evaluator, Family, Mesh, Progress, Request, Summary, Survey};

use crate::elements::*;
use crate::support::*;

/// Enough for several parallel tasks.
const CELLS: usize = 40_000;

/// Cells of one planar mesh, most of them clockwise, in blocks that alternate. Many are equal.
fn triangles(cells: Range<usize>) -> Mesh<'static> {
    static POINTS: LazyLock<Nodes> = LazyLock::new(|| {
        let distinct = distorted(ElementType::Tri3, 3001, 0.5, &mut Rng::with_seed(12)).concat();
        stretched(&distinct, [-1.0, 1.0, 0.0])
    });
    let mut mesh = Mesh::builder(&*POINTS);
    for run in Vec::from_iter(cells).chunk_by(|a, b| a / 7000 == b / 7000) {
        let connectivity: Vec<_> = run.iter().map(|cell| [0, 1, 2].map(|node| cell % 3001 * 3 + node)).collect();
        mesh = mesh.elements(Elements::new(ElementType::Tri3, connectivity).block(["even", "odd"][run[0] / 7000 % 2]));
    }
    mesh.build().unwrap()
}

fn request() -> Request {
    Request::new([Area, Shape]).worst(30).require("shape>=0.5@90%".parse().unwrap())
}

/// The whole mesh in pieces, of which one is empty and one is a lone inverted triangle.
fn cut() -> Vec<Mesh<'static>> {
    let whole = triangles(0..3001);
    let flipped =
        reference().evaluate(&whole, request()).summary.families()[0].invalid_elements().next().unwrap().1.index();
    let flipped = flipped as usize;
    [0, 0, flipped, flipped + 1, 17_001, CELLS].windows(2).map(|ends| triangles(ends[0]..ends[1])).collect()
}

#[test]
fn not_even_rounding_depends_on_the_number_of_threads() {
    let (mesh, request) = (triangles(0..CELLS), Request::new([Area, RelativeSizeSquared]));
    let [one, three] = [1, 3].map(|threads| {
        let evaluator = Evaluator::builder().backend(Backend::Cpu).threads(threads).build().unwrap();
        let evaluation = evaluator.evaluate(&mesh, &request).unwrap();
        assert_eq!(evaluation.backend.threads, threads);
        evaluation.summary
    });
    assert!(one == three);
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn pieces_give_the_results_of_the_whole() {
    let (whole, pieces) = (triangles(0..CELLS), cut());
    for tested in backends() {
        let expected = tested.evaluate(&whole, request());
        let found = tested.evaluator.evaluate(&pieces[..], &request().keep_values(true)).unwrap();
        assert_same_statistics(&found.summary, &expected.summary, tested.slack);
        assert!(found.values.unwrap().into_columns() == expected.values.unwrap().into_columns(), "{}", tested.name);
    }
}

#[test]
fn processes_that_share_a_survey_merge_into_the_whole() {
    let (whole, pieces, evaluator) = (triangles(0..CELLS), cut(), &backends()[1].evaluator);
    let mut survey = Survey::default();
    for piece in &pieces {
        survey.merge(&Survey::from_bytes(&evaluator.survey(piece).unwrap().to_bytes()).unwrap());
    }
    let request = Request::new([Area, RelativeSizeSquared]);
    let summary = |mesh: &Mesh<'_>, request: &Request| evaluator.evaluate(mesh, request).unwrap().summary;
    let shared = request.clone().survey(survey.clone());
    let mut parts = pieces.iter().map(|piece| Summary::from_bytes(&summary(piece, &shared).to_bytes()).unwrap());
    let mut merged = parts.next().unwrap();
    parts.for_each(|part| merged.merge(&part).unwrap());
    assert_same_statistics(&merged, &summary(&whole, &shared), 0.0);
    let mean_area = merged.families()[0].metric(Area).unwrap().mean().unwrap();
    approx::assert_relative_eq!(survey.mean_size(Family::Tri).unwrap(), mean_area, max_relative = 1e-13);

    // Another mean size, other metrics and other requirements must not be mixed in.
    let others = [request, Request::new(RelativeSizeSquared).survey(survey), shared.require("area>0".parse().unwrap())];
    for other in others {
        let before = merged.clone();
        assert!(matches!(merged.merge(&summary(&pieces[1], &other)), Err(Error::InvalidSummary(_))));
        assert!(merged == before);
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn streamed_parts_are_bounded_and_make_up_the_values() {
    let pieces = [triangles(0..100), triangles(100..CELLS)];
    for tested in backends() {
        let whole = tested.evaluate(&triangles(0..CELLS), request());
        let evaluator = tested.builder().memory_limit(2 << 20).build().unwrap();
        let (mut shapes, mut statuses, mut parts) = (Vec::new(), Vec::new(), 0);
        let streamed = evaluator.stream(&pieces[..], &request(), |mesh, values| {
            assert_eq!(mesh.element_count(), pieces[values.piece()].element_count());
            assert_eq!(values.range().start + 100 * values.piece(), shapes.len());
            shapes.extend_from_slice(values.get(Shape).unwrap());
            statuses.extend_from_slice(values.status_codes());
            parts += 1;
            Ok(())
        });
        assert_same_statistics(&streamed.unwrap().summary, &whole.summary, tested.slack);
        let values = whole.values.unwrap();
        assert!(parts > 2 && shapes == values.get(Shape).unwrap() && statuses == values.status_codes());
        let refused = evaluator.stream(&pieces[0], &request(), |_, _| Err(Error::InvalidRequest("full".into())));
        assert!(matches!(refused, Err(Error::InvalidRequest(cause)) if cause == "full"));
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn progress_rises_to_one_in_each_pass_and_can_cancel() {
    let pieces = [triangles(0..100), triangles(100..300), triangles(300..400)];
    for tested in backends() {
        let run = |most_calls: usize| {
            let seen = Arc::new(Mutex::new(Vec::<Progress>::new()));
            let log = seen.clone();
            let request = request().on_progress(move |progress| {
                log.lock().unwrap().push(progress);
                if log.lock().unwrap().len() < most_calls { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            (tested.evaluator.evaluate(&pieces[..], &request), seen.lock().unwrap().clone())
        };
        let (result, seen) = run(usize::MAX);
        assert_eq!(result.unwrap().summary.element_count(), 400);
        let passes: Vec<_> = seen.chunk_by(|a, b| a.surveying == b.surveying).collect();
        assert_eq!(Vec::from_iter(passes.iter().map(|pass| pass[0].surveying)), [true, false]);
        for pass in passes {
            assert!(pass.is_sorted_by_key(|progress| progress.fraction) && pass[0].fraction < 1.0);
            assert_eq!(pass[pass.len() - 1].fraction, 1.0);
        }
        for calls in [1, seen.len() - 1] {
            let (result, seen) = run(calls);
            assert!(matches!(result, Err(Error::Cancelled)) && seen.len() == calls, "{}", tested.name);
        }
    }
}

#[test]
fn counts_and_indices_are_right_past_2_to_the_32() {
    let summary = |elements: &[Nodes]| {
        let request = Request::new(Shape).worst(2).require("shape>0.5".parse().unwrap());
        reference().measure(ElementType::Tet4, elements, request).evaluation.summary
    };
    let mut total = summary(&[ideal(Family::Tet)]);
    for _ in 0..33 {
        total.merge(&total.clone()).unwrap();
    }
    total.merge(&summary(&[ideal(Family::Tet), mirrored(&CORNER_TET)])).unwrap();
    let total = Summary::from_bytes(&total.to_bytes()).unwrap();
    let (tets, last) = (&total.families()[0], (1 << 33) + 1);
    let shape = tets.metric(Shape).unwrap();
    let counts = [total.element_count(), tets.count(), shape.count(), total.outcomes()[0].tested()];
    assert_eq!((counts, shape.histogram().counts().last()), ([last + 1; 4], Some(&last)));
    assert_eq!(Vec::from_iter(shape.worst().iter().map(|worst| worst.id())), [last as i64, 0]);
    assert_eq!(tets.invalid_elements().next().unwrap().1.index(), last);
    assert!(!total.passed());
    approx::assert_relative_eq!(shape.variance().unwrap(), 1.0 / (last + 1) as f64, max_relative = 1e-9);
}
