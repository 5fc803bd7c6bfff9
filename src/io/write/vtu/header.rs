//! The XML that declares the arrays of a `.vtu`.

use super::Labels;
use super::piece::Piece;
use crate::escape::printable;
use crate::io::read::vtk::names::{BLOCK, BLOCK_NAMES, CURRENT_WEDGE_ORDER, ELEMENT_ID, WEDGE_ORDER};
use crate::io::write::spool::Spooled;

/// What follows the appended data.
pub(super) const FOOTER: &str = "\n</AppendedData>\n</VTKFile>\n";

/// All that comes before the appended data, and the arrays that it promises.
pub(super) struct Header<'a> {
    labels: Labels,
    metrics: Option<&'a [&'static str]>,
    pub(super) xml: String,
    /// The arrays in the order in which they must be appended, each after its length as a `u64`.
    pub(super) appended: Vec<&'a Spooled>,
    /// Where the next array will start in the appended data.
    offset: u64,
}

impl<'a> Header<'a> {
    pub(super) fn new(labels: Labels, metrics: Option<&'a [&'static str]>) -> Self {
        let mut header = Self { labels, metrics, xml: String::new(), appended: Vec::new(), offset: 0 };
        let order = if cfg!(target_endian = "big") { "BigEndian" } else { "LittleEndian" };
        let encoding = format!(r#"byte_order="{order}" header_type="UInt64" {WEDGE_ORDER}="{CURRENT_WEDGE_ORDER}""#);
        header.line(r#"<?xml version="1.0"?>"#);
        header.line(&format!(r#"<VTKFile type="UnstructuredGrid" version="1.0" {encoding}>"#));
        header.line("<UnstructuredGrid>");
        header
    }

    /// VTK writes strings as the codes of their bytes with a 0 after each, so no name can be taken for markup.
    pub(super) fn add_block_names(&mut self, names: &[String]) {
        let mut codes = Vec::new();
        for name in names {
            for byte in name.bytes().filter(|&byte| byte != 0) {
                codes.push(byte.cast_signed().to_string());
            }
            codes.push("0".into());
        }
        let attributes = format!(r#"type="String" Name="{BLOCK_NAMES}" NumberOfTuples="{}""#, names.len());
        self.line("<FieldData>");
        self.line(&format!(r#"  <Array {attributes} format="ascii">{}</Array>"#, codes.join(" ")));
        self.line("</FieldData>");
    }

    pub(super) fn add_piece(&mut self, piece: &'a Piece) {
        let node_count = piece.node_count();
        self.line(&format!(r#"<Piece NumberOfPoints="{node_count}" NumberOfCells="{}">"#, piece.cell_count()));

        self.line("<PointData>");
        for array in &piece.point_arrays {
            self.declare_scalars("Float64", &array.name, &array.values);
        }
        self.line("</PointData>");

        self.add_cell_data(piece);

        self.line("<Points>");
        self.declare(r#"type="Float64" Name="Points" NumberOfComponents="3""#, &piece.points);
        self.line("</Points>");

        self.line("<Cells>");
        let node_type = if node_count > i32::MAX as u64 { "UInt32" } else { "Int32" };
        self.declare_scalars(node_type, "connectivity", &piece.connectivity);
        self.declare_scalars("Int64", "offsets", &piece.offsets);
        self.declare_scalars("UInt8", "types", &piece.types);
        self.line("</Cells>");

        self.line("</Piece>");
    }

    fn add_cell_data(&mut self, piece: &'a Piece) {
        // ParaView colours the mesh by the array that `Scalars` names.
        match self.metrics {
            Some([first, ..]) => self.line(&format!(r#"<CellData Scalars="{first}">"#)),
            Some([]) | None => self.line("<CellData>"),
        }
        if let Some(metrics) = self.metrics {
            for (name, values) in metrics.iter().zip(&piece.metrics) {
                self.declare_scalars("Float64", name, values);
            }
            self.declare_scalars("UInt8", "status", &piece.statuses);
        }
        if self.labels.ids {
            self.declare_scalars("Int64", ELEMENT_ID, &piece.ids);
        }
        if self.labels.blocks {
            self.declare_scalars("Int32", BLOCK, &piece.blocks);
        }
        self.line("</CellData>");
    }

    /// Closes the data set, and opens the appended data.
    pub(super) fn end(&mut self) {
        self.line("</UnstructuredGrid>");
        self.line(r#"<AppendedData encoding="raw">"#);
        self.xml.push('_');
    }

    fn declare_scalars(&mut self, value_type: &str, name: &str, array: &'a Spooled) {
        let name = quick_xml::escape::escape(printable(name));
        self.declare(&format!(r#"type="{value_type}" Name="{name}""#), array);
    }

    fn declare(&mut self, attributes: &str, array: &'a Spooled) {
        self.line(&format!(r#"  <DataArray {attributes} format="appended" offset="{}"/>"#, self.offset));
        self.offset += size_of::<u64>() as u64 + array.byte_len();
        self.appended.push(array);
    }

    fn line(&mut self, text: &str) {
        self.xml.push_str(text);
        self.xml.push('\n');
    }
}
