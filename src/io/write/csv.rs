//! Per-element results as a table.

use std::io::{self, Write};

use rayon::prelude::*;

use super::chunk::{ChunkResults, OutputChunk, OutputElement};
use super::output_file::OutputFile;
use crate::error::Result;
use crate::escape::printable;
use crate::mesh::Mesh;

/// The rows that one parallel task formats.
const ROWS_PER_TASK: usize = 1 << 10;
/// The columns that come before those of the metrics.
const LABEL_COLUMNS: [&str; 5] = ["index", "element_id", "block", "family", "status"];

/// A `.csv` that is being written, with a row for each element.
pub(super) struct Csv {
    file: OutputFile,
    /// The current piece's block names, as fields.
    blocks: Vec<String>,
}

impl Csv {
    pub(super) fn new(file: OutputFile) -> Self {
        Self { file, blocks: Vec::new() }
    }

    pub(super) fn write_header(&mut self, metrics: &[&str]) -> Result<()> {
        let header = [&LABEL_COLUMNS, metrics].concat().join(",");
        writeln!(self.file, "{header}").map_err(|cause| self.file.error(cause))
    }

    pub(super) fn start_piece(&mut self, mesh: &Mesh<'_>) {
        self.blocks = mesh.block_names().iter().map(|name| text_field(name)).collect();
    }

    pub(super) fn add_rows(&mut self, chunk: &OutputChunk, results: &ChunkResults<'_>) -> Result<()> {
        let tasks = chunk.elements.par_chunks(ROWS_PER_TASK);
        let texts: Vec<_> = tasks.map(|elements| self.format_rows(elements, results)).collect();
        for text in texts {
            text.and_then(|text| self.file.write_all(&text)).map_err(|cause| self.file.error(cause))?;
        }
        Ok(())
    }

    fn format_rows(&self, elements: &[OutputElement], results: &ChunkResults<'_>) -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        for &OutputElement { position, index, id, block, kind } in elements {
            let block = &self.blocks[block as usize];
            let family = kind.family().name();
            let status = results.statuses[position];
            write!(text, "{index},{id},{block},{family},{status}")?;
            for column in &results.columns {
                let value = column[position];
                text.push(b',');
                if value.is_finite() {
                    // This gives the fewest digits that read back as the same number.
                    serde_json::to_writer(&mut text, &value)?;
                } else {
                    write!(text, "{value}")?;
                }
            }
            text.push(b'\n');
        }
        Ok(text)
    }

    pub(super) fn finish(self) -> Result<()> {
        self.file.commit()
    }
}

/// A name as one field, with an apostrophe before it if a spreadsheet would run it as a formula.
fn text_field(name: &str) -> String {
    // Spreadsheets in many countries split at semicolons whatever the quotes, so each part needs its own apostrophe.
    let mut parts = Vec::new();
    for part in printable(name).split(';') {
        let is_formula = part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        parts.push(if is_formula { format!("'{part}") } else { part.into() });
    }
    let field = parts.join(";");
    if field.contains([',', ';', '"']) { format!("\"{}\"", field.replace('"', "\"\"")) } else { field }
}
