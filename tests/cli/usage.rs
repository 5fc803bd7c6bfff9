//! Bad usage and bad input end with status 2 and the cause.

use crate::support::*;

#[test]
fn bad_options_are_explained() {
    let folder = Folder::new().with("few.txt", "1 2").with("bad.txt", "1\n2 -3\n");
    for (arguments, words) in [
        ("", "Usage"),
        ("eval", "<FILE>"),
        ("boxes.inp -m scaled_jacobain", "did you mean `scaled_jacobian`?"),
        ("boxes.inp --require scaled_jacobian", "quoted for the shell"),
        ("boxes.inp --backend fast", "choose from auto, gpu, cpu, reference"),
        ("boxes.inp --threads 0", "--threads"),
        ("boxes.inp --memory-limit 3X", "such as 512M"),
        ("boxes.inp --reference-size -1", "must be positive"),
        ("boxes.inp --tmop-gamma 2", "between 0 and 1"),
        ("boxes.inp -m tmop --tmop-target-file few.txt -o a.csv", "2 target sizes for 4 cells"),
        ("boxes.inp -m tmop --tmop-target-file bad.txt", "bad.txt: line 2: expected a positive target size"),
        ("boxes.inp -o a.csv -o a.txt", "a.txt: the name must end in .vtu, .csv or .html"),
        ("boxes.inp --failing a.html", "must end in .vtu or .csv"),
        ("boxes.inp -o a.vtu -o absent/a.csv", "absent/a.csv"),
    ] {
        folder.assert_refused(arguments, words);
    }
}

#[test]
fn bad_input_is_named_and_leaves_no_output() {
    let grid = "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 500 500 500\n";
    let folder = (Folder::new().with("cut.inp", &BOXES[..BOXES.len() - 10]).with("grid.vtk", grid))
        .with("lines.inp", BOXES.split("*ELEMENT,TYPE=C3D8").next().unwrap());
    for (arguments, words) in [
        ("absent.msh", "absent.msh: "),
        ("cut.inp", "cut.inp: line 24"),
        ("lines.inp", "lines.inp: no element can be measured"),
        ("boxes.inp --format gmsh", "boxes.inp: "),
        ("grid.vtk --memory-limit 1.5KiB", "more than the limit of 1536"),
        ("grid.vtk", "limit"),
    ] {
        folder.assert_refused(&format!("{arguments} -o a.vtu -o a.csv -o a.html --json a.json"), words);
    }
}

#[test]
fn completions_know_commands_options_and_metrics() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Folder::new().succeed(&format!("completions {shell}")).out;
        assert!(["eval", "reduce-collapsed", "scaled_jacobian"].iter().all(|word| script.contains(word)), "{shell}");
    }
}
