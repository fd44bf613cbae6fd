//! A clause that is to print every answer of a goal stops at the first.

use super::finder::{EditContext, Finder, Proposal, Rule, cost};
use crate::syntax::Term;

pub const FINDER: Finder = Finder { cost: cost::OCCASIONAL, in_clause, ..Finder::DEFAULT };

fn in_clause(context: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let clause = &context.editable[&rule.id];
    let happened =
        "This clause succeeds as soon as it has printed one answer. Only failure would make it try the next.";
    if clause.is_grammar
        || rule.goals().is_empty()
        || !context.program.printing_predicates().contains(&clause.predicate)
    {
        return Vec::new();
    }
    let mended = rule.inserting(rule.goals().len(), Term::atom("fail"));
    vec![Proposal::new(mended, [clause.span], happened, "End it with `fail`, or use forall/2.")]
}
