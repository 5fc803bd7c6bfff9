//! The report on the screen.

use crate::support::*;

#[test]
fn the_sample_takes_one_plain_screen() {
    let run = Folder::new()
        .with("bracket.msh", std::fs::read(project_file("samples/bracket.msh")).unwrap())
        .succeed("bracket.msh");
    assert!(run.out.lines().count() < 24 && run.out.lines().all(|line| line.chars().count() <= 80), "{}", run.out);
    assert!(!run.out.contains('\u{1b}') && run.err.is_empty(), "{run:?}");
}

#[test]
fn the_screen_has_the_statistics_the_worst_element_and_the_verdict() {
    let words = Folder::new().succeed("boxes.inp").words();
    for expected in [
        "3 elements · 16 nodes · 2 blocks",
        "not measured: 1 line",
        "volume 1.000 1.333 2.000",
        "≤ 0.5 33.3%",
        "hex 30 skew 0.7071 1.0000, 0.5000, 1.5000 rest VALID",
        "1 hex element (33.3%) has a poor skew, above 0.5.",
    ] {
        assert!(words.contains(expected), "{expected:?} is not in {words:?}");
    }
}

#[test]
fn the_verdict_claims_no_more_than_was_checked() {
    let folder = Folder::new().with("a.inp", inverted());
    for (arguments, expected) in [
        ("boxes.inp -m scaled_jacobian,jacobian_ratio", "FIT No element is inverted, degenerate or folded."),
        ("boxes.inp -m scaled_jacobian", "CORNERS VALID No corner is inverted or degenerate."),
        ("boxes.inp -m volume,jacobian_ratio", "VALID No element is inverted, degenerate or folded. No metric"),
        ("a.inp", "NOT FIT 1 element is inverted."),
        ("a.inp", "1 inverted hex id 10 "),
        ("a.inp", "and 1 unbounded"),
        ("a.inp --worst 0", "1 inverted hex NOT FIT"),
        ("a.inp --require skew<1", "PASSED The requirement holds. 1 element is inverted."),
        ("boxes.inp --require volume<1.5", "✗ volume<1.5 not met by 1 of 3 elements (33.3%) FAILED"),
        ("boxes.inp --blocks", "block rest hex 2"),
    ] {
        let words = folder.run(arguments).words();
        assert!(words.contains(expected), "{arguments}: {expected:?} is not in {words:?}");
    }
}

#[test]
fn colour_can_be_forced_and_forbidden() {
    let folder = Folder::new();
    let mut command = folder.command("boxes.inp");
    assert!(Run::of(command.env("CLICOLOR_FORCE", "1")).out.contains('\u{1b}'));
    assert!(!Run::of(command.env("NO_COLOR", "1")).out.contains('\u{1b}'));
}

#[test]
fn metrics_that_do_not_apply_get_a_warning() {
    let folder = Folder::new();
    assert!(folder.succeed("boxes.inp -m area").err.starts_with("warning: no requested metric is defined"));
    assert_eq!(folder.json("boxes.inp -m area")["warnings"].as_array().unwrap().len(), 1);
    assert!(folder.succeed("boxes.inp --require area>0").err.contains("applies to no element"));
}

#[test]
fn names_cannot_steer_the_terminal() {
    let names = ["\u{1b}]0;title\u{7}".into(), "\u{9b}2J\u{202e}".into()];
    let folder = Folder::new().with("a.msh", named_triangles(&names));
    for arguments in ["a.msh --blocks", "a.msh --json -", "absent\u{9b}\u{7}.msh"] {
        let Run { out, err, .. } = Run::of(folder.command(arguments).env("CLICOLOR_FORCE", "1"));
        let text = out + &err;
        assert!(
            text.contains("9b") && !text.contains(['\u{7}', '\u{9b}', '\u{202e}']) && !text.contains("\u{1b}]"),
            "{text:?}"
        );
    }
    assert_eq!(folder.json("a.msh")["blocks"][1]["name"], names[1]);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    for (arguments, status) in [
        ("boxes.inp", 0),
        ("boxes.inp --json - --require skew<0.1", 1),
        ("metrics", 0),
        ("completions bash", 0),
        ("--help", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(folder.command(arguments).stdout(writer));
        assert_eq!((run.status, run.err.as_str()), (Some(status), ""), "{arguments}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let run = Run::of(Folder::new().command("boxes.inp").stdout(std::fs::File::create("/dev/full").unwrap()));
    assert!(run.status == Some(2) && run.err.contains("standard output"), "{run:?}");
}
