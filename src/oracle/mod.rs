//! Who answers a question: earlier answers first, then assertions, tests and a reference. What none of
//! them knows is for the person. Nothing here chooses a question.

mod answer_file;
mod answer_format;
mod checkout;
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
pub use checkout::Checkout;
pub use expected::ExpectedAnswers;
pub use judge::last_claim;
pub use memory::Memory;
pub use question::question_key;
pub use reference::{Blame, Reference, Review, TextComparison};
pub use regression::regression_tests;
pub use similar::{Examples, alike, from_facts, similar, size, smaller};
pub use source::{Answer, AnswerSource, AnsweredBy, Warn};
pub use spec::Spec;
pub use suite::Suite;
pub use test_suspicion::TestSuspicion;

use crate::program::{ClauseId, Program};
use crate::record::{Claim, Label};
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct SourcedAnswer {
    pub answer: Answer,
    pub answered_by: AnsweredBy,
    /// Who gave it first, or gave the answer that it follows from.
    pub author: AnsweredBy,
}

impl SourcedAnswer {
    pub fn new(answer: Answer, answered_by: AnsweredBy) -> SourcedAnswer {
        SourcedAnswer { answer, answered_by, author: answered_by }
    }
}

/// What the oracles know about a question.
#[derive(Clone, Copy)]
pub enum Knowledge {
    /// This very question has had its answer since cutset started.
    Old(SourcedAnswer),
    New(SourcedAnswer),
    Unknown,
}

impl Knowledge {
    pub fn answer(&self) -> Option<SourcedAnswer> {
        if let Knowledge::Old(known) | Knowledge::New(known) = self { Some(*known) } else { None }
    }
}

/// Everything that can answer a question in the person's place.
#[derive(Default)]
pub struct Oracles {
    pub memory: Memory,
    pub sources: Vec<Box<dyn AnswerSource>>,
    /// The assertions, which are among the sources too.
    pub spec: Option<Rc<RefCell<Spec>>>,
    /// What the query should give, which is among the sources too.
    pub expected: Option<Rc<ExpectedAnswers>>,
    pub reference: Option<Reference>,
    /// The clauses that failing tests point to, each with a factor for its suspicion.
    pub ranked: Vec<(ClauseId, f64)>,
}

impl Oracles {
    /// Whether anything but the person can answer.
    pub fn are_automatic(&self) -> bool {
        !self.sources.is_empty() || self.reference.is_some()
    }

    /// Asks the memory, and then the sources. A new answer is stored in the memory.
    pub fn consult(&mut self, label: &Label, program: &Program, may_ask_reference: bool) -> Knowledge {
        let recalled = self.memory.recall(label, program);
        let earlier =
            match recalled.filter(|(known, _)| may_ask_reference || known.author != AnsweredBy::Reference) {
                Some((known, true)) => return Knowledge::Old(known),
                other => other.map(|(known, _)| known.answer),
            };
        let fresh = self.consult_sources(label, program, may_ask_reference);
        let inferred = self.memory.infer(label, program, fresh, may_ask_reference);
        let Some(known) = inferred.or(fresh) else { return Knowledge::Unknown };
        if Some(known.answer) == earlier {
            return Knowledge::Old(known);
        } else if inferred.is_none() {
            self.memory.note(label, program, known);
        }
        Knowledge::New(known)
    }

    pub fn tested(&mut self, program: &Program) -> TestSuspicion {
        let tested = self.sources.iter_mut().flat_map(|source| source.tested_clauses(program));
        TestSuspicion::new(tested, &self.ranked)
    }

    pub fn consult_sources(
        &mut self,
        label: &Label,
        program: &Program,
        may_ask_reference: bool,
    ) -> Option<SourcedAnswer> {
        let ask = |source: &mut Box<dyn AnswerSource>| {
            let answer = source.judge(label, program).or_else(|| {
                // A call that gives a false answer is wrong, whatever else the question is about.
                let Claim::Behaviour(behaviour) = &label.claim else { return None };
                let claims = behaviour.answers().iter().cloned().map(Claim::Proved);
                let mut proofs = claims.map(|claim| Label { claim, database_after: None, ..label.clone() });
                proofs.any(|proof| source.judge(&proof, program) == Some(Answer::No)).then_some(Answer::No)
            });
            Some(SourcedAnswer::new(answer?, source.answered_by()))
        };
        self.sources.iter_mut().filter(|_| !label.has_open_streams()).find_map(ask).or_else(|| {
            let reference = self.reference.as_mut().filter(|_| may_ask_reference)?;
            Some(SourcedAnswer::new(reference.judge(label, program)?, AnsweredBy::Reference))
        })
    }
}
