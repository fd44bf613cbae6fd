//! A clause that is written twice.

use super::rule::{Context, Finding, Rule, rule};
use crate::program::ClauseKind;
use crate::syntax::{Term, variant_key};
use std::collections::HashMap;

pub const RULE: Rule = Rule { in_program, ..rule!("rules" / "duplicate_clause") };

fn in_program(context: &Context) -> Vec<Finding> {
    let (mut seen, mut findings) = (HashMap::new(), Vec::new());
    for clause in context.program.clauses.iter().filter(|clause| context.is_complete(clause.predicate)) {
        let guard = if let ClauseKind::SingleSided { guard } = &clause.kind { guard.clone() } else { None };
        let key =
            variant_key(&Term::list([clause.head.clone(), clause.body.clone()].into_iter().chain(guard)));
        let first = *seen.entry((clause.predicate, key)).or_insert(clause.span);
        if first != clause.span {
            let message =
                format!("this repeats the clause in line {}, so its answers come twice", context.line(first));
            findings.push(Finding::new(clause.head_layout.span(), message, "remove one of the two"));
        }
    }
    findings
}
