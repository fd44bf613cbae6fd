//! A goal at one moment of a run, with the constraints that are pending on it.

use crate::syntax::{Term, variant_key};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct Snapshot {
    pub goal: Term,
    /// As the user would write them.
    pub constraints: Vec<Term>,
    /// The goal contains itself. `...` stands where it does.
    pub cyclic: bool,
    /// Written out, the goal would be huge, since it shares its parts. `...` stands for what is left out.
    pub is_abridged: bool,
    /// Set if the goal is a call among coroutines (goals delayed by `freeze/2` or `when/2`).
    pub history: Option<Arc<History>>,
}

/// The history of a call among coroutines: the goal as it was called, and the bindings that other goals made.
#[derive(Debug, PartialEq)]
pub struct History {
    pub made: Term,
    /// The bindings that other goals made afterwards, in order, as equations.
    pub reads: Vec<Term>,
    /// The call had run as far as it could. If not, it may have been about to bind more variables.
    pub is_settled: bool,
}

impl Snapshot {
    pub fn of(goal: Term) -> Snapshot {
        Snapshot { goal, constraints: Vec::new(), cyclic: false, is_abridged: false, history: None }
    }

    /// Whether some of the goal is not shown, so that nothing can be worked out from it.
    pub fn has_omissions(&self) -> bool {
        self.cyclic || self.is_abridged
    }

    /// Equal for two snapshots exactly when they are variants.
    pub fn key(&self) -> String {
        variant_key(&self.to_term())
    }

    /// The goal and its constraints as one conjunction.
    pub fn to_term(&self) -> Term {
        Term::conjunction([&self.goal].into_iter().chain(&self.constraints).cloned())
    }
}
