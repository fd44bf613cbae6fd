//! The person's side of long work: Ctrl-C stops it, and a line on the terminal shows that it goes on.

use crate::system::{Interrupts, ProgressEvent, System, native};
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};

/// What a shell reports for a process that Ctrl-C has ended.
pub const INTERRUPTED_STATUS: u8 = 130;

/// A terminal has one Ctrl-C, so all the work of a command shares one system, and with it one set of interrupts.
pub static SYSTEM: LazyLock<Arc<dyn System>> = LazyLock::new(native::system);

pub fn interrupts() -> &'static Interrupts {
    SYSTEM.interrupts()
}

/// The length of the progress line.
static LINE_LEN: AtomicUsize = AtomicUsize::new(0);
static IS_PRESSED: AtomicBool = AtomicBool::new(false);

/// Whether Ctrl-C has been pressed since `take_press`. A run can be stopped by other means too.
pub fn is_pressed() -> bool {
    IS_PRESSED.load(Relaxed)
}

pub fn take_press() -> bool {
    IS_PRESSED.swap(false, Relaxed)
}

/// From now on Ctrl-C stops the run under way, and not the process.
pub fn catch_interrupts() {
    // Without a handler Ctrl-C still stops everything, only less gently.
    let _ = ctrlc::set_handler(|| {
        IS_PRESSED.store(true, Relaxed);
        interrupts().interrupt();
    });
}

/// From now on Ctrl-C stops the run under way. If there is none, or the last press has had no effect yet, it ends the process.
pub fn catch_interrupts_of_runs() {
    let _ = ctrlc::set_handler(|| {
        if !interrupts().is_working() || !interrupts().interrupt() {
            draw("\n");
            std::process::exit(INTERRUPTED_STATUS.into());
        }
    });
}

/// From now on Ctrl-C stops all work, so that what is done can be saved. A second ends the process.
pub fn catch_interrupts_of_batch() {
    let _ = ctrlc::set_handler(|| {
        IS_PRESSED.store(true, Relaxed);
        if !interrupts().abandon() {
            std::process::exit(INTERRUPTED_STATUS.into());
        }
    });
}

/// Shows progress on standard error. The cursor stays on the line, so that an echoed `^C` is erased with it.
pub fn show_progress() {
    interrupts().observe_progress(|event| match event {
        ProgressEvent::Working(activity, spent) => {
            let tenths = spent.as_millis() / 100;
            let line = format!("{activity}: {}.{} s (Ctrl-C stops it)", tenths / 10, tenths % 10);
            LINE_LEN.store(line.len(), Relaxed);
            draw(&format!("\r{line}"));
        }
        ProgressEvent::Paused => draw(&format!("\r{}\r", " ".repeat(LINE_LEN.load(Relaxed) + "^C".len()))),
        // The next message covers the `^C`.
        ProgressEvent::Interrupted => draw("\r"),
    });
}

fn draw(text: &str) {
    if io::stderr().is_terminal() {
        let _ = io::stderr().write_all(text.as_bytes());
    }
}
