//! A program with some predicates replaced. Every clause and predicate of the original keeps its index.

use super::loader::grammar::translate;
use super::{Clause, ClauseId, ClauseKind, Goal, Predicate, PredicateId, Program};
use crate::syntax::{Layout, Span, Term};
use std::sync::Arc;

pub struct Variant {
    program: Arc<Program>,
    /// The predicates that have other clauses, or are new.
    changed: Vec<PredicateId>,
}

impl Variant {
    pub fn of(program: &Arc<Program>) -> Variant {
        Variant { program: program.clone(), changed: Vec::new() }
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.program
    }

    pub fn changed(&self) -> &[PredicateId] {
        &self.changed
    }

    /// Defines a predicate in `module` with the declarations of `model`, and with `clauses` in place of any
    /// that it had. Both may come from another program, so their spans are dropped.
    pub fn define<'a>(
        &mut self,
        module: usize,
        model: &Predicate,
        clauses: impl IntoIterator<Item = &'a Clause>,
    ) {
        let program = Arc::make_mut(&mut self.program);
        let next = PredicateId::at(program.predicates.len());
        let predicate = *program.modules[module].defined.entry(model.indicator.clone()).or_insert(next);
        let (first, span) = (program.clauses.len(), Span::default());
        let copy = |(clause, number): (&Clause, _)| Clause { predicate, number, span, ..clause.clone() };
        program.clauses.extend(clauses.into_iter().zip(1..).map(copy));
        let clauses = (first..program.clauses.len()).map(ClauseId::at).collect();
        let defined = Predicate { module, clauses, first_mention: span, owner: None, ..model.clone() };
        match program.predicates.get_mut(predicate.index()) {
            Some(old) => *old = defined,
            None => program.predicates.push(defined),
        }
        self.changed.push(predicate);
    }
}

impl Clause {
    /// A copy with another head and body, which have no spans. `None` if they do not form a clause.
    pub fn rewritten(&self, head: &Term, body: &Term, is_grammar: bool) -> Option<Clause> {
        let (mut head, mut body) = ((head.clone(), Layout::default()), (body.clone(), Layout::default()));
        if is_grammar {
            body.0 = if body.0.as_atom() == Some("true") { Term::list([]) } else { body.0 };
            (head, body) = translate(head, body).ok()?;
        }
        let ((head, head_layout), (body, body_layout)) = (head, body);
        let goal = Some(Arc::new(Goal::of(&body))).filter(|goal| !goal.is_malformed())?;
        Some(Clause { kind: ClauseKind::Plain, head, body, goal, head_layout, body_layout, ..*self })
    }
}
