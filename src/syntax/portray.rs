//! Lays a clause out as `portray_clause/1` does, a goal to a line. The text reads back as a variant
//! of the clause.

use super::characters::is_symbol;
use super::variables::occurrences;
use super::{Syntax, Term, WriteOptions, name_variables, write};

/// The deepest indentation. Without a bound, the text would grow quadratically with the depth.
const MAX_INDENT: usize = 120;

/// `Branches` is the inside of a bracket that holds a disjunction or an if-then-else.
enum Fragment<'a> {
    Goal { goal: &'a Term, indent: usize, priority: u16 },
    Branches { goal: &'a Term, indent: usize, priority: u16 },
    Line { indent: usize, text: &'static str },
    Text(&'static str),
}

/// The clause with its full stop and a line feed. Variables are renamed `A`, `B`, ... or `_`.
pub fn portray_clause(clause: &Term, syntax: &Syntax) -> String {
    let clause = rename(clause);
    let options = WriteOptions { quoted: true, number_vars: true, spaced: true, ..WriteOptions::default() };
    let plain = |term: &Term, priority| write(term, syntax, WriteOptions { priority, ..options });
    let operand =
        |term: &Term, priority: u16| plain(term, if term.as_atom().is_some() { 0 } else { priority });
    let (mut out, mut tasks) = match clause.parts() {
        Some((":-", [head, body])) if body.as_atom() == Some("true") => (plain(head, 1199), vec![]),
        Some((neck @ (":-" | "-->" | "=>"), [head, body])) => (
            format!("{} {neck}\n    ", operand(head, 1199)),
            vec![Fragment::Goal { goal: body, indent: 4, priority: 1000 }],
        ),
        Some((":-", [goal])) => (":- ".into(), vec![Fragment::Goal { goal, indent: 3, priority: 1000 }]),
        _ => (plain(&clause, 1200), vec![]),
    };
    while let Some(task) = tasks.pop() {
        match task {
            Fragment::Text(text) => out.push_str(text),
            Fragment::Line { indent, text } => {
                out.push_str(&format!("\n{:1$}{text}", "", indent.min(MAX_INDENT)))
            }
            Fragment::Branches { goal, indent, priority } => tasks.extend(branches(goal, indent, priority)),
            Fragment::Goal { goal, indent, priority } => match control(goal, indent, priority) {
                Some(steps) => tasks.extend(steps.into_iter().rev()),
                None => out.push_str(&operand(goal, 999.min(priority))),
            },
        }
    }
    if out.ends_with(is_symbol) {
        out.push(' ');
    }
    out + ".\n"
}

fn rename(clause: &Term) -> Term {
    let counts = occurrences(clause);
    // Each singleton is hidden in a compound, so that `name_variables` gives it no letter.
    let blank = Term::app("$VAR", [Term::atom("_#")]);
    let is_singleton = |term: &Term| matches!(term, Term::Var(name) if counts[&**name] == 1);
    let lettered = name_variables(&clause.rewrite(|term| is_singleton(term).then(|| blank.clone())));
    lettered.rewrite(|term| (*term == blank).then(|| Term::var("_")))
}

/// The steps that write a control construct, in order.
fn control(goal: &Term, indent: usize, priority: u16) -> Option<Vec<Fragment<'_>>> {
    let (text, line) = (Fragment::Text, |text| Fragment::Line { indent, text });
    let inner = |goal, more, priority| Fragment::Goal { goal, indent: indent + more, priority };
    Some(match goal.parts()? {
        (",", [_, _]) if priority < 1000 => vec![text("( "), inner(goal, 2, 1000), line(")")],
        (",", [first, rest]) => vec![inner(first, 0, 999), text(","), line(""), inner(rest, 0, 1000)],
        (";" | "->" | "*->", [_, _]) => {
            vec![text("(   "), Fragment::Branches { goal, indent, priority: 1100 }, line(")")]
        }
        ("{}", [goal]) => vec![text("{ "), inner(goal, 2, 1000), line("}")],
        ("\\+", [goal]) => vec![text("\\+ "), inner(goal, 3, 900)],
        _ => return None,
    })
}

/// The steps that write the inside of a bracket, last first.
fn branches(goal: &Term, indent: usize, priority: u16) -> Vec<Fragment<'_>> {
    let (left, text, right, operator_priority) = match goal.parts() {
        Some((";", [left, right])) if priority >= 1100 => (left, ";   ", right, 1100),
        Some(("->", [left, right])) if priority >= 1050 => (left, "->  ", right, 1050),
        Some(("*->", [left, right])) if priority >= 1050 => (left, "*-> ", right, 1050),
        _ => return vec![Fragment::Goal { goal, indent: indent + 4, priority: 1000 }],
    };
    let side = |goal, priority| Fragment::Branches { goal, indent, priority };
    vec![side(right, operator_priority), Fragment::Line { indent, text }, side(left, operator_priority - 1)]
}
