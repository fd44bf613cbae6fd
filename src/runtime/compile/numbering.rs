//! The numbers that stand for events in compiled code, and in the stream that `record.pl` sends.

use crate::program::ClauseId;
use crate::runtime::{Boundary, Event, Used};
use crate::syntax::Term;

impl Event {
    pub(super) fn call(site: u32) -> Term {
        Term::Int(i64::from(site) << 2)
    }

    pub(super) fn closure(site: u32) -> Term {
        Term::Int(i64::from(site) << 2 | 1)
    }

    pub(in crate::runtime) fn exit(clause: ClauseId) -> Term {
        Term::Int((clause.index() as i64 + 2) << 2 | 2)
    }

    pub(super) fn table_exit() -> Term {
        Term::Int(6)
    }

    pub(in crate::runtime) fn from_number(number: u32) -> Event {
        match (number, number & 3) {
            (_, 0) => Event::Call { site: number >> 2 },
            (_, 1) => Event::Closure { site: number >> 2 },
            (2, _) => Event::Exit(Used::Asserted),
            (6, _) => Event::Exit(Used::Table),
            (_, 2) => Event::Exit(Used::Clause(ClauseId::at((number as usize >> 2) - 2))),
            (3, _) => Event::Error,
            (7, _) => Event::Answer,
            (11, _) => Event::Clock(Boundary::StubStart),
            (15, _) => Event::Clock(Boundary::StubExit),
            (19, _) => Event::Clock(Boundary::Overflow),
            (23, _) => Event::Exit(Used::Unrecorded),
            (31, _) => Event::Sleep,
            (35, _) => Event::Suspend,
            (39.., _) => Event::Wake { suspended: (number - 39) >> 2 },
            _ => Event::Clock(Boundary::End),
        }
    }
}
