//! A session, driven with no terminal.

use crate::diagnose::{AnswerOrigin, Complaint, Conclusion, Next, Reply, Session, SymptomKind};
use crate::oracle::{Answer, Oracles};
use crate::runtime::engine::{Engine, Query};
use crate::syntax::writeq;

const YES: Reply = Reply::Answer(Answer::Yes);
const NO: Reply = Reply::Answer(Answer::No);
const CHAIN: &str = "top(X) :- left(X), right(X). left(X) :- leaf(X). leaf(1). right(_).";

struct Dialogue(Session, Engine, Oracles);

impl Dialogue {
    fn new(kind: Option<SymptomKind>) -> Dialogue {
        let engine = Engine::of_text(CHAIN);
        Dialogue(Dialogue::session(&engine, kind), engine, Oracles::default())
    }

    fn session(engine: &Engine, kind: Option<SymptomKind>) -> Session {
        let query = Query::new(engine.program().read_goal("top(X)").ok().unwrap());
        Session::of_query(query, Complaint { kind, ..Complaint::default() }, "top-down")
    }

    /// The next question's goal, or else the conclusion.
    fn next(&mut self) -> String {
        let Dialogue(session, engine, oracles) = self;
        loop {
            return match (session.next(engine, oracles), &session.report.conclusion) {
                (Next::Ask(question), _) => writeq(&question.label.goal(), engine.syntax()),
                (Next::Concluded, Conclusion::Bug(bug)) => {
                    format!("blames {}", engine.program().predicates[bug.predicate].indicator)
                }
                (Next::Concluded, Conclusion::NoBug(_)) => "no bug".into(),
                (Next::Concluded, Conclusion::Inconclusive { reason, .. }) => reason.clone(),
                _ => continue,
            };
        }
    }

    /// What comes first, and what comes after each reply.
    fn after(&mut self, replies: impl IntoIterator<Item = Reply>) -> Vec<String> {
        let mut seen = vec![self.next()];
        for reply in replies {
            self.0.reply(reply, &mut self.1, &mut self.2);
            seen.push(self.next());
        }
        seen
    }
}

#[test]
fn one_answer_is_taken_back_after_the_verdict_and_the_others_stand() {
    let seen = Dialogue::new(None).after([NO, NO, YES, Reply::Undo(Some(1)), YES, NO]);
    assert_eq!(
        seen,
        ["top(1)", "left(1)", "leaf(1)", "blames left/1", "left(1)", "right(1)", "blames right/1"]
    );
}

#[test]
fn undo_goes_back_to_the_querys_own_outcome() {
    let seen = Dialogue::new(None).after([NO, Reply::Undo(None), YES, YES]);
    assert_eq!(seen, ["top(1)", "left(1)", "top(1)", "top(A)", "no bug"]);
}

#[test]
fn no_bug_needs_a_yes_for_every_outcome() {
    assert!(Dialogue::new(None).after([Reply::Skip, YES])[2].starts_with("nobody could judge"));
    assert!(Dialogue::new(None).after([YES, Reply::Unknown])[2].starts_with("nobody could judge"));
}

#[test]
fn a_stated_symptom_can_be_taken_back() {
    let seen = Dialogue::new(Some(SymptomKind::Wrong)).after([YES, YES, Reply::Undo(Some(0))]);
    assert_eq!(seen[2..], ["blames top/1", "the symptom has been taken back"]);
}

#[test]
fn a_second_dialogue_marks_what_it_remembers_and_can_take_it_back() {
    let mut dialogue = Dialogue::new(Some(SymptomKind::Wrong));
    dialogue.after([NO, YES]);
    dialogue.0 = Dialogue::session(&dialogue.1, Some(SymptomKind::Wrong));
    assert_eq!(dialogue.next(), "blames left/1");
    let answers = &dialogue.0.report.rests_on;
    assert_eq!(Vec::from_iter(answers.iter().map(|answer| answer.origin)), [AnswerOrigin::Remembered; 2]);
    let number = answers[1].number;
    assert_eq!(dialogue.after([Reply::Undo(Some(number)), NO])[1..], ["leaf(1)", "blames leaf/1"]);
}

#[test]
fn turning_to_a_call_asks_about_it_at_once() {
    let seen = Dialogue::new(Some(SymptomKind::Wrong)).after([Reply::Turn(3), NO]);
    assert_eq!(seen, ["left(1)", "right(1)", "blames right/1"]);
}
