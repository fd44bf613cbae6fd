//! A call of `format` with more or fewer arguments than its template uses.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::lint::kinds::Kinds;
use crate::syntax::{NIL, Term};
use crate::wording::counted;

pub const RULE: Rule = Rule { at_goal, ..rule!("rules" / "format_arguments") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let (template, given) = match site.library_call()? {
        ("format", [template]) => (template, 0),
        ("format", [template, arguments] | [_, template, arguments]) => match arguments.items() {
            Some(items) => (template, items.len()),
            None if site.state.kinds(arguments).excludes(Kinds::LIST) => (template, 1),
            None => return None,
        },
        _ => return None,
    };
    let (Term::Atom(text) | Term::Str(text)) = site.state.resolved(template) else { return None };
    let (message, help) = match arguments_used(text) {
        _ if &**text == NIL || context.mentions("format_predicate", 2) => return None,
        Ok(used) if used == given => return None,
        Ok(used) => (
            format!("this template uses {}, and is given {given}", counted(used, "argument")),
            "give a list with one item for each directive such as `~w` or `~a`",
        ),
        Err(directive) => {
            (format!("`~{directive}` is no directive of format"), "`~w` writes any term, and `~~` a tilde")
        }
    };
    Some(Finding::new(site.goal.span, message, help))
}

/// The error is a directive that does not exist.
fn arguments_used(template: &str) -> Result<usize, String> {
    let (mut letters, mut used) = (template.chars().peekable(), 0);
    while letters.any(|letter| letter == '~') {
        if letters.next_if_eq(&'*').is_some() {
            used += 1;
        } else if letters.next_if_eq(&'`').is_some() {
            letters.next();
        }
        used += match letters.find(|&letter| !letter.is_ascii_digit() && letter != ':') {
            Some('W') => 2,
            Some(letter) if "acdDefghHiIkpqrRsw@".contains(letter) => 1,
            Some(letter) if "~nNt|+".contains(letter) => 0,
            other => return Err(String::from_iter(other)),
        };
    }
    Ok(used)
}
