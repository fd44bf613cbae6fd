//! A worker as a second process of this same program. It lives only as long as its standard input stays open,
//! so it never outlives its parent.

use super::platform;
use crate::system::{Frame, Parent, Worker, WorkerExit};
use std::io::{self, BufReader, Read, Write};
use std::process::{self, Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// Set in a worker's environment, to its limit on memory.
const MEMORY_VARIABLE: &str = "CUTSET_WORKER_MEMORY";
const OUT_OF_MEMORY: i32 = 86;
/// The stack is large, since Scryer sometimes recurses on a term's depth. Only touched pages cost memory.
const STACK_BYTES: usize = if usize::BITS < 64 { 256 << 20 } else { 2000 << 20 };
/// The kind of the frames that the parent sends.
const REPLY: u8 = b'=';
/// The kind of a frame that says why the worker is dying.
const DEATH_CAUSE: u8 = b'*';

/// Reads one frame. Any other text comes from the Rust runtime, and says why the worker is dying.
fn read_frame(input: &mut impl Read) -> io::Result<Frame> {
    let (mut kind, mut length, mut body) = ([0], [0; 8], Vec::new());
    input.read_exact(&mut kind)?;
    if ![Frame::ASK, Frame::TELL, Frame::RECORDING, REPLY, DEATH_CAUSE].contains(&kind[0]) {
        body.push(kind[0]);
        input.take(500).read_to_end(&mut body)?;
        return Ok(Frame { kind: DEATH_CAUSE, body });
    }
    input.read_exact(&mut length)?;
    let length = u64::from_le_bytes(length);
    if input.take(length).read_to_end(&mut body)? as u64 != length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(Frame { kind: kind[0], body })
}

fn write_frame(output: &mut impl Write, kind: u8, body: &[u8]) -> io::Result<()> {
    output.write_all(&[&[kind][..], &(body.len() as u64).to_le_bytes(), body].concat())
}

pub struct Process {
    child: Child,
    input: ChildStdin,
    frames: Receiver<Frame>,
}

impl Process {
    pub fn start(memory: u64) -> io::Result<Process> {
        let mut command = Command::new(platform::own_program()?);
        command.env(MEMORY_VARIABLE, memory.to_string());
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped());
        // In a unit test, this program is the test runner.
        #[cfg(test)]
        command.args(["serves_the_other_tests", "--ignored"]);
        platform::shield_from_interrupts(&mut command);
        let mut child = command.spawn()?;
        let (Some(input), Some(output)) = (child.stdin.take(), child.stderr.take()) else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        // The bound makes a worker that writes without end wait for the parent.
        let (sender, frames) = mpsc::sync_channel(64);
        thread::Builder::new().spawn(move || {
            let mut output = BufReader::new(output);
            while read_frame(&mut output).is_ok_and(|frame| sender.send(frame).is_ok()) {}
        })?;
        Ok(Process { child, input, frames })
    }
}

impl Worker for Process {
    fn send(&mut self, body: &[u8]) {
        let _ = write_frame(&mut self.input, REPLY, body);
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<Frame>, WorkerExit> {
        match self.frames.recv_timeout(timeout) {
            Ok(Frame { kind: DEATH_CAUSE, body }) => {
                Err(match String::from_utf8_lossy(&body).trim().lines().next().unwrap_or_default() {
                    line if line.starts_with("memory allocation") => WorkerExit::OutOfMemory,
                    line => WorkerExit::Died(line.into()),
                })
            }
            Ok(frame) => Ok(Some(frame)),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(match self.child.wait() {
                Ok(status) if status.code() == Some(OUT_OF_MEMORY) => WorkerExit::OutOfMemory,
                Ok(status) => WorkerExit::Died(status.to_string()),
                Err(error) => WorkerExit::Died(error.to_string()),
            }),
        }
    }

    fn has_died(&mut self) -> bool {
        !matches!(self.child.try_wait(), Ok(None))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Writes a frame to standard error, because Scryer prints warnings of its own on standard output.
fn send_to_parent(kind: u8, body: &[u8]) {
    if write_frame(&mut io::stderr().lock(), kind, body).is_err() {
        process::exit(0);
    }
}

/// If this process was started as a worker, runs `serve` and never returns.
pub fn serve_if_worker(serve: fn(Parent)) {
    let memory = std::env::var(MEMORY_VARIABLE).ok().and_then(|limit| limit.parse::<usize>().ok());
    let Some(memory) = memory else { return };
    std::panic::set_hook(Box::new(|panic| {
        send_to_parent(DEATH_CAUSE, panic.payload_as_str().unwrap_or("an internal error").as_bytes());
        process::exit(1);
    }));
    let (sender, replies) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(frame) = read_frame(&mut input) {
            let _ = sender.send(frame.body);
        }
        process::exit(0);
    });
    // Where address space is capped, a smaller stack still serves all but the deepest terms.
    let fits = |&stack: &usize| {
        thread::Builder::new().stack_size(stack).spawn(|| ()).is_ok_and(|probe| probe.join().is_ok())
    };
    let stack = [STACK_BYTES, STACK_BYTES / 8].into_iter().find(fits).unwrap_or(8 << 20);
    let run = move || {
        let receive = Box::new(move || replies.recv().unwrap_or_else(|_| process::exit(0)));
        serve(Parent { send: send_to_parent, receive });
        process::exit(1);
    };
    if thread::Builder::new().stack_size(stack).spawn(run).is_err() {
        process::exit(OUT_OF_MEMORY);
    }
    loop {
        thread::sleep(Duration::from_millis(20));
        if memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem > memory) {
            process::exit(OUT_OF_MEMORY);
        }
    }
}
