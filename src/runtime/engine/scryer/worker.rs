//! What runs in a worker: Scryer, and nothing else. No Scryer type leaves this file.

use crate::runtime::compile::kernel;
use crate::system::{Frame, Parent};
use scryer_prolog::{InputStreamConfig, MachineBuilder, OutputStreamConfig, StreamConfig};
use std::io::{Cursor, Write};

pub fn run_worker(Parent { send, mut receive }: Parent) {
    let (mut input, channel) = InputStreamConfig::channel();
    // Scryer never waits for input, so the reply is put in place before the flush returns.
    let messages = move |buffer: &mut Cursor<Vec<u8>>| {
        let message = std::mem::take(buffer).into_inner();
        let Some((&kind @ (Frame::ASK | Frame::TELL), body)) = message.split_first() else { return };
        send(kind, body);
        if kind == Frame::ASK {
            let _ = input.write_all(&receive());
        }
    };
    let recording = move |buffer: &mut Cursor<Vec<u8>>| {
        for part in std::mem::take(buffer).into_inner().chunks(1 << 20) {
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
}

#[test]
#[ignore = "it is no test, but the worker that other tests start"]
fn serves_the_other_tests() {
    crate::system::native::serve_if_worker(run_worker);
}
