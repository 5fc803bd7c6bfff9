//! A shader and its Rust twin have the same file and function names, and run the same stages in the same order.
//!
//! `src/kernels/X.rs` is the twin of `shaders/kernels/X.wgsl`. What exists on one side only is listed here with its
//! reason, and an entry that is no longer needed fails too.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Some files or functions without a twin.
struct Exception {
    reason: &'static str,
    /// A whole file is its path, and some of its functions are `path: name name`.
    items: &'static [&'static str],
}

const RUST_ONLY: &[Exception] = &[
    Exception {
        reason: "a shader leaves doubtful signs to the CPU, which is exact",
        items: &[
            "cell/exact",
            "cell/tet: rounded_tet",
            "cell/hex/frames: rounded_hex",
            "bernstein/bounds: sign_is_open is_unfinished",
        ],
    },
    Exception {
        reason: "the CPU refines bounds in any space, with a stack, where a shader has a fixed patch in registers",
        items: &[
            "bernstein/bounds: refine exact",
            "bernstein/lines: along_lines line_low",
            "bernstein/subdivision: len vertices lines take put_back with_line halve raise_to_sag",
            "bernstein/subdivision: least_vertex least_coefficient least_of",
        ],
    },
    Exception {
        reason: "the CPU makes the tables of curved elements, and the list of shader files, for both sides",
        items: &["bernstein/control", "bernstein/quadrature", "bernstein/space", "bernstein/table", "wgsl"],
    },
    Exception {
        reason: "the CPU gathers elements into lanes and rows, where a shader has a thread for each",
        items: &[
            "chunk",
            "each",
            "real/isa",
            "real/lanes",
            "real/scalar",
            "real/mod: load store lanes transpose whole_pack",
            "cell/mod",
            "cell/pass",
            "cell/context: new edge forget_edges constant get put put_bounded",
            "cell/hex/frames: reload_hex",
            "bernstein/curved: run",
            "node/mod: get",
        ],
    },
    Exception {
        reason: "WGSL has these built in, or writes them with `select`",
        items: &[
            "real/mod: splat sqrt abs min max clamp less above below at_least at_most select or_else any cubed",
            "vector: splat add sub mul neg dot cross unit select",
            "cell/output: code",
        ],
    },
    Exception {
        reason: "the CPU asks the plan what is wanted, where a shader is compiled for its metrics",
        items: &[
            "cell/context: wants",
            "cell/common",
            "cell/hex/mod: measure_sizes",
            "cell/tet: measure_sizes",
            "cell/output: put_surveyed",
        ],
    },
    Exception {
        reason: "Rust indexes corners and faces, which a shader spells out since an index costs registers",
        items: &["cell/hex/frames: at_corner corner_frame face_at", "cell/wedge: both_ends"],
    },
    Exception {
        reason: "the CPU measures an element of extreme size again, where a shader scales every element",
        items: &["cell/units: measure_rescaled size_in_element"],
    },
    Exception { reason: "each side has the series that suits its precision", items: &["math: small_arctangent"] },
];

const WGSL_ONLY: &[Exception] = &[
    Exception {
        reason: "a shader bounds its rounding errors, to know which elements the CPU must measure again",
        items: &[
            "noise",
            "cell/context: emit_noisy emit_or emit_in_mesh_units vouch store snap_to_acceptable",
            "cell/angles: skew_error",
            "cell/face: normal_noise diagonal_noise angles_with_turn",
            "cell/quad: noise_along",
            "cell/hex/frames: axis_noise",
            "bernstein/bounds: bound_noise is_surely_final",
            "bernstein/curved: coefficient_scale keep_noisy",
        ],
    },
    Exception {
        reason: "a shader must keep every number within the range of f32",
        items: &["cell/units: node", "cell/tmop: capped", "cell/hex/frames: frame_size"],
    },
    Exception {
        reason: "a thread has too few registers to keep all corners, faces or coefficients",
        items: &[
            "cell/hex/corners",
            "cell/hex/frames: all_faces",
            "bernstein/curved: edge_between push_vector vector_at coefficient_row take_crosses take_coefficient",
        ],
    },
    Exception {
        reason: "WGSL has no generic functions, so each shape of patch or line has its own",
        items: &[
            "bernstein/triquadratic",
            "bernstein/cubic",
            "bernstein/lines: quintic_low near_half",
            "bernstein/curved: tightened whole_patch along_listed_lines",
            "cell/hex/johnen: tightened whole_patch",
        ],
    },
    Exception { reason: "these stand for Rust's `each!`", items: &["vector: squares dots", "math: over"] },
    Exception {
        reason: "WGSL has no logarithm or exponential in f64",
        items: &["math: power_of_two exponent_of odd_series logarithm exponential"],
    },
];

/// A function or a macro in one of the two trees.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Function {
    /// The path within the tree, without the extension.
    file: String,
    name: String,
}

/// Every function of a tree, with the stages that it calls. A stage is a function whose name ends in `_metrics`.
type Tree = BTreeMap<Function, Vec<String>>;

fn rust_tree() -> Tree {
    read_tree("src/kernels")
}

fn wgsl_tree() -> Tree {
    read_tree("shaders/kernels")
}

fn read_tree(folder: &str) -> Tree {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut tree = Tree::new();
    let mut folders = vec![root.clone()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "rs" || extension == "wgsl") {
                let within = path.strip_prefix(&root).unwrap().with_extension("");
                let file = within.to_str().unwrap().replace('\\', "/");
                add_functions(&mut tree, &file, &fs::read_to_string(&path).unwrap());
            }
        }
    }
    tree
}

/// Adds the functions that a file has before its tests.
fn add_functions(tree: &mut Tree, file: &str, text: &str) {
    let mut current = None;
    for line in text.lines().take_while(|line| *line != "#[cfg(test)]") {
        let code = line.split("//").next().unwrap();
        let mut previous_word = "";
        for word in code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty()) {
            if previous_word == "fn" || previous_word == "macro_rules" {
                // WGSL has no generic functions, so `least3` and `least4` are both twins of `least`.
                let name = word.trim_end_matches(|c: char| c.is_ascii_digit());
                let function = Function { file: file.to_owned(), name: name.to_owned() };
                tree.entry(function.clone()).or_default();
                current = Some(function);
            } else if word.ends_with("_metrics")
                && let Some(caller) = &current
            {
                tree.get_mut(caller).unwrap().push(word.to_owned());
            }
            previous_word = word;
        }
    }
}

/// What is wrong with one side: functions without a twin or an exception, and exceptions that excuse nothing.
fn faults(own: &Tree, other: &Tree, exceptions: &[Exception]) -> Vec<String> {
    let mut alone: BTreeSet<&Function> = own.keys().filter(|function| !other.contains_key(function)).collect();
    let mut faults = Vec::new();
    for Exception { reason, items } in exceptions {
        for item in *items {
            if let Some((file, names)) = item.split_once(": ") {
                for name in names.split(' ') {
                    if !alone.remove(&Function { file: file.to_owned(), name: name.to_owned() }) {
                        faults.push(format!("{file}: {name} is gone or has a twin, but is listed because {reason}"));
                    }
                }
                continue;
            }
            let has_file = |tree: &Tree| tree.keys().any(|function| function.file == *item);
            if !has_file(own) || has_file(other) {
                faults.push(format!("{item} is gone or has a twin, but is listed because {reason}"));
            }
            alone.retain(|function| function.file != *item);
        }
    }
    for Function { file, name } in alone {
        faults.push(format!("{file}: {name} has no twin"));
    }
    faults
}

#[test]
fn every_rust_function_has_a_twin_or_a_reason() {
    let faults = faults(&rust_tree(), &wgsl_tree(), RUST_ONLY);
    assert!(faults.is_empty(), "src/kernels and RUST_ONLY disagree with the shaders: {faults:#?}");
}

#[test]
fn every_shader_function_has_a_twin_or_a_reason() {
    let faults = faults(&wgsl_tree(), &rust_tree(), WGSL_ONLY);
    assert!(faults.is_empty(), "shaders/kernels and WGSL_ONLY disagree with the Rust: {faults:#?}");
}

#[test]
fn twins_call_the_same_stages_in_the_same_order() {
    let wgsl = wgsl_tree();
    let mut compared = 0;
    for (function, stages) in rust_tree() {
        if let Some(shader_stages) = wgsl.get(&function) {
            assert_eq!(&stages, shader_stages, "the stages of {function:?} in Rust (left) and WGSL (right)");
            compared += stages.len();
        }
    }
    assert!(compared > 0, "no stages were found");
}

#[test]
fn a_renamed_function_and_a_needless_exception_are_noticed() {
    let mut rust = Tree::new();
    add_functions(&mut rust, "tri", "fn measure() {}\npub(super) fn area<R>() {} // fn in_a_comment");
    let mut wgsl = Tree::new();
    add_functions(&mut wgsl, "tri", "fn measure() {}\nfn size() {}");

    let needless = [Exception { reason: "of habit", items: &["tri: measure"] }];
    assert_eq!(
        faults(&rust, &wgsl, &needless),
        ["tri: measure is gone or has a twin, but is listed because of habit", "tri: area has no twin"]
    );
}
