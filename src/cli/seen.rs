//! A query that a person steps through, at the top level or on the live page, and what they may complain of.

use super::Failure;
use crate::diagnose::{Symptom, glance};
use crate::program::ClauseId;
use crate::runtime::engine::{Ending, Engine, Observation, Query};
use crate::wording::counted;

/// Starts a query. One that would only fill the memory gets few steps, and its clause is given.
pub fn begin(engine: &mut Engine, query: &Query, has_exact_steps: bool) -> Option<ClauseId> {
    let given = engine.limits.steps;
    let bottomless = if has_exact_steps { None } else { glance::bottomless_clause(engine, query) };
    engine.limits.steps = if bottomless.is_some() { glance::STEPS_OF_A_GLANCE } else { given };
    engine.begin(query);
    engine.limits.steps = given;
    bottomless
}

/// What the user has seen of the engine's last query.
pub struct Seen {
    /// Its ending is `Stopped` if the last thing shown was an answer.
    pub run: Observation,
    /// That answer was sure to be the last.
    pub is_complete: bool,
}

impl Seen {
    pub fn has_all_answers(&self) -> bool {
        self.is_complete || self.run.ending == Ending::Exhausted
    }

    /// What `:debug ARGUMENT` complains of. With no argument, that is the last thing shown.
    pub fn symptom(&self, engine: &Engine, argument: &str) -> Result<Symptom, Failure> {
        let wrong = |number: usize| {
            let index = number.checked_sub(1).filter(|&index| index < self.run.answers.len());
            let index = index.ok_or_else(|| {
                Failure(format!("the last query showed {}", counted(self.run.answers.len(), "answer")))
            })?;
            Ok::<_, Failure>(Symptom::wrong(engine, index, self.run.answers[index].clone()))
        };
        let ended = |ending| Symptom::ending(engine, self.run.answers.clone(), ending);
        let lacking =
            |symptom: Option<Symptom>, why: &str| symptom.ok_or(Failure(format!("the last query {why}")));
        let symptom = match (argument, &self.run.ending) {
            ("", Ending::Stopped) | ("wrong", _) => wrong(self.run.answers.len())?,
            ("", ending) => ended(ending),
            ("missing", _) if self.has_all_answers() => {
                ended(&Ending::Exhausted)
            }
            ("missing", _) => {
                return Err(Failure(
                    "the last query did not show all its answers: see them all with ;, or use :missing GOAL"
                        .into(),
                ));
            }
            ("output", _) => Some(lacking(Symptom::printing(engine, &self.run), "did not get to an answer or its end")?),
            ("duplicate", _) => Some(lacking(Symptom::repeating(engine, &self.run, None), "showed no answer twice")?),
            ("choicepoint", _) => {
                let last = self.run.answers.iter().enumerate().next_back();
                let symptom = last.and_then(|(index, answer)| Symptom::lingering(engine, index, answer.clone()));
                Some(lacking(symptom, "showed no answer")?)
            }
            ("slow", _) => Symptom::slow(engine, &self.run),
            _ => wrong(argument.parse().map_err(|_| {
                Failure("after :debug, give the number of a wrong answer; `missing`, `output`, `duplicate`, `choicepoint` or `slow`; or nothing".into())
            })?)?,
        };
        symptom
            .ok_or(Failure("the last query halted or lost its worker, so it has no outcome to debug".into()))
    }
}
