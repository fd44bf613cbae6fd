//! The places in a file that name a predicate: heads, calls, closures and declarations.
//!
//! The file is read again, since a `Program` keeps no positions inside its tests and directives.

use crate::program::{Indicator, PredicateId, Program, USER};
use crate::runtime::library_meta;
use crate::syntax::{CONS, Layout, NIL, Name, Reader, Span, Term};
use std::collections::HashMap;

#[derive(Clone, Debug)]
pub struct Mention {
    /// Just the name.
    pub span: Span,
    /// The whole clause, if this is its head.
    pub clause: Option<Span>,
    /// With the arguments that a grammar or a caller adds, and under the name that its own module gives it.
    pub indicator: Indicator,
    /// None unless the program defines or declares it.
    pub predicate: Option<PredicateId>,
}

/// What a term stands for. A number counts the arguments that are added to it.
#[derive(Clone, Copy)]
enum Role {
    Sentence,
    Head(usize),
    Goal(usize),
    GrammarBody,
    /// Terms such as `name/2`, alone or in a list.
    Indicators,
    Data,
}

/// The name that the file's `:- module` directive gives it.
pub fn declared_module(program: &Program, file: Span) -> Option<Name> {
    let mut reader = Reader::new(program.sources.text(file));
    let sentences = std::iter::from_fn(|| reader.read(&program.syntax)).flatten();
    let mut directives = sentences.map_while(|sentence| match sentence.term.parts() {
        Some((":-", [directive])) => Some(directive.clone()),
        _ => None,
    });
    directives.find_map(|directive| match directive.parts() {
        Some(("module", [Term::Atom(name), ..])) => Some(name.clone()),
        _ => None,
    })
}

/// In the order of the text.
pub fn mentions(program: &Program, file: Span) -> Vec<Mention> {
    let file_module = declared_module(program, file).and_then(|name| program.module_named(&name));
    let mut modules = vec![file_module.unwrap_or(USER)];
    let units = HashMap::<_, _>::from_iter(program.units.iter().map(|unit| (unit.span, unit.module)));
    let mut reader = Reader::for_source(program.sources.text(file), file.file, usize::MAX);
    let mut mentions = Vec::new();
    for sentence in std::iter::from_fn(|| reader.read(&program.syntax)).flatten() {
        let mut pending =
            vec![(&sentence.term, &sentence.layout, Role::Sentence, modules[modules.len() - 1])];
        while let Some((term, layout, role, module)) = pending.pop() {
            if let Some((":", [Term::Atom(name), inner])) = term.parts() {
                pending.push((inner, layout.arg(1), role, program.module_named(name).unwrap_or(module)));
                continue;
            }
            let is_fact = matches!(role, Role::Sentence) && roles_in_construct(term, role).is_none();
            let role = if is_fact { Role::Head(0) } else { role };
            let roles = roles_in_construct(term, role).unwrap_or_else(|| {
                let Some((name, span)) = named_predicate(term, layout, role, program) else {
                    return Vec::new();
                };
                let predicate = program.resolve(module, &name);
                let indicator = predicate.map_or(name, |id| program.predicates[id].indicator.clone());
                let clause = matches!(role, Role::Head(_)).then_some(sentence.span);
                let mention = Mention { span, clause, indicator, predicate };
                let roles = matches!(role, Role::Goal(_) | Role::GrammarBody)
                    .then(|| roles_in_call(&mention, program));
                mentions.push(mention);
                roles.unwrap_or_default()
            });
            let arguments = term.args().iter().zip(roles).enumerate();
            pending.extend(arguments.map(|(index, (term, role))| (term, layout.arg(index), role, module)));
        }
        match (units.get(&sentence.span), sentence.term.args().first().and_then(Term::parts)) {
            (Some(&unit), _) => modules.push(unit),
            (None, Some(("end_tests", _))) if modules.len() > 1 => _ = modules.pop(),
            _ => {}
        }
    }
    mentions.sort_by_key(|mention| mention.span);
    mentions
}

/// The roles of the arguments, if the term only joins them and names no predicate itself.
fn roles_in_construct(term: &Term, role: Role) -> Option<Vec<Role>> {
    use Role::*;
    let Some((name, arguments)) = term.parts() else { return Some(Vec::new()) };
    Some(match (role, name, arguments.len()) {
        (Data, ..) | (_, NIL | "!", 0) | (GrammarBody, CONS, 2) => Vec::new(),
        (Sentence, ":-" | "?-", 1) | (GrammarBody, "{}", 1) => vec![Goal(0)],
        (Sentence, ":-" | "=>", 2) | (Head(0), ",", 2) => vec![Head(0), Goal(0)],
        (Sentence, "-->", 2) => vec![Head(2), GrammarBody],
        (Head(_), ",", 2) | (Indicators, "as", 2) => vec![role],
        (Goal(0) | GrammarBody, "," | ";" | "|" | "->" | "*->" | "\\+" | ":-" | CONS, _) => vec![role; 2],
        (Goal(_), "^" | ">>", 2) => vec![Data, Goal(0)],
        (Indicators, "," | CONS, 2) => vec![role; 2],
        _ => return None,
    })
}

fn named_predicate(term: &Term, layout: &Layout, role: Role, program: &Program) -> Option<(Indicator, Span)> {
    let (term, layout, added) = match (role, term.parts()?) {
        (Role::Indicators, (slash @ ("/" | "//"), [name @ Term::Atom(_), Term::Int(arity)])) => (
            name,
            layout.arg(0),
            usize::try_from(*arity).ok()?.checked_add(if slash == "/" { 0 } else { 2 })?,
        ),
        (Role::Indicators, ("op", _)) => return None,
        (Role::Head(added) | Role::Goal(added), _) => (term, layout, added),
        (Role::GrammarBody, _) => (term, layout, 2),
        _ => (term, layout, 0),
    };
    let Indicator { name, arity } = Indicator::of(term.without_empty_brackets())?;
    let span = name_span(&name, layout, program);
    Some((Indicator { name, arity: arity + added }, span))
}

/// The name stands before the first argument, or after it if it is an operator.
fn name_span(name: &str, layout: &Layout, program: &Program) -> Span {
    let (whole, first) = (layout.span(), layout.arg(0).span());
    let find = |within: Span| {
        let start = within.start + program.sources.file_text(within).get(within.range())?.find(name)? as u32;
        Some(Span { start, end: start + name.len() as u32, ..within })
    };
    let places = [Span { end: first.start, ..whole }, Span { start: first.end, ..whole }, whole];
    places.into_iter().find_map(find).unwrap_or(whole)
}

/// The roles of the arguments of a call.
fn roles_in_call(Mention { indicator, predicate, .. }: &Mention, program: &Program) -> Vec<Role> {
    let meta = match (predicate, &*indicator.name) {
        (Some(predicate), _) => program.predicates[*predicate].meta.as_ref(),
        (None, "call") => return vec![Role::Goal(indicator.arity.saturating_sub(1))],
        (None, "forall") => return vec![Role::Goal(0); 2],
        (None, "once" | "ignore" | "not" | "initialization" | "meta_predicate")
        | (None, "assert" | "asserta" | "assertz" | "retract" | "retractall" | "clause") => {
            return vec![Role::Goal(0)];
        }
        (None, "dynamic" | "discontiguous" | "multifile" | "table" | "public") => {
            return vec![Role::Indicators];
        }
        (None, "module" | "use_module" | "reexport") => return vec![Role::Data, Role::Indicators],
        (None, "phrase") => return vec![Role::GrammarBody],
        (None, _) => library_meta(indicator, program.dialect),
    };
    let role = |mode: &Term| match (mode.as_int().and_then(|added| added.try_into().ok()), mode.as_atom()) {
        (Some(added @ 0..=9), _) => Role::Goal(added),
        (_, Some("^")) => Role::Goal(0),
        (_, Some("//")) => Role::GrammarBody,
        _ => Role::Data,
    };
    meta.map_or(&[][..], Term::args).iter().map(role).collect()
}
