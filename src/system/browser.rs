//! A Web Worker as the system. It has a clock and Prolog workers, and no files.
//!
//! Each Prolog worker is another instance of this WebAssembly module, with its own memory. It runs on the same
//! thread, while `receive` waits. `playground/assets/scryer.js` is the other side of these functions.

use super::{Frame, Interrupts, System, Worker, WorkerExit};
use std::alloc::{GlobalAlloc, Layout};
use std::io;
use std::sync::Arc;
use std::time::Duration;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    fn milliseconds_elapsed() -> f64;
    fn milliseconds_since_1970() -> f64;
    fn start_worker(memory: f64) -> u32;
    /// The kind and the body of a frame, as one array. Empty if the worker had to be stopped.
    fn receive_frame(worker: u32, reply: &[u8], milliseconds_left: f64) -> Vec<u8>;
    fn cause_of_death(worker: u32) -> Option<String>;
    fn end_worker(worker: u32);
}

/// The cause of death of a worker that has used up its memory.
const OUT_OF_MEMORY: &str = "memory";

#[derive(Debug, Default)]
struct Browser(Interrupts);

pub fn system() -> Arc<dyn System> {
    Arc::new(Browser::default())
}

impl System for Browser {
    fn interrupts(&self) -> &Interrupts {
        &self.0
    }

    fn elapsed(&self) -> Duration {
        Duration::from_secs_f64(milliseconds_elapsed() / 1000.0)
    }

    fn now(&self) -> Duration {
        Duration::from_secs_f64(milliseconds_since_1970() / 1000.0)
    }

    fn start_worker(&self, memory: u64) -> io::Result<Box<dyn Worker>> {
        Ok(Box::new(Instance {
            number: start_worker(memory as f64),
            reply: Vec::new(),
            time_left: Duration::MAX,
        }))
    }
}

struct Instance {
    number: u32,
    /// The reply that the worker has yet to get.
    reply: Vec<u8>,
    time_left: Duration,
}

impl Worker for Instance {
    fn send(&mut self, body: &[u8]) {
        self.reply.extend(body);
    }

    fn allow(&mut self, time_left: Duration) {
        self.time_left = time_left;
    }

    fn receive(&mut self, _timeout: Duration) -> Result<Option<Frame>, WorkerExit> {
        match cause_of_death(self.number) {
            Some(cause) if cause == OUT_OF_MEMORY => return Err(WorkerExit::OutOfMemory),
            Some(cause) => return Err(WorkerExit::Died(cause)),
            None => {}
        }
        let (reply, time_left) = (std::mem::take(&mut self.reply), self.time_left.as_secs_f64() * 1000.0);
        let frame = receive_frame(self.number, &reply, time_left);
        Ok(frame.split_first().map(|(&kind, body)| Frame { kind, body: body.to_vec() }))
    }

    fn has_died(&mut self) -> bool {
        cause_of_death(self.number).is_some()
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        end_worker(self.number);
    }
}

/// Scryer frees a null pointer as it starts, which WebAssembly's own allocator does not survive.
struct NullSafeAllocator;

#[global_allocator]
static ALLOCATOR: NullSafeAllocator = NullSafeAllocator;

// SAFETY: every call but the freeing of null goes to the standard allocator as it came.
unsafe impl GlobalAlloc for NullSafeAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { std::alloc::System.alloc(layout) }
    }

    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe { std::alloc::System.realloc(old, layout, size) }
    }

    unsafe fn dealloc(&self, old: *mut u8, layout: Layout) {
        // The compiler may take it that `old` is never null, and would then drop a plain test.
        if !std::hint::black_box(old).is_null() {
            unsafe { std::alloc::System.dealloc(old, layout) }
        }
    }
}
