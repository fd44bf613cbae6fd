//! Which of a program's predicates a goal calls, as far as its text shows.

use super::{Clause, Form, Indicator, PredicateId, Program, USER};
use crate::syntax::{CONS, Term};
use std::collections::{BTreeSet, HashSet};

impl Program {
    /// The predicates that a query spells out calls to. The arguments of those calls are data, and so
    /// is what is only compared.
    pub fn called_by(&self, query: &Term) -> Vec<Indicator> {
        let (mut found, mut pending) = (Vec::new(), vec![query]);
        while let Some(term) = pending.pop() {
            match Indicator::of(term).filter(|name| self.resolve(USER, name).is_some()) {
                Some(name) if found.contains(&name) => {}
                Some(name) => found.push(name),
                None if matches!(term.parts(), Some(("=" | "==" | "\\=" | "\\==" | CONS, _))) => {}
                None => pending.extend(term.args().iter().rev()),
            }
        }
        found
    }

    /// Every predicate that these terms may call themselves: any whose name they hold.
    pub fn named_in<'t>(&self, terms: impl IntoIterator<Item = &'t Term>) -> BTreeSet<PredicateId> {
        let parts = terms.into_iter().flat_map(Term::subterms).filter_map(Term::parts);
        let names: HashSet<&str> = parts.map(|(name, _)| name).collect();
        let is_named = |&index: &PredicateId| names.contains(&*self.predicates[index].indicator.name);
        self.predicate_ids().filter(is_named).collect()
    }

    /// Every predicate that the clauses of `predicate` may call themselves.
    pub fn callees(&self, predicate: PredicateId) -> BTreeSet<PredicateId> {
        let clauses = self.predicates[predicate].clauses.iter().map(|&clause| &self.clauses[clause]);
        self.named_in(clauses.flat_map(|clause| clause.head.args().iter().chain([&clause.goal.term])))
    }

    /// The predicates that may come to print, and those that are handed a goal, which may.
    pub fn printers(&self) -> BTreeSet<PredicateId> {
        const PRINTING: [&str; 9] =
            ["write", "print", "format", "nl", "tab", "put", "portray", "listing", "ansi_format"];
        let prints = |term: &Term| {
            let is_named =
                |name: &str, start: &str| name == start || (start.len() > 2 && name.starts_with(start));
            term.parts().is_some_and(|(name, _)| PRINTING.iter().any(|start| is_named(name, start)))
        };
        let may_print = |clause: &&Clause| {
            clause.body.subterms().any(prints)
                || clause.goal.all().any(|goal| matches!(goal.form, Form::Closure(..)))
        };
        let mut found: BTreeSet<PredicateId> =
            self.clauses.iter().filter(may_print).map(|clause| clause.predicate).collect();
        let callees = Vec::from_iter(self.predicate_ids().map(|predicate| self.callees(predicate)));
        while let Some(caller) =
            self.predicate_ids().find(|id| !found.contains(id) && !callees[id.index()].is_disjoint(&found))
        {
            found.insert(caller);
        }
        found
    }

    /// These predicates, and all that they may come to call.
    pub fn reached_from(&self, predicates: impl IntoIterator<Item = PredicateId>) -> BTreeSet<PredicateId> {
        let (mut reached, mut pending) = (BTreeSet::new(), Vec::from_iter(predicates));
        while let Some(predicate) = pending.pop() {
            if reached.insert(predicate) {
                pending.extend(self.callees(predicate));
            }
        }
        reached
    }
}
