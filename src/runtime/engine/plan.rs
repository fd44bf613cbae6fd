//! What to record of a run, the messages that the run sends, and the replies to them.
//!
//! A plan names a call by its number. The calls that the plan's `Grain` records are numbered from 0.

use super::{Database, Query, Snapshot};
use crate::program::{Clause, ClauseId, Form, Goal, PredicateId};
use crate::syntax::{Name, Term};
use std::rc::Rc;

#[derive(Clone)]
pub struct Plan {
    pub focus: Focus,
    pub grain: Grain,
    /// If the focus is a call, the run ends when that has given this many answers.
    pub answers: Option<usize>,
    pub task: RunTask,
}

/// The call that a run treats as its query. By default it is the query itself.
#[derive(Clone, Default, PartialEq)]
pub struct Focus {
    /// What is run in place of the query, and on which database.
    pub(super) start: Option<Rc<(Query, Database)>>,
    /// The calls that lead to the focus. Each is numbered within the one before, under the grain beside it.
    pub(super) path: Vec<(Grain, u32)>,
}

impl Focus {
    /// A call that is made anew, so that the part of the query before it need not run.
    pub fn afresh(call: Query, before: Database) -> Focus {
        Focus { start: Some(Rc::new((call, before))), path: vec![(Grain::Whole, 0)] }
    }

    pub fn is_query(&self) -> bool {
        self.path.is_empty()
    }

    /// The focus on a call of a trace that has this focus and `grain`.
    pub fn on(&self, grain: &Grain, call: u32) -> Focus {
        let mut focus = self.clone();
        focus.path.extend((call > 0 || self.is_query()).then(|| (grain.clone(), call)));
        focus
    }
}

/// Which calls of a run are recorded.
#[derive(Clone, PartialEq)]
pub enum Grain {
    /// Every call.
    Whole,
    /// Calls down to `depth`, until there have been `events` events. Later calls are stubs, and after `extra`
    /// more events the trace is given up.
    Levels { depth: u64, events: u64, extra: u64 },
    /// A sample of the calls to these predicates: one after each stride, and at most `max_calls`. So a deep
    /// recursion can be bisected without a node for each level.
    Hops { predicates: Rc<[PredicateId]>, strides: Rc<[u32]>, max_calls: u64, has_exits: bool },
}

impl Grain {
    pub const NO_LIMIT: u64 = 1 << 50;
    /// Records the focus, and as few of the calls within it as possible.
    pub const FOCUS_ONLY: Grain = Grain::Levels { depth: 0, events: 0, extra: Grain::NO_LIMIT };
}

/// What a replay is for. Lists of calls must be sorted.
#[derive(Clone)]
pub enum RunTask {
    /// Only run the focus.
    Run,
    /// Record events. If the grain has exits, `with_errors` adds the calls that an error passes through.
    Trace { with_errors: bool },
    /// Record events, and show some small calls with their first answers: the first N, and the first from each site.
    TraceShowing(u32),
    /// Show these calls as they are made, and send `Message::Exiting` for their exits. An `optional` one is
    /// shown only if it is small. If `isolated`, goals come without the constraints that they share with
    /// others.
    Watch { calls: Vec<u32>, optional: Vec<u32>, isolated: bool },
    /// As `Watch`, and also say when each call has no more answers.
    WatchEnds { calls: Vec<u32>, optional: Vec<u32> },
    /// Show the focus as it is made, and list its answers.
    List,
    /// Show these calls at each of their ports.
    Ports(Vec<u32>),
    /// Run the focus through these clauses, a goal at a time.
    Inspect(Vec<ClauseId>),
    /// Send the `History` of the call made at this tick. Each call, and each waking of a goal, is one tick.
    History(u32, HistoryEnd),
}

/// The point of a run at which a history ends.
#[derive(Clone, Copy)]
pub enum HistoryEnd {
    /// An answer of the focus, counted from 0.
    Answer(usize),
    Tick(u32),
}

pub enum Message {
    /// The query's goal as proved. `last` if there is sure to be no other.
    Answer { answer: Snapshot, last: bool },
    /// A watched call is at one of its ports.
    AtPort(CallAtPort),
    /// This call has an answer. The reply says whether to show it.
    Exiting(u32),
    /// This call or its answer was to be shown if small, and is not.
    TooLarge(u32),
    /// This call has no more answers.
    Failing(u32),
    /// An answer for `RunTask::List`.
    Listed(Snapshot),
    /// Progress in one clause. The number is the clause's index in `RunTask::Inspect`.
    Step(usize, InspectionStep),
    /// A call as it was made, the database then, and the turns in which its variables were bound.
    History(Term, Database, Vec<BindingTurn>),
}

#[derive(Clone, Copy)]
pub enum RunReply {
    Next,
    /// To `Message::Exiting`.
    Show,
    ShowIfSmall,
    /// To a watched call as it is made: send no `Message::Exiting` for its first N exits.
    SkipExits(u32),
    /// To an answer: send this many more without waiting for a reply.
    SendAnswers(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    Call,
    Exit,
    Redo,
    Fail,
    Raise,
}

/// A call at one of its ports.
pub struct CallAtPort {
    pub port: Port,
    pub call: u32,
    /// The goal as it stands; or the ball, at `Port::Raise`.
    pub goal: Snapshot,
    pub state: Database,
}

/// A stretch of a run in which either only a call and its subgoals ran, or only other goals did.
pub struct BindingTurn {
    pub is_by_call: bool,
    /// The value of each unbound variable of the call. Variables that stay unbound are renamed in the values.
    pub values: Vec<(Name, Term)>,
}

/// How far a clause has got. Each `usize` is an index into the `stepped_goals` of the clause.
pub enum InspectionStep {
    Considered,
    /// The head has unified.
    Entered,
    Cut(usize),
    Called(usize, Term),
    Proved(usize),
    Raised(usize, Term),
    /// The values of `clause_variables`, and the goals that led to them.
    Answer(Vec<Term>, Vec<ProvedGoal>),
}

/// A goal that succeeded. The two terms share no variables.
#[derive(Clone, Debug)]
pub struct ProvedGoal {
    pub place: usize,
    pub called: Term,
    pub proved: Term,
    /// The goal left a choice point.
    pub is_open: bool,
}

/// Whether an inspection goes into a goal, or else takes it as one step.
pub fn is_stepped_into(goal: &Goal) -> bool {
    match &goal.form {
        Form::Or(branches) => !branches.iter().any(|branch| branch.is_soft),
        form => matches!(form, Form::And(_) | Form::True),
    }
}

/// The goals of a body that are one step each, from left to right.
pub fn stepped_goals(body: &Goal) -> Vec<&Goal> {
    if is_stepped_into(body) {
        body.parts().into_iter().flat_map(stepped_goals).collect()
    } else {
        vec![body]
    }
}

pub fn clause_variables(clause: &Clause) -> Vec<Name> {
    Term::list(<[Term; 2]>::from(clause.as_plain())).variables()
}
