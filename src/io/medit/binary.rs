//! The binary form: a chain of keywords, each with the offset of the next.

use super::keywords::KINDS;
use super::{Field, Keyword, Layout, NO_END};
use crate::error::{Error, Result};
use crate::io::binary::{ByteOrder, Cursor};
use crate::io::draft::ParsedMesh;

const END: i32 = 54;

/// Reals have 8 bytes from version 2, offsets from version 3, and integers from version 4.
#[derive(Clone, Copy)]
pub(super) struct Binary<'a> {
    data: Cursor<'a>,
    version: i32,
    /// Where the next keyword starts.
    end: usize,
}

pub(super) fn byte_order(bytes: &[u8]) -> Option<ByteOrder> {
    match bytes.first_chunk()? {
        [1, 0, 0, 0, 1..=4, 0, 0, 0] => Some(ByteOrder::Little),
        [0, 0, 0, 1, 0, 0, 0, 1..=4] => Some(ByteOrder::Big),
        _ => None,
    }
}

pub(super) fn fields<'a>(data: Cursor<'a>, draft: &mut ParsedMesh<'_>) -> Result<Vec<(Keyword, Binary<'a>)>> {
    let (len, mut data, mut fields) = (data.rest().len(), data.at(4), Vec::new());
    let version = data.read::<i32>("the version")?;
    while !data.rest().is_empty() {
        let code = data.read::<i32>("a keyword")?;
        if code == END {
            return Ok(fields);
        }
        let what = "the offset of the next keyword";
        let next = if version < 3 { data.read::<u32>(what)?.into() } else { data.read::<u64>(what)? };
        if next != 0 && !(data.offset() as u64..=len as u64).contains(&next) {
            return Err(
                data.error(format!("the next keyword is said to be at byte {next} of {len}: the file is cut or wrong"))
            );
        }
        let end = if next == 0 { len } else { next as usize };
        fields.extend(keyword(code).map(|keyword| (keyword, Binary { data, version, end })));
        if next == 0 {
            return Ok(fields);
        }
        data = data.at(end);
    }
    draft.warn(NO_END);
    Ok(fields)
}

fn keyword(code: i32) -> Option<Keyword> {
    match code {
        3 => Some(Keyword::Dimension),
        4 => Some(Keyword::Vertices),
        46 | 47 => Some(Keyword::Polytopes),
        125 => Some(Keyword::BezierBasis),
        _ => KINDS.iter().find_map(|kind| match () {
            () if kind.code == code => Some(Keyword::Elements(kind)),
            () => (kind.ordering_code == Some(code)).then_some(Keyword::Ordering(kind)),
        }),
    }
}

impl Binary<'_> {
    fn int_width(&self) -> usize {
        if self.version < 4 { 4 } else { 8 }
    }

    /// The number of records, which must fit before the next keyword.
    fn count(&mut self, record: usize, what: &str) -> Result<usize> {
        let count = self.int(what)?;
        let room = self.end.saturating_sub(self.data.offset());
        usize::try_from(count).ok().filter(|&count| count <= room / record).ok_or_else(|| {
            self.error(format!("{what} is {count}, but only {room} bytes follow: the file is cut or wrong"))
        })
    }
}

impl Field for Binary<'_> {
    #[inline]
    fn int(&mut self, what: &str) -> Result<i64> {
        // The dimension has 4 bytes in every version.
        let is_short = self.version < 4 || self.end == self.data.offset() + 4;
        if is_short { self.data.read::<i32>(what).map(i64::from) } else { self.data.read(what) }
    }

    fn indices(mut self, rows: usize, width: usize) -> Result<Vec<i64>> {
        self.count(width * self.int_width(), "the number of nodes")?;
        (0..rows * width).map(|_| self.int("an index")).collect()
    }

    fn read_vertices(mut self, axes: usize, draft: &mut ParsedMesh<'_>) -> Result<()> {
        let real_width = if self.version == 1 { 4 } else { 8 };
        let count = self.count(axes * real_width + self.int_width(), "the number of vertices")?;
        draft.make_room(count)?;
        for _ in 0..count {
            let mut point = [0.0; 3];
            for coordinate in &mut point[..axes] {
                *coordinate =
                    if real_width == 4 { self.data.coordinate::<f32>()? } else { self.data.coordinate::<f64>()? };
            }
            self.int("a reference")?;
            draft.add_point(point)?;
        }
        Ok(())
    }

    fn read_elements(mut self, layout: Layout, draft: &mut ParsedMesh<'_>) -> Result<()> {
        let count = self.count((layout.nodes + 1) * self.int_width(), "the number of elements")?;
        let mut nodes = Vec::new();
        (0..count).try_for_each(|_| layout.read(&mut self, &mut nodes, draft))
    }

    fn error(&self, cause: String) -> Error {
        self.data.error(cause)
    }
}
