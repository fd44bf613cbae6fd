//! Left recursion, or a recursive call before the goal that bounds it.

use super::finder::{
    Cause, ClauseTerms, EditContext, Finder, Proposal, TextEdit, add_directive, cost, mistake,
};
use crate::program::Indicator;
use crate::syntax::{Span, Term, apart, signature, unify};

pub const FINDER: Finder = Finder {
    mistake: mistake!("recursion_first"),
    in_clause,
    file_cost: cost::VERY_RARE,
    in_file,
    ..Finder::DEFAULT
};

fn explanation(context: &EditContext, call: &Term) -> String {
    format!(
        "{} is called before anything has brought the clause nearer to an end, so the goals after it cannot stop it.",
        context.code(call)
    )
}

/// If some check loops, the index of the first goal that can lead back to the clause's own predicate.
fn recursive_goal(context: &EditContext, terms: &ClauseTerms) -> Option<usize> {
    let (program, clause) = (context.program, &context.editable[&terms.id]);
    let is_recursive = |goal: &Term| {
        let extra = if clause.is_grammar { 2 } else { 0 };
        let name = signature(goal).map(|(name, arity)| Indicator::new(name, arity + extra));
        let callee =
            name.and_then(|name| program.resolve(program.predicates[clause.predicate].module, &name));
        program.reached_from(callee).contains(&clause.predicate)
    };
    context.has_loop.then(|| terms.goals().iter().position(is_recursive)).flatten()
}

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let (Some(at), goals) = (recursive_goal(context, clause), clause.goals()) else { return Vec::new() };
    let (call, mut proposals) = (&goals[at], Vec::new());
    let (place, explanation) = (context.span(clause, call), &explanation(context, call));
    for (to, later) in goals.iter().enumerate().skip(at + 1) {
        let (places, code) = ([place, context.span(clause, later)], context.code(later));
        let moved = clause.moving(at, to);
        proposals.push(Proposal::new(moved, places, explanation, format!("Put it after {code}.")));
        let (mut swapped, advice) = (goals.clone(), format!("Let it change places with {code}."));
        swapped.swap(at, to);
        proposals.push(
            Proposal::new(clause.with_goals(swapped), places, explanation, advice).with_cost(cost::CHOICE),
        );
    }
    // The call may stand where the single goal of a base case was meant, as `ancestor` for `parent`.
    for base in
        context.siblings(clause).into_iter().filter(|base| !base.is_recursive() && base.goals().len() == 1)
    {
        let bindings = unify(&apart(&base.head, "base"), call);
        let Some(bindings) = bindings.filter(|bindings| bindings.apply(call) == *call) else { continue };
        let goal = bindings.apply(&apart(&base.body, "base"));
        let advice = format!("Take one step first, with {}.", context.code(&goal));
        let stepping = Some(clause.in_body(call, &goal)).filter(ClauseTerms::is_recursive);
        proposals.extend(
            stepping
                .map(|clause| Proposal::new(clause, [place], explanation, advice).with_cost(cost::CHOICE)),
        );
    }
    proposals
}

/// Adds `:- table` for a left-recursive predicate that is static and prints nothing.
fn in_file(context: &EditContext, file: Span) -> Vec<TextEdit> {
    let (program, mut tabled) = (context.program, std::collections::HashSet::new());
    let in_file = context.clauses.iter().filter(|clause| clause.span.file == file.file);
    let left_recursive = in_file.filter(|clause| recursive_goal(context, &clause.terms) == Some(0));
    let edits = left_recursive.filter(|clause| tabled.insert(clause.predicate)).filter_map(|clause| {
        let (source, call) = (&program.predicates[clause.predicate], &clause.terms.goals()[0]);
        let may_be_tabled = source.table.is_none()
            && !source.dynamic
            && !program.printing_predicates().contains(&clause.predicate);
        let place = context.span(&clause.terms, call);
        let cause = Cause::new([place], explanation(context, call), "A table ends a call that repeats.");
        add_directive(program, file.file, &format!(":- table {}.", source.indicator), cause)
            .filter(|_| may_be_tabled)
    });
    edits.collect()
}
