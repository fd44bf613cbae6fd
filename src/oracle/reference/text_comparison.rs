//! Where a program has the same text as the reference, but for the names of variables.

use crate::program::{Clause, ClauseId, Indicator, Predicate, PredicateId, Program};
use crate::runtime::is_provided;
use crate::syntax::{Term, name_variables, renamed, signature, variant_key};
use std::collections::HashSet;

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

pub fn texts(program: &Program, predicate: PredicateId) -> Vec<Term> {
    program.clauses_of(predicate).map(text).collect()
}

/// Its clauses, with each outermost term that has the name and arity of `callee` replaced.
fn texts_with(
    program: &Program,
    predicate: PredicateId,
    callee: &Indicator,
    replace: impl Fn(&Term) -> Term,
) -> Vec<Term> {
    let is_call = |part: &Term| signature(part) == Some((&callee.name, callee.arity));
    let rewritten = |text: &Term| name_variables(&text.rewrite(|part| is_call(part).then(|| replace(part))));
    texts(program, predicate).iter().map(rewritten).collect()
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
            self.is_declared_alike(predicate, theirs)
                && texts(self.reference, theirs) == texts(self.program, predicate)
        })
    }

    /// A predicate of the reference that calls the library where its very text, in the program, calls `predicate`.
    pub fn caller_of_library_namesake(self, predicate: PredicateId) -> Option<PredicateId> {
        let name = &self.program.predicates[predicate].indicator;
        is_provided(name, self.reference).then_some(())?;
        let calls_it =
            |clause: &Clause| clause.goal.all().any(|goal| Indicator::of(&goal.term).as_ref() == Some(name));
        let mut callers =
            self.program.predicate_ids().filter(|&caller| self.program.clauses_of(caller).any(calls_it));
        self.namesake(callers.find(|&caller| self.is_same(caller))?)
    }

    /// The predicate that the reference has under another name, with the same clauses, if it has no namesake.
    pub fn renamed_copy(self, predicate: PredicateId) -> Option<PredicateId> {
        let ours = &self.program.predicates[predicate];
        let is_plain =
            |source: &Predicate| !source.dynamic && source.table.is_none() && !source.clauses.is_empty();
        if self.namesake(predicate).is_some() || !is_plain(ours) {
            return None;
        }
        self.reference.predicate_ids().find(|&id| {
            let theirs = &self.reference.predicates[id];
            is_plain(theirs)
                && (theirs.indicator.arity, theirs.clauses.len())
                    == (ours.indicator.arity, ours.clauses.len())
                && namesake(self.program, self.reference, id).is_none()
                && texts_with(self.reference, id, &theirs.indicator, |call| {
                    renamed(call, &ours.indicator.name)
                }) == texts(self.program, predicate)
        })
    }

    /// The predicate that the reference has in place of `helper`, with another name or more arguments, if to
    /// call that is all that its `caller` does differently.
    pub fn replacement(self, helper: PredicateId, caller: PredicateId) -> Option<PredicateId> {
        let (ours, their_caller) = (&self.program.predicates[helper].indicator, self.namesake(caller)?);
        let takes_its_place = |&id: &PredicateId| {
            let theirs = &self.reference.predicates[id].indicator;
            // A closure lacks its last arguments, as does a grammar rule in `phrase/2`.
            let fits = |(lacking, start): (usize, usize)| {
                let closure = Indicator { arity: theirs.arity - lacking, ..theirs.clone() };
                let end = start + theirs.arity - ours.arity;
                let as_ours = |call: &Term| {
                    Term::app(ours.name.clone(), [&call.args()[..start], &call.args()[end..]].concat())
                };
                texts_with(self.reference, their_caller, &closure, as_ours) == texts(self.program, caller)
            };
            let starts = |lacking: usize| (0..=ours.arity - lacking).map(move |start| (lacking, start));
            theirs.arity >= ours.arity
                && namesake(self.program, self.reference, id).is_none()
                && (0..=ours.arity).flat_map(starts).any(fits)
        };
        let may_be_replaced = self.namesake(helper).is_none() && !self.is_same(caller);
        self.reference.callees(their_caller).into_iter().filter(|_| may_be_replaced).find(takes_its_place)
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

    /// Whether a clause is all that differs in its predicate and in what that may call.
    pub fn is_only_difference(self, clause: ClauseId) -> bool {
        let predicate = self.program.clauses[clause].predicate;
        self.unshared_clauses(predicate) == [clause]
            && self
                .program
                .reached_from([predicate])
                .into_iter()
                .all(|other| other == predicate || self.is_same(other))
            && self.namesake(predicate).is_some_and(|theirs| self.is_declared_alike(predicate, theirs))
    }

    fn is_declared_alike(self, ours: PredicateId, theirs: PredicateId) -> bool {
        let declared = |source: &Predicate| (source.dynamic, source.table.as_ref().map(name_variables));
        declared(&self.reference.predicates[theirs]) == declared(&self.program.predicates[ours])
    }

    /// The clauses of a predicate that its namesake does not have.
    pub fn unshared_clauses(self, predicate: PredicateId) -> Vec<ClauseId> {
        let key = |clause: &Clause| variant_key(&text(clause));
        let theirs = self.namesake(predicate).into_iter().flat_map(|id| self.reference.clauses_of(id));
        let theirs = HashSet::<String>::from_iter(theirs.map(key));
        let clauses = self.program.predicates[predicate].clauses.iter().copied();
        clauses.filter(|&clause| !theirs.contains(&key(&self.program.clauses[clause]))).collect()
    }
}
