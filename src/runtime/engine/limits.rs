//! How much a run may use, and the ways in which it can end.

use crate::syntax::{Term, name_variables, size_in_words, with_commas};
use std::fmt;
use std::time::Duration;

const WORKER_DIED: &str = "the Prolog worker process died";

/// A recorded run is at most this many times slower than a plain one.
pub const RECORDING_SLOWDOWN: u32 = 10;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Calls to any predicate, the library's included.
    pub steps: u64,
    /// Time spent waiting for the person does not count.
    pub time: Duration,
    /// Bytes that the worker may hold.
    pub memory: u64,
    pub answers: usize,
    /// Bytes that the program may write.
    pub output: u64,
}

impl Default for Limits {
    fn default() -> Self {
        let time = Duration::from_secs(60);
        Limits { steps: 50_000_000, time, memory: 4 << 30, answers: 1000, output: 64 << 20 }
    }
}

/// A limit that was reached, with its value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Steps(u64),
    Time(Duration),
    Memory(u64),
    Output(u64),
}

impl Limit {
    /// The command-line flag that raises this limit.
    pub fn flag(self) -> &'static str {
        match self {
            Limit::Steps(_) => "--max-steps",
            Limit::Time(_) => "--max-seconds",
            Limit::Memory(_) => "--max-memory",
            Limit::Output(_) => "--max-output",
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Limit::Steps(steps) => write!(f, "{} steps", with_commas(steps)),
            Limit::Time(time) => write!(f, "{} s", time.as_secs_f64()),
            Limit::Memory(bytes) => write!(f, "{} of memory", size_in_words(bytes)),
            Limit::Output(bytes) => write!(f, "{} of output", size_in_words(bytes)),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// There are no more answers.
    Exhausted,
    /// No more were wanted.
    Stopped,
    Raised(Term),
    /// The program called `halt/1` with this status.
    Halted(Term),
    Limit(Limit),
    /// By Ctrl-C.
    Interrupted,
    /// The worker died or the run is unusable, for this reason.
    Crashed(String),
}

/// The ball without the place that raised it, which does not matter when errors are compared.
pub fn without_context(ball: &Term) -> Term {
    match ball.parts() {
        Some(("error", [formal, _])) => Term::app("error", [formal.clone(), Term::var("_#context")]),
        _ => ball.clone(),
    }
}

impl Ending {
    pub(super) fn death(cause: impl fmt::Display) -> Ending {
        Ending::Crashed(format!("{WORKER_DIED} ({cause})"))
    }

    /// Whether the worker died, as against a run that is unusable for another reason.
    pub fn is_death(&self) -> bool {
        matches!(self, Ending::Crashed(reason) if reason.starts_with(WORKER_DIED))
    }

    /// Whether two runs ended in the same way. Always false if either reached a limit.
    pub fn is_same_as(&self, other: &Ending) -> bool {
        let normalised = |ball| name_variables(&without_context(ball));
        match (self, other) {
            (Ending::Raised(one), Ending::Raised(other)) => normalised(one) == normalised(other),
            (Ending::Exhausted | Ending::Stopped | Ending::Halted(_), _) => self == other,
            _ => false,
        }
    }

    /// Whether the worker died or was killed, so that its recording is gone.
    pub fn has_lost_worker(&self) -> bool {
        match self {
            Ending::Limit(limit) => !matches!(limit, Limit::Steps(_)),
            other => matches!(other, Ending::Interrupted | Ending::Crashed(_)),
        }
    }
}
