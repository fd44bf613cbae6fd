//! The label of an edge of the execution graph: a call as it was made, and a claim about its result.

use super::behaviour::{Behaviour, Printout};
use crate::program::PredicateId;
use crate::runtime::engine::{Database, History, Query, Snapshot};
use crate::syntax::{Term, name_variables};

#[derive(Clone, Debug)]
pub struct Label {
    /// None for a query that is more than one call to the program.
    pub predicate: Option<PredicateId>,
    pub call: Snapshot,
    pub database_before: Database,
    pub claim: Claim,
    /// None if it was not recorded.
    pub database_after: Option<Database>,
}

/// What a call did. A question asks whether that is right.
#[derive(Clone, Debug)]
pub enum Claim {
    /// This instance of the call holds.
    Proved(Snapshot),
    /// These are all its answers; and if `ordered`, in the right order and number.
    Answers { answers: Vec<Snapshot>, ordered: bool },
    /// It has too many answers to list. These are the ones that its caller took, or none if order is free.
    FirstAnswers(Vec<Snapshot>),
    /// It throws this ball.
    Raises(Term),
    /// It had not ended when a limit was reached.
    Endless,
    /// The claim is about how it ran, and not about which answers it has.
    Behaviour(Behaviour),
}

impl Label {
    /// The goal that a question is about, with its constraints, and its variables named A, B, ...
    pub fn goal(&self) -> Term {
        name_variables(&self.subject().to_term())
    }

    pub fn subject(&self) -> &Snapshot {
        if let Claim::Proved(answer) = &self.claim { answer } else { &self.call }
    }

    /// The answers that it lists.
    pub fn answers(&self) -> &[Snapshot] {
        match &self.claim {
            Claim::Proved(answer) => std::slice::from_ref(answer),
            Claim::Answers { answers, .. } | Claim::FirstAnswers(answers) => answers,
            Claim::Behaviour(behaviour) => behaviour.answers(),
            Claim::Raises(_) | Claim::Endless => &[],
        }
    }

    pub fn history(&self) -> Option<&History> {
        self.subject().history.as_deref()
    }

    /// Whether it is about a process with unbound streams. Such a label says nothing of the goal's instances.
    pub fn has_open_streams(&self) -> bool {
        self.history().is_some() && !self.subject().goal.is_ground()
    }

    pub fn printout(&self) -> Option<&Printout> {
        if let Claim::Behaviour(Behaviour::Prints(printout)) = &self.claim { Some(printout) } else { None }
    }

    /// Whether a goal in it is shortened. Two such labels may look alike and differ, so neither is stored.
    pub fn is_abridged(&self) -> bool {
        self.answers().iter().chain([&self.call]).any(|goal| goal.is_abridged)
    }

    pub(super) fn with_behaviour(&self, behaviour: Behaviour) -> Label {
        Label { claim: Claim::Behaviour(behaviour), database_after: None, ..self.clone() }
    }

    /// Makes the call again: its constraints, and then its goal.
    pub fn query(&self, module: usize) -> Query {
        let constraints = Term::conjunction(self.call.constraints.iter().cloned());
        Query { goal: Term::conjunction([constraints, self.call.goal.clone()]), module }
    }

    /// The kind of question, as JSON names it.
    pub fn kind(&self) -> &'static str {
        match &self.claim {
            Claim::Behaviour(behaviour) => behaviour.kind(),
            Claim::Proved(_) => "true",
            Claim::Answers { .. } | Claim::FirstAnswers(_) => "complete",
            Claim::Raises(_) | Claim::Endless => "expected",
        }
    }

    /// The database afterwards, if the call changed it.
    pub fn effect(&self) -> Option<&Database> {
        self.database_after.as_ref().filter(|state| state.canonical() != self.database_before.canonical())
    }

    /// Whether nobody could judge it wrong, so that to ask would waste a question.
    pub fn is_trivially_right(&self) -> bool {
        match &self.claim {
            _ if self.is_abridged() => false,
            Claim::FirstAnswers(answers) => answers.is_empty(),
            Claim::Answers { ordered: false, .. } => self.only_succeeds(),
            _ => false,
        }
    }

    /// Whether it has an answer that binds and changes nothing, so that no other answer could add to it.
    pub fn only_succeeds(&self) -> bool {
        self.effect().is_none() && self.binds_nothing()
    }

    pub fn binds_nothing(&self) -> bool {
        let call = name_variables(&self.call.to_term());
        self.answers().iter().any(|answer| name_variables(&answer.to_term()) == call)
    }
}
