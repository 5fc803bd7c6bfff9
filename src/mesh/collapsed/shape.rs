//! The simpler element that a pattern of repeated nodes makes, found by comparing faces.

use crate::mesh::Family;

/// For each corner, the first corner with the same node. Unused entries are 0.
pub(super) type Pattern = [u8; 8];

/// A simpler element, with its corners as positions in the collapsed one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) family: Family,
    pub(super) corners: Vec<u8>,
}

pub(super) fn pattern(corners: &[u32]) -> Pattern {
    let mut pattern = Pattern::default();
    for (first, node) in pattern.iter_mut().zip(corners) {
        *first = corners.iter().take_while(|&other| other != node).count() as u8;
    }
    pattern
}

/// The faces that keep an area when corner `k` becomes `labels[k]`, each from its lowest label.
fn surviving_faces(family: Family, labels: &[u8]) -> Vec<Vec<u8>> {
    let survivor = |face: &&[usize]| {
        let mut ring: Vec<u8> = face.iter().map(|&corner| labels[corner]).collect();
        let lowest = (0..ring.len()).min_by_key(|&at| ring[at])?;
        ring.rotate_left(lowest);
        ring.dedup();
        if ring.last() == ring.first() {
            ring.pop();
        }
        let pinched = ring.len() == 4 && (ring[0] == ring[2] || ring[1] == ring[3]);
        (ring.len() >= 3 && !pinched).then_some(ring)
    };
    family.faces().iter().filter_map(survivor).collect()
}

/// What an element with repeated nodes is, with the same orientation; `None` if it is merely degenerate.
pub(super) fn simpler(from: Family, pattern: &Pattern) -> Option<Shape> {
    let labels = &pattern[..from.corner_count()];
    let distinct: Vec<u8> = (0..).zip(labels).filter(|&(corner, &first)| corner == first).map(|pair| pair.0).collect();
    let family = *(Family::ALL.iter())
        .find(|to| to.dimension() == from.dimension() && to.corner_count() == distinct.len() && **to != from)?;
    let own = surviving_faces(from, labels);
    let base_len = family.faces()[0].len();

    let on_base = |base: &[u8]| {
        let above = |corner: &u8| {
            let edges = own.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
            edges.filter(|&(start, end)| start == corner && !base.contains(end)).map(|(_, &end)| end).next()
        };
        let mut corners = base.to_vec();
        match family {
            Family::Wedge | Family::Knife => corners.extend(base[..3].iter().filter_map(above)),
            _ => corners.extend(distinct.iter().filter(|corner| !base.contains(corner))),
        }
        (corners.len() == distinct.len()).then_some(corners)
    };
    let has_own_faces = |corners: &Vec<u8>| {
        let theirs = surviving_faces(family, corners);
        // LS-DYNA's tet, 1 2 3 4 4 4 4 4, keeps one quad in place of two of its triangles.
        let weight = |ring: &Vec<u8>| if family == Family::Tet { ring.len() - 2 } else { 1 };
        let matches = |ring: &Vec<u8>| theirs.contains(ring) || weight(ring) == 2;
        own.iter().all(matches) && own.iter().map(weight).sum::<usize>() == theirs.len()
    };
    let bases = own.iter().filter(|ring| ring.len() == base_len);
    // A knife's ridge lies over one of the two diagonals of its base.
    let turned = bases.flat_map(|ring| [ring.clone(), [&ring[1..], &ring[..1]].concat()]);
    turned.filter_map(|base| on_base(&base)).find(has_own_faces).map(|corners| Shape { family, corners })
}
