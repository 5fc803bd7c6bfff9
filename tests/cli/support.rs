//! Runs the command in a folder of its own, on meshes whose values are known.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// A line (id 5), a unit cube (10), a 2 × 1 × 1 box (20), and a cube whose top is pushed 1 along x, which gives
/// it 45° corners (30). The last two are in the block `rest`.
pub const BOXES: &str = "\
*NODE\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n\
9,3,0,0\n10,3,1,0\n11,3,0,1\n12,3,1,1\n13,1,0,2\n14,2,0,2\n15,2,1,2\n16,1,1,2\n\
*ELEMENT,TYPE=T3D2\n5,1,2\n*ELEMENT,TYPE=C3D8,ELSET=cube\n10,1,2,3,4,5,6,7,8\n\
*ELEMENT,TYPE=C3D8,ELSET=rest\n20,2,9,10,3,6,11,12,7\n30,5,6,7,8,13,14,15,16\n";

/// The same with the cube upside down.
pub fn inverted() -> String {
    BOXES.replace("10,1,2,3,4,5,6,7,8", "10,5,6,7,8,1,2,3,4")
}

pub fn project_file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

/// A temporary folder in which the command runs.
pub struct Folder(tempfile::TempDir);

/// The exit status, standard output and standard error of one run.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let out = String::from_utf8(output.stdout).unwrap();
        let err = String::from_utf8(output.stderr).unwrap();
        Self { status: output.status.code(), out, err }
    }

    /// Standard output with single spaces between its words.
    pub fn words(&self) -> String {
        self.out.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

impl Folder {
    /// Holds `boxes.inp`.
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap()).with("boxes.inp", BOXES)
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    /// The arguments are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_meshgauge"));
        command.args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    #[track_caller]
    pub fn succeed(&self, arguments: &str) -> Run {
        let run = self.run(arguments);
        assert_eq!(run.status, Some(0), "{arguments}: {run:?}");
        run
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        let run = self.run(&format!("{arguments} --json -"));
        serde_json::from_str(&run.out).unwrap_or_else(|error| panic!("{arguments}: {error}: {run:?}"))
    }

    /// Asserts exit status 2 with these words, and nothing written.
    #[track_caller]
    pub fn assert_refused(&self, arguments: &str, words: &str) {
        let before = self.names();
        let run = self.run(arguments);
        assert!(run.status == Some(2) && run.out.is_empty() && run.err.contains(words), "{arguments}: {run:?}");
        assert_eq!(self.names(), before, "{arguments}");
    }
}

/// A Gmsh file of right triangles, each in a block of its own with this name.
pub fn named_triangles(names: &[String]) -> String {
    let count = names.len();
    let lines = |line: &dyn Fn(usize) -> String| (1..=count).map(line).collect::<String>();
    let groups = lines(&|at| format!("2 {at} \"{}\"\n", names[at - 1]));
    let nodes = lines(&|at| format!("{} {at} 0 0\n{} {at} 1 0\n{} {at}.5 0 0\n", 3 * at, 3 * at + 2, 3 * at + 1));
    let elements = lines(&|at| format!("{at} 2 2 {at} {at} {} {} {}\n", 3 * at, 3 * at + 1, 3 * at + 2));
    format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{count}\n{groups}$EndPhysicalNames\n\
         $Nodes\n{}\n{nodes}$EndNodes\n$Elements\n{count}\n{elements}$EndElements\n",
        3 * count
    )
}
