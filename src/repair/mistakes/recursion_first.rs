//! Left recursion, or a recursive call before the goal that bounds it.

use super::finder::{Finder, Proposal, declaring, named};
use crate::diagnose::Cause;
use crate::program::Indicator;
use crate::repair::cost;
use crate::repair::edit::TextEdit;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::Rule;
use crate::syntax::{Span, Term, apart, signature, unify};

pub const FINDER: Finder = Finder {
    mistake: named!("recursion_first"),
    in_clause,
    file_cost: cost::VERY_RARE,
    in_file,
    ..Finder::DEFAULT
};

fn happened(setting: &EditContext, call: &Term) -> String {
    format!(
        "{} is called before anything has brought the clause nearer to an end, so the goals after it cannot stop it.",
        setting.code(call)
    )
}

/// The place among a rule's steps of the first that leads back to its predicate.
fn recursive_step(setting: &EditContext, rule: &Rule) -> Option<usize> {
    let (program, draft) = (setting.program, &setting.drafts[&rule.id]);
    let leads_back = |step: &Term| {
        let name = signature(step)
            .map(|(name, arity)| Indicator::new(name, arity + if draft.is_grammar { 2 } else { 0 }));
        let callee = name.and_then(|name| program.resolve(program.predicates[draft.predicate].module, &name));
        program.reached_from(callee).contains(&draft.predicate)
    };
    setting.has_loop.then(|| rule.steps().iter().position(leads_back)).flatten()
}

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let (Some(at), steps) = (recursive_step(setting, rule), rule.steps()) else { return Vec::new() };
    let mut proposals = Vec::new();
    for (to, step) in steps.iter().enumerate().skip(at + 1) {
        let (places, happened) =
            ([&steps[at], step].map(|goal| setting.span(rule, goal)), happened(setting, &steps[at]));
        proposals.push(Proposal::new(
            rule.moving(at, to),
            places,
            &happened,
            format!("Put it after {}.", setting.code(step)),
        ));
        let mut swapped = steps.clone();
        swapped.swap(at, to);
        proposals.push(
            Proposal::new(
                rule.with_steps(swapped),
                places,
                happened,
                format!("Let it change places with {}.", setting.code(step)),
            )
            .costing(cost::CHOICE),
        );
    }
    // The call may have been meant as one step, which is what a clause without recursion takes.
    for base in setting
        .siblings(rule)
        .into_iter()
        .filter(|sibling| !sibling.is_recursive() && sibling.steps().len() == 1)
    {
        let Some(bindings) = unify(&apart(&base.head, "base"), &steps[at])
            .filter(|bindings| bindings.apply(&steps[at]) == steps[at])
        else {
            continue;
        };
        let step = bindings.apply(&apart(&base.body, "base"));
        let advice = format!("Take one step first, with {}.", setting.code(&step));
        proposals.push(
            Proposal::new(
                rule.in_body(&steps[at], &step),
                [setting.span(rule, &steps[at])],
                happened(setting, &steps[at]),
                advice,
            )
            .costing(cost::CHOICE),
        );
    }
    proposals
}

/// A table for a predicate that calls itself at once, and changes nothing.
fn in_file(setting: &EditContext, file: Span) -> Vec<TextEdit> {
    let (program, mut tabled) = (setting.program, std::collections::HashSet::new());
    let drafts = setting
        .all
        .iter()
        .filter(|draft| draft.span.file == file.file && recursive_step(setting, &draft.rule) == Some(0));
    let edits = drafts.filter(|draft| tabled.insert(draft.predicate)).filter_map(|draft| {
        let (source, call) = (&program.predicates[draft.predicate], &draft.rule.steps()[0]);
        let is_apt =
            source.table.is_none() && !source.dynamic && !program.printers().contains(&draft.predicate);
        let cause = Cause::new(
            [setting.span(&draft.rule, call)],
            happened(setting, call),
            "A table ends a call that repeats.",
        );
        declaring(program, file.file, &format!(":- table {}.", source.indicator), cause).filter(|_| is_apt)
    });
    edits.collect()
}
