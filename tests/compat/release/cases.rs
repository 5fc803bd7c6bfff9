//! The meshes and requests of the stored summaries and surveys.
//!
//! Frozen from release 0.1.0. Never edit this file: see README.md beside it.

use meshgauge::generate::{Grid, Kind};
use meshgauge::{Aggregate, ElementType, Elements, Mesh, Metric, MetricSet, Request, Samples, Target, Tmop};

pub struct Case {
    pub name: &'static str,
    pub mesh: Mesh<'static>,
    pub request: Request,
}

/// Every family, in three blocks, with inverted, degenerate, quadratic, ghost and skipped cells.
fn mixed() -> Mesh<'static> {
    let points = vec![
        [0.0, 0.0, 0.0],
        [1.0, 0.0, 0.0],
        [1.25, 1.0, 0.0],
        [0.0, 1.5, 0.0],
        [0.0, 0.0, 1.0],
        [1.0, 0.25, 1.0],
        [1.0, 1.0, 1.75],
        [0.0, 1.0, 1.0],
        [0.5, -0.125, 0.0],
        [1.125, 0.5, 0.0],
        [0.625, 0.5, 0.0],
    ];
    let tets = vec![0, 1, 3, 4, 0, 3, 1, 4, 0, 1, 2, 3, 1, 2, 3, 6, 1, 3, 4, 6];
    let tets = Elements::new(ElementType::Tet4, tets).ids(vec![-7, 8, 9, 1_i64 << 40, 11]).ghosts(vec![0, 0, 0, 0, 1]);
    Mesh::builder(points)
        .elements(Elements::new(ElementType::Tri3, vec![0, 1, 3, 4, 5, 6]).block("skin"))
        .elements(Elements::new(ElementType::Tri6, vec![0, 1, 2, 8, 9, 10]).block("skin"))
        .elements(Elements::new(ElementType::Quad4, vec![0, 1, 2, 3, 4, 5, 6, 7]).block("skin"))
        .elements(tets.block("stål \"A\""))
        .elements(Elements::new(ElementType::Pyramid5, vec![0, 1, 2, 3, 6]))
        .elements(Elements::new(ElementType::Wedge6, vec![0, 1, 3, 4, 5, 7]))
        .elements(Elements::new(ElementType::Knife7, vec![0, 1, 2, 3, 4, 5, 6]))
        .elements(Elements::new(ElementType::Hex8, vec![0, 1, 2, 3, 4, 5, 6, 7]).block("stål \"A\""))
        .elements(Elements::vtk(vec![3], vec![0, 2], vec![0, 1]))
        .build()
        .unwrap()
}

fn requiring(mut request: Request, requirements: &[&str]) -> Request {
    for requirement in requirements {
        request = request.require(requirement.parse().unwrap());
    }
    request
}

/// The names are spelled out, since a later release may add metrics to a group.
fn metrics(names: &str) -> MetricSet {
    names.split_whitespace().collect::<Vec<_>>().join(",").parse().unwrap()
}

pub fn cases() -> Vec<Case> {
    let plane = || Grid::new(Kind::Quad, 4).amount(0.3).build().unwrap();
    let tmop = || metrics("tmop_mu2 tmop_b90 tmop_mu303 tmop_b338 relative_size_squared");
    let weighted = Tmop::new().samples(Samples::Gauss).aggregate(Aggregate::Max).gamma(0.3).lambda(2.0).p(1.5);
    let sizes: Vec<f64> = (1..=16).map(|cell| f64::from(cell) / 128.0).collect();
    let limits =
        ["valid", "hex:valid", "tet:volume>0@60%", "scaled_jacobian>=0.2", "quad:skew<0.5", "condition<=10@99.5%"];
    let node_metrics = metrics("area truncation_first_x truncation_first_y truncation_second_x truncation_second_y");
    vec![
        Case { name: "all", mesh: mixed(), request: requiring(Request::new(metrics(ALL)).worst(2), &limits) },
        Case { name: "none", mesh: mixed(), request: Request::new(MetricSet::empty()).worst(0) },
        Case {
            name: "tmop-size",
            mesh: mixed(),
            request: Request::new(tmop()).reference_size(0.5).tmop(weighted.target(Target::Size(2.0))),
        },
        Case {
            name: "tmop-unit",
            mesh: plane(),
            request: Request::new(tmop()).normal([0.0, 0.0, -1.0]).tmop(Tmop::new().target(Target::Unit)),
        },
        Case {
            name: "tmop-per-element",
            mesh: plane(),
            request: Request::new(tmop()).tmop(Tmop::new().target(Target::PerElement(sizes.into()))),
        },
        Case {
            name: "nodes",
            mesh: plane(),
            request: requiring(Request::new(node_metrics).worst(3), &["truncation_first_x<0.1@50%", "area>0"]),
        },
        Case { name: "one", mesh: Grid::new(Kind::Hex, 1).build().unwrap(), request: Request::new(Metric::Volume) },
    ]
}

const ALL: &str = "
    area volume volume_center aspect_beta aspect_delta aspect_frobenius aspect_gamma aspect_ratio collapse_ratio
    condition diagonal dimension distortion edge_ratio equiangle_skew equivolume_skew inradius jacobian max_angle
    max_aspect_frobenius max_edge_ratio max_stretch mean_aspect_frobenius mean_ratio med_aspect_frobenius min_angle
    nodal_jacobian_ratio normalized_inradius oddy radius_ratio relative_size_squared scaled_jacobian shape
    shape_and_size shear shear_and_size skew squish_index stretch taper warpage jacobian_min jacobian_ratio volume_th
    volume_ld tau tau_printed knupp_size knupp_shape knupp_skew knupp_size_shape knupp_size_skew tmop_mu2 tmop_mu30
    tmop_mu50 tmop_mu51 tmop_mu58 tmop_mu56 tmop_mu77 tmop_mu20 tmop_mu301 tmop_mu302 tmop_mu303 tmop_mu304 tmop_mu316
    tmop_mu318 tmop_c94 tmop_c80 tmop_c16 tmop_c53 tmop_c90 tmop_c19 tmop_c75 tmop_c76 tmop_c49 tmop_c59 tmop_c78
    tmop_c65 tmop_b94 tmop_b80 tmop_b53 tmop_b90 tmop_b304_316 tmop_b304_318 tmop_b303_316 tmop_b303_318 tmop_b302_316
    tmop_b338 tmop_b370 tmop_b328 tmop_b301_318
";
