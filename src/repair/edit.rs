//! A change to the clauses of one predicate, or to the text of one file.

use super::draft::Draft;
use super::rule::Rule;
use crate::diagnose::Cause;
use crate::program::{Clause, ClauseId, Indicator, Program, Variant};
use crate::syntax::Span;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

pub type Drafts = HashMap<ClauseId, Draft>;

/// Each rule has the id of the clause that it is put by.
#[derive(Clone)]
pub enum ClauseChange {
    Replace(Rule),
    Delete(ClauseId),
    Before(Rule),
    After(Rule),
}

impl ClauseChange {
    pub fn clause(&self) -> ClauseId {
        match self {
            ClauseChange::Replace(rule) | ClauseChange::Before(rule) | ClauseChange::After(rule) => rule.id,
            ClauseChange::Delete(id) => *id,
        }
    }
}

#[derive(Clone)]
pub struct Edit {
    pub steps: Vec<ClauseChange>,
    /// See `cost`.
    pub cost: f32,
    /// The mistake that it would mend.
    pub cause: Option<Rc<Cause>>,
}

/// A change that no variant can stand for, such as one to punctuation. The program must be loaded again.
pub struct TextEdit {
    pub span: Span,
    pub text: String,
    pub cause: Cause,
}

impl Edit {
    pub fn new(steps: Vec<ClauseChange>, cost: f32) -> Edit {
        Edit { steps, cost, cause: None }
    }

    pub fn of(rule: Rule, cost: f32) -> Edit {
        Edit::new(vec![ClauseChange::Replace(rule)], cost)
    }

    /// None if a clause would not load.
    pub fn variant(&self, program: &Arc<Program>, drafts: &Drafts) -> Option<Variant> {
        let source = &program.predicates[program.clauses[self.steps[0].clause()].predicate];
        let mut clauses: Vec<Clause> = Vec::new();
        for &id in &source.clauses {
            let made =
                |rule: &Rule| program.clauses[id].rewritten(&rule.head, &rule.body, drafts[&id].is_grammar);
            let (mut kept, mut after) = (Some(program.clauses[id].clone()), Vec::new());
            for step in self.steps.iter().filter(|step| step.clause() == id) {
                match step {
                    ClauseChange::Replace(rule) => kept = Some(made(rule)?),
                    ClauseChange::Delete(_) => kept = None,
                    ClauseChange::Before(rule) => clauses.push(made(rule)?),
                    ClauseChange::After(rule) => after.push(made(rule)?),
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
