//! The netCDF container, in any of its variants, read a slab at a time.

use std::collections::HashMap;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use netcdf_reader::{NcFile, NcMetadataMode, NcOpenOptions, NcSliceInfo, NcSliceInfoElem, NcType, NcVariable};

use crate::error::{Error, Result};
use crate::io::binary::ByteOrder;
use crate::io::input::Input;
use crate::io::unpack::{FREE_EXPANSION, MAX_RATIO};
use crate::mesh::Bytes;

const HDF5_SIGNATURE: &[u8] = b"\x89HDF\r\n\x1a\n";

pub(super) fn recognises(bytes: &[u8]) -> bool {
    matches!(bytes, [b'C', b'D', b'F', 1 | 2 | 5, ..]) || bytes.starts_with(HDF5_SIGNATURE)
}

struct Content(Bytes<'static>);

impl AsRef<[u8]> for Content {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

pub(super) struct Container<'a> {
    input: &'a Input,
    file: NcFile,
    variables: HashMap<String, NcVariable>,
    dimensions: HashMap<String, u64>,
    /// The most bytes that a file of this size can be believed to hold.
    capacity: u64,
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

impl<'a> Container<'a> {
    pub(super) fn open(input: &'a Input) -> Result<Self> {
        let len = input.bytes().len() as u64;
        let capacity = if input.bytes().starts_with(HDF5_SIGNATURE) { FREE_EXPANSION + MAX_RATIO * len } else { len };
        let most = usize::try_from(capacity).unwrap_or(usize::MAX);
        let options = NcOpenOptions {
            metadata_mode: NcMetadataMode::Lossy,
            // A few chunks of any size: one that was not kept would be unpacked again for each slab.
            chunk_cache_slots: 8,
            chunk_cache_bytes: most,
            max_chunk_bytes: most,
            max_read_bytes: most,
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

    /// The length of a dimension that counts things which each take a byte or more.
    pub(super) fn dimension(&self, name: &str) -> Result<Option<usize>> {
        self.dimensions.get(name).map(|&size| self.believed(name, size).map(|()| size as usize)).transpose()
    }

    /// The shape of a variable, if there is one. It is safe to allocate by it.
    pub(super) fn shape(&self, name: &str) -> Result<Option<Vec<usize>>> {
        let Some(variable) = self.variables.get(name) else { return Ok(None) };
        let width = variable.dtype.size().unwrap_or(1).max(1) as u64;
        let bytes = variable.shape().iter().fold(width, |bytes, &len| bytes.saturating_mul(len.max(1)));
        self.believed(name, bytes)?;
        if let Some(start) = self.start(name).filter(|&start| start.saturating_add(bytes) > self.capacity) {
            let cause =
                format!("{name} has {bytes} bytes from byte {start}, but the file ends here: it is cut or wrong");
            return Err(self.input.error_at_byte(self.input.bytes().len(), cause));
        }
        Ok(Some(variable.shape().into_iter().map(|len| len as usize).collect()))
    }

    fn believed(&self, name: &str, bytes: u64) -> Result<()> {
        if bytes <= self.capacity {
            return Ok(());
        }
        let cause = format!("{name} claims {bytes} bytes, but the file ends here: it is cut or wrong");
        Err(self.input.error_at_byte(self.input.bytes().len(), cause))
    }

    /// Where a variable starts, if its values lie plainly one after another.
    fn start(&self, name: &str) -> Option<u64> {
        let variable = self.variables.get(name)?;
        (self.file.as_classic().is_some() && !variable.is_record_var).then_some(variable.data_offset)
    }

    /// A fault in a value of a variable, at its byte if it has one.
    pub(super) fn error_at(&self, name: &str, index: usize, cause: String) -> Error {
        match self.start(name).zip(self.variables.get(name).and_then(|variable| variable.dtype.size().ok())) {
            Some((start, width)) => self.input.error_at_byte(start as usize + index * width, cause),
            None => self.input.error(format!("value {index} of {name}: {cause}")),
        }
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
        self.input.binary(ByteOrder::Big).at(start as usize).take(len, 1, name).map(<[u8]>::to_vec)
    }

    /// A box of a variable of any numeric type, row by row.
    pub(super) fn reals(&self, name: &str, ranges: &[Range<usize>]) -> Result<Vec<f64>> {
        let slab = guarded(self.input, name, || self.file.read_variable_slice_as_f64(name, &selection(ranges)))?;
        self.whole(name, ranges, slab.into_raw_vec_and_offset().0)
    }

    pub(super) fn integers(&self, name: &str, ranges: &[Range<usize>]) -> Result<Vec<i64>> {
        if self.variables.get(name).is_some_and(|variable| variable.dtype == NcType::Int64) {
            let slab = guarded(self.input, name, || self.file.read_variable_slice::<i64>(name, &selection(ranges)))?;
            return self.whole(name, ranges, slab.into_raw_vec_and_offset().0);
        }
        Ok(self.reals(name, ranges)?.into_iter().map(|value| value as i64).collect())
    }

    fn whole<T>(&self, name: &str, ranges: &[Range<usize>], values: Vec<T>) -> Result<Vec<T>> {
        let is_whole = values.len() == ranges.iter().map(Range::len).product::<usize>();
        if is_whole { Ok(values) } else { Err(self.input.error(format!("{name} is shorter than the mesh needs"))) }
    }
}

fn selection(ranges: &[Range<usize>]) -> NcSliceInfo {
    let slice =
        |range: &Range<usize>| NcSliceInfoElem::Slice { start: range.start as u64, end: range.end as u64, step: 1 };
    NcSliceInfo { selections: ranges.iter().map(slice).collect() }
}
