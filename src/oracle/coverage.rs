//! Whether some answers cover another: every instance of it is an instance of one of them.
//!
//! Unifying with one is not enough, or an answer that is too general would pass. Ground answers never cover
//! an answer with constraints, even if the constraints stand for just those.

use super::facts::common_instance;
use crate::runtime::engine::{Ending, Engine, Query, Snapshot};
use crate::syntax::{Term, apart, signature, subsumes, variant_key};
use std::collections::HashSet;

/// Answers, indexed so that checking each of as many again takes no more than linear time.
pub struct Cover<'a> {
    exact: HashSet<String>,
    general: Vec<&'a Snapshot>,
}

impl<'a> Cover<'a> {
    pub fn new(answers: &'a [Snapshot]) -> Cover<'a> {
        Cover {
            exact: answers.iter().map(Snapshot::key).collect(),
            general: answers.iter().filter(|answer| !answer.goal.is_ground()).collect(),
        }
    }

    /// Whether `answer` is covered, as far as that shows without solving constraints.
    pub fn plainly_covers(&self, answer: &Snapshot) -> bool {
        let covers =
            |general: &&Snapshot| general.constraints.is_empty() && subsumes(&general.goal, &answer.goal);
        self.exact.contains(&answer.key()) || self.general.iter().any(covers)
    }

    /// Whether it would take the solving of constraints to tell that `answer` is not covered.
    pub fn may_cover(&self, answer: &Snapshot) -> bool {
        self.general.iter().any(|general| common_instance(&general.goal, &answer.goal).is_some())
    }

    /// `None` if the constraints are too hard to compare. It runs queries in `engine`.
    pub fn covers(&self, answer: &Snapshot, engine: &mut Engine) -> Option<bool> {
        if self.plainly_covers(answer) {
            return Some(true);
        }
        let premises = Term::conjunction(answer.constraints.iter().cloned());
        let matching = |general: &Snapshot| {
            let same = Term::app("=", [apart(&general.goal, "g"), answer.goal.clone()]);
            let constraints = general.constraints.iter().map(|goal| apart(goal, "g"));
            Term::conjunction([same].into_iter().chain(constraints))
        };
        // The constraints that are left on the answer after `goal` has run too.
        let mut constraints_after = |goal: Term| {
            let named = Term::app("=", [answer.goal.clone(), Term::var("Goal#")]);
            let proved = engine.once(&Query::new(Term::conjunction([named, premises.clone(), goal]))).ok()?;
            let instance = proved.goal.args().first()?.args().first()?;
            let key = |constraint: &Term| variant_key(&Term::list([instance.clone(), constraint.clone()]));
            Some(HashSet::<String>::from_iter(proved.constraints.iter().map(key)))
        };
        for general in self.general.iter().filter(|general| subsumes(&general.goal, &answer.goal)) {
            // If the general answer's constraints add nothing to the other's, they follow from them.
            // The same holds of a `dif` whose sides can no longer be unified, however that was said.
            let settle = |goal: &Term| {
                if signature(goal) == Some(("dif", 2)) { Term::app("\\=", goal.args()) } else { goal.clone() }
            };
            let settled = Term::conjunction(matching(general).conjuncts().into_iter().map(settle));
            if let Some(both) = constraints_after(settled)
                && constraints_after(Term::atom("true")).is_some_and(|alone| both.is_subset(&alone))
            {
                return Some(true);
            }
        }
        let finite = answer.constraints.iter().filter_map(|goal| match goal.parts() {
            Some(("in", [variable, _])) => Some(variable.clone()),
            _ => None,
        });
        let finite = Term::list(finite);
        if finite.is_ground() || self.general.is_empty() {
            return Some(false);
        }
        // Over finite domains, look for an instance that nothing covers.
        let any = Term::disjunction(self.general.iter().map(|general| matching(general)));
        let search = Term::conjunction([premises, Term::app("label", [finite]), Term::app("\\+", [any])]);
        match engine.once(&Query::new(search)) {
            Ok(_) => Some(false),
            Err(ending) => (ending == Ending::Exhausted).then_some(true),
        }
    }
}
