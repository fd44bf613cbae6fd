//! What a recording is made of: the places where a program makes calls, and the events of a run.

use crate::program::{ClauseId, PredicateId, Program};
use crate::syntax::Term;

/// How the outcome of a call bears on the clause that makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    /// More answers from the call can only give the clause more answers.
    Plain,
    /// Its first answer commits the clause: it stands in a condition or before a cut.
    Guard,
    Negated,
    /// Any of its answers may matter, and so may the lack of one. `ordered` if their order and
    /// number do too, as under `findall/3`.
    Collected {
        ordered: bool,
    },
}

impl Context {
    pub const ANY: Context = Context::Collected { ordered: true };

    /// The context of a goal that stands in `inner`, which itself stands in `self`.
    pub fn around(self, inner: Context) -> Context {
        match (self, inner) {
            (Context::Plain, only) | (only, Context::Plain) => only,
            (Context::Guard, Context::Guard) => Context::Guard,
            (_, inner) => Context::Collected { ordered: inner.is_ordered() },
        }
    }

    pub fn is_ordered(self) -> bool {
        matches!(self, Context::Guard | Context::ANY)
    }
}

/// A goal that calls the program, or that hands a closure to the library.
#[derive(Clone, Debug)]
pub struct Site {
    /// None in a query, and in a goal made at run time.
    pub clause: Option<ClauseId>,
    pub goal: Term,
    /// The predicate called; none where a closure is handed over.
    pub callee: Option<PredicateId>,
    pub context: Context,
    /// The goal was made at run time, so the last closure handed over says where it stands.
    pub indirect: bool,
    /// A table runs the clauses of its predicate here.
    pub fills_table: bool,
}

/// What gave an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Used {
    Clause(ClauseId),
    Asserted,
    Table,
    /// The call was folded, so that is not known.
    Folded,
}

impl Site {
    pub fn is_tabled(&self, program: &Program) -> bool {
        self.callee.is_some_and(|predicate| program.predicates[predicate].table.is_some())
    }
}

/// Each comes with the length of the path: the number of earlier events that backtracking has not undone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Call {
        site: u32,
    },
    Closure {
        site: u32,
    },
    Exit(Used),
    Error,
    Answer,
    /// A goal is made to wait; is woken, with the length of the path at its suspension; and is done.
    Suspend,
    Wake {
        suspended: u32,
    },
    Sleep,
    /// This comes with the count of steps so far, in place of the length of the path.
    Clock(Boundary),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    /// The next call is folded.
    FoldStart,
    /// The last exit was from a folded call.
    FoldExit,
    /// The trace is given up here.
    Overflow,
    End,
}

impl Used {
    pub fn clause(self) -> Option<ClauseId> {
        if let Used::Clause(clause) = self { Some(clause) } else { None }
    }
}

/// What the runs so far may have used, of the things that change how a run can be recorded.
#[derive(Clone, Copy)]
pub struct Features {
    /// `freeze/2` or `when/2`.
    pub waiting_goals: bool,
    /// Constraint solvers, or attributed variables.
    pub solvers: bool,
    pub tables: bool,
    /// `call_with_depth_limit/3`.
    pub depth_limit: bool,
}

impl Features {
    /// Whether goals can wait, and what they bind is all that they do. A history shows no constraint or table.
    pub fn has_processes(self) -> bool {
        self.waiting_goals && !self.solvers && !self.tables
    }

    /// Whether a variable may have anything pending on it.
    pub fn has_constraints(self) -> bool {
        self.waiting_goals || self.solvers
    }

    /// Whether a call may be left unrecorded, and be recorded later alone. Not so if goals wake
    /// within other calls, or a table has its answers from an earlier one.
    pub fn can_fold(self) -> bool {
        !self.waiting_goals && !self.tables
    }
}
