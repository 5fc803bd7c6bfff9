//! Where a mesh comes from: arrays, a file, or files that are its pieces.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use meshgauge::io::{self, MeshFile, ReadOptions};
use meshgauge::{ElementType, Elements, Error, Family, Mesh, Pieces, Result};
use pyo3::prelude::*;

use crate::arrays::{Coordinates, Integers};
use crate::background::{self, Link};
use crate::errors::parse;

/// Consecutive cells: `meshgauge._cells.Cells`.
#[derive(FromPyObject)]
struct Cells {
    connectivity: Integers,
    layout: Layout,
    ids: Option<Integers>,
    ghosts: Option<Integers>,
}

#[derive(FromPyObject)]
enum Layout {
    /// A family and a number of nodes.
    Uniform(String, usize),
    /// Types and offsets.
    Vtk(Integers, Integers),
}

impl Cells {
    fn elements(&self) -> Result<Elements<'_>> {
        let connectivity = self.connectivity.indices();
        let elements = match &self.layout {
            Layout::Vtk(types, offsets) => Elements::vtk(types.indices(), offsets.indices(), connectivity),
            Layout::Uniform(family, nodes) => {
                let kind = ElementType::of(family.parse::<Family>()?, *nodes);
                let unknown = || Error::InvalidMesh(format!("no {family} element has {nodes} nodes"));
                Elements::new(kind.ok_or_else(unknown)?, connectivity)
            }
        };
        let elements = self.ids.iter().map(Integers::indices).fold(elements, Elements::ids);
        Ok(self.ghosts.iter().map(Integers::indices).fold(elements, Elements::ghosts))
    }
}

/// `meshgauge._options.Reading`.
#[derive(FromPyObject)]
struct Reading {
    format: Option<String>,
    wedge_order: String,
    reduce_collapsed: bool,
    memory_limit: Option<u64>,
}

impl Reading {
    fn options(&self) -> PyResult<ReadOptions> {
        let options = ReadOptions::new().wedge_order(parse(&self.wedge_order)?).reduce_collapsed(self.reduce_collapsed);
        let options = self.memory_limit.into_iter().fold(options, ReadOptions::memory_limit);
        Ok(self.format.as_deref().map(parse).transpose()?.into_iter().fold(options, ReadOptions::format))
    }
}

enum Kind {
    Arrays(Coordinates, Vec<Cells>, ReadOptions),
    File(MeshFile),
    Files(Vec<PathBuf>, ReadOptions),
    Piece(Arc<Kind>, usize),
}

impl Kind {
    fn count(&self) -> usize {
        match self {
            Self::Arrays(..) | Self::Piece(..) => 1,
            Self::File(file) => file.piece_count(),
            Self::Files(paths, _) => paths.len(),
        }
    }

    fn load(&self, piece: usize) -> Result<Mesh<'_>> {
        match self {
            _ if piece >= self.count() => Err(Error::InvalidRequest(format!("there is no piece {piece}"))),
            Self::Arrays(points, cells, options) => {
                let builder = Mesh::builder(points.points());
                let builder =
                    cells.iter().try_fold(builder, |all, more| more.elements().map(|more| all.elements(more)));
                options.apply(builder?.build()?)
            }
            Self::File(file) => file.piece(piece),
            Self::Files(paths, options) => io::open(&paths[piece], options)?.into_mesh(),
            Self::Piece(whole, piece) => whole.load(*piece),
        }
    }
}

#[pyclass(frozen, module = "meshgauge._native")]
#[derive(Clone)]
pub struct Source(Arc<Kind>);

#[pymethods]
impl Source {
    #[staticmethod]
    fn of_arrays(points: Coordinates, cells: Vec<Cells>, reading: Reading) -> PyResult<Self> {
        Ok(Self(Arc::new(Kind::Arrays(points, cells, reading.options()?))))
    }

    #[staticmethod]
    fn of_file(py: Python<'_>, path: PathBuf, reading: Reading, threads: Option<usize>) -> PyResult<Self> {
        let options = reading.options()?;
        Ok(Self(Arc::new(Kind::File(background::run(py, threads, None, move |_| io::open(path, &options))?))))
    }

    #[staticmethod]
    fn of_files(paths: Vec<PathBuf>, reading: Reading) -> PyResult<Self> {
        Ok(Self(Arc::new(Kind::Files(paths, reading.options()?))))
    }

    fn piece_count(&self) -> usize {
        self.0.count()
    }

    fn piece(&self, index: usize) -> Self {
        Self(Arc::new(Kind::Piece(self.0.clone(), index)))
    }
}

/// A source that is read only while its result is awaited.
pub struct Awaited(pub Source, pub Arc<Link>);

impl Pieces for Awaited {
    fn piece_count(&self) -> usize {
        self.0.piece_count()
    }

    fn load_piece(&self, piece: usize) -> Result<Cow<'_, Mesh<'_>>> {
        self.1.check()?;
        self.0.0.load(piece).map(Cow::Owned)
    }
}
