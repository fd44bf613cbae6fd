//! Which of a program's predicates a goal calls, as far as its text shows.

use super::{Clause, Form, Indicator, PredicateId, Program, USER};
use crate::syntax::{CONS, Term};
use std::collections::{BTreeSet, HashSet};

impl Program {
    /// The predicates that a query calls by name. The arguments of those calls, of comparisons and of lists
    /// count as data.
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

    /// The predicates that these terms may call directly: all whose name occurs in them.
    pub fn named_in<'t>(&self, terms: impl IntoIterator<Item = &'t Term>) -> BTreeSet<PredicateId> {
        let parts = terms.into_iter().flat_map(Term::subterms).filter_map(Term::parts);
        let names: HashSet<&str> = parts.map(|(name, _)| name).collect();
        let is_named = |&id: &PredicateId| names.contains(&*self.predicates[id].indicator.name);
        self.predicate_ids().filter(is_named).collect()
    }

    /// The predicates that the clauses of `predicate` may call directly.
    pub fn callees(&self, predicate: PredicateId) -> BTreeSet<PredicateId> {
        let clauses = self.clauses_of(predicate);
        self.named_in(clauses.flat_map(|clause| clause.head.args().iter().chain([&clause.goal.term])))
    }

    /// The predicates that may print, directly or not. One that calls a goal held in a variable counts too.
    pub fn printing_predicates(&self) -> BTreeSet<PredicateId> {
        const PRINTING_PREFIXES: [&str; 9] =
            ["write", "print", "format", "nl", "tab", "put", "portray", "listing", "ansi_format"];
        let is_prefix =
            |name: &str, prefix: &str| name == prefix || (prefix.len() > 2 && name.starts_with(prefix));
        let prints =
            |(name, _): (&str, &[Term])| PRINTING_PREFIXES.iter().any(|prefix| is_prefix(name, prefix));
        let may_print = |clause: &&Clause| {
            clause.body.subterms().filter_map(Term::parts).any(prints)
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

    /// These predicates, and all that they may call, directly or not.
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
