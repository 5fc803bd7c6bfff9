//! Any sequence of edits gives the values and the statistics of a fresh evaluation.

use fastrand::Rng;
use meshgauge::ElementType::{self, *};
use meshgauge::live::CpuMesh;
use meshgauge::{Elements, Evaluator, Family, Mesh, Metric, MetricSet, Request, Survey};

use crate::support::{assert_same_statistics, assert_values, evaluate};

const CUBES: usize = 9;
/// Nodes along a side: each cube has them at its corners and half way between.
const SIDE: usize = 2 * CUBES + 1;

/// Elements within a cube, by the coordinates of their nodes in half steps.
const SHAPES: [(ElementType, &str); 11] = [
    (Tri3, "000 200 220"),
    (Tri6, "000 200 020 100 110 010"),
    (Quad4, "000 200 220 020"),
    (Quad8, "000 200 220 020 100 210 120 010"),
    (Tet4, "000 200 220 222"),
    (Tet10, "000 200 020 002 100 110 010 001 101 011"),
    (Pyramid5, "000 200 220 020 112"),
    (Wedge6, "000 200 220 002 202 222"),
    (Knife7, "000 200 220 020 002 112 222"),
    (Hex8, "000 200 220 020 002 202 222 022"),
    (Hex20, "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021"),
];

/// The unit of length, the offset, and whether the mesh is flat. Nodes stay on a lattice of 2⁻¹⁰ units,
/// on which those of the first two and the last are exact in f32.
const PLACES: [(f64, f64, bool); 5] = [
    (1.0, 0.0, false),
    (1.0, -4096.0, true),
    (0.125, 5e6, false),
    (1.0 / 1048576.0, -1e5, false),
    (65536.0, 0.0, false),
];

/// What a resident mesh should hold, kept without it.
struct Model {
    rng: Rng,
    unit: f64,
    is_flat: bool,
    points: Vec<[f64; 3]>,
    cells: Vec<(ElementType, Vec<u32>)>,
    request: Request,
    survey: Survey,
}

enum Edit {
    Move(Vec<(u32, [f64; 3])>),
    Connectivity,
    Request,
    Reference,
}

/// Only flat meshes get other metrics, since each family and choice of metrics is a shader to compile.
fn requests(is_flat: bool) -> [Request; 2] {
    use Metric::*;
    let metrics = MetricSet::from([Area, Volume, ScaledJacobian, ShapeAndSize, JacobianRatio]);
    let others = if is_flat { MetricSet::from([Condition, KnuppSize]) } else { metrics };
    [Request::new(metrics).worst(2), Request::new(others).worst(30)]
}

impl Model {
    fn new(seed: u64) -> Self {
        let (unit, offset, is_flat) = PLACES[seed as usize % PLACES.len()];
        let point = |node: usize| {
            [node % SIDE, node / SIDE % SIDE, node / SIDE / SIDE].map(|steps| offset + unit * steps as f64)
        };
        let mut model = Self {
            rng: Rng::with_seed(seed),
            unit,
            is_flat,
            points: (0..SIDE.pow(if is_flat { 2 } else { 3 })).map(point).collect(),
            cells: Vec::new(),
            request: requests(is_flat)[0].clone(),
            survey: Survey::default(),
        };
        model.cells = (0..900).map(|_| model.any_cell()).collect();
        model.cells[300..600].sort();
        model.survey = Evaluator::new().survey(&model.mesh()).unwrap();
        model
    }

    fn any_cell(&mut self) -> (ElementType, Vec<u32>) {
        let (kind, nodes) = SHAPES[self.rng.usize(..if self.is_flat { 4 } else { SHAPES.len() })];
        let cube = [CUBES, CUBES, if self.is_flat { 1 } else { CUBES }].map(|count| 2 * self.rng.usize(..count));
        let node = |steps: &str| {
            (0..3).rev().fold(0, |node, axis| node * SIDE + cube[axis] + usize::from(steps.as_bytes()[axis] - b'0'))
        };
        (kind, nodes.split(' ').map(|steps| node(steps) as u32).collect())
    }

    /// With ids, two blocks, and first a line and a ghost, which are not measured.
    fn mesh(&self) -> Mesh<'static> {
        let unmeasured = Elements::vtk(vec![3, 5], vec![0, 2, 5], vec![0, 1, 0, 1, 30]).ghosts(vec![0, 1]);
        let mut builder = Mesh::builder(self.points.clone()).elements(unmeasured);
        for (run, number) in self.cells.chunk_by(|a, b| a.0 == b.0).zip(1..) {
            let nodes: Vec<u32> = run.iter().flat_map(|cell| cell.1.clone()).collect();
            let ids: Vec<u32> = (1000 * number..).take(run.len()).collect();
            builder = builder.elements(Elements::new(run[0].0, nodes).ids(ids).block(["a", "b"][number as usize % 2]));
        }
        builder.build().unwrap()
    }

    fn fresh_request(&self) -> Request {
        self.request.clone().survey(self.survey.clone())
    }

    /// A nudge, a pull that may invert elements, or a collapse onto a neighbour.
    fn any_move(&mut self) -> (u32, [f64; 3]) {
        let nodes = &self.cells[self.rng.usize(..self.cells.len())].1;
        let [node, neighbour] = [(); 2].map(|()| nodes[self.rng.usize(..nodes.len())] as usize);
        let (from, reach) = match self.rng.u8(..20) {
            0 => (neighbour, 0),
            1..4 => (node, 2500),
            _ => (node, 200),
        };
        let mut position = self.points[from];
        for part in &mut position[..if self.is_flat { 2 } else { 3 }] {
            *part += self.unit * f64::from(self.rng.i32(-reach..=reach)) / 1024.0;
        }
        self.points[node] = position;
        (node as u32, position)
    }

    fn some_moves(&mut self) -> Edit {
        Edit::Move((0..self.rng.usize(..12)).map(|_| self.any_move()).collect())
    }

    fn edit(&mut self) -> Edit {
        match self.rng.u8(..24) {
            0 => {
                self.cells.retain(|_| self.rng.u8(..10) > 0);
                for _ in 0..self.rng.usize(..200) {
                    let at = self.rng.usize(..self.cells.len());
                    let cell = self.any_cell();
                    self.cells.insert(at, cell);
                }
                Edit::Connectivity
            }
            1 => {
                self.request = self.rng.choice(requests(self.is_flat)).unwrap();
                Edit::Request
            }
            2 => {
                self.survey = Evaluator::new().survey(&self.mesh()).unwrap();
                Edit::Reference
            }
            _ => self.some_moves(),
        }
    }
}

#[test]
fn on_the_cpu_bit_for_bit() {
    for seed in 1..4 {
        let mut model = Model::new(seed);
        let mut live = CpuMesh::new(&model.mesh(), &model.request).unwrap();
        for step in 1..=30 {
            match model.edit() {
                Edit::Move(moves) => live.move_nodes(&moves),
                Edit::Connectivity => live.set_mesh(&model.mesh()),
                Edit::Request => live.set_request(&model.request),
                Edit::Reference => live.refresh_reference(),
            }
            .unwrap();
            if step % 10 == 0 {
                println!("seed {seed}, step {step}");
                let mesh = model.mesh();
                let fresh = evaluate(&mesh, &model.fresh_request());
                assert_values(live.state(), &mesh, &fresh, 0.0);
                assert_same_statistics(live.statistics().families(), fresh.summary.families());
                assert_eq!((live.statistics().doubted(), live.state().points()), (0, &model.points[..]));
            }
        }
        assert!(live.statistics().invalid() > 0);
        assert_eq!(live.statistics().families().len(), if model.is_flat { 2 } else { Family::ALL.len() });
    }
}

/// Nodes come from the CPU and from a vertex buffer in turn, and frames are not waited for.
#[cfg(feature = "gpu")]
#[test]
#[ignore = "needs a GPU driver"]
fn on_the_gpu_bit_for_bit_and_within_the_promise() {
    let host = crate::host::Host::new();
    let nothing = Mesh::builder(&[[0.0; 3]]).build().unwrap();
    let mut live = host.resident(&nothing, &Request::default());
    let vertices = host.vertex_buffer(&vec![0; 12 * SIDE.pow(3)]);
    let start_over = |mesh: &mut meshgauge::live::GpuMesh, model: &Model| {
        mesh.set_mesh(&nothing).unwrap();
        mesh.set_request(&model.fresh_request()).unwrap();
        mesh.set_mesh(&model.mesh()).unwrap();
    };
    for seed in 0..5 {
        let mut model = Model::new(seed);
        start_over(&mut live, &model);
        live.bind_vertices(&vertices, meshgauge::wgpu::VertexFormat::Float32x3, 0, 12).unwrap();
        for step in 0..40 {
            // Moves come last, so that no full evaluation covers up for them.
            let edit = if step < 20 { model.edit() } else { model.some_moves() };
            let narrowed: Vec<_> = model.points.iter().map(|point| point.map(|part| part as f32)).collect();
            let is_exact = narrowed.iter().zip(&model.points).all(|(narrow, wide)| narrow.map(f64::from) == *wide);
            host.queue.write_buffer(&vertices, 0, bytemuck::cast_slice(&narrowed));
            match (edit, if is_exact { model.rng.u8(..3) } else { 0 }) {
                (Edit::Move(moves), 0) => live.move_nodes(&moves),
                (Edit::Move(moves), 1) => live.read_nodes(&moves.iter().map(|entry| entry.0).collect::<Vec<_>>()),
                (Edit::Move(_), _) => live.read_all_nodes(),
                (Edit::Connectivity, _) => live.set_mesh(&model.mesh()),
                (Edit::Request, _) => live.set_request(&model.request),
                (Edit::Reference, _) => live.refresh_reference(),
            }
            .unwrap();
            if model.rng.u8(..4) > 0 {
                host.frame(&mut live);
            }
        }
        println!("seed {seed}");
        let mesh = model.mesh();
        let statistics = live.wait().unwrap().clone();
        assert_eq!(live.state().points(), model.points);
        assert_values(live.state(), &mesh, &evaluate(&mesh, &model.fresh_request()), 1e-4);
        assert!(statistics.doubted() < mesh.element_count() as u64 / 2, "{}", statistics.doubted());

        let results = host.results(&live);
        start_over(&mut live, &model);
        assert_eq!(results, host.results(&live));
        assert_eq!(statistics.doubted(), live.wait().unwrap().doubted());
        assert_same_statistics(statistics.families(), live.wait().unwrap().families());
    }
}
