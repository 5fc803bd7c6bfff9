//! Exodus II.

use std::fs;

use meshgauge::{Error, Place, io};

use crate::decks::{assert_elements, assert_skipped};
use crate::support::{assert_rejected, describe, fixture, read_bytes};

/// numbered.exo with the last occurrence of some bytes replaced, and where the last four of them are.
fn edited(old: &[u8], new: &[u8]) -> (Vec<u8>, Option<Place>) {
    let mut bytes = fs::read(fixture("solvers/numbered.exo")).unwrap();
    let at = bytes.windows(old.len()).rposition(|window| window == old).unwrap();
    bytes[at..at + old.len()].copy_from_slice(new);
    (bytes, Some(Place::Byte((at + old.len() - 4) as u64)))
}

#[test]
fn ids_come_from_the_map_and_blocks_from_names_or_ids() {
    let mesh = io::read(fixture("solvers/numbered.exo")).unwrap();
    let [a, b, c, d, e] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [2.0, 0.0]].map(|[x, y]| [x, y, 0.0]);
    assert_elements(&mesh, &[(700, "Träger", &[a, b, c, d]), (42, "block 40", &[b, e, c])]);
    assert_skipped(&mesh, &[("line", 1)]);
}

#[test]
fn without_a_map_ids_count_from_one() {
    let elements = describe(&io::read(fixture("solvers/classic.exo")).unwrap());
    assert!(elements.iter().map(|element| element.id).eq(1..=14));
}

#[test]
fn faults_name_their_byte() {
    let two = 2_f32.to_be_bytes();
    for ((bytes, place), words) in [
        (edited(&two, &f32::NAN.to_be_bytes()), "node 5: a coordinate is NaN"),
        (edited(&two, &9.96921e36_f32.to_be_bytes()), "never written"),
        (edited(&[0, 0, 0, 2, 0, 0, 0, 5], &[0, 0, 0, 2, 0, 0, 0, 6]), "element 42: an element uses node 6"),
    ] {
        assert_rejected("a.exo", bytes, place, words);
    }
    let huge = edited(b"num_nodes\0\0\0\0", b"num_nodes\0\0\0\x7f").0;
    assert_rejected("a.exo", &huge, Some(Place::Byte(huge.len() as u64)), "cut or");
    assert_rejected("a.exo", edited(b"coord", b"other").0, None, "not an Exodus mesh");
}

#[test]
fn cut_files_are_rejected() {
    for name in ["classic.exo", "offset64.exo", "cdf5.exo", "netcdf4.exo"] {
        let bytes = fs::read(fixture("solvers").join(name)).unwrap();
        for tenths in 1..10 {
            let result = read_bytes(name, &bytes[..bytes.len() * tenths / 10]);
            assert!(matches!(result, Err(Error::BadFile { .. })), "{name}, {tenths}: {result:?}");
        }
    }
}
