//! A variable that occurs once in its clause, or once in a branch that shares it with nothing.

use super::rule::{Context, Finding, Rule, rule};
use crate::program::{Clause, Form};
use crate::repair::mistakes::misspelling::is_near;
use crate::syntax::{Span, Term, occurrences};
use std::collections::HashMap;

pub const RULE: Rule = Rule { in_program, in_clause, ..rule!("rules" / "singleton") };

/// Takes the loader's warnings, and adds the name that may have been meant.
fn in_program(context: &Context) -> Vec<Finding> {
    let program = context.program;
    let mut clauses = Vec::from_iter(&program.clauses);
    clauses.sort_by_key(|clause| clause.span);
    let near_name = |span: Span| {
        let clause = clauses[clauses.partition_point(|clause| clause.span <= span).checked_sub(1)?];
        let names = clause.head.variables().into_iter().chain(clause.body.variables());
        names
            .filter(|name| clause.span.contains_start_of(span) && !name.contains('#'))
            .find(|name| is_near(name, context.text(span)))
    };
    let warnings = HashMap::<_, _>::from_iter(program.warnings.iter().map(|warning| (warning.span, warning)));
    let finding = |&span: &Span| {
        let finding = Finding::of(warnings.get(&Some(span))?)?;
        Some(Finding {
            help: near_name(span).map(|name| format!("did you mean `{name}`?")).or(finding.help.clone()),
            ..finding
        })
    };
    program.singletons.iter().filter_map(finding).collect()
}

fn in_clause(_: &Context, clause: &Clause) -> Option<Finding> {
    let mut choices = clause
        .goal
        .all()
        .filter(|goal| matches!(&goal.form, Form::Or(branches) if branches.len() > 1))
        .peekable();
    choices.peek()?;
    let (head, body) = clause.as_plain();
    let whole = Term::list([head, body]);
    let everywhere = occurrences(&whole);
    choices.find_map(|choice| {
        let (Form::Or(branches), inside) = (&choice.form, occurrences(&choice.term)) else { return None };
        let is_local = |name: &str| !name.starts_with('_') && !name.contains('#') && inside[name] > 1 && everywhere.get(name) == inside.get(name);
        branches.iter().find_map(|branch| {
            let term = Term::list(branch.goals().map(|goal| goal.term.clone()));
            let counts = occurrences(&term);
            let name = term.variables().into_iter().find(|name| counts[&**name] == 1 && is_local(name))?;
            let span = branch.goals().find_map(|goal| goal.layout.of(&goal.term, &Term::Var(name.clone())))?;
            let message = format!("singleton variable: `{name}` occurs only once in this branch, and gets no value from the others");
            Some(Finding::new(span, message, "if a goal should run for every branch, put brackets round the choice; else write `_`"))
        })
    })
}
