//! The manual is true: its commands run, and its table of metrics is the catalogue.

use std::fs;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use meshgauge::{Better, Definition, Metric, MetricSet, Unit};

use crate::support::*;

fn pages() -> impl Iterator<Item = PathBuf> {
    let files = fs::read_dir(project_file("docs")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|page| page.extension().is_some_and(|end| end == "md")).chain([project_file("README.md")])
}

#[test]
fn every_page_with_rust_in_it_is_a_doctest() {
    let library = fs::read_to_string(project_file("src/lib.rs")).unwrap();
    for page in pages().filter(|page| fs::read_to_string(page).unwrap().contains("```rust")) {
        let name = page.file_name().unwrap().display();
        assert!(library.contains(&format!("/{name}\")]")), "add {name} to `mod manual` in src/lib.rs");
    }
}

/// A command of the manual.
struct Snippet {
    command: String,
    /// The lines after it in a `console` block.
    output: Vec<String>,
}

fn snippets(page: &str) -> Vec<Snippet> {
    let mut found: Vec<Snippet> = Vec::new();
    for block in page.replace("\\\n", " ").split("```").skip(1).step_by(2) {
        let (language, lines) = block.split_once('\n').unwrap();
        let prompt = match language {
            "sh" => "",
            "console" => "$ ",
            _ => continue,
        };
        for line in lines.lines() {
            match (line.strip_prefix(prompt), found.last_mut()) {
                (Some(command), _) => found.push(Snippet { command: command.into(), output: Vec::new() }),
                (None, last) => last.into_iter().for_each(|last| last.output.push(line.into())),
            }
        }
    }
    found
}

/// Each page's commands run in order in one folder. One whose comment says `exit status 1` must end so, and one
/// whose comment says `not tested`, such as one that opens a window, is left out.
#[cfg(unix)]
#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn every_command_in_the_manual_runs() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_meshgauge")).parent().unwrap();
    let search_path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut commands = 0;
    for page in pages() {
        let folder = Folder::new().with("samples/bracket.msh", fs::read(project_file("samples/bracket.msh")).unwrap());
        for Snippet { command, output } in snippets(&fs::read_to_string(&page).unwrap()) {
            let command = command.replace("cargo run --release --", "meshgauge");
            if !command.starts_with("meshgauge ") || command.contains("# not tested") {
                continue;
            }
            let run = Run::of(folder.program("sh").args(["-c", &command]).env("PATH", &search_path));
            if !cfg!(feature = "gpu")
                && run.status == Some(2)
                && ["gpu", "adapters", "conform"].iter().any(|word| command.contains(word))
            {
                continue;
            }
            if !cfg!(feature = "viewer") && command.starts_with("meshgauge view ") {
                assert!(run.status == Some(2) && run.err.contains("--features viewer"), "{command}: {run:?}");
                continue;
            }
            let context = format!("{}: {command}\n{}{}", page.display(), run.out, run.err);
            assert_eq!(run.status, Some(command.contains("exit status 1").into()), "{context}");
            for line in output.iter().filter(|line| *line != "...") {
                assert!(
                    line.is_empty() || run.out.lines().any(|printed| printed == line),
                    "{line:?} is not from {context}"
                );
            }
            commands += 1;
        }
    }
    assert!(commands > 10, "only {commands} commands were found");
}

fn number(value: f64) -> String {
    let rounded = (value * 1e4).round() / 1e4;
    rounded.to_string().replace("inf", "∞").replace('-', "−")
}

fn range(range: RangeInclusive<f64>) -> String {
    format!("{} to {}", number(*range.start()), number(*range.end()))
}

fn owner(row: &Definition) -> &'static str {
    if row.metric().is_nodal() { "node" } else { row.family().name() }
}

fn cells(row: &Definition) -> String {
    let cells = [
        row.acceptable().map_or("".into(), range),
        range(row.normal()),
        range(row.full()),
        row.ideal().map_or("".into(), number),
        if row.better() == Better::Higher { "higher" } else { "lower" }.into(),
        if row.unit() == Unit::Ratio { "" } else { row.unit().name() }.into(),
        row.source().name().into(),
    ];
    cells.join(" | ")
}

fn catalogue_table() -> String {
    let mut table = String::from(
        "| metric | meaning | families | acceptable | normal | full | ideal | better | unit | source |\n\
         |---|---|---|---|---|---|---|---|---|---|\n",
    );
    for &metric in Metric::ALL {
        let set = MetricSet::from(metric);
        let rows: Vec<_> = set.definitions().chain(set.nodal()).collect();
        let mut start = format!("`{metric}` | {}", metric.description().replace('|', "\\|"));
        for alike in rows.chunk_by(|a, b| cells(a) == cells(b)) {
            let star = |row: &Definition| if MetricSet::default().contains(row.family(), metric) { "\\*" } else { "" };
            let families: Vec<_> = alike.iter().map(|row| format!("{}{}", owner(row), star(row))).collect();
            table += &format!("| {start} | {} | {} |\n", families.join(", "), cells(alike[0]));
            start = " | ".into();
        }
    }
    table
}

#[test]
fn the_table_of_metrics_is_current() {
    const MARK: &str =
        "<!-- The table is made from the catalogue: MESHGAUGE_UPDATE_DOCS=1 cargo test --test cli table -->\n\n";
    let path = project_file("docs/metrics.md");
    let page = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (before, rest) = page.split_once(MARK).expect("the comment before the table");
    let table: usize = rest.split_inclusive('\n').take_while(|line| line.starts_with('|')).map(str::len).sum();
    let current = format!("{before}{MARK}{}{}", catalogue_table(), &rest[table..]);
    if std::env::var_os("MESHGAUGE_UPDATE_DOCS").is_some() {
        fs::write(&path, current).unwrap();
    } else {
        assert!(page == current, "docs/metrics.md is out of date. {MARK}");
    }
}
