//! The edits that break a shader.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use super::tokens::{Declaration, Token, declarations};
use crate::mesh::generate::noise;

/// A file of `shaders/`.
pub(in crate::conformance) struct SourceFile {
    /// From `shaders/`, without the extension.
    pub(in crate::conformance) path: String,
    pub(super) text: String,
}

/// Every file of `shaders/`, by path.
pub(in crate::conformance) fn source_files() -> Vec<SourceFile> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders");
    let mut files = Vec::new();
    let mut pending = vec![root.clone()];
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "wgsl") {
            let name = path.strip_prefix(&root).unwrap().with_extension("").to_string_lossy().replace('\\', "/");
            files.push(SourceFile { path: name, text: std::fs::read_to_string(&path).unwrap() });
        }
    }
    files.sort_by(|one, other| one.path.cmp(&other.path));
    files
}

/// A file with one edit.
pub(in crate::conformance) struct Mutant<'a> {
    pub(super) file: &'a SourceFile,
    /// The name of the function or constant that holds the edit.
    pub(super) declaration: &'a str,
    /// Names the edit by its file, its declaration and its line's text, which edits elsewhere leave as they are.
    pub(super) key: String,
    bytes: Range<usize>,
    replacement: String,
}

impl<'a> Mutant<'a> {
    fn new(file: &'a SourceFile, declaration: &'a str, bytes: Range<usize>, replacement: String) -> Self {
        let before = file.text[..bytes.start].rsplit('\n').next().unwrap_or_default().trim_start();
        let after = file.text[bytes.end..].lines().next().unwrap_or_default().trim_end();
        let edit = format!("«{} → {replacement}»", &file.text[bytes.clone()]).replace('\n', " ");
        let key = format!("{} {declaration}: {before}{edit}{after}", file.path);
        Self { file, declaration, key, bytes, replacement }
    }

    /// The whole file after the edit.
    pub(super) fn text(&self) -> String {
        let mut text = self.file.text.clone();
        text.replace_range(self.bytes.clone(), &self.replacement);
        text
    }

    /// A random number from 0 up to 1 that depends on the seed and the key alone. A sample takes the mutants with the
    /// lowest, so it changes only where the shaders do.
    pub(super) fn lot(&self, seed: u64) -> f64 {
        let hash = self.key.bytes().fold(seed, |hash, byte| noise(hash, byte.into()).to_bits());
        (noise(hash, 0) + 1.0) / 2.0
    }
}

impl SourceFile {
    /// The mutant that replaces a text, if the file has that text exactly once.
    pub(in crate::conformance) fn replacing(&self, right: &str, wrong: &str) -> Option<Mutant<'_>> {
        if self.text.matches(right).count() != 1 {
            return None;
        }
        let start = self.text.find(right)?;
        let reaches_start = |own: &Declaration<'_>| own.tokens.iter().any(|token| token.bytes.end > start);
        let declaration = declarations(&self.text).into_iter().find(reaches_start)?.name;
        Some(Mutant::new(self, declaration, start..start + right.len(), wrong.into()))
    }

    /// For each statement that changes an atomic counter, a mutant that skips it. An addition is also done twice.
    pub(super) fn counter_mutants(&self) -> Vec<Mutant<'_>> {
        let mut mutants = Vec::new();
        for Declaration { name, tokens } in declarations(&self.text) {
            for statement in tokens.split_inclusive(|token| [";", "{", "}"].contains(&token.text)) {
                let is_update = |token: &Token<'_>| {
                    token.text.strip_prefix("atomic").is_some_and(|operation| !["", "Load"].contains(&operation))
                };
                if !statement.iter().any(is_update) {
                    continue;
                }
                let bytes = statement[0].bytes.start..statement[statement.len() - 1].bytes.end;
                let text = &self.text[bytes.clone()];
                let mut replacements = vec![format!("if false {{ {text} }}")];
                if text.contains("atomicAdd") {
                    replacements.push(format!("{text} {text}"));
                }
                for replacement in replacements {
                    mutants.push(Mutant::new(self, name, bytes.clone(), replacement));
                }
            }
        }
        mutants
    }

    /// Every change of one operator or constant.
    pub(super) fn small_mutants(&self) -> Vec<Mutant<'_>> {
        let mut mutants = Vec::new();
        for Declaration { name, tokens } in declarations(&self.text) {
            for (position, token) in tokens.iter().enumerate() {
                // The numbers of bindings and groups only have to agree with the host's, or nothing runs.
                let is_in_attribute = position >= 3 && tokens[position - 3].text == "@";
                if is_in_attribute {
                    continue;
                }
                for replacement in self.replacements(token) {
                    mutants.push(Mutant::new(self, name, token.bytes.clone(), replacement));
                }
            }
        }
        number_equal_keys(&mut mutants);
        mutants
    }

    fn replacements(&self, token: &Token<'_>) -> Vec<String> {
        if token.text.starts_with(|first: char| first.is_ascii_digit()) {
            return changed_number(token.text).into_iter().collect();
        }
        // A binary operator has a space on each side, unlike a sign, a pointer or the bracket of a template.
        let is_binary = self.text[..token.bytes.start].ends_with(' ')
            && self.text[token.bytes.end..].starts_with(char::is_whitespace);
        let others: &[&str] = match token.text {
            "min" => &["max"],
            "max" => &["min"],
            "any" => &["all"],
            "all" => &["any"],
            operator if is_binary => other_operators(operator),
            _ => &[],
        };
        others.iter().map(|other| other.to_string()).collect()
    }
}

/// Tells apart the edits of equal lines in one declaration.
fn number_equal_keys(mutants: &mut [Mutant<'_>]) {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for mutant in mutants {
        let count = counts.entry(mutant.key.clone()).or_default();
        *count += 1;
        if *count > 1 {
            mutant.key += &format!(" (#{count})");
        }
    }
}

fn other_operators(operator: &str) -> &'static [&'static str] {
    match operator {
        "+" => &["-"],
        "-" => &["+"],
        "*" | "%" => &["/"],
        "/" => &["*"],
        "+=" => &["-="],
        "-=" => &["+="],
        "*=" => &["/="],
        "/=" => &["*="],
        "<" => &["<=", ">"],
        "<=" => &["<", ">"],
        ">" => &[">=", "<"],
        ">=" => &[">", "<"],
        "==" => &["!="],
        "!=" => &["=="],
        "&" => &["|"],
        "|" => &["&"],
        "&&" => &["||"],
        "||" => &["&&"],
        "&=" => &["|="],
        "|=" => &["&="],
        "<<" => &[">>"],
        ">>" => &["<<"],
        _ => &[],
    }
}

/// A whole number with its lowest bit flipped, which keeps most indices in range, or a real number 1% larger.
fn changed_number(number: &str) -> Option<String> {
    let digits = number.trim_end_matches(['u', 'i']);
    let suffix = &number[digits.len()..];
    if let Some(hexadecimal) = digits.strip_prefix("0x") {
        return Some(format!("{:#x}{suffix}", u64::from_str_radix(hexadecimal, 16).ok()? ^ 1));
    }
    if let Ok(whole) = digits.parse::<u64>() {
        return Some(format!("{}{suffix}", whole ^ 1));
    }
    let real: f64 = digits.parse().ok()?;
    Some(if real == 0.0 { "0.01".into() } else { format!("{:.3e}", real * 1.01) })
}

#[test]
fn operators_and_constants_are_found_but_not_templates_attributes_or_comments() {
    let text = "@binding(4) var<storage> a: array<u32>; // 1 + 2\nfn f() { let b = -a[2u] * 0.5; }";
    let file = SourceFile { path: "file".into(), text: text.into() };
    let mut keys: Vec<String> = file.small_mutants().into_iter().map(|mutant| mutant.key).collect();
    keys.sort();
    let expected = [
        "file f: fn f() { let b = -a[2u] * «0.5 → 5.050e-1»; }",
        "file f: fn f() { let b = -a[2u] «* → /» 0.5; }",
        "file f: fn f() { let b = -a[«2u → 3u»] * 0.5; }",
    ];
    assert_eq!(keys, expected);
}

#[test]
fn an_edit_of_one_line_leaves_the_keys_and_the_lots_of_the_others() {
    let lots_of = |text: &str| {
        let file = SourceFile { path: "file".into(), text: text.into() };
        let mutants = file.small_mutants();
        mutants.iter().map(|mutant| (mutant.key.clone(), mutant.lot(3))).collect::<Vec<_>>()
    };
    let before = lots_of("fn f() {\n    a += b;\n    a += b;\n}");
    let after = lots_of("const C = 1;\nfn f() {\n    a *= b;\n    a += b;\n    a += b;\n}");
    assert_eq!(before, after[2..]);
    assert_eq!(before[1].0, "file f: a «+= → -=» b; (#2)");
}
