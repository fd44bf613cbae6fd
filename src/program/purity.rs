//! Which predicates are plain logic: for them, a more general call has at least the same answers.

use super::{ClauseKind, Goal, Indicator, PredicateId, Program};
use std::collections::HashSet;

impl Program {
    /// Whether `predicate`, and all that it calls, uses only conjunction, disjunction, unification,
    /// constraints and arithmetic. Arithmetic may raise on a more general call, but never fails on one.
    pub fn is_pure(&self, predicate: PredicateId) -> bool {
        let (mut seen, mut pending) = (HashSet::from([predicate]), vec![predicate]);
        while let Some(predicate) = pending.pop() {
            let source = &self.predicates[predicate];
            let clauses = || source.clauses.iter().map(|&clause| &self.clauses[clause]);
            if source.dynamic || clauses().any(|clause| matches!(clause.kind, ClauseKind::SingleSided { .. }))
            {
                return false;
            }
            let mut goals: Vec<&Goal> = clauses().map(|clause| &*clause.goal).collect();
            while let Some(whole) = goals.pop() {
                if whole.is_logical_connective() {
                    goals.extend(whole.parts());
                    continue;
                }
                let goal = &whole.term;
                let Some(indicator) = Indicator::of(goal) else { return false };
                match (self.resolve(source.module, &indicator), &*indicator.name, goal.args()) {
                    (Some(callee), ..) => pending.extend(seen.insert(callee).then_some(callee)),
                    (_, "phrase", [body, ..]) => {
                        let nonterminal = Indicator::of(body)
                            .map(|Indicator { name, arity }| Indicator::new(name, arity + 2));
                        let Some(callee) = nonterminal.and_then(|name| self.resolve(source.module, &name))
                        else {
                            return false;
                        };
                        pending.extend(seen.insert(callee).then_some(callee));
                    }
                    (_, name, _) if is_pure_library_predicate(name) => {}
                    _ => return false,
                }
            }
        }
        true
    }
}

pub fn is_pure_library_predicate(name: &str) -> bool {
    const NAMES: &[&str] = &[
        "true",
        "fail",
        "false",
        "=",
        "dif",
        "is",
        "<",
        ">",
        "=<",
        ">=",
        "=:=",
        "=\\=",
        "in",
        "ins",
        "between",
        "succ",
        "member",
        "append",
        "select",
        "length",
        "reverse",
        "permutation",
        "nth0",
        "nth1",
        "last",
    ];
    NAMES.contains(&name) || name.starts_with('#')
}
