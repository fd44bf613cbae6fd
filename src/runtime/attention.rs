//! Long work can be stopped from outside, and says that it goes on. A front end decides what stops it
//! and whether anything is shown.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static ABANDONED: AtomicBool = AtomicBool::new(false);
/// How many values of `Progress` there are.
static WORKING: AtomicUsize = AtomicUsize::new(0);
static UNNOTICED: AtomicBool = AtomicBool::new(false);
static WATCHER: OnceLock<fn(News)> = OnceLock::new();

pub enum News {
    /// This has gone on for so long.
    Working(&'static str, Duration),
    /// The work that was last reported has ended, or is about to show something of its own.
    Paused,
    /// An interrupt has been heeded.
    Interrupted,
}

pub fn watch(watcher: fn(News)) {
    let _ = WATCHER.set(watcher);
}

fn tell(news: News) {
    if let Some(watcher) = WATCHER.get().filter(|_| !UNNOTICED.load(SeqCst)) {
        watcher(news);
    }
}

/// Does work that nobody waits for. It is not reported, and an interrupt of it stops nothing later.
pub fn unnoticed<T>(work: impl FnOnce() -> T) -> T {
    UNNOTICED.store(true, SeqCst);
    let result = work();
    take_interrupt();
    UNNOTICED.store(false, SeqCst);
    result
}

/// Stops the work under way. False if an earlier interrupt has not been heeded yet.
pub fn interrupt() -> bool {
    !INTERRUPTED.swap(true, SeqCst)
}

/// Stops the work of every thread, and all that is begun later. False if that has been done already.
pub fn abandon() -> bool {
    !ABANDONED.swap(true, SeqCst)
}

pub fn is_working() -> bool {
    WORKING.load(SeqCst) > 0 && !UNNOTICED.load(SeqCst)
}

/// As `take_interrupt`, but leaves it to be taken.
pub fn is_interrupted() -> bool {
    INTERRUPTED.load(SeqCst) || ABANDONED.load(SeqCst)
}

/// Whether there was an interrupt since this was last asked.
pub fn take_interrupt() -> bool {
    let was_interrupted = INTERRUPTED.swap(false, SeqCst);
    if was_interrupted {
        tell(News::Interrupted);
    }
    was_interrupted || ABANDONED.load(SeqCst)
}

/// Work that is reported each tenth of a second, once it has taken half a second.
pub struct Progress {
    activity: &'static str,
    started: Instant,
    /// The tenths of a second that were last reported.
    reported: Option<u128>,
}

impl Progress {
    pub fn new(activity: &'static str) -> Progress {
        WORKING.fetch_add(1, SeqCst);
        Progress { activity, started: Instant::now(), reported: None }
    }

    pub fn tick(&mut self) {
        let spent = self.started.elapsed();
        let tenths = spent.as_millis() / 100;
        if tenths >= 5 && self.reported.replace(tenths) != Some(tenths) {
            tell(News::Working(self.activity, spent));
        }
    }

    pub fn clear(&mut self) {
        if self.reported.take().is_some() {
            tell(News::Paused);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        WORKING.fetch_sub(1, SeqCst);
        self.clear();
    }
}
