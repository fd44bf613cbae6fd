//! The reference's runs as checks, for the judge to hold a program or a variant to.

use super::Reference;
use crate::oracle::judge::{Aspect, Check, ReferenceRun, Requirement, time_for};
use crate::program::Program;
use crate::record::{Claim, Label};
use crate::runtime::engine::{Ending, Query, Snapshot};
use crate::syntax::Term;
use std::rc::Rc;

/// A generated call gets a few times the query's steps, within this range.
const SIMILAR_CALL_STEPS: (u64, u64) = (10_000, 200_000);
/// Beside a long query, no more calls are tried once this many have outlasted their steps.
const MAX_LONG_SIMILAR_CALLS: usize = 3;
const MAX_SIMILAR_CALL_ANSWERS: usize = 50;

impl Reference {
    /// A check that the program gives the reference's results for a call. None if the reference cannot tell.
    pub fn check(&mut self, label: &Label, program: &Program, aspects: &[Aspect]) -> Option<Check> {
        let max_answers = self.engine.limits.answers;
        let run = self.observe(label, program, max_answers).filter(|_| label.call.constraints.is_empty())?;
        let module =
            label.predicate.map_or(self.query_module, |predicate| program.predicates[predicate].module);
        let query = Query { goal: label.call.goal.clone(), module };
        let (column, input) = self.column_and_input(label).unwrap_or_default();
        let has_ended = matches!(run.ending, Ending::Exhausted | Ending::Stopped | Ending::Halted(_))
            || self.is_intended_error(&run.ending);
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
        let mut too_long = 0;
        let checks = goals.into_iter().filter_map(|goal| {
            (too_long < MAX_LONG_SIMILAR_CALLS || steps < SIMILAR_CALL_STEPS.1).then_some(())?;
            let generated = Label { call: Snapshot::of(goal), claim: Claim::Endless, ..label.clone() };
            let run = self.observe(&generated, program, MAX_SIMILAR_CALL_ANSWERS)?;
            too_long += usize::from(matches!(run.ending, Ending::Limit(_)));
            (run.ending == Ending::Exhausted).then(|| self.check(&generated, program, aspects))?
        });
        let checks = checks.collect();
        (self.max_steps, self.longest_run, self.engine.limits) = saved_limits;
        checks
    }
}
