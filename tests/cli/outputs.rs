//! Per-element output, and the safety of every output.

use meshgauge::io::{self, ValuesWriter};
use meshgauge::{ElementType, Evaluator, Mesh, Metric, Request};

use crate::support::*;

fn column(csv: &str, position: usize) -> Vec<&str> {
    csv.lines().skip(1).map(|line| line.split(',').nth(position).unwrap()).collect()
}

#[test]
fn a_csv_has_a_row_for_each_measured_element() {
    let folder = Folder::new();
    folder.succeed("boxes.inp -m volume,area,edge_ratio -o a.CSV --backend cpu");
    let csv = folder.read("a.CSV");
    let rows =
        "index,element_id,block,family,status,volume,edge_ratio\n1,10,cube,hex,0,1.0,1.0\n2,20,rest,hex,0,2.0,2.0\n";
    assert!(csv.starts_with(rows) && csv.lines().count() == 4, "{csv}");
}

#[test]
fn failing_elements_are_those_invalid_or_beyond_a_requirement_or_else_a_range() {
    let folder = Folder::new().with("a.inp", inverted());
    for (arguments, ids) in [
        ("boxes.inp", &["30"][..]),
        ("boxes.inp --require valid", &[]),
        ("boxes.inp --require volume<1.5", &["20"]),
        ("a.inp --require skew<0.5", &["10", "30"]),
    ] {
        folder.run(&format!("{arguments} --failing a.csv --failing a.vtu"));
        assert_eq!(column(&folder.read("a.csv"), 1), ids, "{arguments}");
    }
    let mesh = io::read(folder.path("a.vtu")).unwrap();
    assert_eq!((mesh.node_count(), mesh.element(1).unwrap().id()), (12, 30));
}

#[test]
fn names_are_no_formulas() {
    let folder = Folder::new().with("a.msh", named_triangles(&["=1+1".into(), "a,b;@c".into()]));
    folder.succeed("a.msh -m area -o a.csv");
    assert!(folder.read("a.csv").ends_with("0,1,'=1+1,tri,0,0.25\n1,2,\"a,b;'@c\",tri,0,0.25\n"));
}

/// Triangles of area ½, but for every thousandth, which has a repeated node.
fn strip(count: u32) -> Mesh<'static> {
    let points: Vec<_> = (0..count + 2).map(|node| [f64::from(node / 2), f64::from(node % 2)]).collect();
    let cell = |at: u32| if at % 1000 == 999 { [at, at, at + 1] } else { [at, at + 2 - at % 2, at + 1 + at % 2] };
    Mesh::new(points, ElementType::Tri3, (0..count).map(cell).collect::<Vec<_>>()).unwrap()
}

#[test]
fn values_stream_through_parts_and_pieces() {
    let folder = Folder::new();
    let pieces = [strip(40_000), strip(2000)];
    let request = Request::new(Metric::Area);
    let expected: Vec<_> = (1..=42).map(|thousand| (1000 * thousand - 1).to_string()).collect();
    for limit in [1, u64::MAX] {
        let mut writer = ValuesWriter::csv(folder.path("a.csv")).unwrap().only_failing(&request);
        let evaluator = Evaluator::builder().backend(meshgauge::Backend::Cpu).memory_limit(limit).build().unwrap();
        evaluator.stream(&pieces[..], &request, |piece, values| writer.write(piece, values)).unwrap();
        writer.finish().unwrap();
        let csv = folder.read("a.csv");
        assert!(column(&csv, 0) == expected && column(&csv, 5) == ["0.0"; 42], "{csv}");
    }
}

#[test]
fn point_arrays_must_fit_their_piece() {
    let folder = Folder::new();
    let mesh = strip(2);
    let values = Evaluator::new().evaluate(&mesh, &Request::default().keep_values(true)).unwrap().values.unwrap();
    let write = |heights: &[f64]| {
        let mut writer = ValuesWriter::vtu(folder.path("a.vtu"))?;
        writer.point_array("a<b", heights)?;
        writer.write(&mesh, &values).and_then(|()| writer.finish())
    };
    assert!(write(&[1.0]).unwrap_err().to_string().contains("1 values for 4 nodes"));
    assert_eq!(folder.names(), ["boxes.inp"]);
    let heights = [1.5, 2.5, 3.5, 4.5];
    write(&heights).unwrap();
    let file = std::fs::read(folder.path("a.vtu")).unwrap();
    assert!(String::from_utf8_lossy(&file).contains("<PointData>\n  <DataArray type=\"Float64\" Name=\"a&lt;b\""));
    assert!(file.windows(32).any(|bytes| bytes == heights.map(f64::to_ne_bytes).concat()));
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let folder =
        Folder::new().with("a.vtu", BOXES).with("main.inp", "*INCLUDE,INPUT=a.vtu\n").with("sizes.csv", "1 1 1 1");
    std::fs::hard_link(folder.path("a.vtu"), folder.path("linked.vtu")).unwrap();
    for arguments in [
        "a.vtu -o a.vtu",
        "a.vtu --failing ./a.vtu",
        "a.vtu --json linked.vtu",
        "main.inp -o a.vtu",
        "boxes.inp --tmop-target-file sizes.csv -o sizes.csv",
    ] {
        folder.assert_refused(arguments, "is an input");
    }
    assert_eq!(folder.read("a.vtu"), BOXES);
    folder.assert_refused("boxes.inp -o b.csv --failing ./b.csv", "two outputs");
}

/// The input is a pipe that stays open, so the command waits with its temporary files made.
#[cfg(unix)]
#[test]
fn an_interrupt_leaves_the_old_output_and_nothing_else() {
    use std::os::unix::process::ExitStatusExt;

    for signal in [2, 15] {
        let folder = Folder::new().with("a.csv", "old");
        let mut child =
            folder.command("/dev/stdin -o a.csv -o b.vtu").stdin(std::process::Stdio::piped()).spawn().unwrap();
        let _open = child.stdin.take();
        while folder.names().len() < 4 {
            assert_eq!(child.try_wait().unwrap(), None);
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        assert!(
            folder.program("sh").arg("-c").arg(format!("kill -{signal} {}", child.id())).status().unwrap().success()
        );
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert!(folder.names() == ["a.csv", "boxes.inp"] && folder.read("a.csv") == "old");
    }
}
