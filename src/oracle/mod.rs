//! Who answers a question: earlier answers first, then each automatic source in turn. What none of
//! them knows is for the person. Nothing here chooses a question.

mod coverage;
mod memory;
mod reference;

pub use memory::{Memory, Recall, question_key};
pub use reference::Reference;

use crate::program::Program;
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
}

impl By {
    pub fn name(self) -> &'static str {
        match self {
            By::Person => "person",
            By::Reference => "reference",
        }
    }
}

/// Something that may know what the program should do.
pub trait Source {
    fn by(&self) -> By;

    /// `None` if it does not know. `program` is the one being debugged.
    fn judge(&mut self, label: &Label, program: &Program) -> Option<Answer>;

    /// How many steps `goal` should take, if it can tell.
    fn effort(&mut self, _goal: &Term) -> Option<u64> {
        None
    }
}

#[derive(Default)]
pub struct Oracles {
    pub memory: Memory,
    pub sources: Vec<Box<dyn Source>>,
}

impl Oracles {
    /// The word of the first source that knows.
    pub fn consult(&mut self, label: &Label, program: &Program) -> Option<(Answer, By)> {
        self.sources.iter_mut().find_map(|source| Some((source.judge(label, program)?, source.by())))
    }
}
