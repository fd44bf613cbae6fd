//! A clause after one that takes all of its calls and cuts at once.

use super::rule::{Context, Finding, Rule, rule};
use crate::program::{Clause, ClauseKind, Form};
use crate::syntax::subsumes;

pub const RULE: Rule = Rule { in_program, ..rule!("rules" / "unreachable_clause") };

/// Each clause is compared with no more of the earlier clauses that cut, so that a long table stays cheap.
const MAX_COMPARED: usize = 50;

fn in_program(context: &Context) -> Vec<Finding> {
    let mut findings = Vec::new();
    for predicate in context.program.predicate_ids().filter(|&predicate| context.is_complete(predicate)) {
        let mut committing: Vec<&Clause> = Vec::new();
        for clause in context.program.clauses_of(predicate) {
            if let Some(earlier) = committing
                .iter()
                .rev()
                .take(MAX_COMPARED)
                .find(|earlier| subsumes(&earlier.head, &clause.head))
            {
                let message = format!(
                    "this clause is never reached: the one in line {} takes all of its calls, and commits",
                    context.line(earlier.span)
                );
                findings.push(Finding::new(
                    clause.head_layout.span(),
                    message,
                    "put the more specific clause first",
                ));
            } else if commits_at_once(clause) {
                committing.push(clause);
            }
        }
    }
    findings
}

fn commits_at_once(clause: &Clause) -> bool {
    match &clause.kind {
        ClauseKind::SingleSided { guard } => guard.is_none(),
        _ => matches!(clause.goal.conjuncts()[0].form, Form::Cut),
    }
}
