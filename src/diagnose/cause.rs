//! A mistake as it shows in a program, and the change that mends it.

use crate::syntax::Span;

/// A kind of mistake that has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// Its name in JSON and for `cutset explain`.
    pub name: &'static str,
    /// Its page of the manual.
    pub page: &'static str,
}

impl Mistake {
    /// The mistake in one line.
    pub fn title(self) -> &'static str {
        self.page.lines().next().unwrap_or_default().trim_start_matches("# ")
    }
}

/// The mistake behind a diagnosis: where it is, and how to mend it.
#[derive(Clone)]
pub struct Cause {
    /// None for a mistake that is too rare to have a name.
    pub mistake: Option<Mistake>,
    pub places: Vec<Span>,
    /// What went wrong, and then what to write, in a beginner's words.
    pub explanation: String,
    pub advice: String,
    /// The change that confirmed it. There is none if the run itself shows the mistake.
    pub change: Vec<FileChange>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FileChange {
    pub path: String,
    pub old: String,
    pub new: String,
}

impl Cause {
    pub fn new(places: impl Into<Vec<Span>>, fault: impl Into<String>, advice: impl Into<String>) -> Self {
        let (places, explanation, advice) = (places.into(), fault.into(), advice.into());
        Cause { mistake: None, places, explanation, advice, change: Vec::new() }
    }
}
