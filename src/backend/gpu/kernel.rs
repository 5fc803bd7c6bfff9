//! A plan for one element type, as the shaders need it.

use bytemuck::Zeroable;
use wgpu::BufferUsages;

use super::device::{Gpu, Result};
use super::layout::{self, MAX_RECIPES, MAX_ROWS, Params, Real, with_real};
use super::pipelines::Pipelines;
use super::shader::{EntryPoints, Shader, slot};
use super::terms::{StageEnds, TermList};
use super::units::MeshUnits;
use crate::kernels::bernstein::Table;
use crate::mesh::ElementType;
use crate::metric::{Aggregate, Definition, Samples, Target};
use crate::plan::{Job, Plan};

/// The rows of the workspace that hold a curved element's results, as in `shaders/common/cells.wgsl`.
const CURVED_ROWS: usize = 6;
/// lavapipe cuts a thread's loops short after 65,535 rounds in all, and each limit takes two.
const MAX_LIMITS: usize = 30_000;

/// The pipelines and tables with which a device measures one type of element to a plan.
pub(crate) struct CompiledKernel<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) kind: ElementType,
    pub(crate) units: MeshUnits,
    pub(crate) family: Pipelines,
    /// The stage before it, if the nodes beyond the corners matter.
    pub(crate) curved: Option<Pipelines>,
    /// That stage's terms.
    pub(crate) terms: wgpu::Buffer,
    stage_ends: StageEnds,
}

/// Which elements a dispatch covers.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) count: usize,
    /// The distance between rows of values.
    pub(crate) stride: usize,
    /// The bits of a node's number that give its place in the buffer of points.
    pub(crate) node_mask: u32,
}

impl<'a> CompiledKernel<'a> {
    /// Whether the shaders have the range for the plan's TMOP weights, and the patience for its limits.
    pub(crate) fn can_run(plan: &Plan) -> bool {
        let are_moderate = |numbers: [f64; 2], most: f64| {
            numbers.iter().all(|&number| number == 0.0 || (1.0 / most..most).contains(&number))
        };
        let mut recipes = plan.recipes.iter();
        plan.limits.len() <= MAX_LIMITS
            && recipes.all(|(_, recipe)| {
                are_moderate([recipe.shape_weight, recipe.volume_weight], 1e6)
                    && are_moderate([recipe.shape_power, recipe.volume_power], 16.0)
            })
    }

    /// Each type of element in a job that the shaders can measure, with its plan.
    pub(super) fn needed_by(job: &'a Job<'a>) -> Vec<(&'a Plan, ElementType)> {
        let planned = job.mesh.element_types().filter_map(|kind| Some((job.plan(kind.family())?, kind)));
        planned.filter(|(plan, _)| Self::can_run(plan)).collect()
    }

    /// Like [`compile`](Self::compile) for the plan's own shader, for callers that block.
    pub(crate) fn new(
        gpu: &Gpu,
        plan: &'a Plan,
        kind: ElementType,
        units: MeshUnits,
        entry: EntryPoints,
    ) -> Result<Self> {
        let shader = Shader::of_family(plan.family, plan.wanted, gpu.precision, entry);
        pollster::block_on(Self::compile(gpu, plan, kind, units, shader, entry))
    }

    /// Compiles the family's shader, and the stage for curved elements if it is needed.
    pub(super) async fn compile(
        gpu: &Gpu,
        plan: &'a Plan,
        kind: ElementType,
        units: MeshUnits,
        shader: Shader,
        entry: EntryPoints,
    ) -> Result<Self> {
        let family = gpu.compiled(shader).await?;
        let mut curved = None;
        let mut terms = Vec::new();
        let mut stage_ends = StageEnds::default();
        if has_curved_stage(plan, kind) {
            curved = Some(gpu.compiled(Shader::curved(gpu.precision, entry)).await?);
            with_real!(gpu.precision, R => {
                let list = TermList::<R>::of(Table::of(kind));
                terms = bytemuck::cast_slice(&list.terms).to_vec();
                stage_ends = list.ends;
            });
        }
        let terms = gpu.checked(|| Ok(gpu.buffer_holding("terms", &terms, BufferUsages::STORAGE))).await?;
        Ok(Self { plan, kind, units, family, curved, terms, stage_ends })
    }

    /// The pipelines to run, in turn.
    pub(crate) fn stages(&self) -> impl Iterator<Item = &Pipelines> {
        self.curved.iter().chain([&self.family])
    }

    /// The rows of results: the status, then the metrics.
    pub(crate) fn slots(&self) -> usize {
        self.plan.definitions.len() + 1
    }

    /// Whether a further row of values must be given each element's [target](Self::size).
    pub(crate) fn has_targets(&self) -> bool {
        has_targets(self.plan)
    }

    pub(crate) fn value_rows(&self) -> usize {
        value_rows(self.plan)
    }

    pub(crate) fn workspace_rows(&self) -> usize {
        workspace_rows(self.plan, self.kind)
    }

    /// A reference area or volume in mesh units. Beyond these bounds the sizes that a shader vouches
    /// for are out of all proportion to it.
    pub(crate) fn size<R: Real>(&self, size: f64) -> R {
        R::nearest(self.units.in_mesh_units(size, self.plan.family.dimension() as i32).clamp(1e-36, 1e36))
    }

    pub(crate) fn params<R: Real>(&self, extent: Extent) -> Params<R> {
        let plan = self.plan;
        let [normal_x, normal_y, normal_z] = plan.normal.unwrap_or_default().map(R::of);
        let has_one_target = !plan.recipes.is_empty() && !self.has_targets();
        let sample_inset = match plan.samples {
            Samples::Corners => 0.0,
            Samples::Gauss => 0.5 - 3f64.sqrt() / 6.0,
        };
        Params {
            normal_x,
            normal_y,
            normal_z,
            to_mesh_units: R::nearest(1.0 / self.units.unit),
            mean_size: self.size(plan.mean_size),
            mean_corner_size: self.size(plan.mean_corner_size),
            target_size: if has_one_target { self.size(plan.target_size(0)) } else { R::zeroed() },
            sample_inset: R::of(sample_inset),
            count: extent.count as u32,
            stride: extent.stride as u32,
            node_count: self.kind.node_count() as u32,
            node_mask: extent.node_mask,
            recipe_count: plan.recipes.len() as u32,
            limit_count: plan.limits.len() as u32,
            largest_sample: (plan.aggregate == Aggregate::Max).into(),
            curved: self.curved.is_some().into(),
            tangents_end: self.stage_ends.tangents,
            crosses_end: self.stage_ends.crosses,
            terms_end: self.stage_ends.all,
            workspace_stride: extent.stride as u32,
            slot_count: self.slots() as u32,
            recipes: self.recipes(),
            ranges: self.ranges(),
            ..Zeroable::zeroed()
        }
    }

    fn recipes<R: Real>(&self) -> [layout::Recipe<R>; MAX_RECIPES] {
        let mut recipes = [layout::Recipe::zeroed(); _];
        for (entry, (metric, recipe)) in recipes.iter_mut().zip(&self.plan.recipes) {
            *entry = layout::Recipe {
                shape_weight: R::of(recipe.shape_weight),
                volume_weight: R::of(recipe.volume_weight),
                shape_power: R::of(recipe.shape_power),
                volume_power: R::of(recipe.volume_power),
                shape: recipe.shape as u32,
                volume: recipe.volume,
                slot: slot(self.plan.wanted, *metric),
                unused: 0,
            };
        }
        recipes
    }

    /// Each slot's acceptable range, rounded inwards so that a value on its end is acceptable in f64 too.
    fn ranges<R: Real>(&self) -> [layout::Range<R>; MAX_ROWS] {
        let mut ranges = [layout::Range::zeroed(); _];
        for (entry, range) in ranges[1..].iter_mut().zip(&self.plan.acceptable) {
            entry.low = R::of(-f64::from(f32::rounded_down(-range.low)));
            entry.high = R::of(f32::rounded_down(range.high).into());
        }
        ranges
    }

    /// The plan's limits in mesh units.
    pub(super) fn limits<R: Real>(&self) -> Vec<layout::Limit<R>> {
        let mut limits = Vec::new();
        for limit in &self.plan.limits {
            let definition = Definition::find(self.plan.family, limit.metric);
            let length_power = definition.map_or(0, |definition| definition.unit().length_power());
            limits.push(layout::Limit {
                sign: R::of(limit.sign),
                least: R::of(self.units.in_mesh_units(limit.least, length_power)),
                floor: R::of(if length_power == 0 { 1.0 } else { 0.0 }),
                slot: slot(self.plan.wanted, limit.metric),
                ..Zeroable::zeroed()
            });
        }
        limits
    }
}

fn has_curved_stage(plan: &Plan, kind: ElementType) -> bool {
    kind.is_curved() && plan.wants_curved()
}

fn has_targets(plan: &Plan) -> bool {
    !plan.recipes.is_empty() && matches!(plan.target, Target::PerElement(_))
}

/// The status, the metrics, and the TMOP targets if each element has one.
pub(super) fn value_rows(plan: &Plan) -> usize {
    1 + plan.definitions.len() + usize::from(has_targets(plan))
}

/// A curved element's vectors take three rows each, and its coefficients one. Later the TMOP samples take three each.
pub(super) fn workspace_rows(plan: &Plan, kind: ElementType) -> usize {
    let mut rows = 0;
    if has_curved_stage(plan, kind) {
        let table = Table::of(kind);
        rows = 3 * (table.tangents.len() + table.crosses.len()) + table.space.len();
    }
    if !plan.recipes.is_empty() {
        rows = rows.max(3 * plan.sample_count());
    }
    if rows == 0 { 0 } else { CURVED_ROWS + rows }
}
