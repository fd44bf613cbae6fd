//! A string, an atom, a list of codes or of characters, or a number, where another of them is needed.

use super::finder::{ClauseTerms, EditContext, Finder, Proposal, cost, mistake};
use crate::repair::rule::{evaluated, name_of};
use crate::syntax::{Term, has_subterm, printable, read_term, renamed, replaced};

pub const FINDER: Finder =
    Finder { mistake: mistake!("text_type"), cost: cost::OCCASIONAL, in_clause, ..Finder::DEFAULT };

/// Library predicates that differ only in the kind of text that they make.
const SIMILAR_PREDICATES: [&[&str]; 5] = [
    &["atom_chars", "atom_codes", "atom_string", "atom_number"],
    &["string_chars", "string_codes", "string_to_atom"],
    &["number_codes", "number_chars", "atom_codes"],
    &["atom_concat", "string_concat"],
    &["sub_atom", "sub_string"],
];

/// Goals that turn the text `Old` into another kind, each with that kind.
const CONVERSIONS: [(&str, &str); 8] = [
    ("string_codes(Old, New)", "a list of codes"),
    ("string_chars(Old, New)", "a list of characters"),
    ("atom_codes(Old, New)", "a list of codes"),
    ("atom_chars(Old, New)", "a list of characters"),
    ("atom_number(Old, New)", "a number"),
    ("atom_string(Old, New)", "a string"),
    ("atom_string(New, Old)", "an atom"),
    ("maplist(atom_number, Old, New)", "a list of numbers"),
];

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let mut proposals = in_other_quotes(context, clause);
    let terms =
        context.all_terms().flat_map(|clause| [&clause.head, &clause.body]).chain(context.query_goals());
    if terms.flat_map(Term::subterms).any(is_about_text) {
        for goal in clause.calls().iter().take(8) {
            proposals.extend(with_other_predicate(context, clause, goal));
            proposals.extend(with_conversion(context, clause, goal));
        }
    }
    proposals
}

fn is_about_text(term: &Term) -> bool {
    let stems = ["atom_", "string", "read_", "phrase", "number_c"];
    matches!(term, Term::Str(_)) || stems.iter().any(|stem| name_of(term).contains(stem))
}

fn in_other_quotes(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for part in clause.data() {
        let place = context.span(clause, &part);
        let source = context.program.sources.text(place);
        let (text, kind) = match (&part, source.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'))) {
            (Term::Str(text), _) => (&**text, "a string"),
            (_, Some(text)) => (text, "a list of codes"),
            _ => continue,
        };
        let others = [
            (Term::text_atom(text), "an atom"),
            (Term::Str(text.into()), "a string"),
            (Term::list(text.chars().map(|letter| Term::Int(u32::from(letter).into()))), "a list of codes"),
            (Term::list(text.chars().map(|letter| Term::atom(letter.to_string()))), "a list of characters"),
        ];
        let number = text.parse().ok().map(|value| (Term::Int(value), "a number"));
        for (other, needed) in others.into_iter().chain(number) {
            let explanation = format!(
                "{} is {kind}, and {needed} is needed here. They may look alike, but are different terms.",
                printable(source)
            );
            let mended = clause.replacing(&part, &other);
            proposals.push(Proposal::new(mended, [place], explanation, context.advise(&other)));
        }
    }
    proposals
}

/// Calls a predicate that makes another kind of text.
fn with_other_predicate(context: &EditContext, clause: &ClauseTerms, goal: &Term) -> Vec<Proposal> {
    let (name, place) = (name_of(goal), context.span(clause, goal));
    let explanation = format!("{name} gives another kind of text than is needed here.");
    let propose = |other: &&str| {
        let mended = clause.in_body(goal, &renamed(goal, other));
        Proposal::new(mended, [place], &explanation, format!("Write `{other}`."))
    };
    let groups = SIMILAR_PREDICATES.iter().filter(|names| names.contains(&name));
    groups.flat_map(|names| *names).map(propose).collect()
}

/// Inserts a conversion of one input before `goal`.
fn with_conversion(context: &EditContext, clause: &ClauseTerms, goal: &Term) -> Vec<Proposal> {
    let takes_values = context.all_terms().any(|callee| callee.is_called_by(goal))
        || !evaluated(goal).is_empty()
        || matches!(name_of(goal), "phrase" | "length" | "reverse" | "member" | "sum_list");
    let inputs =
        clause.named_variables().into_iter().filter(|input| takes_values && has_subterm(goal, input));
    let (fresh, mut proposals) = (clause.fresh("Converted"), Vec::new());
    for input in &Vec::from_iter(inputs.take(2)) {
        let earlier = clause.calls().into_iter().take_while(|earlier| earlier != goal);
        let binder = earlier.filter(|earlier| has_subterm(earlier, input)).last();
        let places = Vec::from_iter(binder.iter().chain([goal]).map(|goal| context.span(clause, goal)));
        for (text, needed) in CONVERSIONS {
            let Ok(pattern) = read_term(text, &context.program.syntax) else { continue };
            let conversion =
                pattern.map_variables(|name| if &**name == "Old" { input } else { &fresh }.clone());
            let both = Term::conjunction([context.goal(clause, conversion), replaced(goal, input, &fresh)]);
            let [user, input] = [goal, input].map(|term| context.code(term));
            let explanation = format!(
                "{user} needs {needed}, and {input} is another kind of text. They may look alike, but are different terms."
            );
            let advice = format!("Turn it into {needed} first.");
            proposals.push(Proposal::new(clause.in_body(goal, &both), places.clone(), explanation, advice));
        }
    }
    proposals
}
