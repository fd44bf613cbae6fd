//! The arguments through which a predicate only hands back a number. A variable for such a result may
//! stay on the stack, where any other must be made on the heap: see `scryer/shape.rs`. Nothing frees
//! the heap, so that lets a recursion which only computes run in constant memory.

use super::body::is_inlined;
use crate::program::{Clause, ClauseKind, Form, Indicator, PredicateId, Program};
use crate::syntax::{Term, occurrences};
use std::collections::HashSet;

/// The result arguments of a program: each is a predicate and an argument's index.
#[derive(Default)]
pub struct Results(HashSet<(PredicateId, usize)>);

impl Results {
    pub fn of(program: &Program) -> Results {
        let mut results = Results::default();
        for (id, source) in program.predicate_ids().zip(&program.predicates) {
            let is_plain = !source.dynamic && source.table.is_none() && source.meta.is_none();
            if is_plain && !source.clauses.is_empty() {
                results.0.extend((0..source.indicator.arity).map(|place| (id, place)));
            }
        }

        let mut callers = vec![Vec::new(); program.predicates.len()];
        for caller in program.predicate_ids() {
            program.callees(caller).into_iter().for_each(|callee| callers[callee.index()].push(caller));
        }
        let mut pending = Vec::from_iter(program.predicate_ids());
        while let Some(predicate) = pending.pop() {
            let source = &program.predicates[predicate];
            for place in 0..source.indicator.arity {
                let holds =
                    || program.clauses_of(predicate).all(|clause| results.only_binds(program, clause, place));
                if results.0.contains(&(predicate, place)) && !holds() {
                    results.0.remove(&(predicate, place));
                    pending.extend(&callers[predicate.index()]);
                }
            }
        }
        results
    }

    /// The variables that `goal`, a call to `predicate`, has as results and nowhere else.
    pub fn variables<'g>(&self, predicate: PredicateId, goal: &'g Term) -> impl Iterator<Item = &'g Term> {
        let counts = occurrences(goal);
        let occurs_once = move |arg: &Term| matches!(arg, Term::Var(name) if counts.get(&**name) == Some(&1));
        let args = goal.args().iter().enumerate();
        args.filter(move |(place, arg)| self.0.contains(&(predicate, *place)) && occurs_once(arg))
            .map(|(_, arg)| arg)
    }

    /// Whether the clause binds the argument at `place` to a number, and does nothing else with it.
    fn only_binds(&self, program: &Program, clause: &Clause, place: usize) -> bool {
        let Some(result) = clause.head.args().get(place) else { return false };
        let name = match result {
            _ if matches!(clause.kind, ClauseKind::SingleSided { .. }) => return false,
            Term::Var(name) => name,
            _ => return result.as_int().is_some_and(|value| i32::try_from(value).is_ok()),
        };
        let module = program.predicates[clause.predicate].module;
        let binds = |goal: &Term| match Indicator::of(goal).and_then(|name| program.resolve(module, &name)) {
            Some(callee) => self.variables(callee, goal).any(|arg| arg == result),
            None => matches!(goal.parts(), Some(("is", [to, value])) if to == result && is_inlined(value)),
        };
        [&clause.head, &clause.body].into_iter().all(|part| occurrences(part).get(&**name) == Some(&1))
            && clause.goal.conjuncts().iter().any(|goal| matches!(goal.form, Form::Call) && binds(&goal.term))
    }
}
