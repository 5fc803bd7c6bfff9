//! `meshgauge_mesh`: a file, or the caller's arrays, which each evaluation reads anew.

use std::ffi::{c_int, c_void};
use std::ptr;

use meshgauge::io::{self, MeshFile, ReadOptions};
use meshgauge::{ElementType, Elements, Family, Indices, Mesh, Pieces};

use crate::arguments::{Text, array, non_null};
use crate::failure::{Code, Failure, Result, guarded};
use crate::outputs::{Handle, Out, create, destroy};

/// What a mesh handle holds. It keeps pointers and not slices, since a solver moves its nodes between evaluations.
pub enum MeshSource {
    File(Box<MeshFile>),
    Arrays { points: *const [f64; 3], node_count: usize, groups: Vec<ElementGroup> },
}

/// The elements of one call to `meshgauge_mesh_add`, with what `meshgauge_mesh_label` has said of them.
pub struct ElementGroup {
    element_type: ElementType,
    count: usize,
    /// The node numbers of each element in turn, of the type that `numbering` gives.
    nodes: *const c_void,
    numbering: Numbering,
    block: String,
    /// Null, or one for each element.
    ids: *const i64,
    /// Null, or one for each element.
    ghosts: *const u8,
}

/// `meshgauge_numbering`.
#[derive(Clone, Copy)]
enum Numbering {
    Int32From0,
    Int64From0,
    Int32From1,
    Int64From1,
}

impl Numbering {
    /// C can pass any integer as an enum, so the argument arrives as one.
    fn from_code(code: c_int) -> Result<Self> {
        match code {
            0 => Ok(Self::Int32From0),
            1 => Ok(Self::Int64From0),
            2 => Ok(Self::Int32From1),
            3 => Ok(Self::Int64From1),
            _ => Err(Failure::new(Code::Argument, format!("{code} is not a meshgauge_numbering"))),
        }
    }
}

/// A copy of node numbers that count from 1, counting from 0.
fn from_zero<T: Copy + Into<i64>>(nodes: &[T]) -> Vec<i64> {
    nodes.iter().map(|&node| node.into().saturating_sub(1)).collect()
}

impl ElementGroup {
    /// # Safety
    /// The caller's array of nodes must stay alive and unchanged while the result is used.
    unsafe fn connectivity(&self) -> Result<Indices<'_>> {
        // A product that overflows is too long for `array`, which refuses it.
        let len = self.count.saturating_mul(self.element_type.node_count());
        // SAFETY: `meshgauge_mesh_add` was given `len` numbers of the type that `numbering` names, and each arm reads
        // that type. Our caller vouches for their lifetime.
        let connectivity = unsafe {
            match self.numbering {
                Numbering::Int32From0 => array(self.nodes.cast::<i32>(), len, "the nodes")?.into(),
                Numbering::Int64From0 => array(self.nodes.cast::<i64>(), len, "the nodes")?.into(),
                Numbering::Int32From1 => from_zero(array(self.nodes.cast::<i32>(), len, "the nodes")?).into(),
                Numbering::Int64From1 => from_zero(array(self.nodes.cast::<i64>(), len, "the nodes")?).into(),
            }
        };
        Ok(connectivity)
    }

    /// # Safety
    /// The caller's arrays must stay alive and unchanged while the result is used.
    unsafe fn elements(&self) -> Result<Elements<'_>> {
        // SAFETY: our caller vouches for the array of nodes.
        let connectivity = unsafe { self.connectivity() }?;
        let mut elements = Elements::new(self.element_type, connectivity).block(&self.block);
        if !self.ids.is_null() {
            // SAFETY: `meshgauge_mesh_label` was given an id for each element, and our caller vouches for the array.
            let ids = unsafe { array(self.ids, self.count, "the ids") }?;
            elements = elements.ids(ids);
        }
        if !self.ghosts.is_null() {
            // SAFETY: `meshgauge_mesh_label` was given a flag for each element, and our caller vouches for the array.
            let flags = unsafe { array(self.ghosts, self.count, "the ghost flags") }?;
            // The library reads VTK's bits, of which only some mean a ghost. In C, any flag but 0 does.
            let flags: Vec<u8> = flags.iter().map(|&flag| u8::from(flag != 0)).collect();
            elements = elements.ghosts(flags);
        }
        Ok(elements)
    }
}

impl MeshSource {
    /// Checks the mesh, and lends it to `work`.
    ///
    /// # Safety
    /// The arrays from which the mesh was made must stay alive and unchanged during the call.
    pub unsafe fn lend<T>(&self, work: impl FnOnce(&dyn Pieces) -> meshgauge::Result<T>) -> Result<T> {
        match self {
            Self::File(file) => Ok(work(file.as_ref())?),
            Self::Arrays { points, node_count, groups } => {
                // SAFETY: `meshgauge_mesh_new` was given `node_count` points. Our caller vouches for them during this
                // call, and `work` cannot keep the mesh beyond it.
                let points = unsafe { array(*points, *node_count, "the coordinates") }?;
                let mut builder = Mesh::builder(points);
                for group in groups {
                    // SAFETY: as for the points.
                    builder = builder.elements(unsafe { group.elements() }?);
                }
                Ok(work(&builder.build()?)?)
            }
        }
    }

    fn groups_mut(&mut self) -> Result<&mut Vec<ElementGroup>> {
        match self {
            Self::Arrays { groups, .. } => Ok(groups),
            Self::File(_) => Err(Failure::new(Code::Argument, "a mesh from a file cannot be changed")),
        }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_mesh_new(
    node_count: usize,
    points: *const [f64; 3],
    out: Out<Handle<MeshSource>>,
) -> c_int {
    create(out, || Ok(MeshSource::Arrays { points, node_count, groups: Vec::new() }))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_mesh_add(
    mesh: Option<&mut MeshSource>,
    family: Text,
    nodes_per_element: usize,
    count: usize,
    nodes: *const c_void,
    numbering: c_int,
) -> c_int {
    guarded(|| {
        let family: Family = family.parse("the family")?;
        let Some(element_type) = ElementType::of(family, nodes_per_element) else {
            return Err(Failure::new(Code::Mesh, format!("no {family} element has {nodes_per_element} nodes")));
        };
        let group = ElementGroup {
            element_type,
            count,
            nodes,
            numbering: Numbering::from_code(numbering)?,
            block: String::new(),
            ids: ptr::null(),
            ghosts: ptr::null(),
        };
        non_null(mesh, "the mesh")?.groups_mut()?.push(group);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_mesh_label(
    mesh: Option<&mut MeshSource>,
    block: Text,
    ids: *const i64,
    ghosts: *const u8,
) -> c_int {
    guarded(|| {
        let Some(group) = non_null(mesh, "the mesh")?.groups_mut()?.last_mut() else {
            return Err(Failure::new(Code::Argument, "no elements have been added"));
        };
        group.block = block.optional()?.unwrap_or_default().into();
        group.ids = ids;
        group.ghosts = ghosts;
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_mesh_open(path: Text, wedge_order: Text, out: Out<Handle<MeshSource>>) -> c_int {
    create(out, || {
        let options = ReadOptions::new().wedge_order(wedge_order.parse_or("auto")?);
        let file = io::open(path.required("the path")?, &options)?;
        Ok(MeshSource::File(Box::new(file)))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_mesh_free(mesh: Handle<MeshSource>) {
    destroy(mesh);
}
