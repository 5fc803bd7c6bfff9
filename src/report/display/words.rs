//! Numbers, ranges and names as people read them.

use std::ops::RangeInclusive;

use crate::backend::Backend;
use crate::escape::printable;
use crate::evaluate::Evaluation;
use crate::metric::Definition;
use crate::stats::Summary;

/// Four significant digits.
pub(crate) fn number(value: f64) -> String {
    let scientific = format!("{value:.3e}");
    // The exponent after rounding, so that 0.99996 has no more digits than 1.
    match scientific.split_once('e').and_then(|(_, exponent)| exponent.parse::<i32>().ok()) {
        _ if value == 0.0 => "0".into(),
        Some(exponent @ -3..=5) => format!("{value:.*}", (3 - exponent).max(0) as usize),
        Some(_) => scientific,
        None => if value < 0.0 { "-∞" } else { "∞" }.into(),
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
    value.map_or("–".into(), number)
}

/// What has the values of a metric: a family, or `node`.
pub(crate) fn owner(definition: &Definition) -> &'static str {
    if definition.metric().is_nodal() { "node" } else { definition.family().name() }
}

/// One element's value of a metric.
pub(crate) fn value(definition: &Definition, value: f64) -> String {
    if definition.is_unbounded(value) { "unbounded".into() } else { number(value) }
}

/// Five significant digits of the largest coordinate, at least two decimals, and as many decimals of the others.
pub(crate) fn position(point: [f64; 3]) -> String {
    let largest = point.iter().fold(0.0, |largest, part| part.abs().max(largest));
    let part = |part: f64| match largest.log10().floor() {
        _ if largest == 0.0 => "0".into(),
        exponent @ -3.0..=11.0 => format!("{part:.*}", (4.0 - exponent).max(2.0) as usize),
        _ => format!("{part:.4e}"),
    };
    point.map(part).join(", ")
}

/// With commas between thousands.
pub(crate) fn count(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", self::count(count / 1000), count % 1000) }
}

/// Such as `1 node` or `2 nodes`.
pub(crate) fn counted(amount: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(amount), if amount == 1 { "" } else { "s" })
}

/// A percentage that rounds neither some to none nor most to all.
pub(super) fn share(part: u64, whole: u64) -> String {
    match 100.0 * part as f64 / whole as f64 {
        _ if part == 0 => "0%".into(),
        _ if part == whole => "100%".into(),
        ..0.1 => "<0.1%".into(),
        99.9.. => ">99.9%".into(),
        percent => format!("{percent:.1}%"),
    }
}

pub(crate) fn range(range: RangeInclusive<f64>) -> String {
    format!("{} to {}", constant(*range.start()), constant(*range.end()))
}

/// The acceptable range, such as `≥ 0.5`.
pub(crate) fn acceptable(definition: &Definition) -> Option<String> {
    limits(definition, ["≥ ", "≤ ", ""])
}

/// What lies outside it, such as `below 0.5`.
pub(crate) fn unacceptable(definition: &Definition) -> Option<String> {
    limits(definition, ["below ", "above ", "outside "])
}

/// Leaves out an end that no element can pass.
fn limits(definition: &Definition, [lower, upper, both]: [&str; 3]) -> Option<String> {
    let (range, full) = (definition.acceptable()?, definition.full());
    Some(match (range.start() <= full.start(), range.end() >= full.end()) {
        (_, true) => format!("{lower}{}", constant(*range.start())),
        (true, false) => format!("{upper}{}", constant(*range.end())),
        (false, false) => format!("{both}{}", self::range(range)),
    })
}

/// Text from a file, harmless in a terminal and of at most about `most` characters.
pub(crate) fn foreign(text: &str, most: usize) -> String {
    let text = printable(text);
    text.char_indices().nth(most).map(|(end, _)| format!("{}…", &text[..end])).unwrap_or(text)
}

pub(super) fn block_name(name: &str, most: usize) -> String {
    if name.is_empty() { "(no block)".into() } else { foreign(name, most) }
}

/// What the mesh holds.
pub(super) fn contents(summary: &Summary) -> Vec<String> {
    let elements = summary.families().iter().map(|family| family.count()).sum();
    let mut parts = vec![counted(elements, "element"), counted(summary.node_count(), "node")];
    parts.extend((summary.blocks().len() > 1).then(|| counted(summary.blocks().len() as u64, "block")));
    let ghosts = Some(("ghost", summary.ghost_count())).filter(|&(_, cells)| cells > 0);
    let skipped: Vec<_> =
        summary.skipped().chain(ghosts).map(|(kind, cells)| format!("{} {kind}", count(cells))).collect();
    parts.extend((!skipped.is_empty()).then(|| format!("not measured: {}", skipped.join(", "))));
    parts
}

/// What did the work, such as `cpu, f64`.
pub(super) fn backend(Evaluation { backend, .. }: &Evaluation) -> String {
    let name = backend.adapter.as_ref().filter(|_| backend.kind == Backend::Gpu).map(|name| foreign(name, 60));
    let software = if backend.software { " (software)" } else { "" };
    format!("{}{software}, {}", name.unwrap_or(backend.kind.to_string()), backend.precision)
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
