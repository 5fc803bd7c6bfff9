//! The numbers of a section, read alike from text and from binary data.

use crate::error::{Error, Result};
use crate::io::read::tools::binary::Cursor;
use crate::io::read::tools::text::Scanner;
use crate::io::read::tools::words::{is_blank, is_line_end};

/// The binary records in one parallel task.
const RECORDS_PER_TASK: usize = 1 << 15;

/// The C type of an integer in a binary file.
#[derive(Clone, Copy)]
pub(super) enum Integer {
    Int,
    Size,
}

/// What each record of a list consists of: some integers of one type, and then some doubles.
#[derive(Clone, Copy)]
pub(super) struct Record {
    pub(super) integer: Integer,
    pub(super) integers: usize,
    pub(super) doubles: usize,
}

/// The records of one parallel task: a reader that stands at the first, and their number.
#[derive(Clone, Copy)]
pub(super) struct Task<R> {
    pub(super) reader: R,
    pub(super) len: usize,
}

/// A position among the numbers of a section. Copy it to look ahead.
///
/// Where a method takes `what`, such as "a node tag", that names the expected thing in the error.
pub(super) trait Fields: Copy + Send + Sync {
    fn integer(&mut self, integer: Integer, what: &str) -> Result<i64>;
    fn double(&mut self, what: &str) -> Result<f64>;
    fn point(&mut self) -> Result<[f64; 3]>;
    /// Passes over `count` records, and gives them as parallel tasks.
    fn records(&mut self, count: usize, record: Record, what: &str) -> Result<Vec<Task<Self>>>;
    /// Whether a line of text ends here. In binary data, one always does.
    fn at_line_end(&self) -> bool;
    /// A fault at this position.
    fn error(&self, cause: impl AsRef<str>) -> Error;

    fn int(&mut self, what: &str) -> Result<i64> {
        self.integer(Integer::Int, what)
    }

    /// An integer that is not negative.
    fn count(&mut self, integer: Integer, what: &str) -> Result<usize> {
        let count = self.integer(integer, what)?;
        count.try_into().map_err(|_| self.error(format!("expected {what}, found {count}")))
    }

    /// A list of ints after its length.
    fn list(&mut self, what: &str) -> Result<Vec<i64>> {
        let len = self.count(Integer::Size, "a number of tags")?;
        (0..len).map(|_| self.int(what)).collect()
    }

    fn skip_doubles(&mut self, count: usize, what: &str) -> Result<()> {
        for _ in 0..count {
            self.double(what)?;
        }
        Ok(())
    }
}

impl Fields for Scanner<'_> {
    #[inline(always)]
    fn integer(&mut self, _: Integer, what: &str) -> Result<i64> {
        Scanner::int(self, what)
    }

    fn double(&mut self, what: &str) -> Result<f64> {
        self.float(what)
    }

    #[inline]
    fn point(&mut self) -> Result<[f64; 3]> {
        Scanner::point(self)
    }

    fn records(&mut self, count: usize, record: Record, what: &str) -> Result<Vec<Task<Self>>> {
        let start = *self;
        let parts = Scanner::records(self, count, record.integers + record.doubles);
        let found: usize = parts.iter().map(|part| part.count).sum();
        if found < count {
            let cause = format!("expected {count} {what}, but the file ends: it is cut, or the count is wrong");
            return Err(start.error(cause));
        }
        // A task can see past its last record, to check that the line ends there.
        Ok(parts.iter().map(|part| Task { reader: start.part_from(part.range.start), len: part.count }).collect())
    }

    #[inline]
    fn at_line_end(&self) -> bool {
        let next = self.rest().iter().find(|&&byte| !is_blank(byte) || is_line_end(byte));
        next.is_none_or(|&byte| is_line_end(byte))
    }

    fn error(&self, cause: impl AsRef<str>) -> Error {
        Scanner::error(self, cause)
    }
}

/// A position in a binary section.
#[derive(Clone, Copy)]
pub(super) struct BinaryFields<'a> {
    pub(super) cursor: Cursor<'a>,
    /// The bytes of a `size_t`, 4 or 8.
    pub(super) size_width: usize,
}

impl BinaryFields<'_> {
    fn record_bytes(&self, record: Record) -> usize {
        let integer_width = match record.integer {
            Integer::Int => size_of::<i32>(),
            Integer::Size => self.size_width,
        };
        record.integers * integer_width + record.doubles * size_of::<f64>()
    }
}

impl Fields for BinaryFields<'_> {
    #[inline(always)]
    fn integer(&mut self, integer: Integer, what: &str) -> Result<i64> {
        match integer {
            Integer::Int => self.cursor.read::<i32>(what).map(i64::from),
            Integer::Size if self.size_width == size_of::<i64>() => self.cursor.read::<i64>(what),
            Integer::Size => self.cursor.read::<u32>(what).map(i64::from),
        }
    }

    fn double(&mut self, what: &str) -> Result<f64> {
        self.cursor.read(what)
    }

    #[inline]
    fn point(&mut self) -> Result<[f64; 3]> {
        self.cursor.point::<f64>()
    }

    fn records(&mut self, count: usize, record: Record, what: &str) -> Result<Vec<Task<Self>>> {
        let start = self.cursor;
        let record_bytes = self.record_bytes(record);
        self.cursor.take(count, record_bytes, &format!("{count} {what}"))?;
        let mut tasks = Vec::new();
        for first in (0..count).step_by(RECORDS_PER_TASK) {
            let reader = Self { cursor: start.at(start.offset() + first * record_bytes), ..*self };
            tasks.push(Task { reader, len: RECORDS_PER_TASK.min(count - first) });
        }
        Ok(tasks)
    }

    fn at_line_end(&self) -> bool {
        true
    }

    fn error(&self, cause: impl AsRef<str>) -> Error {
        self.cursor.error(cause)
    }
}
