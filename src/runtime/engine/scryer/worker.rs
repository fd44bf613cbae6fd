//! The worker process: Scryer, and nothing else. No Scryer type leaves this file.
//!
//! It lives only as long as its standard input stays open, so it never outlives its parent.

use super::wire::{self, Frame};
use crate::runtime::compile::kernel;
use scryer_prolog::{InputStreamConfig, MachineBuilder, OutputStreamConfig, StreamConfig};
use std::io::{self, Cursor, Write};
use std::sync::mpsc;
use std::time::Duration;
use std::{process, thread};

/// Set in a worker's environment, to its limit on memory.
pub const ROLE: &str = "CUTSET_WORKER_MEMORY";
pub const OUT_OF_MEMORY: i32 = 86;
/// Scryer recurses on the depth of a term in places. Only the pages that it touches cost memory.
const STACK: usize = if usize::BITS < 64 { 256 << 20 } else { 2000 << 20 };

/// If this process was started as a worker, serves its parent and never returns.
pub fn serve_if_worker() {
    let Some(memory) = std::env::var(ROLE).ok().and_then(|limit| limit.parse::<usize>().ok()) else { return };
    std::panic::set_hook(Box::new(|panic| {
        send(Frame::LAST_WORDS, panic.payload_as_str().unwrap_or("an internal error").as_bytes());
        process::exit(1);
    }));
    let (sender, replies) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(frame) = Frame::read(&mut input) {
            let _ = sender.send(frame.body);
        }
        process::exit(0);
    });
    // Where address space is capped, a smaller stack still serves all but the deepest terms.
    let fits = |&stack: &usize| {
        thread::Builder::new().stack_size(stack).spawn(|| ()).is_ok_and(|probe| probe.join().is_ok())
    };
    let stack = [STACK, STACK / 8].into_iter().find(fits).unwrap_or(8 << 20);
    if thread::Builder::new().stack_size(stack).spawn(move || run_scryer(replies)).is_err() {
        process::exit(OUT_OF_MEMORY);
    }
    loop {
        thread::sleep(Duration::from_millis(20));
        if memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem > memory) {
            process::exit(OUT_OF_MEMORY);
        }
    }
}

/// Frames go to standard error, because Scryer prints warnings of its own on standard output.
fn send(kind: u8, body: &[u8]) {
    if wire::write_frame(&mut io::stderr().lock(), kind, body).is_err() {
        process::exit(0);
    }
}

fn take(buffer: &mut Cursor<Vec<u8>>) -> Vec<u8> {
    std::mem::take(buffer).into_inner()
}

fn run_scryer(replies: mpsc::Receiver<Vec<u8>>) {
    let (mut input, channel) = InputStreamConfig::channel();
    // Scryer never waits for input, so the reply is put in place before the flush returns.
    let messages = move |buffer: &mut Cursor<Vec<u8>>| {
        let message = take(buffer);
        let Some((&kind @ (Frame::ASK | Frame::TELL), body)) = message.split_first() else { return };
        send(kind, body);
        if kind == Frame::ASK && replies.recv().map(|reply| input.write_all(&reply)).is_err() {
            process::exit(0);
        }
    };
    let recording = |buffer: &mut Cursor<Vec<u8>>| {
        for part in take(buffer).chunks(1 << 20) {
            send(Frame::RECORDING, part);
        }
    };
    let streams = StreamConfig::in_memory()
        .with_user_input(channel)
        .with_user_output(OutputStreamConfig::callback(Box::new(messages)))
        .with_user_error(OutputStreamConfig::callback(Box::new(recording)));
    let mut machine = MachineBuilder::new().with_streams(streams).with_toplevel(kernel::TOP_LEVEL).build();
    machine.consult_module_string("user", kernel::BOOT);
    machine.run_query("serve.").next();
    process::exit(1);
}

#[test]
#[ignore = "it is no test, but the worker that other tests start"]
fn serves_the_other_tests() {
    serve_if_worker();
}
