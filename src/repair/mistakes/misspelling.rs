//! A slip in the name of a predicate, an atom or a variable.

use super::finder::{Finder, Proposal, named};
use crate::diagnose::Cause;
use crate::program::Indicator;
use crate::repair::cost;
use crate::repair::edit::{ClauseChange, TextEdit};
use crate::repair::edit_context::EditContext;
use crate::repair::rule::Rule;
use crate::syntax::{Span, printable, renamed, signature, written_name};
use crate::wording::errors::near_names;

pub const FINDER: Finder =
    Finder { mistake: named!("misspelling"), cost: cost::EVIDENT, in_clause, in_file, ..Finder::DEFAULT };

fn cause(places: Vec<Span>, written: &str, meant: &str, kind: &str) -> Cause {
    let happened = format!("`{written}` is not `{meant}`, so to Prolog it is another {kind}.");
    Cause::new(places, printable(&happened), format!("Write `{}`.", printable(meant)))
}

/// Whether one name could be a slip for the other. `N1` for `N` is a choice, and so is `Xs` for `X`.
fn is_near(one: &str, other: &str) -> bool {
    let stem = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit()).to_lowercase();
    let (length, distance) =
        (one.chars().count().max(other.chars().count()), strsim::osa_distance(&stem(one), &stem(other)));
    one != other
        && (one.eq_ignore_ascii_case(other) || (length >= 3 && (1..=1 + length / 6).contains(&distance)))
}

fn in_clause(setting: &EditContext, rule: &Rule) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    let mut propose = |mended: Rule, cause: Cause, cost: f32| {
        proposals.push(Proposal { step: ClauseChange::Replace(mended), cause, cost })
    };
    for (goal, unknown) in setting.unknown_calls(rule) {
        // A predicate that has been renamed may still call itself by its old name, however unlike that is.
        let itself = Indicator::of(&rule.head);
        for meant in near_names(&unknown, setting.program)
            .iter()
            .chain(&itself)
            .filter(|meant| meant.arity == unknown.arity)
        {
            let cause = cause(
                vec![setting.span(rule, &goal)],
                &unknown.name,
                &meant.name,
                "predicate, which nothing defines",
            );
            propose(rule.in_body(&goal, &renamed(&goal, &meant.name)), cause, 0.0);
        }
    }
    for (singleton, other) in rule
        .singletons()
        .iter()
        .rev()
        .flat_map(|one| rule.named_variables().into_iter().map(move |other| (one, other)))
    {
        let (written, meant) =
            (written_name(singleton).unwrap_or_default(), written_name(&other).unwrap_or_default());
        if is_near(written, meant) {
            // Where each stands once, either may be the slip.
            let theirs =
                if rule.singletons().contains(&other) { setting.spans(rule, &other) } else { Vec::new() };
            let cause = cause(
                [theirs, setting.spans(rule, singleton)].concat(),
                written,
                meant,
                "variable, which nothing else in the clause mentions",
            );
            propose(rule.replacing(singleton, &other), cause, cost::CHOICE);
        }
    }
    let data = setting.all.iter().take(300).flat_map(|draft| draft.rule.data());
    let known = Vec::from_iter(
        data.chain(setting.queries.iter().flat_map(|query| query.goal.subterms().take(100).cloned())),
    );
    for part in rule.data() {
        let Some((written, arity)) = signature(&part).filter(|(name, _)| name.len() > 3) else { continue };
        for (meant, _) in known
            .iter()
            .filter_map(signature)
            .filter(|other| other.1 == arity && is_near(written, other.0))
            .take(4)
        {
            propose(
                rule.replacing(&part, &renamed(&part, meant)),
                cause(vec![setting.span(rule, &part)], written, meant, "name"),
                cost::COMMON,
            );
        }
    }
    proposals
}

/// A lone clause that nothing calls, next to those of a predicate with nearly its name.
fn in_file(setting: &EditContext, file: Span) -> Vec<TextEdit> {
    let program = setting.program;
    let called = program.named_in(program.clauses.iter().map(|clause| &clause.body));
    let pairs = program.clauses.windows(2).flat_map(|pair| [(&pair[0], &pair[1]), (&pair[1], &pair[0])]);
    let edits = pairs.filter(|(stray, _)| stray.span.file == file.file).filter_map(|(stray, other)| {
        let ((written, arity), (meant, wanted)) = (signature(&stray.head)?, signature(&other.head)?);
        let is_stray =
            !called.contains(&stray.predicate) && program.predicates[stray.predicate].clauses.len() == 1;
        let span = Span { end: stray.span.start + written.len() as u32, ..stray.span };
        (arity == wanted
            && is_near(written, meant)
            && is_stray
            && program.sources.text(stray.span).starts_with(written))
        .then(|| TextEdit {
            span,
            text: meant.into(),
            cause: cause(vec![span], written, meant, "predicate, which nothing calls"),
        })
    });
    edits.collect()
}
