//! Where a program has the same text as the reference, but for the names of variables.

use crate::program::{Clause, ClauseId, Indicator, Predicate, PredicateId, Program};
use crate::syntax::{Term, name_variables};

/// The module of `reference` that sees a namesake of one of `program`'s predicates.
pub fn module_of(reference: &Program, program: &Program, predicate: PredicateId) -> Option<usize> {
    let Predicate { module, indicator, .. } = &program.predicates[predicate];
    let namesake = reference.module_named(&program.modules[*module].name);
    let mut modules = namesake.into_iter().chain(0..reference.modules.len());
    modules.find(|&module| reference.resolve(module, indicator).is_some())
}

/// The predicate of `reference` that has the name of one of `program`'s.
pub fn namesake(reference: &Program, program: &Program, predicate: PredicateId) -> Option<PredicateId> {
    reference.resolve(module_of(reference, program, predicate)?, &program.predicates[predicate].indicator)
}

fn text(clause: &Clause) -> Term {
    name_variables(&Term::list(<[Term; 2]>::from(clause.as_plain())))
}

fn texts(program: &Program, predicate: PredicateId) -> Vec<Term> {
    program.clauses_of(predicate).map(text).collect()
}

/// The ids that its methods take are those of `program`.
#[derive(Clone, Copy)]
pub struct TextComparison<'a> {
    pub reference: &'a Program,
    pub program: &'a Program,
}

impl TextComparison<'_> {
    pub fn namesake(self, predicate: PredicateId) -> Option<PredicateId> {
        namesake(self.reference, self.program, predicate)
    }

    pub fn is_same(self, predicate: PredicateId) -> bool {
        self.namesake(predicate).is_some_and(|theirs| {
            let declared = |source: &Predicate| (source.dynamic, source.table.as_ref().map(name_variables));
            declared(&self.reference.predicates[theirs]) == declared(&self.program.predicates[predicate])
                && texts(self.reference, theirs) == texts(self.program, predicate)
        })
    }

    /// Whether its clauses are the reference's word for word, and a directive makes them mean something else.
    pub fn differs_by_a_directive(self, predicate: PredicateId) -> bool {
        let words = |program: &Program, predicate: PredicateId| {
            let spans = program.clauses_of(predicate).map(|clause| clause.span);
            String::from_iter(spans.flat_map(|span| program.sources.text(span).split_whitespace()))
        };
        let is_copy = |theirs: PredicateId| words(self.reference, theirs) == words(self.program, predicate);
        !self.is_same(predicate) && self.namesake(predicate).is_some_and(is_copy)
    }

    /// Whether all that it may call is the same too, so that it can only do as the reference does.
    pub fn is_same_throughout(self, predicate: PredicateId) -> bool {
        let count = self.reference.reached_from(self.namesake(predicate)).len();
        let reached = self.program.reached_from([predicate]);
        reached.len() == count && reached.into_iter().all(|callee| self.is_same(callee))
    }

    /// Whether the reference's `caller` hands the same arguments of its head to `callee` as the program's does.
    /// The two then mean the same by it, if they do by `caller`.
    pub fn calls_alike(self, caller: PredicateId, callee: PredicateId) -> bool {
        let calls = |program: &Program, caller: PredicateId| {
            let name = &self.program.predicates[callee].indicator;
            Vec::from_iter(program.clauses_of(caller).flat_map(|clause| {
                let goals = clause.goal.all().filter(|goal| Indicator::of(&goal.term).as_ref() == Some(name));
                goals.map(|goal| name_variables(&Term::list([clause.head.clone(), goal.term.clone()])))
            }))
        };
        let ours = calls(self.program, caller);
        self.namesake(caller).is_some_and(|theirs| !ours.is_empty() && ours == calls(self.reference, theirs))
    }

    /// The clauses of a predicate that its namesake does not have.
    pub fn unshared_clauses(self, predicate: PredicateId) -> Vec<ClauseId> {
        let theirs = self.namesake(predicate).map(|id| texts(self.reference, id)).unwrap_or_default();
        let clauses = self.program.predicates[predicate].clauses.iter().copied();
        clauses.filter(|&clause| !theirs.contains(&text(&self.program.clauses[clause]))).collect()
    }
}
