//! Finds subterms, and copies a term with one subterm changed.

use super::Term;

/// The name and arity of an atom or a compound term.
pub fn signature(term: &Term) -> Option<(&str, usize)> {
    term.parts().map(|(name, args)| (name, args.len()))
}

pub fn has_subterm(term: &Term, part: &Term) -> bool {
    term.subterms().any(|subterm| subterm == part)
}

pub fn is_variable(term: &Term) -> bool {
    matches!(term, Term::Var(_))
}

/// The name of a variable as it is written in the source. `None` for `_` and for a generated variable.
pub fn written_name(term: &Term) -> Option<&str> {
    if let Term::Var(name) = term { Some(&**name).filter(|name| !name.contains('#')) } else { None }
}

pub fn replaced(term: &Term, old: &Term, new: &Term) -> Term {
    term.rewrite(|part| (part == old).then(|| new.clone()))
}

pub fn with_argument(term: &Term, place: usize, new: Term) -> Term {
    let (name, args) = term.parts().unwrap_or_default();
    let mut args = args.to_vec();
    args[place] = new;
    Term::app(name, args)
}

pub fn with_swapped(term: &Term, first: usize, second: usize) -> Term {
    let args = term.args();
    with_argument(&with_argument(term, first, args[second].clone()), second, args[first].clone())
}

/// `path` has an argument's index for each level. It must be short, since this recurses on it.
pub fn with_subterm(term: &Term, path: &[usize], new: Term) -> Term {
    let Some((&place, rest)) = path.split_first() else { return new };
    with_argument(term, place, with_subterm(&term.args()[place], rest, new))
}

pub fn renamed(term: &Term, name: &str) -> Term {
    Term::app(name, term.args())
}
