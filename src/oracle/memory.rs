//! The answers so far, so that no question is asked twice.

use super::{Answer, By};
use crate::program::Program;
use crate::record::{Claim, Label};
use crate::syntax::{Syntax, Term, name_variables, writeq};
use std::collections::HashMap;

struct Entry {
    answer: Answer,
    by: By,
    /// The call as it was made.
    call: String,
}

#[derive(Default)]
pub struct Memory {
    entries: HashMap<String, Entry>,
    /// The key of each of the person's answers, oldest first, with the entry that it replaced.
    given: Vec<(String, Option<Entry>)>,
}

pub enum Recall {
    Known(Answer),
    /// A program gave this answer when the goal came from another call. A predicate with a cut can
    /// give another now.
    FromOtherCall(Answer),
    Unknown,
}

fn text(term: &Term) -> String {
    writeq(&name_variables(term), &Syntax::swi())
}

/// Equal for two labels just when they ask the same.
pub fn question_key(label: &Label, program: &Program) -> String {
    let module = label
        .predicate
        .map_or("user", |predicate| &program.modules[program.predicates[predicate].module].name);
    let detail = match &label.claim {
        Claim::Answers { answers, ordered } => {
            format!(
                "{ordered} {}",
                answers.iter().map(|answer| text(&answer.to_term())).collect::<Vec<_>>().join(";")
            )
        }
        Claim::Raises(ball) => text(ball.args().first().unwrap_or(ball)),
        Claim::Proved(_) | Claim::Unlisted | Claim::Endless => String::new(),
    };
    let effect = label.effect().map(text).unwrap_or_default();
    format!(
        "{} {module}:{} {detail} {} {effect}",
        label.kind(),
        text(&label.subject().to_term()),
        text(&label.before)
    )
}

impl Memory {
    pub fn recall(&self, label: &Label, program: &Program) -> Recall {
        let Some(entry) = self.entries.get(&question_key(label, program)) else { return Recall::Unknown };
        if entry.by == By::Person || entry.call == text(&label.call.to_term()) {
            Recall::Known(entry.answer)
        } else {
            Recall::FromOtherCall(entry.answer)
        }
    }

    pub fn note(&mut self, label: &Label, program: &Program, answer: Answer, by: By) {
        let key = question_key(label, program);
        let replaced =
            self.entries.insert(key.clone(), Entry { answer, by, call: text(&label.call.to_term()) });
        if by == By::Person {
            self.given.push((key, replaced));
        }
    }

    /// Notes that the user has complained of this outcome. That is no answer for `forget_last`.
    pub fn note_symptom(&mut self, label: &Label, program: &Program) {
        let entry = Entry { answer: Answer::No, by: By::Person, call: text(&label.call.to_term()) };
        self.entries.insert(question_key(label, program), entry);
    }

    /// Takes back the person's last answer. False if there is none.
    pub fn forget_last(&mut self) -> bool {
        let Some((key, replaced)) = self.given.pop() else { return false };
        match replaced {
            Some(entry) => self.entries.insert(key, entry),
            None => self.entries.remove(&key),
        };
        true
    }
}
