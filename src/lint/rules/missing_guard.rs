//! A clause also takes the calls that are meant for the one next to it.

use super::rule::{Context, Finding, Rule, rule};
use crate::lint::library::is_printing;
use crate::lint::recursion::{counting_step, shrinking_places, split_at_recursion, walked_list};
use crate::program::{Clause, ClauseKind, Form, Goal, PredicateId};
use crate::repair::rule::{is_comparison, variables_in};
use crate::syntax::{Term, has_subterm, is_variable, signature, subsumes};

pub const RULE: Rule = Rule { in_predicate, ..rule!("causes" / "missing_guard") };

fn in_predicate(context: &Context, predicate: PredicateId) -> Option<Finding> {
    let clauses = Vec::from_iter(context.program.clauses_of(predicate));
    let [.., earlier, last] = clauses[..] else { return None };
    if let (2, Some(counter)) = (clauses.len(), unguarded_countdown(last, earlier)) {
        let message = "this clause has no test, so it also takes the call that the next one should end, and counts on for ever";
        return Some(Finding::new(
            earlier.head_layout.span(),
            message,
            format!("test {} first", context.code(counter)),
        ));
    }
    if clauses.iter().any(|clause| clause.goal.has_cut() || !matches!(clause.kind, ClauseKind::Plain)) {
        return None;
    }
    let line = context.line(earlier.span);
    let (message, help) = if let Some(counter) = unguarded_countdown(earlier, last) {
        let counter = context.code(counter);
        (
            format!(
                "on backtracking this also takes the call that ends in line {line}, and counts on for ever"
            ),
            format!("test {counter} first"),
        )
    } else {
        let test =
            context.code(&unguarded_skip(earlier, last).or_else(|| unguarded_default(earlier, last))?.term);
        (
            format!("on backtracking this also takes the calls that pass {test} in line {line}"),
            "start it with the opposite test, or join the two with `( If -> Then ; Else )`".into(),
        )
    };
    Some(Finding::new(last.head_layout.span(), message, help))
}

/// The counter of a recursion that has no test, and so goes past its base case.
fn unguarded_countdown<'c>(base: &Clause, clause: &'c Clause) -> Option<&'c Term> {
    let (before, call) = split_at_recursion(clause)?;
    let only_computes =
        before.iter().all(|goal| signature(&goal.term) == Some(("is", 2)) || is_printing(&goal.term));
    let is_counter =
        |&place: &usize| base.head.args()[place].is_number() && counting_step(clause, call, place).is_some();
    let is_endless = only_computes
        && shrinking_places(clause, call).next().is_none()
        && clause.head.args().iter().all(is_variable);
    Some(&clause.head.args()[(0..clause.head.args().len()).find(is_counter).filter(|_| is_endless)?])
}

/// The test on which one clause keeps an item of a list, if the next one drops any item.
fn unguarded_skip<'c>(keeping: &'c Clause, skipping: &Clause) -> Option<&'c Goal> {
    let ((before, call), ([], skip)) = (split_at_recursion(keeping)?, split_at_recursion(skipping)?) else {
        return None;
    };
    let ((place, item), (same_place, dropped)) = (walked_list(keeping, call)?, walked_list(skipping, skip)?);
    let is_kept = keeping.head.args().iter().enumerate().any(|(other, list)| {
        other != place && list.args().len() == 2 && list.args()[1] == call.term.args()[other]
    });
    let is_ignored = is_variable(dropped)
        && !has_subterm(&skipping.body, dropped)
        && variables_in(skipping.head.args()).filter(|part| *part == dropped).count() == 1;
    let is_filter = place == same_place && is_kept && is_ignored && skipping.goal.conjuncts().len() == 1;
    let tests_item = |goal: &&Goal| {
        signature(&goal.term) != Some(("is", 2))
            && variables_in(std::slice::from_ref(item)).any(|part| has_subterm(&goal.term, part))
    };
    // A search for subsets also passes on what the item has changed, such as the weight that is left.
    let passes_result = call.term.args().iter().any(|argument| !has_subterm(&keeping.head, argument));
    before.iter().find(tests_item).filter(|_| is_filter && !passes_result)
}

/// The comparison that is all of one clause, if the next one is a fact that takes any such arguments.
fn unguarded_default<'c>(tested: &'c Clause, default: &Clause) -> Option<&'c Goal> {
    let goals = tested.goal.conjuncts();
    let is_default =
        matches!(default.goal.form, Form::True) && goals.iter().all(|goal| is_comparison(&goal.term));
    let inputs = |clause: &Clause| {
        Term::list(clause.head.args().split_last().map_or(&[][..], |(_, inputs)| inputs).to_vec())
    };
    (is_default && tested.head.args().len() > 1 && subsumes(&inputs(default), &inputs(tested)))
        .then(|| &goals[0])
}
