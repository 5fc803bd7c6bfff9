//! How long a job would take on the CPU and on a GPU, for `auto` to choose between them.
//!
//! The CPU's and the host's figures are rounded from `cargo bench --bench cpu` and `--bench host` on a Zen 3. Those of the
//! GPUs are cautious assumptions, since none has been measured; `meshgauge bench` gives a machine's true ones.

use crate::backend::gpu::AdapterKind;
use crate::mesh::ElementType;
use crate::plan::{Job, Plan};

/// One thread's time for each corner of an element: to gather it and find the status, and for each metric.
const CORNER_SECONDS: f64 = 2.5e-9;
const CORNER_METRIC_SECONDS: f64 = 1.3e-9;
/// One thread's time for each pair of a curved element's nodes, since its determinant has about so many terms.
const CURVED_PAIR_SECONDS: f64 = 2e-9;
/// One thread's time to hand a byte to the device.
const HOST_BYTE_SECONDS: f64 = 0.3e-9;
/// Memory feeds no more threads than this while they only copy.
const COPYING_THREADS: f64 = 6.0;

/// Finding the adapters and opening a device.
const OPEN_SECONDS: f64 = 0.3;
/// Compiling the shaders for one type of element.
const COMPILE_SECONDS: f64 = 0.4;
/// Allocating an evaluation's buffers, and the round trips that nothing overlaps.
const EVALUATION_SECONDS: f64 = 5e-3;
/// The GPU must be expected to be so many times as fast, since the figures are rough and the CPU has more digits.
const MARGIN: f64 = 1.5;

/// What an evaluation asks of either backend.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Workload {
    /// The time that one CPU thread would take.
    thread_seconds: f64,
    /// The bytes that a device would be sent.
    bytes: f64,
    element_types: usize,
}

/// How much of a GPU's set-up has been done.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Readiness {
    Closed,
    /// The device is open, and is taken to have compiled the shaders for earlier, like work.
    Open,
}

/// The seconds that each backend is expected to take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub(super) cpu: f64,
    pub(super) gpu: f64,
}

impl Estimate {
    pub(super) fn favours_gpu(self) -> bool {
        self.gpu * MARGIN < self.cpu
    }
}

impl Workload {
    /// The work on so many pieces like that of a job.
    pub(super) fn of(job: &Job<'_>, pieces: usize) -> Self {
        let points = job.mesh.points();
        let mut work = Self { bytes: (points.len() * points.node_size()) as f64, ..Self::default() };
        for kind in job.mesh.element_types() {
            let Some(plan) = job.plan(kind.family()) else { continue };
            let count = job.mesh.count_of_type(kind) as f64;
            work.thread_seconds += count * element_seconds(plan, kind);
            work.bytes += count * (kind.node_count() * size_of::<u32>()) as f64;
            work.element_types += 1;
        }
        let pieces = pieces as f64;
        Self { thread_seconds: work.thread_seconds * pieces, bytes: work.bytes * pieces, ..work }
    }

    pub(super) fn estimate(self, threads: usize, kind: AdapterKind, readiness: Readiness) -> Estimate {
        let threads = threads as f64;
        // The bytes that reach it in a second, and the CPU threads that its shaders equal.
        let (bandwidth, worth_in_threads) = match kind {
            AdapterKind::Discrete => (10e9, 200.0),
            AdapterKind::Integrated => (5e9, 12.0),
            AdapterKind::Software => (5e9, threads / 5.0),
        };
        let setup = match readiness {
            Readiness::Closed => OPEN_SECONDS + COMPILE_SECONDS * self.element_types as f64,
            Readiness::Open => 0.0,
        };
        // The host, the bus and the shaders work at the same time, so the slowest decides.
        let host = self.bytes * HOST_BYTE_SECONDS / threads.min(COPYING_THREADS);
        let bus = self.bytes / bandwidth;
        let shaders = self.thread_seconds / worth_in_threads;
        Estimate { cpu: self.thread_seconds / threads, gpu: setup + EVALUATION_SECONDS + host.max(bus).max(shaders) }
    }
}

/// One CPU thread's time for an element.
fn element_seconds(plan: &Plan, kind: ElementType) -> f64 {
    let corners = plan.family.corner_count() as f64;
    let straight = corners * (CORNER_SECONDS + CORNER_METRIC_SECONDS * plan.definitions.len() as f64);
    let pairs = if kind.is_curved() && plan.wants_curved() { kind.node_count().pow(2) } else { 0 };
    straight + CURVED_PAIR_SECONDS * pairs as f64
}

#[cfg(test)]
mod tests {
    use super::AdapterKind::{Discrete, Integrated, Software};
    use super::Readiness::{Closed, Open};
    use super::*;
    use crate::mesh::Family;
    use crate::mesh::generate::{Grid, Kind};
    use crate::metric::MetricSet;
    use crate::plan::Request;

    fn gpu_wins(metrics: &str, millions: f64, threads: usize, kind: AdapterKind, readiness: Readiness) -> bool {
        let mesh = Grid::new(Kind::Hex, 20).build().unwrap();
        let plan = Request::new(metrics.parse::<MetricSet>().unwrap()).plan(Family::Hex, None);
        let job = Job { mesh: &mesh, plans: vec![plan], keep: 0, first_index: 0 };
        Workload::of(&job, (millions * 125.0) as usize).estimate(threads, kind, readiness).favours_gpu()
    }

    #[test]
    fn the_work_must_repay_opening_a_device() {
        assert!(!gpu_wins("verdict", 1.0, 4, Discrete, Closed));
        assert!(gpu_wins("verdict", 100.0, 4, Discrete, Closed));
        assert!(gpu_wins("verdict", 1.0, 4, Discrete, Open));
        assert!(!gpu_wins("verdict", 0.01, 4, Discrete, Open));
    }

    #[test]
    fn no_size_helps_where_the_cpu_outruns_the_bus_or_the_shaders() {
        assert!(!gpu_wins("scaled_jacobian", 1e3, 4, Discrete, Open));
        assert!(!gpu_wins("verdict", 1e3, 64, Discrete, Open));
        assert!(!gpu_wins("verdict", 1e3, 16, Integrated, Open));
        assert!(gpu_wins("verdict", 1e3, 2, Integrated, Open));
        assert!(!gpu_wins("all", 1e3, 1, Software, Open));
    }
}
