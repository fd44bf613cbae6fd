//! Who answers a question: earlier answers first, then assertions, tests and a reference. What none of
//! them knows is for the person. Nothing here chooses a question.

mod answer_file;
mod answer_format;
mod coverage;
mod expected;
mod facts;
pub mod judge;
mod memory;
mod question;
mod reference;
mod regression;
mod similar;
mod source;
mod spec;
mod suite;
mod test_suspicion;

pub use answer_file::AnswerFile;
pub use expected::ExpectedAnswers;
pub use judge::last_claim;
pub use memory::Memory;
pub use question::question_key;
pub use reference::{Blame, Reference, Review, TextComparison};
pub use regression::regression_tests;
pub use similar::{Examples, alike, similar, size, smaller};
pub use source::{Answer, AnswerSource, AnsweredBy, Warn};
pub use spec::Spec;
pub use suite::Suite;
pub use test_suspicion::TestSuspicion;

use crate::program::{ClauseId, Program};
use crate::record::{Claim, Label};
use crate::runtime::engine::Snapshot;
use std::cell::RefCell;
use std::rc::Rc;

/// An answer, and where it comes from.
#[derive(Clone, Copy)]
pub struct SourcedAnswer {
    pub answer: Answer,
    pub by: AnsweredBy,
    /// Who gave it first, or gave the answer that it follows from.
    pub author: AnsweredBy,
}

impl SourcedAnswer {
    pub fn new(answer: Answer, by: AnsweredBy) -> SourcedAnswer {
        SourcedAnswer { answer, by, author: by }
    }
}

#[derive(Clone, Copy)]
pub enum Knowledge {
    /// This very question has had its answer since cutset started.
    Old(SourcedAnswer),
    New(SourcedAnswer),
    Lacking,
}

impl Knowledge {
    pub fn word(&self) -> Option<SourcedAnswer> {
        if let Knowledge::Old(word) | Knowledge::New(word) = self { Some(*word) } else { None }
    }
}

#[derive(Default)]
pub struct Oracles {
    pub memory: Memory,
    pub sources: Vec<Box<dyn AnswerSource>>,
    /// The assertions, which are among the sources too.
    pub spec: Option<Rc<RefCell<Spec>>>,
    /// What the query should give, which is among the sources too.
    pub expected: Option<Rc<ExpectedAnswers>>,
    pub reference: Option<Reference>,
    /// The clauses that failing tests point to, each with how many times as suspect it is as another.
    pub ranked: Vec<(ClauseId, f64)>,
}

impl Oracles {
    /// Whether anything but the person can answer.
    pub fn are_automatic(&self) -> bool {
        !self.sources.is_empty() || self.reference.is_some()
    }

    /// What is known without the person. The memory keeps it.
    pub fn consult(&mut self, label: &Label, program: &Program, heeds_reference: bool) -> Knowledge {
        let earlier = match self
            .memory
            .recall(label, program)
            .filter(|(word, _)| heeds_reference || word.author != AnsweredBy::Reference)
        {
            Some((word, true)) => return Knowledge::Old(word),
            other => other.map(|(word, _)| word.answer),
        };
        let fresh = self.consult_sources(label, program, heeds_reference);
        if let Some(word) = self.memory.infer(label, program, fresh, heeds_reference) {
            return if Some(word.answer) == earlier { Knowledge::Old(word) } else { Knowledge::New(word) };
        }
        match fresh {
            Some(word) if Some(word.answer) == earlier => Knowledge::Old(word),
            Some(word) => {
                self.memory.note(label, program, word);
                Knowledge::New(word)
            }
            None => Knowledge::Lacking,
        }
    }

    pub fn tested(&mut self, program: &Program) -> TestSuspicion {
        TestSuspicion::new(
            self.sources.iter_mut().flat_map(|source| source.tested_clauses(program)),
            &self.ranked,
        )
    }

    /// The word of the first source that knows.
    pub fn consult_sources(
        &mut self,
        label: &Label,
        program: &Program,
        heeds_reference: bool,
    ) -> Option<SourcedAnswer> {
        let word = |source: &mut Box<dyn AnswerSource>| {
            let answer = source.judge(label, program).or_else(|| {
                // No manner of giving a false answer is right.
                let Claim::Behaviour(manner) = &label.claim else { return None };
                let proved = |answer: &Snapshot| Label {
                    claim: Claim::Proved(answer.clone()),
                    after: None,
                    ..label.clone()
                };
                let mut words =
                    manner.answers().iter().filter_map(|answer| source.judge(&proved(answer), program));
                words.find(|&answer| answer == Answer::No)
            });
            Some(SourcedAnswer::new(answer?, source.by()))
        };
        self.sources.iter_mut().filter(|_| !label.is_open()).find_map(word).or_else(|| {
            let reference = self.reference.as_mut().filter(|_| heeds_reference)?;
            Some(SourcedAnswer::new(reference.judge(label, program)?, AnsweredBy::Reference))
        })
    }
}
