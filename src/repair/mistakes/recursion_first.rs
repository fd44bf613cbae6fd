//! Left recursion, or a recursive call before the goal that bounds it.

use super::finder::{Cause, EditContext, Finder, Proposal, Rule, TextEdit, cost, declaring, named};
use crate::program::Indicator;
use crate::syntax::{Span, Term, apart, signature, unify};

pub const FINDER: Finder = Finder {
    mistake: named!("recursion_first"),
    in_clause,
    file_cost: cost::VERY_RARE,
    in_file,
    ..Finder::DEFAULT
};

fn happened(context: &EditContext, call: &Term) -> String {
    format!(
        "{} is called before anything has brought the clause nearer to an end, so the goals after it cannot stop it.",
        context.code(call)
    )
}

/// If some check loops, the index of a rule's first goal that may come to call the rule's own predicate.
fn recursive_goal(context: &EditContext, rule: &Rule) -> Option<usize> {
    let (program, clause) = (context.program, &context.editable[&rule.id]);
    let is_recursive = |goal: &Term| {
        let hidden = if clause.is_grammar { 2 } else { 0 };
        let name = signature(goal).map(|(name, arity)| Indicator::new(name, arity + hidden));
        let callee =
            name.and_then(|name| program.resolve(program.predicates[clause.predicate].module, &name));
        program.reached_from(callee).contains(&clause.predicate)
    };
    context.has_loop.then(|| rule.goals().iter().position(is_recursive)).flatten()
}

fn in_clause(context: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let (Some(at), goals) = (recursive_goal(context, rule), rule.goals()) else { return Vec::new() };
    let (call, mut proposals) = (&goals[at], Vec::new());
    let (place, happened) = (context.span(rule, call), &happened(context, call));
    for (to, later) in goals.iter().enumerate().skip(at + 1) {
        let (places, code) = ([place, context.span(rule, later)], context.code(later));
        proposals.push(Proposal::new(rule.moving(at, to), places, happened, format!("Put it after {code}.")));
        let (mut swapped, advice) = (goals.clone(), format!("Let it change places with {code}."));
        swapped.swap(at, to);
        proposals
            .push(Proposal::new(rule.with_goals(swapped), places, happened, advice).costing(cost::CHOICE));
    }
    // The call may stand where the single goal of a base case was meant, as `ancestor` for `parent`.
    for base in
        context.siblings(rule).into_iter().filter(|base| !base.is_recursive() && base.goals().len() == 1)
    {
        let bindings = unify(&apart(&base.head, "base"), call);
        let Some(bindings) = bindings.filter(|bindings| bindings.apply(call) == *call) else { continue };
        let goal = bindings.apply(&apart(&base.body, "base"));
        let advice = format!("Take one step first, with {}.", context.code(&goal));
        let stepping = Some(rule.in_body(call, &goal)).filter(Rule::is_recursive);
        proposals.extend(
            stepping.map(|rule| Proposal::new(rule, [place], happened, advice).costing(cost::CHOICE)),
        );
    }
    proposals
}

/// A table for a predicate that calls itself at once, and changes nothing.
fn in_file(context: &EditContext, file: Span) -> Vec<TextEdit> {
    let (program, mut tabled) = (context.program, std::collections::HashSet::new());
    let in_file = context.clauses.iter().filter(|clause| clause.span.file == file.file);
    let left_recursive = in_file.filter(|clause| recursive_goal(context, &clause.rule) == Some(0));
    let edits = left_recursive.filter(|clause| tabled.insert(clause.predicate)).filter_map(|clause| {
        let (source, call) = (&program.predicates[clause.predicate], &clause.rule.goals()[0]);
        let may_be_tabled = source.table.is_none()
            && !source.dynamic
            && !program.printing_predicates().contains(&clause.predicate);
        let place = context.span(&clause.rule, call);
        let cause = Cause::new([place], happened(context, call), "A table ends a call that repeats.");
        declaring(program, file.file, &format!(":- table {}.", source.indicator), cause)
            .filter(|_| may_be_tabled)
    });
    edits.collect()
}
