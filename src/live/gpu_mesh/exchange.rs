//! The staging buffers through which edits go to the device and their results come back.

use std::collections::VecDeque;

use wgpu::{BufferUsages, MapMode};

use super::device_mesh::DeviceMesh;
use super::edit::Edit;
use super::report::Report;
use super::shared::Sizes;
use crate::backend::gpu::device::{Gpu, Result};
use crate::error::DeviceError;
use crate::live::State;
use crate::live::buffers::WORD;
use crate::live::staging::{MAX_FRAMES, Mappings, cannot_map, upload_buffer};

/// The edits that are under way, and the staging buffers for those to come.
///
/// Each frame has small buffers of its own. Those whose size is that of the mesh exist once, and serve one edit at a
/// time.
pub(super) struct Exchange {
    free: Vec<FrameBuffers>,
    /// The oldest edit comes first.
    under_way: VecDeque<SentEdit>,
    /// This takes the upload of an edit that has too many moves for a frame's buffer.
    bulk_upload: wgpu::Buffer,
    /// This takes a [`Report::All`].
    full_download: wgpu::Buffer,
}

/// The staging buffers of one edit.
struct FrameBuffers {
    /// This is mapped while the buffers are free.
    upload: wgpu::Buffer,
    /// This takes the number of the edit, and then a [`Report::Listed`].
    download: wgpu::Buffer,
}

/// An edit that has been recorded, and whose report has not been entered.
struct SentEdit {
    buffers: FrameBuffers,
    number: u32,
    is_bulk: bool,
    report: Report,
    mappings: Mappings,
}

impl Exchange {
    pub(super) fn new(gpu: &Gpu, mesh: &DeviceMesh) -> Self {
        let sizes = &mesh.sizes;
        let download_buffer = |size| gpu.buffer("report", size, BufferUsages::MAP_READ | BufferUsages::COPY_DST);
        let listed_words = sizes.report_words(sizes.max_listed_cells, sizes.max_listed_nodes);
        let mut free = Vec::new();
        for _ in 0..MAX_FRAMES {
            let upload = upload_buffer(gpu, mesh.upload_size(sizes.max_listed_nodes));
            free.push(FrameBuffers { upload, download: download_buffer((1 + listed_words) * WORD) });
        }
        Self {
            free,
            under_way: VecDeque::new(),
            bulk_upload: upload_buffer(gpu, mesh.upload_size(sizes.nodes)),
            full_download: download_buffer(sizes.row_words() * WORD + sizes.mark_bytes()),
        }
    }

    /// Whether the buffers for a further edit are free.
    pub(super) fn has_room(&self, is_bulk: bool) -> bool {
        let must_wait_for_bulk = is_bulk && self.under_way.iter().any(|sent| sent.is_bulk);
        !self.free.is_empty() && !must_wait_for_bulk
    }

    pub(super) fn is_idle(&self) -> bool {
        self.under_way.is_empty()
    }

    /// Whether the buffer for all results is free.
    pub(super) fn can_report_all(&self) -> bool {
        !self.under_way.iter().any(|sent| matches!(sent.report, Report::All))
    }

    /// Whether the encoder of an edit was dropped, so that its report will never come.
    pub(super) fn is_abandoned(&self) -> bool {
        self.under_way.iter().any(|sent| sent.mappings.are_abandoned())
    }

    /// Records an edit, with its upload and its report. There must be [room](Self::has_room).
    pub(super) fn send(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        mesh: &DeviceMesh,
        edit: &Edit,
        report: Report,
    ) -> Result<()> {
        let Some(buffers) = self.free.pop() else { return Ok(()) };
        let is_bulk = mesh.sizes.is_bulk(edit.moves.len());
        let upload = if is_bulk { &self.bulk_upload } else { &buffers.upload };
        record_uploads(encoder, mesh, edit, upload)?;
        mesh.dispatch(encoder, edit);
        self.record_download(encoder, mesh, &report, &buffers.download);

        let mut mappings = Mappings::default();
        mappings.add(encoder, upload, MapMode::Write);
        mappings.add(encoder, &buffers.download, MapMode::Read);
        if matches!(report, Report::All) {
            mappings.add(encoder, &self.full_download, MapMode::Read);
        }
        self.under_way.push_back(SentEdit { buffers, number: edit.number, is_bulk, report, mappings });
        Ok(())
    }

    /// Records the copies of the edit's number, which is the first word of its header, and of its report.
    fn record_download(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        mesh: &DeviceMesh,
        report: &Report,
        download: &wgpu::Buffer,
    ) {
        let DeviceMesh { sizes, buffers, .. } = mesh;
        let number_bytes = WORD as u64;
        let row_bytes = (sizes.row_words() * WORD) as u64;
        encoder.copy_buffer_to_buffer(&buffers.edits, 0, download, 0, number_bytes);
        match report {
            Report::Nothing => {}
            Report::Listed { cells, nodes } => {
                let report_bytes = (sizes.report_words(cells.len(), nodes.len()) * WORD) as u64;
                encoder.copy_buffer_to_buffer(&buffers.results, row_bytes, download, number_bytes, report_bytes);
            }
            Report::All => {
                let mark_bytes = sizes.mark_bytes() as u64;
                encoder.copy_buffer_to_buffer(&buffers.results, 0, &self.full_download, 0, row_bytes);
                encoder.copy_buffer_to_buffer(&buffers.marks, 0, &self.full_download, row_bytes, mark_bytes);
            }
        }
    }

    /// Enters the reports that have arrived, in the order of their edits.
    pub(super) fn receive(&mut self, sizes: &Sizes, state: &mut State, from_vertices: &[bool]) -> Result<()> {
        while let Some(sent) = self.under_way.pop_front_if(|sent| sent.mappings.have_ended()) {
            if sent.mappings.have_failed() {
                return Err(cannot_map("the device gave no reason"));
            }
            let mut enter = |words: &[u32]| {
                sent.report.enter(words, sizes, state, from_vertices);
                Ok(())
            };
            read_and_unmap(&sent.buffers.download, |words| {
                // The buffers of a submission that was refused are mapped all the same, so the number is checked.
                let Some(listed_report) = words.strip_prefix(&[sent.number]) else {
                    return Err(DeviceError::Rejected("the commands of an edit never ran".into()));
                };
                match sent.report {
                    Report::All => read_and_unmap(&self.full_download, enter),
                    Report::Nothing | Report::Listed { .. } => enter(listed_report),
                }
            })?;
            self.free.push(sent.buffers);
        }
        Ok(())
    }
}

/// Writes an edit to a staging buffer, which is unmapped afterwards, and records the copies from there.
fn record_uploads(
    encoder: &mut wgpu::CommandEncoder,
    mesh: &DeviceMesh,
    edit: &Edit,
    staging: &wgpu::Buffer,
) -> Result<()> {
    let mut mapped = staging.get_mapped_range_mut(..).map_err(cannot_map)?;
    let mut start = 0;
    for upload in mesh.uploads(edit) {
        let len = upload.bytes.len();
        mapped.slice(start..start + len).copy_from_slice(upload.bytes);
        encoder.copy_buffer_to_buffer(staging, start as u64, upload.target, 0, len as u64);
        start += len;
    }
    drop(mapped);
    staging.unmap();
    Ok(())
}

/// Lends the words of a mapped buffer, and then gives it back to the device.
fn read_and_unmap(buffer: &wgpu::Buffer, consume: impl FnOnce(&[u32]) -> Result<()>) -> Result<()> {
    let mapped = buffer.get_mapped_range(..).map_err(cannot_map)?;
    consume(bytemuck::try_cast_slice(&mapped).map_err(cannot_map)?)?;
    drop(mapped);
    buffer.unmap();
    Ok(())
}
