//! The fixes that follow a verdict. They are looked for while the person reads it.

use crate::cli::Failure;
use crate::cli::mending::{Mending, Round};
use crate::oracle::Answer;
use crate::record::Printout;
use crate::report::fixes;
use crate::syntax::display;
use crate::wording::{Notation, counted};
use serde_json::{Value, json};

pub struct Fixing {
    pub mending: Mending,
    /// None until the search has been made, with all that is known by now.
    pub round: Option<Result<Round, Failure>>,
}

impl Fixing {
    pub fn tell(&mut self, answer: Option<Answer>) {
        if let Some(Ok(Round { telling: Some(goal), .. })) = &self.round {
            self.mending.settle(goal.clone(), answer);
            self.round = None;
        }
    }

    pub fn expect(&mut self, goal: &str) -> Result<(), Failure> {
        self.mending.expect(goal).map(|()| self.round = None)
    }

    /// Writes a fix, and says what it changed.
    pub fn apply(&self, number: usize) -> Result<String, Failure> {
        let repair = self.round.iter().flatten().map(|round| &round.repair).next();
        let found = repair.and_then(|repair| Some((repair.fixes.get(number)?, &repair.program)));
        let (fix, program) = found.ok_or(Failure("There is no such fix.".into()))?;
        fix.files(program)
            .try_for_each(|(path, old, new)| crate::repair::apply(path.as_ref(), old, new))
            .map_err(Failure)?;
        Ok(fixes::changes(fix, program).join("\n"))
    }

    /// For `verdict.html`.
    pub fn data(&self) -> Value {
        match &self.round {
            None => Value::Null,
            Some(Err(Failure(words))) => json!({"words": words}),
            Some(Ok(Round { repair, telling })) => json!({
                "telling": telling.as_ref().map(|goal| display(goal, &repair.program.syntax, None)),
                "misprint": self.mending.misprint.as_ref().map(|label| {
                    let call = Notation::new(&repair.program).narrow().subject(label);
                    json!({"call": call, "text": label.printout().map(Printout::text)})
                }),
                "fixes": Value::from_iter(repair.fixes.iter().map(|fix| fixes::changes(fix, &repair.program))),
                "words": match repair.fixes.is_empty() {
                    true if repair.failing == 0 && self.mending.misprint.is_some() => String::new(),
                    true => fixes::none(repair),
                    false => format!(
                        "A fix fits all that is known ({}), and may still be wrong for other calls.",
                        counted(repair.checks, "check")
                    ),
                },
            }),
        }
    }
}
