//! The parts of a deck, and the instances that place them.

use std::collections::{BTreeMap, HashSet};

use super::keywords::Keyword;
use crate::error::Result;
use crate::io::read::tools::parsed_mesh::ParsedMesh;

/// Instances may repeat this many bytes of text in all.
const FREE_REPETITION: usize = 64 << 20;
/// Beyond that, they may repeat this many times the deck.
const MAX_REPETITION: usize = 1000;

/// A `*PART` or an `*INSTANCE`, with all up to its end.
struct Group<'a> {
    name: String,
    /// For an instance, the name of its part in capitals.
    part: Option<String>,
    opening: &'a Keyword<'a>,
    /// These start with the opening one.
    keywords: Vec<&'a Keyword<'a>>,
}

impl<'a> Group<'a> {
    fn open(opening: &'a Keyword<'a>) -> Self {
        Self {
            name: opening.parameter("NAME").unwrap_or_default().into(),
            part: opening.parameter("PART").map(|part| part.to_ascii_uppercase()),
            opening,
            keywords: vec![opening],
        }
    }

    fn text_len(&self) -> usize {
        self.keywords.iter().map(|keyword| keyword.text_len()).sum()
    }
}

/// Keywords whose nodes and elements are numbered apart from all others.
pub(super) struct Body<'a> {
    pub(super) name: &'a str,
    /// For an instance, the keywords of its part.
    inherited: &'a [&'a Keyword<'a>],
    own: &'a [&'a Keyword<'a>],
}

impl<'a> Body<'a> {
    pub(super) fn keywords(&self) -> impl Iterator<Item = &'a Keyword<'a>> {
        self.inherited.iter().chain(self.own).copied()
    }
}

/// A deck's keywords, sorted by what they belong to.
#[derive(Default)]
pub(super) struct Model<'a> {
    parts: Vec<Group<'a>>,
    instances: Vec<Group<'a>>,
    /// The keywords that are in no part or instance.
    rest: Vec<&'a Keyword<'a>>,
    /// The length of the text of all keywords.
    deck_len: usize,
}

impl<'a> Model<'a> {
    /// Sorts the keywords. Those that would change the mesh in ways that are not followed get an error or a warning.
    pub(super) fn sort(keywords: &'a [Keyword<'a>], mesh: &mut ParsedMesh<'_>) -> Result<Self> {
        let mut model = Self { deck_len: keywords.iter().map(Keyword::text_len).sum(), ..Self::default() };
        let mut open: Option<Group<'a>> = None;
        for keyword in keywords {
            let name = keyword.name.as_str();
            let line = keyword.line;
            match name {
                "NGEN" | "NFILL" | "NCOPY" | "NMAP" | "ELGEN" | "ELCOPY" => {
                    let advice = "export the deck with every node and element written out";
                    return Err(line.error(format!("*{name} is not supported; {advice}")));
                }
                "IMPERFECTION" | "ADJUST" | "IMPORT" | "SYMMETRICMODELGENERATION" | "PARAMETERSHAPEVARIATION" => {
                    mesh.warn(&format!("*{name}, which may move or add nodes, is not applied"));
                }
                "PART" | "INSTANCE" => {
                    if open.is_some() {
                        return Err(line.error(format!("*{name} comes before the last part or instance has ended")));
                    }
                    open = Some(Group::open(keyword));
                }
                "ENDPART" | "ENDINSTANCE" => {
                    let group = open.take().ok_or_else(|| line.error("a part or instance ends that has not begun"))?;
                    model.add_group(group, mesh);
                }
                _ => match &mut open {
                    Some(group) => group.keywords.push(keyword),
                    None => model.rest.push(keyword),
                },
            }
        }
        if let Some(group) = open {
            return Err(group.opening.line.error("this part or instance never ends: the file may be cut"));
        }
        Ok(model)
    }

    fn add_group(&mut self, group: Group<'a>, mesh: &mut ParsedMesh<'_>) {
        if group.opening.name == "PART" {
            self.parts.push(group);
        } else if group.part.is_some() {
            self.instances.push(group);
        } else {
            mesh.warn_with_count("instances imported from another analysis, which are not measured", 1);
        }
    }

    /// The bodies that make up the mesh: the instances, or the parts if there are none, and then the rest.
    pub(super) fn bodies(&self, mesh: &mut ParsedMesh<'_>) -> Result<Vec<Body<'_>>> {
        let mut bodies = if self.instances.is_empty() {
            self.parts.iter().map(|part| Body { name: &part.name, inherited: &[], own: &part.keywords }).collect()
        } else {
            self.instance_bodies(mesh)?
        };
        bodies.push(Body { name: "", inherited: &[], own: &self.rest });
        Ok(bodies)
    }

    fn instance_bodies(&self, mesh: &mut ParsedMesh<'_>) -> Result<Vec<Body<'_>>> {
        let mut parts = BTreeMap::new();
        for part in &self.parts {
            parts.insert(part.name.to_ascii_uppercase(), (part, part.text_len()));
        }
        let mut bodies = Vec::new();
        let mut used_parts = HashSet::new();
        let mut allowance = self.deck_len.saturating_mul(MAX_REPETITION).saturating_add(FREE_REPETITION);
        for instance in &self.instances {
            let line = instance.opening.line;
            let part_name = instance.part.as_deref().unwrap_or_default();
            let Some(&(part, text_len)) = parts.get(part_name) else {
                return Err(line.error(format!("there is no part {part_name:?}")));
            };
            if text_len > allowance {
                return Err(
                    line.error(format!("the instances make the deck more than {MAX_REPETITION} times as large"))
                );
            }
            allowance -= text_len;
            used_parts.insert(part_name);
            bodies.push(Body { name: &instance.name, inherited: &part.keywords, own: &instance.keywords });
        }
        let unused = parts.len() - used_parts.len();
        if unused > 0 {
            mesh.warn_with_count("parts that have no instance, which are not measured", unused as u64);
        }
        Ok(bodies)
    }
}
