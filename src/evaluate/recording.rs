//! An evaluation whose commands a host submits with its own.

use std::fmt;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use super::run::Run;
use super::{Evaluation, Evaluator};
use crate::backend::gpu::Schedule;
use crate::backend::gpu::schedule::{LentEncoder, advance};
use crate::error::{Error, Result};
use crate::mesh::Mesh;
use crate::plan::Request;

/// An evaluation that has been [recorded](Evaluator::record) into a host's encoder.
///
/// Its results arrive during a submission or a poll of the host's, some time after the encoder was submitted. Ask for
/// them with [`try_finish`](Self::try_finish), or await them. Dropping it gives them up.
#[must_use = "the results are lost unless they are asked for"]
pub struct Recording<'a>(Stage<'a>);

/// How far a [`Recording`] has come.
enum Stage<'a> {
    UnderWay(Pin<Box<dyn Future<Output = Result<Evaluation>> + Send + 'a>>),
    /// There was nothing for the device to do.
    Finished(Box<Evaluation>),
    Taken,
}

impl Evaluator {
    /// Records an evaluation into an encoder of the [device](super::EvaluatorBuilder::device) that the evaluator was
    /// given. It neither submits nor waits.
    ///
    /// The whole mesh and its results are on the device at once, whatever the memory limit. What the recorded commands
    /// depend on, which is a survey, and any metrics of nodes are computed on the CPU in this call.
    pub fn record<'a>(
        &'a self,
        encoder: &mut wgpu::CommandEncoder,
        mesh: &'a Mesh<'a>,
        request: &'a Request,
    ) -> Result<Recording<'a>> {
        let Some((device, _)) = &self.settings.device else {
            return Err(Error::InvalidRequest("only an evaluator that was given a device can record".into()));
        };
        // The evaluation outlives this call, so it cannot borrow the encoder. It holds it until it first has to wait, by
        // when it has recorded everything, and meanwhile another takes its place.
        let stand_in = device.create_command_encoder(&Default::default());
        let run = Run::new(self, mesh, request)?;
        let lent = Arc::new(LentEncoder::new(std::mem::replace(encoder, stand_in)));
        let mut evaluation = Box::pin(run.on_schedule(Schedule::Recorded(lent.clone())).evaluate());
        let progress = advance(evaluation.as_mut());
        if let Some(own) = lent.take_back() {
            *encoder = own;
        }
        Ok(Recording(match progress {
            Poll::Ready(result) => Stage::Finished(Box::new(result?)),
            Poll::Pending => Stage::UnderWay(evaluation),
        }))
    }
}

impl Recording<'_> {
    /// The evaluation, if all its results have arrived. It never waits for the device and never polls it, but it does
    /// recheck on the CPU what has arrived. After it has given the evaluation or an error, it is an error to ask again.
    pub fn try_finish(&mut self) -> Result<Option<Evaluation>> {
        match advance(Pin::new(self)) {
            Poll::Ready(result) => result.map(Some),
            Poll::Pending => Ok(None),
        }
    }
}

impl Future for Recording<'_> {
    type Output = Result<Evaluation>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        match std::mem::replace(&mut self.0, Stage::Taken) {
            Stage::UnderWay(mut evaluation) => {
                let progress = evaluation.as_mut().poll(context);
                if progress.is_pending() {
                    self.0 = Stage::UnderWay(evaluation);
                }
                progress
            }
            Stage::Finished(evaluation) => Poll::Ready(Ok(*evaluation)),
            Stage::Taken => Poll::Ready(Err(Error::InvalidRequest("the recording has ended already".into()))),
        }
    }
}

impl fmt::Debug for Recording<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recording").finish_non_exhaustive()
    }
}
