//! A correct program as the oracle. It runs each call as it was made, on the same database.
//!
//! It is an authority on the predicates that the query calls. Its answers about other predicates guide the
//! questions, but must pass `review` before a verdict rests on them.

mod behaviour;
mod checks;
mod claims;
mod deliberate_errors;
mod experiments;
mod processes;
mod proofs;
mod ranking;
mod review;
mod running;
mod text_comparison;

pub use review::{Blame, Review};
pub use text_comparison::TextComparison;

use super::checkout::Checkout;
use crate::program::{Indicator, Program, USER};
use crate::record::Label;
use crate::runtime::engine::{Database, Ending, Engine, Observation, Query, Snapshot};
use crate::wording::errors;
use proofs::ListedAnswers;
use running::is_reliable;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub struct Reference {
    engine: Engine,
    /// If given, it judges no other predicate.
    only: Option<Vec<Indicator>>,
    /// The predicates that are known to mean the same in both programs, whatever the query.
    vouched: Vec<Indicator>,
    max_steps: u64,
    /// What the directives of the program under judgement left.
    loaded_by_program: Database,
    /// The query, in the reference's own module for it.
    query_run: Option<(Query, Observation)>,
    /// The module of the program in which the query is made.
    query_module: usize,
    /// Whether its run of the query depended on input, chance or the clock.
    query_used_outside_state: bool,
    /// The most steps that a call has been seen to need, if the query ended.
    longest_run: Option<u64>,
    last_run: LastRun,
    /// By the module and the key of the call.
    listed: HashMap<(usize, String), ListedAnswers>,
    /// The query's input, as far as it is known, and whether there is no more.
    input: (String, bool),
    /// Its files, if they come from a revision.
    checkout: Option<Checkout>,
}

/// What can make the reference's answer about a call worthless.
#[derive(Default)]
struct LastRun {
    /// The predicate that it called and does not have. A closure may name a helper of the program's.
    undefined: Option<Indicator>,
    /// The names of the constraints that it left. Others may say the same.
    constraints: HashSet<Indicator>,
    /// Its change to the database cannot be compared with the program's.
    is_effect_in_doubt: bool,
}

/// A call of `program`, and the module in which the reference runs it.
#[derive(Clone, Copy)]
struct ReferenceCall<'a> {
    label: &'a Label,
    program: &'a Program,
    module: usize,
}

impl Reference {
    /// `engine` has run its directives.
    pub fn new(engine: Engine, only: Option<Vec<Indicator>>) -> Reference {
        Reference {
            max_steps: engine.limits.steps,
            vouched: only.clone().unwrap_or_default(),
            engine,
            only,
            loaded_by_program: Database::default(),
            query_run: None,
            query_module: USER,
            checkout: None,
            query_used_outside_state: false,
            longest_run: None,
            last_run: LastRun::default(),
            listed: HashMap::new(),
            input: (String::new(), true),
        }
    }

    /// Keeps the files that the reference was loaded from for as long as it lives.
    pub fn keeping(self, checkout: Option<Checkout>) -> Reference {
        Reference { checkout, ..self }
    }

    /// Forgets its last query, and takes it that just the `vouched` predicates mean the same in both programs.
    pub fn start_afresh(&mut self, vouched: impl IntoIterator<Item = Indicator>) {
        (self.query_run, self.longest_run, self.input) = (None, None, (String::new(), true));
        (self.loaded_by_program, self.query_module) = (Database::default(), USER);
        self.listed.clear();
        self.vouched = vouched.into_iter().collect();
    }

    /// Sets the query's input. `is_all` says that no more follows.
    pub fn set_input(&mut self, input: &str, is_all: bool) {
        self.input = (input.to_owned(), is_all);
    }

    /// Takes over the input that the last query of `engine` has read, if the reference does not have it yet.
    pub fn copy_input_from(&mut self, engine: &Engine) {
        let (input, _) = engine.io().input();
        if !self.input.0.starts_with(input) {
            self.set_input(input, engine.io().ran_out_of_input());
        }
    }

    pub fn program(&self) -> &Arc<Program> {
        self.engine.program()
    }

    /// Translates a database of the program: the reference's own loaded state, with the same later changes.
    fn counterpart(&self, state: &Database) -> Database {
        state.since(&self.loaded_by_program).over(self.engine.loaded())
    }

    /// Runs the query to be debugged from the database `before`. `debugged` has the program.
    pub fn run_query(&mut self, query: &Query, before: &Database, debugged: &Engine) {
        let module = self.program().module_named(&debugged.program().modules[query.module].name);
        (self.loaded_by_program, self.query_module) = (debugged.loaded().clone(), query.module);
        let query = Query { goal: query.goal.clone(), module: module.unwrap_or(USER) };
        let most = self.engine.limits.answers;
        self.listed.clear();
        self.engine.set_state(self.counterpart(before));
        self.engine.limits.steps = self.max_steps;
        self.engine.preset_io(0, &self.input.0);
        let run = self.engine.observe(&query, |answers| answers.len() >= most);
        let has_ended = match &run.ending {
            Ending::Raised(ball) => errors::unknown_predicate(ball).is_none(),
            ending => matches!(ending, Ending::Exhausted | Ending::Stopped),
        };
        self.longest_run = has_ended.then_some(run.steps);
        self.query_used_outside_state =
            self.engine.used_outside_input() || self.engine.io().ran_out_of_input();
        self.query_run = Some((query, run));
    }

    /// What the reference did with the query that is being debugged.
    pub fn observation(&self) -> Option<&Observation> {
        self.query_run.as_ref().map(|(_, run)| run)
    }

    /// An answer of the reference that is surely not among the program's answers, which `label` lists.
    pub fn missing_answer(&self, label: &Label) -> Option<&Snapshot> {
        let is_plain = |answer: &Snapshot| answer.goal.is_ground() && !answer.has_omissions();
        let (query, run) = self.query_run.as_ref()?;
        let is_sure = query.goal == label.call.goal && self.only.is_none() && is_reliable(run);
        if !is_sure || !label.answers().iter().all(is_plain) {
            return None;
        }
        let known_keys = HashSet::<String>::from_iter(label.answers().iter().map(Snapshot::key));
        run.answers.iter().find(|answer| is_plain(answer) && !known_keys.contains(&answer.key()))
    }

    /// The steps that the reference took for the query, if its run ended.
    pub fn query_steps(&self) -> Option<u64> {
        self.longest_run.and(self.observation()).map(|run| run.steps)
    }

    /// Why the reference's run of the query did not end normally, if it did not.
    pub fn abnormal_ending(&self) -> Option<String> {
        let text = errors::ending(&self.observation()?.ending, self.engine.program())?;
        Some(self.checkout.iter().fold(text, |text, checkout| checkout.with_revision_names(&text)))
    }
}
