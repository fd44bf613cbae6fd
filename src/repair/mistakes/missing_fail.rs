//! A clause that is to print every answer of a goal stops at the first.

use super::finder::{Finder, Proposal};
use crate::repair::cost;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::Rule;
use crate::syntax::Term;

pub const FINDER: Finder = Finder { cost: cost::OCCASIONAL, in_clause, ..Finder::DEFAULT };

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let draft = &setting.drafts[&rule.id];
    let happened =
        "This clause succeeds as soon as it has printed one answer. Only failure would make it try the next.";
    let mended = rule.inserting(rule.steps().len(), Term::atom("fail"));
    let prints = !draft.is_grammar
        && !rule.steps().is_empty()
        && setting.program.printers().contains(&draft.predicate);
    Vec::from_iter(
        prints.then(|| Proposal::new(mended, [draft.span], happened, "End it with `fail`, or use forall/2.")),
    )
}
