//! A Prolog worker and its parent exchange frames. The worker may die at any moment.

use std::time::Duration;

pub struct Frame {
    pub kind: u8,
    pub body: Vec<u8>,
}

pub enum WorkerExit {
    OutOfMemory,
    /// With the cause, in words.
    Died(String),
}

/// Dropping it kills the worker.
pub trait Worker: Send {
    /// If the worker has died, the next `receive` says so.
    fn send(&mut self, body: &[u8]);

    /// The run has this much time left. A worker that cannot keep to the timeout of `receive` dies after it.
    fn allow(&mut self, _time_left: Duration) {}

    /// The next frame, if one comes within `timeout`.
    fn receive(&mut self, timeout: Duration) -> Result<Option<Frame>, WorkerExit>;

    fn has_died(&mut self) -> bool;
}

impl Frame {
    /// A message that waits for a reply.
    pub const ASK: u8 = b'?';
    /// A message that does not.
    pub const TELL: u8 = b'!';
    /// A piece of the recording of a run.
    pub const RECORDING: u8 = b'#';
    /// What came on the standard output of a `swipl` worker, outside any frame.
    pub const OUTPUT: u8 = b'1';
    /// What came on its standard error.
    pub const ERRORS: u8 = b'2';
}

/// The parent as a worker sees it.
pub struct Parent {
    /// Takes the kind and the body of a frame.
    pub send: fn(u8, &[u8]),
    /// Waits for the next reply.
    pub receive: Box<dyn FnMut() -> Vec<u8>>,
}
