//! The HTML report of extreme meshes. The browser tests in `tests/python` look at it.

use std::fmt::Write;

use crate::support::*;

/// Scattered elements of every family, which compress badly, in blocks with long names that must be escaped.
fn noise(count: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut names = String::new();
    let mut nodes = String::new();
    let mut elements = String::new();
    for element in 1..=count {
        // Gmsh's types, with their dimensions and numbers of nodes.
        let (kind, dimension, corners) =
            [(2, 2, 3), (3, 2, 4), (4, 3, 4), (5, 3, 8), (6, 3, 6), (7, 3, 5)][element % 6];
        _ = writeln!(names, "{dimension} {element} \"{element}{}\"", "&'".repeat(200));
        _ = write!(elements, "{element} {kind} 2 {element} {element}");
        let centre = [(); 3].map(|()| random.f64());
        for node in 8 * element..8 * element + 8 {
            let [x, y, z] = centre.map(|part| part + 0.05 * random.f64());
            _ = writeln!(nodes, "{node} {x} {y} {z}");
        }
        for corner in 0..corners {
            _ = write!(elements, " {}", 8 * element + corner);
        }
        elements.push('\n');
    }
    format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{count}\n{names}$EndPhysicalNames\n\
         $Nodes\n{}\n{nodes}$EndNodes\n$Elements\n{count}\n{elements}$EndElements\n",
        8 * count
    )
}

#[test]
fn the_page_stays_under_two_megabytes() {
    let folder = Folder::new().with("noise.msh", noise(1500));
    let requirements: String = (0..150).map(|step| format!(" --require shape>0.{step:03}")).collect();
    assert_eq!(folder.run(&format!("noise.msh -m all --worst 1000000000 -o a.html{requirements}")).status, Some(1));
    let page = folder.read("a.html");
    assert!(page.len() < 2_000_000, "{} bytes", page.len());
    assert_eq!(page.matches("data:image/png;base64,iVBOR").count(), 4);
    assert!(page.contains("The worst 100 of 1,500 rows"));
}

#[test]
fn a_mesh_without_extent_or_of_huge_extent_gets_a_page() {
    for size in ["0", "1e300"] {
        let mesh = format!("*NODE\n1,0,0,0\n2,{size},0,0\n3,0,{size},0\n4,0,0,0\n*ELEMENT,TYPE=C3D4\n1,1,2,3,4\n");
        let folder = Folder::new().with("a.inp", mesh);
        let screen = folder.succeed("a.inp -m all -o a.html").out;
        let page = folder.read("a.html");
        let outside_pictures = page.split("base64,").map(|part| part.split_once('\'').map_or(part, |(_, rest)| rest));
        for text in [screen, outside_pictures.collect()] {
            assert!(text.contains("1 element is degenerate") && !text.contains("NaN"), "{size}: {text}");
        }
    }
}
