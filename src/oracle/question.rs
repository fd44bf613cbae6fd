//! A question apart from the program that raised it. It holds no index into a program, so it means
//! the same after the program has been edited.

use super::{Answer, AnsweredBy};
use crate::program::Program;
use crate::record::{Claim, Label};
use crate::runtime::engine::{Database, Snapshot, Store, without_context};
use crate::syntax::{Name, Term, variant_key};

#[derive(Clone, Debug)]
pub struct StoredQuestion {
    pub module: Name,
    pub call: Snapshot,
    pub claim: Claim,
    /// How the database differed from the program's files when the call was made: a list.
    pub given: Term,
    /// The same afterwards, if the call changed it.
    pub leaves: Option<Term>,
}

/// A question with its answer.
#[derive(Clone, Debug)]
pub struct Judgement {
    pub question: StoredQuestion,
    pub answer: Answer,
    pub by: AnsweredBy,
}

/// Equal for two labels just when they ask the same.
pub fn question_key(label: &Label, program: &Program) -> String {
    StoredQuestion::of(label, program).key()
}

/// A database without the numbers of its clauses, which an edit would move.
fn database(state: &Database) -> Term {
    let mut parts: Vec<Term> = state.stores().map(Store::portable).collect();
    parts.sort_by_cached_key(|part| part.args().first().map(variant_key));
    Term::list(parts)
}

impl StoredQuestion {
    pub fn of(label: &Label, program: &Program) -> StoredQuestion {
        let module = label.predicate.map(|predicate| program.predicates[predicate].module);
        // The first answers of a call are all the answers of `limit/2` on it.
        let limited = |goal: &Snapshot| {
            let count = Term::Int(label.answers().len() as i64);
            Snapshot { goal: Term::app("limit", [count, goal.goal.clone()]), ..goal.clone() }
        };
        let (call, claim) = match &label.claim {
            Claim::Begins(answers) => (
                limited(&label.call),
                Claim::Answers { answers: answers.iter().map(limited).collect(), ordered: true },
            ),
            claim => (label.call.clone(), claim.clone()),
        };
        StoredQuestion {
            module: module.map_or("user".into(), |module| program.modules[module].name.clone()),
            call,
            claim,
            given: database(&label.before),
            leaves: label.effect().map(database),
        }
    }

    pub fn subject(&self) -> &Snapshot {
        if let Claim::Proved(answer) = &self.claim { answer } else { &self.call }
    }

    pub fn key(&self) -> String {
        let detail = match &self.claim {
            Claim::Proved(Snapshot { history: Some(history), .. }) => {
                format!("ran {} {}", history.is_settled, self.call.key())
            }
            Claim::Proved(_) => "true".into(),
            Claim::Begins(answers) | Claim::Answers { answers, .. } => {
                let ordered = !matches!(self.claim, Claim::Answers { ordered: false, .. });
                let answers: Vec<String> =
                    answers.iter().map(|answer| variant_key(&answer.to_term())).collect();
                format!("answers {ordered} {}", answers.join(";"))
            }
            Claim::Raises(ball) => format!("raises {}", variant_key(&without_context(ball))),
            Claim::Endless => "endless".into(),
            Claim::Behaviour(manner) => manner.key(),
        };
        let (subject, leaves) =
            (variant_key(&self.subject().to_term()), self.leaves.as_ref().map(variant_key));
        format!(
            "{}:{subject} {detail} {} {}",
            self.module,
            variant_key(&self.given),
            leaves.unwrap_or_default()
        )
    }

    /// Nothing can be worked out from a term that is shown only in part.
    pub fn is_partial(&self) -> bool {
        let answers = match &self.claim {
            Claim::Answers { answers, .. } => &answers[..],
            Claim::Behaviour(manner) => manner.answers(),
            _ => &[],
        };
        self.call.is_partial()
            || self.subject().is_partial()
            || answers.iter().any(|answer| answer.is_partial())
    }
}
