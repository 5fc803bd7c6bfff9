//! What stands in for `shaders.rs` without the feature `gpu`: every pass is left to the CPU.

use std::ops::Range;

use super::run::{Destination, Piece, Run};
use crate::backend::Backend;
use crate::backend::cpu::Cpu;
use crate::error::{DeviceError, Result};
use crate::kernels::node::NodeValues;
use crate::mesh::Pieces;
use crate::plan::{Job, NodeJob};
use crate::stats::{PartialSummary, Survey};

/// There are never any.
pub(super) type CellShaders = Option<std::convert::Infallible>;

impl<P: Pieces + ?Sized> Run<'_, P> {
    pub(super) async fn choose_backend(&mut self, _: &Job<'_>) -> Result<()> {
        let cause = "meshgauge was built without the feature `gpu`";
        let settings = &self.evaluator.settings;
        match settings.backend {
            Backend::Cpu | Backend::Reference => {}
            Backend::Auto if self.log.gpu_failed => {}
            Backend::Auto if settings.adapter.is_none() => self.log.backend.reason = Some(cause.into()),
            Backend::Auto | Backend::Gpu => self.log.survive(self.evaluator, DeviceError::NoAdapter(cause.into()))?,
        }
        Ok(())
    }

    pub(super) async fn cell_shaders(&mut self, _: usize, _: &Job<'_>) -> Result<CellShaders> {
        Ok(None)
    }

    pub(super) async fn cells_in_shaders(
        &mut self,
        _: Piece<'_>,
        _: &CellShaders,
        _: &Cpu<'_>,
        _: Range<usize>,
        _: Destination,
    ) -> Result<Option<PartialSummary>> {
        Ok(None)
    }

    pub(super) async fn nodes_in_shaders(
        &mut self,
        _: &NodeJob<'_>,
        _: Range<usize>,
    ) -> Result<Option<Vec<NodeValues>>> {
        Ok(None)
    }

    pub(super) async fn survey_in_shaders(&mut self, _: Piece<'_>, _: &Job<'_>) -> Result<Option<Survey>> {
        Ok(None)
    }
}
