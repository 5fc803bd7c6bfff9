//! The tables of `docs/metrics.md` are the catalogue.

use std::fs;
use std::ops::RangeInclusive;

use meshgauge::{Better, Definition, Metric, MetricSet, Source, Unit};

use crate::support::*;

/// All that follows this line of the page is generated.
const MARK: &str =
    "<!-- The tables are made from the catalogue: MESHGAUGE_UPDATE_DOCS=1 cargo test --test cli table -->\n";

const HEADER: &str = "\
| metric | meaning | families | acceptable | normal | full | ideal | better | unit |
|---|---|---|---|---|---|---|---|---|
";

#[test]
fn the_tables_of_metrics_are_current() {
    let path = project_file("docs/metrics.md");
    let page = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (introduction, _) = page.split_once(MARK).expect("the comment before the tables");
    let current = format!("{introduction}{MARK}{}", tables());
    if std::env::var_os("MESHGAUGE_UPDATE_DOCS").is_some() {
        fs::write(&path, current).unwrap();
    } else {
        assert!(page == current, "docs/metrics.md is out of date. {MARK}");
    }
}

/// A heading and a table for each source.
fn tables() -> String {
    let mut sources: Vec<Source> = Metric::ALL.iter().copied().flat_map(definitions).map(Definition::source).collect();
    sources.sort_by_key(|&source| source as usize);
    sources.dedup();

    let mut text = String::new();
    for source in sources {
        text += &format!("\n## {}\n\n{HEADER}", source.name());
        for &metric in Metric::ALL {
            let own: Vec<_> = definitions(metric).filter(|definition| definition.source() == source).collect();
            text += &rows(metric, &own);
        }
    }
    text
}

fn definitions(metric: Metric) -> impl Iterator<Item = &'static Definition> {
    let set = MetricSet::from(metric);
    set.definitions().chain(set.nodal())
}

/// The rows of one metric. Families with the same figures share a row, and only the first row names the metric.
fn rows(metric: Metric, definitions: &[&Definition]) -> String {
    let mut rows = String::new();
    let mut name_and_meaning = format!("`{metric}` | {}", metric.description().replace('|', "\\|"));
    for alike in definitions.chunk_by(|a, b| figures(a) == figures(b)) {
        let owners: Vec<_> = alike.iter().map(|definition| owner(definition)).collect();
        rows += &format!("| {name_and_meaning} | {} | {} |\n", owners.join(", "), figures(alike[0]));
        name_and_meaning = " | ".into();
    }
    rows
}

/// What has the values, with a star if the metric is in its default group.
fn owner(definition: &Definition) -> String {
    let metric = definition.metric();
    if metric.is_nodal() {
        return "node".into();
    }
    let family = definition.family();
    let star = if MetricSet::default().contains(family, metric) { "\\*" } else { "" };
    format!("{family}{star}")
}

/// The cells from `acceptable` to `unit`.
fn figures(definition: &Definition) -> String {
    let acceptable = definition.acceptable().map(range).unwrap_or_default();
    let normal = range(definition.normal());
    let full = range(definition.full());
    let ideal = definition.ideal().map(number).unwrap_or_default();
    let better = match definition.better() {
        Better::Higher => "higher",
        Better::Lower => "lower",
    };
    let unit = if definition.unit() == Unit::Ratio { "" } else { definition.unit().name() };
    format!("{acceptable} | {normal} | {full} | {ideal} | {better} | {unit}")
}

fn range(range: RangeInclusive<f64>) -> String {
    format!("{} to {}", number(*range.start()), number(*range.end()))
}

fn number(value: f64) -> String {
    let rounded = (value * 1e4).round() / 1e4;
    rounded.to_string().replace("inf", "∞").replace('-', "−")
}
