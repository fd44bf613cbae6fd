//! A library predicate cannot do what the goal asks of it.

use super::rule::{Callee, Context, Finding, Rule, Site, rule};
use crate::lint::kinds::Kinds;
use crate::lint::library::{is_constraint, non_function};
use crate::program::{Clause, Form, Goal, Indicator};
use crate::repair::rule::{evaluated, variables_in};
use crate::syntax::{Term, has_subterm, signature, written_name};

pub const RULE: Rule = Rule { at_goal, in_clause, ..rule!("causes" / "library_misuse") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    site.library_call()?;
    [wrong_kind, not_a_number, lost_template, reified_predicate].iter().find_map(|find| find(context, site))
}

fn wrong_kind(context: &Context, site: &Site) -> Option<Finding> {
    let (place, takes) = site.wrong_kind(context).filter(|_| !site.within.is_negated)?;
    let (argument, name) = (&site.args()[place], &site.name);
    let (code, is) = (context.code(argument), site.state.kinds(argument).in_words());
    let message =
        format!("argument {} of {name} must be {}, and {code} is {is}", place + 1, takes.in_words());
    Some(Finding::new(site.goal.layout.arg(place).span(), message, "check the order of the arguments"))
}

fn not_a_number(context: &Context, site: &Site) -> Option<Finding> {
    // A list of one character stands for its code.
    let is_long_list = |part: &&Term| {
        site.state.kinds(part) == Kinds::LIST
            && site.state.resolved(part).items().is_none_or(|items| items.len() != 1)
    };
    let part = non_function(&site.goal.term).filter(|_| !context.may_have_more_predicates);
    let part = part.or(evaluated(&site.goal.term).iter().find(is_long_list))?;
    let message = format!("{} is neither a number nor an arithmetic function", context.code(part));
    Some(Finding::new(site.span_of(part), message, "for terms of other kinds, use `=`, `==` or `@<`"))
}

fn lost_template(context: &Context, site: &Site) -> Option<Finding> {
    let (name @ ("findall" | "bagof" | "setof"), [template, goal, _]) = site.library_call()? else {
        return None;
    };
    let is_lost =
        written_name(template).is_some_and(|name| !name.starts_with('_')) && site.state.is_unbound(template);
    (is_lost && Kinds::of(goal) != Kinds::ANY && !has_subterm(goal, template)).then(|| {
        let message = format!(
            "{} is not in the goal of {name}/3, so the list holds only unbound variables",
            context.code(template)
        );
        Finding::new(site.span_of(template), message, "collect a variable that the goal gives a value")
    })
}

fn reified_predicate(context: &Context, site: &Site) -> Option<Finding> {
    let is_connective =
        |term: &Term| matches!(signature(term), Some(("#<==>" | "#==>" | "#<==" | "#\\/" | "#/\\", 2)));
    let operands = site
        .goal
        .term
        .subterms()
        .filter(|part| is_connective(&site.goal.term) && is_connective(part))
        .flat_map(Term::args);
    let is_predicate = |part: &&Term| {
        Indicator::of(part)
            .is_some_and(|name| matches!(context.callee(site.within.module, &name), Callee::Program(_)))
    };
    let part = operands.filter(|part| !is_connective(part) && !is_constraint(part)).find(is_predicate)?;
    let message = format!(
        "{} joins only constraints, and {} is a predicate of the program",
        site.name,
        context.code(part)
    );
    Some(Finding::new(site.span_of(part), message, "write out the constraints that it stands for"))
}

fn in_clause(context: &Context, clause: &Clause) -> Option<Finding> {
    // A program that labels nothing may use constraints only on known values, in place of arithmetic.
    let is_search =
        context.has_constraints && (context.mentions("label", 1) || context.mentions("labeling", 2));
    let checks = [constraint_as_condition, early_labelling, outside_domain];
    checks.iter().filter(|_| is_search).find_map(|check| check(clause)).or_else(|| endless_between(clause))
}

fn constraint_as_condition(clause: &Clause) -> Option<Finding> {
    let branches = clause.goal.all().filter_map(|goal| match &goal.form {
        Form::Or(branches) if branches.len() > 1 && signature(&goal.term) == Some((";", 2)) => Some(branches),
        _ => None,
    });
    let condition = branches
        .flatten()
        .filter_map(|branch| branch.condition.as_ref())
        .find(|goal| is_constraint(&goal.term))?;
    let message =
        "on unbound variables, this condition posts its constraint, and the other branch is never tried";
    Some(Finding::new(
        condition.span,
        message,
        "join the cases with `#==>`; or if the values are known, compare with `<` or `=:=`",
    ))
}

fn early_labelling(clause: &Clause) -> Option<Finding> {
    let goals = clause.goal.conjuncts();
    let at = goals
        .iter()
        .position(|goal| matches!(signature(&goal.term), Some(("label", 1) | ("labeling", 2))))?;
    let labelled = with_items(goals[at].term.args().last()?, &goals[..at]);
    // A constraint that has a variable of its own only works out a result.
    let tests_labels = |goal: &Goal| {
        let variables = Vec::from_iter(variables_in(goal.term.args()));
        is_constraint(&goal.term)
            && !variables.is_empty()
            && variables.iter().all(|part| has_subterm(&labelled, part))
    };
    let message = "the constraints after this goal cannot narrow its search, and only test each labelling";
    goals[at..]
        .iter()
        .any(tests_labels)
        .then(|| Finding::new(goals[at].span, message, "state all constraints first"))
}

fn outside_domain(clause: &Clause) -> Option<Finding> {
    let goals = clause.goal.conjuncts();
    let domains = goals.iter().filter_map(|goal| match goal.term.parts()? {
        ("in" | "ins", [variables, domain]) if signature(domain) == Some(("..", 2)) => {
            Some((with_items(variables, goals), domain.args()[0].as_int()?..=domain.args()[1].as_int()?))
        }
        _ => None,
    });
    let domains = Vec::from_iter(domains);
    goals.iter().find_map(|goal| {
        let ("#=" | "=", [variable @ Term::Var(_), Term::Int(value)]) = goal.term.parts()? else {
            return None;
        };
        let (_, domain) = domains
            .iter()
            .find(|(variables, domain)| !domain.contains(value) && has_subterm(variables, variable))?;
        let message = format!(
            "{value} is outside the domain {}..{}, so this can never hold",
            domain.start(),
            domain.end()
        );
        Some(Finding::new(goal.span, message, "change the value or the domain"))
    })
}

/// A list of variables, together with what these goals say that it equals.
fn with_items(list: &Term, goals: &[Goal]) -> Term {
    let equations =
        goals.iter().filter(|goal| matches!(goal.term.parts(), Some(("=", [left, _])) if left == list));
    Term::list(equations.map(|goal| goal.term.clone()).chain([list.clone()]))
}

/// Finds `between(1, inf, X)` with only an upper bound after it, which no later value will meet.
fn endless_between(clause: &Clause) -> Option<Finding> {
    let goals = clause.goal.conjuncts();
    let is_endless = |goal: &Goal| matches!(goal.term.parts(), Some(("between", [_, end, _])) if matches!(end.as_atom(), Some("inf" | "infinite")));
    let at = goals.iter().position(is_endless).filter(|_| !clause.goal.has_cut())?;
    let bound = match goals.last()?.term.parts()? {
        ("<" | "=<", [_, bound]) | (">" | ">=", [bound, _]) => bound,
        _ => return None,
    };
    let is_fixed = variables_in(std::slice::from_ref(bound))
        .all(|part| !goals[at..goals.len() - 1].iter().any(|goal| has_subterm(&goal.term, part)));
    let message = "between/3 goes on for ever after the last value that passes the test";
    (is_fixed && has_subterm(&clause.head, bound))
        .then(|| Finding::new(goals[at].span, message, "give it an upper bound"))
}
