//! What the workbench shares with whoever answers the page: the action that waits, and everything that is shown.

use super::action::{Action, ActionRequest};
use super::transcript::{Transcript, TranscriptEntry};
use crate::report::live;
use crate::system::System;
use crate::workbench::{Input, Output};
use serde_json::{Value, json};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub struct Shared {
    system: Arc<dyn System>,
    /// Waits for a line of input, where no other thread can `give_line`.
    read_line: Option<fn() -> Option<String>>,
    state: Mutex<PageState>,
    changed: Condvar,
}

#[derive(Default)]
pub struct PageState {
    /// Goes up with every change.
    pub version: u64,
    /// Goes up when a click would no longer mean what it did.
    pub turn: u64,
    pub view: Value,
    /// The stamp and text of each file.
    pub texts: Vec<Value>,
    pub transcript: Transcript,
    /// Since when an action has waited, or been under way.
    pub busy_since: Option<Duration>,
    /// Work is under way that nobody has asked for, and that gives way to an action.
    pub is_working_ahead: bool,
    /// Stop has been pressed. An action may make several runs, and each is stopped.
    pub is_stopping: bool,
    /// The page has sent something that cannot be received until the work ends.
    pub has_message: bool,
    /// The action that waits.
    pub action: Option<Action>,
    is_reading: bool,
    /// A line for the program, or the end of its input.
    line: Option<Option<String>>,
}

impl PageState {
    /// `elapsed` is the time now, as in `busy_since`.
    pub fn state(&self, elapsed: Duration) -> Value {
        json!({
            "version": self.version,
            "turn": self.turn,
            "is_busy": self.busy_since.is_some(),
            "is_reading": self.is_reading,
            "seconds": self.busy_since.map_or(0, |since| elapsed.saturating_sub(since).as_secs()),
            "transcript": live::panel("transcript", &self.transcript.data(self.busy_since.is_none())),
            "view": self.view,
        })
    }

    pub fn waits_for_a_person(&self) -> bool {
        self.busy_since.is_none() || self.is_reading
    }
}

impl Shared {
    pub fn new(system: Arc<dyn System>, read_line: Option<fn() -> Option<String>>) -> Arc<Shared> {
        Arc::new(Shared { system, read_line, state: Mutex::default(), changed: Condvar::new() })
    }

    pub fn read(&self) -> MutexGuard<'_, PageState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn change(&self) -> MutexGuard<'_, PageState> {
        let mut state = self.read();
        state.version += 1;
        self.changed.notify_all();
        state
    }

    /// Queues an action, or says why not.
    pub fn offer(&self, ActionRequest { turn, action }: ActionRequest) -> Result<(), &'static str> {
        let mut state = self.change();
        if state.busy_since.is_some() {
            return Err("cutset is still at work. Wait, or press Stop.");
        } else if turn != Some(state.turn) && !action.stands_alone() {
            return Err("That was not taken, because another tab or an edit had changed what is shown.");
        }
        state.is_stopping = false;
        (state.action, state.busy_since) = (Some(action), Some(self.system.elapsed()));
        Ok(())
    }

    pub fn stop(&self) {
        let mut state = self.read();
        state.is_stopping = state.busy_since.is_some();
    }

    /// Stops work that nobody has asked for, if an action waits; and work that the person has stopped.
    pub fn interrupt_unwanted_work(&self) {
        let state = self.read();
        if state.is_stopping || (state.is_working_ahead && state.action.is_some()) {
            self.system.interrupts().interrupt();
        }
    }

    pub fn next_action(&self, timeout: Duration) -> Option<Action> {
        let waited = self.changed.wait_timeout_while(self.read(), timeout, |state| state.action.is_none());
        waited.unwrap_or_else(PoisonError::into_inner).0.action.take()
    }

    /// Does `work` unless an action waits. An action that comes meanwhile interrupts it.
    pub fn while_idle<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        self.read().is_working_ahead = true;
        let result = (!self.has_action()).then(work);
        self.read().is_working_ahead = false;
        result
    }

    pub fn has_action(&self) -> bool {
        let state = self.read();
        state.action.is_some() || state.has_message
    }

    pub fn give_line(&self, line: Option<String>) {
        let mut state = self.change();
        if std::mem::take(&mut state.is_reading) {
            line.iter().for_each(|line| state.transcript.push(TranscriptEntry::Typed(line.clone())));
            state.line = Some(line);
        }
    }

    pub fn note(&self, text: &str) {
        self.change().transcript.push(TranscriptEntry::Note(text.into()));
    }

    pub fn output(self: &Arc<Shared>) -> Output {
        let shared = self.clone();
        Box::new(move |channel, text| shared.change().transcript.print(channel, text))
    }

    /// The program's input, typed on the page. A read that is not part of an action gets no line.
    pub fn input(self: &Arc<Shared>) -> Input {
        let shared = self.clone();
        Some(Box::new(move || {
            let mut state = shared.change();
            state.is_reading = state.busy_since.is_some() && state.action.is_none();
            if let Some(read_line) = shared.read_line.filter(|_| state.is_reading) {
                drop(state);
                shared.give_line(read_line());
                state = shared.read();
            }
            while state.is_reading && !shared.system.interrupts().is_pending() {
                let waited = shared.changed.wait_timeout(state, Duration::from_millis(50));
                state = waited.unwrap_or_else(PoisonError::into_inner).0;
            }
            state.is_reading = false;
            state.line.take().flatten()
        }))
    }
}
