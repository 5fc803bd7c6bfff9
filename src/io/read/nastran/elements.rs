//! Element cards. Springs, dampers, masses and rigid links have no shape, and are not cells.

use super::cards::{self, Card, Name};
use crate::error::Result;
use crate::io::read::tools::cells::{HEX_UPRIGHTS_FIRST, SAME_ORDER, WEDGE_UPRIGHTS_FIRST, cell_of};
use crate::io::read::tools::node_ids::NodeIds;
use crate::io::read::tools::parsed_mesh::ParsedMesh;
use crate::io::read::tools::text::Scanner;
use crate::io::read::tools::words::{decode_name, parse_int};
use crate::mesh::{Cell, Family, Skipped, UNNAMED_BLOCK};

const ID_FIELD: usize = 0;
const PROPERTY_FIELD: usize = 1;
const FIRST_NODE_FIELD: usize = 2;
/// The fields of a CTRIAX6's corners and then its mid nodes, which the card has in turn.
const TRIAX6_NODE_FIELDS: [usize; 6] = [2, 4, 6, 3, 5, 7];
const MAX_NODES: usize = 20;

/// The names of cohesive, gasket, crack, acoustic and retired elements start with one of these.
const UNMEASURED_PREFIXES: [&str; 13] =
    ["CTRI", "CTRA", "CQUAD", "CQD", "CTET", "CPENT", "CWEDGE", "CHEX", "CIHEX", "CIF", "CGASK", "CRAC", "CHAC"];

/// What a card that bears on elements is.
#[derive(Clone, Copy)]
pub(super) enum CardKind {
    /// An element whose mid nodes, up to `max_nodes` in all, may be left out.
    Element { family: Family, max_nodes: usize },
    /// A triangle with a material in the place of a property, and its own order of nodes.
    Triax6,
    /// A bar, beam or rod.
    Line,
    /// A rod with a node in the place of a property.
    Conrod,
    /// An element of some other shape.
    Unmeasured,
    /// A card that moves or copies elements.
    Unapplied,
}

impl CardKind {
    pub(super) fn of(name: &Name) -> Option<Self> {
        let element = |family, max_nodes| Self::Element { family, max_nodes };
        Some(match name.trim_ascii_end() {
            b"CTRIA3" | b"CTRIAR" | b"CTRIA1" | b"CTRIA2" | b"CTRAX3" | b"CPLSTN3" | b"CPLSTS3" => {
                element(Family::Tri, 3)
            }
            b"CTRIA6" | b"CTRIAX" | b"CTRAX6" | b"CPLSTN6" | b"CPLSTS6" => element(Family::Tri, 6),
            b"CTRIAX6" => Self::Triax6,
            b"CQUAD4" | b"CQUADR" | b"CQUAD1" | b"CQUAD2" | b"CSHEAR" | b"CQUADX4" | b"CPLSTN4" | b"CPLSTS4" => {
                element(Family::Quad, 4)
            }
            b"CQUAD8" | b"CQUADX8" | b"CPLSTN8" | b"CPLSTS8" => element(Family::Quad, 8),
            b"CQUAD" | b"CQUADX" => element(Family::Quad, 9),
            b"CTETRA" => element(Family::Tet, 10),
            b"CPYRAM" | b"CPYRA" => element(Family::Pyramid, 13),
            b"CPENTA" => element(Family::Wedge, 15),
            b"CHEXA" => element(Family::Hex, 20),
            b"CBAR" | b"CBEAM" | b"CBEAM3" | b"CBEND" | b"CROD" | b"CTUBE" => Self::Line,
            b"CONROD" => Self::Conrod,
            b"SELOC" | b"SEMPLN" | b"SEBULK" | b"INSTNCE" | b"RELOC" | b"EGRID" | b"GRIDG" | b"CGEN" => Self::Unapplied,
            other if UNMEASURED_PREFIXES.iter().any(|prefix| other.starts_with(prefix.as_bytes())) => Self::Unmeasured,
            _ => return None,
        })
    }

    fn has_property(self) -> bool {
        !matches!(self, Self::Conrod | Self::Triax6)
    }

    fn node_order(self) -> &'static [u8] {
        match self {
            Self::Element { family: Family::Hex, .. } => HEX_UPRIGHTS_FIRST,
            Self::Element { family: Family::Wedge, .. } => WEDGE_UPRIGHTS_FIRST,
            _ => SAME_ORDER,
        }
    }
}

/// Reads the elements of one partition of a deck.
pub(super) struct ElementReader<'a> {
    pub(super) node_ids: &'a NodeIds,
    /// The position in the mesh of the partition's first node.
    pub(super) first_node: u32,
    /// What the names of its blocks start with.
    pub(super) block_noun: &'a str,
}

impl ElementReader<'_> {
    pub(super) fn read(&self, chunk: Scanner<'_>, mesh: &mut ParsedMesh<'_>) -> Result<()> {
        let classify = |name: &Name| Some((*name, CardKind::of(name)?));
        cards::read_each(chunk, classify, |(name, kind), card| self.add(&name, kind, card, mesh))
    }

    fn add(&self, name: &Name, kind: CardKind, card: &Card<'_>, mesh: &mut ParsedMesh<'_>) -> Result<()> {
        let name = || decode_name(name.trim_ascii_end());
        let mut nodes = [0; MAX_NODES];
        let cell = match kind {
            CardKind::Element { family, max_nodes } => {
                let fields = FIRST_NODE_FIELD..FIRST_NODE_FIELD + max_nodes;
                self.read_nodes(card, family, fields, &mut nodes, mesh)?
            }
            CardKind::Triax6 => self.read_nodes(card, Family::Tri, TRIAX6_NODE_FIELDS, &mut nodes, mesh)?,
            CardKind::Line | CardKind::Conrod => Cell::Skipped(Skipped::Line),
            CardKind::Unmeasured => {
                mesh.warn_with_count(&format!("{} elements, which are not measured", name()), 1);
                Cell::Skipped(Skipped::Other)
            }
            CardKind::Unapplied => {
                mesh.warn(&format!("{} cards, which may move, copy or generate elements, are not applied", name()));
                return Ok(());
            }
        };
        let property = if kind.has_property() { card.field(PROPERTY_FIELD) } else { &[] };
        let block = self.block(property, mesh);
        let id = card.int(ID_FIELD, "an element's id")?;
        mesh.add_reordered(cell, &nodes, kind.node_order(), Some(id), block)
    }

    /// The block of a property, which some solvers let be a name.
    #[inline]
    fn block(&self, property: &[u8], mesh: &mut ParsedMesh<'_>) -> u32 {
        match parse_int(property) {
            Some(number) => mesh.numbered_block(self.block_noun, number),
            None if property.is_empty() => mesh.block(UNNAMED_BLOCK),
            None => mesh.block(&format!("{} {}", self.block_noun, decode_name(property))),
        }
    }

    /// Looks up the nodes in these fields, and tells how the element is measured. A mid node may be blank or 0.
    fn read_nodes(
        &self,
        card: &Card<'_>,
        family: Family,
        fields: impl IntoIterator<Item = usize>,
        nodes: &mut [u32],
        mesh: &mut ParsedMesh<'_>,
    ) -> Result<Cell> {
        const WHAT: &str = "a grid point's id";
        let corner_count = family.corner_count();
        let mut given = 0;
        let mut has_gaps = false;
        for (place, field) in fields.into_iter().enumerate() {
            let id = if place < corner_count {
                card.int(field, WHAT)?
            } else {
                match card.optional_int(field, WHAT)? {
                    None | Some(0) => continue,
                    Some(id) => id,
                }
            };
            let Some(node) = self.node_ids.get(id) else {
                let element = decode_name(card.field(ID_FIELD));
                return Err(card.line.error(format!("element {element} uses grid point {id}, which does not exist")));
            };
            nodes[place] = self.first_node.wrapping_add(node);
            has_gaps |= place != given;
            given += 1;
        }

        if !has_gaps && let Some(cell @ Cell::Measured(_)) = cell_of(family, given) {
            return Ok(cell);
        }
        // Even a complete quadratic pyramid is measured by its corners, so it loses nothing.
        if family != Family::Pyramid {
            mesh.warn_with_count("elements that lack some of their mid-side nodes, measured by their corners", 1);
        }
        Ok(Cell::Corners(family))
    }
}
