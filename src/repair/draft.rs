//! A clause as its source has it: a grammar rule is not translated, and a fact has all its places.

use super::rule::Rule;
use crate::program::{ClauseId, PredicateId, Program};
use crate::syntax::{Layout, Reader, Span, Term};
use std::collections::HashMap;

const MOST_CLAUSES: usize = 2000;

#[derive(Clone)]
pub struct Draft {
    pub rule: Rule,
    pub is_grammar: bool,
    pub predicate: PredicateId,
    pub span: Span,
    pub term: Term,
    /// Its places count from the start of `span`.
    pub layout: Layout,
}

impl Draft {
    /// None for a clause that cannot be read by itself, or is of a rarer form.
    pub fn of(program: &Program, id: ClauseId) -> Option<Draft> {
        let clause = &program.clauses[id];
        let sentence =
            Reader::for_source(program.sources.text(clause.span), 0, 200).read(&program.syntax)?.ok()?;
        let (head, body, is_grammar) = match sentence.term.parts()? {
            (neck @ (":-" | "-->"), [head, body]) => (head.clone(), body.clone(), neck == "-->"),
            _ => (sentence.term.clone(), Term::atom("true"), false),
        };
        let is_plain = !matches!(head.parts()?, ("," | ":" | "=>", [_, _]))
            && sentence.term.subterms().nth(2000).is_none();
        let (rule, predicate, span) = (Rule { id, head, body }, clause.predicate, clause.span);
        is_plain.then_some(Draft {
            rule,
            is_grammar,
            predicate,
            span,
            term: sentence.term,
            layout: sentence.layout,
        })
    }

    /// A rule as a sentence with this one's neck.
    pub fn sentence(&self, rule: &Rule) -> Term {
        match (self.is_grammar, rule.body.as_atom()) {
            (true, Some("true")) => Term::app("-->", [rule.head.clone(), Term::list([])]),
            (false, Some("true")) => rule.head.clone(),
            _ => {
                Term::app(if self.is_grammar { "-->" } else { ":-" }, [rule.head.clone(), rule.body.clone()])
            }
        }
    }

    /// With a Prolog goal as a test, as early as that can stand.
    pub fn guarded(&self, test: Term) -> Rule {
        self.rule.guarded(self.goal(test))
    }

    /// A goal as it must stand in its body.
    pub fn goal(&self, goal: Term) -> Term {
        if self.is_grammar { Term::app("{}", [goal]) } else { goal }
    }
}

/// The clauses of the files that may change, but for those that belong to the tests.
pub fn editable_drafts(program: &Program, files: &[Span]) -> HashMap<ClauseId, Draft> {
    let called = program.named_in(program.clauses.iter().map(|clause| &clause.body));
    let tests = Vec::from_iter(
        program
            .units
            .iter()
            .flat_map(|unit| &unit.tests)
            .map(|test| program.named_in([&test.body].into_iter().chain(&test.options))),
    );
    // A table of samples is used by tests alone, and only beside what they test.
    let is_test_data = |predicate: PredicateId| {
        let source = &program.predicates[predicate];
        let mut users = tests.iter().filter(|named| named.contains(&predicate)).peekable();
        let has_no_input = |&id: &ClauseId| {
            program.clauses[id].body.as_atom() == Some("true") && program.clauses[id].head.is_ground()
        };
        program.units.iter().any(|unit| unit.module == source.module)
            || (!called.contains(&predicate)
                && users.peek().is_some()
                && users.all(|named| named.iter().any(|other| *other != predicate))
                && source.clauses.iter().all(has_no_input))
    };
    let predicates = program.predicate_ids().filter(|&predicate| !is_test_data(predicate));
    let clauses = predicates.flat_map(|predicate| program.predicates[predicate].clauses.iter().copied());
    let editable = clauses.filter(|&id| files.iter().any(|file| file.file == program.clauses[id].span.file));
    editable.take(MOST_CLAUSES).filter_map(|id| Some((id, Draft::of(program, id)?))).collect()
}
