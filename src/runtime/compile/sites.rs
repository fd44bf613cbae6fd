//! The places where a program makes calls, and the numbers that stand for them in a recording.

use crate::program::ClauseId;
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
    pub callee: Option<usize>,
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

/// One number of the recorder's stream: see `record.pl`.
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
    /// These come with the count of steps: see `grain.pl`.
    Clock(Tick),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tick {
    /// The next call is folded.
    Folds,
    /// The last exit was from a folded call.
    Emerges,
    /// The trace is given up here.
    Overflows,
    Ends,
}

impl Used {
    pub fn clause(self) -> Option<ClauseId> {
        if let Used::Clause(clause) = self { Some(clause) } else { None }
    }
}

impl Event {
    pub fn call(site: u32) -> Term {
        Term::Int(i64::from(site) << 2)
    }

    pub fn closure(site: u32) -> Term {
        Term::Int(i64::from(site) << 2 | 1)
    }

    pub fn exit(clause: ClauseId) -> Term {
        Term::Int((clause.index() as i64 + 2) << 2 | 2)
    }

    pub fn table_exit() -> Term {
        Term::Int(6)
    }

    pub fn from_number(number: u32) -> Event {
        match (number, number & 3) {
            (_, 0) => Event::Call { site: number >> 2 },
            (_, 1) => Event::Closure { site: number >> 2 },
            (2, _) => Event::Exit(Used::Asserted),
            (6, _) => Event::Exit(Used::Table),
            (_, 2) => Event::Exit(Used::Clause(ClauseId::at((number as usize >> 2) - 2))),
            (3, _) => Event::Error,
            (7, _) => Event::Answer,
            (11, _) => Event::Clock(Tick::Folds),
            (15, _) => Event::Clock(Tick::Emerges),
            (19, _) => Event::Clock(Tick::Overflows),
            (23, _) => Event::Exit(Used::Folded),
            (31, _) => Event::Sleep,
            (35, _) => Event::Suspend,
            (39.., _) => Event::Wake { suspended: (number - 39) >> 2 },
            _ => Event::Clock(Tick::Ends),
        }
    }
}
