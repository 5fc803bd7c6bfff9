//! The binary form: a chain of keywords, each with the offset of the next.

use super::field::{ElementLayout, Entry, Field, NO_END};
use super::keywords::Keyword;
use crate::error::{Error, Result};
use crate::io::read::tools::binary::{ByteOrder, Cursor};
use crate::io::read::tools::parsed_mesh::ParsedMesh;
use crate::io::read::tools::text::count_too_large;

/// The number of the keyword `End`.
const END: i32 = 54;

/// The versions from which reals, offsets and integers have 8 bytes and not 4.
const WIDE_REALS_FROM: i32 = 2;
const WIDE_OFFSETS_FROM: i32 = 3;
const WIDE_INTEGERS_FROM: i32 = 4;

/// A position among the binary numbers that follow a keyword.
#[derive(Clone, Copy)]
pub(super) struct BinaryField<'a> {
    data: Cursor<'a>,
    version: i32,
    /// Where the next keyword starts.
    end: usize,
}

/// The byte order of a binary file, which starts with the number 1 and its version; `None` for any other file.
pub(super) fn byte_order(bytes: &[u8]) -> Option<ByteOrder> {
    match bytes.first_chunk()? {
        [1, 0, 0, 0, 1..=4, 0, 0, 0] => Some(ByteOrder::Little),
        [0, 0, 0, 1, 0, 0, 0, 1..=4] => Some(ByteOrder::Big),
        _ => None,
    }
}

/// Follows the chain, and gives each keyword that matters.
pub(super) fn entries<'a>(file: Cursor<'a>, mesh: &mut ParsedMesh<'_>) -> Result<Vec<Entry<BinaryField<'a>>>> {
    let file_len = file.rest().len();
    let mut data = file.at(size_of::<i32>());
    let version = data.read::<i32>("the version")?;
    let mut entries = Vec::new();
    while !data.rest().is_empty() {
        let code = data.read::<i32>("a keyword")?;
        if code == END {
            return Ok(entries);
        }
        let next = read_next_offset(&mut data, version, file_len)?;
        if let Some(keyword) = Keyword::numbered(code) {
            entries.push(Entry { keyword, field: BinaryField { data, version, end: next.unwrap_or(file_len) } });
        }
        let Some(next) = next else { return Ok(entries) };
        data = data.at(next);
    }
    mesh.warn(NO_END);
    Ok(entries)
}

/// Where the next keyword starts; `None` if this one is the last.
fn read_next_offset(data: &mut Cursor<'_>, version: i32, file_len: usize) -> Result<Option<usize>> {
    let what = "the offset of the next keyword";
    let next = if version >= WIDE_OFFSETS_FROM { data.read::<u64>(what)? } else { data.read::<u32>(what)?.into() };
    if next == 0 {
        return Ok(None);
    }
    if next < data.offset() as u64 || next > file_len as u64 {
        let cause = format!("the next keyword is said to be at byte {next} of {file_len}: the file is cut or wrong");
        return Err(data.error(cause));
    }
    Ok(Some(next as usize))
}

impl BinaryField<'_> {
    fn int_width(&self) -> usize {
        if self.version >= WIDE_INTEGERS_FROM { size_of::<i64>() } else { size_of::<i32>() }
    }

    fn real_width(&self) -> usize {
        if self.version >= WIDE_REALS_FROM { size_of::<f64>() } else { size_of::<f32>() }
    }

    #[inline]
    fn coordinate(&mut self) -> Result<f64> {
        if self.version >= WIDE_REALS_FROM { self.data.coordinate::<f64>() } else { self.data.coordinate::<f32>() }
    }

    /// The number of records, which must fit before the next keyword.
    fn count(&mut self, record_bytes: usize, what: &str) -> Result<usize> {
        let count = self.int(what)?;
        let left = self.end.saturating_sub(self.data.offset());
        match usize::try_from(count) {
            Ok(count) if count <= left / record_bytes => Ok(count),
            _ => Err(self.error(count_too_large(what, count, left))),
        }
    }
}

impl Field for BinaryField<'_> {
    #[inline]
    fn int(&mut self, what: &str) -> Result<i64> {
        // The dimension has 4 bytes in every version.
        let is_narrow = self.version < WIDE_INTEGERS_FROM || self.end == self.data.offset() + size_of::<i32>();
        if is_narrow { self.data.read::<i32>(what).map(i64::from) } else { self.data.read(what) }
    }

    fn read_table(mut self, rows: usize, row_len: usize) -> Result<Vec<i64>> {
        self.count(row_len * self.int_width(), "the number of nodes")?;
        (0..rows * row_len).map(|_| self.int("an index")).collect()
    }

    fn read_vertices(mut self, axes: usize, mesh: &mut ParsedMesh<'_>) -> Result<()> {
        let count = self.count(axes * self.real_width() + self.int_width(), "the number of vertices")?;
        mesh.reserve_points(count)?;
        for _ in 0..count {
            let mut point = [0.0; 3];
            for coordinate in &mut point[..axes] {
                *coordinate = self.coordinate()?;
            }
            self.int("a reference")?;
            mesh.add_point(point)?;
        }
        Ok(())
    }

    fn read_elements(mut self, layout: ElementLayout, mesh: &mut ParsedMesh<'_>) -> Result<()> {
        let count = self.count(layout.record_len() * self.int_width(), "the number of elements")?;
        let mut nodes = Vec::new();
        for _ in 0..count {
            layout.read(&mut self, &mut nodes, mesh)?;
        }
        Ok(())
    }

    fn error(&self, cause: String) -> Error {
        self.data.error(cause)
    }
}
