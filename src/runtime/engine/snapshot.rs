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
    /// Set if the goal is a call among goals that wait, as it stood at one moment.
    pub history: Option<Arc<History>>,
}

/// A call among goals that wait: the goal as it was made, and the bindings that it got from others.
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

    /// Whether some of the goal is not shown, so that nothing can be worked out from it.
    pub fn has_omissions(&self) -> bool {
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
