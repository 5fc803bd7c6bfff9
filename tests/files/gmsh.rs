//! Gmsh's format, against files that Gmsh wrote (scripts/make_file_fixtures.py).

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;

use meshgauge::{Family, Place, io};

use crate::support::*;

type Key = (Vec<[i64; 3]>, String, String, Option<i64>);

/// Elements in a form that does not depend on their order in the file or on rounding.
fn sorted(elements: impl IntoIterator<Item = Described>, with_ids: bool) -> Vec<Key> {
    let key = |element: Described| {
        let nodes: Vec<_> = element.nodes.iter().map(|node| node.map(|value| (value * 1e7).round() as i64)).collect();
        (nodes, element.kind, element.block, with_ids.then_some(element.id))
    };
    let mut keys: Vec<_> = elements.into_iter().map(key).collect();
    keys.sort();
    keys
}

/// The expected positions of mid nodes come from VTK's parametric coordinates, so this checks every node order.
#[test]
fn every_encoding_gives_the_elements_that_gmsh_wrote() {
    let mut kinds = BTreeSet::new();
    for case in cases("gmsh") {
        for file in &case.files {
            let found = describe(&io::read(fixture(&format!("gmsh/{file}"))).unwrap());
            kinds.extend(found.iter().map(|element| element.kind.clone()));
            // Gmsh numbers elements anew when it writes version 2.2.
            let with_ids = !file.contains("2.2");
            assert_eq!(sorted(found, with_ids), sorted(case.elements.clone(), with_ids), "{file}");
        }
    }
    for kind in ["tri6", "quad8", "quad9", "tet10", "wedge15", "wedge18", "hex20", "hex27"] {
        assert!(kinds.contains(kind), "no fixture has a {kind}");
    }
}

#[test]
fn the_files_of_all_partitions_hold_each_element_once() {
    let read = |part| describe(&io::read(fixture(&format!("gmsh/split-4.1-ascii_{part}.msh"))).unwrap());
    assert_eq!(sorted((1..=4).flat_map(read), true), sorted(cases("gmsh").pop().unwrap().elements, true));
}

#[test]
fn a_cut_file_is_rejected_wherever_the_cut_is() {
    for file in &cases("gmsh")[0].files {
        let bytes = fs::read(fixture(&format!("gmsh/{file}"))).unwrap();
        for len in (0..bytes.trim_ascii_end().len()).rev().step_by(11) {
            assert!(read_bytes(file, &bytes[..len]).is_err(), "{file} cut to {len} bytes");
        }
    }
}

const VERSION_2: &str = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n30 0 0 0\n7 1 0 0\n9000000000 0 1 0\n8 1 1 0.5\n\
    $EndNodes\n$Elements\n2\n12 2 2 1 1 30 7 9000000000\n11 2 0 7 8 9000000000\n$EndElements\n";
const VERSION_4: &str = "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 4 7 9000000000\n2 1 0 4\n30 7 9000000000 8\n\
    0 0 0\n1 0 0\n0 1 0\n1 1 0.5\n$EndNodes\n$Elements\n1 2 11 12\n2 1 2 2\n12 30 7 9000000000\n11 7 8 9000000000\n$EndElements\n";

#[test]
fn tags_may_have_gaps_and_any_order() {
    for text in [VERSION_2, VERSION_4] {
        let found = describe(&read_bytes("a.msh", text).unwrap());
        assert_eq!((found[0].id, found[1].id), (12, 11));
        assert_eq!(found[1].nodes, [[1.0, 0.0, 0.0], [1.0, 1.0, 0.5], [0.0, 1.0, 0.0]]);
    }
}

#[test]
fn faults_name_their_line() {
    for text in [VERSION_2, VERSION_4] {
        let rejected = |edit, words| assert_edit_rejected("bad.msh", text, edit, words);
        rejected(("0.5", "-inf"), "not a finite number");
        rejected(("7 8 9000000000", "7 5 9000000000"), "element 11 uses node 5, which does not exist");
        rejected(("30 7 9000000000\n", "30 7 9000000000 8\n"), "element 12 does not have the 3 nodes");
    }
    let rejected = |text, edit, words| assert_edit_rejected("bad.msh", text, edit, words);
    rejected(VERSION_2, ("$Nodes\n4", "$Nodes\n4000000000000"), "the count is wrong");
    rejected(VERSION_2, ("$Elements\n2", "$Elements\n3"), "given as 3, but 2 follow");
    rejected(VERSION_2, ("8 1 1 0.5", "7 1 1 0.5"), "node 7 is given twice");
    rejected(VERSION_2, ("11 2 0", "11 999 0"), "999 is not an element type");
    rejected(VERSION_2, ("2.2", "3.0"), "version 3");
    rejected(VERSION_4, ("2 1 2 2", "2 1 2 4000000000000"), "the count is wrong");
    rejected(VERSION_4, ("1 2 11 12", "1 3 11 12"), "given as 3, but the blocks hold 2");
}

#[test]
fn big_endian_files_are_read() {
    let ints = |values: &[i32]| values.iter().flat_map(|value| value.to_be_bytes()).collect::<Vec<_>>();
    let node = |tag, at: [f64; 3]| [ints(&[tag]), at.map(f64::to_be_bytes).concat()].concat();
    let corners = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 3.0, 0.0]];
    let mut bytes = [&b"$MeshFormat\n2.2 1 8\n"[..], &ints(&[1]), b"\n$EndMeshFormat\n$Nodes\n3\n"].concat();
    bytes.extend((1..).zip(corners).flat_map(|(tag, at)| node(tag, at)).chain(*b"\n$EndNodes\n$Elements\n1\n"));
    let nodes_at = bytes.len() as u64 + 16;
    let with_last = |last| [&bytes[..], &ints(&[2, 1, 0, 5, 1, 2, last]), b"\n$EndElements\n"].concat();
    assert_eq!(describe(&read_bytes("a.msh", with_last(3)).unwrap())[0].nodes, corners);
    assert_rejected("a.msh", with_last(4), Some(Place::Byte(nodes_at)), "uses node 4");
}

#[test]
fn repeats_for_physical_groups_are_one_element_across_parallel_tasks() {
    let count = 40_000;
    let mut text = format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n", count + 2);
    for node in 0..count + 2 {
        writeln!(text, "{} {} {} 0", node + 1, node / 2, node % 2).unwrap();
    }
    writeln!(text, "$EndNodes\n$Elements\n{}", 3 * count).unwrap();
    for (element, group) in (1..=count).flat_map(|element| [0, 1, 2].map(|group| (element, group))) {
        // The last group turns its elements over.
        let [a, b] = if group == 2 { [2, 1] } else { [1, 2] }.map(|step| element + step);
        writeln!(text, "{} 2 2 {} 1 {element} {a} {b}", 3 * element + group, group + 1).unwrap();
    }
    let mesh = read_bytes("a.msh", text + "$EndElements\n").unwrap();
    assert_eq!(mesh.count(Family::Tri), count);
    assert_eq!(mesh.block_names(), ["surface 1+surface 2+surface 3"]);
    assert!((0..count).all(|index| mesh.element(index as usize).unwrap().id() == 3 * (index as i64 + 1)));
}

#[test]
fn a_true_duplicate_in_one_group_is_kept() {
    let text = VERSION_2.replace("11 2 0 7 8 9000000000", "11 2 2 1 1 30 7 9000000000");
    assert_eq!(read_bytes("a.msh", text).unwrap().count(Family::Tri), 2);
}
