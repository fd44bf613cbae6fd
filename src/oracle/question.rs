//! A question that can be stored. It holds no index into a program, so it survives an edit.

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
    pub database_before: Term,
    /// The same list after the call, if the call changed the database.
    pub database_after: Option<Term>,
}

#[derive(Clone, Debug)]
pub struct Judgement {
    pub question: StoredQuestion,
    pub answer: Answer,
    pub answered_by: AnsweredBy,
}

/// Two labels have equal keys exactly when they ask the same.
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
    /// About a call in `user` that starts from the database as it was loaded, and does not change it.
    pub fn new(call: Snapshot, claim: Claim) -> StoredQuestion {
        let (database_before, database_after) = (Term::list([]), None);
        StoredQuestion { module: "user".into(), call, claim, database_before, database_after }
    }

    pub fn of(label: &Label, program: &Program) -> StoredQuestion {
        let module = label.predicate.map(|predicate| program.predicates[predicate].module);
        // The first answers of a call are all the answers of `limit/2` on it.
        let limited = |goal: &Snapshot| {
            let count = Term::Int(label.answers().len() as i64);
            Snapshot { goal: Term::app("limit", [count, goal.goal.clone()]), ..goal.clone() }
        };
        let (call, claim) = match &label.claim {
            Claim::FirstAnswers(answers) => (
                limited(&label.call),
                Claim::Answers { answers: answers.iter().map(limited).collect(), ordered: true },
            ),
            claim => (label.call.clone(), claim.clone()),
        };
        StoredQuestion {
            module: module.map_or("user".into(), |module| program.modules[module].name.clone()),
            call,
            claim,
            database_before: database(&label.database_before),
            database_after: label.effect().map(database),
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
            Claim::FirstAnswers(answers) | Claim::Answers { answers, .. } => {
                let ordered = !matches!(self.claim, Claim::Answers { ordered: false, .. });
                let answers = Vec::from_iter(answers.iter().map(Snapshot::key));
                format!("answers {ordered} {}", answers.join(";"))
            }
            Claim::Raises(ball) => format!("raises {}", variant_key(&without_context(ball))),
            Claim::Endless => "endless".into(),
            Claim::Behaviour(behaviour) => behaviour.key(),
        };
        let database_after = self.database_after.as_ref().map(variant_key).unwrap_or_default();
        let database_before = variant_key(&self.database_before);
        format!("{}:{} {detail} {database_before} {database_after}", self.module, self.subject().key())
    }

    /// Whether a term in it is cyclic or shortened, so that nothing can be inferred from it.
    pub fn has_omissions(&self) -> bool {
        let answers = match &self.claim {
            Claim::Answers { answers, .. } => &answers[..],
            Claim::Behaviour(behaviour) => behaviour.answers(),
            _ => &[],
        };
        answers.iter().chain([&self.call, self.subject()]).any(Snapshot::has_omissions)
    }
}
