//! Long work can be cancelled from another thread, and reports that it is going on. The front end decides what
//! cancels it and whether the reports are shown.

use super::System;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

#[derive(Debug, Default)]
pub struct Interrupts {
    is_pending: AtomicBool,
    is_abandoned: AtomicBool,
    /// How many values of `Progress` exist.
    running_tasks: AtomicUsize,
    is_in_background: AtomicBool,
    observer: OnceLock<fn(ProgressEvent)>,
}

pub enum ProgressEvent {
    /// The name of an activity, and how long it has taken so far.
    Working(&'static str, Duration),
    /// The activity that was last reported has ended, or is about to print.
    Paused,
    /// An interrupt has stopped the activity.
    Interrupted,
}

impl Interrupts {
    pub fn observe_progress(&self, observer: fn(ProgressEvent)) {
        let _ = self.observer.set(observer);
    }

    fn report(&self, event: ProgressEvent) {
        if let Some(observer) = self.observer.get().filter(|_| !self.is_in_background.load(SeqCst)) {
            observer(event);
        }
    }

    /// Does work that nobody waits for. Its progress is not reported, and interrupting it stops nothing later.
    pub fn in_background<T>(&self, work: impl FnOnce() -> T) -> T {
        self.is_in_background.store(true, SeqCst);
        let result = work();
        self.take();
        self.is_in_background.store(false, SeqCst);
        result
    }

    /// Stops the run under way. Returns false if an earlier interrupt is still pending.
    pub fn interrupt(&self) -> bool {
        !self.is_pending.swap(true, SeqCst)
    }

    /// Stops the work of every thread, now and from now on. Returns false if this was called before.
    pub fn abandon(&self) -> bool {
        !self.is_abandoned.swap(true, SeqCst)
    }

    /// Whether work is under way that somebody waits for.
    pub fn is_working(&self) -> bool {
        self.running_tasks.load(SeqCst) > 0 && !self.is_in_background.load(SeqCst)
    }

    /// Whether work should stop. The interrupt stays pending.
    pub fn is_pending(&self) -> bool {
        self.is_pending.load(SeqCst) || self.is_abandoned.load(SeqCst)
    }

    /// Whether work should stop. The interrupt is cleared.
    pub fn take(&self) -> bool {
        let was_pending = self.is_pending.swap(false, SeqCst);
        if was_pending {
            self.report(ProgressEvent::Interrupted);
        }
        was_pending || self.is_abandoned.load(SeqCst)
    }
}

/// An activity that is reported each tenth of a second, once it has taken half a second.
pub struct Progress {
    system: Arc<dyn System>,
    activity: &'static str,
    started: Duration,
    reported_tenths: Option<u128>,
}

impl Progress {
    pub fn new(system: &Arc<dyn System>, activity: &'static str) -> Progress {
        system.interrupts().running_tasks.fetch_add(1, SeqCst);
        Progress { system: system.clone(), activity, started: system.elapsed(), reported_tenths: None }
    }

    pub fn elapsed(&self) -> Duration {
        self.system.elapsed() - self.started
    }

    pub fn tick(&mut self) {
        let elapsed = self.elapsed();
        let tenths = elapsed.as_millis() / 100;
        if tenths >= 5 && self.reported_tenths.replace(tenths) != Some(tenths) {
            self.system.interrupts().report(ProgressEvent::Working(self.activity, elapsed));
        }
    }

    pub fn clear(&mut self) {
        if self.reported_tenths.take().is_some() {
            self.system.interrupts().report(ProgressEvent::Paused);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.system.interrupts().running_tasks.fetch_sub(1, SeqCst);
        self.clear();
    }
}
