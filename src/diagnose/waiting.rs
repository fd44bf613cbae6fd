//! An answer that leaves goals waiting in `freeze/2` or `when/2`, as a symptom.
//!
//! Such goals may wait on variables that the query cannot see. So a second engine runs the query
//! unseen and keeps track of them, and the run that the user sees stays as it was written.

use super::deadlock::{self, Waiter, is_suspension};
use super::evidence::{Diagnosis, Evidence, Suspect};
use super::report::Conclusion;
use super::symptom::{Symptom, Waiting};
use crate::program::ClauseId;
use crate::record::{Claim, Label, Recorded, Recorder};
use crate::runtime::engine::{Engine, EngineSettings, Query, RunOutcome, Snapshot};
use crate::syntax::{Term, name_variables};
use std::rc::Rc;

#[derive(Default)]
pub(super) enum SecondRun {
    #[default]
    Idle,
    /// The program suspends nothing, or the second run has ended.
    Done,
    /// With the number of answers that it has given.
    Running(Box<Engine>, usize),
}

impl SecondRun {
    fn start(engine: &Engine) -> Option<SecondRun> {
        let (program, query) = (engine.program(), engine.query()?);
        let mut bodies = program.clauses.iter().map(|clause| &clause.body);
        if !bodies.any(|body| body.subterms().any(is_suspension)) {
            return None;
        }
        let mut second = Engine::new(program.clone(), EngineSettings::without_io(engine.limits));
        second.set_state(engine.state_before().clone());
        let goal = Term::app("call_residue_vars", [query.goal.clone(), Term::var("Pending#")]);
        second.begin(&Query { goal, ..*query });
        Some(SecondRun::Running(Box::new(second), 0))
    }

    /// Answer number `index` with all the goals that wait in it, if any do. If the second run
    /// differs, as with input, those that `answer` itself shows must do.
    pub fn waiting(&mut self, engine: &Engine, index: usize, answer: &Snapshot) -> Option<Snapshot> {
        if matches!(self, SecondRun::Idle) || matches!(self, SecondRun::Running(_, count) if *count > index) {
            *self = SecondRun::start(engine).unwrap_or(SecondRun::Done);
        }
        let mut with_waiting = answer.clone();
        while let SecondRun::Running(second, count) = self
            && *count <= index
        {
            *count += 1;
            match second.next() {
                RunOutcome::End(_) => *self = SecondRun::Done,
                RunOutcome::Answer { answer: tracked, .. } => {
                    let is_same =
                        |goal: &&Term| *count > index && name_variables(goal) == name_variables(&answer.goal);
                    if let Some(goal) = tracked.goal.args().first().filter(is_same) {
                        with_waiting = Snapshot { goal: goal.clone(), ..tracked };
                    }
                }
            }
        }
        with_waiting.constraints.retain(is_suspension);
        Some(with_waiting).filter(|with_waiting| !with_waiting.constraints.is_empty())
    }
}

/// The claim that the query has no such answer as the symptom's without a goal left waiting. A reference
/// that says "no" to it says that none should wait.
pub(super) fn always_waits(symptom: &Symptom) -> Label {
    let nth = Term::app("call_nth", [symptom.label.call.goal.clone(), Term::Int(symptom.answer as i64 + 1)]);
    Label {
        predicate: None,
        call: Snapshot::of(Term::app("call_residue_vars", [nth, Term::list([])])),
        claim: Claim::Answers { answers: Vec::new(), ordered: false },
        database_before: symptom.label.database_before.clone(),
        database_after: None,
    }
}

impl Waiting {
    pub fn label(&self, symptom: &Symptom) -> Rc<Label> {
        Rc::new(Label { claim: Claim::Proved(self.answer.clone()), ..symptom.label.clone() })
    }

    /// Whether another call may have failed to wake the goals, which only questions can tell. False if no
    /// goal was woken, and they wait on each other or on a variable that no caller sees.
    pub fn may_be_starved(&self, recorder: &mut Recorder, symptom: &Symptom) -> Recorded<bool> {
        let (program, proof) = (recorder.program(), recorder.proof(symptom.answer)?);
        let Some(processes) = &proof.trace.processes else { return Ok(false) };
        let is_visible = |waiter: &Waiter| {
            let heads = waiter.sites.iter().flat_map(|site| program.clauses[site.clause].head.variables());
            heads.into_iter().any(|name| waiter.awaited.contains(&name))
        };
        Ok(processes.has_woken
            || matches!(&deadlock::find(&program, &proof, &self.answer.constraints)[..], [only] if is_visible(only)))
    }

    /// Finds the goals that wait on each other. The questions may have come to something better: a process
    /// that starves them, a clause with no part in it that is simply false, or one of those that have a part.
    pub fn conclude_deadlock(
        &self,
        recorder: &mut Recorder,
        symptom: &Symptom,
        from_questions: Conclusion,
    ) -> Recorded<Conclusion> {
        let blamed = match from_questions {
            Conclusion::Bug(_) | Conclusion::Inconclusive { .. }
                if self.may_be_starved(recorder, symptom)? =>
            {
                return Ok(from_questions);
            }
            Conclusion::Bug(diagnosis) => Some(diagnosis),
            _ => None,
        };
        let (program, proof) = (recorder.program(), recorder.proof(symptom.answer)?);
        let waiters = deadlock::find(&program, &proof, &self.answer.constraints);
        let mut clauses: Vec<ClauseId> =
            waiters.iter().flat_map(|waiter| &waiter.sites).map(|site| site.clause).collect();
        match blamed {
            Some(diagnosis) if diagnosis.clause.is_none_or(|clause| !clauses.contains(&clause)) => {
                return Ok(Conclusion::Bug(diagnosis));
            }
            Some(diagnosis) => clauses = Vec::from_iter(diagnosis.clause),
            None => {}
        }
        let Some(&first) = clauses.first() else {
            return Ok(Conclusion::inconclusive("no clause of the program spells out the goals that wait"));
        };
        let clause = clauses.iter().all(|&clause| clause == first).then_some(first);
        let suspect = Suspect { predicate: program.clauses[first].predicate, clause };
        let diagnosis = Diagnosis::new(suspect, self.label(symptom), Evidence::Deadlock(waiters));
        Ok(Conclusion::Bug(Box::new(diagnosis)))
    }
}
