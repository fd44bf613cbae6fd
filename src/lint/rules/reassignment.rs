//! A variable is given a second value.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::repair::mistakes::reassignment::is_increment;
use crate::repair::rule::is_operation;
use crate::syntax::{NIL, Term, has_subterm, written_name};

pub const RULE: Rule = Rule { at_goal, ..rule!("causes" / "reassignment") };

const HELP: &str = "a variable gets one value and keeps it: give the new value a name of its own";

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let (state, is_tested) = (site.state, site.within.is_tested);
    let (target, is_update) = match site.library_call()? {
        ("is", [target, _]) if is_increment(&site.goal.term) => (target, true),
        // In a condition, `X is X * X` asks a question.
        ("is", [target, value]) => (target, !is_tested && is_operation(value) && has_subterm(value, target)),
        // On a new variable, `X = [a|X]` makes a cyclic term on purpose.
        ("=", [target, value]) => {
            (target, value != target && has_subterm(value, target) && !state.is_unbound(target))
        }
        ("append", [front, back, target]) => (target, !is_tested && (front == target || back == target)),
        ("select" | "selectchk", [_, list, target]) | ("succ", [list, target]) => (target, list == target),
        ("delete" | "subtract", [list, _, target]) => (target, !is_tested && list == target),
        _ => return None,
    };
    let name = written_name(target)?;
    if is_update {
        return Some(Finding::new(
            site.goal.span,
            format!("{} cannot change `{name}`", context.code(&site.goal.term)),
            HELP,
        ));
    }
    let may_be_mutated = ["setarg", "nb_setarg", "nb_linkarg"].iter().any(|name| context.mentions(name, 3));
    let earlier =
        state.equation(target).filter(|earlier| earlier.is_assignment && !is_tested && !may_be_mutated)?;
    let is_initial = earlier.value == Term::Int(0) || earlier.value.as_atom() == Some(NIL);
    let is_second_value = match site.library_call()? {
        ("is", [_, value]) if !value.is_number() => is_initial,
        ("is" | "=", [_, value]) => !state.may_match(target, value),
        _ => is_initial,
    };
    let message = format!(
        "`{name}` has been {} since line {}, so this only tests it",
        context.code(&earlier.value),
        context.line(earlier.span)
    );
    is_second_value.then(|| Finding::new(site.goal.span, message, HELP))
}
