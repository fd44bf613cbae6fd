//! A test that is missing, and where a new goal goes.

use crate::repair::cost;
use crate::repair::draft::Draft;
use crate::repair::edit::Edit;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::{Rule, anonymous, is_connective, is_test};
use crate::syntax::{Term, has_subterm};

/// The rule with a goal in each place where it could give `output` a value.
pub fn giving(draft: &Draft, goal: &Term, inputs: &[Term], output: &Term) -> Vec<Rule> {
    let rule = &draft.rule;
    let (steps, early) = (rule.steps(), draft.rule.after_inputs(goal.clone(), inputs));
    let at = early.steps().iter().position(|own| own == goal).unwrap_or(0);
    let inserted =
        |at: usize| rule.with_steps([&steps[..at], std::slice::from_ref(goal), &steps[at..]].concat());
    let mut rules = match steps.iter().position(|step| has_subterm(step, output)) {
        Some(user) if user >= at => vec![inserted(user)],
        Some(_) => Vec::new(),
        None => vec![inserted(steps.len())],
    };
    // Within a branch, it stands before the goal that uses its result, or after the last that mentions an input.
    let nested = rule.parts().into_iter().filter(|(part, parent, _)| {
        is_connective(parent) && !is_connective(part) && !steps.contains(part) && *part != rule.head
    });
    for (part, _, path) in nested.filter(|_| !draft.is_grammar) {
        if has_subterm(&part, output) {
            rules.push(rule.with_part(&path, Term::conjunction([goal.clone(), part])));
        } else if inputs.iter().any(|own| rule.singletons().contains(own) && has_subterm(&part, own)) {
            rules.push(rule.with_part(&path, Term::conjunction([part, goal.clone()])));
        }
    }
    rules
}

/// A test, a cut, or something to print.
pub fn tests(setting: &EditContext, draft: &Draft) -> Vec<Edit> {
    let (rule, mut edits) = (&draft.rule, Vec::new());
    let (variables, steps, siblings) = (rule.named_variables(), rule.steps(), setting.siblings(&draft.rule));
    let kinds = setting.kinds(rule.id);
    let (suits, sample) = (kinds.suits(rule), Term::app("tab", [anonymous(0)]));
    let numbers = Vec::from_iter(variables.iter().filter(|own| suits(own, &sample, 0)).take(6));
    let mut bounds = Vec::from_iter(
        siblings.iter().flat_map(|own| own.data()).chain(rule.data()).filter(Term::is_number).take(4),
    );
    bounds.extend([0, 1].map(Term::Int));
    for (at, one) in numbers.iter().enumerate() {
        let others = numbers[at + 1..]
            .iter()
            .map(|own| (*own, cost::RARE))
            .chain(bounds.iter().map(|own| (own, cost::RARE)));
        for ((other, cost), name) in
            others.flat_map(|other| [">", "<", ">=", "=<", "=:=", "=\\="].map(|name| (other, name)))
        {
            edits.push(Edit::of(draft.guarded(Term::app(name, [(*one).clone(), other.clone()])), cost));
        }
    }
    for (at, one) in variables.iter().enumerate().take(8) {
        for other in &variables[at + 1..] {
            let test = Term::app("\\==", [one.clone(), other.clone()]);
            edits.push(Edit::of(
                rule.with_steps(steps.iter().cloned().chain([draft.goal(test.clone())])),
                cost::RARE,
            ));
            edits.push(Edit::of(draft.guarded(test), cost::RARE));
            for (item, list) in [(one, other), (other, one)]
                .into_iter()
                .filter(|(_, list)| suits(list, &Term::app("length", [anonymous(0), anonymous(1)]), 0))
            {
                edits.push(Edit::of(
                    draft.guarded(Term::app("\\+", [Term::app("member", [item.clone(), list.clone()])])),
                    cost::VERY_RARE,
                ));
            }
        }
        edits.extend(
            ["atom", "number", "is_list"]
                .map(|name| Edit::of(draft.guarded(Term::app(name, [one.clone()])), cost::VERY_RARE)),
        );
    }
    // A clause often needs the same test as its sibling.
    let is_shared = |test: &Term| {
        is_test(test)
            && test.variables().into_iter().all(|name| has_subterm(&rule.to_term(), &Term::Var(name)))
    };
    let shared = siblings.iter().take(8).flat_map(|sibling| sibling.steps()).filter(is_shared);
    edits.extend(shared.map(|test| Edit::of(rule.guarded(test), cost::OCCASIONAL)));
    // An answer comes once for each value of a variable that the head does not keep.
    let kept = Vec::from_iter(variables.iter().filter(|variable| has_subterm(&rule.head, variable)).cloned());
    if !draft.is_grammar && kept.len() < variables.len() {
        edits.push(Edit::of(
            rule.with_steps([Term::app("distinct", [Term::list(kept), rule.body.clone()])]),
            cost::VERY_RARE,
        ));
    }
    for at in 0..=steps.len().min(12) {
        let with = |goal: Term| rule.with_steps([&steps[..at], &[goal], &steps[at..]].concat());
        edits.push(Edit::of(with(Term::atom("!")), cost::UNUSUAL));
        if setting.program.printers().contains(&draft.predicate) {
            edits.push(Edit::of(with(Term::atom("nl")), cost::UNUSUAL));

            let loose = rule.singletons();
            let cost = |own: &Term| if loose.contains(own) { cost::UNUSUAL } else { cost::RARE };
            edits.extend(
                variables.iter().map(|own| Edit::of(with(Term::app("write", [own.clone()])), cost(own))),
            );
        }
    }
    edits
}
