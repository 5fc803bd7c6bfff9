//! The release's commands and flags are accepted, and end with the same exit status.

use crate::shell::{Shell, entries};

fn assert_exit_statuses(list: &str) {
    let shell = Shell::new();
    let lines: Vec<_> = entries(list).collect();
    assert!(!lines.is_empty());
    let mut faults = Vec::new();
    for line in lines {
        let expected = line.split_once("# exit status ").map_or(0, |(_, status)| status.parse().unwrap());
        let output = shell.run(line);
        if output.status.code() != Some(expected) {
            faults.push(format!("{line}\n{}: {}", output.status, String::from_utf8_lossy(&output.stderr)));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn on_the_cpu() {
    assert_exit_statuses(include_str!("release/commands.txt"));
}

#[test]
#[ignore = "needs a GPU driver"]
fn on_the_gpu() {
    assert_exit_statuses(include_str!("release/gpu-commands.txt"));
}

#[test]
#[cfg(feature = "viewer")]
#[ignore = "needs a GPU driver"]
fn of_the_viewer() {
    assert_exit_statuses(include_str!("release/view-commands.txt"));
}
