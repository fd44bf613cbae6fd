//! Too many arguments or too few, in a call or in a head.

use super::finder::{Cause, ClauseTerms, EditContext, Finder, Proposal, TextEdit, cost, mistake};
use crate::program::Indicator;
use crate::repair::rule::anonymous;
use crate::syntax::{Span, Term, signature};
use crate::wording::{Notation, counted};
use std::collections::HashSet;

pub const FINDER: Finder =
    Finder { mistake: mistake!("wrong_arity"), cost: cost::EVIDENT, in_clause, in_file, ..Finder::DEFAULT };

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

fn extras(clause: &ClauseTerms) -> Vec<Term> {
    [clause.named_variables(), vec![anonymous(0), Term::list([]), Term::Int(0)]].concat()
}

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (goal, called) in context.unknown_calls(clause) {
        let arities = [called.arity + 1, called.arity.saturating_sub(1)].into_iter();
        for meant in
            arities.map(|arity| Indicator { arity, ..called.clone() }).filter(|meant| context.is_known(meant))
        {
            let explanation = format!(
                "This calls {called}, and there is only {meant}. The same name with another number of arguments is another predicate."
            );
            let advice = format!("Give it {}.", counted(meant.arity, "argument"));
            for arguments in resized(goal.args(), meant.arity, &extras(clause)) {
                let mended = clause.in_body(&goal, &Term::app(called.name.clone(), arguments));
                proposals.push(Proposal::new(mended, [context.span(clause, &goal)], &explanation, &advice));
            }
        }
    }
    for goal in clause.calls() {
        let Some(called) = Indicator::of(&goal) else { continue };
        let explanation = format!("A comma inside a call parts its arguments, so this calls {called}.");
        let advice = "Several goals make one argument only in brackets of their own.";
        for arguments in bracketed(&goal) {
            let mended = clause.in_body(&goal, &Term::app(called.name.clone(), arguments));
            proposals.push(Proposal::new(mended, [context.span(clause, &goal)], &explanation, advice));
        }
    }
    proposals
}

/// The arguments of a predicate that takes goals, with brackets round those that may belong together.
pub fn bracketed(goal: &Term) -> Vec<Vec<Term>> {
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

/// Changes the arity of a lone clause that nothing calls, if it is next to a predicate of the same name.
fn in_file(context: &EditContext, file: Span) -> Vec<TextEdit> {
    let (program, mut edits) = (context.program, Vec::new());
    let terms = program.clauses.iter().map(|clause| &clause.body).chain(context.query_goals());
    let called = HashSet::<_>::from_iter(terms.flat_map(Term::subterms).filter_map(signature));
    for (lone, other) in context.clauses.windows(2).flat_map(|pair| [(pair[0], pair[1]), (pair[1], pair[0])])
    {
        let [written, (name, arity)] =
            [lone, other].map(|clause| signature(&clause.terms.head).unwrap_or_default());
        let is_namesake = lone.span.file == file.file && !lone.is_grammar && written.0 == name;
        if !is_namesake || called.contains(&written) || !context.siblings(&lone.terms).is_empty() {
            continue;
        }
        let span = context.span(&lone.terms, &lone.terms.head);
        let explanation = format!(
            "This head has {}, so it is no clause of {name}/{arity}, and nothing calls it.",
            counted(written.1, "argument")
        );
        let cause = Cause::new([span], explanation, format!("Give it {}.", counted(arity, "argument")));
        for arguments in resized(lone.terms.head.args(), arity, &extras(&lone.terms)) {
            let text = Notation::new(program).written(&Term::app(name, arguments));
            edits.push(TextEdit { span, text, cause: cause.clone() });
        }
    }
    edits
}
