//! One element from its coordinates.

use crate::error::{Error, Result};
use crate::kernels::cell;
use crate::kernels::chunk::{Chunk, Quantity};
use crate::kernels::real::Isa;
use crate::mesh::{ElementType, Family, Points};
use crate::metric::{Metric, Status, Target};
use crate::plan::{Means, Plan, Request, size_metric};

/// One metric of one element, in plain f64. Size metrics compare the element with itself.
///
/// ```
/// use meshgauge::{ElementType, Metric};
///
/// let nodes = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 3.0, 0.0]];
/// assert_eq!(meshgauge::measure(ElementType::Tri3, &nodes, Metric::Area)?, 6.0);
/// # Ok::<(), meshgauge::Error>(())
/// ```
pub fn measure(element_type: ElementType, nodes: &[[f64; 3]], metric: Metric) -> Result<f64> {
    let value = ElementGauge::new(Request::new(metric))?.measure(element_type, nodes)?.get(metric);
    value.ok_or_else(|| {
        Error::InvalidRequest(format!("`{metric}` is not defined for the family {}", element_type.family()))
    })
}

/// Measures elements one at a time in plain f64, without allocating for each.
pub struct ElementGauge {
    request: Request,
    /// Each family's are made when its first element comes.
    plans: [Option<Plans>; Family::COUNT],
    chunk: Chunk,
}

/// How a gauge measures one family.
struct Plans {
    metrics: Plan,
    /// What measures an element's sizes beforehand, if it is compared with itself.
    own_sizes: Option<Plan>,
}

impl Plans {
    fn new(request: &Request, family: Family) -> Self {
        let compares_with_itself = request.survey.is_none() && request.needs_means(family) != Means::NEITHER;
        Self {
            metrics: request.plan(family, request.survey.as_ref()),
            own_sizes: compares_with_itself.then(|| Plan::for_survey(family, Means::BOTH)),
        }
    }
}

/// The results for one element.
pub struct Measurement<'a> {
    plan: &'a Plan,
    chunk: &'a Chunk,
}

impl ElementGauge {
    /// A gauge for a request's metrics and parameters. Unless the request has a reference size or a
    /// survey, size metrics compare each element with itself.
    pub fn new(request: Request) -> Result<Self> {
        request.check()?;
        if matches!(request.tmop.target, Target::PerElement(_)) {
            return Err(Error::InvalidRequest("a single element takes one target size, not one for each index".into()));
        }
        Ok(Self { request, plans: Default::default(), chunk: Chunk::default() })
    }

    /// Measures the element with these nodes.
    pub fn measure(&mut self, element_type: ElementType, nodes: &[[f64; 3]]) -> Result<Measurement<'_>> {
        if nodes.len() != element_type.node_count() {
            return Err(Error::InvalidMesh(format!("a {element_type} cannot have {} nodes", nodes.len())));
        }
        if let Some(node) = nodes.iter().position(|node| !node.iter().all(|coordinate| coordinate.is_finite())) {
            return Err(Error::InvalidMesh(format!("node {node} has a coordinate that is not finite")));
        }
        let family = element_type.family();
        let plans = self.plans[family as usize].get_or_insert_with(|| Plans::new(&self.request, family));
        let plan = &mut plans.metrics;
        let chunk = &mut self.chunk;
        let connectivity: [u32; ElementType::MAX_NODES] = std::array::from_fn(|node| node as u32);
        chunk.coordinates.gather(element_type, &Points::from(nodes), &connectivity[..nodes.len()]);
        if let Some(own_sizes) = &plans.own_sizes {
            cell::measure(Isa::Scalar, own_sizes, chunk);
            plan.mean_size = chunk.rows.get(Quantity::of(size_metric(family)))[0].abs();
            plan.mean_corner_size = chunk.rows.get(Quantity::CORNER_SIZE)[0].abs();
        }
        chunk.rows.get_mut(Quantity::TARGET)[0] = plan.target_size(0);
        cell::measure(Isa::Scalar, plan, chunk);
        Ok(Measurement { plan, chunk })
    }
}

impl Measurement<'_> {
    /// The value of a metric, if it was requested and the family defines it.
    pub fn get(&self, metric: Metric) -> Option<f64> {
        self.plan.wants(&[metric]).then(|| self.chunk.rows.get(Quantity::of(metric))[0])
    }

    /// The element's status.
    pub fn status(&self) -> Status {
        Status::from_code(self.chunk.rows.get(Quantity::STATUS)[0] as u8).unwrap_or(Status::Degenerate)
    }
}
