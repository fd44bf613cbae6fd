//! A part of a run: which call it treats as its query, how it gets there, and how far it goes.

use super::grain::Grain;
use crate::runtime::compile::Mode;
use crate::runtime::engine::{Database, Query, Rerun};
use crate::syntax::Term;
use std::rc::Rc;

/// By default, the query itself.
#[derive(Clone, Default, PartialEq)]
pub struct Focus {
    /// What is run in place of the query.
    start: Option<Rc<(Query, Database)>>,
    /// The calls through which the run goes, each numbered within the one before, under its grain.
    path: Vec<(Grain, u32)>,
}

impl Focus {
    /// A call that is made anew, so that all which came before it need not run.
    pub(super) fn afresh(call: Query, before: Database) -> Focus {
        Focus { start: Some(Rc::new((call, before))), path: vec![(Grain::Whole, 0)] }
    }

    pub fn is_query(&self) -> bool {
        self.path.is_empty()
    }

    /// The focus on a call of a trace that has this focus and `grain`.
    pub(super) fn on(&self, grain: &Grain, call: u32) -> Focus {
        let mut focus = self.clone();
        focus.path.extend((call > 0 || self.is_query()).then(|| (grain.clone(), call)));
        focus
    }

    /// The run that steps through `clauses` for the call in focus.
    pub(super) fn inspection(mut self, clauses: Term, steps: u64) -> Rerun {
        let (grain, call) = self.path.pop().unwrap_or((Grain::Whole, 0));
        self.rerun(grain.around(Term::app("inspect", [Term::Int(call.into()), clauses])), steps)
    }

    /// The run that follows `plan` from here.
    pub(super) fn rerun(&self, plan: Term, steps: u64) -> Rerun {
        let within = |plan: Term, (grain, call): &(Grain, u32)| {
            grain.around(Term::app("within", [Term::Int((*call).into()), plan]))
        };
        let plan = self.path.iter().rfold(plan, within);
        Rerun { mode: Mode::Recorded, plan, steps, start: self.start.clone() }
    }
}

/// How far a run is traced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Until {
    /// To this answer, counted from 0.
    Answer(usize),
    Whole,
    /// To the error that ends it.
    Error,
    /// For this many steps.
    Steps(u64),
}

/// A part of the run, for a tree.
#[derive(Clone, PartialEq)]
pub(super) struct Part {
    pub focus: Focus,
    pub until: Until,
    /// Its tree has every call, and not just those that lead to its end. So its beginning is of use alone.
    pub is_search: bool,
    /// How often a recording of it has not been enough.
    pub effort: u32,
    /// If goals wait in it, its tree is one of processes. The focus must be the query, or made afresh.
    pub has_processes: bool,
}

impl Part {
    pub fn of_query(until: Until) -> Part {
        Part {
            focus: Focus::default(),
            until,
            is_search: until == Until::Whole,
            effort: 0,
            has_processes: false,
        }
    }

    pub fn of_processes(until: Until) -> Part {
        Part { has_processes: true, ..Part::of_query(until) }
    }

    /// The run that follows `plan` through this part.
    pub fn rerun(&self, grain: &Grain, plan: Term, steps: u64) -> Rerun {
        let plan = match self.until {
            Until::Answer(answer) => Term::app("until", [Term::Int(answer as i64 + 1), plan]),
            _ => plan,
        };
        self.focus.rerun(grain.around(plan), steps)
    }
}
