//! A `;` or `->` without brackets, which takes in more of the body than its layout shows.

use super::rule::{Context, Finding, Rule, rule};
use crate::lint::library::is_printing;
use crate::program::{Clause, ClauseKind, Form, Goal};
use crate::repair::rule::variables_in;
use crate::syntax::has_subterm;

pub const RULE: Rule = Rule { in_clause, ..rule!("causes" / "precedence") };

fn in_clause(context: &Context, clause: &Clause) -> Option<Finding> {
    let (Form::Or(branches), ClauseKind::Plain) = (&clause.goal.form, &clause.kind) else { return None };
    let [first, second, ..] = &branches[..] else { return None };
    let (start, last) = (first.goals().next()?, &branches.last()?.then);
    if clause.goal.span.start < start.span.start && clause.goal.span.end > last.span.end {
        return None;
    }
    let sources = &context.program.sources;
    let (before, after) = (start.conjuncts(), last.conjuncts());
    let (left, right) = (first.then.conjuncts().last()?, &second.goals().next()?.conjuncts()[0]);
    // The choice is written on one line, and other goals stand level with that line.
    let line = sources.line(right.span);
    let indentation = |goal: &Goal| {
        context.text(sources.whole_lines(goal.span)).chars().take_while(|c| *c == ' ' || *c == '\t').count()
    };
    let is_level = |goal: &Goal| sources.line(goal.span) != line && indentation(goal) == indentation(right);
    let is_inline = sources.last_line(left.span) == line && sources.line(before.last()?.span) == line;
    let prints_in_condition =
        first.condition.is_some() && before[..before.len() - 1].iter().any(|goal| is_printing(&goal.term));
    // A goal that strays into a condition does no harm, unless another branch needs its variables.
    let is_needed = |goal: &&Goal| {
        first.condition.is_none()
            || variables_in(goal.term.args())
                .any(|part| has_subterm(&last.term, part) && !has_subterm(&clause.head, part))
    };
    (prints_in_condition || is_inline && before.iter().filter(is_needed).chain(&after[1..]).any(is_level)).then(|| {
        let message = "this choice has no brackets, so it splits the whole body: the goals round it belong to one branch only";
        Finding::new(before[before.len() - 1].span.to(right.span), message, "put brackets round the choice")
    })
}
