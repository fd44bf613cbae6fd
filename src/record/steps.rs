//! One call, a goal at a time: how far each of its clauses got, and with which values.

use super::{Recorded, Recorder, Trace};
pub use crate::program::Goal;
use crate::program::{ClauseId, Program};
use crate::runtime::Cap;
use crate::runtime::engine::Ending;
use crate::runtime::engine::plan::{
    InspectionStep, Message, RunReply, RunTask, clause_variables, stepped_goals,
};
pub use crate::runtime::engine::plan::{ProvedGoal, is_stepped_into};
use crate::syntax::{Name, Term};

/// A call that takes more steps than this is described by its first ones.
const MAX_STEPS: Cap<usize> = Cap::with_test_value(4000, 3);

/// One answer that a clause gave.
#[derive(Clone, Debug)]
pub struct Success {
    /// The value of each of the clause's variables.
    pub values: Vec<(Name, Term)>,
    pub path: Vec<ProvedGoal>,
}

/// How far one clause got. A place is an index into `goals`.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub clause: ClauseId,
    /// The goals of its body that are one step each.
    pub goals: Vec<Goal>,
    /// No earlier clause's cut, error or loop kept it from being tried.
    pub was_tried: bool,
    /// The clause's head unified with the call.
    pub was_entered: bool,
    /// The furthest goal that was called and had no answer, as it was first called then.
    pub failed_goal: Option<(usize, Term)>,
    pub cut: Option<usize>,
    pub raising_goal: Option<(usize, Term)>,
    /// The goals that were called last, as they were called, and how many answers each gave in all.
    pub called: Vec<Option<(Term, usize)>>,
    pub successes: Vec<Success>,
}

impl Attempt {
    fn new(clause: ClauseId, program: &Program) -> Attempt {
        let goals = Vec::from_iter(stepped_goals(&program.clauses[clause].goal).into_iter().cloned());
        let (failed_goal, cut, raising_goal, successes) = Default::default();
        let (called, was_tried, was_entered) = (vec![None; goals.len()], false, false);
        Attempt { clause, goals, was_tried, was_entered, failed_goal, cut, raising_goal, called, successes }
    }

    /// None if the step names a place that does not fit the clause.
    fn add(&mut self, step: InspectionStep, program: &Program) -> Option<()> {
        match step {
            InspectionStep::Considered => self.was_tried = true,
            InspectionStep::Entered => self.was_entered = true,
            InspectionStep::Cut(place) => self.cut = Some(place),
            InspectionStep::Called(place, goal) => {
                let called = self.called.get_mut(place)?;
                *called = Some((goal, called.as_ref().map_or(0, |(_, count)| *count)));
            }
            InspectionStep::Proved(place) => self.called.get_mut(place)?.as_mut()?.1 += 1,
            InspectionStep::Raised(place, goal) => self.raising_goal = Some((place, goal)),
            InspectionStep::Answer(values, path) => {
                let names = clause_variables(&program.clauses[self.clause]);
                self.successes.push(Success { values: names.into_iter().zip(values).collect(), path });
            }
        }
        Some(())
    }

    fn note_failure(&mut self, place: usize) {
        if self.failed_goal.as_ref().is_none_or(|(furthest, _)| *furthest < place) {
            self.failed_goal = self.called[place].as_ref().map(|(goal, _)| (place, goal.clone()));
        }
    }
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
        self.with_second_try(|recorder| recorder.inspect_once(trace, call, clauses, answers))
    }

    fn inspect_once(
        &mut self,
        trace: &Trace,
        call: u32,
        clauses: &[ClauseId],
        answers: usize,
    ) -> Recorded<Inspection> {
        let program = self.program();
        let mut attempts = Vec::from_iter(clauses.iter().map(|&clause| Attempt::new(clause, &program)));
        let plan = trace.plan_for(call, RunTask::Inspect(clauses.to_vec()));
        let (mut count, mut answer_count) = (0, 0);
        // The clause number and the place of the goal that was called last, until the next step is known.
        let mut unanswered: Option<(usize, usize)> = None;
        let ending = self.engine.replay(plan, trace.steps.saturating_mul(2), |message, _| {
            let Message::Step(number, step) = message else { return Some(RunReply::Next) };
            let finished_goal = match step {
                InspectionStep::Proved(at) | InspectionStep::Raised(at, _) => Some((number, at)),
                _ => None,
            };
            if let Some((number, place)) = unanswered.take().filter(|&last| Some(last) != finished_goal) {
                attempts[number].note_failure(place);
            }
            let called =
                if let InspectionStep::Called(place, _) = step { Some((number, place)) } else { None };
            (count, answer_count) =
                (count + 1, answer_count + usize::from(matches!(step, InspectionStep::Answer(..))));
            attempts.get_mut(number)?.add(step, &program)?;
            unanswered = called;
            (count < MAX_STEPS.get() && answer_count < answers).then_some(RunReply::Next)
        })?;
        if let (Some((number, place)), Ending::Exhausted | Ending::Raised(_)) = (unanswered, ending) {
            attempts[number].note_failure(place);
        }
        Ok(Inspection { attempts })
    }
}
