//! Abaqus and CalculiX input decks. Element sets, within each instance, are the blocks.

mod elements;
mod keywords;
mod nodes;
mod sets;

use std::collections::{BTreeMap, HashSet};

use super::draft::ParsedMesh;
use super::includes;
use super::input::Input;
use super::lines::{after, head_lines};
use crate::error::Result;
use crate::mesh::Mesh;
use elements::Scope;
use keywords::Keyword;
use sets::Sets;

/// Instances may repeat this much text in all, and beyond that this many times the deck.
const FREE_REPETITION: usize = 64 << 20;
const MAX_REPETITION: usize = 1000;

pub(super) fn recognises(bytes: &[u8]) -> bool {
    // LS-DYNA's decks look alike, and open with *KEYWORD.
    let is_keyword =
        |name: &[u8]| name.first().is_some_and(u8::is_ascii_alphabetic) && after(name, "KEYWORD").is_none();
    head_lines(bytes, b"**")
        .next()
        .and_then(|line| line.strip_prefix(b"*"))
        .map(<[u8]>::trim_ascii)
        .is_some_and(is_keyword)
}

/// Keywords whose nodes and elements are numbered apart from all others.
#[derive(Default)]
struct Body<'k, 'a> {
    name: String,
    /// For an instance, the name of its part in capitals.
    part: Option<String>,
    keywords: Vec<&'k Keyword<'a>>,
}

#[derive(Default)]
struct Model<'k, 'a> {
    parts: Vec<Body<'k, 'a>>,
    instances: Vec<Body<'k, 'a>>,
    /// All that is in no part or instance.
    rest: Body<'k, 'a>,
}

pub(super) fn read(input: &Input) -> Result<Mesh<'static>> {
    let spans = includes::expand(input, keywords::find_includes)?;
    let keywords = keywords::split(&spans);
    let mut draft = ParsedMesh::new(input);
    let model = Model::sort(&keywords, &mut draft)?;
    let deck_len = keywords.iter().map(Keyword::len).sum();
    for (body, part) in model.placed(deck_len, &mut draft)? {
        let keywords: Vec<_> = part.iter().chain(&body.keywords).copied().collect();
        read_body(&body.name, &keywords, input, &mut draft)?;
    }
    draft.finish()
}

impl<'k, 'a> Model<'k, 'a> {
    fn sort(keywords: &'k [Keyword<'a>], draft: &mut ParsedMesh<'_>) -> Result<Self> {
        let (mut model, mut open) = (Self::default(), None::<Body<'k, 'a>>);
        for keyword in keywords {
            let name = keyword.name.as_str();
            match name {
                "NGEN" | "NFILL" | "NCOPY" | "NMAP" | "ELGEN" | "ELCOPY" => {
                    let cause =
                        format!("*{name} is not supported; export the deck with every node and element written out");
                    return Err(keyword.line.error(cause));
                }
                "IMPERFECTION" | "ADJUST" | "IMPORT" | "SYMMETRICMODELGENERATION" | "PARAMETERSHAPEVARIATION" => {
                    draft.warn(&format!("*{name}, which may move or add nodes, is not applied"));
                }
                "PART" | "INSTANCE" if open.is_some() => {
                    return Err(keyword
                        .line
                        .error(format!("*{name} comes before the last part or instance has ended")));
                }
                "PART" | "INSTANCE" => {
                    let part = keyword.parameter("PART").map(|part| part.to_ascii_uppercase());
                    let name = keyword.parameter("NAME").unwrap_or_default().into();
                    open = Some(Body { name, part, keywords: vec![keyword] });
                }
                "ENDPART" | "ENDINSTANCE" => match open.take() {
                    Some(body) if body.keywords[0].name == "PART" => model.parts.push(body),
                    Some(body) if body.part.is_some() => model.instances.push(body),
                    Some(_) => draft.count("instances imported from another analysis, which are not measured", 1),
                    None => return Err(keyword.line.error("a part or instance ends that has not begun")),
                },
                _ => open.as_mut().unwrap_or(&mut model.rest).keywords.push(keyword),
            }
        }
        match open {
            Some(body) => Err(body.keywords[0].line.error("this part or instance never ends: the file may be cut")),
            None => Ok(model),
        }
    }

    /// The bodies that make up the mesh, each with the keywords of its part.
    fn placed(&self, deck_len: usize, draft: &mut ParsedMesh<'_>) -> Result<Vec<(&Body<'k, 'a>, &[&'k Keyword<'a>])>> {
        let len = |part: &Body<'_, '_>| part.keywords.iter().map(|keyword| keyword.len()).sum::<usize>();
        let parts: BTreeMap<_, _> =
            self.parts.iter().map(|part| (part.name.to_ascii_uppercase(), (part, len(part)))).collect();
        let (mut placed, mut used) = (Vec::new(), HashSet::new());
        let mut allowance = deck_len.saturating_mul(MAX_REPETITION).saturating_add(FREE_REPETITION);
        for instance in &self.instances {
            let (line, name) = (instance.keywords[0].line, instance.part.as_deref().unwrap_or_default());
            let &(part, len) = parts.get(name).ok_or_else(|| line.error(format!("there is no part {name:?}")))?;
            allowance = (allowance.checked_sub(len)).ok_or_else(|| {
                line.error(format!("the instances make the deck more than {MAX_REPETITION} times as large"))
            })?;
            used.insert(name);
            placed.push((instance, &*part.keywords));
        }
        if self.instances.is_empty() {
            placed.extend(self.parts.iter().map(|part| (part, &[][..])));
        } else if parts.len() > used.len() {
            draft.count("parts that have no instance, which are not measured", (parts.len() - used.len()) as u64);
        }
        placed.push((&self.rest, &[]));
        Ok(placed)
    }
}

fn read_body(name: &str, keywords: &[&Keyword<'_>], input: &Input, draft: &mut ParsedMesh<'_>) -> Result<()> {
    let first_node = draft.points.len() as u32;
    let ids = nodes::read(keywords, draft)?;
    let scope = Scope { ids: &ids, first_node, name };
    let (mut cells, mut sets) = (ParsedMesh::new(input), Sets::default());
    for keyword in keywords {
        let before = cells.cell_count();
        if keyword.name == "ELEMENT" {
            scope.read_elements(keyword, &mut cells)?;
        }
        sets.note(keyword, before..cells.cell_count());
    }
    sets.assign(&if name.is_empty() { String::new() } else { format!("{name}.") }, &mut cells)?;
    draft.append(cells)
}
