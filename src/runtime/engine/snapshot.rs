//! A goal at one moment of a run, with the constraints that are pending on it.

use crate::syntax::{Name, Term, variant_key};
use std::collections::HashSet;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct Snapshot {
    pub goal: Term,
    /// As the user would write them.
    pub constraints: Vec<Term>,
    /// The goal contains itself. `...` stands where it does.
    pub cyclic: bool,
    /// Written out, the goal would be vast, since it shares its parts. `...` stands for what is left out.
    pub is_abridged: bool,
    /// Set if the goal is a call among goals that wait, as it stood at one moment.
    pub history: Option<Arc<History>>,
}

/// How a call came to be as it is, apart from what it bound itself.
#[derive(Debug, PartialEq)]
pub struct History {
    pub made: Term,
    /// What others bound afterwards, in order, as equations.
    pub reads: Vec<Term>,
    /// It had done all that it could. If not, it may have been about to write more.
    pub is_settled: bool,
}

impl Snapshot {
    pub fn of(goal: Term) -> Snapshot {
        Snapshot { goal, constraints: Vec::new(), cyclic: false, is_abridged: false, history: None }
    }

    /// Reads what `snapshot/2` in `query.pl` makes.
    pub fn read(term: &Term) -> Snapshot {
        match term.args() {
            [goal, pending] => {
                let mut constraints = Vec::new();
                for constraint in pending.items().unwrap_or_default().into_iter().flat_map(as_written) {
                    if !constraints.contains(&constraint) {
                        constraints.push(constraint);
                    }
                }
                Snapshot { constraints, ..Snapshot::of(goal.clone()) }
            }
            [goal, pending, outside] if matches!(term.parts(), Some(("own", _))) => {
                let mut all = Snapshot::read(&Term::app("goal", [goal.clone(), pending.clone()]));
                let mut others = HashSet::<Name>::from_iter(outside.variables());
                goal.variables().iter().for_each(|own| _ = others.remove(own));
                all.constraints.retain(|one| !one.variables().iter().any(|name| others.contains(name)));
                all
            }
            other => {
                let is_abridged = matches!(term.parts(), Some(("abridged", _)));
                Snapshot {
                    cyclic: !is_abridged,
                    is_abridged,
                    ..Snapshot::of(other.first().unwrap_or(term).clone())
                }
            }
        }
    }

    /// Whether some of the goal is not shown, so that nothing can be worked out from it.
    pub fn is_partial(&self) -> bool {
        self.cyclic || self.is_abridged
    }

    /// Equal for two snapshots just when they are variants.
    pub fn key(&self) -> String {
        variant_key(&self.to_term())
    }

    /// The goal and its constraints as one conjunction.
    pub fn to_term(&self) -> Term {
        Term::conjunction([&self.goal].into_iter().chain(&self.constraints).cloned())
    }
}

fn unqualified(mut goal: &Term) -> &Term {
    while let Some((":", [_, inner])) = goal.parts() {
        goal = inner;
    }
    goal
}

/// Takes off the wrapping that `coroutines.pl` puts on a waiting goal.
fn as_written(constraint: &Term) -> Vec<Term> {
    let constraint = unqualified(constraint);
    let Some(("freeze", [variable, waiting])) = constraint.parts() else { return vec![constraint.clone()] };
    let (mut pending, mut goals) = (vec![waiting], Vec::new());
    while let Some(goal) = pending.pop().map(unqualified) {
        match goal.parts() {
            Some((",", [first, second])) => pending.extend([second, first]),
            Some(("woken", [_, inner, module])) => match inner.parts() {
                Some(("waiting", [woken, done, condition, goal])) if module.as_atom() != Some("user") => {
                    if matches!((woken, done), (Term::Var(_), Term::Var(_))) {
                        goals.push(Term::app("when", [condition.clone(), unqualified(goal).clone()]));
                    }
                }
                _ => goals.push(Term::app("freeze", [variable.clone(), unqualified(inner).clone()])),
            },
            _ => goals.push(Term::app("freeze", [variable.clone(), goal.clone()])),
        }
    }
    goals
}
