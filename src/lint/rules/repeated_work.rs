//! Two clauses make the same recursive call, and only then test which of them applies.

use super::rule::{Context, Finding, Rule, rule};
use crate::lint::recursion::{shrinking_places, split_at_recursion};
use crate::program::{Clause, PredicateId};
use crate::repair::rule::is_test;
use crate::syntax::{Term, is_variable, variant_key};

pub const RULE: Rule = Rule { in_predicate, ..rule!("causes" / "repeated_work") };

fn in_predicate(context: &Context, predicate: PredicateId) -> Option<Finding> {
    let clauses = Vec::from_iter(context.program.clauses_of(predicate));
    clauses.windows(2).filter(|_| context.program.predicates[predicate].table.is_none()).find_map(|pair| {
        let is_tested = pair[0].goal.conjuncts().get(1).is_some_and(|goal| is_test(&goal.term));
        (is_tested && first_step(pair[0])? == first_step(pair[1])?).then(|| {
            let message = format!(
                "the clause in line {} has made this call already, so the work doubles with each level",
                context.line(pair[0].span)
            );
            Finding::new(
                pair[1].goal.conjuncts()[0].span,
                message,
                "make the call once, and then choose with `( If -> Then ; Else )`",
            )
        })
    })
}

/// How a clause that starts with a recursive call takes its input apart. It is equal for clauses that do the same.
fn first_step(clause: &Clause) -> Option<String> {
    let ([], call) = split_at_recursion(clause)? else { return None };
    let place = shrinking_places(clause, call).next()?;
    let step = Term::list([
        Term::Int(place as i64),
        clause.head.args()[place].clone(),
        call.term.args()[place].clone(),
    ]);
    call.term.args().iter().all(is_variable).then(|| variant_key(&step))
}
