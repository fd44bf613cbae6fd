//! A variable in lower case, or a constant with a capital.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, mistake};
use crate::syntax::{Term, has_subterm, written_name};

pub const FINDER: Finder =
    Finder { mistake: mistake!("letter_case"), is_habit: true, in_clause, ..Finder::DEFAULT };

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let (term, predicate) = (clause.to_term(), context.editable[&clause.id].predicate);
    let variable =
        |atom: &Term| Term::var(with_first_letter(atom.as_atom().unwrap_or_default(), str::to_uppercase));
    // An atom may be meant as a variable if it then occurs twice, and no other predicate mentions it.
    let may_be_variable = |atom: &Term| {
        let mut others = context.clauses.iter().filter(|other| other.predicate != predicate);
        atom.as_atom().is_some_and(|name| name.starts_with(char::is_lowercase))
            && (has_subterm(&term, &variable(atom))
                || term.subterms().filter(|part| *part == atom).count() > 1)
            && !others.any(|other| other.terms.data().contains(atom))
    };
    let (atoms, mut proposals) =
        (Vec::from_iter(clause.data().into_iter().filter(may_be_variable)), Vec::new());
    for (mended, atom) in clause.each_and_all(&atoms, |clause, atom| clause.replacing(atom, &variable(atom)))
    {
        let code = context.code(atom);
        let explanation =
            format!("{code} starts with a small letter, so it is a constant, and matches only itself.");
        let advice = format!("A variable starts with a capital: write {}.", context.code(&variable(atom)));
        proposals.push(Proposal::new(mended, context.spans(clause, atom), explanation, advice));
    }
    for singleton in clause.singletons() {
        let Some(name) = written_name(&singleton).filter(|name| name.len() > 2) else { continue };
        for meant in [with_first_letter(name, str::to_lowercase), name.to_owned()].map(Term::atom) {
            let explanation =
                format!("`{name}` starts with a capital, so it is a variable, and matches anything.");
            let (mended, code) = (clause.replacing(&singleton, &meant), context.code(&meant));
            let advice = format!("A constant starts with a small letter, or has quotes: write {code}.");
            proposals.push(Proposal::new(mended, context.spans(clause, &singleton), explanation, advice));
        }
    }
    proposals
}

pub fn with_first_letter(name: &str, change: fn(&str) -> String) -> String {
    let (first, rest) = name.split_at(name.chars().next().map_or(0, char::len_utf8));
    change(first) + rest
}
