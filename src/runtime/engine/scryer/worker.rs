//! What runs in a worker: Scryer, and nothing else. No Scryer type leaves this file.

use crate::runtime::compile::kernel;
use crate::system::Frame;
use scryer_prolog::{InputStreamConfig, Machine, MachineBuilder, OutputStreamConfig, StreamConfig};
use std::io::{Cursor, Write};

/// A machine that has consulted the boot file. `after_asking` is called once it has sent a `Frame::ASK`.
fn boot(input: InputStreamConfig, send: fn(u8, &[u8]), mut after_asking: impl FnMut() + 'static) -> Machine {
    let messages = move |buffer: &mut Cursor<Vec<u8>>| {
        let message = std::mem::take(buffer).into_inner();
        let Some((&kind @ (Frame::ASK | Frame::TELL), body)) = message.split_first() else { return };
        send(kind, body);
        if kind == Frame::ASK {
            after_asking();
        }
    };
    let recording = move |buffer: &mut Cursor<Vec<u8>>| {
        for part in std::mem::take(buffer).into_inner().chunks(1 << 20) {
            send(Frame::RECORDING, part);
        }
    };
    let streams = StreamConfig::in_memory()
        .with_user_input(input)
        .with_user_output(OutputStreamConfig::callback(Box::new(messages)))
        .with_user_error(OutputStreamConfig::callback(Box::new(recording)));
    let mut machine = MachineBuilder::new().with_streams(streams).with_toplevel(kernel::TOP_LEVEL).build();
    machine.consult_module_string("user", kernel::BOOT);
    machine
}

#[cfg(not(target_family = "wasm"))]
pub fn run_worker(crate::system::Parent { send, mut receive }: crate::system::Parent) {
    let (mut input, channel) = InputStreamConfig::channel();
    // Scryer never waits for input, so the reply is put in place before the flush returns.
    boot(channel, send, move || _ = input.write_all(&receive())).run_query("serve.").next();
}

/// A worker that runs only while it is called. Each call takes the reply to the last frame, which may be empty,
/// and returns once the next message is sent. It returns false if the worker has ended instead.
#[cfg(target_family = "wasm")]
pub fn run_worker(send: fn(u8, &[u8])) -> impl FnMut(&[u8]) -> bool {
    let (mut input, channel) = InputStreamConfig::channel();
    let mut turns = Box::leak(Box::new(boot(channel, send, || ()))).run_query("serve.");
    move |reply| {
        (reply.is_empty() || input.write_all(reply).is_ok())
            && matches!(turns.next(), Some(Ok(scryer_prolog::LeafAnswer::True)))
    }
}

#[test]
#[ignore = "it is no test, but the worker that other tests start"]
fn serves_the_other_tests() {
    crate::system::native::serve_if_worker(run_worker);
}
