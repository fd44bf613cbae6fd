//! Where a program has the same text as the reference, but for the names of variables.

use crate::program::{Clause, ClauseId, Indicator, Predicate, PredicateId, Program};
use crate::syntax::{Term, name_variables};

/// The module of `reference` that sees a namesake of one of `program`'s predicates.
pub fn home(reference: &Program, program: &Program, predicate: PredicateId) -> Option<usize> {
    let Predicate { module, indicator, .. } = &program.predicates[predicate];
    let namesake = reference.module_named(&program.modules[*module].name);
    let mut modules = namesake.into_iter().chain(0..reference.modules.len());
    modules.find(|&module| reference.resolve(module, indicator).is_some())
}

/// The predicate of `reference` that has the name of one of `program`'s.
pub fn namesake(reference: &Program, program: &Program, predicate: PredicateId) -> Option<PredicateId> {
    reference.resolve(home(reference, program, predicate)?, &program.predicates[predicate].indicator)
}

fn text(clause: &Clause) -> Term {
    name_variables(&Term::list(<[Term; 2]>::from(clause.as_plain())))
}

fn texts(program: &Program, predicate: PredicateId) -> Vec<Term> {
    program.predicates[predicate].clauses.iter().map(|&clause| text(&program.clauses[clause])).collect()
}

/// Its methods take the program's predicates and clauses.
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
        self.namesake(predicate).is_some_and(|twin| {
            let declared = |own: &Predicate| (own.dynamic, own.table.as_ref().map(name_variables));
            declared(&self.reference.predicates[twin]) == declared(&self.program.predicates[predicate])
                && texts(self.reference, twin) == texts(self.program, predicate)
        })
    }

    /// Whether its clauses are the reference's word for word, and a directive makes them mean something else.
    pub fn differs_by_a_directive(self, predicate: PredicateId) -> bool {
        let words = |program: &Program, predicate: PredicateId| {
            let spans =
                program.predicates[predicate].clauses.iter().map(|&clause| program.clauses[clause].span);
            String::from_iter(spans.flat_map(|span| program.sources.text(span).split_whitespace()))
        };
        let is_copy = |twin: PredicateId| words(self.reference, twin) == words(self.program, predicate);
        !self.is_same(predicate) && self.namesake(predicate).is_some_and(is_copy)
    }

    /// Whether all that it may call is the same too, so that it can only do as the reference does.
    pub fn is_same_throughout(self, predicate: PredicateId) -> bool {
        let twins = self.reference.reached_from(self.namesake(predicate));
        let own = self.program.reached_from([predicate]);
        own.len() == twins.len() && own.into_iter().all(|reached| self.is_same(reached))
    }

    /// Whether the reference's `caller` hands the same arguments of its head to `callee` as the program's does.
    /// The two then mean the same by it, if they do by `caller`.
    pub fn calls_alike(self, caller: PredicateId, callee: PredicateId) -> bool {
        let calls = |program: &Program, caller: PredicateId| {
            let name = &self.program.predicates[callee].indicator;
            let clauses = program.predicates[caller].clauses.iter().map(|&clause| &program.clauses[clause]);
            Vec::from_iter(clauses.flat_map(|clause| {
                let goals = clause.goal.all().filter(|goal| Indicator::of(&goal.term).as_ref() == Some(name));
                goals.map(|goal| name_variables(&Term::list([clause.head.clone(), goal.term.clone()])))
            }))
        };
        let own = calls(self.program, caller);
        self.namesake(caller).is_some_and(|twin| !own.is_empty() && own == calls(self.reference, twin))
    }

    /// The clauses of a predicate that its namesake does not have.
    pub fn own_clauses(self, predicate: PredicateId) -> Vec<ClauseId> {
        let theirs = self.namesake(predicate).map(|twin| texts(self.reference, twin)).unwrap_or_default();
        let clauses = self.program.predicates[predicate].clauses.iter().copied();
        clauses.filter(|&clause| !theirs.contains(&text(&self.program.clauses[clause]))).collect()
    }
}
