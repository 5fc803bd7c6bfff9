//! The netCDF container, in any of its variants, read a slab at a time.

use std::collections::HashMap;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use netcdf_reader::{NcFile, NcMetadataMode, NcOpenOptions, NcSliceInfo, NcSliceInfoElem, NcType, NcVariable};

use crate::error::{Error, Result};
use crate::io::read::tools::binary::ByteOrder;
use crate::io::read::tools::input::Input;
use crate::io::read::tools::unpack::max_unpacked_len;
use crate::mesh::Bytes;

/// A netCDF-4 file is an HDF5 file.
const HDF5_SIGNATURE: &[u8] = b"\x89HDF\r\n\x1a\n";
/// The values that are read at a time.
const SLAB: usize = 1 << 20;
/// So many unpacked chunks are kept, of any size: one that was not kept would be unpacked again for each slab.
const CACHED_CHUNKS: usize = 8;

pub(super) fn recognises(input: &Input) -> bool {
    let bytes: &[u8] = input.bytes();
    let is_classic = matches!(bytes, [b'C', b'D', b'F', 1 | 2 | 5, ..]);
    is_classic || bytes.starts_with(HDF5_SIGNATURE)
}

/// Splits rows of `width` values into the ranges that are read at a time.
pub(super) fn slabs(rows: usize, width: usize) -> impl Iterator<Item = Range<usize>> {
    let step = (SLAB / width.max(1)).max(1);
    (0..rows).step_by(step).map(move |first| first..rows.min(first + step))
}

/// A file's bytes in the form that the library takes.
struct Content(Bytes<'static>);

impl AsRef<[u8]> for Content {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

/// An open netCDF file, whose sizes are checked against its length before they are given out.
pub(super) struct Container<'a> {
    input: &'a Input,
    file: NcFile,
    variables: HashMap<String, NcVariable>,
    dimensions: HashMap<String, u64>,
    /// The most bytes that a file of this size can be believed to hold.
    capacity: u64,
}

impl<'a> Container<'a> {
    pub(super) fn open(input: &'a Input) -> Result<Self> {
        let len = input.bytes().len();
        let may_be_compressed = input.bytes().starts_with(HDF5_SIGNATURE);
        let capacity = if may_be_compressed { max_unpacked_len(len) } else { len as u64 };
        let max_bytes = usize::try_from(capacity).unwrap_or(usize::MAX);
        // These options name no resolver, so the library follows no link out of the file.
        let options = NcOpenOptions {
            metadata_mode: NcMetadataMode::Lossy,
            chunk_cache_slots: CACHED_CHUNKS,
            chunk_cache_bytes: max_bytes,
            max_chunk_bytes: max_bytes,
            max_read_bytes: max_bytes,
            ..NcOpenOptions::default()
        };
        guarded(input, "the netCDF header", || {
            let file = NcFile::from_owner(Content(input.bytes().clone()), options)?;
            let variables =
                file.variables()?.iter().map(|variable| (variable.name.clone(), variable.clone())).collect();
            let dimensions =
                file.dimensions()?.iter().map(|dimension| (dimension.name.clone(), dimension.size)).collect();
            Ok(Self { input, file, variables, dimensions, capacity })
        })
    }

    pub(super) fn input(&self) -> &'a Input {
        self.input
    }

    /// The length of a dimension that counts things which each take a byte or more.
    pub(super) fn dimension(&self, name: &str) -> Result<Option<usize>> {
        let Some(&len) = self.dimensions.get(name) else { return Ok(None) };
        self.check_claim(name, len)?;
        Ok(Some(len as usize))
    }

    /// The shape of a variable, if there is one. It is safe to allocate by it.
    pub(super) fn shape(&self, name: &str) -> Result<Option<Vec<usize>>> {
        let Some(variable) = self.variables.get(name) else { return Ok(None) };
        let shape = variable.shape();
        // An empty dimension counts as 1, so that it cannot hide a huge one.
        let width = variable.dtype.size().unwrap_or(1).max(1) as u64;
        let bytes = shape.iter().fold(width, |bytes, &len| bytes.saturating_mul(len.max(1)));
        self.check_claim(name, bytes)?;
        if let Some(start) = self.start(name)
            && start.saturating_add(bytes) > self.capacity
        {
            return Err(self.too_short(format!("{name} has {bytes} bytes from byte {start}")));
        }
        Ok(Some(shape.into_iter().map(|len| len as usize).collect()))
    }

    fn check_claim(&self, name: &str, bytes: u64) -> Result<()> {
        if bytes > self.capacity {
            return Err(self.too_short(format!("{name} claims {bytes} bytes")));
        }
        Ok(())
    }

    fn too_short(&self, claim: String) -> Error {
        let cause = format!("{claim}, but the file ends here: it is cut or wrong");
        self.input.error_at_byte(self.input.bytes().len(), cause)
    }

    /// Where a variable starts, if its values lie plainly one after another.
    fn start(&self, name: &str) -> Option<u64> {
        let variable = self.variables.get(name)?;
        let is_plain = self.file.as_classic().is_some() && !variable.is_record_var;
        is_plain.then_some(variable.data_offset)
    }

    /// A fault in a value of a variable, at its byte if it has one.
    pub(super) fn error_at(&self, name: &str, index: usize, cause: String) -> Error {
        if let Some(start) = self.start(name)
            && let Some(variable) = self.variables.get(name)
            && let Ok(width) = variable.dtype.size()
        {
            return self.input.error_at_byte(start as usize + index * width, cause);
        }
        self.input.error(format!("value {index} of {name}: {cause}"))
    }

    pub(super) fn text_attribute(&self, variable: &str, name: &str) -> Option<String> {
        self.variables.get(variable)?.attribute(name)?.value.as_string()
    }

    /// The bytes of a text variable. The library's own strings would lose Latin-1 letters.
    pub(super) fn characters(&self, name: &str) -> Result<Vec<u8>> {
        let Some(start) = self.start(name) else {
            return guarded(self.input, name, || self.file.read_variable_raw_bytes(name));
        };
        let len = self.shape(name)?.unwrap_or_default().iter().product();
        let mut data = self.input.binary(ByteOrder::Big).at(start as usize);
        Ok(data.take(len, 1, name)?.to_vec())
    }

    /// The values of a variable of any numeric type within a range of each dimension, row by row.
    pub(super) fn reals(&self, name: &str, ranges: &[Range<usize>]) -> Result<Vec<f64>> {
        let slab = guarded(self.input, name, || self.file.read_variable_slice_as_f64(name, &selection(ranges)))?;
        let (values, _) = slab.into_raw_vec_and_offset();
        self.complete(name, ranges, values)
    }

    /// The same as integers. Only those of 64 bits are read as they are, since an `f64` holds all others exactly.
    pub(super) fn integers(&self, name: &str, ranges: &[Range<usize>]) -> Result<Vec<i64>> {
        let is_wide = self.variables.get(name).is_some_and(|variable| variable.dtype == NcType::Int64);
        if !is_wide {
            return Ok(self.reals(name, ranges)?.into_iter().map(|value| value as i64).collect());
        }
        let slab = guarded(self.input, name, || self.file.read_variable_slice::<i64>(name, &selection(ranges)))?;
        let (values, _) = slab.into_raw_vec_and_offset();
        self.complete(name, ranges, values)
    }

    /// Checks that the library gave as many values as were asked for.
    fn complete<T>(&self, name: &str, ranges: &[Range<usize>], values: Vec<T>) -> Result<Vec<T>> {
        if values.len() != ranges.iter().map(Range::len).product::<usize>() {
            return Err(self.input.error(format!("{name} is shorter than the mesh needs")));
        }
        Ok(values)
    }
}

/// Runs the library, whose faults on a damaged file, panics included, become errors.
fn guarded<T>(input: &Input, what: &str, run: impl FnOnce() -> netcdf_reader::Result<T>) -> Result<T> {
    let cause = match catch_unwind(AssertUnwindSafe(run)) {
        Ok(Ok(value)) => return Ok(value),
        Ok(Err(cause)) => cause.to_string(),
        Err(_) => "the netCDF decoder failed".into(),
    };
    Err(input.error(format!("cannot read {what}; the file may be cut or damaged: {cause}")))
}

fn selection(ranges: &[Range<usize>]) -> NcSliceInfo {
    let slice =
        |range: &Range<usize>| NcSliceInfoElem::Slice { start: range.start as u64, end: range.end as u64, step: 1 };
    NcSliceInfo { selections: ranges.iter().map(slice).collect() }
}
