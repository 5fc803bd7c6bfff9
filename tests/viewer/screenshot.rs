//! The command, on a machine without a display.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;
use std::process::Command;

use meshgauge::io;

use crate::user::{is_magenta, is_worst, squares};

/// The exit status and standard error.
fn view(folder: &Path, args: &str) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_meshgauge"));
    command.current_dir(folder).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    let output = command.arg("view").args(args.split(' ')).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_screenshot_has_the_scene_and_its_legend() {
    let folder = tempfile::tempdir().unwrap();
    let mut points: Vec<_> = (0..9).map(|node| squares().point(node).unwrap()).collect();
    points[4] = [1.75, 1.75, 0.0];
    io::write_vtu(folder.path().join("bent.vtu"), &squares().with_points(points).unwrap()).unwrap();
    let (status, message) = view(folder.path(), "bent.vtu --screenshot out.png --size 701x500");
    assert_eq!(status, Some(0), "{message}");

    let file = BufReader::new(File::open(folder.path().join("out.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    assert_eq!(reader.info().size(), (701, 500));
    let mut pixels = vec![[0; 3]; 701 * 500];
    reader.next_frame(pixels.as_flattened_mut()).unwrap();
    let count = |columns: std::ops::Range<usize>, test: fn([u8; 3]) -> bool| {
        pixels.chunks(701).skip(56).flat_map(|row| &row[columns.clone()]).filter(|&&pixel| test(pixel)).count()
    };
    assert!(count(0..501, is_magenta) > 2000, "the inverted element");
    assert!(count(501..701, is_worst) > 100, "the bad end of the legend");
    assert!(count(501..701, is_magenta) > 50, "the legend's entry for invalid elements");
}

#[test]
#[ignore = "needs a GPU driver"]
fn what_cannot_be_shown_is_refused_with_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    io::write_vtu(folder.path().join("flat.vtu"), &squares()).unwrap();
    fs::copy(folder.path().join("flat.vtu"), folder.path().join("mesh.png")).unwrap();
    fs::write(folder.path().join("line.inp"), "*NODE\n1,0,0,0\n2,1,0,0\n*ELEMENT,TYPE=T3D2\n1,1,2\n").unwrap();
    let mut cases = vec![
        ("line.inp --screenshot out.png", "no element"),
        ("flat.vtu --screenshot out.png -m volume", "volume is not a metric of its elements (quad)"),
        ("flat.vtu --screenshot out.png --clip z", "flat along that axis"),
        ("flat.vtu --screenshot out.png --range 2..1", "expected a range"),
        ("flat.vtu --screenshot out.png --size 0x0", "expected a size"),
        ("flat.vtu --screenshot out.png --adapter nonesuch", "none is named \"nonesuch\""),
        ("flat.vtu --screenshot out.jpg", "must end in .png"),
        ("mesh.png --screenshot mesh.png", "will not be overwritten"),
    ];
    if cfg!(target_os = "linux") {
        cases.push(("flat.vtu", "`--screenshot out.png` needs no display"));
    }
    for (args, cause) in cases {
        let (status, message) = view(folder.path(), args);
        assert!(status == Some(2) && message.contains(cause), "{args}: {status:?} {message}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
}
