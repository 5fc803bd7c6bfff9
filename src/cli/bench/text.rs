//! The figures of a benchmark as tables.

use super::report::{BackendFigures, Measurement, Report};
use crate::escape::printable;
use crate::report::display::table::{BAD, BOLD, DIM, DOUBTFUL, Table, paint};
use crate::report::display::words;

const MAX_NAME: usize = 20;

const LEGEND: &str = "\
The mesh is of jittered hexes. Host, upload, shaders and readback are ns a hex,
and overlap. A GPU wins from so many hexes, or from the second number once it
is open.
";

pub(super) fn of(report: &Report) -> String {
    let mut table = Table::new("<>>>>>>");
    for backend in &report.backends {
        table.line(title(report, backend));
        if backend.software {
            table.line(paint(DOUBTFUL, "a software driver: its times say nothing of a GPU"));
        }
        if backend.adapter.is_none() {
            table.heading(paint(DIM, "  metrics"), &["hexes/s", "host"]);
        } else if !backend.measurements.is_empty() {
            table.heading(paint(DIM, "  metrics"), &["hexes/s", "host", "upload", "shaders", "readback", "wins from"]);
        }
        for measurement in &backend.measurements {
            table.row(row(measurement, backend.adapter.is_some()));
        }
        if let Some(error) = &backend.error {
            table.line(format!("  {} {}", paint(BAD, "failed:"), printable(error)));
        }
        table.line(String::new());
    }
    let has_gpu = report.backends.iter().any(|backend| backend.adapter.is_some());
    table.render() + if has_gpu { LEGEND } else { "No GPU adapter was found. The host's time is in ns a hex.\n" }
}

fn title(report: &Report, backend: &BackendFigures) -> String {
    let (name, details) = match (&backend.adapter, backend.api) {
        (Some(adapter), Some(api)) => (printable(adapter), api.into()),
        _ => {
            ("CPU".into(), format!("{} · {}", words::counted(report.threads as u64, "thread"), report.instruction_set))
        }
    };
    format!("{} · {details} · {}", paint(BOLD, name), backend.precision)
}

fn row(measurement: &Measurement, is_gpu: bool) -> Vec<String> {
    let times = measurement.seconds;
    let per_hex = |seconds: f64| format!("{:.1}", seconds * 1e9 / measurement.elements as f64);
    let mut row = vec![
        format!("  {}", words::foreign(&measurement.metrics, MAX_NAME)),
        rounded(measurement.elements_per_second),
        per_hex(times.host),
    ];
    if is_gpu {
        for part in [times.upload, times.shaders, times.readback] {
            row.push(part.map_or("no clock".into(), per_hex));
        }
        row.push(match measurement.wins_from {
            Some(sizes) => format!("{}, {}", rounded(sizes.from_start as f64), rounded(sizes.when_open as f64)),
            None => "never".into(),
        });
    }
    row
}

/// A number to about three digits, with k, M or G.
fn rounded(number: f64) -> String {
    for (unit, prefix) in [(1e9, "G"), (1e6, "M"), (1e3, "k")] {
        if number >= unit {
            let decimals = usize::from(number < 100.0 * unit);
            return format!("{:.decimals$}{prefix}", number / unit);
        }
    }
    format!("{number:.0}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn large_numbers_take_a_prefix() {
        assert_eq!(
            [640.0, 1250.0, 86.42e6, 312.7e6, 2e9].map(super::rounded),
            ["640", "1.2k", "86.4M", "313M", "2.0G"]
        );
    }
}
