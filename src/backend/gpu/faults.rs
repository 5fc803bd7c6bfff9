//! A device's faults as errors.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use wgpu::{BufferUsages, ErrorFilter};

use super::device::{Gpu, Result};
use crate::error::DeviceError;

/// How the panic starts with which wgpu reports a device that is lost while it is polled.
const LOST_WHILE_POLLED: &str = "Error in Device::poll";

impl Gpu {
    /// Runs work that calls wgpu, and returns the first cause of anything that the device objects to in it.
    pub(crate) fn guarded<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let validation = self.device.push_error_scope(ErrorFilter::Validation);
        let internal = self.device.push_error_scope(ErrorFilter::Internal);
        let memory = self.device.push_error_scope(ErrorFilter::OutOfMemory);
        let result = work();
        // A buffer that could not be allocated makes its users invalid, so that error comes first.
        let errors = [memory, internal, validation].map(|scope| pollster::block_on(scope.pop()));
        match errors.into_iter().flatten().next() {
            None => result,
            Some(wgpu::Error::OutOfMemory { source }) => Err(DeviceError::OutOfMemory(one_line(&source.to_string()))),
            Some(error) if self.is_lost() => Err(DeviceError::Lost(one_line(&error.to_string()))),
            Some(error) => Err(DeviceError::Rejected(one_line(&error.to_string()))),
        }
    }

    /// Polls the device. This is the one call of ours in which wgpu panics on a lost device. Any other panic is a
    /// fault in the code, ours or that of a host's callback, and must not pass for the device's.
    pub(crate) fn poll(&self, how: wgpu::PollType) -> Result<()> {
        match catch_unwind(AssertUnwindSafe(|| self.device.poll(how))) {
            Ok(Ok(_)) => Ok(()),
            Ok(Err(error)) => Err(DeviceError::Lost(error.to_string())),
            Err(panic) => Err(lost_or_resume(panic)),
        }
    }

    /// A lost device says so only to its owner's callback, but hands out objects that are invalid.
    fn is_lost(&self) -> bool {
        let validation = self.device.push_error_scope(ErrorFilter::Validation);
        let memory = self.device.push_error_scope(ErrorFilter::OutOfMemory);
        self.buffer("probe", 4, BufferUsages::MAP_READ).map_async(wgpu::MapMode::Read, .., |_| ());
        let has_memory = pollster::block_on(memory.pop()).is_none();
        let is_invalid = pollster::block_on(validation.pop()).is_some();
        has_memory && is_invalid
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
        assert_eq!(message_of(|| _ = gpu.poll(wgpu::PollType::wait_indefinitely())), "in a callback");
    }
}
