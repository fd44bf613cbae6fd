//! One call in slow motion: how far each of its clauses got, and with which values.

use super::{Recorded, Recorder, Trace};
use crate::program::ClauseId;
pub use crate::program::Goal;
use crate::runtime::Cap;
use crate::runtime::engine::Ending;
use crate::runtime::engine::plan::{Message, Reply, Step, Task, clause_variables, stepped_goals};
pub use crate::runtime::engine::plan::{ProvedGoal, is_stepped_into};
use crate::syntax::{Name, Term};

/// A call that takes more steps than this is described by its first ones.
const MOST_STEPS: Cap<usize> = Cap::new(4000, 3);

/// One answer that a clause gave.
#[derive(Clone, Debug)]
pub struct Success {
    /// The value of each of the clause's variables.
    pub values: Vec<(Name, Term)>,
    pub path: Vec<ProvedGoal>,
}

/// What became of one clause. A place is an index into `goals`.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub clause: ClauseId,
    /// Those of its body that are one step each.
    pub goals: Vec<Goal>,
    /// No earlier clause's cut, error or loop kept it from being tried.
    pub considered: bool,
    /// Its head unified.
    pub entered: bool,
    /// The furthest goal that was called and had no answer, as it was first called then.
    pub failed: Option<(usize, Term)>,
    pub cut: Option<usize>,
    pub raised: Option<(usize, Term)>,
    /// The goals that were called last, as they were called, and how many answers each gave in all.
    pub called: Vec<Option<(Term, usize)>>,
    pub successes: Vec<Success>,
}

pub struct Inspection {
    pub attempts: Vec<Attempt>,
}

impl Recorder<'_> {
    /// Runs `call` again through `clauses`, until it has given `answers` answers or has no more.
    pub fn inspect(
        &mut self,
        trace: &Trace,
        call: u32,
        clauses: &[ClauseId],
        answers: usize,
    ) -> Recorded<Inspection> {
        let program = self.program();
        let mut attempts = Vec::from_iter(clauses.iter().map(|&clause| {
            let goals = stepped_goals(&program.clauses[clause].goal);
            Attempt {
                clause,
                goals: goals.iter().copied().cloned().collect(),
                considered: false,
                entered: false,
                failed: None,
                cut: None,
                raised: None,
                called: vec![None; goals.len()],
                successes: Vec::new(),
            }
        }));
        let plan = trace.plan_for(call, Task::Inspect(clauses.to_vec()));
        let (mut count, mut found) = (0, 0);
        // The goal that was called last, until it is seen to succeed.
        let mut unanswered: Option<(usize, usize, Term)> = None;
        let give_up = |attempts: &mut [Attempt], unanswered: Option<(usize, usize, Term)>| {
            if let Some((number, place, goal)) = unanswered
                && attempts[number].failed.as_ref().is_none_or(|(furthest, _)| *furthest < place)
            {
                attempts[number].failed = Some((place, goal));
            }
        };
        let ending = self.engine.replay(plan, trace.steps.saturating_mul(2), |message, _| {
    let Message::Step(number, step) = message else { return Some(Reply::Next) };
    let is_settled = |last: &(usize, usize, Term)| {
        matches!(step, Step::Proved(place) | Step::Raised(place, _) if (last.0, last.1) == (number, place))
    };
    give_up(&mut attempts, unanswered.take().filter(|last| !is_settled(last)));
    let attempt = attempts.get_mut(number)?;
    match step {
        Step::Considered => attempt.considered = true,
        Step::Entered => attempt.entered = true,
        Step::Cut(place) => attempt.cut = Some(place),
        Step::Called(place, goal) => {
            let called = attempt.called.get_mut(place)?;
            *called = Some((goal.clone(), called.as_ref().map_or(0, |(_, count)| *count)));
            unanswered = Some((number, place, goal));
        }
        Step::Proved(place) => attempt.called.get_mut(place)?.as_mut()?.1 += 1,
        Step::Raised(place, goal) => attempt.raised = Some((place, goal)),
        Step::Answer(values, path) => {
            let names = clause_variables(&program.clauses[attempt.clause]);
            attempt.successes.push(Success { values: names.into_iter().zip(values).collect(), path });
            found += 1;
        }
    }
    count += 1;
    (count < MOST_STEPS.get() && found < answers).then_some(Reply::Next)
})?;
        let has_ended = matches!(ending, Ending::Exhausted | Ending::Raised(_));
        give_up(&mut attempts, unanswered.filter(|_| has_ended));
        Ok(Inspection { attempts })
    }
}
