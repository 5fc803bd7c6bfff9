//! A device's faults as errors.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use wgpu::{BufferUsages, ErrorFilter};

use super::device::{Gpu, Result};
use crate::error::DeviceError;

/// How the panic starts with which wgpu reports a device that is lost while it is polled.
const LOST_WHILE_POLLED: &str = "Error in Device::poll";

/// Every kind of error. A buffer that could not be allocated makes its users invalid, so that kind comes first.
const ALL_ERRORS: &[ErrorFilter] = &[ErrorFilter::OutOfMemory, ErrorFilter::Internal, ErrorFilter::Validation];
/// The kinds that are the device's fault, whoever's call meets them.
const DEVICE_FAULTS: &[ErrorFilter] = &[ErrorFilter::OutOfMemory, ErrorFilter::Internal];

impl Gpu {
    /// Runs work that calls wgpu, and returns the first cause of anything that the device objects to in it. The work
    /// must not submit, which would run a host's callbacks and catch their errors too.
    pub(crate) async fn checked<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.catching(ALL_ERRORS, work).await
    }

    /// Like [`checked`](Self::checked), for callers that block.
    pub(crate) fn guarded<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        pollster::block_on(self.checked(work))
    }

    /// Submits commands that have been checked. On a host's device an invalid call in here can only be that of one of
    /// its own callbacks, and is left for the host to see.
    pub(crate) async fn submit(&self, commands: Option<wgpu::CommandBuffer>) -> Result<wgpu::SubmissionIndex> {
        let filters = if self.is_borrowed { DEVICE_FAULTS } else { ALL_ERRORS };
        self.catching(filters, || Ok(self.queue.submit(commands))).await
    }

    async fn catching<T>(&self, filters: &[ErrorFilter], work: impl FnOnce() -> Result<T>) -> Result<T> {
        let (result, caught) = self.in_scopes(filters, work);
        for error in caught {
            match error.await {
                None => {}
                Some(error) => return Err(self.fault_of(error).await),
            }
        }
        result
    }

    /// Runs work in a scope for each filter, and returns what each will have caught. Scopes belong to a thread, so all
    /// are closed before anything is awaited.
    fn in_scopes<T, W: FnOnce() -> T>(
        &self,
        filters: &[ErrorFilter],
        work: W,
    ) -> (T, Vec<impl Future<Output = Option<wgpu::Error>> + use<T, W>>) {
        let mut scopes = Scopes(filters.iter().rev().map(|&filter| self.device.push_error_scope(filter)).collect());
        let result = work();
        (result, scopes.0.drain(..).rev().map(wgpu::ErrorScopeGuard::pop).collect())
    }

    async fn fault_of(&self, error: wgpu::Error) -> DeviceError {
        if let wgpu::Error::OutOfMemory { source } = error {
            return DeviceError::OutOfMemory(one_line(&source.to_string()));
        }
        let cause = one_line(&error.to_string());
        if self.is_lost().await { DeviceError::Lost(cause) } else { DeviceError::Rejected(cause) }
    }

    /// Polls a device that we opened. This is the one call of ours in which wgpu panics on a lost device. Any other
    /// panic is a fault in the code, and must not pass for the device's.
    pub(super) fn poll_own(&self, how: wgpu::PollType) -> Result<()> {
        match catch_unwind(AssertUnwindSafe(|| self.device.poll(how))) {
            Ok(Ok(_)) => Ok(()),
            Ok(Err(error)) => Err(DeviceError::Lost(error.to_string())),
            Err(panic) => Err(lost_or_resume(panic)),
        }
    }

    /// A lost device says so only to its owner's callback, but hands out objects that are invalid.
    pub(crate) async fn is_lost(&self) -> bool {
        let probe = || self.buffer("probe", 4, BufferUsages::MAP_READ).map_async(wgpu::MapMode::Read, .., |_| ());
        let ((), memory_then_validity) = self.in_scopes(&[ErrorFilter::OutOfMemory, ErrorFilter::Validation], probe);
        for error in memory_then_validity {
            if let Some(error) = error.await {
                return matches!(error, wgpu::Error::Validation { .. });
            }
        }
        false
    }
}

/// Open error scopes, the outermost first.
struct Scopes(Vec<wgpu::ErrorScopeGuard>);

impl Drop for Scopes {
    /// Even in a panic they must close from the inside.
    fn drop(&mut self) {
        while self.0.pop().is_some() {}
    }
}

fn lost_or_resume(panic: Box<dyn Any + Send>) -> DeviceError {
    match panic.downcast_ref::<String>() {
        Some(message) if message.starts_with(LOST_WHILE_POLLED) => DeviceError::Lost(one_line(message)),
        _ => resume_unwind(panic),
    }
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::Precision;
    use crate::backend::gpu::Adapter;

    fn message_of(work: impl FnOnce()) -> &'static str {
        catch_unwind(AssertUnwindSafe(work)).unwrap_err().downcast_ref::<&str>().unwrap()
    }

    #[test]
    fn only_the_panic_of_a_lost_device_becomes_an_error() {
        let lost = lost_or_resume(Box::new("Error in Device::poll: Validation Error\n  device is lost".to_string()));
        assert_eq!(lost, DeviceError::Lost("Error in Device::poll: Validation Error device is lost".into()));
        assert_eq!(message_of(|| _ = lost_or_resume(Box::new("a fault of ours"))), "a fault of ours");
    }

    #[test]
    #[ignore = "needs a GPU driver"]
    fn a_panic_in_our_code_or_a_callback_is_no_lost_device() {
        let gpu = Gpu::open(&Adapter::matching(None).unwrap()[0], Precision::F32).unwrap();
        assert_eq!(message_of(|| _ = gpu.guarded::<()>(|| panic!("in the statistics"))), "in the statistics");
        assert_eq!(gpu.guarded(|| Ok(7)), Ok(7));

        let buffer = gpu.buffer("host", 4, BufferUsages::MAP_READ);
        buffer.map_async(wgpu::MapMode::Read, .., |_| panic!("in a callback"));
        assert_eq!(message_of(|| _ = gpu.poll_own(wgpu::PollType::wait_indefinitely())), "in a callback");
    }
}
