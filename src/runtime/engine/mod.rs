//! Scryer Prolog in a supervised worker process.
//!
//! The worker may die at any moment, and that loses nothing but the run under way: the program, its
//! database and its streams are all held here, and the next run starts another worker. A query's
//! first run is the only one that the user can see. It can then be run again, any number of times,
//! and takes the same path each time.

mod carry;
mod database;
mod exchange;
mod limits;
mod observation;
mod packing;
mod process;
mod requests;
mod shape;
mod snapshot;
mod wire;
mod worker;

pub use carry::carry_over;
pub use database::{Database, Store};
pub use exchange::{Message, RECORDING_SLOWDOWN, Rerun};
pub use limits::{Ending, Limit, Limits, without_context};
pub use observation::{Observation, without_numbering};
pub use snapshot::{History, Snapshot};
pub use worker::run_worker;

use crate::program::{Directive, Program, USER, Variant};
use crate::runtime::compile::{Compiler, Mode, Unit, kernel};
use crate::runtime::host::{Host, Input, Interference, Output, Pass};
use crate::syntax::{Syntax, Term};
use exchange::Run;
use process::Process;
use std::collections::BTreeSet;
use std::sync::Arc;

/// How an engine meets the world.
pub struct Settings {
    pub limits: Limits,
    pub allow_io: bool,
    pub output: Output,
    pub input: Input,
}

impl Settings {
    /// For a program that nobody watches, such as a reference.
    pub fn unseen(limits: Limits) -> Settings {
        Settings { limits, allow_io: false, output: Box::new(|_, _| ()), input: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    pub goal: Term,
    pub module: usize,
}

impl Query {
    pub fn new(goal: Term) -> Query {
        Query { goal, module: USER }
    }
}

pub enum Outcome {
    /// The query's goal as proved. `last` if there is sure to be no other.
    Answer {
        answer: Snapshot,
        last: bool,
    },
    End(Ending),
}

pub struct Engine {
    pub limits: Limits,
    program: Arc<Program>,
    compiler: Compiler,
    host: Host,
    worker: Option<Worker>,
    run: Option<Run>,
    /// The last query, and the state that it started from.
    query: Option<(Query, Database)>,
    state: Database,
    steps: u64,
    steps_of_last_run: u64,
    /// See `work`.
    work: u64,
    /// The state that the directives left.
    loaded: Database,
    /// Set if that state depends on chance or the clock.
    loading_interference: Option<Interference>,
    /// What its directives took: see `work`.
    pub loading_work: u64,
    /// See `take_interference`.
    interference: Option<Interference>,
    /// Whether the last query asked anything of the host, beyond writing.
    met_the_world: bool,
    /// Whether it needed a reply from the host, whose own state it may have changed.
    asked_the_host: bool,
    recording: Vec<u8>,
    lost_workers: usize,
    /// For each limit on steps or time that the last query set itself, whether it stayed within it.
    limits_kept: Vec<bool>,
    losses_met: BTreeSet<usize>,
    /// For each answer of the last run, how much had been printed, and whether it was sure to be the last.
    marks: Vec<(usize, bool)>,
}

/// A worker, and what it is known to hold.
struct Worker {
    process: Process,
    to_load: Vec<Unit>,
    /// Its `ready` has been read, and it waits for a command.
    ready: bool,
    linked_for: Option<Mode>,
    state: Database,
    has_inspector: bool,
}

impl Engine {
    /// Starts a worker, without waiting for it. Call `run_directives` next.
    pub fn new(program: Arc<Program>, settings: Settings) -> Engine {
        let process = Process::start(&*program.system, settings.limits.memory);
        let mut engine = Engine {
            limits: settings.limits,
            compiler: Compiler::new(program.clone()),
            host: Host::new(
                program.syntax.clone(),
                program.system.clone(),
                settings.allow_io,
                settings.output,
                settings.input,
            ),
            program,
            worker: None,
            run: None,
            query: None,
            state: Database::default(),
            steps: 0,
            steps_of_last_run: 0,
            work: 0,
            loaded: Database::default(),
            loading_interference: None,
            loading_work: 0,
            interference: None,
            met_the_world: false,
            asked_the_host: false,
            recording: Vec::new(),
            lost_workers: 0,
            limits_kept: Vec::new(),
            losses_met: BTreeSet::new(),
            marks: Vec::new(),
        };
        // If it did not start, the first query tries again and reports why.
        engine.worker = process.ok().map(|process| engine.adopt(process));
        engine
    }

    fn adopt(&mut self, process: Process) -> Worker {
        // Loading it during a run would count against the run's steps.
        if self.program.libraries.iter().any(|name| matches!(&**name, "clpfd" | "clpz")) {
            self.compiler.need_scryer_library("clpz");
        }
        let (to_load, state) = (kernel::core(), Database::default());
        Worker { process, to_load, ready: false, linked_for: Some(Mode::Native), state, has_inspector: false }
    }

    /// Runs the program's directives, and gives those that did not succeed, each with its ending.
    pub fn run_directives(&mut self) -> Vec<(Directive, Ending)> {
        let mut failures = Vec::new();
        for directive in self.program.clone().directives.iter() {
            if let Err(ending) = self.once(&Query { goal: directive.goal.clone(), module: directive.module })
            {
                failures.push((directive.clone(), ending));
            }
            let interference = self.interference.take().filter(|met| !met.is_refusal());
            if interference.is_some() && self.state != *self.state_before() {
                self.loading_interference = interference;
            }
        }
        (self.query, self.loaded, self.loading_work) = (None, self.state.clone(), self.work);
        failures
    }

    /// Makes `query` the one that `rerun` runs, before it has been run at all. Such a run reads no
    /// input and leaves no trace.
    pub fn rehearse(&mut self, query: &Query) {
        self.finish();
        self.host.begin(Pass::First);
        self.query = Some((query.clone(), self.state.clone()));
        (self.met_the_world, self.asked_the_host, self.steps) = (false, false, 0);
        self.limits_kept.clear();
        self.losses_met.clear();
    }

    /// Starts a query. `next` gives its outcomes.
    pub fn begin(&mut self, query: &Query) {
        self.rehearse(query);
        self.launch(Rerun::plain(self.limits.steps), Pass::First);
    }

    /// The next answer of the query, or how it ended.
    pub fn next(&mut self) -> Outcome {
        loop {
            match self.receive() {
                Message::Answer { answer, last } => return Outcome::Answer { answer, last },
                Message::End(ending) => return Outcome::End(ending),
                Message::Other(_) => {}
            }
        }
    }

    /// The first answer of a query, or how it ended without one.
    pub fn once(&mut self, query: &Query) -> Result<Snapshot, Ending> {
        self.begin(query);
        let outcome = self.next();
        self.finish();
        match outcome {
            Outcome::Answer { answer, .. } => Ok(answer),
            Outcome::End(ending) => Err(ending),
        }
    }

    /// Has the worker run `program` from now on, which differs from the present one as `variant` says.
    fn switch_to(&mut self, program: Arc<Program>, variant: &Variant) {
        self.program = program.clone();
        if !self.compiler.switch_to(program, variant) {
            self.discard_worker();
        }
        self.worker.iter_mut().for_each(|worker| worker.linked_for = None);
    }

    pub fn is_interrupted(&self) -> bool {
        self.program.system.interrupts().is_pending()
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.program
    }

    pub fn compiler(&self) -> &Compiler {
        &self.compiler
    }

    pub fn host(&self) -> &Host {
        &self.host
    }

    /// See `Host::prime`.
    pub fn prime(&mut self, column: usize, input: &str) {
        self.host.prime(column, input);
    }

    /// The operators as the program has left them.
    pub fn syntax(&self) -> &Syntax {
        self.host.syntax()
    }

    /// The last query that was begun.
    pub fn query(&self) -> Option<&Query> {
        self.query.as_ref().map(|(query, _)| query)
    }

    /// The steps that the last query took, once it has finished.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The steps of all runs so far, with an allowance for starting each. A search counts this and not
    /// the time, so that it stops at the same point on every machine.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// What has interfered with any run since this was last asked.
    pub fn take_interference(&mut self) -> Option<Interference> {
        self.interference.take().or(self.loading_interference.clone())
    }

    /// The state that the directives left.
    pub fn loaded(&self) -> &Database {
        &self.loaded
    }

    /// Whether the last query's path may depend on input, chance or the clock.
    pub fn met_the_world(&self) -> bool {
        self.met_the_world
    }

    /// Whether each call of the last query depends on nothing but its goal and the database.
    pub fn is_self_contained(&self) -> bool {
        !self.asked_the_host && self.limits_kept.is_empty() && !self.compiler.counts_depth()
    }

    /// The clauses left out of predicates that the last query called, as indices into `Program::left_out`.
    pub fn losses_met(&self) -> &BTreeSet<usize> {
        &self.losses_met
    }

    /// The state that the next query will start from.
    pub fn state(&self) -> &Database {
        &self.state
    }

    /// The state that the last query started from.
    pub fn state_before(&self) -> &Database {
        self.query.as_ref().map_or(&self.state, |(_, before)| before)
    }

    pub fn set_state(&mut self, state: Database) {
        self.finish();
        self.state = state;
    }

    /// How many workers have died between runs, and been replaced, since this was last asked.
    pub fn take_lost_workers(&mut self) -> usize {
        std::mem::take(&mut self.lost_workers)
    }
}

#[cfg(test)]
impl Engine {
    /// Runs the program that `text` is, unseen.
    pub fn of_text(text: &str) -> Engine {
        let program = Program::from_text("program.pl", text, None).unwrap();
        Engine::new(Arc::new(program), Settings::unseen(Limits::default()))
    }
}
