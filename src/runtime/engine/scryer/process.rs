//! The parent's handle on one worker. Dropping it kills the worker.

use crate::runtime::engine::{Ending, Limit};
use crate::system::{Frame, System, Worker, WorkerExit};
use std::time::Duration;

/// What a term takes here, for each character of its text. A term that shares its parts can be small
/// in the worker and vast once written, so the limit on memory covers that too.
const BYTES_PER_CHARACTER: u64 = 32;

pub struct Process {
    worker: Box<dyn Worker>,
    memory: u64,
}

impl Process {
    pub fn start(system: &dyn System, memory: u64) -> std::io::Result<Process> {
        Ok(Process { worker: system.start_worker(memory)?, memory })
    }

    /// A worker that has died is noticed at the next `receive`.
    pub fn send(&mut self, text: &str) {
        self.worker.send(text.as_bytes());
    }

    /// The next frame, if one comes within `timeout`; or how the worker died.
    pub fn receive(&mut self, timeout: Duration) -> Result<Option<Frame>, Ending> {
        let is_too_large = |frame: &Frame| {
            frame.kind != Frame::RECORDING && frame.body.len() as u64 > self.memory / BYTES_PER_CHARACTER
        };
        match self.worker.receive(timeout) {
            Ok(frame) if !frame.as_ref().is_some_and(is_too_large) => Ok(frame),
            Ok(_) | Err(WorkerExit::OutOfMemory) => Err(Ending::Limit(Limit::Memory(self.memory))),
            Err(WorkerExit::Died(cause)) => Err(Ending::death(cause)),
        }
    }

    pub fn has_died(&mut self) -> bool {
        self.worker.has_died()
    }
}
