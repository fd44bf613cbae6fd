//! The fixes that follow a verdict. They are looked for while the person reads it.

use crate::cli::Failure;
use crate::cli::mending::{Mending, Round};
use crate::oracle::Answer;
use crate::record::Printout;
use crate::report::{diffs, fixes};
use crate::syntax::display;
use crate::wording::counted;
use serde_json::{Value, json};

pub struct Fixing {
    pub mending: Mending,
    /// None until the search has been made, with all that is known by now.
    pub round: Option<Result<Round, Failure>>,
    /// The verdict has the cause that goes with all that is known by now.
    pub is_explained: bool,
}

impl Fixing {
    pub fn tell(&mut self, answer: Option<Answer>) {
        if let Some(Ok(Round { telling: Some(goal), .. })) = &self.round {
            self.mending.settle(goal.clone(), answer);
            self.start_again();
        }
    }

    fn start_again(&mut self) {
        (self.round, self.is_explained) = (None, false);
    }

    pub fn expect_text(&mut self, text: &str) {
        self.mending.expect_text(text);
        self.start_again();
    }

    pub fn expect(&mut self, goal: &str) -> Result<(), Failure> {
        self.mending.expect(goal).map(|()| self.start_again())
    }

    /// Writes a fix, and says what it changed.
    pub fn apply(&self, number: usize) -> Result<String, Failure> {
        let repair = self.round.iter().flatten().map(|round| &round.repair).next();
        let fix = repair
            .and_then(|repair| repair.fixes.get(number))
            .ok_or(Failure("There is no such fix.".into()))?;
        fix.changes
            .iter()
            .try_for_each(|change| crate::repair::apply(change.path.as_ref(), &change.old, &change.new))
            .map_err(Failure)?;
        Ok(diffs::changes(&fix.changes).join("\n"))
    }

    /// For `verdict.html`.
    pub fn data(&self) -> Value {
        let mending = &self.mending;
        let mut data = match &self.round {
            None if mending.lacks_answer => json!({"lacks_answer": true}),
            None => return Value::Null,
            Some(Err(Failure(words))) => json!({"words": words}),
            Some(Ok(Round { repair, telling })) => {
                let fit = format!(
                    "A fix fits all that is known ({}), and may still be wrong for other calls.",
                    counted(repair.checks, "check")
                );
                json!({
                 "telling": telling.as_ref().map(|goal| display(goal, &repair.program.syntax, None)),
                 "fixes": Value::from_iter(repair.fixes.iter().map(|fix| diffs::changes(&fix.changes))),
                 "words": if repair.fixes.is_empty() { fixes::why_no_fix(repair) } else { fit },
                })
            }
        };
        (data["question"], data["example"]) =
            (mending.question().into(), mending.example().replace('`', "").into());
        data["printed"] =
            mending.misprint.as_ref().and_then(|(label, _)| label.printout()).map(Printout::text).into();
        data
    }
}
