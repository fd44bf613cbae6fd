//! A string, an atom, a list of codes or of characters, or a number, where another of them is needed.

use super::finder::{Finder, Proposal, named};
use crate::repair::cost;
use crate::repair::edit_context::EditContext;
use crate::repair::rule::{Rule, evaluated};
use crate::syntax::{Term, has_subterm, printable, read_term, renamed, replaced, signature, written_name};

pub const FINDER: Finder =
    Finder { mistake: named!("text_type"), cost: cost::OCCASIONAL, in_clause, ..Finder::DEFAULT };

/// Library predicates that differ only in the kind of text that they make.
const KINDRED: [&[&str]; 5] = [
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

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    [in_other_quotes(setting, rule), converted(setting, rule)].into_iter().flatten().collect()
}

fn in_other_quotes(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for part in rule.data() {
        let place = setting.span(rule, &part);
        let source = setting.program.sources.text(place);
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
        for (other, needed) in
            others.into_iter().chain(text.parse().ok().map(|value| (Term::Int(value), "a number")))
        {
            let happened = format!(
                "{} is {kind}, and {needed} is needed here. They may look alike, but are different terms.",
                printable(source)
            );
            proposals.push(Proposal::new(
                rule.replacing(&part, &other),
                [place],
                happened,
                format!("Write {}.", setting.code(&other)),
            ));
        }
    }
    proposals
}

/// A goal that makes another kind of text, or one more goal that converts what it is given.
fn converted(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let is_textual = |name: &str| {
        ["atom_", "string", "read_", "phrase", "number_c"].iter().any(|stem| name.contains(stem))
    };
    let terms = setting
        .all
        .iter()
        .flat_map(|draft| [&draft.rule.head, &draft.rule.body])
        .chain(setting.queries.iter().map(|query| &query.goal));
    let has_text = terms.flat_map(Term::subterms).any(|part| {
        matches!(part, Term::Str(_)) || signature(part).is_some_and(|(name, _)| is_textual(name))
    });
    let mut proposals = Vec::new();
    for goal in rule.calls().into_iter().filter(|_| has_text).take(8) {
        let (name, place) = (signature(&goal).map_or("", |(name, _)| name), [setting.span(rule, &goal)]);
        for other in KINDRED.iter().filter(|names| names.contains(&name)).flat_map(|names| *names) {
            let happened = format!("{name} gives another kind of text than is needed here.");
            proposals.push(Proposal::new(
                rule.in_body(&goal, &renamed(&goal, other)),
                place,
                happened,
                format!("Write `{other}`."),
            ));
        }
        let takes_values = setting.is_defined(&goal)
            || !evaluated(&goal).is_empty()
            || matches!(name, "phrase" | "length" | "reverse" | "member" | "sum_list");
        for given in rule
            .named_variables()
            .into_iter()
            .filter(|variable| takes_values && has_subterm(&goal, variable))
            .take(2)
        {
            let source = rule
                .calls()
                .into_iter()
                .take_while(|earlier| *earlier != goal)
                .filter(|earlier| has_subterm(earlier, &given))
                .last();
            let places = Vec::from_iter(source.iter().chain([&goal]).map(|goal| setting.span(rule, goal)));
            for (text, needed) in CONVERSIONS {
                let (Ok(pattern), fresh) =
                    (read_term(text, &setting.program.syntax), rule.fresh("Converted"))
                else {
                    continue;
                };
                let maker = pattern.rewrite(|part| {
                    written_name(part).map(|name| if name == "Old" { given.clone() } else { fresh.clone() })
                });
                let both = Term::conjunction([setting.goal(rule, maker), replaced(&goal, &given, &fresh)]);
                let happened = format!(
                    "{} needs {needed}, and {} is another kind of text. They may look alike, but are different terms.",
                    setting.code(&goal),
                    setting.code(&given)
                );
                proposals.push(Proposal::new(
                    rule.in_body(&goal, &both),
                    places.clone(),
                    happened,
                    format!("Turn it into {needed} first."),
                ));
            }
        }
    }
    proposals
}
