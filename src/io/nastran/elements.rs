//! Element cards. Springs, dampers, masses and rigid links have no shape, and are not cells.

use super::cards;
use super::cards::{Card, Name};
use crate::error::Result;
use crate::io::draft::{HEX_UPRIGHTS_FIRST, ParsedMesh, WEDGE_UPRIGHTS_FIRST, cell_of};
use crate::io::node_ids::NodeIds;
use crate::io::text::{Scanner, decode_name, parse_int};
use crate::mesh::{Cell, Family, Skipped, UNNAMED_BLOCK};

/// What a card is. All but CONROD and CTRIAX6 start with the element's id and its property's.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// With the most nodes that the card can have.
    Element(Family, usize),
    /// Its nodes go round the triangle, corners and mid nodes in turn.
    Triax6,
    Skipped(Skipped),
    Conrod,
    /// It moves or copies elements.
    Unapplied,
}

pub(super) fn kind(name: &Name) -> Option<Kind> {
    use Family::*;
    Some(match name.trim_ascii_end() {
        b"CTRIA3" | b"CTRIAR" | b"CTRIA1" | b"CTRIA2" | b"CTRAX3" | b"CPLSTN3" | b"CPLSTS3" => Kind::Element(Tri, 3),
        b"CTRIA6" | b"CTRIAX" | b"CTRAX6" | b"CPLSTN6" | b"CPLSTS6" => Kind::Element(Tri, 6),
        b"CTRIAX6" => Kind::Triax6,
        b"CQUAD4" | b"CQUADR" | b"CQUAD1" | b"CQUAD2" | b"CSHEAR" | b"CQUADX4" | b"CPLSTN4" | b"CPLSTS4" => {
            Kind::Element(Quad, 4)
        }
        b"CQUAD8" | b"CQUADX8" | b"CPLSTN8" | b"CPLSTS8" => Kind::Element(Quad, 8),
        b"CQUAD" | b"CQUADX" => Kind::Element(Quad, 9),
        b"CTETRA" => Kind::Element(Tet, 10),
        b"CPYRAM" | b"CPYRA" => Kind::Element(Pyramid, 13),
        b"CPENTA" => Kind::Element(Wedge, 15),
        b"CHEXA" => Kind::Element(Hex, 20),
        b"CBAR" | b"CBEAM" | b"CBEAM3" | b"CBEND" | b"CROD" | b"CTUBE" => Kind::Skipped(Skipped::Line),
        b"CONROD" => Kind::Conrod,
        b"SELOC" | b"SEMPLN" | b"SEBULK" | b"INSTNCE" | b"RELOC" | b"EGRID" | b"GRIDG" | b"CGEN" => Kind::Unapplied,
        other => {
            // Cohesive, gasket, crack, acoustic and retired elements.
            let starts = [
                "CTRI", "CTRA", "CQUAD", "CQD", "CTET", "CPENT", "CWEDGE", "CHEX", "CIHEX", "CIF", "CGASK", "CRAC",
                "CHAC",
            ];
            starts.iter().find(|start| other.starts_with(start.as_bytes())).map(|_| Kind::Skipped(Skipped::Other))?
        }
    })
}

/// The nodes and the name of one part of a deck.
pub(super) struct Scope<'a> {
    pub(super) ids: &'a NodeIds,
    pub(super) first_node: u32,
    /// What the names of its blocks start with.
    pub(super) noun: &'a str,
}

impl Scope<'_> {
    pub(super) fn read_elements(&self, chunk: Scanner<'_>, draft: &mut ParsedMesh<'_>) -> Result<()> {
        cards::for_each(
            chunk,
            |name| Some((*name, kind(name)?)),
            |(name, kind), card| self.add(&name, kind, card, draft),
        )
    }

    fn add(&self, name: &Name, kind: Kind, card: &Card<'_>, draft: &mut ParsedMesh<'_>) -> Result<()> {
        let name = || decode_name(name.trim_ascii_end());
        let mut nodes = [0; 20];
        let cell = match kind {
            Kind::Unapplied => {
                draft.warn(&format!("{} cards, which may move, copy or generate elements, are not applied", name()));
                return Ok(());
            }
            Kind::Element(family, most) => self.nodes(card, family, 2..2 + most, &mut nodes, draft)?,
            Kind::Triax6 => self.nodes(card, Family::Tri, [2, 4, 6, 3, 5, 7].into_iter(), &mut nodes, draft)?,
            Kind::Skipped(Skipped::Other) => {
                draft.count(&format!("{} elements, which are not measured", name()), 1);
                Cell::Skipped(Skipped::Other)
            }
            Kind::Skipped(kind) => Cell::Skipped(kind),
            Kind::Conrod => Cell::Skipped(Skipped::Line),
        };
        let property = if matches!(kind, Kind::Conrod | Kind::Triax6) { &[] } else { card.field(1) };
        let block = match parse_int(property) {
            Some(number) => draft.numbered_block(self.noun, number),
            None if property.is_empty() => draft.block(UNNAMED_BLOCK),
            None => draft.block(&format!("{} {}", self.noun, decode_name(property))),
        };
        let order = match kind {
            Kind::Element(Family::Hex, _) => HEX_UPRIGHTS_FIRST,
            Kind::Element(Family::Wedge, _) => WEDGE_UPRIGHTS_FIRST,
            _ => &[],
        };
        draft.add_reordered(cell, &nodes, order, Some(card.int(0, "an element's id")?), block)
    }

    /// Looks up the nodes in these fields. Any but the corners may be blank or 0.
    fn nodes(
        &self,
        card: &Card<'_>,
        family: Family,
        fields: impl Iterator<Item = usize>,
        nodes: &mut [u32],
        draft: &mut ParsedMesh<'_>,
    ) -> Result<Cell> {
        const WHAT: &str = "a grid point's id";
        let (mut given, mut span) = (0, 0);
        for (place, field) in fields.enumerate() {
            let is_corner = place < family.corner_count();
            let id = if is_corner {
                Some(card.int(field, WHAT)?)
            } else {
                card.optional(field, WHAT)?.filter(|&id| id != 0)
            };
            let Some(id) = id else { continue };
            let missing = || {
                card.line
                    .error(format!("element {} uses grid point {id}, which does not exist", decode_name(card.field(0))))
            };
            nodes[place] = self.first_node.wrapping_add(self.ids.get(id).ok_or_else(missing)?);
            (given, span) = (given + 1, place + 1);
        }
        Ok(match cell_of(family, given) {
            Some(cell @ Cell::Measured(_)) if given == span => cell,
            // Even a complete quadratic pyramid is measured by its corners.
            _ if family == Family::Pyramid => Cell::Corners(family),
            _ => {
                draft.count("elements that lack some of their mid-side nodes, measured by their corners", 1);
                Cell::Corners(family)
            }
        })
    }
}
