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
    /// Its tree has every call, and not just those that lead to its end. So even its beginning alone is
    /// useful.
    pub is_search: bool,
    /// How often a recording of it has not been enough.
    pub effort: u32,
    /// If goals wait in it, its tree is one of processes. The focus must be the query, or made afresh.
    pub has_processes: bool,
}

impl RunPart {
    pub fn of_query(until: Until) -> RunPart {
        let is_search = until == Until::End;
        RunPart { focus: Focus::default(), until, is_search, effort: 0, has_processes: false }
    }

    pub fn of_processes(until: Until) -> RunPart {
        RunPart { has_processes: true, ..RunPart::of_query(until) }
    }

    pub fn plan(&self, grain: &Grain, task: RunTask) -> Plan {
        let answers = if let Until::Answer(answer) = self.until { Some(answer + 1) } else { None };
        Plan { focus: self.focus.clone(), grain: grain.clone(), answers, task }
    }
}
