//! A change to the clauses of one predicate, or to the text of one file.

use super::editable_clause::EditableClause;
use super::rule::ClauseTerms;
use crate::diagnose::Cause;
use crate::program::{Clause, ClauseId, Indicator, Program, Variant};
use crate::syntax::{Span, variant_key};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

pub type EditableClauses = HashMap<ClauseId, EditableClause>;

/// The `id` in the new clause names the clause that it replaces, or goes before or after.
#[derive(Clone)]
pub enum ClauseChange {
    Replace(ClauseTerms),
    Delete(ClauseId),
    Before(ClauseTerms),
    After(ClauseTerms),
}

impl ClauseChange {
    pub fn clause(&self) -> ClauseId {
        match self {
            ClauseChange::Replace(new) | ClauseChange::Before(new) | ClauseChange::After(new) => new.id,
            ClauseChange::Delete(id) => *id,
        }
    }
}

#[derive(Clone)]
pub struct Edit {
    pub changes: Vec<ClauseChange>,
    /// How unlikely the edit is, on the scale of `cost.rs`. Cheaper edits are tried first.
    pub cost: f32,
    /// The mistake that the edit would mend.
    pub cause: Option<Rc<Cause>>,
}

/// A change that no variant can stand for, such as one to punctuation. The program must be loaded again.
pub struct TextEdit {
    pub span: Span,
    pub text: String,
    pub cause: Cause,
}

impl Edit {
    pub fn new(changes: Vec<ClauseChange>, cost: f32) -> Edit {
        Edit { changes, cost, cause: None }
    }

    pub fn of(clause: ClauseTerms, cost: f32) -> Edit {
        Edit::new(vec![ClauseChange::Replace(clause)], cost)
    }

    /// A key that two edits share exactly when they make the same changes, up to the names of variables.
    pub fn key(&self) -> String {
        let key = |change: &ClauseChange| match change {
            ClauseChange::Replace(clause) => format!("{:?} = {}", clause.id, variant_key(&clause.to_term())),
            ClauseChange::Before(clause) => format!("{:?} < {}", clause.id, variant_key(&clause.to_term())),
            ClauseChange::After(clause) => format!("{:?} > {}", clause.id, variant_key(&clause.to_term())),
            ClauseChange::Delete(id) => format!("{id:?}"),
        };
        self.changes.iter().map(key).collect()
    }

    /// The program with this edit made, ready to run. None if a new clause would not load.
    pub fn variant(&self, program: &Arc<Program>, editable: &EditableClauses) -> Option<Variant> {
        let source = &program.predicates[program.clauses[self.changes[0].clause()].predicate];
        let mut clauses: Vec<Clause> = Vec::new();
        for &id in &source.clauses {
            let made = |new: &ClauseTerms| {
                program.clauses[id].rewritten(&new.head, &new.body, editable[&id].is_grammar)
            };
            let (mut kept, mut after) = (Some(program.clauses[id].clone()), Vec::new());
            for change in self.changes.iter().filter(|change| change.clause() == id) {
                match change {
                    ClauseChange::Replace(new) => kept = Some(made(new)?),
                    ClauseChange::Delete(_) => kept = None,
                    ClauseChange::Before(new) => clauses.push(made(new)?),
                    ClauseChange::After(new) => after.push(made(new)?),
                }
            }
            clauses.extend(kept.into_iter().chain(after));
        }
        let mut variant = Variant::of(program);
        variant.define(source.module, source, &clauses);
        let belongs = |clause: &Clause| Indicator::of(&clause.head).as_ref() == Some(&source.indicator);
        clauses.iter().all(belongs).then_some(variant)
    }
}
