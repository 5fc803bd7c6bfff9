//! The C interface of the Verdict manual: one element at a time.
//!
//! `exports` has a [`FamilyTable`] for each family, and exports its functions. A table turns a call's flags into a
//! request, and measures the element with an `ElementGauge` for that request, which `gauges` keeps between calls.

mod exports;
mod gauges;

use std::ffi::{c_int, c_uint};
use std::sync::atomic::{AtomicU64, Ordering};

use meshgauge::{ElementGauge, Family, Metric, MetricSet, Request};

use self::gauges::{GaugeKey, with_gauge};
use crate::arguments::{array, non_null};
use crate::failure::{Code, Failure, OK, Result, guarded};
use crate::outputs::Out;

/// The metrics that compare an element with the size from `v_set_FAMILY_size`.
const SIZE_METRICS: [Metric; 3] = [Metric::RelativeSizeSquared, Metric::ShapeAndSize, Metric::ShearAndSize];

/// The `N` metrics that `verdict.h` has for one family, and that family's reference size.
struct FamilyTable<const N: usize> {
    family: Family,
    /// In the order of their flags, which is that of the fields of their struct.
    metrics: [Metric; N],
    /// The bits of an `f64`, which is 0 until the caller sets it.
    size_bits: AtomicU64,
}

impl<const N: usize> FamilyTable<N> {
    const fn new(family: Family, metrics: [Metric; N]) -> Self {
        Self { family, metrics, size_bits: AtomicU64::new(0) }
    }

    fn set_size(&self, size: f64) {
        self.size_bits.store(size.to_bits(), Ordering::Relaxed);
    }

    /// A gauge for the flagged metrics. Without a usable size, it leaves out those that need one.
    fn new_gauge(&self, flags: c_uint, size: f64) -> Result<ElementGauge> {
        let has_size = size > 0.0 && size.is_finite();
        let mut wanted = Vec::new();
        for (bit, metric) in self.metrics.iter().enumerate() {
            let is_flagged = flags & (1 << bit) != 0;
            if is_flagged && (has_size || !SIZE_METRICS.contains(metric)) {
                wanted.push(*metric);
            }
        }
        let mut request = Request::new(MetricSet::from_iter(wanted));
        if has_size {
            request = request.reference_size(size);
        }
        Ok(ElementGauge::new(request)?)
    }

    /// The value of each flagged metric, and 0 for the others.
    ///
    /// # Safety
    /// `nodes` must be null or point to `count` nodes.
    unsafe fn measure(&self, count: c_int, nodes: *const [f64; 3], flags: c_uint) -> Result<[f64; N]> {
        let family = self.family;
        if count < family.corner_count() as c_int {
            return Err(Failure::new(Code::Mesh, format!("a {family} cannot have {count} nodes")));
        }
        // SAFETY: the caller vouches for `count` nodes, which is at least the number of corners, as was just checked.
        let corners = unsafe { array(nodes, family.corner_count(), "the coordinates") }?;
        let size_bits = self.size_bits.load(Ordering::Relaxed);
        with_gauge(
            GaugeKey { family, flags, size_bits },
            || self.new_gauge(flags, f64::from_bits(size_bits)),
            |gauge| {
                let measurement = gauge.measure(family.linear(), corners)?;
                Ok(self.metrics.map(|metric| measurement.get(metric).unwrap_or(0.0)))
            },
        )
    }

    /// The body of `v_FAMILY_quality`. After an error, the result and every field are NaN.
    ///
    /// # Safety
    /// `nodes` must be null or point to `count` nodes.
    unsafe fn quality(&self, count: c_int, nodes: *const [f64; 3], flags: c_uint, out: Out<[f64; N]>) -> f64 {
        let code = guarded(|| {
            let values = non_null(out, "the output")?.write([f64::NAN; N]);
            // SAFETY: our caller vouches for the nodes.
            *values = unsafe { self.measure(count, nodes, flags) }?;
            Ok(())
        });
        if code == OK { 0.0 } else { f64::NAN }
    }

    /// The body of the function of one metric, which is NaN after an error.
    ///
    /// # Safety
    /// `nodes` must be null or point to `count` nodes.
    unsafe fn single_metric(&self, count: c_int, nodes: *const [f64; 3], metric: Metric) -> f64 {
        let mut value = f64::NAN;
        if let Some(bit) = self.metrics.iter().position(|&listed| listed == metric) {
            guarded(|| {
                // SAFETY: our caller vouches for the nodes.
                let values = unsafe { self.measure(count, nodes, 1 << bit) }?;
                value = values[bit];
                Ok(())
            });
        }
        value
    }
}
