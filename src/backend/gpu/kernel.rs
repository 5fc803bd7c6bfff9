//! A plan for one element type, as the shaders need it.

use bytemuck::Zeroable;

use super::device::{Gpu, Pipelines, Result};
use super::layout;
use super::layout::{MAX_LIMITS, Params, Real, Term, with_real};
use super::source::{Shader, slot};
use super::units::MeshUnits;
use crate::kernels::bernstein::Table;
use crate::mesh::ElementType;
use crate::metric::{Aggregate, Definition, Samples, Target};
use crate::plan::Plan;

/// The rows of the workspace that hold a curved element's results, as in `shaders/common/bindings.wgsl`.
const CURVED_ROWS: usize = 6;

pub(crate) struct CompiledKernel<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) kind: ElementType,
    pub(crate) frame: MeshUnits,
    pub(crate) family: Pipelines,
    /// The stage before it, if the nodes beyond the corners matter.
    pub(crate) curved: Option<Pipelines>,
    /// That stage's terms.
    pub(crate) terms: wgpu::Buffer,
    stage_ends: [u32; 3],
}

/// Which elements a dispatch covers.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) count: usize,
    /// The distance between rows of values.
    pub(crate) stride: usize,
    /// The number of the first node in the buffer of points.
    pub(crate) first_node: u32,
}

impl<'a> CompiledKernel<'a> {
    /// Whether the shaders have room for the plan's limits and range for its TMOP weights.
    pub(crate) fn can_run(plan: &Plan) -> bool {
        let moderate = |numbers: [f64; 2], most: f64| {
            numbers.iter().all(|&number| number == 0.0 || (1.0 / most..most).contains(&number))
        };
        plan.limits.len() <= MAX_LIMITS
            && plan.recipes.iter().all(|(_, recipe)| moderate(recipe.weights, 1e6) && moderate(recipe.powers, 16.0))
    }

    pub(crate) fn new(gpu: &Gpu, plan: &'a Plan, kind: ElementType, frame: MeshUnits) -> Result<Self> {
        Self::with_shaders(gpu, plan, kind, frame, [Shader::Curved, Shader::Batch(plan.family, plan.wanted)])
    }

    /// With other entry points for the two stages.
    pub(crate) fn with_shaders(
        gpu: &Gpu,
        plan: &'a Plan,
        kind: ElementType,
        frame: MeshUnits,
        [curved, family]: [Shader; 2],
    ) -> Result<Self> {
        let family = gpu.pipelines(family)?;
        let curved = (kind.is_curved() && plan.wants_curved()).then(|| gpu.pipelines(curved)).transpose()?;
        let (bytes, stage_ends) = with_real!(gpu.precision, R => {
            let (terms, ends) = if curved.is_some() { terms::<R>(Table::of(kind)) } else { Default::default() };
            (bytemuck::cast_slice::<_, u8>(&terms).to_vec(), ends)
        });
        let terms = gpu.buffer("terms", bytes.len(), wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_DST);
        gpu.queue.write_buffer(&terms, 0, &bytes);
        Ok(Self { plan, kind, frame, family, curved, terms, stage_ends })
    }

    /// The rows of results: the status, then the metrics.
    pub(crate) fn slots(&self) -> usize {
        self.plan.definitions.len() + 1
    }

    /// Whether a further row of values must be given each element's [target](Self::size).
    pub(crate) fn has_targets(&self) -> bool {
        !self.plan.recipes.is_empty() && matches!(self.plan.target, Target::PerElement(_))
    }

    pub(crate) fn value_rows(&self) -> usize {
        self.slots() + usize::from(self.has_targets())
    }

    pub(crate) fn workspace_rows(&self) -> usize {
        let vectors =
            self.curved.as_ref().map(|_| Table::of(self.kind)).map(|table| table.tangents.len() + table.crosses.len());
        let samples = Some(self.plan.sample_count()).filter(|_| !self.plan.recipes.is_empty());
        vectors.max(samples).map_or(0, |triples| CURVED_ROWS + 3 * triples)
    }

    /// A reference area or volume in mesh units. Beyond these bounds the sizes that a shader vouches
    /// for are out of all proportion to it.
    pub(crate) fn size<R: Real>(&self, size: f64) -> R {
        R::nearest(self.frame.in_mesh_units(size, self.plan.family.dimension() as i32).clamp(1e-36, 1e36))
    }

    pub(crate) fn params<R: Real>(&self, extent: Extent) -> Params<R> {
        let plan = self.plan;
        let [normal_x, normal_y, normal_z] = plan.normal.unwrap_or_default().map(R::of);
        let [tangents_end, crosses_end, terms_end] = self.stage_ends;
        let (mut recipes, mut limits) = ([layout::Recipe::zeroed(); _], [layout::Limit::zeroed(); _]);
        for (entry, (metric, recipe)) in recipes.iter_mut().zip(&plan.recipes) {
            let ([shape_weight, volume_weight], [shape_power, volume_power]) =
                (recipe.weights.map(R::of), recipe.powers.map(R::of));
            let (shape, volume, slot) = (recipe.shape as u32, recipe.volume, slot(plan.wanted, *metric));
            *entry = layout::Recipe {
                shape_weight,
                volume_weight,
                shape_power,
                volume_power,
                shape,
                volume,
                slot,
                unused: 0,
            };
        }
        for (entry, limit) in limits.iter_mut().zip(&plan.limits) {
            let power = Definition::find(plan.family, limit.metric).map_or(0, |row| row.unit().length_power());
            entry.sign = R::of(limit.sign);
            entry.least = R::of(self.frame.in_mesh_units(limit.least, power));
            entry.floor = R::of(if power == 0 { 1.0 } else { 0.0 });
            entry.slot = slot(plan.wanted, limit.metric);
        }
        let unused_target = plan.recipes.is_empty() || self.has_targets();
        Params {
            normal_x,
            normal_y,
            normal_z,
            to_mesh_units: R::nearest(1.0 / self.frame.unit),
            mean_size: self.size(plan.mean_size),
            mean_corner_size: self.size(plan.mean_corner_size),
            target_size: if unused_target { R::zeroed() } else { self.size(plan.target_size(0)) },
            sample_inset: R::of(if plan.samples == Samples::Gauss { 0.5 - 3f64.sqrt() / 6.0 } else { 0.0 }),
            count: extent.count as u32,
            stride: extent.stride as u32,
            node_count: self.kind.node_count() as u32,
            first_node: extent.first_node,
            recipe_count: plan.recipes.len() as u32,
            limit_count: plan.limits.len() as u32,
            largest_sample: (plan.aggregate == Aggregate::Max).into(),
            curved: self.curved.is_some().into(),
            tangents_end,
            crosses_end,
            terms_end,
            workspace_stride: extent.stride as u32,
            recipes,
            limits,
        }
    }
}

/// A table as the one list that `shaders/kernels/bernstein/curved.wgsl` walks, and where its three stages end.
fn terms<R: Real>(table: &Table) -> (Vec<Term<R>>, [u32; 3]) {
    let mut list: Vec<Term<R>> = Vec::new();
    let mut add_sum = |terms: &mut dyn Iterator<Item = (usize, usize, f64)>, axis: usize, at_vertex: bool| {
        let share = R::of(table.reference_size / if list.is_empty() { 1.0 } else { table.space.len() as f64 });
        for (left, right, weight) in terms {
            list.push(Term {
                left: left as u32,
                right: right as u32,
                ends: 0,
                axis: axis as u32,
                weight: R::of(weight),
                share,
            });
        }
        list.last_mut().into_iter().for_each(|last| last.ends = 1 + u32::from(at_vertex));
        list.len() as u32
    };
    let mut ends = [0; 3];
    for (number, weights) in table.tangents.iter().enumerate() {
        let axis = table.axis_ends.partition_point(|&end| end <= number);
        ends[0] = add_sum(&mut weights.iter().map(|&(node, weight)| (node, weights[0].0, weight)), axis, false);
    }
    for (stage, sums) in [(1, &table.crosses), (2, &table.dots)] {
        for (number, terms) in sums.iter().enumerate() {
            let at_vertex = table.space.vertices.contains(&number);
            ends[stage] = add_sum(&mut terms.iter().map(|term| (term.left, term.right, term.weight)), 0, at_vertex);
        }
    }
    for weights in &table.quadrature {
        ends[2] =
            add_sum(&mut (table.tangents.len()..).zip(weights).map(|(cross, &weight)| (cross, 0, weight)), 0, false);
    }
    (list, ends)
}
