//! The `Ordering` tables, by which a file says where each node of a higher-order element lies.
//!
//! A table has a row of indices for each stored node: barycentric in triangles and tets, and along the axes
//! elsewhere. The indices grow in proportion to the element's degree.

use crate::mesh::{ElementType, Family};

const MAX_DEGREE: i64 = 4;

/// The rows of the corners of a linear element.
fn corner_rows(family: Family) -> &'static [&'static [i64]] {
    match family {
        Family::Tri => &[&[1, 0, 0], &[0, 1, 0], &[0, 0, 1]],
        Family::Quad => &[&[0, 0], &[1, 0], &[1, 1], &[0, 1]],
        Family::Tet => &[&[1, 0, 0, 0], &[0, 1, 0, 0], &[0, 0, 1, 0], &[0, 0, 0, 1]],
        Family::Pyramid => &[&[0, 0, 0], &[1, 0, 0], &[1, 1, 0], &[0, 1, 0], &[0, 0, 1]],
        Family::Wedge => &[&[1, 0, 0, 0], &[0, 1, 0, 0], &[0, 0, 1, 0], &[1, 0, 0, 1], &[0, 1, 0, 1], &[0, 0, 1, 1]],
        // No keyword lists knives.
        Family::Hex | Family::Knife => {
            &[&[0, 0, 0], &[1, 0, 0], &[1, 1, 0], &[0, 1, 0], &[0, 0, 1], &[1, 0, 1], &[1, 1, 1], &[0, 1, 1]]
        }
    }
}

/// The number of indices in a row.
pub(super) fn row_len(family: Family) -> usize {
    corner_rows(family)[0].len()
}

/// For each node of `kind` in meshgauge's order, its row in a table; `None` if the table lacks one.
pub(super) fn node_order(kind: ElementType, table: &[i64]) -> Option<Vec<u8>> {
    let family = kind.family();
    let degree = *table.iter().max()?;
    if !(1..=MAX_DEGREE).contains(&degree) {
        return None;
    }
    let find_node = |corners: &[usize]| {
        let wanted = row_between(family, corners, degree);
        let row = table.chunks_exact(wanted.len()).position(|row| row == wanted)?;
        Some(row as u8)
    };
    let mut order = Vec::new();
    for corner in 0..family.corner_count() {
        order.push(find_node(&[corner])?);
    }
    for corners in kind.mid_nodes() {
        order.push(find_node(corners)?);
    }
    Some(order)
}

/// The row of the node that lies midway between some corners.
fn row_between(family: Family, corners: &[usize], degree: i64) -> Vec<i64> {
    let mut sums = vec![0; row_len(family)];
    for &corner in corners {
        for (sum, index) in sums.iter_mut().zip(corner_rows(family)[corner]) {
            *sum += index;
        }
    }
    sums.iter().map(|sum| degree * sum / corners.len() as i64).collect()
}
