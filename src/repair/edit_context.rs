//! What edits are proposed from: the clauses that may change, and the queries that are checked.

use super::draft::Draft;
use super::edit::Drafts;
use super::kinds::Kinds;
use super::rule::Rule;
use crate::program::{ClauseId, Indicator, Program};
use crate::runtime::engine::Query;
use crate::runtime::is_library_predicate;
use crate::syntax::{Span, Term, has_subterm, signature};
use crate::wording::Notation;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

pub struct EditContext<'a> {
    pub program: &'a Program,
    pub drafts: &'a Drafts,
    /// The same, in the order of the source.
    pub all: Vec<&'a Draft>,
    pub queries: &'a [Query],
    /// Some check does not end.
    pub has_loop: bool,
    kinds: RefCell<HashMap<ClauseId, Rc<Kinds>>>,
}

/// A part of a clause, as code in a sentence.
pub fn code(program: &Program, term: &Term) -> String {
    format!("`{}`", Notation::new(program).narrow().written(term))
}

impl<'a> EditContext<'a> {
    pub fn new(
        program: &'a Program,
        drafts: &'a Drafts,
        queries: &'a [Query],
        has_loop: bool,
    ) -> EditContext<'a> {
        let mut all = Vec::from_iter(drafts.values());
        all.sort_by_key(|draft| draft.rule.id);
        EditContext { program, drafts, all, queries, has_loop, kinds: RefCell::default() }
    }

    pub fn kinds(&self, id: ClauseId) -> Rc<Kinds> {
        // One fact among many changes nothing.
        let siblings = &self.program.predicates[self.drafts[&id].predicate].clauses;
        let id = if siblings.len() > 12 { siblings[0] } else { id };
        self.kinds.borrow_mut().entry(id).or_insert_with(|| Rc::new(Kinds::without(self.drafts, id))).clone()
    }

    pub fn oddity(&self, id: ClauseId) -> f32 {
        self.kinds(id).oddity(&self.drafts[&id].rule)
    }

    /// The other clauses of a rule's predicate.
    pub fn siblings(&self, rule: &Rule) -> Vec<&'a Rule> {
        let predicate = self.drafts[&rule.id].predicate;
        let others = self.all.iter().filter(|draft| draft.predicate == predicate && draft.rule.id != rule.id);
        others.map(|draft| &draft.rule).take(30).collect()
    }

    /// Whether a goal calls a clause that may change.
    pub fn is_defined(&self, goal: &Term) -> bool {
        self.all.iter().any(|draft| draft.rule.is_called_by(goal))
    }

    /// Whether the program or the library has a predicate.
    pub fn is_known(&self, name: &Indicator) -> bool {
        self.program.predicates.iter().any(|predicate| predicate.indicator == *name)
            || is_library_predicate(name, self.program.dialect)
    }

    /// The goals of a rule that call nothing that exists.
    pub fn unknown_calls(&self, rule: &Rule) -> Vec<(Term, Indicator)> {
        let calls = rule.calls().into_iter().filter_map(|goal| Some((goal.clone(), Indicator::of(&goal)?)));
        let is_grammar = self.drafts[&rule.id].is_grammar;
        calls.filter(|(_, name)| !is_grammar && !self.is_known(name)).collect()
    }

    /// How many goals call a predicate, outside its clauses.
    pub fn callers(&self, head: &Term) -> usize {
        let bodies =
            self.all.iter().filter(|draft| !draft.rule.is_called_by(head)).map(|draft| &draft.rule.body);
        let is_call =
            |part: &&Term| signature(part).map(|(name, _)| name) == signature(head).map(|(name, _)| name);
        bodies
            .chain(self.queries.iter().map(|query| &query.goal))
            .flat_map(Term::subterms)
            .filter(is_call)
            .count()
    }

    /// A Prolog goal as it must stand in a rule's body: in braces, if that is a grammar rule.
    pub fn goal(&self, rule: &Rule, goal: Term) -> Term {
        self.drafts[&rule.id].goal(goal)
    }

    pub fn code(&self, term: &Term) -> String {
        code(self.program, term)
    }

    /// Where `part` stands in a rule's source, or else where the rule does.
    pub fn span(&self, rule: &Rule, part: &Term) -> Span {
        let Draft { term, layout, span, .. } = &self.drafts[&rule.id];
        layout.of(term, part).map_or(*span, |inner| Span {
            start: span.start + inner.start,
            end: span.start + inner.end,
            ..*span
        })
    }

    /// Where the head and the calls stand that hold `part`.
    pub fn spans(&self, rule: &Rule, part: &Term) -> Vec<Span> {
        let holders = [rule.head.clone()].into_iter().chain(rule.calls());
        holders.filter(|holder| has_subterm(holder, part)).map(|holder| self.span(rule, &holder)).collect()
    }
}
