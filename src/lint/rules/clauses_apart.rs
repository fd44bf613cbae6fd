//! The clauses of a predicate do not stand together.

use super::rule::{Context, Finding, Rule, rule};
use crate::program::ClauseId;

pub const RULE: Rule = Rule { in_program, ..rule!("rules" / "clauses_apart") };

fn in_program(context: &Context) -> Vec<Finding> {
    let (program, mut findings) = (context.program, Vec::new());
    for id in program.predicate_ids().filter(|&id| context.is_complete(id)) {
        let predicate = &program.predicates[id];
        let is_gap = |pair: &&[ClauseId]| {
            let files = [pair[0], ClauseId::at(pair[1].index() - 1), pair[1]]
                .map(|clause| program.clauses[clause].span.file);
            pair[0].index() + 1 < pair[1].index() && files == [files[0]; 3]
        };
        if let Some(pair) = predicate
            .clauses
            .windows(2)
            .find(is_gap)
            .filter(|_| !context.discontiguous.contains(&predicate.indicator))
        {
            let (name, line) = (context.name(id), context.line(program.clauses[pair[0]].span));
            let message = format!("this adds to {name} of line {line}, and other clauses stand between");
            let help = format!("move it there, rename it, or declare `:- discontiguous {name}.`");
            findings.push(Finding::new(program.clauses[pair[1]].head_layout.span(), message, help));
        }
    }
    findings
}
