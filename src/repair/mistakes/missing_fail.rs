//! A clause that is to print every answer of a goal stops at the first.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, cost};
use crate::syntax::Term;

pub const FINDER: Finder = Finder { cost: cost::OCCASIONAL, in_clause, ..Finder::DEFAULT };

fn in_clause(context: &EditContext, terms: &ClauseTerms) -> Vec<Proposal> {
    let clause = &context.editable[&terms.id];
    let explanation =
        "This clause succeeds as soon as it has printed one answer. Only failure would make it try the next.";
    let can_print = || context.program.printing_predicates().contains(&clause.predicate);
    if clause.is_grammar || terms.goals().is_empty() || !can_print() {
        return Vec::new();
    }
    let mended = terms.inserting(terms.goals().len(), Term::atom("fail"));
    vec![Proposal::new(mended, [clause.span], explanation, "End it with `fail`, or use forall/2.")]
}
