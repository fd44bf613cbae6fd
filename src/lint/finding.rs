//! What the linter reports.

use crate::syntax::{Diagnostic, Span};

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
    /// None for a diagnostic that has no place in a file.
    pub(super) fn of(rule: &'static str, diagnostic: &Diagnostic) -> Option<Finding> {
        let Diagnostic { is_error, span, message, help, .. } = diagnostic.clone();
        Some(Finding { rule, is_error, span: span?, message, help, fix: Vec::new() })
    }
}
