//! Which predicates are plain logic: for them, a more general call has at least the same answers.

use super::{Goal, Indicator, Predicate, PredicateId, Program};
use std::collections::HashSet;

impl Program {
    /// Whether `predicate`, with everything it calls, uses only conjunction, disjunction, unification,
    /// constraints and arithmetic. Arithmetic may raise on a more general call, but never fails on one.
    pub fn is_pure(&self, predicate: PredicateId) -> bool {
        let (mut visited, mut pending) = (HashSet::from([predicate]), vec![predicate]);
        while let Some(predicate) = pending.pop() {
            let Predicate { module, dynamic, .. } = self.predicates[predicate];
            if dynamic || self.clauses_of(predicate).any(|clause| clause.kind.is_single_sided()) {
                return false;
            }
            let mut goals: Vec<&Goal> = self.clauses_of(predicate).map(|clause| &*clause.goal).collect();
            while let Some(goal) = goals.pop() {
                if goal.is_logical_connective() {
                    goals.extend(goal.parts());
                    continue;
                }
                let Some(indicator) = Indicator::of(&goal.term) else { return false };
                let callee = match (self.resolve(module, &indicator), &*indicator.name, goal.term.args()) {
                    (Some(callee), ..) => Some(callee),
                    (_, "phrase", [body, ..]) => Indicator::of(body)
                        .and_then(|body| self.resolve(module, &Indicator::new(body.name, body.arity + 2))),
                    (_, name, _) if is_pure_library_predicate(name) => continue,
                    _ => None,
                };
                let Some(callee) = callee else { return false };
                pending.extend(visited.insert(callee).then_some(callee));
            }
        }
        true
    }
}

pub fn is_pure_library_predicate(name: &str) -> bool {
    match name {
        "true" | "fail" | "false" | "=" | "dif" | "in" | "ins" => true,
        "is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=" | "between" | "succ" => true,
        "member" | "select" | "nth0" | "nth1" | "last" => true,
        "append" | "length" | "reverse" | "permutation" => true,
        _ => name.starts_with('#'),
    }
}
