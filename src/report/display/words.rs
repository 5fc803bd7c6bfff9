//! Numbers, ranges and names as people read them.

use std::ops::RangeInclusive;

use crate::backend::Backend;
use crate::escape::printable;
use crate::evaluate::BackendReport;
use crate::metric::{Definition, Domain};
use crate::stats::Summary;

/// What stands in a table for a figure that there is none of.
pub(crate) const MISSING: &str = "–";

/// A number to four significant digits.
pub(crate) fn number(value: f64) -> String {
    if value == 0.0 {
        return "0".into();
    }
    let scientific = format!("{value:.3e}");
    // This is the exponent after rounding, so that 0.99996 has no more digits than 1.
    let exponent = scientific.split_once('e').and_then(|(_, exponent)| exponent.parse::<i32>().ok());
    match exponent {
        Some(exponent @ -3..=5) => {
            let decimals = (3 - exponent).max(0) as usize;
            format!("{value:.decimals$}")
        }
        Some(_) => scientific,
        None if value < 0.0 => "-∞".into(),
        None => "∞".into(),
    }
}

/// The same without trailing zeros, for constants.
pub(crate) fn constant(value: f64) -> String {
    let text = number(value);
    let (digits, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    if digits.contains('.') {
        format!("{}{exponent}", digits.trim_end_matches('0').trim_end_matches('.'))
    } else {
        text
    }
}

/// A statistic, which is missing where every value is unbounded.
pub(crate) fn statistic(value: Option<f64>) -> String {
    value.map_or(MISSING.into(), number)
}

/// One element's value of a metric.
pub(crate) fn value(definition: &Definition, value: f64) -> String {
    if definition.is_unbounded(value) { "unbounded".into() } else { number(value) }
}

/// A point. Its largest coordinate has five significant digits and at least two decimals, and the others have as many
/// decimals.
pub(crate) fn position(point: [f64; 3]) -> String {
    let largest = point.map(f64::abs).into_iter().fold(0.0, f64::max);
    let exponent = largest.log10().floor();
    let coordinate = |coordinate: f64| {
        if largest == 0.0 {
            "0".into()
        } else if (-3.0..=11.0).contains(&exponent) {
            let decimals = (4.0 - exponent).max(2.0) as usize;
            format!("{coordinate:.decimals$}")
        } else {
            format!("{coordinate:.4e}")
        }
    };
    point.map(coordinate).join(", ")
}

/// A whole number with commas between thousands.
pub(crate) fn count(amount: u64) -> String {
    if amount < 1000 { amount.to_string() } else { format!("{},{:03}", count(amount / 1000), amount % 1000) }
}

/// A number of things, such as `1 node` or `2 nodes`.
pub(crate) fn counted(amount: u64, noun: &str) -> String {
    let ending = if amount == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", count(amount))
}

/// A percentage that rounds neither some to none nor most to all.
pub(super) fn share(part: u64, whole: u64) -> String {
    let percent = 100.0 * part as f64 / whole as f64;
    if part == 0 {
        "0%".into()
    } else if part == whole {
        "100%".into()
    } else if percent < 0.1 {
        "<0.1%".into()
    } else if percent >= 99.9 {
        ">99.9%".into()
    } else {
        format!("{percent:.1}%")
    }
}

/// Both ends of a range, such as `0 to 0.5`.
pub(crate) fn range(range: RangeInclusive<f64>) -> String {
    format!("{} to {}", constant(*range.start()), constant(*range.end()))
}

/// An acceptable range, without an end that no element can pass.
enum Bounds {
    AtLeast(f64),
    AtMost(f64),
    Within(RangeInclusive<f64>),
}

impl Bounds {
    fn of(definition: &Definition) -> Option<Self> {
        let acceptable = definition.acceptable()?;
        let full = definition.full();
        if acceptable.end() >= full.end() {
            Some(Self::AtLeast(*acceptable.start()))
        } else if acceptable.start() <= full.start() {
            Some(Self::AtMost(*acceptable.end()))
        } else {
            Some(Self::Within(acceptable))
        }
    }
}

/// The acceptable range, such as `≥ 0.5`.
pub(crate) fn acceptable(definition: &Definition) -> Option<String> {
    Some(match Bounds::of(definition)? {
        Bounds::AtLeast(low) => format!("≥ {}", constant(low)),
        Bounds::AtMost(high) => format!("≤ {}", constant(high)),
        Bounds::Within(ends) => range(ends),
    })
}

/// What lies outside the acceptable range, such as `below 0.5`.
pub(crate) fn unacceptable(definition: &Definition) -> Option<String> {
    Some(match Bounds::of(definition)? {
        Bounds::AtLeast(low) => format!("below {}", constant(low)),
        Bounds::AtMost(high) => format!("above {}", constant(high)),
        Bounds::Within(ends) => format!("outside {}", range(ends)),
    })
}

/// What one part of a domain is called in a sentence.
pub(super) fn noun(domain: Domain) -> &'static str {
    match domain {
        Domain::Cell => "element",
        Domain::Face => "face",
        Domain::Node => "node",
    }
}

/// The heading over the metrics of a domain, which names the parts that have values.
pub(super) fn heading(domain: Domain) -> &'static str {
    match domain {
        Domain::Cell => "elements",
        Domain::Face => "faces",
        Domain::Node => "inner nodes",
    }
}

/// Text from a file, made harmless in a terminal, and cut short after `max_characters`.
pub(crate) fn foreign(text: &str, max_characters: usize) -> String {
    let text = printable(text);
    match text.char_indices().nth(max_characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// The same for the name of a block, which may be empty.
pub(super) fn block_name(name: &str, max_characters: usize) -> String {
    if name.is_empty() { "(no block)".into() } else { foreign(name, max_characters) }
}

/// What the mesh holds, in phrases such as `16 nodes`.
pub(super) fn contents(summary: &Summary) -> Vec<String> {
    let elements = summary.families().iter().map(|family| family.count()).sum();
    let mut phrases = vec![counted(elements, "element"), counted(summary.node_count(), "node")];
    if summary.blocks().len() > 1 {
        phrases.push(counted(summary.blocks().len() as u64, "block"));
    }

    let mut not_measured = Vec::new();
    for (kind, cells) in summary.skipped() {
        not_measured.push(format!("{} {kind}", count(cells)));
    }
    if summary.ghost_count() > 0 {
        not_measured.push(format!("{} ghost", count(summary.ghost_count())));
    }
    if !not_measured.is_empty() {
        phrases.push(format!("not measured: {}", not_measured.join(", ")));
    }
    phrases
}

/// What did the work, such as `cpu, f64`.
pub(super) fn backend(backend: &BackendReport) -> String {
    const MAX_NAME: usize = 60;
    let name = match &backend.adapter {
        Some(adapter) if backend.kind == Backend::Gpu => foreign(adapter, MAX_NAME),
        _ => backend.kind.to_string(),
    };
    let software = if backend.software { " (software)" } else { "" };
    format!("{name}{software}, {}", backend.precision)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_four_digits() {
        let values = [0.0, -0.0, 0.99996, -0.06672, 70.162, 123456.7, 1.5e-7, 1e30, f64::INFINITY];
        let texts = ["0", "0", "1.000", "-0.06672", "70.16", "123457", "1.500e-7", "1.000e30", "∞"];
        assert_eq!(values.map(number), texts);
        assert_eq!([100.0, 0.5, 1e30, 1200.0].map(constant), ["100", "0.5", "1e30", "1200"]);
        assert_eq!([999, 1000, 5_000_000_007].map(count), ["999", "1,000", "5,000,000,007"]);
    }

    #[test]
    fn a_share_tells_one_from_none_and_from_all() {
        let shares = [0, 1, 5000, 999_999, 1_000_000].map(|part| share(part, 1_000_000));
        assert_eq!(shares, ["0%", "<0.1%", "0.5%", ">99.9%", "100%"]);
    }
}
