//! The steps within one use of a clause, and the result of asking about them.

use crate::oracle::Answer;
use crate::program::ClauseId;
use crate::syntax::{Name, Span, Term};

/// What an edge of the clause's graph says. Variables have the names that the source gives them.
#[derive(Clone, Debug, PartialEq)]
pub enum ClauseEvent {
    /// The clause answers this call, whose arguments gave these values to its variables.
    Applies {
        call: Term,
        given: Vec<(Name, Term)>,
    },
    /// The head accepts this value for an argument, counted from 1.
    Matches {
        argument: usize,
        value: Term,
        pattern: Term,
    },
    Passes(Term),
    /// A condition failed, so the other branch was taken.
    Fails(Term),
    /// A goal that constrains its variables, or may change the database.
    Does(Term),
    Binds {
        variable: Name,
        value: Term,
        goal: Term,
    },
    /// The head gives this value for an argument, counted from 1.
    Gives {
        argument: usize,
        value: Term,
    },
    Unbound(Name),
    /// The clause does no more than this. It is the anomaly that the pruning starts from.
    Ends,
}

/// A step, and where in the clause it happens.
#[derive(Clone, Debug)]
pub struct ClauseStep {
    pub step: ClauseEvent,
    pub span: Span,
}

pub struct Inside {
    pub clause: ClauseId,
    pub questions: Vec<(ClauseStep, Answer)>,
    /// The step that is wrong although all that it used is right. None if answers were lacking.
    pub fault: Option<ClauseStep>,
    /// The question on which the input ran out.
    pub pending: Option<ClauseStep>,
}
