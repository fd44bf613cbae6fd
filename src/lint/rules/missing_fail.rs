//! A loop that prints each answer of a goal, but lacks the `fail` that drives it.

use super::rule::{Context, Finding, Rule, rule};
use crate::lint::library::is_printing;
use crate::program::{Form, Indicator, PredicateId};
use crate::repair::rule::variables_in;
use crate::syntax::{has_subterm, is_variable};

pub const RULE: Rule = Rule { in_predicate, ..rule!("rules" / "missing_fail") };

fn in_predicate(context: &Context, predicate: PredicateId) -> Option<Finding> {
    let program = context.program;
    let [looping, ending] = program.predicates[predicate].clauses[..] else { return None };
    let (looping, ending) = (&program.clauses[looping], &program.clauses[ending]);
    let goals @ [generator, .., last] = looping.goal.conjuncts() else { return None };
    let source =
        Indicator::of(&generator.term).and_then(|name| program.resolve(context.module_of(looping), &name))?;
    let prints_answer = |part| {
        !has_subterm(&looping.head, part)
            && goals.iter().any(|goal| is_printing(&goal.term) && has_subterm(&goal.term, part))
    };
    let is_loop = matches!(ending.goal.form, Form::True)
        && ending.head.args().iter().all(is_variable)
        && source != predicate
        && is_printing(&last.term)
        && !looping.goal.has_cut()
        && variables_in(generator.term.args()).any(prints_answer);
    let message = format!(
        "nothing fails after this, so only the first answer of {} is printed",
        context.code(&generator.term)
    );
    is_loop.then(|| {
        Finding::new(
            last.span,
            message,
            "end the clause with `fail`, or use forall/2; if one answer is meant, cut",
        )
    })
}
