//! The person's side of long work: Ctrl-C stops it, and a line on the terminal shows that it goes on.

use indicatif::{ProgressBar, ProgressStyle};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::{Duration, Instant};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static SILENT: AtomicBool = AtomicBool::new(false);

/// From now on Ctrl-C stops the run under way, and not the process.
pub fn catch_interrupts() {
    // Without a handler Ctrl-C still stops everything, only less gently.
    let _ = ctrlc::set_handler(|| INTERRUPTED.store(true, SeqCst));
}

/// Whether Ctrl-C was pressed since this was last asked.
pub fn take_interrupt() -> bool {
    INTERRUPTED.swap(false, SeqCst)
}

/// For a command that shows progress of its own.
pub fn hide_progress() {
    SILENT.store(true, SeqCst);
}

/// A line that appears on a terminal once work has taken half a second, and goes when dropped.
pub struct Progress {
    activity: &'static str,
    started: Instant,
    line: Option<ProgressBar>,
}

impl Progress {
    pub fn new(activity: &'static str) -> Progress {
        Progress { activity, started: Instant::now(), line: None }
    }

    pub fn tick(&mut self) {
        let elapsed = self.started.elapsed();
        if elapsed < Duration::from_millis(500) || SILENT.load(SeqCst) {
            return;
        }
        let line = self
            .line
            .get_or_insert_with(|| ProgressBar::new_spinner().with_style(ProgressStyle::default_spinner()));
        line.set_message(format!("{}: {:.1} s (Ctrl-C stops it)", self.activity, elapsed.as_secs_f64()));
        line.tick();
    }

    pub fn clear(&mut self) {
        if let Some(line) = self.line.take() {
            line.finish_and_clear();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
