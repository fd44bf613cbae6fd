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

/// An answer that was used in this session.
#[derive(Clone)]
struct Met {
    word: SourcedAnswer,
    /// The call as it was made.
    call: String,
    /// The key of the person's answer that it follows from.
    ground: Option<String>,
}

/// An answer of the person's, from this session or an earlier one.
#[derive(Clone)]
struct Recollection {
    judgement: Judgement,
    key: String,
    fact: Option<Fact>,
    /// The answers that it overruled, which stand again if it is taken back.
    displaced: Vec<Recollection>,
}

#[derive(Default)]
pub struct Memory {
    met: HashMap<String, Met>,
    said: Vec<Recollection>,
    /// The answers of programs that are in the file.
    heard: HashMap<String, Judgement>,
    file: Option<AnswerFile>,
    remarks: Vec<String>,
}

fn is_pure(label: &Label, program: &Program) -> bool {
    label.history().is_none() && label.predicate.is_some_and(|predicate| program.is_pure(predicate))
}

fn are_opposed(one: Answer, other: Answer) -> bool {
    matches!((one, other), (Answer::Yes, Answer::No) | (Answer::No, Answer::Yes))
}

impl Recollection {
    fn new(judgement: Judgement) -> Recollection {
        Recollection {
            key: judgement.question.key(),
            fact: Fact::from_judgement(&judgement),
            judgement,
            displaced: Vec::new(),
        }
    }

    fn settles(&self, question: &StoredQuestion, key: &str, is_pure: bool) -> Option<Answer> {
        if self.key == key {
            return Some(self.judgement.answer);
        }
        let own = &self.judgement.question;
        let answer = self.fact.as_ref()?.settles(question, is_pure)?;
        (own.module == question.module && variant_key(&own.given) == variant_key(&question.given))
            .then_some(answer)
    }

    fn contradicts(&self, other: &Recollection, is_pure: bool) -> bool {
        let answer = self.settles(&other.judgement.question, &other.key, is_pure);
        answer.is_some_and(|answer| are_opposed(answer, other.judgement.answer))
    }

    /// As in "you said that ...".
    fn in_words(&self, program: &Program) -> String {
        let Judgement { question, answer, .. } = &self.judgement;
        let (yes, no) = match &question.claim {
            Claim::Proved(_) => ("is true", "is false"),
            Claim::Answers { answers, .. } if answers.is_empty() => ("should fail", "should not fail"),
            Claim::Answers { .. } | Claim::Begins(_) => {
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
        let (said, heard): (Vec<_>, Vec<_>) =
            earlier.into_iter().partition(|one| one.by == AnsweredBy::Person);
        Memory {
            said: said.into_iter().map(Recollection::new).collect(),
            heard: heard.into_iter().map(|one| (one.question.key(), one)).collect(),
            file: Some(file),
            ..Memory::default()
        }
    }

    /// A copy that knows as much, and writes no file.
    pub fn fork(&self) -> Memory {
        Memory {
            met: self.met.clone(),
            said: self.said.clone(),
            heard: self.heard.clone(),
            ..Memory::default()
        }
    }

    /// The answer that this very question has had in this session, and whether it surely stands. A
    /// program's does not if the goal came from another call: a predicate with a cut can give another now.
    pub fn recall(&self, label: &Label, program: &Program) -> Option<(SourcedAnswer, bool)> {
        let met = self.met.get(&question_key(label, program))?;
        Some((met.word, met.word.by == AnsweredBy::Person || met.call == label.call.key()))
    }

    /// The answer that follows from earlier ones. `fresh` is what a source says now: it yields to
    /// the person's word, and overrules what a source said in another session.
    pub(super) fn infer(
        &mut self,
        label: &Label,
        program: &Program,
        fresh: Option<SourcedAnswer>,
        heeds_reference: bool,
    ) -> Option<SourcedAnswer> {
        if (self.said.is_empty() && self.heard.is_empty()) || label.is_abridged() {
            return None;
        }
        let (question, is_pure) = (StoredQuestion::of(label, program), is_pure(label, program));
        let key = question.key();
        let mut settled: Vec<(&Recollection, Answer)> = self
            .said
            .iter()
            .filter_map(|said| Some((said, said.settles(&question, &key, is_pure)?)))
            .collect();
        settled.sort_by_key(|(said, _)| said.key != key);
        let (answer, author, ground) = match settled.first() {
            Some(&(ground, answer)) => {
                let said = || ground.in_words(program);
                if let Some((other, _)) = settled.iter().find(|(_, other)| are_opposed(answer, *other)) {
                    let (one, other) = (said(), other.in_words(program));
                    self.remarks.push(format!(
                        "Two earlier answers contradict each other: that {one}, and that {other}."
                    ));
                    return None;
                }
                if let Some(other) = fresh.filter(|other| are_opposed(answer, other.answer)) {
                    let (by, said) = (other.by.name(), said());
                    self.remarks.push(format!(
                        "The {by} contradicts your earlier answer that {said}. Your answer stands."
                    ));
                }
                (answer, AnsweredBy::Person, Some(ground.key.clone()))
            }
            None => {
                let heard = self
                    .heard
                    .get(&key)
                    .filter(|heard| heeds_reference || heard.by != AnsweredBy::Reference)?;
                let holds_for_this_call = (is_pure && heard.answer != Answer::Inadmissible)
                    || heard.question.call.key() == question.call.key();
                let stands = fresh.is_none_or(|fresh| fresh.answer == heard.answer);
                (holds_for_this_call && stands).then_some((heard.answer, heard.by, None))?
            }
        };
        let word = SourcedAnswer { answer, by: AnsweredBy::Memory, author };
        self.met.insert(key, Met { word, call: label.call.key(), ground });
        Some(word)
    }

    pub fn note(&mut self, label: &Label, program: &Program, word: SourcedAnswer) {
        if label.is_abridged() {
            return;
        }
        let (mut question, SourcedAnswer { answer, by, .. }) = (StoredQuestion::of(label, program), word);
        let key = question.key();
        // How a pure goal was called has no bearing on its truth, and would only clutter the file.
        if self.file.is_some() && answer != Answer::Inadmissible && is_pure(label, program) {
            question.call = question.subject().clone();
        }
        let judgement = Judgement { question, answer, by };
        match (by, &mut self.file) {
            // No file can say what a process read, so this lasts only as long as the session.
            _ if label.is_open() => {}
            (AnsweredBy::Person, _) => self.say(Recollection::new(judgement), label, program),
            (AnsweredBy::Memory, _) | (_, None) => {}
            (_, Some(file)) => {
                let outdated = self.heard.insert(key.clone(), judgement.clone());
                file.change(&outdated, [&judgement]);
            }
        }
        self.met.insert(key, Met { word, call: label.call.key(), ground: None });
    }

    /// Adds an answer of the person's, in place of the earlier ones that it repeats or contradicts.
    fn say(&mut self, new: Recollection, label: &Label, program: &Program) {
        let is_pure = is_pure(label, program);
        let clashes = |old: &Recollection| old.contradicts(&new, is_pure) || new.contradicts(old, is_pure);
        let displaced: Vec<Recollection> =
            self.said.extract_if(.., |old| old.key == new.key || clashes(old)).collect();
        for old in displaced.iter().filter(|old| clashes(old)) {
            self.remarks.push(format!(
                "That {} contradicts your earlier answer that {}. The new answer stands.",
                new.in_words(program),
                old.in_words(program)
            ));
            self.met.retain(|key, met| met.ground.as_ref().unwrap_or(key) != &old.key);
        }
        if let Some(file) = &mut self.file {
            file.change(displaced.iter().map(|old| &old.judgement), [&new.judgement]);
        }
        self.said.push(Recollection { displaced, ..new });
    }

    /// Takes back the answer to a question, from the file too. If it only followed from an answer of the
    /// person's, that one goes, with all else that followed from it.
    pub fn forget(&mut self, label: &Label, program: &Program) {
        let asked = question_key(label, program);
        let key = self.met.remove(&asked).and_then(|met| met.ground).unwrap_or(asked);
        self.met.retain(|own, met| met.ground.as_ref().unwrap_or(own) != &key);
        let mut taken: Vec<Judgement> = Vec::from_iter(self.heard.remove(&key));
        let mut restored = Vec::new();
        for said in self.said.extract_if(.., |said| said.key == key) {
            taken.push(said.judgement);
            restored.extend(said.displaced);
        }
        if let Some(file) = &mut self.file {
            file.change(&taken, restored.iter().map(|said| &said.judgement));
        }
        self.said.extend(restored);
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
        Label {
            predicate: Some(PredicateId::at(0)),
            call: goal.clone(),
            before: Default::default(),
            claim: Claim::Proved(goal),
            after: None,
        }
    }

    fn inferred(memory: &mut Memory, label: &Label, program: &Program) -> Option<Answer> {
        memory.infer(label, program, None, true).map(|word| word.answer)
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
        let before = std::fs::read_to_string(&path).unwrap();

        memory.note(&one, &program, SourcedAnswer::new(Answer::No, AnsweredBy::Person));
        let remark =
            "That p(1) is false contradicts your earlier answer that p(A) is true. The new answer stands.";
        assert_eq!(memory.take_remarks(), [remark]);
        assert_eq!(inferred(&mut memory, &two, &program), None);
        assert!(!std::fs::read_to_string(&path).unwrap().contains("p(A)"));

        memory.forget(&one, &program);
        assert_eq!(std::fs::read_to_string(&path).unwrap(), before);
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
