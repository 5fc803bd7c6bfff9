//! Where a mesh comes from: arrays, a file, or files that are its pieces.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use meshgauge::io::{self, MeshFile, ReadOptions};
use meshgauge::{ElementType, Elements, Error, Mesh, Pieces, Result};
use pyo3::prelude::*;

use crate::arrays::{Coordinates, Integers};
use crate::background::{self, TaskState};
use crate::errors::parse;

/// Consecutive cells: the attributes of a `meshgauge._cells.Cells`.
#[derive(FromPyObject)]
struct Cells {
    connectivity: Integers,
    layout: Layout,
    ids: Option<Integers>,
    ghosts: Option<Integers>,
}

/// How the connectivity divides into cells: a `UniformLayout` or a `VtkLayout` of `meshgauge._cells`.
#[derive(FromPyObject)]
enum Layout {
    Uniform { family: String, nodes_each: usize },
    Vtk { types: Integers, offsets: Integers },
}

impl Cells {
    fn elements(&self) -> Result<Elements<'_>> {
        let connectivity = self.connectivity.indices();
        let mut elements = match &self.layout {
            Layout::Uniform { family, nodes_each } => {
                let Some(element_type) = ElementType::of(family.parse()?, *nodes_each) else {
                    return Err(Error::InvalidMesh(format!("no {family} element has {nodes_each} nodes")));
                };
                Elements::new(element_type, connectivity)
            }
            Layout::Vtk { types, offsets } => Elements::vtk(types.indices(), offsets.indices(), connectivity),
        };
        if let Some(ids) = &self.ids {
            elements = elements.ids(ids.indices());
        }
        if let Some(flags) = &self.ghosts {
            elements = elements.ghosts(flags.indices());
        }
        Ok(elements)
    }
}

/// The attributes of a `meshgauge._options.Reading`.
#[derive(FromPyObject)]
struct Reading {
    format: Option<String>,
    wedge_order: String,
    reduce_collapsed: bool,
    memory_limit: Option<u64>,
}

impl Reading {
    fn options(&self) -> PyResult<ReadOptions> {
        let wedge_order = parse(&self.wedge_order)?;
        let mut options = ReadOptions::new().wedge_order(wedge_order).reduce_collapsed(self.reduce_collapsed);
        if let Some(bytes) = self.memory_limit {
            options = options.memory_limit(bytes);
        }
        if let Some(name) = &self.format {
            options = options.format(parse(name)?);
        }
        Ok(options)
    }
}

/// The kinds of [`Source`].
enum Origin {
    Arrays {
        points: Coordinates,
        cells: Vec<Cells>,
        options: ReadOptions,
    },
    /// An open file, which may have several pieces.
    File(MeshFile),
    /// Files that are one piece each, and are opened when their turn comes.
    Files {
        paths: Vec<PathBuf>,
        options: ReadOptions,
    },
    /// One piece of another source, which is a task on a cluster.
    Piece {
        whole: Arc<Origin>,
        index: usize,
    },
}

impl Origin {
    fn piece_count(&self) -> usize {
        match self {
            Self::Arrays { .. } | Self::Piece { .. } => 1,
            Self::File(file) => file.piece_count(),
            Self::Files { paths, .. } => paths.len(),
        }
    }

    fn load_piece(&self, piece: usize) -> Result<Mesh<'_>> {
        if piece >= self.piece_count() {
            return Err(Error::InvalidRequest(format!("there is no piece {piece}")));
        }
        match self {
            Self::Arrays { points, cells, options } => {
                let mut builder = Mesh::builder(points.points());
                for part in cells {
                    builder = builder.elements(part.elements()?);
                }
                options.apply(builder.build()?)
            }
            Self::File(file) => file.piece(piece),
            Self::Files { paths, options } => io::open(&paths[piece], options)?.into_mesh(),
            Self::Piece { whole, index } => whole.load_piece(*index),
        }
    }
}

/// A mesh whose pieces can be loaded. Clones share it, so work in the background can own one.
#[pyclass(frozen, module = "meshgauge._native")]
#[derive(Clone)]
pub struct Source(Arc<Origin>);

impl Source {
    fn new(origin: Origin) -> Self {
        Self(Arc::new(origin))
    }
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn of_arrays(points: Coordinates, cells: Vec<Cells>, reading: Reading) -> PyResult<Self> {
        Ok(Self::new(Origin::Arrays { points, cells, options: reading.options()? }))
    }

    #[staticmethod]
    fn of_file(py: Python<'_>, path: PathBuf, reading: Reading, threads: Option<usize>) -> PyResult<Self> {
        let options = reading.options()?;
        let file = background::run(py, threads, None, move |_| io::open(path, &options))?;
        Ok(Self::new(Origin::File(file)))
    }

    #[staticmethod]
    fn of_files(paths: Vec<PathBuf>, reading: Reading) -> PyResult<Self> {
        Ok(Self::new(Origin::Files { paths, options: reading.options()? }))
    }

    fn piece_count(&self) -> usize {
        self.0.piece_count()
    }

    fn piece(&self, index: usize) -> Self {
        Self::new(Origin::Piece { whole: self.0.clone(), index })
    }
}

/// A source that loads no further piece once its task is abandoned.
pub struct CancellableSource {
    pub source: Source,
    pub task: Arc<TaskState>,
}

impl Pieces for CancellableSource {
    fn piece_count(&self) -> usize {
        self.source.piece_count()
    }

    fn load_piece(&self, piece: usize) -> Result<Cow<'_, Mesh<'_>>> {
        self.task.fail_if_abandoned()?;
        self.source.0.load_piece(piece).map(Cow::Owned)
    }
}
