//! In a list, `,` written for `|` or the reverse, or too many or too few brackets.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, cost, mistake};
use crate::repair::rule::{is_connective, is_list_cell};
use crate::syntax::{NIL, Term, is_variable, signature, written_name};

pub const FINDER: Finder = Finder {
    mistake: mistake!("list_notation"),
    cost: cost::USUAL,
    is_habit: true,
    in_clause,
    ..Finder::DEFAULT
};

const COMMA: &str = "has a comma, so its last part is one more item, and not the rest of the list";

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let propose = |mended: ClauseTerms, part: &Term, new: &Term, fault: &str, holder: &Term| {
        let explanation = format!("{} {fault}.", context.code(part));
        Proposal::new(mended, [context.span(clause, holder)], explanation, context.advise(new))
    };
    let (mut with_bars, mut together, mut proposals) = (clause.clone(), None, Vec::new());
    for (part, parent, path) in clause.parts().into_iter().filter(|(_, parent, _)| !is_connective(parent)) {
        let takes_lists = signature(&parent) == Some(("append", 3)) || clause.goals().is_empty();
        let wrapped = (written_name(&part).is_some() && takes_lists)
            .then(|| (Term::list([part.clone()]), "is one item, and a list of it is needed here"));
        let Some((new, fault)) = other_notation(&part).or(wrapped) else { continue };
        if fault == COMMA && is_variable(new.items_and_tail().1) {
            with_bars = with_bars.replacing(&part, &new);
            together.get_or_insert((part.clone(), new.clone(), parent.clone()));
        }
        proposals.push(propose(clause.with_part(&path, new.clone()), &part, &new, fault, &parent));
    }
    let together = together.map(|(part, new, parent)| propose(with_bars, &part, &new, COMMA, &parent));
    together.into_iter().chain(proposals).collect()
}

/// Another way to write a list, and what is wrong with this one.
fn other_notation(list: &Term) -> Option<(Term, &'static str)> {
    let (items, tail) = list.items_and_tail();
    let items = Vec::from_iter(items.into_iter().cloned());
    let may_be_list = |term: &Term| is_variable(term) || is_list_cell(term) || term.as_atom() == Some(NIL);
    match (&items[..], tail.as_atom() == Some(NIL)) {
        ([only], true) => Some((only.clone(), "is a list of one item, even if that item is a list")),
        ([first @ .., last], true) if may_be_list(last) => {
            Some((Term::list_with_tail(first.to_vec(), last.clone()), COMMA))
        }
        ([], _) | (_, true) => None,
        (_, false) => Some((
            Term::list(items.iter().chain([tail]).cloned()),
            "has a bar, so its last part is the rest of the list, and not one more item",
        )),
    }
}
