//! The answers that a conclusion rests on, so that a slip among them can be seen and taken back.

use crate::diagnose::{Asked, Ground, Report, Standing};
use crate::oracle::{Answer, By};
use crate::program::Program;
use crate::wording::{DIM, NOTICE, Notation, Palette, counted};

/// Beyond these, only answers that were remembered are shown.
const MOST_SHOWN: usize = 10;
const MOST_REMEMBERED: usize = 50;
/// Of the answers of one call.
const MOST_LISTED: usize = 3;

pub fn lines(report: &Report, program: &Program, palette: Palette) -> Vec<String> {
    if report.rests_on.is_empty() {
        return Vec::new();
    }
    let is_shown = |&(index, ground): &(usize, &Ground)| {
        index < if ground.standing == Standing::Remembered { MOST_REMEMBERED } else { MOST_SHOWN }
    };
    let shown: Vec<&Ground> =
        report.rests_on.iter().enumerate().filter(is_shown).map(|(_, ground)| ground).collect();
    let width = shown.iter().map(|ground| ground.number.to_string().len()).max().unwrap_or(0);
    let mut lines =
        vec![format!("This rests on {}:", if shown.len() == 1 { "one answer" } else { "these answers" })];
    for Ground { number, asked, standing } in &shown {
        let source = match (standing, asked.by) {
            (Standing::Remembered, _) => palette.paint(NOTICE, "  (remembered)"),
            (Standing::Stated, _) => palette.paint(DIM, "  (the symptom)"),
            (Standing::Given, By::Person) => String::new(),
            (Standing::Given, by) => palette.paint(DIM, &format!("  ({})", by.name())),
        };
        let answer = format!("{}:", asked.answer.name());
        lines.push(format!("  {number:width$}. {answer:4} {}{source}", statement(asked, program)));
    }
    let hidden = report.rests_on.len() - shown.len();
    lines.extend((hidden > 0).then(|| format!("  and {}", counted(hidden, "more answer"))));
    let trusted: Vec<String> =
        report.trusted.iter().map(|&own| program.predicates[own].indicator.to_string()).collect();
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
            let shown = listed.iter().take(MOST_LISTED).map(|one| notation.snapshot(one, true));
            let more = (listed.len() > MOST_LISTED).then(|| "…".to_owned());
            format!("{first}: {}", Vec::from_iter(shown.chain(more)).join("; "))
        }
        _ => first,
    };
    if others.is_empty() { first } else { format!("{first}, and {}", counted(others.len(), "more call")) }
}
