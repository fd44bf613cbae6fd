//! A typo in the name of a predicate, an atom or a variable.

use super::finder::{Cause, ClauseTerms, EditContext, Finder, Proposal, TextEdit, cost, mistake};
use crate::program::Indicator;
use crate::syntax::{Span, printable, renamed, signature, written_name};
use crate::wording::errors::near_names;

pub const FINDER: Finder =
    Finder { mistake: mistake!("misspelling"), cost: cost::EVIDENT, in_clause, in_file, ..Finder::DEFAULT };

fn cause(places: Vec<Span>, written: &str, meant: &str, kind: &str) -> Cause {
    let explanation = format!("`{written}` is not `{meant}`, so to Prolog it is another {kind}.");
    Cause::new(places, printable(&explanation), format!("Write `{}`.", printable(meant)))
}

/// Whether one name could be a typo for the other. `N1` for `N` and `Xs` for `X` are taken as deliberate.
pub fn is_near(one: &str, other: &str) -> bool {
    let stem = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit()).to_lowercase();
    let (length, distance) =
        (one.chars().count().max(other.chars().count()), strsim::osa_distance(&stem(one), &stem(other)));
    one != other
        && (one.eq_ignore_ascii_case(other) || (length >= 3 && (1..=1 + length / 6).contains(&distance)))
}

fn in_clause(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    [in_calls, in_variables, in_data].iter().flat_map(|find| find(context, clause)).collect()
}

fn in_calls(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (goal, unknown) in context.unknown_calls(clause) {
        // Also try the clause's own name: a renamed predicate may still call itself by its old one.
        let names = near_names(&unknown, context.program).into_iter().chain(Indicator::of(&clause.head));
        for meant in names.filter(|meant| meant.arity == unknown.arity) {
            let place = vec![context.span(clause, &goal)];
            let cause = cause(place, &unknown.name, &meant.name, "predicate, which nothing defines");
            proposals.push(Proposal::with_cause(clause.in_body(&goal, &renamed(&goal, &meant.name)), cause));
        }
    }
    proposals
}

fn in_variables(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let (singletons, mut proposals) = (clause.singletons(), Vec::new());
    for singleton in singletons.iter().rev() {
        for other in &clause.named_variables() {
            let [written, meant] =
                [singleton, other].map(|variable| written_name(variable).unwrap_or_default());
            if is_near(written, meant) {
                // If both are singletons, either may be the misspelt one.
                let suspects =
                    [other, singleton].into_iter().filter(|variable| singletons.contains(variable));
                let places = suspects.flat_map(|variable| context.spans(clause, variable)).collect();
                let cause =
                    cause(places, written, meant, "variable, which nothing else in the clause mentions");
                let mended = clause.replacing(singleton, other);
                proposals.push(Proposal::with_cause(mended, cause).with_cost(cost::CHOICE));
            }
        }
    }
    proposals
}

fn in_data(context: &EditContext, clause: &ClauseTerms) -> Vec<Proposal> {
    let in_queries = context.query_goals().flat_map(|goal| goal.subterms().take(100).cloned());
    let terms = Vec::from_iter(context.all_terms().take(300).flat_map(ClauseTerms::data).chain(in_queries));
    let mut proposals = Vec::new();
    for part in clause.data() {
        let Some((written, arity)) = signature(&part).filter(|(name, _)| name.len() > 3) else { continue };
        let names = terms.iter().filter_map(signature);
        for (meant, _) in names.filter(|other| other.1 == arity && is_near(written, other.0)).take(4) {
            let mended = clause.replacing(&part, &renamed(&part, meant));
            let cause = cause(vec![context.span(clause, &part)], written, meant, "name");
            proposals.push(Proposal::with_cause(mended, cause).with_cost(cost::COMMON));
        }
    }
    proposals
}
/// Renames a lone clause that nothing calls, if it is next to a predicate with nearly its name.
fn in_file(context: &EditContext, file: Span) -> Vec<TextEdit> {
    let program = context.program;
    let called = program.named_in(program.clauses.iter().map(|clause| &clause.body));
    let pairs = program.clauses.windows(2).flat_map(|pair| [(&pair[0], &pair[1]), (&pair[1], &pair[0])]);
    let edits = pairs.filter(|(lone, _)| lone.span.file == file.file).filter_map(|(lone, other)| {
        let ((written, arity), (meant, wanted)) = (signature(&lone.head)?, signature(&other.head)?);
        let is_uncalled =
            !called.contains(&lone.predicate) && program.predicates[lone.predicate].clauses.len() == 1;
        let span = Span { end: lone.span.start + written.len() as u32, ..lone.span };
        let is_misspelt = arity == wanted && is_near(written, meant) && is_uncalled;
        let cause = || cause(vec![span], written, meant, "predicate, which nothing calls");
        let is_unquoted = || program.sources.text(lone.span).starts_with(written);
        (is_misspelt && is_unquoted()).then(|| TextEdit { span, text: meant.into(), cause: cause() })
    });
    edits.collect()
}
