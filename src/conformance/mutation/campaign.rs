//! Picks mutants, tries them, and keeps the score.

use std::time::Instant;

use super::bench::{Bench, Fate};
use super::mutant::{Mutant, SourceFile};

/// Which changes of operators and constants are tried.
pub(super) struct Sample {
    pub(super) seed: u64,
    /// Each mutant is drawn with a chance of one in so many.
    pub(super) one_in: u32,
    /// Whether a file from which none was drawn gives the one that came nearest.
    pub(super) from_every_file: bool,
    /// Whether the mutants that have a reason are run too. They cost the most, since they pass every check.
    pub(super) runs_explained: bool,
    /// Only the mutants whose key holds this text are tried.
    pub(super) only: String,
}

/// The keys in `survivors.txt`. One or more of them come before each reason, which is indented.
pub(super) fn explained_keys() -> Vec<&'static str> {
    let is_entry = |line: &&str| !line.is_empty() && !line.starts_with('#');
    let lines: Vec<&str> = include_str!("survivors.txt").lines().filter(is_entry).collect();
    let is_reason = |line: &str| line.starts_with(' ');
    assert!(lines.last().is_none_or(|last| is_reason(last)), "the last survivor has no reason");
    lines.into_iter().filter(|line| !is_reason(line)).collect()
}

/// One run over many mutants.
pub(super) struct Campaign {
    bench: Bench,
    sample: Sample,
    explained_keys: Vec<&'static str>,
    noticed: usize,
    explained: usize,
    not_compiled: usize,
    /// What fails the test.
    complaints: Vec<String>,
}

impl Campaign {
    pub(super) fn new(sample: Sample) -> Self {
        Self {
            bench: Bench::new(),
            sample,
            explained_keys: explained_keys(),
            noticed: 0,
            explained: 0,
            not_compiled: 0,
            complaints: Vec::new(),
        }
    }

    /// Tries a mutant that must compile and be noticed, with a certain text among the findings.
    pub(super) fn require_noticed(&mut self, mutant: &Mutant<'_>, finding: &str) {
        if !mutant.key.contains(&self.sample.only) {
            return;
        }
        match self.run(mutant) {
            Fate::Noticed(findings) if findings.contains(finding) => self.noticed += 1,
            Fate::Noticed(_) => self.complain(mutant, &format!("is not reported as {finding:?}")),
            Fate::Survived => self.complain(mutant, "must be noticed"),
            Fate::DoesNotCompile => self.complain(mutant, "must compile"),
        }
    }

    /// Tries the changes of a file's operators and constants that the sample draws.
    pub(super) fn try_sample_of(&mut self, file: &SourceFile) {
        let seed = self.sample.seed;
        let mut mutants = file.small_mutants();
        mutants.retain(|mutant| mutant.key.contains(&self.sample.only));
        mutants.sort_by(|one, other| one.lot(seed).total_cmp(&other.lot(seed)));

        let mut needs_one = self.sample.from_every_file;
        for mutant in mutants {
            let is_drawn = mutant.lot(seed) * f64::from(self.sample.one_in) < 1.0;
            if !is_drawn && !needs_one {
                return;
            }
            let is_explained = self.explained_keys.contains(&mutant.key.as_str());
            let fate = if is_explained && !self.sample.runs_explained { Fate::Survived } else { self.run(&mutant) };
            needs_one &= matches!(fate, Fate::DoesNotCompile);
            match fate {
                Fate::DoesNotCompile => self.not_compiled += 1,
                Fate::Noticed(_) if is_explained => self.complain(&mutant, "is noticed, so it needs no reason"),
                Fate::Noticed(_) => self.noticed += 1,
                Fate::Survived if is_explained => self.explained += 1,
                Fate::Survived => self.complain(&mutant, "needs a check, or a reason in survivors.txt"),
            }
        }
    }

    /// Prints the score, and fails if there is a complaint.
    pub(super) fn conclude(self) {
        let Self { noticed, explained, not_compiled, complaints, .. } = self;
        let amiss = complaints.len();
        let mutants = noticed + explained + amiss;
        println!("{mutants} mutants: {noticed} noticed, {explained} survivors with a reason, {amiss} amiss");
        println!("{not_compiled} more did not compile");
        assert!(complaints.is_empty(), "\n{}\n", complaints.join("\n"));
        assert!(mutants > 0, "no mutant was chosen");
    }

    fn run(&mut self, mutant: &Mutant<'_>) -> Fate {
        println!("{}", mutant.key);
        let start = Instant::now();
        let fate = self.bench.fate_of(mutant);
        let outcome = match &fate {
            Fate::Noticed(findings) => format!("noticed: {}", findings.lines().next().unwrap_or_default()),
            Fate::Survived => "SURVIVED".into(),
            Fate::DoesNotCompile => "does not compile".into(),
        };
        println!("    {:.1} s, {outcome}", start.elapsed().as_secs_f64());
        fate
    }

    fn complain(&mut self, mutant: &Mutant<'_>, complaint: &str) {
        self.complaints.push(format!("{}\n    {complaint}", mutant.key));
    }
}
