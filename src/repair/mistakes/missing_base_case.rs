//! No clause ends the recursion.

use super::finder::{Finder, Proposal, named};
use crate::diagnose::Cause;
use crate::repair::cost;
use crate::repair::edit::ClauseChange;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::{Rule, anonymous};
use crate::syntax::{CONS, Term, is_variable, signature};

pub const FINDER: Finder =
    Finder { mistake: named!("missing_base_case"), cost: cost::EVIDENT, in_clause, ..Finder::DEFAULT };

const MOST_HEADS: usize = 600;

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let mut clauses = [setting.siblings(rule), vec![rule]].concat();
    clauses.sort_by_key(|clause| clause.id);
    if clauses.iter().find(|clause| clause.is_recursive()).is_none_or(|first| first.id != rule.id) {
        return Vec::new();
    }
    let has_base = !clauses.iter().all(|clause| clause.is_recursive());
    let name = &setting.program.predicates[setting.drafts[&rule.id].predicate].indicator;
    let places = Vec::from_iter(clauses.iter().take(8).map(|clause| setting.span(clause, &clause.head)));
    let happened = format!("The recursion of {name} comes down to a case that none of its clauses ends.");
    let propose = |(head, cost): (Term, f32)| Proposal {
        step: ClauseChange::Before(Rule { id: clauses[0].id, head, body: Term::atom("true") }),
        cause: Cause::new(places.clone(), &happened, "Add a clause for that case, which does not recurse."),
        cost: cost + if has_base { cost::UNUSUAL } else { 0.0 },
    };
    let is_a_case = |(head, _): &(Term, f32)| {
        head.variables().len() < head.args().len() || !head.args().iter().all(is_variable)
    };
    base_cases(setting, rule).into_iter().filter(is_a_case).map(propose).collect()
}

/// Heads for the simplest case of a recursion.
fn base_cases(setting: &EditContext, rule: &Rule) -> Vec<(Term, f32)> {
    let (item, kinds) = (Term::var("X"), setting.kinds(rule.id));
    let suits = kinds.suits(rule);
    let recursive = rule.body.subterms().find(|goal| rule.is_called_by(goal)).map_or(&[][..], Term::args);
    let leaves = setting
        .queries
        .iter()
        .map(|query| &query.goal)
        .chain(setting.all.iter().map(|draft| &draft.rule.head));
    let mut leaves = Vec::from_iter(
        leaves
            .flat_map(Term::subterms)
            .map(|part| (signature(part), part.args()))
            .filter(|(name, _)| *name != Some((CONS, 2))),
    );
    leaves.truncate(2000);
    let mut heads: Vec<(Vec<Term>, f32)> = vec![(Vec::new(), 0.0)];
    for (place, argument) in rule.head.args().iter().enumerate() {
        let mut choices = vec![
            (item.clone(), cost::CHOICE),
            (anonymous(place), if recursive.get(place) == Some(argument) { 0.0 } else { cost::CHOICE }),
        ];
        match signature(argument) {
            Some((CONS, 2)) => choices.extend([
                (Term::list([]), 0.0),
                (Term::list([item.clone()]), cost::CHOICE),
                (Term::list([anonymous(place)]), cost::CHOICE),
            ]),
            Some(node) => {
                let parts = leaves.iter().filter(|leaf| leaf.0 == Some(node)).flat_map(|leaf| leaf.1);
                let mut ends = Vec::from_iter(
                    parts.filter(|part| part.args().is_empty() && !is_variable(part)).cloned(),
                );
                ends.sort_by_key(|end| end.is_number());
                ends.dedup();
                choices.extend(ends.into_iter().take(3).map(|end| (end, cost::NUDGE)));
            }
            None => choices.extend([
                (Term::Int(0), cost::NUDGE),
                (Term::Int(1), cost::CHOICE),
                (Term::list([]), cost::NUDGE),
                (Term::list([item.clone()]), cost::CHOICE + cost::NUDGE),
            ]),
        }
        choices.retain(|(choice, _)| {
            !is_variable(argument)
                || choice.args().is_empty() && is_variable(choice)
                || suits(choice, &rule.head, place)
        });
        let longer = |(start, cost): &(Vec<Term>, f32)| {
            Vec::from_iter(
                choices
                    .iter()
                    .map(|(choice, more)| ([&start[..], std::slice::from_ref(choice)].concat(), cost + more)),
            )
        };
        heads = heads.iter().flat_map(longer).collect();
        heads.sort_by(|one, other| one.1.total_cmp(&other.1));
        heads.truncate(MOST_HEADS);
    }
    let name = signature(&rule.head).map_or("", |(name, _)| name);
    heads.into_iter().map(|(arguments, cost)| (Term::app(name, arguments), cost)).collect()
}
