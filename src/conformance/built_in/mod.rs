//! The checks that run when no mesh is given.
//!
//! `hard`, `easy`, `grids` and `layouts` make seeded meshes, most from the parts in `shapes`, and this module pairs each
//! mesh with a request. A family and a choice of metrics make one shader to compile, which is most of the cost, so nearly
//! all checks keep to four choices: one metric, `default`, `verdict` and `all`.

mod easy;
mod grids;
mod hard;
mod layouts;
mod shapes;

use easy::Deformation;
use grids::Filling;
use layouts::Triangles;
use shapes::Placement;

use super::cells::CellCheck;
use super::check::Check;
use super::nodes::NodeCheck;
use super::reference;
use super::requirements::{FEW, MANY};
use super::resident::ResidentCheck;
use super::survey::SurveyCheck;
use crate::error::Result;
use crate::mesh::generate::{Grid, Kind};
use crate::mesh::{ElementType, Family, Mesh};
use crate::metric::{Aggregate, Definition, Metric, MetricSet, Samples, Source, Target, Tmop};
use crate::plan::Request;

/// The longest list of the worst that the device sorts itself, and a length for which it only filters.
const LONGEST_DEVICE_LIST: usize = 128;
pub(super) const LONG_LIST: usize = 300;

/// The easy elements of each linear type in a mesh. With these, 1% is more than one element.
const EASY_COUNT: usize = 200;

/// Makes the checks one at a time and hands each to `visit`, so that only one mesh is in memory.
pub(super) fn for_each_check(
    seed: u64,
    hard_count: usize,
    visit: &mut dyn FnMut(Box<dyn Check>) -> Result<()>,
) -> Result<()> {
    let mut suite = Suite { seed, hard_count, visit };
    suite.short_meshes()?;
    suite.large_meshes()?;
    for &family in Family::ALL {
        suite.hard_elements(family)?;
        suite.fewer_metrics(family)?;
        suite.extreme_elements(family)?;
        suite.easy_elements(family)?;
    }
    suite.bent_tets()?;
    suite.blocks_and_pieces()?;
    suite.ways_to_the_device()?;
    suite.surveys()?;
    suite.nodes()?;
    suite.resident_meshes()
}

/// The settings of the built-in checks, and where they go.
struct Suite<'a> {
    seed: u64,
    /// The hard elements of each linear type in a mesh.
    hard_count: usize,
    visit: &'a mut dyn FnMut(Box<dyn Check>) -> Result<()>,
}

fn cells(name: &'static str, mesh: Mesh<'static>, request: Request) -> Result<CellCheck<Vec<Mesh<'static>>>> {
    CellCheck::new(name, vec![mesh], request)
}

impl Suite<'_> {
    fn add(&mut self, check: impl Check + 'static) -> Result<()> {
        (self.visit)(Box::new(check))
    }

    /// Meshes that end at each place in a group of four values, and on each side of the end of a workgroup.
    fn short_meshes(&mut self) -> Result<()> {
        let placement = Placement::named("few triangles");
        for count in [1, 2, 3, 63, 64, 65, 255, 257] {
            let mesh = easy::mesh([ElementType::Tri3], Deformation::Jittered, placement, count, self.seed)?;
            self.add(cells(placement.name, mesh, Request::default())?.with_requirements(1)?)?;
        }
        Ok(())
    }

    /// Statistics over several of the reduction's tiles, which hold 8,192 elements each, and over several batches.
    fn large_meshes(&mut self) -> Result<()> {
        // So much jitter turns some of the 16,562 triangles over.
        let tangled = Grid::new(Kind::Tri, 91).amount(0.4).seed(self.seed).build()?;
        let request = Request::default().worst(LONGEST_DEVICE_LIST);
        self.add(cells("large tangled grid", tangled, request)?.with_requirements(FEW)?.easy())?;

        // With whole numbers for coordinates, all these triangles tie.
        let equal = grids::mesh(grids::WHOLE_NUMBERS, Filling::Triangles, grids::WHOLE_SIDE, self.seed)?;
        self.add(cells(grids::WHOLE_NUMBERS.name, equal, Request::default().worst(LONGEST_DEVICE_LIST))?.regular())?;

        let batched = Grid::new(Kind::Tri, 50).amount(0.6).seed(self.seed).build()?;
        for keep in [0, 1, LONG_LIST] {
            let check = cells("grid in batches", batched.clone(), Request::default().worst(keep))?;
            self.add(check.in_small_batches().with_requirements(FEW)?)?;
        }
        Ok(())
    }

    /// Every metric of hard elements, at every size and offset. Between them the requests take each parameter.
    fn hard_elements(&mut self, family: Family) -> Result<()> {
        let all = || Request::new(MetricSet::all());
        let Self { seed, hard_count, .. } = *self;
        let make = |placement: Placement| hard::mesh(family, placement, hard_count, seed);
        let with_request = |placement: Placement, request| cells(placement.name, make(placement)?.mesh, request);
        let with_own_targets = |placement: Placement| {
            let hard = make(placement)?;
            let tmop = Tmop::new().target(Target::PerElement(hard.target_sizes.into())).samples(Samples::Gauss);
            cells(placement.name, hard.mesh, all().tmop(tmop))
        };
        let with_other_weights = || all().tmop(Tmop::new().aggregate(Aggregate::Max).gamma(0.3).lambda(1.7).p(1.3));
        let with_normal_and_size =
            all().normal([1.0, -2.0, 3.0]).reference_size(1e9_f64.powi(family.dimension() as i32));

        let unit = Placement::named("unit cells");
        let far = Placement::named("offset 1e7").sizes(0.0, 1.0).offset(1e7);
        let tiny = Placement::named("cells of 1e-9").sizes(-9.0, -9.0);
        let huge = Placement::named("cells of 1e9").sizes(9.0, 9.0).offset(1e7);
        let graded = Placement::named("graded over 1e8").sizes(-8.0, 0.0);
        let planar = Placement::named("planar").sizes(-1.0, 1.0).offset(5e6).flat_at(1.0);

        self.add(with_request(unit, all())?)?;
        self.add(with_own_targets(far)?.only_with_values())?;
        self.add(with_request(tiny, with_other_weights())?.only_with_values())?;
        self.add(with_request(huge, with_normal_and_size)?.only_with_values())?;
        self.add(with_own_targets(graded)?.only_with_values())?;
        if family.dimension() == 2 {
            self.add(with_request(planar, with_other_weights())?.only_with_values())?;
        }
        Ok(())
    }

    /// The shaders from which the driver has dropped most formulas, with requirements on their values.
    fn fewer_metrics(&mut self, family: Family) -> Result<()> {
        let placement = Placement::named("cells with requirements").sizes(-1.0, 1.0).offset(1e3);
        let mesh = hard::mesh(family, placement, self.hard_count.div_ceil(2), self.seed)?.mesh;
        let choices =
            [(self.one_metric(family).into(), FEW), (MetricSet::default(), FEW), (MetricSet::verdict(), MANY)];
        for (metrics, requirements) in choices {
            self.add(cells(placement.name, mesh.clone(), Request::new(metrics))?.with_requirements(requirements)?)?;
        }
        Ok(())
    }

    /// One metric's doubt sends an element to the CPU, which hides the other metrics' values. So these requests leave
    /// out the metrics that doubt the most.
    fn extreme_elements(&mut self, family: Family) -> Result<()> {
        let placement = Placement::named("hairs and twisted cells");
        let mesh = hard::extreme_mesh(family, placement, self.hard_count.div_ceil(4), self.seed)?;
        for source in [Source::Knupp, Source::Tau] {
            let metrics = MetricSet::matching(|definition| definition.metric().source() == source);
            if metrics.definitions().any(|definition| definition.family() == family) {
                self.add(cells(placement.name, mesh.clone(), Request::new(metrics))?.only_with_values())?;
            }
        }
        self.add(cells(placement.name, mesh, Request::new(MetricSet::verdict()))?.only_with_values())
    }

    /// `scaled_jacobian` for the seed 0. Successive seeds go through all the metrics of the family.
    fn one_metric(&self, family: Family) -> Metric {
        let definitions = Definition::all().iter().filter(|definition| definition.family() == family);
        let metrics: Vec<Metric> = definitions.map(Definition::metric).collect();
        let first = metrics.iter().position(|&metric| metric == Metric::ScaledJacobian).unwrap_or(0);
        let steps = (self.seed % metrics.len() as u64) as usize;
        metrics[(first + steps) % metrics.len()]
    }

    /// Elements of which next to none may be handed to the CPU.
    fn easy_elements(&mut self, family: Family) -> Result<()> {
        let seed = self.seed;
        let make = |name, deformation| {
            let placement = Placement::named(name).sizes(-0.3, 0.3);
            easy::mesh(shapes::types_of(family), deformation, placement, EASY_COUNT, seed)
        };
        let verdict = Request::new(MetricSet::verdict());

        let sheared = make("sheared cells", Deformation::Sheared)?;
        for metrics in [self.one_metric(family).into(), MetricSet::default(), MetricSet::all()] {
            self.add(cells("sheared cells", sheared.clone(), Request::new(metrics))?.easy())?;
        }
        let jittered = make("jittered cells", Deformation::Jittered)?;
        self.add(cells("jittered cells", jittered.clone(), verdict.clone())?.easy())?;
        // In f64 the shaders do not subdivide.
        self.add(cells("jittered cells", jittered, Request::default())?.easy_in_f32())?;
        self.add(cells("ideal cells", make("ideal cells", Deformation::None)?, verdict.clone())?.regular())?;
        if matches!(family, Family::Wedge | Family::Hex) {
            self.add(cells("thin layers", make("thin layers", Deformation::Layer)?, verdict)?.easy_in_f32())?;
        }
        Ok(())
    }

    /// So many tet10 that each coefficient, and each step of the search, decides the bounds of some.
    fn bent_tets(&mut self) -> Result<()> {
        let placement = Placement::named("bent tets");
        // Curved types get a tenth of the count.
        let mesh = easy::mesh([ElementType::Tet10], Deformation::Bent, placement, 20_000, self.seed)?;
        self.add(cells(placement.name, mesh, Request::default())?.only_with_values())
    }

    /// Every element type in one mesh, of several blocks and two pieces.
    fn blocks_and_pieces(&mut self) -> Result<()> {
        let first = hard::mixed_piece(Placement::named("first piece"), self.seed)?;
        let second = hard::mixed_piece(Placement::named("second piece").sizes(1.0, 2.0).offset(1e4), self.seed)?;
        let request = Request::default().require("valid".parse()?);
        self.add(CellCheck::new("blocks in two pieces", vec![first, second], request)?.with_requirements(FEW)?)
    }

    /// Each way in which nodes go up, and in which results come back.
    fn ways_to_the_device(&mut self) -> Result<()> {
        let small = Triangles::new(24, self.seed)?;
        let single = small.in_f32(|x, y| [x - 0.5, 7.0 * y, x * y - 3.0])?;
        self.add(cells("nodes in f32", single, Request::default())?.easy())?;
        let flat = small.in_f32_without_z(|x, y| [1e9 * (x - 20.0), 1e9 * y])?;
        self.add(cells("nodes in f32 without z", flat, Request::default())?.easy())?;
        self.add(cells("many blocks", small.in_blocks(20)?, Request::default())?.with_requirements(FEW)?)?;
        // The coordinates nearest 0 are subnormal.
        let tiny = small.in_f32(|x, y| [2e-35 * x.powi(3), 2e-35 * (y - 0.5), 0.0])?;
        self.add(cells("tiny nodes in f32", tiny, Request::default())?)?;
        self.add(cells("nodes near zero", layouts::near_zero()?, Request::default())?.easy())?;
        self.add(cells("nodes far away", small.far_away()?, Request::default())?.easy())?;
        let scattered = Triangles::new(40, self.seed)?.half_scattered()?;
        self.add(cells("scattered nodes", scattered, Request::default())?.in_small_batches().easy())?;

        // The first two of five batches set the bar for the others.
        let long = Grid::new(Kind::Tri, 91).amount(0.4).seed(self.seed).build()?;
        self.add(cells("long lists", long, Request::default().worst(LONG_LIST))?.in_batches_of_thousands())
    }

    /// Mean sizes over several workgroups, and over elements of every family, of which the CPU must add some.
    fn surveys(&mut self) -> Result<()> {
        self.add(SurveyCheck::new("curved surface", Triangles::new(37, self.seed)?.curved()?)?)?;
        let mixed = hard::mixed_piece(Placement::named("all types"), self.seed)?;
        self.add(SurveyCheck::new("all types", mixed)?)
    }

    fn nodes(&mut self) -> Result<()> {
        let seed = self.seed;
        let check_of = |shape: grids::GridShape, filling, side| {
            let mesh = grids::mesh(shape, filling, side, seed)?;
            let survey = reference::evaluator()?.survey(&mesh)?;
            NodeCheck::new(shape.name, mesh, &survey)
        };
        let easy_side = 2 * EASY_COUNT.isqrt();
        self.add(check_of(grids::EASY, Filling::Both, easy_side)?.easy())?;
        self.add(check_of(grids::EASY, Filling::Both, easy_side)?.with_requirements(MANY)?)?;
        for shape in grids::HARD {
            for filling in [Filling::Triangles, Filling::Quads] {
                self.add(check_of(shape, filling, self.hard_count.isqrt().max(2))?)?;
            }
        }
        Ok(())
    }

    fn resident_meshes(&mut self) -> Result<()> {
        let seed = self.seed;
        let sheared = |kinds: &[ElementType], placement, count| {
            easy::mesh(kinds.iter().copied(), Deformation::Sheared, placement, count, seed)
        };
        let triangles = [ElementType::Tri3, ElementType::Tri6];

        // Every metric, with a TMOP target for each element, and vertices of two coordinates.
        let flat = Placement::named("flat triangles").flat_at(0.0);
        let mesh = sheared(&triangles, flat, EASY_COUNT)?;
        let target_sizes: Vec<f64> = (0..mesh.element_count()).map(|cell| 0.3 + 0.05 * (cell % 7) as f64).collect();
        let request = Request::new(MetricSet::all()).tmop(Tmop::new().target(Target::PerElement(target_sizes.into())));
        self.add(ResidentCheck::new(flat.name, &mesh, request)?.easy())?;

        // Vertices of every magnitude, and areas on both sides of each end of f32's range.
        let extremes = [
            Placement::named("triangles graded over 1e10").sizes(-10.0, 0.0),
            Placement::named("triangles of 1e-19").sizes(-20.0, -18.0),
            Placement::named("triangles of 1e19").sizes(18.0, 20.0),
        ];
        for placement in extremes {
            let mesh = sheared(&triangles, placement, EASY_COUNT)?;
            self.add(ResidentCheck::new(placement.name, &mesh, Request::default())?)?;
        }

        // An edit of more than 16,384 nodes is not passed as a list.
        let far = Placement::named("many triangles at offset 1e3").offset(1e3);
        let mesh = sheared(&[ElementType::Tri3], far, 5_500)?;
        self.add(ResidentCheck::new(far.name, &mesh, Request::default())?.easy())?;

        let every_type = Placement::named("every element type");
        let mesh = sheared(ElementType::ALL, every_type, EASY_COUNT / 4)?;
        self.add(ResidentCheck::new(every_type.name, &mesh, Request::default())?.easy())
    }
}
