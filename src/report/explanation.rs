//! Collects the indented lines that explain a verdict.

use crate::diagnose::Diagnosis;
use crate::program::{ClauseId, Program};
use crate::syntax::Span;
use crate::wording::{Notation, Palette, excerpt};

pub struct Explanation<'p> {
    pub notation: Notation<'p>,
    pub palette: Palette,
    pub lines: Vec<String>,
}

impl<'p> Explanation<'p> {
    pub fn new(program: &'p Program, palette: Palette) -> Self {
        Self { notation: Notation::new(program), palette, lines: Vec::new() }
    }

    pub fn say(&mut self, line: impl AsRef<str>) {
        self.lines.push(format!("  {}", line.as_ref()));
    }

    pub fn say_all(&mut self, lines: impl IntoIterator<Item = String>) {
        lines.into_iter().for_each(|line| self.say(line));
    }

    /// Quotes a clause, if there is one, and underlines `marked` in it.
    pub fn clause(&mut self, clause: Option<ClauseId>, marked: Option<Span>) {
        let (program, Some(clause)) = (self.notation.program, clause) else { return };
        self.lines.extend(excerpt(program, program.clauses[clause].span, marked, self.palette));
    }

    pub fn effects(&mut self, diagnosis: &Diagnosis) {
        let label = &diagnosis.label;
        for (heading, text) in [self.notation.streams(label), self.notation.effects(label)].concat() {
            self.say(format!("{heading}  {text}"));
        }
    }

    /// Quotes the lines that these spans are on.
    pub fn source(&mut self, spans: &[Span]) {
        let program = self.notation.program;
        let mut lines = Vec::from_iter(spans.iter().map(|&span| program.sources.whole_lines(span)));
        lines.dedup();
        let shown =
            Vec::from_iter(lines.into_iter().flat_map(|span| excerpt(program, span, None, self.palette)));
        // Each excerpt pads only its own line numbers, so the excerpts must be aligned with each other.
        let bar = |line: &String| line.find(" |").unwrap_or(0);
        let widest = shown.iter().map(bar).max().unwrap_or(0);
        self.lines.extend(shown.iter().map(|line| format!("{}{line}", " ".repeat(widest - bar(line)))));
    }
}
