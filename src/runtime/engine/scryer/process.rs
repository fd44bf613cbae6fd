//! The parent's handle on one worker, and what the worker has loaded. Dropping it kills the worker.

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
    pub units_to_load: Vec<Unit>,
    /// The worker has sent `ready`, and waits for a command.
    pub ready: bool,
    /// The mode of the `link/3` facts, by which the worker calls run-time goals. `None` if they are stale.
    pub link_mode: Option<Mode>,
    pub state: Database,
    pub has_inspector: bool,
}

impl ScryerWorker {
    pub fn start(system: &dyn System, memory: u64) -> std::io::Result<ScryerWorker> {
        let (pipe, units_to_load) = (system.start_worker(memory)?, kernel::units(kernel::CORE));
        let (link_mode, state) = (Some(Mode::Native), Database::default());
        Ok(ScryerWorker { pipe, memory, units_to_load, ready: false, link_mode, state, has_inspector: false })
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
