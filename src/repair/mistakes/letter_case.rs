//! A variable in lower case, or a constant with a capital.

use super::finder::{Finder, Proposal, named};
use crate::repair::edit_context::EditContext;
use crate::repair::rule::Rule;
use crate::syntax::{Term, has_subterm, written_name};

pub const FINDER: Finder =
    Finder { mistake: named!("letter_case"), is_habit: true, in_clause, ..Finder::DEFAULT };

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let (whole, predicate) = (rule.to_term(), setting.drafts[&rule.id].predicate);
    let variable = |atom: &Term| Term::var(with_first(atom.as_atom().unwrap_or_default(), str::to_uppercase));
    // A variable stands in two places or more, and a constant is known to the rest of the program.
    let is_odd = |atom: &Term| {
        atom.as_atom().is_some_and(|name| name.starts_with(char::is_lowercase))
            && (has_subterm(&whole, &variable(atom))
                || whole.subterms().filter(|part| *part == atom).count() > 1)
            && !setting
                .all
                .iter()
                .any(|other| other.predicate != predicate && other.rule.data().contains(atom))
    };
    let (atoms, mut proposals) = (Vec::from_iter(rule.data().into_iter().filter(is_odd)), Vec::new());
    for (mended, atom) in rule.each_and_all(&atoms, |rule, atom| rule.replacing(atom, &variable(atom))) {
        let happened = format!(
            "{} starts with a small letter, so it is a constant, and matches only itself.",
            setting.code(atom)
        );
        let advice = format!("A variable starts with a capital: write {}.", setting.code(&variable(atom)));
        proposals.push(Proposal::new(mended, setting.spans(rule, atom), happened, advice));
    }
    for singleton in rule.singletons() {
        let Some(name) = written_name(&singleton).filter(|name| name.len() > 2) else { continue };
        for meant in [with_first(name, str::to_lowercase), name.to_owned()].map(Term::atom) {
            let happened =
                format!("`{name}` starts with a capital, so it is a variable, and matches anything.");
            let advice = format!(
                "A constant starts with a small letter, or has quotes: write {}.",
                setting.code(&meant)
            );
            proposals.push(Proposal::new(
                rule.replacing(&singleton, &meant),
                setting.spans(rule, &singleton),
                happened,
                advice,
            ));
        }
    }
    proposals
}

fn with_first(name: &str, change: fn(&str) -> String) -> String {
    let (first, rest) = name.split_at(name.chars().next().map_or(0, char::len_utf8));
    change(first) + rest
}
