//! The answers so far, so that no question is asked twice.
//!
//! Only the person's answers are reasoned from. Of two that contradict each other, the later stands.

use super::answer_file::AnswerFile;
use super::facts::Fact;
use super::question::{Judgement, StoredQuestion, question_key};
use super::{Answer, AnsweredBy, SourcedAnswer};
use crate::program::Program;
use crate::record::{Claim, Label};
use crate::syntax::variant_key;
use crate::wording::Notation;
use std::collections::HashMap;

#[derive(Clone)]
struct UsedAnswer {
    sourced: SourcedAnswer,
    call: String,
    /// The key of the person's answer that it follows from.
    inferred_from: Option<String>,
}

/// An answer of the person's, from this session or an earlier one.
#[derive(Clone)]
struct PersonalAnswer {
    judgement: Judgement,
    key: String,
    fact: Option<Fact>,
    /// The answers that it overruled, which stand again if it is taken back.
    displaced: Vec<PersonalAnswer>,
}

#[derive(Default)]
pub struct Memory {
    used: HashMap<String, UsedAnswer>,
    personal: Vec<PersonalAnswer>,
    /// The answers in the file that came from a reference, a specification or a test.
    automatic: HashMap<String, Judgement>,
    file: Option<AnswerFile>,
    remarks: Vec<String>,
}

fn is_pure(label: &Label, program: &Program) -> bool {
    label.history().is_none() && label.predicate.is_some_and(|predicate| program.is_pure(predicate))
}

fn are_opposed(one: Answer, other: Answer) -> bool {
    matches!((one, other), (Answer::Yes, Answer::No) | (Answer::No, Answer::Yes))
}

impl PersonalAnswer {
    fn new(judgement: Judgement) -> PersonalAnswer {
        let (key, fact) = (judgement.question.key(), Fact::from_judgement(&judgement));
        PersonalAnswer { judgement, key, fact, displaced: Vec::new() }
    }

    fn settles(&self, question: &StoredQuestion, key: &str, is_pure: bool) -> Option<Answer> {
        if self.key == key {
            return Some(self.judgement.answer);
        }
        let (asked, answer) = (&self.judgement.question, self.fact.as_ref()?.settles(question, is_pure)?);
        let is_same_database = variant_key(&asked.database_before) == variant_key(&question.database_before);
        (asked.module == question.module && is_same_database).then_some(answer)
    }

    fn contradicts(&self, other: &PersonalAnswer, is_pure: bool) -> bool {
        let answer = self.settles(&other.judgement.question, &other.key, is_pure);
        answer.is_some_and(|answer| are_opposed(answer, other.judgement.answer))
    }

    /// The text completes "you said that ...".
    fn in_words(&self, program: &Program) -> String {
        let Judgement { question, answer, .. } = &self.judgement;
        let (yes, no) = match &question.claim {
            Claim::Proved(_) => ("is true", "is false"),
            Claim::Answers { answers, .. } if answers.is_empty() => ("should fail", "should not fail"),
            Claim::Answers { .. } | Claim::FirstAnswers(_) => {
                ("gave all its answers", "did not give all its answers")
            }
            Claim::Raises(_) => ("should raise an error", "should not raise its error"),
            Claim::Endless => ("should run for ever", "should end"),
            Claim::Behaviour(_) => ("did as it should", "did not do as it should"),
        };
        let finding = match answer {
            Answer::Yes => yes,
            Answer::No => no,
            Answer::Inadmissible => "is inadmissible",
        };
        let is_proved = matches!(question.claim, Claim::Proved(_));
        format!("{} {finding}", Notation::new(program).narrow().snapshot(question.subject(), is_proved))
    }
}

impl Memory {
    /// A memory that starts with what `file` held, and keeps it up to date.
    pub fn kept_in(file: AnswerFile, earlier: Vec<Judgement>) -> Memory {
        let (personal, automatic): (Vec<_>, Vec<_>) =
            earlier.into_iter().partition(|one| one.answered_by == AnsweredBy::Person);
        Memory {
            personal: personal.into_iter().map(PersonalAnswer::new).collect(),
            automatic: automatic.into_iter().map(|one| (one.question.key(), one)).collect(),
            file: Some(file),
            ..Memory::default()
        }
    }

    /// A copy that knows as much, and writes no file.
    pub fn fork(&self) -> Memory {
        let (used, personal, automatic) = (self.used.clone(), self.personal.clone(), self.automatic.clone());
        Memory { used, personal, automatic, ..Memory::default() }
    }

    /// This session's answer, and whether it holds: an automatic answer holds only for the same call.
    pub fn recall(&self, label: &Label, program: &Program) -> Option<(SourcedAnswer, bool)> {
        let used = self.used.get(&question_key(label, program))?;
        Some((used.sourced, used.sourced.answered_by == AnsweredBy::Person || used.call == label.call.key()))
    }

    /// The answer that follows from earlier ones. The person's overrule `fresh`, which overrules the rest.
    pub(super) fn infer(
        &mut self,
        label: &Label,
        program: &Program,
        fresh: Option<SourcedAnswer>,
        may_ask_reference: bool,
    ) -> Option<SourcedAnswer> {
        if (self.personal.is_empty() && self.automatic.is_empty()) || label.is_abridged() {
            return None;
        }
        let (question, is_pure) = (StoredQuestion::of(label, program), is_pure(label, program));
        let key = question.key();
        let settles = |earlier| Some((earlier, PersonalAnswer::settles(earlier, &question, &key, is_pure)?));
        let mut settled = Vec::from_iter(self.personal.iter().filter_map(settles));
        settled.sort_by_key(|(earlier, _)| earlier.key != key);
        let (answer, author, inferred_from) = match settled.first() {
            Some(&(earlier, answer)) => {
                if let Some((other, _)) = settled.iter().find(|(_, other)| are_opposed(answer, *other)) {
                    let (one, other) = (earlier.in_words(program), other.in_words(program));
                    let remark =
                        format!("Two earlier answers contradict each other: that {one}, and that {other}.");
                    self.remarks.push(remark);
                    return None;
                }
                if let Some(other) = fresh.filter(|other| are_opposed(answer, other.answer)) {
                    let (source, said) = (other.answered_by.name(), earlier.in_words(program));
                    let remark = format!(
                        "The {source} contradicts your earlier answer that {said}. Your answer stands."
                    );
                    self.remarks.push(remark);
                }
                (answer, AnsweredBy::Person, Some(earlier.key.clone()))
            }
            None => {
                let stored = self.automatic.get(&key)?;
                let is_allowed = may_ask_reference || stored.answered_by != AnsweredBy::Reference;
                let holds_for_this_call = (is_pure && stored.answer != Answer::Inadmissible)
                    || stored.question.call.key() == question.call.key();
                let stands = fresh.is_none_or(|fresh| fresh.answer == stored.answer);
                let is_usable = is_allowed && holds_for_this_call && stands;
                is_usable.then_some((stored.answer, stored.answered_by, None))?
            }
        };
        let sourced = SourcedAnswer { answer, answered_by: AnsweredBy::Memory, author };
        self.used.insert(key, UsedAnswer { sourced, call: label.call.key(), inferred_from });
        Some(sourced)
    }

    pub fn note(&mut self, label: &Label, program: &Program, sourced: SourcedAnswer) {
        if label.is_abridged() {
            return;
        }
        let (mut question, SourcedAnswer { answer, answered_by, .. }) =
            (StoredQuestion::of(label, program), sourced);
        let key = question.key();
        // How a pure goal was called has no bearing on its truth, and would only clutter the file.
        if self.file.is_some() && answer != Answer::Inadmissible && is_pure(label, program) {
            question.call = question.subject().clone();
        }
        let judgement = Judgement { question, answer, answered_by };
        match (answered_by, &mut self.file) {
            // No file can say what a process read, so this lasts only as long as the session.
            _ if label.has_open_streams() => {}
            (AnsweredBy::Person, _) => self.add_personal(PersonalAnswer::new(judgement), label, program),
            (AnsweredBy::Memory, _) | (_, None) => {}
            (_, Some(file)) => {
                let outdated = self.automatic.insert(key.clone(), judgement.clone());
                file.change(outdated.as_ref().as_slice(), &[&judgement]);
            }
        }
        self.used.insert(key, UsedAnswer { sourced, call: label.call.key(), inferred_from: None });
    }

    /// Adds an answer of the person's, in place of the earlier ones that it repeats or contradicts.
    fn add_personal(&mut self, new: PersonalAnswer, label: &Label, program: &Program) {
        let is_pure = is_pure(label, program);
        let clashes = |old: &PersonalAnswer| old.contradicts(&new, is_pure) || new.contradicts(old, is_pure);
        let displaced: Vec<PersonalAnswer> =
            self.personal.extract_if(.., |old| old.key == new.key || clashes(old)).collect();
        for old in displaced.iter().filter(|old| clashes(old)) {
            let (new_text, old_text) = (new.in_words(program), old.in_words(program));
            let remark = format!(
                "That {new_text} contradicts your earlier answer that {old_text}. The new answer stands."
            );
            self.remarks.push(remark);
            self.used.retain(|key, used| used.inferred_from.as_ref().unwrap_or(key) != &old.key);
        }
        if let Some(file) = &mut self.file {
            file.change(&Vec::from_iter(displaced.iter().map(|old| &old.judgement)), &[&new.judgement]);
        }
        self.personal.push(PersonalAnswer { displaced, ..new });
    }

    /// Takes back the answer to a question, from the file too. If it only followed from an answer of the
    /// person's, that one goes, with all else that followed from it.
    pub fn forget(&mut self, label: &Label, program: &Program) {
        let asked = question_key(label, program);
        let key = self.used.remove(&asked).and_then(|used| used.inferred_from).unwrap_or(asked);
        self.used.retain(|other, used| used.inferred_from.as_ref().unwrap_or(other) != &key);
        let mut taken: Vec<Judgement> = Vec::from_iter(self.automatic.remove(&key));
        let mut restored = Vec::new();
        for personal in self.personal.extract_if(.., |personal| personal.key == key) {
            taken.push(personal.judgement);
            restored.extend(personal.displaced);
        }
        if let Some(file) = &mut self.file {
            file.change(&Vec::from_iter(&taken), &Vec::from_iter(restored.iter().map(|old| &old.judgement)));
        }
        self.personal.extend(restored);
    }

    /// The contradictions that have come to light since this was last asked, as sentences.
    pub fn take_remarks(&mut self) -> Vec<String> {
        std::mem::take(&mut self.remarks)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::PredicateId;
    use crate::runtime::engine::Snapshot;

    fn proved(goal: &str, program: &Program) -> Label {
        let goal = Snapshot::of(program.read_goal(goal).unwrap());
        let (predicate, claim) = (Some(PredicateId::at(0)), Claim::Proved(goal.clone()));
        Label { predicate, call: goal, database_before: Default::default(), claim, database_after: None }
    }

    fn inferred(memory: &mut Memory, label: &Label, program: &Program) -> Option<Answer> {
        memory.infer(label, program, None, true).map(|sourced| sourced.answer)
    }

    #[test]
    fn undo_brings_back_what_an_answer_displaced_in_the_file_too() {
        let (program, folder) =
            (Program::from_text("p.pl", "p(_).", None).unwrap(), tempfile::tempdir().unwrap());
        let path = folder.path().join("answers.pl");
        let (file, earlier) =
            AnswerFile::open(program.system.clone(), &path, |warning| panic!("{warning}")).unwrap();
        let mut memory = Memory::kept_in(file, earlier);
        let [all, one, two] = ["p(X)", "p(1)", "p(2)"].map(|goal| proved(goal, &program));
        memory.note(&all, &program, SourcedAnswer::new(Answer::Yes, AnsweredBy::Person));
        let text_before = std::fs::read_to_string(&path).unwrap();

        memory.note(&one, &program, SourcedAnswer::new(Answer::No, AnsweredBy::Person));
        let remark =
            "That p(1) is false contradicts your earlier answer that p(A) is true. The new answer stands.";
        assert_eq!(memory.take_remarks(), [remark]);
        assert_eq!(inferred(&mut memory, &two, &program), None);
        assert!(!std::fs::read_to_string(&path).unwrap().contains("p(A)"));

        memory.forget(&one, &program);
        assert_eq!(std::fs::read_to_string(&path).unwrap(), text_before);
        assert_eq!(inferred(&mut memory, &one, &program), Some(Answer::Yes));
        assert_eq!(inferred(&mut memory, &two, &program), Some(Answer::Yes));

        memory.forget(&one, &program);
        assert!(memory.recall(&two, &program).is_none());
        assert!(!std::fs::read_to_string(&path).unwrap().contains("p(A)"));
    }

    #[test]
    fn nothing_follows_from_an_inadmissible_call() {
        let (program, mut memory) = (Program::from_text("p.pl", "p(_).", None).unwrap(), Memory::default());
        let [all, one] = ["p(X)", "p(1)"].map(|goal| proved(goal, &program));
        memory.note(&all, &program, SourcedAnswer::new(Answer::Inadmissible, AnsweredBy::Person));
        assert_eq!(inferred(&mut memory, &all, &program), Some(Answer::Inadmissible));
        assert_eq!(inferred(&mut memory, &one, &program), None);
    }
}
