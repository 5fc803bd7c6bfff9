//! Just enough of WGSL's syntax to find operators and constants, and to tell which functions a shader uses.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// The operators of more than one character, longest first.
const LONG_OPERATORS: [&str; 20] = [
    "<<=", ">>=", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "++", "--",
    "->",
];

/// The words after which the name of a declaration comes.
const DECLARING_WORDS: [&str; 6] = ["fn", "const", "var", "struct", "alias", "override"];

/// A word, a number or an operator, outside comments.
pub(super) struct Token<'a> {
    pub(super) text: &'a str,
    pub(super) bytes: Range<usize>,
}

/// A function, constant, variable or type at the top level of a file, with its attributes.
pub(super) struct Declaration<'a> {
    pub(super) name: &'a str,
    pub(super) tokens: Vec<Token<'a>>,
}

fn tokens(source: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = source[start..].chars().next() {
        let rest = &source[start..];
        if rest.starts_with("//") {
            start += rest.find('\n').unwrap_or(rest.len());
            continue;
        }
        let len = if first.is_alphanumeric() || first == '_' {
            word_len(rest)
        } else {
            LONG_OPERATORS.iter().find(|long| rest.starts_with(**long)).map_or(first.len_utf8(), |long| long.len())
        };
        if !first.is_whitespace() {
            tokens.push(Token { text: &rest[..len], bytes: start..start + len });
        }
        start += len;
    }
    tokens
}

/// The length of the name or the number with which a text starts.
fn word_len(text: &str) -> usize {
    let is_decimal = text.starts_with(|first: char| first.is_ascii_digit()) && !text.starts_with("0x");
    let ends_word = |&(position, character): &(usize, char)| {
        let is_exponent_sign = "+-".contains(character) && text[..position].ends_with('e');
        let is_in_number = is_decimal && (character == '.' || is_exponent_sign);
        !(character.is_alphanumeric() || character == '_' || is_in_number)
    };
    text.char_indices().find(ends_word).map_or(text.len(), |(position, _)| position)
}

pub(super) fn declarations(source: &str) -> Vec<Declaration<'_>> {
    let mut declarations = Vec::new();
    let mut current = Vec::new();
    let mut depth = 0;
    for token in tokens(source) {
        match token.text {
            "{" => depth += 1,
            "}" => depth -= 1,
            _ => {}
        }
        let is_last = depth == 0 && [";", "}"].contains(&token.text);
        current.push(token);
        if is_last {
            declarations.push(Declaration { name: declared_name(&current), tokens: std::mem::take(&mut current) });
        }
    }
    declarations
}

fn declared_name<'a>(tokens: &[Token<'a>]) -> &'a str {
    let mut rest = tokens.iter().map(|token| token.text).skip_while(|text| !DECLARING_WORDS.contains(text)).skip(1);
    match rest.next() {
        // A variable's address space comes before its name.
        Some("<") => rest.skip_while(|&text| text != ">").nth(1).unwrap_or_default(),
        name => name.unwrap_or_default(),
    }
}

/// The names of the declarations that the entry points of a compute shader mention, directly or through others.
pub(super) fn used_names(source: &str) -> HashSet<String> {
    let declarations = declarations(source);
    let by_name: HashMap<&str, &Declaration<'_>> = declarations.iter().map(|own| (own.name, own)).collect();
    let is_entry_point = |own: &&Declaration<'_>| own.tokens.iter().any(|token| token.text == "compute");
    let mut pending: Vec<&Declaration<'_>> = declarations.iter().filter(is_entry_point).collect();
    let mut used = HashSet::new();
    while let Some(declaration) = pending.pop() {
        if used.insert(declaration.name.to_string()) {
            pending.extend(declaration.tokens.iter().filter_map(|token| by_name.get(token.text).copied()));
        }
    }
    used
}

#[test]
fn a_shader_is_cut_into_declarations_and_its_unused_ones_are_found() {
    let source = "const A = 1.5e-3; // B\nconst B = 0x1e-2;\nvar<private> c: f32;\n\
                  fn d() { if A <= 1.0 { c -= A; } }\n@compute @workgroup_size(1) fn main() { d(); }";
    let found = declarations(source);
    assert_eq!(found.iter().map(|own| own.name).collect::<Vec<_>>(), ["A", "B", "c", "d", "main"]);
    let texts = |number: usize| found[number].tokens.iter().map(|token| token.text).collect::<Vec<_>>().join(" ");
    assert_eq!(texts(0), "const A = 1.5e-3 ;");
    assert_eq!(texts(1), "const B = 0x1e - 2 ;");
    assert_eq!(texts(3), "fn d ( ) { if A <= 1.0 { c -= A ; } }");
    assert_eq!(used_names(source), ["A", "c", "d", "main"].map(String::from).into());
}
