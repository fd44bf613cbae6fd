//! Every reply of the person about one symptom, in order. All that follows from the replies is worked out from
//! this log, so to undo a reply is to remove its entry.

use crate::diagnose::{Question, Reply};
use crate::oracle::Answer;
use crate::oracle::judge::Check;
use crate::syntax::Term;

pub enum Entry {
    /// A reply to the session, which keeps the details.
    Session,
    /// A reply to a question about the inside of the blamed clause.
    Inside(Reply),
    /// What the program should do, said after the verdict.
    Intent(Intent),
    Race(RaceReply),
}

pub enum Intent {
    /// This must pass. It replaces what was known of the same call's answers or output.
    Result(Check),
    /// Whether this goal is true. None if the person skipped the question.
    Truth(Term, Option<Answer>),
}

pub struct RaceReply {
    pub lane: usize,
    pub question: Question,
    /// None for a skip.
    pub answer: Option<Answer>,
}

/// A reply in words, for a list of answers.
#[derive(Clone)]
pub struct Statement {
    pub answer: Answer,
    pub text: String,
}

impl Statement {
    pub fn new(answer: Answer, text: impl Into<String>) -> Statement {
        Statement { answer, text: text.into() }
    }
}

/// An entry has a statement if it says something of the program, and answers no numbered question of the session.
#[derive(Default)]
pub struct Log(pub Vec<(Entry, Option<Statement>)>);

impl Log {
    /// Updates the log for a session that now has `count` replies, and drops the replies about its verdict.
    pub fn follow_session(&mut self, count: usize) {
        let mut seen = 0;
        self.0.retain(|(entry, _)| match entry {
            Entry::Session => {
                seen += 1;
                seen <= count
            }
            Entry::Race(_) => true,
            Entry::Inside(_) | Entry::Intent(_) => false,
        });
        self.0.extend((seen..count).map(|_| (Entry::Session, None)));
    }

    pub fn inside_replies(&self) -> impl Iterator<Item = &Reply> {
        self.0
            .iter()
            .filter_map(|(entry, _)| if let Entry::Inside(reply) = entry { Some(reply) } else { None })
    }

    pub fn intents(&self) -> impl Iterator<Item = &Intent> {
        self.0
            .iter()
            .filter_map(|(entry, _)| if let Entry::Intent(intent) = entry { Some(intent) } else { None })
    }

    pub fn race_replies(&self) -> impl Iterator<Item = &RaceReply> {
        self.0.iter().filter_map(|(entry, _)| if let Entry::Race(reply) = entry { Some(reply) } else { None })
    }
}
