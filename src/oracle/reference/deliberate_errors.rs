//! Tells an error that the reference raises on purpose from one that it runs into.

use super::Reference;
use crate::program::{Goal, Program};
use crate::record::Label;
use crate::runtime::engine::{Ending, Observation};
use crate::syntax::{Term, apart, is_variable, unify};

/// These raise an error with no context, where a built-in gives its own name.
const CHECKS: &str = "must_be assertion type_error domain_error existence_error permission_error \
                      instantiation_error uninstantiation_error resource_error representation_error syntax_error";

impl Reference {
    /// Whether this is the error that the reference raises for the query, on purpose. Any other may only show
    /// that a call should not have been made.
    pub(super) fn is_intended_error(&self, ending: &Ending) -> bool {
        self.query_run.as_ref().is_some_and(|(query, run)| {
            matches!(&run.ending, Ending::Raised(ball)
                if run.ending.is_same_as(ending) && self.is_deliberate(ball, &query.goal))
        })
    }

    /// Whether the run of a call ends its answers with an error on purpose, so that it is meant to have no other.
    pub(super) fn throws_after_answers(&self, run: &Observation, label: &Label) -> bool {
        !run.answers.is_empty()
            && matches!(&run.ending, Ending::Raised(ball) if self.is_deliberate(ball, &label.call.goal))
    }

    /// The error that a call of `program` should raise, if it should.
    pub fn intended_error(&mut self, label: &Label, program: &Program) -> Option<Term> {
        let ending = self.observation().map(|run| run.ending.clone());
        let Some(Ending::Raised(ball)) = ending.filter(|ending| self.is_intended_error(ending)) else {
            return None;
        };
        let run = self.observe(label, program, self.engine.limits.answers)?;
        self.is_intended_error(&run.ending).then_some(ball)
    }

    fn is_deliberate(&self, ball: &Term, query: &Term) -> bool {
        // A check in another person's program may only say which calls it was written for.
        is_deliberate(ball, query, self.program(), self.checkout.is_some())
    }
}

/// Whether a clause that `query` may reach throws `ball`. If `checks_count`, so does one that calls a check.
pub fn is_deliberate(ball: &Term, query: &Term, program: &Program, checks_count: bool) -> bool {
    let context = if let Some(("error", [_, context])) = ball.parts() { Some(context) } else { None };
    let raises_it = |goal: &Goal| match goal.term.parts() {
        // A variable may be an error that was caught, and is only passed on.
        Some(("throw", [Term::Var(_)])) => context.is_none(),
        Some(("throw", [thrown])) => {
            let is_passed_on = matches!(thrown.parts(), Some(("error", [formal, _])) if is_variable(formal));
            !is_passed_on && unify(thrown, &apart(ball, "ball")).is_some()
        }
        Some((name, _)) => {
            checks_count
                && context.is_some_and(is_variable)
                && CHECKS.split_whitespace().any(|check| check == name)
        }
        None => false,
    };
    let reached = program.reached_from(program.named_in([query]));
    reached.into_iter().flat_map(|id| program.clauses_of(id)).any(|clause| clause.goal.all().any(raises_it))
}
