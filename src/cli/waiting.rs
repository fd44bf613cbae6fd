//! The person's side of long work: Ctrl-C stops it, and a line on the terminal shows that it goes on.

use crate::runtime::attention::{self, News};
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// What a shell reports for a process that Ctrl-C has ended.
pub const INTERRUPTED_STATUS: u8 = 130;

/// The length of the line that is shown.
static SHOWN: AtomicUsize = AtomicUsize::new(0);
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
        attention::interrupt();
    });
}

/// From now on Ctrl-C stops the run under way. With none, or pressed again unheeded, it ends the process.
pub fn catch_interrupts_of_runs() {
    let _ = ctrlc::set_handler(|| {
        if !attention::is_working() || !attention::interrupt() {
            draw("\n");
            std::process::exit(INTERRUPTED_STATUS.into());
        }
    });
}

/// From now on Ctrl-C stops all work, so that what is done can be saved. A second ends the process.
pub fn catch_interrupt_of_all() {
    let _ = ctrlc::set_handler(|| {
        IS_PRESSED.store(true, Relaxed);
        if !attention::abandon() {
            std::process::exit(INTERRUPTED_STATUS.into());
        }
    });
}

/// The cursor stays on the line, so that the `^C` which the terminal echoes goes with it.
pub fn show_progress() {
    attention::watch(|news| match news {
        News::Working(activity, spent) => {
            let tenths = spent.as_millis() / 100;
            let line = format!("{activity}: {}.{} s (Ctrl-C stops it)", tenths / 10, tenths % 10);
            SHOWN.store(line.len(), Relaxed);
            draw(&format!("\r{line}"));
        }
        News::Paused => draw(&format!("\r{}\r", " ".repeat(SHOWN.load(Relaxed) + "^C".len()))),
        // The next message covers the `^C`.
        News::Interrupted => draw("\r"),
    });
}

fn draw(text: &str) {
    if io::stderr().is_terminal() {
        let _ = io::stderr().write_all(text.as_bytes());
    }
}
