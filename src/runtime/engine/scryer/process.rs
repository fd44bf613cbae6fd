//! The parent's handle on one worker, and what that is known to hold. Dropping it kills the worker.

use crate::runtime::compile::{Mode, Unit, kernel};
use crate::runtime::engine::{Database, Ending, Limit};
use crate::system::{Frame, System, Worker, WorkerExit};
use std::time::Duration;

/// The memory that a parsed term takes for each character of its text. A term that shares its parts can be
/// small in the worker and huge once written, so the limit on memory covers that too.
const BYTES_PER_CHARACTER: u64 = 32;

pub struct ScryerWorker {
    pub pipe: Box<dyn Worker>,
    memory: u64,
    pub to_load: Vec<Unit>,
    /// Its `ready` has been read, and it waits for a command.
    pub ready: bool,
    /// The mode in which its links for run-time goals were compiled. None if they are out of date.
    pub linked_for: Option<Mode>,
    pub state: Database,
    pub has_inspector: bool,
}

impl ScryerWorker {
    pub fn start(system: &dyn System, memory: u64) -> std::io::Result<ScryerWorker> {
        let (pipe, to_load) = (system.start_worker(memory)?, kernel::units(kernel::CORE));
        let (linked_for, state) = (Some(Mode::Native), Database::default());
        Ok(ScryerWorker { pipe, memory, to_load, ready: false, linked_for, state, has_inspector: false })
    }

    /// The next frame, if one comes within `timeout`; or how the worker died.
    pub fn receive(&mut self, timeout: Duration) -> Result<Option<Frame>, Ending> {
        let is_too_large = |frame: &Frame| {
            frame.kind != Frame::RECORDING && frame.body.len() as u64 > self.memory / BYTES_PER_CHARACTER
        };
        match self.pipe.receive(timeout) {
            Ok(frame) if !frame.as_ref().is_some_and(is_too_large) => Ok(frame),
            Ok(_) | Err(WorkerExit::OutOfMemory) => Err(Ending::Limit(Limit::Memory(self.memory))),
            Err(WorkerExit::Died(cause)) => Err(Ending::death(cause)),
        }
    }
}
