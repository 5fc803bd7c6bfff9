//! Per-element results as a table.

use std::io::{self, Write};

use rayon::prelude::*;

use super::OutputFile;
use super::chunk::{OutputChunk, OutputElement};
use crate::error::Result;
use crate::escape::printable;
use crate::mesh::Mesh;

/// OutputChunk in one parallel task.
const TASK: usize = 1 << 10;

pub(super) struct Csv {
    file: OutputFile,
    /// The current piece's block names, as fields.
    blocks: Vec<String>,
}

impl Csv {
    pub(super) fn new(file: OutputFile) -> Self {
        Self { file, blocks: Vec::new() }
    }

    pub(super) fn name_metrics(&mut self, metrics: &[&str]) -> Result<()> {
        let header = [&["index", "element_id", "block", "family", "status"], metrics].concat().join(",");
        writeln!(self.file, "{header}").map_err(|cause| self.file.error(cause))
    }

    pub(super) fn start_piece(&mut self, mesh: &Mesh<'_>) {
        self.blocks = mesh.block_names().iter().map(|name| text_field(name)).collect();
    }

    pub(super) fn write(&mut self, rows: &OutputChunk, statuses: &[u8], columns: &[&[f64]]) -> Result<()> {
        let format = |rows: &[OutputElement]| {
            let mut text = Vec::new();
            for row in rows {
                let (block, family) = (&self.blocks[row.block as usize], row.kind.family().name());
                write!(text, "{},{},{block},{family},{}", row.index, row.id, statuses[row.position])?;
                for value in columns.iter().map(|&column| column[row.position]) {
                    text.push(b',');
                    // The fewest digits that read back as the same number.
                    if value.is_finite() { serde_json::to_writer(&mut text, &value)? } else { write!(text, "{value}")? }
                }
                text.push(b'\n');
            }
            Ok(text)
        };
        let texts: io::Result<Vec<_>> = rows.elements.par_chunks(TASK).map(format).collect();
        texts
            .and_then(|texts| texts.iter().try_for_each(|text| self.file.write_all(text)))
            .map_err(|cause| self.file.error(cause))
    }

    pub(super) fn finish(self) -> Result<()> {
        self.file.commit()
    }
}

/// A name as one field, with an apostrophe before it if a spreadsheet would run it as a formula.
fn text_field(name: &str) -> String {
    let name = printable(name);
    let starts_formula = |text: &str| text.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
    // Spreadsheets in many countries split at semicolons, whatever the quotes.
    let parts: Vec<_> =
        name.split(';').map(|part| format!("{}{part}", if starts_formula(part) { "'" } else { "" })).collect();
    let name = parts.join(";");
    if name.contains([',', ';', '"']) { format!("\"{}\"", name.replace('"', "\"\"")) } else { name }
}
