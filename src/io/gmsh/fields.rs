//! The numbers of a section, read alike from text and from binary data.

use crate::error::{Error, Result};
use crate::io::binary::Cursor;
use crate::io::text::{Scanner, is_blank};

/// Binary records in one parallel task.
const TASK: usize = 1 << 15;

/// The type of a number in a binary file.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Int,
    Size,
    Double,
}

pub(super) trait Fields: Copy + Send + Sync {
    /// An [`Int`](Field::Int) or a [`Size`](Field::Size).
    fn integer(&mut self, field: Field, what: &str) -> Result<i64>;
    fn double(&mut self, what: &str) -> Result<f64>;
    fn point(&mut self) -> Result<[f64; 3]>;
    /// Passes over records made of so many of each field, and gives them as parallel tasks with their lengths.
    fn records(&mut self, count: usize, layout: &[(Field, usize)], what: &str) -> Result<Vec<(Self, usize)>>;
    /// Whether a line of text ends here; always so in binary data.
    fn at_line_end(&self) -> bool;
    fn offset(&self) -> usize;
    fn error(&self, cause: impl AsRef<str>) -> Error;

    fn int(&mut self, what: &str) -> Result<i64> {
        self.integer(Field::Int, what)
    }

    fn count(&mut self, field: Field, what: &str) -> Result<usize> {
        let count = self.integer(field, what)?;
        count.try_into().map_err(|_| self.error(format!("expected {what}, found {count}")))
    }

    /// A list of ints after its length.
    fn list(&mut self, what: &str) -> Result<Vec<i64>> {
        (0..self.count(Field::Size, "a number of tags")?).map(|_| self.int(what)).collect()
    }

    fn skip_doubles(&mut self, count: usize, what: &str) -> Result<()> {
        (0..count).try_for_each(|_| self.double(what).map(drop))
    }
}

impl Fields for Scanner<'_> {
    #[inline(always)]
    fn integer(&mut self, _: Field, what: &str) -> Result<i64> {
        Scanner::int(self, what)
    }

    fn double(&mut self, what: &str) -> Result<f64> {
        self.float(what)
    }

    #[inline]
    fn point(&mut self) -> Result<[f64; 3]> {
        Scanner::point(self)
    }

    fn records(&mut self, count: usize, layout: &[(Field, usize)], what: &str) -> Result<Vec<(Self, usize)>> {
        let start = *self;
        let parts = Scanner::records(self, count, layout.iter().map(|(_, repeats)| repeats).sum());
        let found: usize = parts.iter().map(|(_, records)| records).sum();
        if found < count {
            return Err(
                start.error(format!("expected {count} {what}, but the file ends: it is cut, or the count is wrong"))
            );
        }
        Ok(parts.into_iter().map(|(range, records)| (start.part(range.start..usize::MAX), records)).collect())
    }

    #[inline]
    fn at_line_end(&self) -> bool {
        self.rest()
            .iter()
            .find(|&&byte| !is_blank(byte) || matches!(byte, b'\n' | b'\r'))
            .is_none_or(|&byte| is_blank(byte))
    }

    fn offset(&self) -> usize {
        Scanner::offset(self)
    }

    fn error(&self, cause: impl AsRef<str>) -> Error {
        Scanner::error(self, cause)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Binary<'a> {
    pub(super) cursor: Cursor<'a>,
    /// The bytes of a `size_t`.
    pub(super) size_width: usize,
}

impl Binary<'_> {
    fn width(&self, field: Field) -> usize {
        [4, self.size_width, 8][field as usize]
    }
}

impl Fields for Binary<'_> {
    #[inline(always)]
    fn integer(&mut self, field: Field, what: &str) -> Result<i64> {
        match (field, self.width(field)) {
            (_, 8) => self.cursor.read(what),
            (Field::Size, _) => self.cursor.read::<u32>(what).map(i64::from),
            _ => self.cursor.read::<i32>(what).map(i64::from),
        }
    }

    fn double(&mut self, what: &str) -> Result<f64> {
        self.cursor.read(what)
    }

    #[inline]
    fn point(&mut self) -> Result<[f64; 3]> {
        self.cursor.point::<f64>()
    }

    fn records(&mut self, count: usize, layout: &[(Field, usize)], what: &str) -> Result<Vec<(Self, usize)>> {
        let (start, width) = (*self, layout.iter().map(|&(field, repeats)| self.width(field) * repeats).sum());
        self.cursor.take(count, width, &format!("{count} {what}"))?;
        let task = |first: usize| Self { cursor: start.cursor.at(start.offset() + first * width), ..start };
        Ok((0..count).step_by(TASK).map(|first| (task(first), TASK.min(count - first))).collect())
    }

    fn at_line_end(&self) -> bool {
        true
    }

    fn offset(&self) -> usize {
        self.cursor.offset()
    }

    fn error(&self, cause: impl AsRef<str>) -> Error {
        self.cursor.error(cause)
    }
}
