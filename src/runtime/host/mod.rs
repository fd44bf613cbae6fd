//! The part of the dialect library that runs in the parent process: text, streams and the world.
//!
//! A request is a goal, and its reply is the list of the goal's answers. No request panics, whatever its
//! arguments. The world is reached only through `outside`, which checks `--allow-io` and lets a re-run see
//! what the first run saw.

mod answers;
mod arguments;
mod calendar;
mod characters;
mod columns;
mod error;
mod files;
mod format;
mod input;
mod messages;
mod numbers;
mod numerals;
mod output;
mod outside;
mod patterns;
mod program_io;
mod random;
mod settings;
mod streams;
#[cfg(test)]
mod tests;
mod text;

pub use outside::Outside;

use crate::runtime::{Channel, Interference};
use crate::syntax::{Syntax, Term};
use answers::Answers;
use error::{HostError, HostResult};
use random::Random;
use settings::PrologFlags;
use std::time::Duration;
use streams::Streams;

/// Everything that a program can change, and that a re-run must find as it was.
#[derive(Clone)]
struct HostState {
    syntax: Syntax,
    flags: PrologFlags,
    random: Random,
    streams: Streams,
    written: usize,
}

/// Answers the library's requests for one program.
pub struct Host {
    state: HostState,
    before_query: HostState,
    /// The state that the first pass left, while a re-run is under way.
    after_query: Option<HostState>,
    pub outside: Outside,
    printed: String,
    ran_out_of_input: bool,
}

/// Answers the goals of one topic, and gives `None` for any other.
type Solver = fn(&mut Host, &str, &[Term]) -> HostResult<Option<Answers>>;

const SOLVERS: [Solver; 13] = [
    output::solve,
    format::solve,
    text::solve,
    input::solve,
    numbers::solve,
    characters::solve,
    random::solve,
    streams::solve,
    settings::solve,
    calendar::solve,
    files::solve,
    messages::solve,
    patterns::solve,
];

impl Host {
    pub fn new(syntax: Syntax, outside: Outside) -> Host {
        let (flags, random, streams) =
            (PrologFlags::standard(), Random::unpredictable(), Streams::standard());
        let state = HostState { syntax, flags, random, streams, written: 0 };
        let (before_query, printed) = (state.clone(), String::new());
        Host { state, before_query, after_query: None, outside, printed, ran_out_of_input: false }
    }

    /// The reply to a request, or the ball to throw in Prolog. A shell command gets no more than `time_left`.
    pub fn handle(&mut self, request: &Term, time_left: Duration) -> Result<Term, Term> {
        self.outside.world.time_left = time_left;
        let (name, args) = request.parts().unwrap_or_default();
        let random = self.state.random.clone();
        let result = SOLVERS.iter().find_map(|solve| solve(self, name, args).transpose());
        if self.state.random != random && name != "set_random" {
            self.outside.note(Interference::Chance);
        }
        let answers = result.unwrap_or_else(|| Err(HostError::existence("host_request", request)));
        let reply = answers.and_then(|answers| answers.into_instances(name, args.len()));
        reply.map_err(|error| error.into_ball(name, args.len()))
    }

    /// `preset` gives the query its starting column and its input.
    pub fn begin_query(&mut self, preset: Option<(usize, String)>) {
        self.end_replay();
        self.printed.clear();
        self.outside.forget();
        self.state.streams.start_query(preset);
        (self.state.written, self.ran_out_of_input) = (0, false);
        self.before_query = self.state.clone();
    }

    pub fn begin_replay(&mut self) {
        self.printed.clear();
        self.outside.rewind();
        let final_state = std::mem::replace(&mut self.state, self.before_query.clone());
        self.after_query.get_or_insert(final_state);
    }

    /// Puts back the state that the first pass left.
    pub fn end_replay(&mut self) {
        if let Some(state) = self.after_query.take() {
            self.state = state;
        }
        self.outside.is_live = true;
    }

    /// Whether this query has used input, random numbers, a clock or a file.
    pub fn depends_on_the_world(&self) -> bool {
        self.outside.was_consulted() || self.state.random != self.before_query.random
    }

    /// The bytes written in this pass, whether shown, muted or captured.
    pub fn written(&self) -> usize {
        self.state.written
    }
}
