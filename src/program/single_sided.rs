//! Rules with `=>`, as ordinary clauses.

use super::{Clause, ClauseKind, Goal};
use crate::syntax::Term;
use std::collections::HashSet;

impl Clause {
    /// Whether the clause has a cut in its source. The cut that `=>` implies does not count.
    pub fn has_written_cut(&self) -> bool {
        if self.kind.is_single_sided() { Goal::of(&self.body).has_cut() } else { self.goal.has_cut() }
    }

    /// The head and body as an ordinary clause. A `=>` rule matches its head in the body, and cuts.
    pub fn as_plain(&self) -> (Term, Term) {
        let ClauseKind::SingleSided { guard } = &self.kind else {
            return (self.head.clone(), self.body.clone());
        };
        let mut count = 0;
        let mut fresh = |pattern: &Term| {
            let variables = pattern.args().iter().map(|_| {
                count += 1;
                Term::var(format!("M#{count}"))
            });
            Term::app(pattern.parts().map_or("", |(name, _)| name), variables.collect::<Vec<_>>())
        };
        let pairs = |general: &Term, pattern: &Term| -> Vec<(Term, Term)> {
            general.args().iter().cloned().zip(pattern.args().iter().cloned()).rev().collect()
        };
        let head = fresh(&self.head);
        let (mut pending, mut goals, mut bound) = (pairs(&head, &self.head), Vec::new(), HashSet::new());
        while let Some((actual, pattern)) = pending.pop() {
            match &pattern {
                Term::Var(name) if bound.insert(name.clone()) => {
                    goals.push(Term::app("=", [pattern, actual]))
                }
                Term::Compound(_) => {
                    let general = fresh(&pattern);
                    pending.extend(pairs(&general, &pattern));
                    goals.extend([Term::app("nonvar", [actual.clone()]), Term::app("=", [actual, general])]);
                }
                _ => goals.push(Term::app("==", [actual, pattern])),
            }
        }
        goals.extend(guard.iter().cloned().chain([Term::atom("!"), self.body.clone()]));
        (head, Term::conjunction(goals))
    }
}
