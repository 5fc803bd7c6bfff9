//! Meshes: a file, or the caller's arrays, which are read anew by each evaluation.

use std::ffi::{c_int, c_void};

use meshgauge::io::{self, MeshFile, ReadOptions};
use meshgauge::{ElementType, Elements, Error, Family, Indices, Mesh, Pieces};

use crate::boundary::{Failure, Out, Result, Text, array, create, destructors, given, guarded};

/// Holds pointers and not slices, since a solver moves its nodes between evaluations.
pub enum Source {
    File(Box<MeshFile>),
    Arrays { points: *const [f64; 3], node_count: usize, groups: Vec<Group> },
}

/// The elements of one call to `meshgauge_mesh_add`.
pub struct Group {
    kind: ElementType,
    count: usize,
    nodes: *const c_void,
    /// A `meshgauge_numbering`.
    numbering: c_int,
    block: String,
    ids: *const i64,
    ghosts: *const u8,
}

fn from_zero<T: Copy + Into<i64>>(nodes: &[T]) -> Vec<i64> {
    nodes.iter().map(|&node| node.into().saturating_sub(1)).collect()
}

impl Group {
    /// # Safety
    /// The arrays must be alive and unchanging while the elements are.
    unsafe fn elements(&self) -> Result<Elements<'_>> {
        let len = self.count.saturating_mul(self.kind.node_count());
        let narrow = || unsafe { array(self.nodes.cast::<i32>(), len, "the nodes") };
        let wide = || unsafe { array(self.nodes.cast::<i64>(), len, "the nodes") };
        let nodes: Indices = match self.numbering {
            0 => narrow()?.into(),
            1 => wide()?.into(),
            2 => from_zero(narrow()?).into(),
            _ => from_zero(wide()?).into(),
        };
        let mut elements = Elements::new(self.kind, nodes).block(&self.block);
        if !self.ids.is_null() {
            elements = elements.ids(unsafe { array(self.ids, self.count, "the ids") }?);
        }
        if !self.ghosts.is_null() {
            let flags = unsafe { array(self.ghosts, self.count, "the ghost flags") }?;
            elements = elements.ghosts(flags.iter().map(|&flag| u8::from(flag != 0)).collect::<Vec<_>>());
        }
        Ok(elements)
    }
}

impl Source {
    /// Checks the mesh, and lends it to `work`.
    ///
    /// # Safety
    /// The arrays must be alive, and must not change meanwhile.
    pub unsafe fn lend<T>(&self, work: impl FnOnce(&dyn Pieces) -> meshgauge::Result<T>) -> Result<T> {
        match self {
            Self::File(file) => Ok(work(&**file)?),
            Self::Arrays { points, node_count, groups } => {
                let mut builder = Mesh::builder(unsafe { array(*points, *node_count, "the coordinates") }?);
                for group in groups {
                    builder = builder.elements(unsafe { group.elements() }?);
                }
                Ok(work(&builder.build()?)?)
            }
        }
    }
}

fn groups_of(mesh: Option<&mut Source>) -> Result<&mut Vec<Group>> {
    match given(mesh, "the mesh")? {
        Source::Arrays { groups, .. } => Ok(groups),
        Source::File(_) => Err(Failure::argument("a mesh from a file cannot be changed")),
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_mesh_new(
    node_count: usize,
    points: *const [f64; 3],
    out: Out<Option<Box<Source>>>,
) -> c_int {
    create(out, || Ok(Source::Arrays { points, node_count, groups: Vec::new() }))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_mesh_add(
    mesh: Option<&mut Source>,
    family: Text,
    nodes_per_element: usize,
    count: usize,
    nodes: *const c_void,
    numbering: c_int,
) -> c_int {
    guarded(|| {
        let family: Family = family.required("the family")?.parse()?;
        let kind = ElementType::of(family, nodes_per_element)
            .ok_or_else(|| Error::InvalidMesh(format!("no {family} element has {nodes_per_element} nodes")))?;
        if !(0..4).contains(&numbering) {
            return Err(Failure::argument(format!("{numbering} is not a meshgauge_numbering")));
        }
        let (block, ids, ghosts) = Default::default();
        groups_of(mesh)?.push(Group { kind, count, nodes, numbering, block, ids, ghosts });
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_mesh_label(
    mesh: Option<&mut Source>,
    block: Text,
    ids: *const i64,
    ghosts: *const u8,
) -> c_int {
    guarded(|| {
        let group = groups_of(mesh)?.last_mut().ok_or_else(|| Failure::argument("no elements have been added"))?;
        (group.block, group.ids, group.ghosts) = (block.optional()?.unwrap_or_default().into(), ids, ghosts);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_mesh_open(path: Text, wedge_order: Text, out: Out<Option<Box<Source>>>) -> c_int {
    create(out, || {
        let options = ReadOptions::new().wedge_order(wedge_order.optional()?.unwrap_or("auto").parse()?);
        Ok(Source::File(Box::new(io::open(path.required("the path")?, &options)?)))
    })
}

destructors!(meshgauge_mesh_free: Source);
