//! The parent's handle on one worker. Dropping it kills the worker.

use super::wire::{self, Frame};
use super::worker;
use crate::runtime::engine::{Ending, Limit};
use crate::runtime::platform;
use std::io::{self, BufReader};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// What a term takes here, for each character of its text. A term that shares its parts can be small
/// in the worker and vast once written, so the limit on memory covers that too.
const BYTES_PER_CHARACTER: u64 = 32;

pub struct Process {
    child: Child,
    input: ChildStdin,
    frames: Receiver<Frame>,
    memory: u64,
}

impl Process {
    pub fn start(memory: u64) -> io::Result<Process> {
        let mut command = Command::new(platform::own_program()?);
        command
            .env(worker::ROLE, memory.to_string())
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped());
        // A unit test is its own worker.
        #[cfg(test)]
        command.args(["--exact", "runtime::engine::scryer::worker::serves_the_other_tests", "--ignored"]);
        platform::shield_from_interrupts(&mut command);
        let mut child = command.spawn()?;
        let (Some(input), Some(output)) = (child.stdin.take(), child.stderr.take()) else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        // The bound makes a worker that writes without end wait for the parent.
        let (sender, frames) = mpsc::sync_channel(64);
        std::thread::Builder::new().spawn(move || {
            let mut output = BufReader::new(output);
            while Frame::read(&mut output).is_ok_and(|frame| sender.send(frame).is_ok()) {}
        })?;
        Ok(Process { child, input, frames, memory })
    }

    /// A worker that has died is noticed at the next `receive`.
    pub fn send(&mut self, text: &str) {
        let _ = wire::write_frame(&mut self.input, Frame::REPLY, text.as_bytes());
    }

    /// The next frame, if one comes within `patience`; or how the worker died.
    pub fn receive(&mut self, patience: Duration) -> Result<Option<Frame>, Ending> {
        match self.frames.recv_timeout(patience) {
            Ok(frame) if frame.kind == Frame::LAST_WORDS => {
                let words = String::from_utf8_lossy(&frame.body);
                Err(match words.trim().lines().next().unwrap_or_default() {
                    line if line.starts_with("memory allocation") => {
                        Ending::Limit(Limit::Memory(self.memory))
                    }
                    line => Ending::death(line),
                })
            }
            Ok(frame)
                if frame.kind != Frame::RECORDING
                    && frame.body.len() as u64 > self.memory / BYTES_PER_CHARACTER =>
            {
                Err(Ending::Limit(Limit::Memory(self.memory)))
            }
            Ok(frame) => Ok(Some(frame)),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(match self.child.wait() {
                Ok(status) if status.code() == Some(worker::OUT_OF_MEMORY) => {
                    Ending::Limit(Limit::Memory(self.memory))
                }
                Ok(status) => Ending::death(status),
                Err(error) => Ending::death(error),
            }),
        }
    }

    pub fn has_died(&mut self) -> bool {
        !matches!(self.child.try_wait(), Ok(None))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
