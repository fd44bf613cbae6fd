//! Runs a call of the program in the reference, as it was made and within a budget of steps.

use super::text_comparison::{TextComparison, module_of};
use super::{LastRun, Reference, ReferenceCall};
use crate::program::{Indicator, Program, USER};
use crate::record::{Claim, Label};
use crate::runtime::Cap;
use crate::runtime::engine::{Database, Ending, Observation, Snapshot};
use crate::syntax::{Term, read_term, renamed, variant_key, writeq};
use crate::wording::errors;
use std::collections::HashSet;

/// A call is given up when it needs this many times the steps of the largest that ended...
pub const MAX_STEP_FACTOR: Cap<u64> = Cap::with_test_value(20, 1);
/// ...and this many in any case.
const MIN_STEP_LIMIT: Cap<u64> = Cap::with_test_value(400_000, 0);

pub fn constraints(answers: &[Snapshot]) -> HashSet<Indicator> {
    answers.iter().flat_map(|answer| &answer.constraints).filter_map(Indicator::of).collect()
}

pub fn is_reliable(run: &Observation) -> bool {
    !run.is_missing_clauses && run.interference.is_none()
}

impl Reference {
    /// Runs a call for up to `most` answers. None if the reference may not judge the call.
    pub fn observe(&mut self, label: &Label, program: &Program, most: usize) -> Option<Observation> {
        let module = self.module_for(label, program).filter(|_| !label.call.has_omissions())?;
        self.run(ReferenceCall { label, program, module }, |_, count| count >= most)
    }

    /// The output column and the input with which a call started, if those are known.
    pub(super) fn column_and_input(&self, label: &Label) -> Option<(usize, String)> {
        let printed = label.printout().map(|printout| (printout.column, printout.input.clone()));
        printed.or_else(|| self.is_query(label).then(|| (0, self.input.0.clone())))
    }

    pub(super) fn is_query(&self, label: &Label) -> bool {
        self.query_run.as_ref().is_some_and(|(query, _)| query.goal == label.call.goal)
    }

    /// The module in which the reference can run a call, if it has and may judge all that it calls.
    pub(super) fn module_for(&self, label: &Label, program: &Program) -> Option<usize> {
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
            let module = self.query_run.as_ref().map_or(USER, |(query, _)| query.module);
            let can_run = |name: &Indicator| allowed(name) && reference.resolve(module, name).is_some();
            return program.called_by(&label.call.goal).iter().all(can_run).then_some(module);
        };
        let texts = TextComparison { reference, program };
        let twin = || texts.renamed_copy(predicate).or_else(|| texts.caller_of_library_namesake(predicate));
        module_of(reference, program, predicate)
            .or_else(|| Some(reference.predicates[twin()?].module))
            .filter(|_| allowed(&program.predicates[predicate].indicator))
    }

    /// Runs a call until its answers are enough. None if the run is unreliable: the reference has lost a
    /// clause to an error, met interference, or lacked the input that the program had.
    pub(super) fn run(
        &mut self,
        call: ReferenceCall,
        is_enough: impl FnMut(&Snapshot, usize) -> bool,
    ) -> Option<Observation> {
        self.run_beyond(call, 0, is_enough)
    }

    /// Like `run`, but faster when it is known that more than `fewest` answers are needed.
    pub(super) fn run_beyond(
        &mut self,
        call: ReferenceCall,
        fewest: usize,
        mut is_enough: impl FnMut(&Snapshot, usize) -> bool,
    ) -> Option<Observation> {
        let ReferenceCall { label, module, program } = call;
        let texts = TextComparison { reference: self.program(), program };
        let names = label.predicate.and_then(|ours| {
            let theirs = &texts.reference.predicates[texts.renamed_copy(ours)?];
            Some([program.predicates[ours].indicator.clone(), theirs.indicator.clone()])
        });
        let translated = |goal: &Term, from: usize| match &names {
            Some(names) if Indicator::of(goal).as_ref() == Some(&names[from]) => {
                renamed(goal, &names[1 - from].name)
            }
            _ => goal.clone(),
        };
        self.engine.set_state(self.counterpart(&label.database_before));
        let allowed = |steps: u64| steps.saturating_mul(MAX_STEP_FACTOR.get()).max(MIN_STEP_LIMIT.get());
        self.engine.limits.steps = self.longest_run.map_or(u64::MAX, allowed).min(self.max_steps);
        // `Label::query` puts the call's constraints before its goal.
        let goal_only = |answer: &Snapshot| Snapshot {
            goal: translated(answer.goal.args().last().unwrap_or(&answer.goal), 1),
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
        let call = Label {
            call: Snapshot { goal: translated(&label.call.goal, 0), ..label.call.clone() },
            ..label.clone()
        };
        let run = self.engine.observe_at_least(&call.query(module), fewest, enough);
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

    /// Whether a call has no constraints and no input, and finds and leaves the database as the files have it.
    pub(super) fn is_stateless(&self, label: &Label) -> bool {
        let is_empty = |state: &Database| state.stores().next().is_none();
        let databases = [&label.database_before, self.engine.loaded()];
        databases.into_iter().chain(&label.database_after).all(is_empty)
            && label.call.constraints.is_empty()
            && label.printout().is_none()
            && self.input.0.is_empty()
    }

    /// What `run` would give for the query itself, taken from its first run if that was long.
    fn reuse_query_run(
        &self,
        label: &Label,
        is_enough: &mut impl FnMut(&Snapshot, usize) -> bool,
    ) -> Option<Observation> {
        let run =
            self.observation().filter(|_| self.is_stateless(label) && !self.query_used_outside_state)?;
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
}
