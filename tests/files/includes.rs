//! How included files are found, and includes that would never end.

use meshgauge::io;

use crate::decks::folder_of;

type Directive = fn(usize) -> String;

const DIRECTIVES: [(&str, Directive); 2] =
    [("inp", |file| format!("*INCLUDE, INPUT={file}.inp\n")), ("bdf", |file| format!("INCLUDE '{file}.bdf'\n"))];

/// The error from files 0, 1, ..., of which each includes those that `names` gives.
fn errors(count: usize, names: impl Fn(usize) -> Vec<usize>) -> [String; 2] {
    DIRECTIVES.map(|(extension, directive)| {
        let file = |file| (format!("{file}.{extension}"), names(file).into_iter().map(directive).collect::<String>());
        let folder = folder_of(&(0..count).map(file).collect::<Vec<_>>());
        io::read(folder.path().join(format!("0.{extension}"))).unwrap_err().to_string()
    })
}

#[test]
fn a_cycle_is_named_where_it_closes() {
    for error in errors(3, |file| vec![(file + 1) % 3]) {
        assert!(error.contains("2.") && error.contains("line 1") && error.contains("cycle"), "{error}");
    }
}

#[test]
fn nesting_is_limited() {
    for error in errors(100, |file| vec![file + 1]) {
        assert!(error.contains("more than 64 deep"), "{error}");
    }
}

#[test]
fn includes_that_multiply_are_stopped() {
    for error in errors(12, |file| vec![file + 1; if file < 11 { 10 } else { 0 }]) {
        assert!(error.contains("included again more than 10000 times"), "{error}");
    }
}

#[test]
fn a_folder_is_not_included() {
    let folder = folder_of(&[("a.bdf", "INCLUDE 'mesh'\n"), ("mesh/b.bdf", "")]);
    let error = io::read(folder.path().join("a.bdf")).unwrap_err().to_string();
    assert!(error.contains("line 1") && error.contains("not a regular file"), "{error}");
}

#[test]
fn a_name_may_be_written_as_on_windows() {
    let mesh = "*NODE\n1,0,0\n2,1,0\n3,0,1\n*ELEMENT,TYPE=S3\n1,1,2,3\n";
    let folder = folder_of(&[("a.inp", "*INCLUDE, INPUT=.\\MESH\\PLATE.INP\n"), ("Mesh/plate.inp", mesh)]);
    assert_eq!(io::read(folder.path().join("a.inp")).unwrap().element_count(), 1);
}
