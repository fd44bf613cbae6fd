//! Who answers a question: earlier answers first, then each automatic source in turn. What none of
//! them knows is for the person. Nothing here chooses a question.

mod answer_file;
mod answer_format;
mod coverage;
mod facts;
mod memory;
mod question;
mod reference;
mod regression;
mod spec;
mod suite;
mod tested;

pub use answer_file::AnswerFile;
pub use memory::{Memory, Recall};
pub use question::question_key;
pub use reference::Reference;
pub use regression::regression_tests;
pub use spec::Spec;
pub use suite::Suite;
pub use tested::Tested;

use crate::program::{LoadError, Program};
use crate::record::Label;
use crate::syntax::Term;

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
pub enum By {
    Person,
    Reference,
    Spec,
    Test,
    /// It was given in another session, or follows from what the person has said.
    Memory,
}

impl By {
    pub fn name(self) -> &'static str {
        match self {
            By::Person => "person",
            By::Reference => "reference",
            By::Spec => "spec",
            By::Test => "test",
            By::Memory => "memory",
        }
    }
}

/// Tells the user of trouble that costs answers, and does not end the dialogue.
pub type Warn = fn(&str);

/// Something that may know what the program should do.
pub trait Source {
    fn by(&self) -> By;

    /// Meets the program before any question, so that what does not fit it shows early.
    fn prepare(&mut self, _program: &Program) -> Result<(), LoadError> {
        Ok(())
    }

    /// `None` if it does not know. `program` is the one being debugged.
    fn judge(&mut self, label: &Label, program: &Program) -> Option<Answer>;

    /// How many steps `goal` should take, if it can tell.
    fn effort(&mut self, _goal: &Term) -> Option<u64> {
        None
    }

    /// The clauses of `program` that it has seen to work.
    fn tested_clauses(&mut self, _program: &Program) -> Vec<usize> {
        Vec::new()
    }
}

#[derive(Default)]
pub struct Oracles {
    pub memory: Memory,
    pub sources: Vec<Box<dyn Source>>,
}

impl Oracles {
    /// What follows from earlier answers, or else the word of a source.
    pub fn consult(&mut self, label: &Label, program: &Program) -> Option<(Answer, By)> {
        let fresh = self.consult_sources(label, program);
        self.memory.infer(label, program, fresh).map(|answer| (answer, By::Memory)).or(fresh)
    }

    pub fn tested(&mut self, program: &Program) -> Tested {
        self.sources.iter_mut().flat_map(|source| source.tested_clauses(program)).collect()
    }

    /// The word of the first source that knows.
    pub fn consult_sources(&mut self, label: &Label, program: &Program) -> Option<(Answer, By)> {
        self.sources.iter_mut().find_map(|source| Some((source.judge(label, program)?, source.by())))
    }
}
