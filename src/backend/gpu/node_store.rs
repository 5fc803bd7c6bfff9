//! The nodes on the device, and their way there: they go up as the mesh stores them, and a shader converts them.

use rayon::prelude::*;
use wgpu::BufferUsages;

use super::buffers::{GrowableBuffer, Upload, UploadBuffer};
use super::device::{Gpu, Result};
use super::layout::{Conversion, PAGE, POINT_BYTES};
use super::pages::PageTable;
use super::pipelines::{Pipelines, Stage};
use super::run::Link;
use super::schedule::Commands;
use super::shader::Shader;
use super::units::MeshUnits;
use crate::mesh::{FloatType, Points};

/// Fewer pages are not worth a parallel task.
const PAGES_PER_TASK: usize = 8;

/// The pages of one mesh's nodes that are on the device.
pub(super) struct NodeStore {
    pub(super) units: MeshUnits,
    pub(super) pages: PageTable,
    points: wgpu::Buffer,
    converter: Pipelines,
}

impl NodeStore {
    /// An empty store, in a buffer that earlier meshes may have used.
    pub(super) async fn new(
        gpu: &Gpu,
        units: MeshUnits,
        pages: PageTable,
        buffer: &mut GrowableBuffer,
    ) -> Result<Self> {
        let converter = gpu.compiled(Shader::convert_nodes(gpu.precision)).await?;
        let points = gpu.checked(|| Ok(buffer.at_least(gpu, pages.slot_count() * PAGE * POINT_BYTES))).await?;
        Ok(Self { units, pages, points, converter })
    }
}

/// How a batch comes by its nodes.
#[derive(Clone, Copy)]
pub(super) enum NodeSource<'a> {
    /// It needs these pages in the store.
    Pages(&'a [u32]),
    /// Its pages clash, so it brings a copy of each of these nodes, and names them by their positions.
    Copies(&'a [u32]),
}

/// The buffers through which one batch's nodes go up.
pub(super) struct NodeBuffers {
    upload: UploadBuffer,
    conversion: GrowableBuffer,
    stored: GrowableBuffer,
    copies: GrowableBuffer,
}

/// A batch's nodes, once their commands have been recorded.
pub(super) struct BatchNodes {
    pub(super) points: wgpu::Buffer,
    /// The bits of a node's number that give its place in `points`.
    pub(super) mask: u32,
    /// There is none if the store has all that the batch needs.
    delivery: Option<Delivery>,
}

/// Pages of nodes on their way to a buffer of points.
struct Delivery {
    upload: Upload,
    stored: wgpu::Buffer,
    converting: Stage,
    page_count: usize,
}

/// What a [`Delivery`] holds, and where it goes.
struct Contents<'a> {
    /// The page of `destination` that each page fills.
    slots: Vec<u32>,
    node_count: usize,
    destination: &'a wgpu::Buffer,
}

impl Contents<'_> {
    /// The bytes before the first node, which hold the slots.
    fn header_len(&self) -> usize {
        size_of_val(&self.slots[..]).next_multiple_of(size_of::<f64>())
    }
}

impl NodeBuffers {
    pub(super) fn new() -> Self {
        Self {
            upload: UploadBuffer::default(),
            conversion: GrowableBuffer::new("conversion", BufferUsages::UNIFORM),
            stored: GrowableBuffer::new("stored nodes", BufferUsages::STORAGE),
            copies: GrowableBuffer::new("copied nodes", BufferUsages::STORAGE),
        }
    }

    /// Readies whatever nodes the device lacks for a batch.
    pub(super) async fn fill(
        &mut self,
        link: &Link,
        store: &mut NodeStore,
        points: &Points<'_>,
        source: NodeSource<'_>,
    ) -> Result<BatchNodes> {
        match source {
            NodeSource::Pages(pages) => self.fill_pages(link, store, points, pages).await,
            NodeSource::Copies(numbers) => self.fill_copies(link, store, points, numbers).await,
        }
    }

    async fn fill_pages(
        &mut self,
        link: &Link,
        store: &mut NodeStore,
        points: &Points<'_>,
        pages: &[u32],
    ) -> Result<BatchNodes> {
        let missing = store.pages.admit(pages);
        let mut nodes = BatchNodes { points: store.points.clone(), mask: store.pages.node_mask(), delivery: None };
        if missing.is_empty() {
            return Ok(nodes);
        }
        // Only the mesh's last page can be short, and it comes last.
        let nodes_of = |page: u32| page as usize * PAGE..points.len().min((page as usize + 1) * PAGE);
        let contents = Contents {
            slots: missing.iter().map(|&page| store.pages.slot(page) as u32).collect(),
            node_count: missing.iter().map(|&page| nodes_of(page).len()).sum(),
            destination: &store.points,
        };
        let delivery = self.open(&link.gpu, store, points, &contents).await?;
        let write_page = |(position, &page): (usize, &u32)| {
            let offset = contents.header_len() + position * PAGE * points.node_size();
            delivery.upload.write(offset, points.bytes_of(nodes_of(page)))
        };
        link.threads
            .install(|| missing.par_iter().enumerate().with_min_len(PAGES_PER_TASK).try_for_each(write_page))?;
        nodes.delivery = Some(delivery);
        Ok(nodes)
    }

    async fn fill_copies(
        &mut self,
        link: &Link,
        store: &NodeStore,
        points: &Points<'_>,
        numbers: &[u32],
    ) -> Result<BatchNodes> {
        let gpu = &*link.gpu;
        let copies = gpu.checked(|| Ok(self.copies.at_least(gpu, numbers.len() * POINT_BYTES))).await?;
        let slots = (0..numbers.len().div_ceil(PAGE) as u32).collect();
        let contents = Contents { slots, node_count: numbers.len(), destination: &copies };
        let delivery = self.open(gpu, store, points, &contents).await?;
        let write_page = |page: &mut Vec<u8>, (position, numbers): (usize, &[u32])| {
            page.clear();
            points.append_bytes(numbers, page);
            delivery.upload.write(contents.header_len() + position * PAGE * points.node_size(), page)
        };
        link.threads.install(|| numbers.par_chunks(PAGE).enumerate().try_for_each_init(Vec::new, write_page))?;
        Ok(BatchNodes { points: copies, mask: u32::MAX, delivery: Some(delivery) })
    }

    /// A delivery with all but the nodes themselves.
    async fn open(
        &mut self,
        gpu: &Gpu,
        store: &NodeStore,
        points: &Points<'_>,
        contents: &Contents<'_>,
    ) -> Result<Delivery> {
        let conversion = conversion_of(points, store.units, contents);
        let len = contents.header_len() + contents.node_count * points.node_size();
        let open = || {
            let stored = self.stored.at_least(gpu, len);
            let conversion = self.conversion.holding(gpu, bytemuck::bytes_of(&conversion));
            let resources = [
                ("conversion", conversion.as_entire_binding()),
                ("stored", stored.as_entire_binding()),
                ("points", contents.destination.as_entire_binding()),
            ];
            let converting = store.converter.stage(gpu, &resources)?;
            Ok(Delivery { upload: self.upload.open(gpu, len), stored, converting, page_count: contents.slots.len() })
        };
        let delivery = gpu.checked(open).await?;
        delivery.upload.write(0, bytemuck::cast_slice(&contents.slots))?;
        Ok(delivery)
    }
}

fn conversion_of(points: &Points<'_>, units: MeshUnits, contents: &Contents<'_>) -> Conversion {
    let (_, stored, is_planar) = points.raw();
    let (exponent, origin) = units.fixed_point();
    Conversion {
        origin_low: origin.map(|steps| steps as u32),
        exponent,
        origin_high: origin.map(|steps| (steps >> 32) as u32),
        node_count: contents.node_count as u32,
        axes: if is_planar { 2 } else { 3 },
        coordinate_words: match stored {
            FloatType::F32 => 1,
            FloatType::F64 => 2,
        },
        first_word: (contents.header_len() / size_of::<u32>()) as u32,
        unused: 0,
    }
}

impl BatchNodes {
    pub(super) fn uploaded_bytes(&self) -> usize {
        self.delivery.as_ref().map_or(0, |delivery| delivery.upload.len)
    }

    /// Records the upload, which must precede [`convert`](Self::convert).
    pub(super) fn copy(&self, commands: &mut Commands<'_>) {
        if let Some(delivery) = &self.delivery {
            delivery.upload.copy_to(commands, &delivery.stored);
        }
    }

    /// Records the conversion, which must precede the kernels.
    pub(super) fn convert(&self, pass: &mut wgpu::ComputePass<'_>) {
        if let Some(delivery) = &self.delivery {
            delivery.converting.dispatch(pass, delivery.page_count, 1);
        }
    }
}
