//! A variable that is written in lower case.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::lint::library::non_function;
use crate::repair::mistakes::letter_case::with_first_letter;
use crate::syntax::{Term, has_subterm};

pub const RULE: Rule = Rule { at_goal, ..rule!("causes" / "letter_case") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let clause = site.clause?;
    let is_name = |part: &&Term| part.as_atom().is_some_and(|name| name.starts_with(char::is_lowercase));
    // It is written as a variable would be: in the head too, or again, or with a capital elsewhere.
    let is_used_as_variable = |atom: &&Term| {
        let variable = Term::var(capitalised(atom));
        clause.head.args().iter().any(|argument| has_subterm(argument, atom))
            || clause.body.subterms().filter(|part| part == atom).count() > 1
            || [&clause.head, &clause.body].iter().any(|term| has_subterm(term, &variable))
    };
    let atom = match site.library_call() {
        Some(("is", [result, _])) if is_name(&result) => result,
        Some(_) if let Some(part) = non_function(&site.goal.term) => {
            Some(part).filter(is_name).filter(is_used_as_variable)?
        }
        _ if site.within.is_negated => return None,
        _ => {
            let misfits = site.misfits(context).into_iter().map(|place| &site.args()[place]);
            misfits.filter(is_name).find(is_used_as_variable)?
        }
    };
    let message = format!(
        "{} starts with a small letter, so it is a constant, which does not fit here",
        context.code(atom)
    );
    Some(Finding::new(
        site.span_of(atom),
        message,
        format!("a variable starts with a capital: write `{}`", capitalised(atom)),
    ))
}

fn capitalised(atom: &Term) -> String {
    with_first_letter(atom.as_atom().unwrap_or_default(), str::to_uppercase)
}
