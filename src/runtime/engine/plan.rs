//! What to record of a run, what the run says on its way, and what it can be told in reply.
//!
//! A plan names a call by its number: from 0, in the order of the calls that its grain lets through.

use super::{Database, Query, Snapshot};
use crate::program::{Clause, ClauseId, Form, Goal, PredicateId};
use crate::syntax::{Name, Term};
use std::rc::Rc;

#[derive(Clone)]
pub struct Plan {
    pub focus: Focus,
    pub grain: Grain,
    /// If the focus is a call, the run ends when that has given so many answers.
    pub answers: Option<usize>,
    pub task: Task,
}

/// The call that a run treats as its query. By default it is the query itself.
#[derive(Clone, Default, PartialEq)]
pub struct Focus {
    /// What is run in place of the query, and on which database.
    pub(super) start: Option<Rc<(Query, Database)>>,
    /// The calls through which the run goes, each numbered within the one before, under its grain.
    pub(super) path: Vec<(Grain, u32)>,
}

impl Focus {
    /// A call that is made anew, so that all which came before it need not run.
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
    Whole,
    /// Calls down to `depth`, for `room` events. Later ones are folded, and after `spare` more events the
    /// trace is given up.
    Levels {
        depth: u64,
        room: u64,
        spare: u64,
    },
    /// One call to these predicates after each stride, and at most `room`. So the depth of a recursion
    /// is halved without a node for each level.
    Hops {
        predicates: Rc<[PredicateId]>,
        strides: Rc<[u32]>,
        room: u64,
        has_exits: bool,
    },
}

impl Grain {
    pub const NO_LIMIT: u64 = 1 << 50;
    /// The focus, and as little within it as can be.
    pub const FOLDED: Grain = Grain::Levels { depth: 0, room: 0, spare: Grain::NO_LIMIT };
}

/// Lists of calls are in order.
#[derive(Clone)]
pub enum Task {
    /// Only run the focus.
    Run,
    /// Record events. If the grain has exits, `with_errors` adds the calls that an error passes through.
    Trace { with_errors: bool },
    /// Show these calls as they are made, and offer each of their exits. An `optional` one is shown only
    /// if it is small. Goals that are `isolated` come without the constraints that they share with others.
    Watch { calls: Vec<u32>, optional: Vec<u32>, isolated: bool },
    /// Show these calls, offer their exits, and say when each has no more.
    WatchEnds(Vec<u32>),
    /// Show the focus as it is made, and list its answers.
    List,
    /// Show these calls at each of their ports.
    Ports(Vec<u32>),
    /// Run the focus through these clauses, a goal at a time.
    Inspect(Vec<ClauseId>),
    /// Send the history of the call at this tick, up to that moment. Each call and each waking is a tick.
    History(u32, Moment),
}

#[derive(Clone, Copy)]
pub enum Moment {
    /// An answer of the focus, counted from 0.
    Answer(usize),
    Tick(u32),
}

pub enum Message {
    /// The query's goal as proved. `last` if there is sure to be no other.
    Answer {
        answer: Snapshot,
        last: bool,
    },
    Passing(Passing),
    /// This call has an answer. The reply says whether to show it.
    Exiting(u32),
    /// This call has no more answers.
    Failing(u32),
    /// An answer for `Task::List`.
    Listed(Snapshot),
    /// How far a clause has got. The number is its place in `Task::Inspect`.
    Step(usize, Step),
    /// A call as it was made, the database then, and the turns in which its variables were bound.
    History(Term, Database, Vec<Turn>),
}

#[derive(Clone, Copy)]
pub enum Reply {
    Next,
    /// To `Message::Exiting`.
    Show,
    ShowIfSmall,
    /// To a watched call as it is made: do not offer so many of its first exits.
    SkipExits(u32),
    /// To an answer: send so many more without waiting for a reply.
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
pub struct Passing {
    pub port: Port,
    pub call: u32,
    /// The goal as it stands; or the ball, at `Port::Raise`.
    pub goal: Snapshot,
    pub state: Database,
}

/// A stretch of a run in which either a call and its goals were at work, or only other goals.
pub struct Turn {
    pub is_by_call: bool,
    /// What each open variable of the call became. Those that stay open have new names in the values.
    pub values: Vec<(Name, Term)>,
}

/// A place is an index into the `stepped_goals` of the clause.
pub enum Step {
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
    /// It had more to try.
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
