//! Shows that the checks can fail, by breaking the shaders one edit at a time.
//!
//! A `Mutant` is a file of `shaders/` with one edit, which `tokens` finds in whatever text the file has. The `Bench`
//! compiles it in place of the real file, with no rebuild, and runs the checks that use the edited code. A `Campaign`
//! does that for many mutants and keeps the score. One that passes every check needs a new check, or a reason in
//! `survivors.txt`. CI runs a small sample, and `scripts/mutate-shaders.sh` a larger one that includes it.

mod bench;
mod campaign;
mod mutant;
mod tokens;

use std::collections::HashSet;
use std::str::FromStr;

pub(super) use bench::tamper;
use campaign::{Campaign, Sample, explained_keys};
pub(super) use mutant::source_files;
use mutant::{Mutant, SourceFile};

/// The files that only draw. The tests of the overlay's pictures hold them.
const DRAWING: [&str; 4] = ["live/color", "live/draw_faces", "live/pick_faces", "live/view"];

/// An edit that gives users a wrong answer of one kind.
struct KnownBreak {
    path: &'static str,
    right: &'static str,
    wrong: &'static str,
    /// What the failure must say.
    finding: &'static str,
}

const KNOWN_BREAKS: [KnownBreak; 5] = [
    KnownBreak {
        path: "kernels/cell/hex/verdict",
        right: "emit_noisy(STRETCH, ",
        wrong: "emit_noisy(STRETCH, 1.0003 * ",
        finding: "hex stretch is wrong",
    },
    KnownBreak {
        path: "entry/limits",
        right: "if fails(limits[number]) {",
        wrong: "if false {",
        finding: "the number that fail",
    },
    KnownBreak {
        path: "entry/summarise",
        right: "u32((value < row.low) | (value > row.high))",
        wrong: "0u",
        finding: "the number outside the acceptable range",
    },
    KnownBreak {
        path: "entry/rank",
        right: "Ranked(value, head.element, 0u)",
        wrong: "Ranked(value, size.count - 1u - head.element, 0u)",
        finding: "in the list of",
    },
    KnownBreak {
        path: "entry/batch",
        right: "if doubted {",
        wrong: "if true {",
        finding: "the shaders cannot vouch for",
    },
];

/// The share of all operators and constants that is changed, in CI and by default in the whole run.
const QUICK_ONE_IN: u32 = 200;
const WHOLE_ONE_IN: u32 = 30;

fn measuring_files() -> Vec<SourceFile> {
    let mut files = source_files();
    for path in DRAWING {
        assert!(files.iter().any(|file| file.path == path), "there is no shaders/{path}.wgsl");
    }
    files.retain(|file| !DRAWING.contains(&file.path.as_str()));
    files
}

fn mutant_of<'a>(known: &KnownBreak, files: &'a [SourceFile]) -> Mutant<'a> {
    let file = files.iter().find(|file| file.path == known.path);
    let mutant = file.and_then(|file| file.replacing(known.right, known.wrong));
    mutant.unwrap_or_else(|| panic!("shaders/{}.wgsl must have `{}` exactly once", known.path, known.right))
}

/// Tries the known breaks, every atomic counter, and a sample of the operators and constants.
fn run_campaign(sample: Sample) {
    let files = measuring_files();
    let mut campaign = Campaign::new(sample);
    for known in &KNOWN_BREAKS {
        campaign.require_noticed(&mutant_of(known, &files), known.finding);
    }
    for mutant in files.iter().flat_map(SourceFile::counter_mutants) {
        campaign.require_noticed(&mutant, "");
    }
    for file in &files {
        campaign.try_sample_of(file);
    }
    campaign.conclude();
}

#[test]
#[ignore = "needs a GPU driver"]
fn the_known_breaks_the_counters_and_a_small_sample_are_noticed() {
    let only = String::new();
    run_campaign(Sample { seed: 0, one_in: QUICK_ONE_IN, from_every_file: false, runs_explained: false, only });
}

#[test]
#[ignore = "is run by scripts/mutate-shaders.sh"]
fn every_mutant_of_the_whole_sample_is_noticed_or_explained() {
    run_campaign(Sample {
        seed: variable("MUTATION_SEED", 0),
        one_in: variable("MUTATION_ONE_IN", WHOLE_ONE_IN),
        from_every_file: true,
        runs_explained: variable("MUTATION_EXPLAINED", false),
        only: variable("MUTATION_ONLY", String::new()),
    });
}

/// The value of a variable of the environment, which is how the script passes its options.
fn variable<T: FromStr>(name: &str, default: T) -> T {
    let Ok(text) = std::env::var(name) else { return default };
    text.parse().unwrap_or_else(|_| panic!("{name} cannot be {text:?}"))
}

#[test]
fn the_known_breaks_and_the_reasons_name_text_that_the_shaders_have() {
    let files = measuring_files();
    for known in &KNOWN_BREAKS {
        let mutant = mutant_of(known, &files);
        assert_ne!(mutant.text(), mutant.file.text);
    }
    assert!(files.iter().any(|file| !file.counter_mutants().is_empty()), "no atomic counter was found");

    let keys: HashSet<String> = files.iter().flat_map(SourceFile::small_mutants).map(|mutant| mutant.key).collect();
    let mut stale = explained_keys();
    stale.retain(|&key| !keys.contains(key));
    assert!(stale.is_empty(), "survivors.txt names text that is gone:\n{}", stale.join("\n"));
}
