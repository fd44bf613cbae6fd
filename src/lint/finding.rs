//! What the linter reports.

use crate::diagnose::FileChange;
use crate::syntax::{Diagnostic, Sources, Span};

#[derive(Clone, Debug)]
pub struct Finding {
    /// The rule's name, as `cutset explain` knows it.
    pub rule: &'static str,
    /// The clause or directive cannot be loaded. Any other finding is a warning.
    pub is_error: bool,
    /// The file, and bytes of its text in `Program::sources`, where each line ends in a line feed alone.
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    /// The edits that are certain to mend it, if any. They are all in one file, and do not overlap.
    pub fix: Vec<Replacement>,
}

/// New text for a span. An empty span inserts it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replacement {
    pub span: Span,
    pub text: String,
}

impl Finding {
    /// A warning. The rule's name is filled in by whoever ran the rule.
    pub(super) fn new(span: Span, message: impl Into<String>, help: impl Into<String>) -> Finding {
        let (message, help) = (message.into(), Some(help.into()));
        Finding { rule: "", is_error: false, span, message, help, fix: Vec::new() }
    }

    pub(super) fn replacing(mut self, span: Span, text: impl Into<String>) -> Finding {
        self.fix.push(Replacement { span, text: text.into() });
        self
    }

    pub(super) fn surrounding(self, span: Span, before: &str, after: &str) -> Finding {
        self.replacing(Span { end: span.start, ..span }, before)
            .replacing(Span { start: span.end, ..span }, after)
    }

    /// The finding with its rule, place and excerpt, and no final line feed.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let Finding { rule, is_error, span, message, help, .. } = self.clone();
        Diagnostic { is_error, help, ..Diagnostic::error(span, message) }.render_as(
            Some(rule),
            sources,
            colour,
        )
    }

    /// None for a diagnostic that has no place in a file.
    pub(super) fn of(diagnostic: &Diagnostic) -> Option<Finding> {
        let Diagnostic { is_error, span, message, help, .. } = diagnostic.clone();
        Some(Finding { rule: "", is_error, span: span?, message, help, fix: Vec::new() })
    }
}

/// The files as the fixes of these findings leave them. A fix that overlaps an earlier one is left out.
pub fn changes(findings: &[Finding], sources: &Sources) -> Vec<FileChange> {
    let mut edits: Vec<&Replacement> = Vec::new();
    for Finding { fix, .. } in findings {
        let overlaps = |new: &Replacement| {
            let is_hit = |old: &&Replacement| {
                old.span.contains_start_of(new.span) || new.span.contains_start_of(old.span)
            };
            edits.iter().any(|old| *old == new || is_hit(old))
        };
        if !fix.iter().any(overlaps) {
            edits.extend(fix);
        }
    }
    edits.sort_by_key(|edit| edit.span);
    let change = |edits: &[&Replacement]| {
        let old = sources.file_text(edits[0].span).to_string();
        let mut new = old.clone();
        edits.iter().rev().for_each(|edit| new.replace_range(edit.span.range(), &edit.text));
        FileChange { path: sources.path(edits[0].span).to_owned(), old, new }
    };
    edits.chunk_by(|one, other| one.span.file == other.span.file).map(change).collect()
}
