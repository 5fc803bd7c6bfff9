//! The gauges that a thread has used last. Making one costs more than measuring an element with it.

use std::cell::RefCell;
use std::ffi::c_uint;

use meshgauge::{ElementGauge, Family};

use crate::failure::Result;

/// Enough for a loop that calls every function of a family in turn.
const MAX_GAUGES: usize = 32;

/// All that a gauge depends on.
#[derive(Clone, Copy, PartialEq)]
pub struct GaugeKey {
    pub family: Family,
    pub flags: c_uint,
    pub size_bits: u64,
}

/// A gauge with its key. The box keeps the keys close together for the search.
struct KeptGauge {
    key: GaugeKey,
    gauge: Box<ElementGauge>,
}

thread_local! {
    /// The newest comes first.
    static GAUGES: RefCell<Vec<KeptGauge>> = const { RefCell::new(Vec::new()) };
}

/// Calls `measure` with this thread's gauge for `key`, which `make` makes if there is none.
pub fn with_gauge<T>(
    key: GaugeKey,
    make: impl Fn() -> Result<ElementGauge>,
    measure: impl Fn(&mut ElementGauge) -> Result<T>,
) -> Result<T> {
    let outcome = GAUGES.try_with(|gauges| {
        let mut gauges = gauges.borrow_mut();
        if let Some(kept) = gauges.iter_mut().find(|kept| kept.key == key) {
            return measure(&mut kept.gauge);
        }
        gauges.truncate(MAX_GAUGES - 1);
        gauges.insert(0, KeptGauge { key, gauge: Box::new(make()?) });
        measure(&mut gauges[0].gauge)
    });
    // The list is gone if the caller is a destructor that runs as the thread ends.
    outcome.unwrap_or_else(|_| measure(&mut make()?))
}
