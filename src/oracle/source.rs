//! An answer to a question, and who can give one.

use crate::program::{ClauseId, LoadError, Program};
use crate::record::Label;

/// For every kind of question, `Yes` says that the call did as it should.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    /// The call should never have been made, so it is neither right nor wrong.
    Inadmissible,
}

impl Answer {
    pub fn name(self) -> &'static str {
        match self {
            Answer::Yes => "yes",
            Answer::No => "no",
            Answer::Inadmissible => "inadmissible",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnsweredBy {
    Person,
    Reference,
    Spec,
    Test,
    /// It was given in another session, or follows from what the person has said.
    Memory,
}

impl AnsweredBy {
    pub fn name(self) -> &'static str {
        match self {
            AnsweredBy::Person => "person",
            AnsweredBy::Reference => "reference",
            AnsweredBy::Spec => "spec",
            AnsweredBy::Test => "test",
            AnsweredBy::Memory => "memory",
        }
    }
}

/// Tells the user of a problem that loses answers but does not end the dialogue.
pub type Warn = fn(&str);

/// An oracle: something that may know what the program should do.
pub trait AnswerSource {
    fn answered_by(&self) -> AnsweredBy;

    /// Called before any question, so that a source that does not fit the program is reported early.
    fn prepare(&mut self, _program: &Program) -> Result<(), LoadError> {
        Ok(())
    }

    /// `None` if it does not know. `program` is the one being debugged.
    fn judge(&mut self, label: &Label, program: &Program) -> Option<Answer>;

    /// The clauses of `program` that it has seen to work.
    fn tested_clauses(&mut self, _program: &Program) -> Vec<ClauseId> {
        Vec::new()
    }
}
