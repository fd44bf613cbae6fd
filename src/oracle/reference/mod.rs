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
    /// What it did with the query that is being debugged.
    query_run: Option<(Query, Observation)>,
    /// Whether that depended on input, chance or the clock.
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

    /// Tells it the query's input, and whether that `is_all`.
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

    /// The reference's counterpart of a database of the program's: what it loaded itself, with the later
    /// changes.
    fn counterpart(&self, state: &Database) -> Database {
        state.since(&self.loaded_by_program).over(self.engine.loaded())
    }

    /// Runs the query that is to be debugged, from the database `before`. `loaded` is what the program's
    /// directives left.
    pub fn run_query(&mut self, goal: &Term, before: &Database, loaded: &Database) {
        let (query, most) = (Query::new(goal.clone()), self.engine.limits.answers);
        self.loaded_by_program = loaded.clone();
        self.engine.set_state(self.counterpart(before));
        self.engine.limits.steps = self.max_steps;
        self.engine.preset_io(0, &self.input.0);
        let seen = self.engine.observe(&query, |answers| answers.len() >= most);
        let has_ended = match &seen.ending {
            Ending::Raised(ball) => errors::unknown_predicate(ball).is_none(),
            ending => matches!(ending, Ending::Exhausted | Ending::Stopped),
        };
        self.longest_run = has_ended.then_some(seen.steps);
        self.query_used_outside_state =
            self.engine.used_outside_input() || self.engine.io().ran_out_of_input();
        self.query_run = Some((query, seen));
    }

    /// What the reference did with the query that is being debugged.
    pub fn observation(&self) -> Option<&Observation> {
        self.query_run.as_ref().map(|(_, seen)| seen)
    }

    /// An answer to the query that the program surely lacks, given that `label` lists all the program's
    /// answers.
    pub fn missing_answer(&self, label: &Label) -> Option<&Snapshot> {
        let is_plain = |answer: &Snapshot| answer.goal.is_ground() && !answer.has_omissions();
        let (query, seen) = self.query_run.as_ref()?;
        let is_sure = query.goal == label.call.goal && self.only.is_none() && is_reliable(seen);
        if !is_sure || !label.answers().iter().all(is_plain) {
            return None;
        }
        let had = HashSet::<String>::from_iter(label.answers().iter().map(Snapshot::key));
        seen.answers.iter().find(|answer| is_plain(answer) && !had.contains(&answer.key()))
    }

    /// How many steps that query should take, if it can tell.
    pub fn query_steps(&self) -> Option<u64> {
        self.longest_run.and(self.observation()).map(|seen| seen.steps)
    }

    /// Why that query did not run its course, if it did not.
    pub fn abnormal_ending(&self) -> Option<String> {
        errors::ending(&self.observation()?.ending, self.engine.program())
    }

    /// A check that the program does with a call as the reference does, if that can judge it and ends.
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
        let (given, most) =
            ((self.max_steps, self.longest_run, self.engine.limits), self.query_steps().unwrap_or(0));
        self.max_steps =
            self.max_steps.min(most.saturating_mul(4).clamp(SIMILAR_CALL_STEPS.0, SIMILAR_CALL_STEPS.1));
        self.engine.limits.time = self.engine.limits.time.min(time_for(self.max_steps));
        let checks = goals.into_iter().filter_map(|goal| {
            let made_up = Label { call: Snapshot::of(goal), claim: Claim::Endless, ..label.clone() };
            let run = self.observe(&made_up, program, MAX_SIMILAR_CALL_ANSWERS)?;
            (run.ending == Ending::Exhausted).then(|| self.check(&made_up, program, aspects))?
        });
        let checks = checks.collect();
        (self.max_steps, self.longest_run, self.engine.limits) = given;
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
        text_comparison::home(reference, program, predicate)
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
            && let Some(seen) = self.reuse_query_run(label, &mut is_enough)
        {
            return Some(seen);
        }
        let given = self.column_and_input(label);
        let has_all_input = self.input.1 && (given.is_some() || self.input.0.is_empty());
        let (column, input) = given.unwrap_or_default();
        self.engine.preset_io(column, &input);
        let enough = |answers: &[Snapshot]| {
            answers.last().is_some_and(|last| is_enough(&goal_only(last), answers.len()))
        };
        let seen = self.engine.observe_at_least(&label.query(module), fewest, enough);
        if matches!(seen.ending, Ending::Exhausted | Ending::Stopped) {
            self.longest_run = self.longest_run.map(|longest_run| longest_run.max(seen.steps));
        }
        let undefined =
            if let Ending::Raised(ball) = &seen.ending { errors::unknown_predicate(ball) } else { None };
        self.last_run =
            LastRun { undefined, constraints: constraints(&seen.answers), is_effect_in_doubt: false };
        let is_usable = is_reliable(&seen) && (has_all_input || !self.engine.io().ran_out_of_input());
        is_usable.then(|| Observation { answers: seen.answers.iter().map(goal_only).collect(), ..seen })
    }

    /// What `run` would give for the query itself, taken from its first run if that was long.
    fn reuse_query_run(
        &self,
        label: &Label,
        is_enough: &mut impl FnMut(&Snapshot, usize) -> bool,
    ) -> Option<Observation> {
        let is_bare = |state: &Database| state.stores().next().is_none();
        let is_plain = [&label.database_before, self.engine.loaded()]
            .into_iter()
            .chain(&label.database_after)
            .all(is_bare)
            && label.call.constraints.is_empty()
            && label.printout().is_none()
            && self.input.0.is_empty();
        let seen = self.observation().filter(|_| is_plain && !self.query_used_outside_state)?;
        if seen.steps <= MIN_STEP_LIMIT.get() || seen.effect.is_some() || !is_reliable(seen) {
            return None;
        }
        match seen.answers.iter().zip(1..).position(|(answer, count)| is_enough(answer, count)) {
            Some(last) if !matches!(label.claim, Claim::Behaviour(_)) => Some(Observation {
                answers: seen.answers[..=last].to_vec(),
                ending: Ending::Stopped,
                ..seen.clone()
            }),
            None if seen.ending == Ending::Exhausted => Some(seen.clone()),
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
        let seen = self.run_beyond(call, most, |_, count| count > most)?;
        if !matches!(seen.ending, Ending::Exhausted | Ending::Stopped) {
            return unless_abnormal(&seen.ending, Answer::No);
        }
        let all = || answers.iter().chain(&seen.answers);
        if seen.ending == Ending::Exhausted && !self.has_same_effect(call) {
            return Some(Answer::No);
        } else if all().any(|answer| answer.is_abridged) {
            return answers.is_empty().then_some(Answer::No);
        } else if ordered && all().all(|answer| answer.constraints.is_empty()) {
            let keys = seen.answers.iter().map(Snapshot::key);
            return Some(verdict(keys.eq(answers.iter().map(Snapshot::key))));
        }
        // An answer that the program lacks counts even if the reference has no end of them.
        let cover = Cover::new(answers);
        for answer in &seen.answers {
            if !cover.covers(answer, &mut self.engine)? {
                return Some(Answer::No);
            }
        }
        unless_abnormal(&seen.ending, Answer::Yes)
    }

    fn judge_beginning(&mut self, call: ReferenceCall) -> Option<Answer> {
        let answers = call.label.answers();
        let seen = self.run(call, |_, count| count == answers.len())?;
        let differing = answers.iter().zip(&seen.answers).find(|(one, other)| one.key() != other.key());
        match differing {
            _ if call.label.is_abridged() => None,
            // The same constraints can be written in more ways than one.
            Some((one, other)) if one.constraints.len() + other.constraints.len() > 0 => None,
            Some(_) => Some(Answer::No),
            None if seen.answers.len() == answers.len() => Some(Answer::Yes),
            None => unless_abnormal(&seen.ending, Answer::No),
        }
    }

    /// What it does with a call, up to so many answers, if it may judge that.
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
            Claim::FirstAnswers(_) => self.judge_beginning(call),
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
