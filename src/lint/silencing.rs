//! The comments and directives that turn a rule off.

use super::finding::Finding;
use crate::program::Program;
use crate::syntax::{Span, Term};

/// For each rule that is turned off somewhere, its name and the text in which it is.
pub struct Silenced<'p>(Vec<(&'p str, Span)>);

impl<'p> Silenced<'p> {
    pub fn new(program: &'p Program) -> Silenced<'p> {
        let tests = program.units.iter().flat_map(|unit| &unit.tests).map(|test| test.span);
        let directives = program.written_directives.iter().map(|directive| directive.span);
        let mut sentences =
            Vec::from_iter(program.clauses.iter().map(|clause| clause.span).chain(directives).chain(tests));
        sentences.sort();
        let mut silenced = style_checks(program);
        for file in program.sources.files() {
            let text = program.sources.text(file);
            for (at, marker) in text.match_indices("cutset:") {
                let Some((command, names)) = command_in(&text[at + marker.len()..]) else { continue };
                let line = program.sources.whole_lines(Span { start: at as u32, end: at as u32, ..file });
                // The first sentence that ends on the comment's line or later.
                let next = sentences.partition_point(|span| (span.file, span.end) <= (line.file, line.start));
                let sentence = sentences.get(next).filter(|span| span.file == line.file);
                let span = match (command, sentence) {
                    _ if !text[..at].trim_end_matches([' ', '\t']).ends_with(['%', '*']) => continue,
                    ("allow_file", _) => file,
                    ("allow", Some(sentence)) => Span { start: sentence.start.min(line.start), ..*sentence },
                    _ => continue,
                };
                silenced.extend(names.split(',').map(|name| (name.trim(), span)));
            }
        }
        Silenced(silenced)
    }

    /// An error cannot be silenced, since its clause is not loaded.
    pub fn covers(&self, finding: &Finding) -> bool {
        !finding.is_error
            && self.0.iter().any(|&(rule, span)| rule == finding.rule && span.contains_start_of(finding.span))
    }
}

/// The two parts of `command(names)` at the start of a text.
fn command_in(text: &str) -> Option<(&str, &str)> {
    let (command, rest) = text.lines().next()?.split_once('(')?;
    Some((command.trim(), rest.split_once(')')?.0))
}

/// `:- style_check(-Name)` holds until `:- style_check(+Name)`, or the end of its file.
fn style_checks(program: &Program) -> Vec<(&'static str, Span)> {
    let mut silenced: Vec<(&str, Span)> = Vec::new();
    for directive in &program.written_directives {
        let checks = directive
            .goal
            .conjuncts()
            .into_iter()
            .filter(|goal| matches!(goal.parts(), Some(("style_check", _))));
        for style in checks.flat_map(Term::subterms) {
            let Some((sign, [name])) = style.parts() else { continue };
            let rule = match name.as_atom() {
                Some("singleton") => "singleton",
                Some("discontiguous") => "clauses_apart",
                _ => continue,
            };
            if sign == "-" {
                silenced.push((rule, Span { end: u32::MAX, ..directive.span }));
            } else {
                let open = silenced
                    .iter_mut()
                    .filter(|(other, span)| *other == rule && span.contains_start_of(directive.span));
                open.for_each(|(_, span)| span.end = directive.span.start);
            }
        }
    }
    silenced
}
