//! The Rust programs of the manual and of the reference.
//!
//! Frozen from release 0.1.0. Never edit this file: see README.md beside it.

mod page_readme_1 {
    use meshgauge::{Evaluator, Request};

    #[test]
    fn main() -> meshgauge::Result<()> {
        let mesh = meshgauge::io::read("samples/bracket.msh")?;
        let request = Request::default().require("scaled_jacobian>=0.05".parse()?);
        assert!(Evaluator::new().evaluate(&mesh, &request)?.summary.passed());
        Ok(())
    }
}

mod page_command_1 {
    #[test]
    fn main() -> meshgauge::Result<()> {
        let mesh = meshgauge::io::read("samples/bracket.msh")?;
        let evaluation = meshgauge::Evaluator::new().evaluate(&mesh, &meshgauge::Request::default())?;
        assert!(evaluation.to_json().contains("\"scaled_jacobian\""));
        Ok::<(), meshgauge::Error>(())
    }
}

mod page_live_1 {
    use meshgauge::live::CpuMesh;
    use meshgauge::{Metric, Request};

    #[test]
    fn main() -> meshgauge::Result<()> {
        let mesh = meshgauge::io::read("samples/bracket.msh")?;
        let mut live = CpuMesh::new(&mesh, &Request::new(Metric::ScaledJacobian))?;
        let home = live.state().points()[700];
        live.move_nodes(&[(700, home.map(|part| part + 30.0))])?;
        assert!(live.statistics().invalid() > 0);
        live.move_nodes(&[(700, home)])?;
        assert_eq!(live.statistics().invalid(), 0);
        Ok(())
    }
}

mod page_rust_1 {
    use meshgauge::{ElementType, Elements, Evaluator, Mesh, Metric, Request};

    #[test]
    fn main() -> meshgauge::Result<()> {
        let points = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [3.0, 0.0]];
        let mesh = Mesh::builder(&points)
            .elements(Elements::new(ElementType::Quad4, &[[0, 1, 2, 3]]).block("plate"))
            .elements(Elements::new(ElementType::Tri3, &[[1, 4, 2]]).block("tip"))
            .build()?;
        let evaluation = Evaluator::new().evaluate(&mesh, &Request::new(Metric::Area).keep_values(true))?;
        assert_eq!(evaluation.values.unwrap().get(Metric::Area), Some(&[1.0, 1.0][..]));

        let triangle = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 3.0, 0.0]];
        assert_eq!(meshgauge::measure(ElementType::Tri3, &triangle, Metric::Area)?, 6.0);
        Ok(())
    }
}

mod page_rust_2 {
    use std::ops::ControlFlow;

    use meshgauge::io::{self, ReadOptions};
    use meshgauge::{Evaluator, Metric, Request};

    #[test]
    fn main() -> meshgauge::Result<()> {
        let file = io::open("samples/bracket.msh", &ReadOptions::new())?;
        let request = Request::new(Metric::Volume).on_progress(|progress| {
            eprintln!("{progress:?}");
            ControlFlow::Continue(())
        });
        let mut volume = 0.0;
        Evaluator::builder().memory_limit(64 << 20).build()?.stream(&file, &request, |_piece, values| {
            volume += values.get(Metric::Volume).unwrap_or_default().iter().sum::<f64>();
            Ok(())
        })?;
        assert!(volume > 0.0);
        Ok(())
    }
}

mod page_rust_3 {
    use meshgauge::generate::{Grid, Kind};
    use meshgauge::{Evaluator, MetricSet, Request, Summary};

    #[test]
    fn main() -> meshgauge::Result<()> {
        let (own, other) = (Grid::new(Kind::Hex, 2).build()?, Grid::new(Kind::Hex, 3).build()?);
        let evaluator = Evaluator::new();
        let mut survey = evaluator.survey(&own)?;
        survey.merge(&evaluator.survey(&other)?);

        let request = Request::new(MetricSet::verdict()).survey(survey);
        let received = evaluator.evaluate(&other, &request)?.summary.to_bytes();
        let mut total = evaluator.evaluate(&own, &request)?.summary;
        total.merge(&Summary::from_bytes(&received)?)?;
        assert_eq!(total.element_count(), 8 + 27);
        Ok(())
    }
}

mod reference_analysis {
    #[test]
    fn main() -> meshgauge::Result<()> {
        use meshgauge::analysis::Stiffness;
        use meshgauge::generate::{Grid, Kind};

        let square = Grid::new(Kind::Quad, 1).build()?;
        let spectrum = Stiffness::new(1).spectrum(&square)?;
        assert!((spectrum.condition - 1.5).abs() < 1e-9);
        Ok::<(), meshgauge::Error>(())
    }
}

mod reference_conformance {
    /// This one is only compiled: it needs files or a device.
    fn main() -> meshgauge::Result<()> {
        let report = meshgauge::conformance::Conformance::new().run()?;
        assert!(report.passed());
        Ok::<(), meshgauge::Error>(())
    }
}

mod reference_evaluate_evaluator {
    #[test]
    fn main() -> meshgauge::Result<()> {
        use meshgauge::{ElementType, Evaluator, Family, Mesh, Metric, Request};

        let points = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
        let mesh = Mesh::new(&points, ElementType::Tri3, &[[0, 1, 2], [0, 2, 3]])?;
        let summary = Evaluator::new().evaluate(&mesh, &Request::new(Metric::Area))?.summary;
        let areas = summary.family(Family::Tri).and_then(|tris| tris.metric(Metric::Area));
        assert_eq!(areas.and_then(|areas| areas.mean()), Some(0.5));
        Ok::<(), meshgauge::Error>(())
    }
}

mod reference_evaluate_single {
    #[test]
    fn main() -> meshgauge::Result<()> {
        use meshgauge::{ElementType, Metric};

        let nodes = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 3.0, 0.0]];
        assert_eq!(meshgauge::measure(ElementType::Tri3, &nodes, Metric::Area)?, 6.0);
        Ok::<(), meshgauge::Error>(())
    }
}

mod reference_generate {
    #[test]
    fn main() -> meshgauge::Result<()> {
        use meshgauge::Family;
        use meshgauge::generate::{Grid, Kind};

        let mesh = Grid::new(Kind::Tet, 10).amount(0.1).seed(7).build()?;
        assert_eq!(mesh.count(Family::Tet), 6 * 10 * 10 * 10);
        Ok::<(), meshgauge::Error>(())
    }
}

mod reference_io {
    /// This one is only compiled: it needs files or a device.
    fn main() -> meshgauge::Result<()> {
        let mesh = meshgauge::io::read("bracket.msh")?;
        println!("{} nodes", mesh.node_count());
        Ok::<(), meshgauge::Error>(())
    }
}

mod reference_io_write_values {
    /// This one is only compiled: it needs files or a device.
    fn main() -> meshgauge::Result<()> {
        use meshgauge::io::{self, ValuesWriter};
        use meshgauge::{Evaluator, Request};

        let mesh = io::read("bracket.msh")?;
        let mut writer = ValuesWriter::vtu("quality.vtu")?;
        Evaluator::new().stream(&mesh, &Request::default(), |piece, values| writer.write(piece, values))?;
        writer.finish()?;
        Ok::<(), meshgauge::Error>(())
    }
}

mod reference_live_cpu_mesh {
    #[test]
    fn main() -> meshgauge::Result<()> {
        use meshgauge::live::CpuMesh;
        use meshgauge::{ElementType, Mesh, Metric, Request};

        let points = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
        let mesh = Mesh::new(&points, ElementType::Tri3, &[[0, 1, 2], [0, 2, 3]])?;
        let mut live = CpuMesh::new(&mesh, &Request::new(Metric::ScaledJacobian))?;
        live.move_nodes(&[(1, [0.2, 0.8, 0.0])])?;
        assert_eq!(live.statistics().invalid(), 1);
        Ok::<(), meshgauge::Error>(())
    }
}

mod reference_mesh_collapsed {
    #[test]
    fn main() -> meshgauge::Result<()> {
        use meshgauge::{ElementType, Family, Mesh};

        let points = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        let mesh = Mesh::new(&points, ElementType::Hex8, &[0, 1, 2, 2, 3, 3, 3, 3])?;
        assert_eq!(mesh.reduce_collapsed()?.count(Family::Tet), 1);
        Ok::<(), meshgauge::Error>(())
    }
}

mod reference_metric_requirement {
    #[test]
    fn main() -> meshgauge::Result<()> {
        for text in ["scaled_jacobian>=0.2", "hex:skew<0.5", "aspect_ratio<=10@99%", "valid"] {
            assert_eq!(text.parse::<meshgauge::Requirement>()?.to_string(), text);
        }
        Ok::<(), meshgauge::Error>(())
    }
}

mod reference_metric_set {
    #[test]
    fn main() -> meshgauge::Result<()> {
        use meshgauge::{Family, Metric, MetricSet};

        let metrics: MetricSet = "default,oddy".parse()?;
        assert!(metrics.contains(Family::Hex, Metric::Oddy));
        assert!(!metrics.contains(Family::Tet, Metric::Oddy));
        Ok::<(), meshgauge::Error>(())
    }
}
