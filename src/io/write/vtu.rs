//! A raw appended `.vtu`, which ParaView loads fastest and meshgauge uses in place.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::OutputFile;
use super::chunk::OutputChunk;
use super::spool::{Spool, Spooled};
use crate::error::{Error, Result};
use crate::escape::printable;
use crate::io::vtk::{BLOCK, BLOCK_NAMES, CURRENT_WEDGES, ELEMENT_ID};
use crate::mesh::{BlockNames, ElementType, Mesh, with_points};

/// VTK's cell type for each [`ElementType`].
const CELL_TYPES: [u8; ElementType::ALL.len()] = [5, 22, 9, 23, 28, 10, 24, 14, 13, 26, 32, 12, 12, 25, 29];
/// A knife is a hexahedron whose node 7 is its node 5.
const KNIFE_REPEAT: usize = 5;

pub(super) struct Vtu {
    file: OutputFile,
    spool: Spool,
    numbered: bool,
    named: bool,
    /// `None` for a mesh without results.
    metrics: Option<Vec<&'static str>>,
    block_names: BlockNames,
    /// For each block of the current piece, its position among those of all pieces.
    blocks: Vec<i32>,
    current: Piece,
    done: Vec<Piece>,
}

#[derive(Default)]
struct Piece {
    points: Spooled,
    connectivity: Spooled,
    offsets: Spooled,
    types: Spooled,
    ids: Spooled,
    blocks: Spooled,
    statuses: Spooled,
    metrics: Vec<Spooled>,
    point_arrays: Vec<(String, Spooled)>,
}

/// An array's type, name and values.
type Entry<'a> = (&'static str, &'a str, &'a Spooled);

impl Vtu {
    /// With or without ids and blocks.
    pub(super) fn new(file: OutputFile, numbered: bool, named: bool) -> Self {
        let spool = Spool::new(file.scratch_folder());
        let (block_names, blocks, current, done) = Default::default();
        Self { file, spool, numbered, named, metrics: None, block_names, blocks, current, done }
    }

    /// Adds an array for each metric, and one for the status.
    pub(super) fn name_metrics(&mut self, metrics: Vec<&'static str>) {
        self.metrics = Some(metrics);
    }

    pub(super) fn start_piece(&mut self, mesh: &Mesh<'_>) {
        self.blocks = mesh.block_names().iter().map(|name| self.block_names.position(name) as i32).collect();
        self.current.metrics = self.metrics.iter().flatten().map(|_| Spooled::default()).collect();
    }

    pub(super) fn write(&mut self, rows: &OutputChunk, statuses: &[u8], columns: &[&[f64]]) -> Result<()> {
        self.append(rows, statuses, columns).map_err(|cause| self.file.error(cause))
    }

    fn append(
        &mut self,
        OutputChunk { elements: rows, nodes, .. }: &OutputChunk,
        statuses: &[u8],
        columns: &[&[f64]],
    ) -> io::Result<()> {
        let (spool, piece) = (&mut self.spool, &mut self.current);
        let (mut nodes, mut end) = (nodes.as_slice(), piece.connectivity.len() as i64 / 4);
        for row in rows {
            let own = nodes.split_off(..row.kind.node_count()).unwrap_or_default();
            let repeat = own.get(KNIFE_REPEAT).filter(|_| row.kind == ElementType::Knife7);
            end += (own.len() + repeat.iter().len()) as i64;
            spool.append(&mut piece.connectivity, own.iter().chain(repeat).copied())?;
            spool.append(&mut piece.offsets, [end])?;
        }
        spool.append(&mut piece.types, rows.iter().map(|row| CELL_TYPES[row.kind as usize]))?;
        if self.numbered {
            spool.append(&mut piece.ids, rows.iter().map(|row| row.id))?;
        }
        if self.named {
            spool.append(&mut piece.blocks, rows.iter().map(|row| self.blocks[row.block as usize]))?;
        }
        if self.metrics.is_some() {
            spool.append(&mut piece.statuses, rows.iter().map(|row| statuses[row.position]))?;
        }
        let mut metrics = piece.metrics.iter_mut().zip(columns);
        metrics.try_for_each(|(array, &column)| spool.append(array, rows.iter().map(|row| column[row.position])))
    }

    pub(super) fn point_array(&mut self, name: &str, values: &[f64]) -> Result<()> {
        let mut array = Spooled::default();
        self.spool.append(&mut array, values.iter().copied()).map_err(|cause| self.file.error(cause))?;
        self.current.point_arrays.push((name.into(), array));
        Ok(())
    }

    /// Adds the piece's nodes: all of them, or only those that its elements use.
    pub(super) fn end_piece(&mut self, mesh: &Mesh<'_>, only_used: bool) -> Result<()> {
        let mut piece = std::mem::take(&mut self.current);
        let nodes = mesh.node_count() as u64;
        if let Some((name, array)) = piece.point_arrays.iter().find(|(_, array)| array.len() != 8 * nodes) {
            let cause = format!("the point array {name:?} has {} values for {nodes} nodes", array.len() / 8);
            return Err(Error::InvalidRequest(cause));
        }
        piece.add_nodes(&mut self.spool, mesh, only_used).map_err(|cause| self.file.error(cause))?;
        // One piece may stay in memory, so that a small file needs no scratch file.
        if let Some(previous) = self.done.last_mut() {
            previous.close(&mut self.spool).map_err(|cause| self.file.error(cause))?;
        }
        self.done.push(piece);
        Ok(())
    }

    /// Ends a file of one piece whose nodes are in no mesh.
    pub(super) fn finish_with_points(mut self, points: impl Iterator<Item = [f64; 3]>) -> Result<()> {
        self.spool.append(&mut self.current.points, points.flatten()).map_err(|cause| self.file.error(cause))?;
        self.done.push(std::mem::take(&mut self.current));
        self.finish()
    }

    pub(super) fn finish(mut self) -> Result<()> {
        self.write_file().map_err(|cause| self.file.error(cause))?;
        self.file.commit()
    }

    fn write_file(&mut self) -> io::Result<()> {
        let mut pieces = std::mem::take(&mut self.done);
        // VTK takes the names of the arrays from the first piece, and other readers dislike empty ones.
        if pieces.iter().any(|piece| piece.types.len() > 0) {
            pieces.retain(|piece| piece.types.len() > 0);
        }
        let order = if cfg!(target_endian = "big") { "BigEndian" } else { "LittleEndian" };
        let mut xml = format!(
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"{order}\" \
             header_type=\"UInt64\" {}=\"{}\">\n<UnstructuredGrid>\n",
            CURRENT_WEDGES.0, CURRENT_WEDGES.1
        );
        if self.named {
            xml += &names_field(&std::mem::take(&mut self.block_names).into_names());
        }
        let (mut appended, mut offset) = (Vec::new(), 0);
        for piece in &pieces {
            _ = writeln!(
                xml,
                "<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">",
                piece.node_count(),
                piece.types.len()
            );
            for (tag, entries) in self.entries(piece) {
                let shown = self.metrics.as_ref().and_then(|metrics| metrics.first()).filter(|_| tag == "CellData");
                _ = writeln!(xml, "<{tag}{}>", shown.map_or(String::new(), |name| format!(" Scalars=\"{name}\"")));
                for (kind, name, array) in entries {
                    let name = quick_xml::escape::escape(printable(name));
                    let components = if tag == "Points" { " NumberOfComponents=\"3\"" } else { "" };
                    _ = writeln!(
                        xml,
                        "  <DataArray type=\"{kind}\" Name=\"{name}\"{components} format=\"appended\" offset=\"{offset}\"/>"
                    );
                    offset += 8 + array.len();
                    appended.push(array);
                }
                _ = writeln!(xml, "</{tag}>");
            }
            xml += "</Piece>\n";
        }
        write!(self.file, "{xml}</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_")?;
        for array in appended {
            self.file.write_all(&array.len().to_ne_bytes())?;
            self.spool.read(array, |_, bytes| self.file.write_all(bytes))?;
        }
        self.file.write_all(b"\n</AppendedData>\n</VTKFile>\n")
    }

    /// The arrays of a piece, under their XML elements.
    fn entries<'a>(&self, piece: &'a Piece) -> [(&'static str, Vec<Entry<'a>>); 4] {
        let metrics = self.metrics.iter().flatten().zip(&piece.metrics).map(|(&name, array)| ("Float64", name, array));
        let labels = [
            self.metrics.is_some().then_some(("UInt8", "status", &piece.statuses)),
            self.numbered.then_some(("Int64", ELEMENT_ID, &piece.ids)),
            self.named.then_some(("Int32", BLOCK, &piece.blocks)),
        ];
        let node = if piece.node_count() > i32::MAX as u64 { "UInt32" } else { "Int32" };
        let cells = [
            (node, "connectivity", &piece.connectivity),
            ("Int64", "offsets", &piece.offsets),
            ("UInt8", "types", &piece.types),
        ];
        [
            ("PointData", piece.point_arrays.iter().map(|(name, array)| ("Float64", name.as_str(), array)).collect()),
            ("CellData", metrics.chain(labels.into_iter().flatten()).collect()),
            ("Points", vec![("Float64", "Points", &piece.points)]),
            ("Cells", cells.into()),
        ]
    }
}

/// VTK writes strings as the codes of their bytes with a 0 after each, so no name can be taken for markup.
fn names_field(names: &[String]) -> String {
    let bytes = names.iter().flat_map(|name| name.bytes().filter(|&byte| byte != 0).chain([0]));
    let codes: Vec<_> = bytes.map(|byte| byte.cast_signed().to_string()).collect();
    format!(
        "<FieldData>\n  <Array type=\"String\" Name=\"{BLOCK_NAMES}\" NumberOfTuples=\"{}\" format=\"ascii\">{}</Array>\n</FieldData>\n",
        names.len(),
        codes.join(" ")
    )
}

impl Piece {
    fn node_count(&self) -> u64 {
        self.points.len() / 24
    }

    fn add_nodes(&mut self, spool: &mut Spool, mesh: &Mesh<'_>, only_used: bool) -> io::Result<()> {
        let used = only_used.then(|| self.renumber(spool, mesh.node_count())).transpose()?;
        with_points!(mesh.points(), nodes => {
            let kept = nodes.iter().enumerate().filter(|&(node, _)| used.as_ref().is_none_or(|used| has(used, node)));
            spool.append(&mut self.points, kept.flat_map(|(_, node)| node.position()))
        })
    }

    /// Numbers the nodes that are used from 0, drops the others from the point arrays, and gives a bit for each node.
    fn renumber(&mut self, spool: &mut Spool, node_count: usize) -> io::Result<Vec<u64>> {
        let mut used = vec![0_u64; node_count.div_ceil(64)];
        spool.read(&self.connectivity, |_, bytes| {
            let nodes = bytes.as_chunks().0.iter().map(|&node| u32::from_ne_bytes(node));
            nodes.for_each(|node| used[node as usize / 64] |= 1 << (node % 64));
            Ok(())
        })?;
        let before: Vec<u32> =
            used.iter().scan(0, |sum, bits| Some(std::mem::replace(sum, *sum + bits.count_ones()))).collect();
        spool.rewrite(&mut self.connectivity, |node: u32| {
            let word = node as usize / 64;
            Some(before[word] + (used[word] & ((1 << (node % 64)) - 1)).count_ones())
        })?;
        for (_, array) in &mut self.point_arrays {
            let mut kept = (0..node_count).map(|node| has(&used, node));
            spool.rewrite(array, |value: f64| kept.next()?.then_some(value))?;
        }
        Ok(used)
    }

    fn close(&mut self, spool: &mut Spool) -> io::Result<()> {
        let Self { points, connectivity, offsets, types, ids, blocks, statuses, metrics, point_arrays } = self;
        let fixed = [points, connectivity, offsets, types, ids, blocks, statuses].into_iter();
        fixed
            .chain(metrics)
            .chain(point_arrays.iter_mut().map(|(_, array)| array))
            .try_for_each(|array| spool.close(array))
    }
}

fn has(bits: &[u64], position: usize) -> bool {
    bits[position / 64] >> (position % 64) & 1 == 1
}
