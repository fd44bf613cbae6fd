//! Keeps long runs of characters (consecutive one-letter atoms in a list) out of Scryer's packed form.
//!
//! Scryer packs such a run into bytes. When it compares the rest of a packed run of eight bytes or more with
//! a longer one, it reads outside the run, and crashes or gives a wrong result. So such a run is taken out of
//! its term, and put back a cell at a time.

use crate::syntax::{CONS, Term};

const MAX_PACKED_BYTES: usize = 7;

/// If a list cell holds a character: its length in bytes, and the rest of the list.
pub fn character(cell: &Term) -> Option<(usize, &Term)> {
    let (CONS, [Term::Atom(name), rest]) = cell.parts()? else { return None };
    (name.len() <= 4 && name.chars().count() == 1).then_some((name.len(), rest))
}

fn starts_long_run(cell: &Term) -> bool {
    let run = std::iter::successors(character(cell), |(_, rest)| character(rest));
    run.take(MAX_PACKED_BYTES + 1).map(|(bytes, _)| bytes).sum::<usize>() > MAX_PACKED_BYTES
}

/// `term` without its long runs, and the goals that put them back. The first cell of a run stays,
/// for the sake of indexing.
pub fn split(term: &Term) -> (Term, Vec<Term>) {
    if !term.subterms().any(starts_long_run) {
        return (term.clone(), Vec::new());
    }
    let mut runs: Vec<[Term; 3]> = Vec::new();
    let remove_runs = |term: &Term, runs: &mut Vec<[Term; 3]>| {
        term.rewrite(|cell| {
            let mut rest = &Some(cell).filter(|cell| starts_long_run(cell))?.args()[1];
            let mut run = Vec::new();
            while let Some((_, later)) = character(rest) {
                run.push(rest.args()[0].clone());
                rest = later;
            }
            let hole = Term::var(format!("Run#{}", runs.len()));
            runs.push([Term::list(run), rest.clone(), hole.clone()]);
            Some(Term::list_with_tail([cell.args()[0].clone()], hole))
        })
    };
    let without_runs = remove_runs(term, &mut runs);
    // What follows a run may hold more runs.
    let mut next_run = 0;
    while let Some([_, rest, _]) = runs.get(next_run).cloned() {
        runs[next_run][1] = remove_runs(&rest, &mut runs);
        next_run += 1;
    }
    (without_runs, runs.into_iter().map(|run| Term::app("unpacked", run)).collect())
}

/// The same clause, with its long runs made by its first goals.
pub fn clause(clause: &Term) -> Term {
    let (without_runs, goals) = split(clause);
    match without_runs.parts() {
        _ if goals.is_empty() => without_runs,
        Some((":-", [head, body])) => {
            Term::app(":-", [head.clone(), Term::conjunction(goals.into_iter().chain([body.clone()]))])
        }
        _ => Term::app(":-", [without_runs, Term::conjunction(goals)]),
    }
}
