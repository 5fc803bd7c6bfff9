//! How fast bytes reach a device and come back, apart from all other work.

use std::time::Instant;

use wgpu::BufferUsages;

use super::buffers::{GrowableBuffer, ReadbackParts, UploadBuffer};
use super::device::{Gpu, Result};
use super::schedule::{Commands, Schedule};

/// Enough bytes to make the cost of a submission small beside that of the copy.
const SAMPLE_BYTES: usize = 32 << 20;
/// The first round also pays for fresh memory.
const ROUNDS: usize = 3;

/// The bytes that a device copies in a second, from the host's memory and to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BusSpeeds {
    pub(crate) upload: f64,
    pub(crate) readback: f64,
}

impl Gpu {
    /// Times copies like those of a batch, on a device of our own.
    pub(crate) async fn bus_speeds(&self) -> Result<BusSpeeds> {
        let len = SAMPLE_BYTES.min(self.binding_limit()) / 8 * 8;
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let on_device = self.checked(|| Ok(self.buffer("sample", len, usage))).await?;
        let mut upload_buffer = UploadBuffer::default();
        let mut staging = GrowableBuffer::new("staging", BufferUsages::MAP_READ);
        let mut best = BusSpeeds { upload: 0.0, readback: 0.0 };
        for _ in 0..ROUNDS {
            let upload = self.checked(|| Ok(upload_buffer.open(self, len))).await?;
            let seconds = self.seconds_of(|commands| upload.copy_to(commands, &on_device)).await?;
            best.upload = best.upload.max(len as f64 / seconds);

            let mut parts = ReadbackParts::default();
            parts.add(&on_device, len);
            let readback = self.checked(|| Ok(parts.into_readback(self, &mut staging))).await?;
            let seconds = self.seconds_of(|commands| readback.record(commands)).await?;
            best.readback = best.readback.max(len as f64 / seconds);
            readback.read(self, |_| Ok(())).await?;
        }
        Ok(best)
    }

    async fn seconds_of(&self, record: impl FnOnce(&mut Commands<'_>)) -> Result<f64> {
        let start = Instant::now();
        self.block_until_finished(&self.send(&Schedule::Blocking, record).await?)?;
        Ok(start.elapsed().as_secs_f64())
    }
}
