//! A part of a run: which call it treats as its query, and how far it goes.

use crate::runtime::engine::plan::{Focus, Grain, Plan, RunTask};

/// How far a run is traced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Until {
    /// To this answer, counted from 0.
    Answer(usize),
    End,
    /// To the error that ends it.
    Error,
    /// For this many steps.
    Steps(u64),
}

#[derive(Clone, PartialEq)]
pub(super) struct RunPart {
    pub focus: Focus,
    pub until: Until,
    /// The tree needs every call, not just those that lead to the end. Even a truncated trace is then useful.
    pub needs_every_call: bool,
    /// 0 at first, and one more after each recording that was too coarse. A higher level records more calls.
    pub detail_level: u32,
    /// Woken goals go under the call that suspended them. The focus must be the query, or made afresh.
    pub has_processes: bool,
}

impl RunPart {
    pub fn of_query(until: Until) -> RunPart {
        let needs_every_call = until == Until::End;
        RunPart { focus: Focus::default(), until, needs_every_call, detail_level: 0, has_processes: false }
    }

    pub fn with_processes(until: Until) -> RunPart {
        RunPart { has_processes: true, ..RunPart::of_query(until) }
    }

    pub fn plan(&self, grain: &Grain, task: RunTask) -> Plan {
        let answers = if let Until::Answer(answer) = self.until { Some(answer + 1) } else { None };
        Plan { focus: self.focus.clone(), grain: grain.clone(), answers, task }
    }
}
