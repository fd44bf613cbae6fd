//! The answers that stand: every one that the dialogue, the race or the fixes rely on, whenever it was given.
//! Each of the person's can be taken back.

use super::debugging::Debugging;
use super::log::{Entry, Statement};
use super::{Result, Workbench};
use crate::diagnose::AskedQuestion;
use crate::oracle::{Answer, AnsweredBy, SourcedAnswer, question_key};
use crate::record::Label;
use crate::report::supporting_answers;
use std::collections::HashSet;
use std::rc::Rc;

/// An oracle may give thousands of answers. Only so many of the last are listed, and as many that a verdict
/// rests on.
const MAX_AUTOMATIC: usize = 50;

pub struct StandingAnswer {
    pub statement: Statement,
    /// Where it comes from, in words. Empty if the person gave it in this dialogue.
    pub origin: &'static str,
    pub supports_verdict: bool,
    /// None for an oracle's answer, since that would only come again.
    withdrawal: Option<Withdrawal>,
}

enum Withdrawal {
    Symptom(Rc<Label>),
    /// It answers the session's question with this number.
    Numbered(usize),
    /// It was given before, so only the memory holds it.
    Remembered(Rc<Label>),
    /// It is the entry at this position of the log.
    Logged(usize),
}

impl StandingAnswer {
    pub fn can_be_taken_back(&self) -> bool {
        self.withdrawal.is_some()
    }
}

impl Workbench {
    /// The symptom, the answers from before, those to numbered questions, and then the other replies.
    pub fn standing_answers(&self) -> Vec<StandingAnswer> {
        let Some(Debugging { session, log, race, .. }) = &self.debugging else { return Vec::new() };
        let (program, numbered) = (self.program(), session.asked());
        let key = |label: &Label| question_key(label, program);
        let is_personal = |by| matches!(by, AnsweredBy::Person | AnsweredBy::Memory);
        let supports = session.report.rests_on.iter().map(|support| &support.asked).enumerate();
        let supports =
            supports.filter(|(index, asked)| *index < MAX_AUTOMATIC || is_personal(asked.answered_by));
        let supports = Vec::from_iter(supports.map(|(_, asked)| &*asked.label));
        let is_support = |label: &Label| supports.iter().any(|support| std::ptr::eq(*support, label));
        let support_keys = HashSet::<String>::from_iter(supports.iter().map(|label| key(label)));
        let standing = |asked: &AskedQuestion, origin, withdrawal| StandingAnswer {
            statement: Statement::new(asked.answer, supporting_answers::statement(asked, program)),
            origin,
            supports_verdict: support_keys.contains(&key(&asked.label)),
            withdrawal,
        };

        let (mut given, mut listed) = (Vec::new(), HashSet::new());
        for (index, asked) in numbered.iter().enumerate() {
            let is_personal = is_personal(asked.answered_by);
            if is_personal || index + MAX_AUTOMATIC >= numbered.len() || is_support(&asked.label) {
                let origin = match asked.answered_by {
                    AnsweredBy::Person => "",
                    AnsweredBy::Memory => "from an earlier answer",
                    oracle => oracle.name(),
                };
                given.push(standing(asked, origin, is_personal.then_some(Withdrawal::Numbered(index + 1))));
                // A no for several calls says nothing of any one of them.
                if asked.answer == Answer::Yes || (asked.others.is_empty() && asked.whole_calls.is_empty()) {
                    listed.extend([&asked.label].into_iter().chain(&asked.others).map(|label| key(label)));
                }
            }
        }
        listed.extend(
            log.race_replies()
                .filter(|reply| reply.answer.is_some() && reply.question.is_about_one_call())
                .map(|reply| key(&reply.question.label)),
        );

        let in_lanes = race.iter().flat_map(|race| race.judged());
        let in_lanes =
            in_lanes.filter_map(|label| Some((label, self.oracles.memory.recall(label, program)?.0)));
        let mut all = Vec::new();
        for (index, (label, SourcedAnswer { answer, author, .. })) in
            session.answers().chain(in_lanes).enumerate()
        {
            if (author != AnsweredBy::Person && !is_support(label)) || !listed.insert(key(label)) {
                continue;
            }
            let (label, (others, whole_calls, unpicked)) = (Rc::new(label.clone()), Default::default());
            let (origin, withdrawal) = match author {
                AnsweredBy::Person if index == 0 && answer == Answer::No => {
                    ("the symptom", Some(Withdrawal::Symptom(label.clone())))
                }
                AnsweredBy::Person => ("said earlier", Some(Withdrawal::Remembered(label.clone()))),
                oracle => (oracle.name(), None),
            };
            let asked = AskedQuestion { label, others, whole_calls, unpicked, answer, answered_by: author };
            all.push(standing(&asked, origin, withdrawal));
        }
        all.extend(given);
        all.extend(log.0.iter().enumerate().filter_map(|(position, (entry, statement))| {
            let origin = match entry {
                Entry::Session => "",
                Entry::Inside(_) => "inside the clause",
                Entry::Intent(_) => "for the fix",
                Entry::Race(_) => "in the race",
            };
            let withdrawal = Some(Withdrawal::Logged(position));
            Some(StandingAnswer {
                statement: statement.clone()?,
                origin,
                supports_verdict: false,
                withdrawal,
            })
        }));
        all
    }

    /// Takes back the answer at this index of `standing_answers`. With none, that is the last reply of this
    /// dialogue, or else the last answer that it has from before.
    pub fn take_back(&mut self, index: Option<usize>) -> Result<()> {
        let mut withdrawals = self.standing_answers().into_iter().map(|answer| answer.withdrawal);
        let withdrawal = match (index, self.current()?.log.0.len()) {
            (Some(index), _) => withdrawals.nth(index).flatten(),
            (None, 0) => withdrawals.flatten().rfind(|last| !matches!(last, Withdrawal::Symptom(_))),
            (None, length) => Some(Withdrawal::Logged(length - 1)),
        };
        match withdrawal.ok_or("There is no answer to take back.")? {
            Withdrawal::Symptom(label) => {
                self.oracles.memory.forget(&label, self.engine.program());
                self.stop_debugging();
                return Ok(());
            }
            Withdrawal::Numbered(number) => self.undo(Some(number))?,
            Withdrawal::Remembered(label) => self.oracles.memory.forget(&label, self.engine.program()),
            Withdrawal::Logged(position) => self.take_back_entry(position)?,
        }
        self.drop_forgotten_answers();
        Ok(())
    }

    /// A reply in the race, or for the fix, stands by itself. Any other takes along those after it, which
    /// answer questions that came of it.
    fn take_back_entry(&mut self, position: usize) -> Result<()> {
        let log = &mut self.current()?.log.0;
        if matches!(log[position].0, Entry::Race(_) | Entry::Intent(_)) {
            log[position..].rotate_left(1);
            return self.undo(None);
        }
        while self.current()?.log.0.len() > position {
            self.undo(None)?;
        }
        Ok(())
    }

    /// Starts the race again from its symptom, and the dialogue too if it has used an answer that is now
    /// forgotten. The other answers are in the memory, and are not asked for again.
    fn drop_forgotten_answers(&mut self) {
        let (Some(debugging), program) = (&mut self.debugging, self.engine.program()) else { return };
        let is_forgotten = |(label, said): (&Label, SourcedAnswer)| {
            said.author == AnsweredBy::Person
                && !label.is_abridged()
                && self.oracles.memory.recall(label, program).is_none()
        };
        if debugging.session.answers().any(is_forgotten)
            && let Some(session) = debugging.session.with_strategy(&self.settings.strategy)
        {
            debugging.session = session;
            debugging.tree_browser.reset();
            debugging.follow_session();
        }
        debugging.restart_race();
    }
}
