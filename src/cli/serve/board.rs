//! What the two threads share: the action that waits, and all that a page shows.

use super::action::Action;
use super::transcript::{Entry, Transcript};
use crate::report::live;
use crate::runtime::attention;
use crate::runtime::{Input, Output};
use serde_json::{Value, json};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

#[derive(Default)]
pub struct Board {
    pinned: Mutex<Pinned>,
    news: Condvar,
}

#[derive(Default)]
pub struct Pinned {
    /// Goes up with every change.
    pub version: u64,
    /// Goes up when a click would no longer mean what it did.
    pub turn: u64,
    pub view: Value,
    /// The name, stamp and text of each file.
    pub texts: Vec<Value>,
    pub transcript: Transcript,
    /// Since when an action has waited, or been under way.
    pub busy_since: Option<Instant>,
    /// Work is under way that nobody has asked for, and that gives way to an action.
    pub is_musing: bool,
    /// Stop has been pressed. An action may make several runs, and each is stopped.
    pub is_stopping: bool,
    action: Option<Action>,
    is_reading: bool,
    /// A line for the program, or the end of its input.
    line: Option<Option<String>>,
}

impl Pinned {
    pub fn state(&self) -> Value {
        json!({
            "version": self.version,
            "turn": self.turn,
            "is_busy": self.busy_since.is_some(),
            "is_reading": self.is_reading,
            "seconds": self.busy_since.map_or(0, |since| since.elapsed().as_secs()),
            "transcript": live::panel("transcript", &self.transcript.data(self.busy_since.is_none())),
            "view": self.view,
        })
    }

    pub fn waits_for_a_person(&self) -> bool {
        self.busy_since.is_none() || self.is_reading
    }
}

impl Board {
    pub fn read(&self) -> MutexGuard<'_, Pinned> {
        self.pinned.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn change(&self) -> MutexGuard<'_, Pinned> {
        let mut pinned = self.read();
        pinned.version += 1;
        self.news.notify_all();
        pinned
    }

    /// `turn` is that of the page on which it was chosen. The error says why it is not taken.
    pub fn offer(&self, action: Action, turn: Option<u64>) -> Result<(), &'static str> {
        let mut pinned = self.change();
        if pinned.busy_since.is_some() {
            return Err("cutset is still at work. Wait, or press Stop.");
        } else if turn != Some(pinned.turn) && !action.stands_alone() {
            return Err("That was not taken, because another tab or an edit had changed what is shown.");
        }
        pinned.is_stopping = false;
        (pinned.action, pinned.busy_since) = (Some(action), Some(Instant::now()));
        Ok(())
    }

    pub fn stop(&self) {
        let mut pinned = self.read();
        pinned.is_stopping = pinned.busy_since.is_some();
    }

    /// Stops work that nobody has asked for, if an action waits; and work that the person has stopped.
    pub fn make_way(&self) {
        let pinned = self.read();
        if pinned.is_stopping || (pinned.is_musing && pinned.action.is_some()) {
            attention::interrupt();
        }
    }

    pub fn next_action(&self, patience: Duration) -> Option<Action> {
        let waited = self.news.wait_timeout_while(self.read(), patience, |pinned| pinned.action.is_none());
        waited.unwrap_or_else(PoisonError::into_inner).0.action.take()
    }

    /// Does `work` unless an action waits. None if one came before it was done.
    pub fn muse<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let is_free = |is_musing: bool| {
            let mut pinned = self.read();
            pinned.is_musing = is_musing && pinned.action.is_none();
            pinned.action.is_none()
        };
        is_free(true).then(work).filter(|_| is_free(false))
    }

    pub fn give_line(&self, line: Option<String>) {
        let mut pinned = self.change();
        if std::mem::take(&mut pinned.is_reading) {
            line.iter().for_each(|line| pinned.transcript.push(Entry::Typed(line.clone())));
            pinned.line = Some(line);
        }
    }

    pub fn output(self: &Arc<Board>) -> Output {
        let board = self.clone();
        Box::new(move |channel, text| board.change().transcript.print(channel, text))
    }

    /// Only an action can wait for a line. A directive that reads at any other time gets none.
    pub fn input(self: &Arc<Board>) -> Input {
        let board = self.clone();
        Some(Box::new(move || {
            let mut pinned = board.change();
            pinned.is_reading = pinned.busy_since.is_some() && pinned.action.is_none();
            while pinned.is_reading && !attention::is_interrupted() {
                let waited = board.news.wait_timeout(pinned, Duration::from_millis(50));
                pinned = waited.unwrap_or_else(PoisonError::into_inner).0;
            }
            pinned.is_reading = false;
            pinned.line.take().flatten()
        }))
    }
}
