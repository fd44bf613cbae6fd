//! Too many arguments or too few, in a call or in a head.

use super::finder::{Finder, Proposal, named};
use crate::diagnose::Cause;
use crate::program::Indicator;
use crate::repair::cost;
use crate::repair::edit::{ClauseChange, TextEdit};
use crate::repair::edit_context::EditContext;
use crate::repair::rule::{Rule, anonymous};
use crate::syntax::{Span, Term, signature};
use crate::wording::counted;

pub const FINDER: Finder =
    Finder { mistake: named!("wrong_arity"), cost: cost::EVIDENT, in_clause, in_file, ..Finder::DEFAULT };

fn cause(place: Span, called: &Indicator, meant: &Indicator) -> Cause {
    let happened = format!(
        "This calls {called}, and there is only {meant}. The same name with another number of arguments is another predicate."
    );
    Cause::new([place], happened, format!("Give it {}.", counted(meant.arity, "argument")))
}

/// The arguments with one of them left out, or with one of `extras` put in.
fn resized(arguments: &[Term], arity: usize, extras: &[Term]) -> Vec<Vec<Term>> {
    let with =
        |at: usize, extra: &Term| [&arguments[..at], std::slice::from_ref(extra), &arguments[at..]].concat();
    match arity as isize - arguments.len() as isize {
        -1 => (0..arguments.len()).map(|at| [&arguments[..at], &arguments[at + 1..]].concat()).collect(),
        1 => extras.iter().flat_map(|extra| (0..=arguments.len()).map(move |at| with(at, extra))).collect(),
        _ => Vec::new(),
    }
}

fn extras(rule: &Rule) -> Vec<Term> {
    [rule.named_variables(), vec![anonymous(0), Term::list([]), Term::Int(0)]].concat()
}

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (goal, called) in setting.unknown_calls(rule) {
        let others = [called.arity + 1, called.arity.saturating_sub(1)]
            .map(|arity| Indicator::new(called.name.clone(), arity));
        for meant in others.iter().filter(|meant| setting.is_known(meant)) {
            proposals.extend(resized(goal.args(), meant.arity, &extras(rule)).into_iter().map(|arguments| {
                Proposal {
                    step: ClauseChange::Replace(
                        rule.in_body(&goal, &Term::app(called.name.clone(), arguments)),
                    ),
                    cause: cause(setting.span(rule, &goal), &called, meant),
                    cost: 0.0,
                }
            }));
        }
    }
    for goal in rule.calls() {
        let Some(called) = Indicator::of(&goal) else { continue };
        let happened = format!("A comma inside a call parts its arguments, so this calls {called}.");
        proposals.extend(bracketed(&goal).into_iter().map(|arguments| {
            let mended = rule.in_body(&goal, &Term::app(called.name.clone(), arguments));
            Proposal::new(
                mended,
                [setting.span(rule, &goal)],
                &happened,
                "Several goals make one argument only in brackets of their own.",
            )
        }));
    }
    proposals
}

/// The arguments of a predicate that takes goals, with brackets round those that may belong together.
fn bracketed(goal: &Term) -> Vec<Vec<Term>> {
    let all = |goals: &[Term]| Term::conjunction(goals.iter().cloned());
    match goal.parts().unwrap_or_default() {
        ("forall", goals @ [_, _, _, ..]) => {
            (1..goals.len()).map(|at| vec![all(&goals[..at]), all(&goals[at..])]).collect()
        }
        ("findall" | "setof" | "bagof" | "aggregate_all", [first, goals @ .., last]) if goals.len() > 1 => {
            vec![vec![first.clone(), all(goals), last.clone()]]
        }
        ("not" | "\\+" | "once", goals @ [_, _, ..]) => vec![vec![all(goals)]],
        _ => Vec::new(),
    }
}

/// A lone clause that nothing calls, next to those of a predicate with its name.
fn in_file(setting: &EditContext, file: Span) -> Vec<TextEdit> {
    let (program, mut edits) = (setting.program, Vec::new());
    let terms = program
        .clauses
        .iter()
        .map(|clause| &clause.body)
        .chain(setting.queries.iter().map(|query| &query.goal));
    let called =
        std::collections::HashSet::<_>::from_iter(terms.flat_map(Term::subterms).filter_map(signature));
    for (stray, other) in setting.all.windows(2).flat_map(|pair| [(pair[0], pair[1]), (pair[1], pair[0])]) {
        let (Some(written), Some((name, arity))) = (signature(&stray.rule.head), signature(&other.rule.head))
        else {
            continue;
        };
        if stray.span.file != file.file
            || stray.is_grammar
            || written.0 != name
            || called.contains(&written)
            || !setting.siblings(&stray.rule).is_empty()
        {
            continue;
        }
        let span = setting.span(&stray.rule, &stray.rule.head);
        let happened = format!(
            "This head has {}, so it is no clause of {name}/{arity}, and nothing calls it.",
            counted(written.1, "argument")
        );
        let cause = Cause::new([span], happened, format!("Give it {}.", counted(arity, "argument")));
        for arguments in resized(stray.rule.head.args(), arity, &extras(&stray.rule)) {
            let text = crate::wording::Notation::new(program).written(&Term::app(name, arguments));
            edits.push(TextEdit { span, text, cause: cause.clone() });
        }
    }
    edits
}
