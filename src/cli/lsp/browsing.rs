//! Definitions, references, the outline, hovers and completions.

use super::analysis::Analysis;
use super::documents::Documents;
use crate::navigation::{self, Description, Mention};
use crate::plunit::test_title;
use crate::program::USER;
use crate::syntax::{Span, Term, writeq};
use lsp_types::{
    CompletionItem, CompletionItemKind, Documentation, Hover, HoverContents, Location, MarkupContent,
    MarkupKind, Position, SymbolKind, Uri,
};
use serde_json::{Value, json};
use std::collections::HashSet;
use std::rc::Rc;

/// The head of the first clause, or else the declaration.
pub fn definitions(analysis: &Analysis, position: Position, documents: &Documents) -> Vec<Location> {
    let program = &analysis.program;
    let definition = |wanted: &Mention| {
        let id = wanted.predicate?;
        let start =
            program.clauses_of(id).next().map_or(program.predicates[id].first_mention, |first| first.span);
        let file = program.sources.files().nth(start.file as usize)?;
        let is_name =
            |mention: &&Mention| mention.predicate == Some(id) && start.contains_start_of(mention.span);
        let name = analysis.mentions_in(file).iter().find(is_name);
        documents.location(&program.sources, name.map_or(start, |name| name.span))
    };
    analysis.mentions_at(position).iter().filter_map(definition).collect()
}

/// The mentions in the programs of all open documents. Two programs mean the same predicate if they have it from
/// the same file.
pub fn references(
    analysis: &Analysis,
    position: Position,
    includes_heads: bool,
    all: &[Rc<Analysis>],
    documents: &Documents,
) -> Vec<Location> {
    let home = |Analysis { program, .. }: &Analysis, mention: &Mention| {
        let predicate = &program.predicates[mention.predicate?];
        let file = documents.path_at(&program.sources, predicate.first_mention);
        Some((file, program.modules[predicate.module].name.clone()))
    };
    let (mut locations, mut seen) = (Vec::new(), HashSet::new());
    for wanted in analysis.mentions_at(position) {
        let wanted_home = home(analysis, &wanted);
        for other in all {
            let same = other.all_mentions().filter(|mention| {
                mention.indicator == wanted.indicator
                    && (includes_heads || mention.clause.is_none())
                    && home(other, mention) == wanted_home
            });
            let found = same.filter_map(|mention| documents.location(&other.program.sources, mention.span));
            locations.extend(found.filter(|place| seen.insert((place.uri.to_string(), place.range.start))));
        }
    }
    locations
}

/// A symbol for each run of clauses of one predicate, and for each test. Without a `uri` they are
/// `DocumentSymbol`s, and with one the older `SymbolInformation`s.
pub fn outline(analysis: &Analysis, uri: Option<&Uri>) -> Vec<Value> {
    let program = &analysis.program;
    let tests = program.units.iter().flat_map(|unit| unit.tests.iter().map(move |test| (unit, test)));
    let tests = tests.filter(|(_, test)| test.span.file == analysis.file.file);
    let mut symbols = Vec::from_iter(
        tests.map(|(unit, test)| (test.span, test.span, test_title(program, unit, test), SymbolKind::METHOD)),
    );
    let heads = analysis.mentions_in(analysis.file).iter();
    let heads = Vec::from_iter(heads.filter_map(|head| Some((head.predicate?, head.clause?, head.span))));
    for run in heads.chunk_by(|one, next| one.0 == next.0) {
        let ((predicate, first, name), (_, last, _)) = (run[0], run[run.len() - 1]);
        symbols.push((
            first.to(last),
            name,
            navigation::written_name(program, predicate),
            SymbolKind::FUNCTION,
        ));
    }
    symbols.sort_by_key(|symbol| symbol.0);
    let symbol =
        |(whole, head, name, kind): (Span, Span, String, SymbolKind)| match (uri, analysis.range(whole)) {
            (Some(uri), range) => {
                json!({"name": name, "kind": kind, "location": {"uri": uri, "range": range}})
            }
            (None, range) => {
                json!({"name": name, "kind": kind, "range": range, "selectionRange": analysis.range(head)})
            }
        };
    symbols.into_iter().map(symbol).collect()
}

pub fn hover(analysis: &Analysis, position: Position) -> Option<Hover> {
    let mentions = analysis.mentions_at(position);
    let descriptions = mentions.iter().filter_map(|mention| {
        let Description { heading, origin, text } =
            navigation::describe(&analysis.program, &mention.indicator, mention.predicate)?;
        let fence = "`".repeat(3 + heading.matches('`').count());
        let paragraphs =
            [format!("{fence}prolog\n{heading}\n{fence}"), as_markdown(&text), as_markdown(&origin)];
        Some(Vec::from_iter(paragraphs.into_iter().filter(|paragraph| !paragraph.is_empty())).join("\n\n"))
    });
    let value = Some(Vec::from_iter(descriptions).join("\n\n---\n\n")).filter(|value| !value.is_empty())?;
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: Some(analysis.range(mentions[0].span)) })
}

/// Markdown that shows the text as it is, with its lines.
fn as_markdown(text: &str) -> String {
    let escape = |c: char| "\\`*_[]<>#&~".contains(c).then_some('\\').into_iter().chain([c]);
    String::from_iter(text.chars().flat_map(escape)).replace('\n', "  \n")
}

/// The predicates that start as the word at the position does. The client narrows them down.
pub fn completions(analysis: &Analysis, position: Position) -> Vec<CompletionItem> {
    let (program, word) = (&analysis.program, analysis.word_at(position));
    let initial = program.sources.text(word).chars().next();
    let unit = program.units.iter().rfind(|unit| unit.span.file == word.file && unit.span.start < word.start);
    let module =
        navigation::declared_module(program, analysis.file).and_then(|name| program.module_named(&name));
    let modules = Vec::from_iter(unit.map(|unit| unit.module).into_iter().chain([module.unwrap_or(USER)]));
    let mut names = navigation::callable_names(program, &modules);
    names.retain(|(name, _)| {
        name.name.starts_with(|c: char| initial.map_or(c.is_alphabetic(), |first| c == first))
    });
    let items = names.into_iter().filter_map(|(name, predicate)| {
        let Description { heading, origin, text } = navigation::describe(program, &name, predicate)?;
        let (label, detail) =
            if predicate.is_some() { (heading, origin) } else { (name.to_string(), heading) };
        Some(CompletionItem {
            kind: Some(CompletionItemKind::FUNCTION),
            documentation: (!text.is_empty()).then_some(Documentation::String(text)),
            sort_text: Some(format!("{}{label}", u8::from(predicate.is_none()))),
            filter_text: Some(name.name.to_string()),
            insert_text: Some(writeq(&Term::Atom(name.name), &program.syntax)),
            ..CompletionItem::new_simple(label, detail)
        })
    });
    items.collect()
}
