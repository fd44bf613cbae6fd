//! Why a program or a goal could not be loaded. The error carries the text it points into.

use crate::syntax::{Diagnostic, Sources};
use std::fmt;

/// A file that is not Prolog at all has an error on every line.
const MOST_SHOWN: usize = 200;

#[derive(Clone, Debug)]
pub struct LoadError {
    pub sources: Sources,
    /// At least one, in the order found.
    pub errors: Vec<Diagnostic>,
}

impl LoadError {
    /// Every error with its file, line, cause and excerpt, and no final line feed.
    pub fn render(&self, colour: bool) -> String {
        let shown = self.errors.iter().take(MOST_SHOWN);
        let mut parts: Vec<String> = shown.map(|error| error.render(&self.sources, colour)).collect();
        if self.errors.len() > MOST_SHOWN {
            parts.push(format!("These are the first {MOST_SHOWN} of {} errors.", self.errors.len()));
        }
        parts.join("\n\n")
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for LoadError {}
