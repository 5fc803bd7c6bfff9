//! What a batch of cells takes to the device: its node numbers, and the nodes that are not there yet.

use std::collections::HashMap;

use rayon::prelude::*;
use wgpu::BufferUsages;

use super::buffers::{GrowableBuffer, Upload, UploadBuffer};
use super::device::Result;
use super::node_store::{BatchNodes, NodeBuffers, NodeSource, NodeStore};
use super::pages::PageTable;
use super::run::Link;
use super::schedule::Commands;
use super::window::{BatchPlace, CellBatch};
use crate::mesh::{Listing, Points};

/// The node numbers of so many elements pass through the cache at a time.
const ELEMENTS_PER_STEP: usize = 1 << 10;
/// Fewer steps are not worth a parallel task.
const STEPS_PER_TASK: usize = 8;

/// The node numbers that a survey has left on the device, so that the next pass need not upload them again.
#[derive(Default)]
pub(super) struct KeptInputs {
    batches: HashMap<BatchPlace, Kept>,
    /// The bytes that may still be kept.
    pub(super) room: usize,
}

/// The node numbers of one batch, and the pages that they name.
struct Kept {
    connectivity: wgpu::Buffer,
    pages: Vec<u32>,
}

/// The buffers through which one batch's inputs go up.
pub(super) struct InputBuffers {
    upload: UploadBuffer,
    connectivity: GrowableBuffer,
    nodes: NodeBuffers,
}

/// A batch's inputs, once their commands have been recorded.
pub(super) struct Inputs {
    pub(super) connectivity: wgpu::Buffer,
    pub(super) nodes: BatchNodes,
    /// There is none if the node numbers were kept.
    upload: Option<Upload>,
}

impl InputBuffers {
    pub(super) fn new() -> Self {
        Self {
            upload: UploadBuffer::default(),
            connectivity: GrowableBuffer::new("connectivity", BufferUsages::STORAGE),
            nodes: NodeBuffers::new(),
        }
    }

    /// Readies a batch's inputs. Its node numbers come from `kept` if they are there, and go there if it has room.
    pub(super) async fn fill(
        &mut self,
        link: &Link,
        store: &mut NodeStore,
        kept: &mut KeptInputs,
        points: &Points<'_>,
        batch: &CellBatch<'_>,
    ) -> Result<Inputs> {
        if let Some(Kept { connectivity, pages }) = kept.batches.remove(&batch.place) {
            let nodes = self.nodes.fill(link, store, points, NodeSource::Pages(&pages)).await?;
            return Ok(Inputs { connectivity, nodes, upload: None });
        }

        let gpu = &*link.gpu;
        let elements = &batch.elements;
        let len = elements.len() * elements.kind.node_count() * size_of::<u32>();
        let keeps = len <= kept.room;
        let open = || {
            let usage = BufferUsages::STORAGE | BufferUsages::COPY_DST;
            let buffer = if keeps { gpu.buffer("kept", len, usage) } else { self.connectivity.at_least(gpu, len) };
            Ok((self.upload.open(gpu, len), buffer))
        };
        let (upload, connectivity) = gpu.checked(open).await?;
        link.threads.install(|| write_numbers(elements, &upload, &store.pages))?;

        let nodes = if let Some(pages) = store.pages.take_wanted() {
            let nodes = self.nodes.fill(link, store, points, NodeSource::Pages(&pages)).await?;
            if keeps {
                kept.room -= len;
                kept.batches.insert(batch.place.clone(), Kept { connectivity: connectivity.clone(), pages });
            }
            nodes
        } else {
            let mut numbers = Vec::new();
            elements.append_nodes(0..elements.len(), &mut numbers);
            let positions: Vec<u32> = (0..numbers.len() as u32).collect();
            upload.write(0, bytemuck::cast_slice(&positions))?;
            self.nodes.fill(link, store, points, NodeSource::Copies(&numbers)).await?
        };
        Ok(Inputs { connectivity, nodes, upload: Some(upload) })
    }
}

/// Writes the node numbers of some elements in parallel, and notes the pages that they name.
fn write_numbers(elements: &Listing<'_>, upload: &Upload, pages: &PageTable) -> Result<()> {
    let element_size = elements.kind.node_count() * size_of::<u32>();
    let write_step = |numbers: &mut Vec<u32>, first: usize| {
        numbers.clear();
        elements.append_nodes(first..elements.len().min(first + ELEMENTS_PER_STEP), numbers);
        pages.want(numbers);
        upload.write(first * element_size, bytemuck::cast_slice(numbers))
    };
    let steps = (0..elements.len()).into_par_iter().step_by(ELEMENTS_PER_STEP);
    steps.with_min_len(STEPS_PER_TASK).try_for_each_init(Vec::new, write_step)
}

impl Inputs {
    pub(super) fn uploaded_bytes(&self) -> usize {
        self.nodes.uploaded_bytes() + self.upload.as_ref().map_or(0, |upload| upload.len)
    }

    /// Records the uploads.
    pub(super) fn copy(&self, commands: &mut Commands<'_>) {
        if let Some(upload) = &self.upload {
            upload.copy_to(commands, &self.connectivity);
        }
        self.nodes.copy(commands);
    }
}
