//! What a recording is made of: the places where a program makes calls, and the events of a run.

use crate::program::{ClauseId, PredicateId, Program};
use crate::syntax::Term;

/// How the outcome of a call affects the clause that makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    /// More answers from the call can only give the clause more answers.
    Plain,
    /// The call's first answer commits the clause: the call is in a condition, or before a cut.
    Guard,
    /// The call is under `\+`.
    Negated,
    /// Any of its answers may matter, and so may the lack of one. `ordered` if their order and
    /// number do too, as under `findall/3`.
    Collected { ordered: bool },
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

/// A call site: a goal that calls a predicate of the program, or that hands a closure to the library.
#[derive(Clone, Debug)]
pub struct Site {
    /// None in a query, and in a goal made at run time.
    pub clause: Option<ClauseId>,
    pub goal: Term,
    /// The predicate called; none where a closure is handed over.
    pub callee: Option<PredicateId>,
    pub context: Context,
    /// The goal was made at run time, so its place in the source is that of the last `Event::Closure`.
    pub indirect: bool,
    /// A table runs the clauses of its predicate here.
    pub fills_table: bool,
}

/// What a call used to get its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Used {
    Clause(ClauseId),
    Asserted,
    Table,
    /// Not known, because the call is a stub: nothing within it was recorded.
    Unrecorded,
}

impl Site {
    pub fn is_tabled(&self, program: &Program) -> bool {
        self.callee.is_some_and(|predicate| program.predicates[predicate].table.is_some())
    }
}

/// Each event comes with a number, the length of the path: how many earlier events backtracking has not
/// undone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The program is called from this site.
    Call { site: u32 },
    /// A closure is handed to the library at this site.
    Closure { site: u32 },
    /// The innermost open call has an answer.
    Exit(Used),
    /// An error leaves the innermost open call.
    Error,
    /// The query has an answer.
    Answer,
    /// A goal is made to wait.
    Suspend,
    /// A goal is woken. `suspended` is the length of the path when it was made to wait.
    Wake { suspended: u32 },
    /// The woken goal has succeeded.
    Sleep,
    /// This comes with the count of steps so far, in place of the length of the path.
    Clock(Boundary),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    /// The next call is a stub: nothing within it is recorded.
    StubStart,
    /// The last exit was from a stub.
    StubExit,
    /// The trace is given up here.
    Overflow,
    End,
}

impl Used {
    pub fn clause(self) -> Option<ClauseId> {
        if let Used::Clause(clause) = self { Some(clause) } else { None }
    }
}

/// The features that limit how a run can be recorded, and whether the runs so far may have used each.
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
    /// Whether runs can be debugged as coroutines that share streams. That excludes constraints and tables.
    pub fn has_processes(self) -> bool {
        self.waiting_goals && !self.solvers && !self.tables
    }

    /// Whether a variable may have a constraint or a delayed goal on it.
    pub fn has_constraints(self) -> bool {
        self.waiting_goals || self.solvers
    }

    /// Whether a call may be left as a stub, and be recorded later on its own. It may not if goals wake
    /// within other calls, or if a table reuses the answers of an earlier call.
    pub fn allows_stubs(self) -> bool {
        !self.waiting_goals && !self.tables
    }
}
