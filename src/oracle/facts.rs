//! What follows from one thing that is known of the intended program.
//!
//! A fact speaks of another call than its own only if the predicate is pure. With a cut or a
//! negation, a call may rightly fail although an instance of it is true.

use super::Answer;
use super::question::{Judgement, StoredQuestion};
use crate::record::Claim;
use crate::runtime::engine::{Snapshot, without_context};
use crate::syntax::{Term, apart, subsumes, unify};

#[derive(Clone, Debug)]
pub enum Fact {
    /// Every instance is true.
    True(Term),
    /// Some instance is false.
    False(Term),
    /// The call, made just so, gives this answer.
    Gives { call: Term, answer: Term },
    /// The call ends, and each true instance of it is an instance of one of these.
    AtMost { call: Term, answers: Vec<Term> },
    /// The call, made just so, throws an instance of this before any answer.
    Raises { call: Term, ball: Term },
}

/// Whether the goal is shown whole and has no constraints, so that its term says all about it.
pub fn is_plain(goal: &Snapshot) -> bool {
    goal.constraints.is_empty() && !goal.has_omissions()
}

pub fn is_variant(one: &Term, other: &Term) -> bool {
    subsumes(one, other) && subsumes(other, one)
}

pub fn common_instance(one: &Term, other: &Term) -> Option<Term> {
    let one = apart(one, "other");
    Some(unify(&one, other)?.apply(&one))
}

/// Whether no answer has anything in common with `goal`, whatever their constraints allow.
pub fn lacks(answers: &[Snapshot], goal: &Term) -> bool {
    answers.iter().all(|answer| common_instance(&answer.goal, goal).is_none())
}

pub fn covers(answers: &[Snapshot], goal: &Term) -> bool {
    answers.iter().any(|answer| answer.constraints.is_empty() && subsumes(&answer.goal, goal))
}

impl Fact {
    /// Nothing is learnt from "inadmissible", nor from an answer that may be about an effect.
    pub fn from_judgement(Judgement { question, answer, .. }: &Judgement) -> Option<Fact> {
        let subject = question.subject();
        if question.database_after.is_some() || question.has_omissions() || !subject.constraints.is_empty() {
            return None;
        }
        match (&question.claim, answer) {
            (Claim::Proved(_), Answer::Yes) => Some(Fact::True(subject.goal.clone())),
            (Claim::Proved(_), Answer::No) => Some(Fact::False(subject.goal.clone())),
            (Claim::Answers { answers, .. }, Answer::Yes) => Some(Fact::AtMost {
                call: subject.goal.clone(),
                answers: answers.iter().map(|answer| answer.goal.clone()).collect(),
            }),
            _ => None,
        }
    }

    /// The answer that this fact alone gives to `question`.
    pub fn settles(&self, question: &StoredQuestion, is_pure: bool) -> Option<Answer> {
        if question.has_omissions() {
            None
        } else if self.refutes(question, is_pure) {
            Some(Answer::No)
        } else {
            (question.database_after.is_none() && self.confirms(question, is_pure)).then_some(Answer::Yes)
        }
    }

    fn confirms(&self, question: &StoredQuestion, is_pure: bool) -> bool {
        let asked_call = &question.call.goal;
        let applies_to = |general, goal| subsumes(general, goal) && (is_pure || subsumes(goal, general));
        match (self, &question.claim) {
            (Fact::True(goal), Claim::Proved(answer)) => applies_to(goal, &answer.goal),
            (Fact::False(goal), Claim::Answers { answers, .. }) => {
                answers.is_empty() && goal.is_ground() && goal == asked_call
            }
            (Fact::AtMost { call, answers: bound }, Claim::Answers { answers, ordered }) => {
                let mut wanted = bound.iter().filter_map(|answer| common_instance(answer, asked_call));
                applies_to(call, asked_call)
                    && (!ordered || answers.is_empty())
                    && wanted.all(|goal| covers(answers, &goal))
            }
            (Fact::Raises { call, ball }, Claim::Raises(thrown)) => {
                is_variant(call, asked_call) && subsumes(&without_context(ball), thrown)
            }
            _ => false,
        }
    }

    fn refutes(&self, question: &StoredQuestion, is_pure: bool) -> bool {
        // Constraints may rule out the very instance that would refute it.
        if !question.subject().constraints.is_empty() {
            return false;
        }
        let asked_call = &question.call.goal;
        let is_same_call = |call| question.call.constraints.is_empty() && is_variant(call, asked_call);
        match (self, &question.claim) {
            (Fact::False(goal), Claim::Proved(answer)) => {
                subsumes(&answer.goal, goal) && (is_pure || subsumes(goal, &answer.goal))
            }
            (Fact::AtMost { call, answers }, Claim::Proved(answer)) => {
                (is_same_call(call) || (is_pure && subsumes(call, &answer.goal)))
                    && !answers.iter().any(|listed| subsumes(listed, &answer.goal))
            }
            (Fact::True(goal), Claim::Answers { answers, .. }) => {
                (is_pure || is_same_call(goal))
                    && common_instance(goal, asked_call).is_some_and(|wanted| lacks(answers, &wanted))
            }
            (Fact::Gives { call, answer }, Claim::Answers { answers, .. }) => {
                is_same_call(call) && lacks(answers, answer)
            }
            (Fact::True(call) | Fact::Gives { call, .. } | Fact::AtMost { call, .. }, Claim::Raises(_))
            | (Fact::AtMost { call, .. }, Claim::Endless) => is_same_call(call),
            (Fact::Raises { call, .. }, _) => is_same_call(call) && !self.confirms(question, is_pure),
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Syntax, read_term};
    use Answer::{No, Yes};

    fn term(text: &str) -> Term {
        read_term(text, &Syntax::swi()).unwrap()
    }

    fn terms(list: &str) -> Vec<Term> {
        term(list).items().unwrap().into_iter().cloned().collect()
    }

    fn question(call: &str, claim: Claim) -> StoredQuestion {
        StoredQuestion::new(Snapshot::of(term(call)), claim)
    }

    fn proved(call: &str, goal: &str) -> StoredQuestion {
        question(call, Claim::Proved(Snapshot::of(term(goal))))
    }

    fn answered(call: &str, answers: &str) -> StoredQuestion {
        let answers = terms(answers).into_iter().map(Snapshot::of).collect();
        question(call, Claim::Answers { answers, ordered: false })
    }

    /// What is settled for a pure predicate, and for any other.
    fn settled(fact: &Fact, question: StoredQuestion) -> [Option<Answer>; 2] {
        [true, false].map(|is_pure| fact.settles(&question, is_pure))
    }

    #[test]
    fn truth_goes_down_to_instances_and_falsity_up() {
        let (truth, falsity) = (Fact::True(term("p(X, X)")), Fact::False(term("p(1, Y)")));
        assert_eq!(settled(&truth, proved("p(1, A)", "p(1, 1)")), [Some(Yes), None]);
        assert_eq!(settled(&truth, proved("p(A, B)", "p(A, A)")), [Some(Yes), Some(Yes)]);
        assert_eq!(settled(&truth, proved("p(A, B)", "p(A, B)")), [None, None]);
        assert_eq!(settled(&falsity, proved("p(A, B)", "p(A, B)")), [Some(No), None]);
        assert_eq!(settled(&falsity, proved("p(1, B)", "p(1, 2)")), [None, None]);
    }

    #[test]
    fn a_true_goal_that_no_answer_gives_makes_the_answers_incomplete() {
        let truth = Fact::True(term("p(1, 2)"));
        assert_eq!(settled(&truth, answered("p(1, A)", "[p(1, 3)]")), [Some(No), None]);
        assert_eq!(settled(&truth, answered("p(1, 2)", "[]")), [Some(No), Some(No)]);
        assert_eq!(settled(&truth, answered("p(1, A)", "[p(1, 2)]")), [None, None]);
        assert_eq!(settled(&truth, answered("p(2, A)", "[]")), [None, None]);
    }

    #[test]
    fn a_complete_list_bounds_the_truth_and_vouches_for_none_of_it() {
        let bound = Fact::AtMost { call: term("p(X, Y)"), answers: terms("[p(1, a), p(2, b)]") };
        assert_eq!(settled(&bound, proved("p(A, B)", "p(1, a)")), [None, None]);
        assert_eq!(settled(&bound, proved("p(A, B)", "p(1, B)")), [Some(No), Some(No)]);
        assert_eq!(settled(&bound, proved("p(3, B)", "p(3, c)")), [Some(No), None]);
        assert_eq!(settled(&bound, answered("p(1, B)", "[p(1, a)]")), [Some(Yes), None]);
        assert_eq!(settled(&bound, answered("p(1, B)", "[]")), [None, None]);
        assert_eq!(settled(&bound, question("p(A, B)", Claim::Endless)), [Some(No), Some(No)]);
        assert_eq!(settled(&bound, question("p(1, B)", Claim::Endless)), [None, None]);
    }

    #[test]
    fn an_error_is_expected_only_of_the_very_call() {
        let raises = Fact::Raises { call: term("p(0, X)"), ball: term("error(zero, here)") };
        let raised = |call, ball| question(call, Claim::Raises(term(ball)));
        assert_eq!(settled(&raises, raised("p(0, A)", "error(zero, there)")), [Some(Yes), Some(Yes)]);
        assert_eq!(settled(&raises, raised("p(0, A)", "error(other, here)")), [Some(No), Some(No)]);
        assert_eq!(settled(&raises, raised("p(0, 1)", "error(zero, here)")), [None, None]);
        assert_eq!(settled(&raises, answered("p(0, A)", "[]")), [Some(No), Some(No)]);
    }

    #[test]
    fn effects_and_constraints_keep_a_fact_silent() {
        let with_effect =
            StoredQuestion { database_after: Some(term("[global(a, 1)]")), ..proved("p(1)", "p(1)") };
        assert_eq!(settled(&Fact::True(term("p(1)")), with_effect), [None, None]);
        let constrained = Snapshot { constraints: terms("[dif(A, 1)]"), ..Snapshot::of(term("p(A)")) };
        let constrained = question("p(A)", Claim::Proved(constrained));
        assert_eq!(settled(&Fact::False(term("p(1)")), constrained), [None, None]);
    }
}
