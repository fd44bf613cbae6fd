//! A correct program as the oracle. It runs each call as it was made, on the same database.
//!
//! It is an authority on the predicates that the query calls. Its answers about other predicates guide the
//! questions, but must pass `review` before a verdict rests on them.

mod behaviour;
mod processes;
mod proofs;
mod review;
mod text_comparison;

pub use review::{Blame, Review};
pub use text_comparison::TextComparison;

use super::Answer;
use super::coverage::Cover;
use super::judge::{Aspect, Check, ReferenceRun, Requirement, Ruling, compare_effects, time_for};
use crate::program::{Indicator, Program, USER};
use crate::record::{Claim, Label};
use crate::runtime::Cap;
use crate::runtime::engine::{Database, Ending, Engine, Observation, Query, Snapshot};
use crate::syntax::{Term, read_term, variant_key, writeq};
use crate::wording::errors;
use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;

/// A call is given up when it needs this many times the steps of the largest that ended...
const MAX_STEP_FACTOR: Cap<u64> = Cap::with_test_value(20, 1);
/// ...and this many in any case.
const MIN_STEP_LIMIT: Cap<u64> = Cap::with_test_value(400_000, 0);

/// A generated call gets a few times the query's steps, within this range.
const SIMILAR_CALL_STEPS: (u64, u64) = (10_000, 200_000);
const MAX_SIMILAR_CALL_ANSWERS: usize = 50;

pub struct Reference {
    engine: Engine,
    /// If given, it judges no other predicate.
    only: Option<Vec<Indicator>>,
    /// The predicates that are known to mean the same in both programs, whatever the query.
    vouched: Vec<Indicator>,
    max_steps: u64,
    /// What the directives of the program under judgement left.
    loaded_by_program: Database,
    query_run: Option<(Query, Observation)>,
    /// Whether its run of the query depended on input, chance or the clock.
    query_used_outside_state: bool,
    /// The most steps that a call has been seen to need, if the query ended.
    longest_run: Option<u64>,
    last_run: LastRun,
    /// The query's input, as far as it is known, and whether there is no more.
    input: (String, bool),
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

fn constraints(answers: &[Snapshot]) -> HashSet<Indicator> {
    answers.iter().flat_map(|answer| &answer.constraints).filter_map(Indicator::of).collect()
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
            query_used_outside_state: false,
            longest_run: None,
            last_run: LastRun::default(),
            input: (String::new(), true),
        }
    }

    /// From now on, takes it that just these predicates mean the same in both programs.
    pub fn vouch_for(&mut self, predicates: impl IntoIterator<Item = Indicator>) {
        self.vouched = predicates.into_iter().collect();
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

    /// Runs the query to be debugged from the database `before`. The program's directives left `loaded`.
    pub fn run_query(&mut self, goal: &Term, before: &Database, loaded: &Database) {
        let (query, most) = (Query::new(goal.clone()), self.engine.limits.answers);
        self.loaded_by_program = loaded.clone();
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
        errors::ending(&self.observation()?.ending, self.engine.program())
    }

    /// A check that the program gives the reference's results for a call. None if the reference cannot tell.
    pub fn check(&mut self, label: &Label, program: &Program, aspects: &[Aspect]) -> Option<Check> {
        let max_answers = self.engine.limits.answers;
        let run = self.observe(label, program, max_answers).filter(|_| label.call.constraints.is_empty())?;
        let module = label.predicate.map_or(USER, |predicate| program.predicates[predicate].module);
        let query = Query { goal: label.call.goal.clone(), module };
        let (column, input) = self.column_and_input(label).unwrap_or_default();
        let has_ended = matches!(run.ending, Ending::Exhausted | Ending::Stopped | Ending::Halted(_));
        let expected = ReferenceRun { run, program: self.program().clone(), aspects: aspects.to_vec() };
        let (changes, requirement) =
            (label.database_before.since(&self.loaded_by_program), Requirement::SameAs(Rc::new(expected)));
        has_ended.then_some(Check { query, changes, input, column, requirement })
    }

    /// Checks on `goals`, which are generated to be like the call of `label`. They may lie outside the task
    /// that the reference was written for.
    pub fn checks_on(
        &mut self,
        goals: Vec<Term>,
        label: &Label,
        program: &Program,
        aspects: &[Aspect],
    ) -> Vec<Check> {
        let (saved_limits, query_steps) =
            ((self.max_steps, self.longest_run, self.engine.limits), self.query_steps().unwrap_or(0));
        let steps = query_steps.saturating_mul(4).clamp(SIMILAR_CALL_STEPS.0, SIMILAR_CALL_STEPS.1);
        self.max_steps = self.max_steps.min(steps);
        self.engine.limits.time = self.engine.limits.time.min(time_for(self.max_steps));
        let checks = goals.into_iter().filter_map(|goal| {
            let generated = Label { call: Snapshot::of(goal), claim: Claim::Endless, ..label.clone() };
            let run = self.observe(&generated, program, MAX_SIMILAR_CALL_ANSWERS)?;
            (run.ending == Ending::Exhausted).then(|| self.check(&generated, program, aspects))?
        });
        let checks = checks.collect();
        (self.max_steps, self.longest_run, self.engine.limits) = saved_limits;
        checks
    }

    /// The output column and the input with which a call started, if those are known.
    fn column_and_input(&self, label: &Label) -> Option<(usize, String)> {
        let printed = label.printout().map(|printout| (printout.column, printout.input.clone()));
        printed.or_else(|| self.is_query(label).then(|| (0, self.input.0.clone())))
    }

    fn is_query(&self, label: &Label) -> bool {
        self.query_run.as_ref().is_some_and(|(query, _)| query.goal == label.call.goal)
    }

    /// The module in which the reference can run a call, if it has and may judge all that it calls.
    fn module_for(&self, label: &Label, program: &Program) -> Option<usize> {
        let reference = self.program();
        let allowed = |indicator: &Indicator| self.only.as_ref().is_none_or(|only| only.contains(indicator));
        // With other operators, it would have read the query as another term.
        let reread = || read_term(&writeq(&label.call.goal, &program.syntax), &reference.syntax);
        if self.is_query(label)
            && reread().is_ok_and(|goal| variant_key(&goal) != variant_key(&label.call.goal))
        {
            return None;
        }
        let Some(predicate) = label.predicate else {
            let can_run = |name: &Indicator| allowed(name) && reference.resolve(USER, name).is_some();
            return program.called_by(&label.call.goal).iter().all(can_run).then_some(USER);
        };
        text_comparison::module_of(reference, program, predicate)
            .filter(|_| allowed(&program.predicates[predicate].indicator))
    }

    /// Runs a call until its answers are enough. None if the run is unreliable: the reference has lost a
    /// clause to an error, met interference, or lacked the input that the program had.
    fn run(
        &mut self,
        call: ReferenceCall,
        is_enough: impl FnMut(&Snapshot, usize) -> bool,
    ) -> Option<Observation> {
        self.run_beyond(call, 0, is_enough)
    }

    /// Like `run`, but faster when it is known that more than `fewest` answers are needed.
    fn run_beyond(
        &mut self,
        call: ReferenceCall,
        fewest: usize,
        mut is_enough: impl FnMut(&Snapshot, usize) -> bool,
    ) -> Option<Observation> {
        let ReferenceCall { label, module, .. } = call;
        self.engine.set_state(self.counterpart(&label.database_before));
        let allowed = |steps: u64| steps.saturating_mul(MAX_STEP_FACTOR.get()).max(MIN_STEP_LIMIT.get());
        self.engine.limits.steps = self.longest_run.map_or(u64::MAX, allowed).min(self.max_steps);
        // `Label::query` puts the call's constraints before its goal.
        let goal_only = |answer: &Snapshot| Snapshot {
            goal: answer.goal.args().last().unwrap_or(&answer.goal).clone(),
            ..answer.clone()
        };
        if self.is_query(label)
            && let Some(run) = self.reuse_query_run(label, &mut is_enough)
        {
            return Some(run);
        }
        let start = self.column_and_input(label);
        let has_all_input = self.input.1 && (start.is_some() || self.input.0.is_empty());
        let (column, input) = start.unwrap_or_default();
        self.engine.preset_io(column, &input);
        let enough = |answers: &[Snapshot]| {
            answers.last().is_some_and(|last| is_enough(&goal_only(last), answers.len()))
        };
        let run = self.engine.observe_at_least(&label.query(module), fewest, enough);
        if matches!(run.ending, Ending::Exhausted | Ending::Stopped) {
            self.longest_run = self.longest_run.map(|longest_run| longest_run.max(run.steps));
        }
        let undefined =
            if let Ending::Raised(ball) = &run.ending { errors::unknown_predicate(ball) } else { None };
        self.last_run =
            LastRun { undefined, constraints: constraints(&run.answers), is_effect_in_doubt: false };
        let is_usable = is_reliable(&run) && (has_all_input || !self.engine.io().ran_out_of_input());
        is_usable.then(|| Observation { answers: run.answers.iter().map(goal_only).collect(), ..run })
    }

    /// What `run` would give for the query itself, taken from its first run if that was long.
    fn reuse_query_run(
        &self,
        label: &Label,
        is_enough: &mut impl FnMut(&Snapshot, usize) -> bool,
    ) -> Option<Observation> {
        let is_empty = |state: &Database| state.stores().next().is_none();
        let databases = [&label.database_before, self.engine.loaded()];
        let is_plain = databases.into_iter().chain(&label.database_after).all(is_empty)
            && label.call.constraints.is_empty()
            && label.printout().is_none()
            && self.input.0.is_empty();
        let run = self.observation().filter(|_| is_plain && !self.query_used_outside_state)?;
        if run.steps <= MIN_STEP_LIMIT.get() || run.effect.is_some() || !is_reliable(run) {
            return None;
        }
        match run.answers.iter().zip(1..).position(|(answer, count)| is_enough(answer, count)) {
            Some(last) if !matches!(label.claim, Claim::Behaviour(_)) => Some(Observation {
                answers: run.answers[..=last].to_vec(),
                ending: Ending::Stopped,
                ..run.clone()
            }),
            None if run.ending == Ending::Exhausted => Some(run.clone()),
            _ => None,
        }
    }

    /// Whether the run just made left the database as the label says, in the parts that both programs have.
    /// A difference that may not matter can explain a symptom, but is none by itself.
    fn has_same_effect(&mut self, ReferenceCall { label, program, .. }: ReferenceCall) -> bool {
        let Some(after) = &label.database_after else { return true };
        let expected = (self.engine.state_before(), self.engine.state(), &**self.program());
        let ruling = compare_effects([(&label.database_before, after, program), expected]);
        self.last_run.is_effect_in_doubt = matches!(ruling, Ruling::Unknown(_)) && self.is_query(label);
        ruling == Ruling::Passes || self.last_run.is_effect_in_doubt
    }

    fn judge_answers(&mut self, call: ReferenceCall, ordered: bool) -> Option<Answer> {
        let answers = call.label.answers();
        let most = 2 * answers.len() + self.engine.limits.answers;
        let run = self.run_beyond(call, most, |_, count| count > most)?;
        if !matches!(run.ending, Ending::Exhausted | Ending::Stopped) {
            return unless_abnormal(&run.ending, Answer::No);
        }
        let all = || answers.iter().chain(&run.answers);
        if run.ending == Ending::Exhausted && !self.has_same_effect(call) {
            return Some(Answer::No);
        } else if all().any(|answer| answer.is_abridged) {
            return answers.is_empty().then_some(Answer::No);
        } else if ordered && all().all(|answer| answer.constraints.is_empty()) {
            let keys = run.answers.iter().map(Snapshot::key);
            return Some(verdict(keys.eq(answers.iter().map(Snapshot::key))));
        }
        // An answer that the program lacks counts even if the reference has no end of them.
        let cover = Cover::new(answers);
        for answer in &run.answers {
            if !cover.covers(answer, &mut self.engine)? {
                return Some(Answer::No);
            }
        }
        unless_abnormal(&run.ending, Answer::Yes)
    }

    fn judge_first_answers(&mut self, call: ReferenceCall) -> Option<Answer> {
        let answers = call.label.answers();
        let run = self.run(call, |_, count| count == answers.len())?;
        let differing = answers.iter().zip(&run.answers).find(|(one, other)| one.key() != other.key());
        match differing {
            _ if call.label.is_abridged() => None,
            // The same constraints can be written in more ways than one.
            Some((one, other)) if one.constraints.len() + other.constraints.len() > 0 => None,
            Some(_) => Some(Answer::No),
            None if run.answers.len() == answers.len() => Some(Answer::Yes),
            None => unless_abnormal(&run.ending, Answer::No),
        }
    }

    /// Runs a call for up to `most` answers. None if the reference may not judge the call.
    pub fn observe(&mut self, label: &Label, program: &Program, most: usize) -> Option<Observation> {
        let module = self.module_for(label, program).filter(|_| !label.call.has_omissions())?;
        self.run(ReferenceCall { label, program, module }, |_, count| count >= most)
    }

    /// `None` if it does not know. `program` is the one being debugged.
    pub fn judge(&mut self, label: &Label, program: &Program) -> Option<Answer> {
        self.last_run = LastRun::default();
        let answer = self.judge_claim(label, program)?;
        let (last, left) = (&self.last_run, constraints(label.answers()));
        let is_defined = |name: &Indicator| program.predicates.iter().any(|known| known.indicator == *name);
        let is_in_doubt = match answer {
            _ if last.undefined.as_ref().is_some_and(is_defined) => true,
            Answer::Yes => last.is_effect_in_doubt,
            // Its constraints may stand for just the answers that the program has listed.
            _ if left.is_empty() => {
                matches!(&label.claim, Claim::Answers { answers, .. } if !answers.is_empty())
                    && !last.constraints.is_empty()
            }
            _ => !last.constraints.is_empty() && left.is_disjoint(&last.constraints),
        };
        (!is_in_doubt).then_some(answer)
    }

    fn judge_claim(&mut self, label: &Label, program: &Program) -> Option<Answer> {
        let module = self.module_for(label, program).filter(|_| !label.call.is_abridged)?;
        // No text can hand over a term that contains itself, and hardly any program means to make one.
        if label.call.cyclic {
            return Some(Answer::Inadmissible);
        }
        let (call, most) = (ReferenceCall { label, program, module }, self.engine.limits.answers);
        match &label.claim {
            Claim::Proved(Snapshot { history: Some(history), .. }) => self.judge_process(call, history),
            Claim::Proved(answer) => self.judge_proof(call, answer),
            Claim::Answers { ordered, .. } => self.judge_answers(call, *ordered),
            Claim::FirstAnswers(_) => self.judge_first_answers(call),
            Claim::Behaviour(behaviour) => self.judge_behaviour(call, behaviour),
            Claim::Raises(ball) => match self.run(call, |_, count| count > most)?.ending {
                ending if ending.is_same_as(&Ending::Raised(ball.clone())) => Some(Answer::Yes),
                Ending::Stopped => Some(Answer::No),
                ending => unless_abnormal(&ending, Answer::No),
            },
            Claim::Endless => match self.run(call, |_, count| count >= most)?.ending {
                Ending::Limit(_) | Ending::Stopped => Some(Answer::Yes),
                ending => unless_abnormal(&ending, Answer::No),
            },
        }
    }
}

fn is_reliable(run: &Observation) -> bool {
    !run.is_missing_clauses && run.interference.is_none()
}

fn verdict(correct: bool) -> Answer {
    if correct { Answer::Yes } else { Answer::No }
}

/// `answer` if the reference's run ended normally. If it raised an error or did not end, the call is guessed
/// to be inadmissible, and `review` must confirm that.
fn unless_abnormal(ending: &Ending, answer: Answer) -> Option<Answer> {
    match ending {
        Ending::Exhausted | Ending::Halted(_) => Some(answer),
        Ending::Raised(_) | Ending::Limit(_) | Ending::Stopped => Some(Answer::Inadmissible),
        Ending::Interrupted | Ending::Crashed(_) => None,
    }
}
