//! The answers that a conclusion rests on, listed so that the user can spot a wrong one and undo it.

use crate::diagnose::{AnswerOrigin, Asked, Report, SupportingAnswer};
use crate::oracle::{Answer, AnsweredBy};
use crate::program::Program;
use crate::wording::{DIM, NOTICE, Notation, Palette, counted};

/// Past this many answers, only remembered answers are shown, since the user has not seen those in this
/// session.
const MOST_SHOWN: usize = 10;
const MOST_REMEMBERED: usize = 50;
/// The most answers of one call that a line lists.
const MOST_LISTED: usize = 3;

pub fn lines(report: &Report, program: &Program, palette: Palette) -> Vec<String> {
    if report.rests_on.is_empty() {
        return Vec::new();
    }
    let is_shown = |&(index, support): &(usize, &SupportingAnswer)| {
        index < if support.origin == AnswerOrigin::Remembered { MOST_REMEMBERED } else { MOST_SHOWN }
    };
    let shown: Vec<&SupportingAnswer> =
        report.rests_on.iter().enumerate().filter(is_shown).map(|(_, support)| support).collect();
    let width = shown.iter().map(|support| support.number.to_string().len()).max().unwrap_or(0);
    let mut lines =
        vec![format!("This rests on {}:", if shown.len() == 1 { "one answer" } else { "these answers" })];
    for SupportingAnswer { number, asked, origin } in &shown {
        let source = match (origin, asked.by) {
            (AnswerOrigin::Remembered, _) => palette.paint(NOTICE, "  (remembered)"),
            (AnswerOrigin::Stated, _) => palette.paint(DIM, "  (the symptom)"),
            (AnswerOrigin::Given, AnsweredBy::Person) => String::new(),
            (AnswerOrigin::Given, by) => palette.paint(DIM, &format!("  ({})", by.name())),
        };
        let answer = format!("{}:", asked.answer.name());
        lines.push(format!("  {number:width$}. {answer:4} {}{source}", statement(asked, program)));
    }
    let hidden = report.rests_on.len() - shown.len();
    lines.extend((hidden > 0).then(|| format!("  and {}", counted(hidden, "more answer"))));
    let trusted: Vec<String> =
        report.trusted.iter().map(|&predicate| program.predicates[predicate].indicator.to_string()).collect();
    lines.extend(match &trusted[..] {
        [] => None,
        [_, _, _, _, ..] => Some(format!("  and your trust in {}", counted(trusted.len(), "predicate"))),
        names => Some(format!("  and your trust in {}", names.join(", "))),
    });
    lines
}

pub fn statement(Asked { label, others, answer, .. }: &Asked, program: &Program) -> String {
    let notation = Notation::new(program).narrow();
    let first = match answer {
        Answer::Inadmissible => notation.snapshot(&label.call, false),
        _ => notation.statement(label),
    };
    let first = match label.answers() {
        listed @ [_, _, ..] if *answer != Answer::Inadmissible => {
            let shown = listed.iter().take(MOST_LISTED).map(|answer| notation.snapshot(answer, true));
            let more = (listed.len() > MOST_LISTED).then(|| "…".to_owned());
            format!("{first}: {}", Vec::from_iter(shown.chain(more)).join("; "))
        }
        _ => first,
    };
    if others.is_empty() { first } else { format!("{first}, and {}", counted(others.len(), "more call")) }
}
