//! A query whose answers are stepped through.

use super::board::Board;
use super::transcript::{Entry, clipped};
use crate::cli::Failure;
use crate::cli::seen::{self, Seen};
use crate::program::read_goal_in;
use crate::report::answers::Bindings;
use crate::runtime::engine::{Ending, Engine, Outcome, Query, Snapshot};
use crate::syntax::Term;
use crate::wording::errors;
use serde_json::{Value, json};
use std::collections::HashSet;

pub struct Run {
    goal: Term,
    answers: Vec<Snapshot>,
    /// It was stopped early, because a call makes the very same call again.
    is_bottomless: bool,
    /// None while there may be more answers.
    seen: Option<Seen>,
}

impl Run {
    pub fn begin(
        text: &str,
        engine: &mut Engine,
        has_exact_steps: bool,
        board: &Board,
    ) -> Result<Run, Failure> {
        let goal = read_goal_in(engine.syntax(), text.trim().trim_start_matches("?-"));
        let goal = goal.map_err(|error| Failure(error.render(false)))?;
        board.change().transcript.clear();
        let is_bottomless = seen::begin(engine, &Query::new(goal.clone()), has_exact_steps).is_some();
        let mut run = Run { goal, answers: Vec::new(), is_bottomless, seen: None };
        run.go_on(1, engine, board);
        Ok(run)
    }

    /// Shows at most so many more answers.
    pub fn go_on(&mut self, most: usize, engine: &mut Engine, board: &Board) {
        for _ in 0..most {
            match self.seen.is_none().then(|| engine.next()) {
                None => return,
                Some(Outcome::Answer { answer, last }) => {
                    let text = clipped(Bindings::of(&self.goal, &answer).text(engine.syntax()));
                    self.answers.push(answer);
                    board.change().transcript.push(Entry::Answer { number: self.answers.len(), text });
                    if last {
                        self.close(engine).is_complete = true;
                    }
                }
                Some(Outcome::End(ending)) => {
                    board.change().transcript.push(self.ending(&ending, engine));
                    let run = engine.observation(self.answers.clone(), ending);
                    self.seen = Some(Seen { run, is_complete: false });
                }
            }
        }
    }

    fn ending(&self, ending: &Ending, engine: &Engine) -> Entry {
        let text = errors::ending(ending, engine.program()).unwrap_or("false".into());
        let (text, complaint) = match ending {
            Ending::Exhausted if self.answers.is_empty() => (text, "It should not fail"),
            Ending::Exhausted => ("no more answers".into(), "One is missing"),
            Ending::Raised(_) => (format!("error: {text}"), "This should not happen"),
            Ending::Limit(_) if self.is_bottomless => {
                ("stopped early, because a call makes the very same call again".into(), "It should end")
            }
            Ending::Limit(_) | Ending::Interrupted | Ending::Stopped => (text, "It should end"),
            Ending::Halted(_) => return Entry::Note(text),
            Ending::Crashed(_) => {
                return Entry::Note(format!("{text}. Run the query again, and a new one takes over."));
            }
        };
        Entry::Ending { text: clipped(text), complaint }
    }

    /// No more answers are wanted.
    pub fn close(&mut self, engine: &mut Engine) -> &mut Seen {
        self.seen.get_or_insert_with(|| {
            let ending = engine.stop();
            Seen { run: engine.observation(self.answers.clone(), ending), is_complete: false }
        })
    }

    /// What the person may do next. Null if the run left nothing to debug.
    pub fn choices(&self, engine: &Engine) -> Value {
        let (ending, count) = (self.seen.as_ref().map(|seen| &seen.run.ending), self.answers.len());
        let is_complete = self.seen.as_ref().is_some_and(|seen| seen.is_complete);
        if matches!(ending, Some(Ending::Halted(_) | Ending::Crashed(_))) {
            return Value::Null;
        }
        json!({
            "has_more": ending.is_none(),
            "may_lack": count > 0 && (is_complete || matches!(ending, None | Some(Ending::Exhausted))),
            "repeats": HashSet::<String>::from_iter(self.answers.iter().map(Snapshot::key)).len() < count,
            "prints": !self.seen.as_ref().map_or(engine.io().printed(), |seen| &seen.run.printed).is_empty(),
            "lingers": count > 0,
        })
    }
}
