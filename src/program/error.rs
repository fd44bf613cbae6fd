//! Why a program or a goal could not be loaded. The error carries the text it points into.

use crate::syntax::{Diagnostic, Sources};

/// A file that is not Prolog at all has an error on every line.
const MAX_ERRORS: usize = 200;

#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", self.render(false))]
pub struct LoadError {
    pub sources: Sources,
    /// At least one, in the order found.
    pub errors: Vec<Diagnostic>,
}

impl LoadError {
    /// An error that has no place in a file.
    pub fn unplaced(message: String) -> LoadError {
        LoadError { sources: Sources::default(), errors: vec![Diagnostic::error(None, message)] }
    }

    /// Every error with its file, line, cause and excerpt, and no final line feed.
    pub fn render(&self, colour: bool) -> String {
        let shown = self.errors.iter().take(MAX_ERRORS);
        let mut parts: Vec<String> = shown.map(|error| error.render(&self.sources, colour)).collect();
        if self.errors.len() > MAX_ERRORS {
            parts.push(format!("These are the first {MAX_ERRORS} of {} errors.", self.errors.len()));
        }
        parts.join("\n\n")
    }
}
