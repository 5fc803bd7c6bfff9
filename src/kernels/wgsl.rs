//! The WGSL twins of the kernels, and the files that each needs.

use crate::mesh::Family;

/// A file of `shaders/`, built into the library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ShaderFile {
    /// From `shaders/`, without the extension.
    pub(crate) path: &'static str,
    pub(crate) text: &'static str,
}

/// A list of [`ShaderFile`]s from their paths.
macro_rules! shader_files {
    ($($path:literal),* $(,)?) => {
        &[$($crate::kernels::wgsl::ShaderFile {
            path: $path,
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/", $path, ".wgsl")),
        }),*]
    };
}
pub(crate) use shader_files;

/// The arithmetic that every kernel uses.
pub(crate) const MATH: &[ShaderFile] =
    shader_files!("kernels/real/mod", "kernels/vector", "kernels/math", "kernels/noise");

/// The bounds of the determinant, which the kernels of cells and of curved elements share.
pub(crate) const BOUNDS: &[ShaderFile] = shader_files!("kernels/bernstein/mod");

/// The stage that measures curved elements before their family's kernel runs.
pub(crate) const CURVED: &[ShaderFile] = shader_files!(
    "kernels/bernstein/bounds",
    "kernels/bernstein/lines",
    "kernels/bernstein/subdivision",
    "kernels/bernstein/cubic",
    "kernels/bernstein/curved"
);

/// What the kernels of all families share.
pub(crate) const CELL: &[ShaderFile] = shader_files!(
    "kernels/cell/context",
    "kernels/cell/units",
    "kernels/cell/output",
    "kernels/cell/angles",
    "kernels/cell/face",
    "kernels/cell/tmop"
);

/// The files that define `measure_node`.
pub(crate) const NODE: &[ShaderFile] = shader_files!("kernels/node/mod", "kernels/node/fan", "kernels/node/truncation");

/// The files that define a family's `measure`.
pub(crate) fn of_family(family: Family) -> &'static [ShaderFile] {
    match family {
        Family::Tri => shader_files!("kernels/cell/tri"),
        Family::Quad => shader_files!("kernels/cell/quad"),
        Family::Tet => shader_files!("kernels/cell/tet"),
        Family::Pyramid => shader_files!("kernels/cell/pyramid"),
        Family::Wedge => shader_files!("kernels/cell/wedge"),
        Family::Knife => shader_files!("kernels/cell/knife"),
        Family::Hex => shader_files!(
            "kernels/bernstein/bounds",
            "kernels/bernstein/lines",
            "kernels/bernstein/subdivision",
            "kernels/bernstein/triquadratic",
            "kernels/cell/hex/mod",
            "kernels/cell/hex/frames",
            "kernels/cell/hex/corners",
            "kernels/cell/hex/verdict",
            "kernels/cell/hex/johnen",
            "kernels/cell/hex/grandy",
            "kernels/cell/hex/tau",
            "kernels/cell/hex/knupp",
            "kernels/cell/hex/tmop",
        ),
    }
}
