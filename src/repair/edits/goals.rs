//! A test that is missing, and where a new goal goes.

use super::{Setting, anonymous, is_connective, named, places, put};
use crate::diagnose::Mistake;
use crate::diagnose::rule::{Rule, holds, is_test, is_variable, opposite, signature};
use crate::program::denied;
use crate::repair::draft::Draft;
use crate::repair::edit::Edit;
use crate::repair::kinds::loose_ends;
use crate::syntax::{Term, apart, unify};

/// The rule with a goal at the first place where the first `inputs` of its arguments have been mentioned.
pub fn after_inputs(draft: &Draft, goal: Term, inputs: &[Term]) -> Rule {
    let (rule, mut steps) = (&draft.rule, draft.rule.steps());
    let first =
        |own: Term| steps.iter().position(|step| holds(step, &own)).filter(|_| !holds(&rule.head, &own));
    let at = inputs.iter().flat_map(Term::variables).filter_map(|name| first(Term::Var(name))).max();
    steps.insert(at.map_or(0, |at| at + 1), goal);
    rule.with_steps(steps)
}

/// The rule with a goal in each place where it could give `output` a value.
pub fn giving(draft: &Draft, goal: &Term, inputs: &[Term], output: &Term) -> Vec<Rule> {
    let rule = &draft.rule;
    let (steps, early) = (rule.steps(), after_inputs(draft, goal.clone(), inputs));
    let at = early.steps().iter().position(|own| own == goal).unwrap_or(0);
    let inserted =
        |at: usize| rule.with_steps([&steps[..at], std::slice::from_ref(goal), &steps[at..]].concat());
    let mut rules = match steps.iter().position(|step| holds(step, output)) {
        Some(user) if user >= at => vec![inserted(user)],
        Some(_) => Vec::new(),
        None => vec![inserted(steps.len())],
    };
    // Within a branch, it stands before the goal that uses its result, or after the last that mentions an input.
    let nested = places(rule).into_iter().filter(|(part, parent, _)| {
        is_connective(parent) && !is_connective(part) && !steps.contains(part) && *part != rule.head
    });
    for (part, _, path) in nested.filter(|_| !draft.is_grammar) {
        if holds(&part, output) {
            rules.push(put(rule, &path, Term::conjunction([goal.clone(), part])));
        } else if inputs.iter().any(|own| loose_ends(rule).contains(own) && holds(&part, own)) {
            rules.push(put(rule, &path, Term::conjunction([part, goal.clone()])));
        }
    }
    rules
}

/// A term of `other` in the variables of `rule`, as far as their heads show those.
fn borrowed(rule: &Rule, other: &Rule, term: &Term) -> Option<Term> {
    let (mut pairs, mut pending) = (Vec::new(), vec![(&other.head, &rule.head)]);
    while let Some((theirs, own)) = pending.pop() {
        match signature(theirs) == signature(own) && !is_variable(theirs) {
            true => pending.extend(theirs.args().iter().zip(own.args()).rev()),
            false => pairs.extend(is_variable(theirs).then_some((theirs, own))),
        }
    }
    let value = |part: &Term| pairs.iter().find(|(theirs, _)| *theirs == part).map(|(_, own)| (*own).clone());
    let is_known = |name| value(&Term::Var(name)).is_some();
    term.variables()
        .into_iter()
        .any(is_known)
        .then(|| term.rewrite(|part| value(part).or_else(|| is_variable(part).then(|| apart(part, "other")))))
}

/// The rule with a test at its front. A variable that had no name gets one.
pub fn guarded(draft: &Draft, test: Term) -> Rule {
    let inputs = test.args().to_vec();
    let mut rule = after_inputs(draft, draft.goal(test.clone()), &inputs);
    for name in test.variables().into_iter().filter(|name| name.contains('#')) {
        let (variable, stem) = (Term::Var(name.clone()), name.split('#').next().filter(|stem| *stem != "_"));
        if rule.to_term().subterms().filter(|part| **part == variable).count() > 1 {
            rule = rule.replacing(&variable, &rule.fresh(stem.unwrap_or("X")));
        }
    }
    rule
}

/// A test, a cut or a failure.
pub fn tests(setting: &Setting, draft: &Draft) -> Vec<Edit> {
    let (rule, mut edits) = (&draft.rule, Vec::new());
    let (variables, steps, siblings) = (named(rule), rule.steps(), setting.siblings(draft));
    let guard = |test: Term, cost: f32| Edit::of(guarded(draft, test), cost, Mistake::MissingGuard);
    for other in siblings.iter().take(8).filter(|_| !draft.is_grammar) {
        let theirs = other.steps();
        let guards = Vec::from_iter(
            theirs.iter().take_while(|goal| !rule.is_own(goal) && goal.as_atom().is_none()).take(3).cloned(),
        );
        for count in 1..=guards.len() {
            let both = [guards[count - 1].clone(), Term::conjunction(guards[..count].iter().cloned())];
            for test in both.iter().filter_map(|own| borrowed(rule, other, own)) {
                edits.push(guard(
                    denied(&test).cloned().unwrap_or(opposite(&test)),
                    if is_test(&test) { 2.2 } else { 2.8 },
                ));
                edits.extend(is_test(&test).then(|| guard(test, 3.2)));
            }
        }
        // What the other head takes by a constant, or by having one variable twice.
        if let Some(same) = unify(&apart(&other.head, "other"), &rule.head).or_else(|| {
            let inputs =
                |head: &Term| Term::list(head.args()[..head.args().len().saturating_sub(1)].to_vec());
            unify(&inputs(&apart(&other.head, "other")), &inputs(&rule.head))
        }) {
            let own = Vec::from_iter(rule.head.variables().into_iter().map(Term::Var));
            for (at, variable) in own.iter().enumerate() {
                let value = same.apply(variable);
                let names: &[&str] = if value.is_number() { &[">", "=\\=", "<"] } else { &["\\="] };
                let twin = own[..at].iter().find(|earlier| same.apply(earlier) == value);
                let bound = Some(&value).filter(|value| value.is_ground()).or(twin);
                edits.extend((0..).zip(names).filter_map(|(rank, name)| {
                    Some(guard(Term::app(*name, [variable.clone(), bound?.clone()]), 2.2 + 0.2 * rank as f32))
                }));
            }
        }
    }
    let kinds = setting.kinds(rule.id);
    let (suits, sample) = (kinds.suits(rule), Term::app("tab", [anonymous(0)]));
    let numbers = Vec::from_iter(variables.iter().filter(|own| suits(own, &sample, 0)).take(6));
    let mut bounds = Vec::from_iter(
        siblings.iter().flat_map(|own| own.data()).chain(rule.data()).filter(Term::is_number).take(4),
    );
    bounds.extend([0, 1].map(Term::Int));
    for (at, one) in numbers.iter().enumerate() {
        let others =
            numbers[at + 1..].iter().map(|own| (*own, 4.2)).chain(bounds.iter().map(|own| (own, 4.4)));
        for ((other, cost), name) in
            others.flat_map(|other| [">", "<", ">=", "=<", "=:=", "=\\="].map(|name| (other, name)))
        {
            edits.push(Edit::of(
                guarded(draft, Term::app(name, [(*one).clone(), other.clone()])),
                cost,
                None,
            ));
        }
    }
    for (at, one) in variables.iter().enumerate().take(8) {
        for other in &variables[at + 1..] {
            let test = Term::app("\\==", [one.clone(), other.clone()]);
            edits.push(Edit::of(
                rule.with_steps(steps.iter().cloned().chain([draft.goal(test.clone())])),
                4.4,
                None,
            ));
            edits.push(Edit::of(guarded(draft, test), 4.5, None));
            for (item, list) in [(one, other), (other, one)]
                .into_iter()
                .filter(|(_, list)| suits(list, &Term::app("length", [anonymous(0), anonymous(1)]), 0))
            {
                edits.push(Edit::of(
                    guarded(draft, Term::app("\\+", [Term::app("member", [item.clone(), list.clone()])])),
                    5.0,
                    None,
                ));
            }
        }
        edits.extend(
            ["atom", "number", "is_list"]
                .map(|name| Edit::of(guarded(draft, Term::app(name, [one.clone()])), 5.2, None)),
        );
    }
    for at in 0..=steps.len().min(12) {
        let with = |goal: Term| rule.with_steps([&steps[..at], &[goal], &steps[at..]].concat());
        edits.push(Edit::of(with(Term::atom("!")), 3.4, None));
        if setting.program.printers().contains(&draft.predicate) {
            edits.push(Edit::of(with(Term::atom("nl")), 3.6, None));
            edits.extend((at == steps.len()).then(|| Edit::of(with(Term::atom("fail")), 3.0, None)));
            let loose = loose_ends(rule);
            let cost = |own: &Term| if loose.contains(own) { 3.6 } else { 4.6 };
            edits.extend(
                variables
                    .iter()
                    .map(|own| Edit::of(with(Term::app("write", [own.clone()])), cost(own), None)),
            );
        }
    }
    edits
}
