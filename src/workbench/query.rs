//! A query whose answers a person steps through, and the outcomes of it that they may complain of.

use super::{Result, Workbench};
use crate::diagnose::{Symptom, previews};
use crate::program::{ClauseId, USER};
use crate::report::answers::QueryBindings;
use crate::runtime::engine::{Ending, Observation, Query, RunOutcome, Snapshot};
use crate::syntax::{Span, Syntax, Term};
use crate::wording::counted;
use std::collections::{BTreeSet, HashSet};

pub struct QueryRun {
    goal: Term,
    pub answers: Vec<Snapshot>,
    /// Set if the query got only few steps, because a call in this clause makes the very same call again.
    pub repeating_clause: Option<ClauseId>,
    /// None while there may be more answers. Its ending is `Stopped` if the last thing shown was an answer.
    pub(super) observation: Option<Observation>,
    /// The last answer that was shown is sure to be the last one.
    has_last_answer: bool,
}

pub enum QueryEvent {
    Answer { text: String, number: usize, is_last: bool },
    End(Ending),
}

impl QueryRun {
    /// None while there may be more answers.
    pub fn ending(&self) -> Option<&Ending> {
        self.observation.as_ref().map(|observation| &observation.ending)
    }

    pub fn has_all_answers(&self) -> bool {
        self.has_last_answer || self.ending() == Some(&Ending::Exhausted)
    }

    /// Whether it was stopped where more answers might have come.
    pub fn was_cut_short(&self) -> bool {
        !self.has_last_answer && self.ending() == Some(&Ending::Stopped)
    }

    pub fn repeats_an_answer(&self) -> bool {
        HashSet::<String>::from_iter(self.answers.iter().map(Snapshot::key)).len() < self.answers.len()
    }
}

impl Workbench {
    /// Runs a query that will not be debugged, up to the limit on answers. Returns how it ended, and the entries
    /// of `Program::left_out` that it met.
    pub fn run_query(
        &mut self,
        goal: &Term,
        mut on_answer: impl FnMut(QueryBindings, &Syntax),
    ) -> (Ending, &BTreeSet<usize>) {
        self.engine.begin(&Query::new(goal.clone()));
        let mut count = 0;
        let ending = loop {
            match self.engine.next() {
                RunOutcome::End(ending) => break ending,
                RunOutcome::Answer { answer, last } => {
                    on_answer(QueryBindings::of(goal, &answer), self.engine.syntax());
                    count += 1;
                    if last || count == self.engine.limits.answers {
                        break if last { Ending::Exhausted } else { Ending::Stopped };
                    }
                }
            }
        };
        (ending, self.engine.missing_clauses())
    }

    /// Starts a query for `next_answer` to step through. Returns whether a worker had died and been replaced.
    pub fn start_query(&mut self, goal: Term) -> bool {
        self.start_query_in(USER, goal)
    }

    pub fn start_query_in(&mut self, module: usize, goal: Term) -> bool {
        self.leave_test();
        let (engine, query) = (&mut self.engine, Query { goal: goal.clone(), module });
        let steps = engine.limits.steps;
        let preview = || previews::endlessly_recursive_clause(engine, &query);
        let repeating_clause = (!self.settings.has_exact_steps).then(preview).flatten();
        engine.limits.steps = if repeating_clause.is_some() { previews::PREVIEW_STEPS } else { steps };
        engine.begin(&query);
        engine.limits.steps = steps;
        let (answers, observation, has_last_answer) = Default::default();
        self.query_run = Some(QueryRun { goal, answers, repeating_clause, observation, has_last_answer });
        self.debugging = None;
        engine.take_lost_workers() > 0
    }

    /// Starts the last query again, from the database that it first had.
    pub fn restart_query(&mut self) {
        let Some(Query { goal, module }) = self.engine.query().cloned() else { return };
        self.engine.set_state(self.engine.state_before().clone());
        self.start_query_in(module, goal);
    }

    /// None once the query has ended or been stopped.
    pub fn next_answer(&mut self) -> Option<QueryEvent> {
        let run = self.query_run.as_mut().filter(|run| run.observation.is_none())?;
        Some(match self.engine.next() {
            RunOutcome::Answer { answer, last } => {
                let text = QueryBindings::of(&run.goal, &answer).text(self.engine.syntax());
                run.answers.push(answer);
                run.has_last_answer = last;
                let number = run.answers.len();
                if last {
                    self.stop_query();
                }
                QueryEvent::Answer { text, number, is_last: last }
            }
            RunOutcome::End(ending) => {
                run.observation = Some(self.engine.observation(run.answers.clone(), ending.clone()));
                QueryEvent::End(ending)
            }
        })
    }

    /// No more answers are wanted. Returns how the query ended.
    pub fn stop_query(&mut self) -> Ending {
        let Some(run) = &mut self.query_run else { return Ending::Stopped };
        let stop = || {
            let ending = self.engine.stop();
            self.engine.observation(run.answers.clone(), ending)
        };
        run.observation.get_or_insert_with(stop).ending.clone()
    }

    /// None if no query has been run on this program.
    pub fn last_query(&self) -> Option<&QueryRun> {
        self.query_run.as_ref().filter(|_| self.engine.query().is_some())
    }

    pub fn last_query_text(&self) -> String {
        let goal = self.engine.query().map(|query| &query.goal);
        goal.map(|goal| crate::syntax::display(goal, self.syntax(), None)).unwrap_or_default()
    }

    pub fn last_query_printed(&self) -> bool {
        let observation = self.last_query().and_then(|run| run.observation.as_ref());
        !observation.map_or(self.engine.io().printed(), |observation| &observation.printed).is_empty()
    }

    /// The clause and the goal in which the last query raised its error.
    pub fn raising_goal(&mut self) -> Option<(ClauseId, Span)> {
        let symptom = Symptom::of_ending(&self.engine, Vec::new(), self.last_query()?.ending()?)?;
        previews::raising_goal(&mut self.engine, &symptom)
    }

    /// The outcome of the last query that `name` means, as after `:debug`. No name means the last thing shown.
    pub fn outcome(&mut self, name: &str) -> Result<Symptom> {
        if self.query_run.is_some() && self.last_query().is_none() {
            return Err("the program has been loaded anew, so ask the query again first".into());
        }
        self.stop_query();
        let Some(run @ QueryRun { observation: Some(observed), answers, .. }) = &self.query_run else {
            return Err("there is nothing to debug yet: ask a query first".into());
        };
        let engine = &self.engine;
        let wrong = |number: usize| match answers.get(number.wrapping_sub(1)) {
            Some(answer) => Ok(Symptom::of_wrong_answer(engine, number - 1, answer.clone())),
            None => Err(format!("the last query showed {}", counted(answers.len(), "answer"))),
        };
        let symptom = match (name, &observed.ending) {
            ("", Ending::Stopped) | ("wrong", _) => wrong(answers.len())?,
            ("", ending) => Symptom::of_ending(engine, answers.clone(), ending),
            ("missing", _) if run.has_all_answers() => {
                Symptom::of_ending(engine, answers.clone(), &Ending::Exhausted)
            }
            ("missing", _) => {
                return Err(
                    "the last query did not show all its answers: see them all with ;, or use :missing GOAL"
                        .into(),
                );
            }
            ("output", _) => Some(
                Symptom::of_output(engine, observed)
                    .ok_or("the last query did not get to an answer or its end")?,
            ),
            ("duplicate", _) => Some(
                Symptom::of_duplicate(engine, observed, None)
                    .ok_or("the last query showed no answer twice")?,
            ),
            ("choicepoint", _) => {
                let symptom = answers
                    .last()
                    .and_then(|last| Symptom::of_choice_point(engine, answers.len() - 1, last.clone()));
                Some(symptom.ok_or("the last query showed no answer")?)
            }
            ("slow", _) => Symptom::of_slow_run(engine, observed),
            _ => wrong(name.parse().map_err(|_| UNKNOWN_OUTCOME)?)?,
        };
        Ok(symptom.ok_or("the last query halted or lost its worker, so it has no outcome to debug")?)
    }
}

const UNKNOWN_OUTCOME: &str = "after :debug, give the number of a wrong answer; `missing`, `output`, `duplicate`, \
                               `choicepoint` or `slow`; or nothing";
