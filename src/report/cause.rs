//! A mistake by its name: what happened, and what to write.

use super::diffs;
use super::explanation::Explanation;
use crate::diagnose::Diagnosis;
use crate::program::Program;
use crate::syntax::Span;
use crate::wording::{BOLD, DIM, Notation, Palette};

pub const CHANGE: &str = "This change was run, and fits all that is known:";

impl Explanation<'_> {
    pub fn cause(&mut self, diagnosis: &Diagnosis) {
        let (Some(cause), program) = (&diagnosis.cause, self.notation.program) else { return };
        let lines = program.sources.lines(&cause.places);
        let place = match &lines[..] {
            [] => String::new(),
            [only] => format!(" is on line {only}"),
            [one, other] => format!(" is on lines {one} and {other}"),
            [first, .., last] => format!(" is in lines {first} to {last}"),
        };
        self.say(self.palette.paint(BOLD, &format!("The mistake{place}:")));
        let clauses = &program.predicates[diagnosis.predicate].clauses;
        let is_within =
            |place: &Span, own: Span| own.file == place.file && own.range().contains(&place.range().start);
        let is_elsewhere =
            |place: &&Span| !clauses.iter().any(|&own| is_within(place, program.clauses[own].span));
        self.source(&Vec::from_iter(cause.places.iter().filter(is_elsewhere).copied()));
        [&cause.happened, &cause.advice]
            .into_iter()
            .filter(|text| !text.is_empty())
            .for_each(|text| self.say(format!("  {text}")));
        let changed = diffs::changes(&cause.change);
        if !changed.is_empty() {
            self.say(format!("  {CHANGE}"));
            changed
                .iter()
                .for_each(|line| self.say(format!("    {}", diffs::painted_line(line, self.palette))));
        }
        if let Some(mistake) = cause.mistake {
            self.say(
                self.palette.paint(DIM, &format!("  `cutset explain {}` has an example.", mistake.name)),
            );
        }
    }
}

/// The cause by itself, where it is found after the verdict has been shown.
pub fn cause(diagnosis: &Diagnosis, program: &Program, palette: Palette) -> String {
    let mut page = Explanation { notation: Notation::new(program), palette, lines: Vec::new() };
    page.cause(diagnosis);
    page.lines.join("\n")
}
