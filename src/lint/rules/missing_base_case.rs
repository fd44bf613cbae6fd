//! Every clause of a predicate calls it again.

use super::rule::{Context, Finding, Rule, rule};
use crate::lint::recursion::{counting_step, is_recursive_call, recursive_calls, shrinking_places};
use crate::program::{Clause, Form, Goal, PredicateId};
use crate::syntax::signature;

pub const RULE: Rule = Rule { in_predicate, ..rule!("causes" / "missing_base_case") };

fn in_predicate(context: &Context, predicate: PredicateId) -> Option<Finding> {
    let clauses = || context.program.clauses_of(predicate);
    // A loop that takes nothing apart and counts nothing down may be meant to run for ever, as a server does.
    let runs_out = |clause: &Clause| {
        recursive_calls(clause).any(|call| {
            let counts_down = |place| {
                counting_step(clause, call, place)
                    .is_some_and(|step| signature(&step.term.args()[1]) == Some(("-", 2)))
            };
            shrinking_places(clause, call).next().is_some() || (0..call.term.args().len()).any(counts_down)
        })
    };
    let first = clauses().next()?;
    (clauses().all(|clause| must_recurse(clause, &clause.goal)) && clauses().any(runs_out)).then(|| {
        let message =
            format!("every clause of {} calls it again, so it can never succeed", context.name(predicate));
        Finding::new(
            first.head_layout.span(),
            message,
            "add a clause for the simplest case, such as `[]` or 0, which does not recurse",
        )
    })
}

fn must_recurse(clause: &Clause, goal: &Goal) -> bool {
    match &goal.form {
        Form::And(goals) => goals.iter().any(|goal| must_recurse(clause, goal)),
        Form::Or(branches) => {
            branches.iter().all(|branch| branch.goals().any(|goal| must_recurse(clause, goal)))
        }
        _ => is_recursive_call(clause, goal),
    }
}
