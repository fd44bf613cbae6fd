//! The part of the dialect library that runs in the parent process: text, streams and the world.
//!
//! A request is a goal, and its reply is the list of the goal's answers. No request panics,
//! whatever its arguments, and the world is reached only through `outside`, which checks that it
//! may be and lets a re-run see what the first run saw.

mod answers;
mod arguments;
mod calendar;
mod characters;
mod columns;
mod fault;
mod files;
mod format;
mod input;
mod messages;
mod numbers;
mod numerals;
mod output;
mod outside;
mod patterns;
mod random;
mod settings;
mod streams;
mod terminal;
#[cfg(test)]
mod tests;
mod text;

use crate::runtime::io::Pass;
use crate::runtime::{Channel, Input, Interference, Output};
use crate::syntax::{Syntax, Term};
use crate::system::System;
use answers::Answers;
use fault::{Fault, Served};
use outside::Outside;
use random::Random;
use settings::Flags;
use std::sync::Arc;
use std::time::Duration;
use streams::Streams;

/// Everything that a program can change, and that a re-run must find as it was.
#[derive(Clone)]
struct Surroundings {
    syntax: Syntax,
    flags: Flags,
    random: Random,
    streams: Streams,
    written: usize,
}

/// Answers the library's requests for one program.
pub struct Host {
    state: Surroundings,
    before_query: Surroundings,
    /// The state that the first pass left, while a re-run is under way.
    after_query: Option<Surroundings>,
    outside: Outside,
    printed: String,
    ran_out_of_input: bool,
    primed: Option<(usize, String)>,
}

/// Answers the goals of one topic, and gives `None` for any other.
type Solver = fn(&mut Host, &str, &[Term]) -> Served<Option<Answers>>;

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
    pub fn new(
        syntax: Syntax,
        system: Arc<dyn System>,
        allow_io: bool,
        output: Output,
        input: Input,
    ) -> Host {
        let state = Surroundings {
            syntax,
            flags: Flags::standard(),
            random: Random::unpredictable(),
            streams: Streams::standard(),
            written: 0,
        };
        Host {
            before_query: state.clone(),
            state,
            after_query: None,
            printed: String::new(),
            ran_out_of_input: false,
            primed: None,
            outside: Outside::new(system, allow_io, output, input),
        }
    }

    /// The reply to a request, or the ball to throw in Prolog. A command gets no more than `time_left`.
    pub fn handle(&mut self, request: &Term, time_left: Duration) -> Result<Term, Term> {
        self.outside.allow(time_left);
        let (name, args) = request.parts().unwrap_or_default();
        let random = self.state.random.clone();
        let solved = SOLVERS.iter().find_map(|solve| solve(self, name, args).transpose());
        if self.state.random != random && name != "set_random" {
            self.outside.note(Interference::Chance);
        }
        match solved.unwrap_or_else(|| Err(Fault::existence("host_request", request))) {
            Ok(answers) => match answers.into_instances(name, args.len()) {
                answers if answers.subterms().any(Term::is_too_wide) => {
                    Err(Fault::caused("representation_error", "max_arity").into_ball(name, args.len()))
                }
                answers => Ok(answers),
            },
            Err(fault) => Err(fault.into_ball(name, args.len())),
        }
    }

    /// Shows text of our own among the program's, unless this is a re-run.
    pub fn show(&mut self, channel: Channel, text: &str) {
        self.outside.show(channel, text);
    }

    /// How long it has waited for the person to type, since this was last asked.
    pub fn take_time_typing(&mut self) -> Duration {
        std::mem::take(&mut self.outside.typing)
    }

    /// Starts a new query, or a re-run of the last one.
    pub fn begin(&mut self, pass: Pass) {
        self.printed.clear();
        self.outside.interference = None;
        match pass {
            Pass::First => {
                self.resume();
                self.state.written = 0;
                self.state.streams.start_query();
                self.follow_priming();
                self.ran_out_of_input = false;
                self.before_query = self.state.clone();
                self.outside.forget();
            }
            Pass::Again => {
                let left = std::mem::replace(&mut self.state, self.before_query.clone());
                self.after_query.get_or_insert(left);
                self.outside.replay();
            }
        }
    }

    /// Ends the re-runs, and puts back the state that the first pass left.
    pub fn resume(&mut self) {
        if let Some(state) = self.after_query.take() {
            self.state = state;
        }
        self.outside.go_live();
    }

    /// Whether this query has drawn on input, chance, a clock or a file.
    pub fn depends_on_the_world(&self) -> bool {
        self.outside.was_consulted() || self.state.random != self.before_query.random
    }

    /// The bytes written in this pass, whether shown, muted or captured.
    pub fn written(&self) -> usize {
        self.state.written
    }
}
