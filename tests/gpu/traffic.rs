//! The host hands over each byte once, and takes back little, whatever the mesh and the request.

use meshgauge::generate::Kind;
use meshgauge::{
    Backend, ElementType, Elements, Evaluation, Evaluator, Family, Mesh, Metric, MetricSet, Points, Precision, Request,
};

use crate::{GPU, jittered, remade};

fn points_of(mesh: &Mesh<'_>) -> Vec<[f64; 3]> {
    (0..mesh.node_count()).map(|node| mesh.point(node).unwrap()).collect()
}

fn connectivity_of(mesh: &Mesh<'_>) -> Vec<u32> {
    (0..mesh.element_count()).flat_map(|index| mesh.element(index).unwrap().nodes().to_vec()).collect()
}

fn on_cpu(mesh: &Mesh<'_>, request: &Request) -> Evaluation {
    Evaluator::builder().backend(Backend::Cpu).build().unwrap().evaluate(mesh, request).unwrap()
}

/// Batches of 4,096 hexes, and room for 64,000 nodes.
fn in_small_batches() -> Evaluator {
    Evaluator::builder().backend(Backend::Gpu).memory_limit(32 << 20).build().unwrap()
}

#[test]
#[ignore = "needs a GPU driver"]
fn each_node_and_each_number_goes_up_once_with_any_numbering() {
    let in_order = jittered(Kind::Hex, 30, 0.15);
    let nodes = in_order.node_count();
    let scattered = remade(&in_order, |point| point, |node| node * 7919 % nodes);
    // Each page of 1,024 nodes brings one word that says where it goes.
    let expected = (24 * nodes + 32 * in_order.element_count()) as u64;
    let evaluator = in_small_batches();
    for mesh in [&in_order, &scattered] {
        for metric in [Metric::ScaledJacobian, Metric::RelativeSizeSquared] {
            let uploaded = evaluator.evaluate(mesh, &Request::new(metric)).unwrap().backend.uploaded_bytes;
            assert!((expected..expected + 256).contains(&uploaded), "{metric}: {uploaded} for {expected}");
        }
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn nodes_in_f32_or_without_z_give_the_values_of_the_same_nodes_in_f64() {
    let grid = jittered(Kind::Quad, 40, 0.2);
    let connectivity = connectivity_of(&grid);
    let request = Request::new([Metric::Area, Metric::ScaledJacobian]).keep_values(true);
    let double = Evaluator::builder().backend(Backend::Gpu).precision(Precision::F64).build().unwrap();
    let has_f64 = meshgauge::adapters().iter().any(|adapter| adapter.supports(Precision::F64));
    let evaluators = if has_f64 { vec![&*GPU, &double] } else { vec![&*GPU] };

    // The last has subnormal coordinates near its corner.
    let [width, height, _] = grid.bounds()[1];
    let placements: [&dyn Fn(f64) -> f64; 4] =
        [&|x| x - 0.4 * width, &|x| x / width - 500.0, &|x| 1e30 * (x + height), &|x| 2e-35 * (x / width).powi(3)];
    for place in placements {
        let flat: Vec<[f32; 2]> = points_of(&grid).iter().map(|point| [0, 1].map(|k| place(point[k]) as f32)).collect();
        let flat_double: Vec<[f64; 2]> = flat.iter().map(|point| point.map(f64::from)).collect();
        let single: Vec<[f32; 3]> = flat.iter().map(|&[x, y]| [x, y, 0.0]).collect();
        let whole: Vec<[f64; 3]> = single.iter().map(|point| point.map(f64::from)).collect();
        let mesh_of = |points| Mesh::new(points, ElementType::Quad4, &connectivity).unwrap();
        let expected = on_cpu(&mesh_of(Points::from(&whole)), &request).values.unwrap();
        for evaluator in &evaluators {
            for points in [Points::from(&whole), (&single).into(), (&flat_double).into(), (&flat).into()] {
                let evaluation = evaluator.evaluate(&mesh_of(points), &request).unwrap();
                assert!(evaluation.backend.rechecked < 800, "{}", evaluation.backend.rechecked);
                let found = evaluation.values.unwrap();
                assert_eq!(found.status_codes(), expected.status_codes());
                let [found, expected] = [&found, &expected].map(|values| values.get(Metric::Area).unwrap());
                approx::assert_relative_eq!(found, expected, max_relative = 1e-4, epsilon = 0.0);
            }
        }
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn many_small_blocks_have_the_statistics_of_their_own_values() {
    let grid = jittered(Kind::Hex, 20, 0.4);
    let (points, connectivity) = (points_of(&grid), connectivity_of(&grid));
    // Each of 50 blocks comes in several stretches of 37 hexes.
    let block_of = |index: usize| index / 37 % 50;
    let mut builder = Mesh::builder(&points);
    for (stretch, nodes) in connectivity.chunks(37 * 8).enumerate() {
        builder = builder.elements(Elements::new(ElementType::Hex8, nodes).block(block_of(37 * stretch).to_string()));
    }
    let mesh = builder.build().unwrap();
    let request = Request::default().require("scaled_jacobian>=0.3".parse().unwrap());
    let evaluation = in_small_batches().evaluate(&mesh, &request).unwrap();
    let values = GPU.evaluate(&grid, &request.clone().keep_values(true)).unwrap().values.unwrap();
    assert_eq!(evaluation.summary.outcomes(), on_cpu(&grid, &request).summary.outcomes());
    assert_eq!(evaluation.summary.blocks().len(), 50);

    for (number, block) in evaluation.summary.blocks().iter().enumerate() {
        let indices = Vec::from_iter((0..mesh.element_count()).filter(|&index| block_of(index) == number));
        let hexes = &block.families()[0];
        let invalid = indices.iter().filter(|&&index| values.status_codes()[index] != 0).count();
        assert_eq!((hexes.count(), hexes.invalid()), (indices.len() as u64, invalid as u64));

        let column = values.get(Metric::ScaledJacobian).unwrap();
        let mut sorted = Vec::from_iter(indices.iter().map(|&index| (column[index], index as u64)));
        sorted.sort_by(|a, b| a.partial_cmp(b).unwrap());
        let summary = hexes.metric(Metric::ScaledJacobian).unwrap();
        let worst = Vec::from_iter(summary.worst().iter().map(|ranked| (ranked.value(), ranked.index())));
        assert_eq!(worst, sorted[..worst.len().max(1)]);
        let mean = sorted.iter().map(|(value, _)| value).sum::<f64>() / sorted.len() as f64;
        approx::assert_relative_eq!(summary.mean().unwrap(), mean, max_relative = 1e-12);
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn long_lists_are_the_sorted_values_and_few_of_those_come_back() {
    const KEEP: usize = 200;
    let random = jittered(Kind::Hex, 40, 0.3);
    let height = random.bounds()[1][2];
    let mirrored = remade(&random, |[x, y, z]| [-x, y, z], |node| node);
    let equal = remade(&jittered(Kind::Hex, 40, 0.0), |point| point.map(|x| (40.0 * x / height).round()), |node| node);
    let shrinking = remade(&random, |[x, y, z]| [x, y, -(-8.0 * z / height).exp()], |node| node);
    let evaluator = in_small_batches();
    let request = Request::new([Metric::Volume, Metric::Condition]).worst(KEEP);

    for mesh in [&random, &mirrored, &equal, &shrinking] {
        let values = evaluator.evaluate(mesh, &request.clone().worst(1).keep_values(true)).unwrap().values.unwrap();
        let evaluation = evaluator.evaluate(mesh, &request).unwrap();
        let hexes = evaluation.summary.family(Family::Hex).unwrap();
        let worst_first = |badness: &dyn Fn(usize) -> f64| {
            let mut indices = Vec::from_iter(0..mesh.element_count());
            indices.sort_by(|&a, &b| badness(b).total_cmp(&badness(a)));
            Vec::from_iter(indices[..KEEP].iter().map(|&index| index as u64))
        };
        for (metric, sign) in [(Metric::Volume, -1.0), (Metric::Condition, 1.0)] {
            let listed = Vec::from_iter(hexes.metric(metric).unwrap().worst().iter().map(|ranked| ranked.index()));
            assert_eq!(listed, worst_first(&|index| sign * values.get(metric).unwrap()[index]), "{metric}");
        }
        let invalid = Vec::from_iter(hexes.invalid_elements().map(|(_, ranked)| ranked.index()));
        let by_status = worst_first(&|index| values.status_codes()[index].into());
        assert_eq!(invalid, by_status[..KEEP.min(hexes.invalid() as usize)]);
    }

    // The rows of values are 8 MB, and only those of the first two batches come back.
    let evaluation = GPU.evaluate(&jittered(Kind::Quad, 1000, 0.2), &Request::new(Metric::Shape).worst(KEEP)).unwrap();
    assert!(evaluation.backend.read_back_bytes < 3_000_000, "{:?}", evaluation.backend);
}

#[test]
#[ignore = "needs a GPU driver"]
fn the_device_finds_the_mean_size_unless_a_requirement_depends_on_it() {
    // Mirrored and flattened tets count with their magnitudes, and the flattest go to the CPU.
    let grid = jittered(Kind::Tet, 14, 0.45);
    let [width, depth, height] = grid.bounds()[1];
    let volumes = on_cpu(&grid, &Request::new(Metric::Volume).keep_values(true)).values.unwrap();
    let volumes = volumes.get(Metric::Volume).unwrap();
    approx::assert_relative_eq!(volumes.iter().sum::<f64>(), width * depth * height, max_relative = 1e-12);
    let mean = volumes.iter().map(|volume| volume.abs()).sum::<f64>() / volumes.len() as f64;

    let means_of = |evaluation: &Evaluation| {
        let stored: serde_json::Value = serde_json::from_slice(&evaluation.summary.to_bytes()).unwrap();
        ["mean_size", "mean_cell_size"].map(|key| stored["content"]["parameters"][key]["tet"].as_f64().unwrap())
    };
    let request = Request::new(MetricSet::from_iter([Metric::RelativeSizeSquared, Metric::KnuppSize]));
    let exact = means_of(&on_cpu(&grid, &request));
    let found = means_of(&in_small_batches().evaluate(&grid, &request).unwrap());
    assert_ne!(found, exact);
    approx::assert_relative_eq!(found[..], [mean; 2][..], max_relative = 1e-6);

    let required = request.require("relative_size_squared>0.1".parse().unwrap());
    assert_eq!(means_of(&GPU.evaluate(&grid, &required).unwrap()), exact);
}
