//! The figures of a benchmark, as its JSON has them.

use serde::Serialize;

/// All figures of one run of the command.
#[derive(Serialize)]
pub(super) struct Report {
    pub(super) schema: u32,
    pub(super) version: &'static str,
    pub(super) threads: usize,
    pub(super) instruction_set: &'static str,
    /// The CPU, and then each adapter.
    pub(super) backends: Vec<BackendFigures>,
}

/// The figures of the CPU or of one adapter.
#[derive(Default, Serialize)]
pub(super) struct BackendFigures {
    /// `cpu` or `gpu`.
    pub(super) kind: &'static str,
    pub(super) adapter: Option<String>,
    pub(super) api: Option<&'static str>,
    pub(super) driver: Option<String>,
    pub(super) software: bool,
    pub(super) precision: &'static str,
    pub(super) upload_bytes_per_second: Option<f64>,
    pub(super) readback_bytes_per_second: Option<f64>,
    pub(super) measurements: Vec<Measurement>,
    /// Why some or all measurements are missing.
    pub(super) error: Option<String>,
}

/// One backend's figures for one choice of metrics, from the largest mesh that there was time for.
#[derive(Serialize)]
pub(super) struct Measurement {
    pub(super) metrics: String,
    pub(super) elements: u64,
    pub(super) elements_per_second: f64,
    pub(super) rechecked: u64,
    pub(super) seconds: Times,
    /// There is none for the CPU, or for a GPU that is slower at every size.
    pub(super) wins_from: Option<BreakEven>,
}

/// Where the time goes. The parts of a GPU's time overlap, so they need not add up to the total.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(super) struct Times {
    pub(super) total: f64,
    /// The part of the total that a mesh of any size takes.
    pub(super) fixed: f64,
    /// Opening the device and compiling, which are not in the total.
    pub(super) setup: f64,
    /// The total without the waits for the device.
    pub(super) host: f64,
    pub(super) upload: Option<f64>,
    /// There is none unless the device has a clock.
    pub(super) shaders: Option<f64>,
    pub(super) readback: Option<f64>,
}

/// The numbers of elements from which a GPU is faster than the CPU.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(super) struct BreakEven {
    /// In a process that must open the device and compile first.
    pub(super) from_start: u64,
    /// With an evaluator that has done so.
    pub(super) when_open: u64,
}

impl Measurement {
    /// The time that each further element adds.
    fn seconds_per_element(&self) -> f64 {
        (self.seconds.total - self.seconds.fixed).max(0.0) / self.elements as f64
    }

    /// Where the straight line of this GPU's times crosses below that of the CPU's.
    pub(super) fn break_even(&self, cpu: &Self) -> Option<BreakEven> {
        let saved_per_element = cpu.seconds_per_element() - self.seconds_per_element();
        // A mesh that was too small for the overhead to fade says nothing of the slope.
        let is_sound = self.seconds.total > 1.5 * self.seconds.fixed;
        if saved_per_element <= 0.0 || !is_sound {
            return None;
        }
        let repaying = |seconds: f64| (seconds / saved_per_element).ceil().max(1.0) as u64;
        let overhead = self.seconds.fixed - cpu.seconds.fixed;
        Some(BreakEven { from_start: repaying(overhead + self.seconds.setup), when_open: repaying(overhead) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of_1024_elements(setup: f64, fixed: f64, total: f64) -> Measurement {
        let seconds = Times { setup, fixed, total, ..Times::default() };
        Measurement {
            metrics: String::new(),
            elements: 1024,
            elements_per_second: 0.0,
            rechecked: 0,
            seconds,
            wins_from: None,
        }
    }

    #[test]
    fn a_gpu_wins_where_its_saving_has_repaid_its_overhead() {
        // An element takes 1/128 s on the CPU and 1/256 s on the GPU, which starts 2 s later, or 12 s with its set-up.
        let cpu = of_1024_elements(0.0, 1.0, 9.0);
        let gpu = of_1024_elements(10.0, 3.0, 7.0);
        assert_eq!(gpu.break_even(&cpu), Some(BreakEven { from_start: 12 * 256, when_open: 2 * 256 }));
        assert_eq!(cpu.break_even(&gpu), None);
        assert_eq!(of_1024_elements(10.0, 3.0, 3.1).break_even(&cpu), None);
    }
}
