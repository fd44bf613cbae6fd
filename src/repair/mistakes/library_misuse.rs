//! A library predicate does something else than the clause needs. `prolog/library_notes.pl` lists the near calls.

use super::finder::{ClauseChange, ClauseTerms, EditContext, Finder, Proposal, cost, mistake};
use crate::diagnose::{LibraryRow, matched};
use crate::program::{Form, Goal, Indicator};
use crate::repair::rule::{anonymous, name_of, variables_of};
use crate::syntax::{
    Term, has_subterm, is_variable, occurrences, signature, with_argument, with_swapped, written_name,
};

pub const FINDER: Finder =
    Finder { mistake: mistake!("library_misuse"), cost: cost::USUAL, in_clause, ..Finder::DEFAULT };

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let (mut proposals, mut parts) = (Vec::new(), clause.parts());
    parts.retain(|(part, _, path)| path[0] == 1 && !part.args().is_empty() && !context.defines(part));
    for (part, _, path) in &parts {
        let near = LibraryRow::named("instead")
            .filter_map(|row| Some((row, near_call(context, clause, row, part)?)));
        let lambdas = LibraryRow::named("closure")
            .flat_map(|row| lambdas(clause, row, part).into_iter().map(move |new| (row, (new.clone(), new))));
        for (row, (meant, new)) in near.chain(lambdas) {
            let first = part.conjuncts()[0];
            let (explanation, place) = (row.sentence(first, |_| String::new()), context.span(clause, first));
            let advice =
                format!("Write `{}`.", crate::wording::Notation::new(context.program).written(&meant));
            // A change that adds goals or arguments is a larger guess than another name.
            let extra = if new.subterms().count() > part.subterms().count() { cost::CHOICE } else { 0.0 };
            proposals.push(
                Proposal::new(clause.with_part(path, new), [place], explanation, advice).with_cost(extra),
            );
        }
    }
    proposals.extend(reordered_heads(context, clause));
    proposals
}

/// For a clause of a predicate that is passed as a closure: all its heads with two arguments swapped.
fn reordered_heads(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let (arity, all) = (clause.head.args().len(), [vec![clause], context.siblings(clause)].concat());
    let passing = context.all_terms().flat_map(|caller| caller.calls()).find_map(|goal| {
        let is_ours = |(closure, passed): &(Term, Vec<Term>)| {
            name_of(closure) == name_of(&clause.head) && closure.args().len() + passed.len() == arity
        };
        let sentence = |row: &LibraryRow| {
            closure_of(row, &goal).filter(is_ours).map(|_| row.sentence(&goal, |_| String::new()))
        };
        LibraryRow::named("closure").find_map(sentence)
    });
    let Some(explanation) = passing.filter(|_| !all.iter().any(|other| other.is_recursive())) else {
        return Vec::new();
    };
    let propose = |(first, second): (usize, usize)| {
        let swapped = |other: &&ClauseTerms| other.with_head(with_swapped(&other.head, first, second));
        let places = Vec::from_iter(all.iter().map(|other| context.span(other, &other.head)));
        let advice = format!("Swap arguments {} and {} of each head.", first + 1, second + 1);
        let others = all[1..].iter().map(|other| ClauseChange::Replace(swapped(other))).collect();
        Proposal {
            others,
            ..Proposal::new(swapped(&clause), places, &explanation, advice).with_cost(-cost::CHOICE)
        }
    };
    (0..arity.min(6)).flat_map(|second| (0..second).map(move |first| (first, second))).map(propose).collect()
}

/// The goals that a row offers for those at the start of `part`, and all of `part` with that change.
fn near_call(
    context: &EditContext,
    clause: &ClauseTerms,
    row: &LibraryRow,
    part: &Term,
) -> Option<(Term, Term)> {
    let [written, meant, _] = row.columns() else { return None };
    (signature(written) == signature(part)).then_some(())?;
    let (goals, count) = (part.conjuncts(), written.conjuncts().len());
    let values = matched(written, &Term::conjunction(goals.get(..count)?.iter().copied().cloned()))?;
    let is_callable = |goal: &Goal| {
        !matches!(goal.form, Form::Call)
            || Indicator::of(&goal.term)
                .is_some_and(|name| context.is_known(&name) && !context.defines(&goal.term))
    };
    Goal::of(meant).all().all(is_callable).then_some(())?;
    // SWI-Prolog does not load constraints by itself.
    let has_constraints = context.program.libraries.iter().any(|name| matches!(&**name, "clpfd" | "clpz"));
    (has_constraints || !meant.subterms().any(|goal| name_of(goal).starts_with('#'))).then_some(())?;
    let meant = with_new_names(clause, &values.apply(meant));
    // `#\` negates constraints only.
    let is_misfit =
        |goal: &Term| signature(goal) == Some(("#\\", 1)) && !name_of(&goal.args()[0]).starts_with('#');
    (!meant.subterms().any(is_misfit)).then_some(())?;
    let meant =
        meant.rewrite(|goal| with_own_quantifiers(clause, part, goal).or_else(|| without_lambda(goal)));
    Some((
        meant.clone(),
        Term::conjunction([meant].into_iter().chain(goals[count..].iter().copied().cloned())),
    ))
}

/// Gives the variables that come from the table names that the clause does not have.
fn with_new_names(clause: &ClauseTerms, term: &Term) -> Term {
    term.map_variables(|name| match name.strip_suffix("#row") {
        Some(stem) if stem.starts_with('_') => anonymous(0),
        Some(stem) => clause.fresh(stem),
        None => Term::Var(name.clone()),
    })
}

/// Keeps the meaning of a goal's own variables when findall/3 becomes bagof/3 or setof/3, or the other way round.
fn with_own_quantifiers(clause: &ClauseTerms, old: &Term, new: &Term) -> Option<Term> {
    let inner = match (name_of(old), new.parts()?) {
        ("findall", ("bagof" | "setof", [template, inner, _])) => {
            let whole = clause.to_term();
            let (all, within) = (occurrences(&whole), occurrences(inner));
            let mut own = variables_of(inner);
            own.retain(|variable| {
                written_name(variable).is_some_and(|name| all.get(name) == within.get(name))
                    && !has_subterm(template, variable)
            });
            own.into_iter().rfold(inner.clone(), |inner, variable| Term::app("^", [variable, inner]))
        }
        ("bagof" | "setof", ("findall", [_, inner, _])) => {
            let mut inner = inner;
            while let Some(("^", [_, goal])) = inner.parts() {
                inner = goal;
            }
            inner.clone()
        }
        _ => return None,
    };
    Some(with_argument(new, 1, inner))
}

/// The closure `p(A)` for the lambda `[X]>>p(A, X)`, which would copy `A`.
fn without_lambda(lambda: &Term) -> Option<Term> {
    let (">>", [parameters, body]) = lambda.parts()? else { return None };
    let (last, given) = body.args().split_last()?;
    let is_last_only = parameters.items()? == [last] && !given.iter().any(|other| has_subterm(other, last));
    is_last_only.then(|| Term::app(name_of(body), given))
}

/// Copies of `goal` whose closure is a lambda that swaps two neighbouring arguments of the call.
fn lambdas(clause: &ClauseTerms, row: &LibraryRow, goal: &Term) -> Vec<Term> {
    let Some((closure, passed)) = closure_of(row, goal) else { return Vec::new() };
    let (given, passed) = (closure.args(), with_new_names(clause, &Term::list(passed)));
    let call = Term::app(
        name_of(&closure),
        Vec::from_iter(given.iter().chain(passed.items().unwrap_or_default()).cloned()),
    );
    // A lambda copies its other variables unless they are declared. That must not be what mends the program.
    let shared = variables_of(&closure);
    let passed = match shared.is_empty() {
        true => passed,
        false => Term::app("/", [Term::app("{}", [Term::conjunction(shared)]), passed]),
    };
    let lambda = |second: usize| Term::app(">>", [passed.clone(), with_swapped(&call, second - 1, second)]);
    (given.len().max(1)..call.args().len()).map(|second| with_argument(goal, 0, lambda(second))).collect()
}

/// The closure that a goal is given by name, and the row's variables for the arguments that the goal adds.
fn closure_of(row: &LibraryRow, goal: &Term) -> Option<(Term, Vec<Term>)> {
    let [pattern, closure, passed, _] = row.columns() else { return None };
    let closure = matched(pattern, goal)?.apply(closure);
    let is_named =
        !is_variable(&closure) && closure.items().is_none() && !matches!(name_of(&closure), "" | ">>");
    is_named.then(|| (closure, passed.items().into_iter().flatten().cloned().collect()))
}
