//! The readers, and the list of formats.
//!
//! Each format has a file or a folder here, which starts with a constant `FORMAT`: a [`FormatEntry`] that holds
//! its names, a test that recognises it, and its reader. The list at the end of this file makes a variant of
//! [`Format`] from each. Parsing names, detection, help text, the mutation test and the fuzzer all follow from that
//! list. What readers have in common is in [`tools`].

pub(super) mod tools;

mod abaqus;
mod exodus;
mod gmsh;
mod medit;
mod nastran;
mod obj;
mod off;
mod ply;
mod stl;
mod su2;
#[cfg(test)]
mod test_folder;
pub(super) mod vtk;

use self::tools::entry::FormatEntry;

/// Defines [`Format`] from lines of the form `Variant => entry, rank N;`.
macro_rules! formats {
    ($($(#[doc = $doc:literal])+ $(#[cfg($condition:meta)])? $variant:ident => $entry:path, rank $rank:literal;)+) => {
        /// A format that can be read. Each may also be gzipped.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[doc = $doc])+ $(#[cfg($condition)])? $variant,)+
        }

        impl Format {
            /// Every format, in the order of the variants.
            pub(super) const VARIANTS: &[Self] = &[$($(#[cfg($condition)])? Self::$variant,)+];

            pub(super) fn entry(self) -> &'static FormatEntry {
                match self {
                    $($(#[cfg($condition)])? Self::$variant => &$entry,)+
                }
            }

            /// Formats are offered a file in rising order of rank, and the first to recognise it takes it.
            pub(super) fn rank(self) -> u32 {
                match self {
                    $($(#[cfg($condition)])? Self::$variant => $rank,)+
                }
            }
        }
    };
}

// A new format goes last, because the order of the variants is public. The surer its test, the lower its rank.
// Exodus takes every HDF5 file, so a format that looks inside one needs a lower rank than Exodus.
formats! {
    /// VTK's legacy `.vtk`.
    Vtk => vtk::legacy::FORMAT, rank 10;
    /// VTK's XML formats: `.vtu`, `.vtp`, `.vts`, `.vtr`, `.vti`, and their parallel forms such as `.pvtu`.
    VtkXml => vtk::xml::FORMAT, rank 20;
    /// Gmsh's `.msh`.
    Gmsh => gmsh::FORMAT, rank 30;
    /// Exodus II.
    Exodus => exodus::FORMAT, rank 40;
    /// Abaqus and CalculiX `.inp`.
    Abaqus => abaqus::FORMAT, rank 100;
    /// Nastran bulk data.
    Nastran => nastran::FORMAT, rank 120;
    /// Medit's `.mesh` and `.meshb`.
    Medit => medit::FORMAT, rank 50;
    /// SU2's `.su2`.
    Su2 => su2::FORMAT, rank 90;
    /// STL.
    Stl => stl::FORMAT, rank 70;
    /// Wavefront OBJ.
    Obj => obj::FORMAT, rank 110;
    /// Stanford PLY.
    Ply => ply::FORMAT, rank 60;
    /// The Object File Format.
    Off => off::FORMAT, rank 80;
    /// A folder of triangles, which exists only in unit tests.
    #[cfg(test)]
    TestFolder => test_folder::FORMAT, rank 1000;
}
