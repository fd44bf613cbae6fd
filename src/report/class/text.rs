//! A class's results as text for a terminal: a block for each submission, and then a summary.

use super::fields::{clauses, command, outcome_word};
use crate::classroom::{Assessment, Discrepancy, Grade, LEFT_OUT_PREFIX, SubmissionRow, groups};
use crate::report::diagnosis::place;
use crate::report::diffs;
use crate::syntax::printable;
use crate::wording::{BAD, BOLD, DIM, GOOD, NOTICE, Palette, counted, excerpt};
use std::path::Path;

const MAX_SUSPECTS: usize = 4;
const MAX_CLAUSES: usize = 4;
const WIDTH: usize = 100;

fn name(row: &SubmissionRow) -> String {
    printable(if row.is_file_argument { &row.file } else { &row.name }).replace('\n', "\u{fffd}")
}

fn heading(name: &str, assessment: &Assessment, palette: Palette) -> String {
    let (name, Assessment { passed, total, .. }) = (palette.paint(BOLD, name), assessment);
    let style = match assessment.grade {
        Grade::Agrees => return format!("{name}: {}", palette.paint(GOOD, "ok")),
        Grade::Undecided(..) => NOTICE,
        _ => BAD,
    };
    format!("{name}: {}, {passed} of {total} passed", palette.paint(style, outcome_word(assessment)))
}

fn indented(lines: impl IntoIterator<Item = String>) -> Vec<String> {
    let indent = |text: String| Vec::from_iter(printable(&text).lines().map(|line| format!("  {line}")));
    lines.into_iter().flat_map(indent).collect()
}

/// One submission: a line with its outcome, and under that each exercise that did not pass.
pub fn row(row: &SubmissionRow, reference: Option<&Path>, palette: Palette) -> String {
    let warnings = |assessment: &Assessment| {
        Vec::from_iter(assessment.warnings.iter().map(|text| format!("warning: {text}")))
    };
    let mut lines = vec![heading(&name(row), &row.overall, palette)];
    let is_same =
        |assessment: &Assessment| details(assessment, reference) == details(&row.overall, reference);
    let are_all_alike = row.exercises.iter().all(|(_, assessment)| is_same(assessment));
    if are_all_alike || !row.exercises.iter().any(|(_, assessment)| is_same(assessment)) {
        lines.extend(indented(details(&row.overall, reference)));
    }
    let mut undefined = Vec::new();
    for (name, assessment) in &row.exercises {
        let mut notes = warnings(assessment);
        notes.retain(|line| !line.starts_with(&format!("warning: {LEFT_OUT_PREFIX}")));
        if are_all_alike || matches!(assessment.grade, Grade::Agrees) {
            lines.extend(indented(notes));
        } else if notes.is_empty() && details(assessment, reference) == [format!("it does not define {name}")]
        {
            undefined.push(name.as_str());
        } else {
            lines.push(format!("  {}", heading(&printable(name), assessment, palette)));
            lines.extend(indented(indented([details(assessment, reference), notes].concat())));
        }
    }
    let lack = (!undefined.is_empty()).then(|| format!("it does not define {}", undefined.join(", ")));
    lines.extend(indented(lack));
    lines.extend(indented(warnings(&row.overall)));
    lines.join("\n")
}

fn details(assessment: &Assessment, reference: Option<&Path>) -> Vec<String> {
    let goal = assessment.goal.as_deref().unwrap_or_default();
    let difference = match &assessment.grade {
        Grade::Agrees => return Vec::new(),
        Grade::Error(message) => return vec![message.clone()],
        Grade::Undecided(reason, likely_loop) => {
            let place = likely_loop
                .iter()
                .find_map(|likely_loop| Some(place(&likely_loop.program, *likely_loop.suspects.first()?)));
            let hint = place.map(|place| format!("it seems to loop in {place}"));
            return [format!("on {goal}: {reason}")].into_iter().chain(hint).collect();
        }
        Grade::Differs(difference) => difference,
    };
    let Discrepancy { program, call_fault, mismatch, .. } = &**difference;
    let origin = if assessment.is_generated { " (a generated goal, which costs no marks)" } else { "" };
    let query = if difference.is_shrunk { &difference.query } else { goal };
    let mut lines = vec![format!("{query} {}{origin}", mismatch.message)];
    if assessment.lacks_a_clause() {
        lines.push("a clause that it needs was left out".into());
    }
    if !difference.is_diagnosed {
        return lines;
    }
    let Some(diagnosis) = difference.verdict() else {
        return [lines, without_verdict(difference, reference)].concat();
    };
    let kind = if diagnosis.json["certain"] == false { "likely bug" } else { "bug" };
    let places = difference.suspects.iter().map(|&suspect| place(program, suspect));
    lines.extend(places.map(|place| format!("{kind} in {place}: {call_fault}")));
    lines
}

/// The lines for a failure that the diagnosis could not pin down: the suspects, a fix, and a command.
fn without_verdict(difference: &Discrepancy, reference: Option<&Path>) -> Vec<String> {
    let program = &difference.program;
    let mut places = difference.suspects.iter().map(|&suspect| place(program, suspect));
    let mut lines = vec![format!("deepest wrong call: {}", difference.call_fault)];
    lines.push(format!("no verdict: {}", difference.why_no_verdict.as_deref().unwrap_or_default()));
    lines.extend(places.next().map(|place| format!("likeliest: {place}")));
    match &difference.explanation {
        Some(diagnosis) => {
            lines.extend(difference.fix.is_some().then(|| "  If the fix below is right:".into()));
            lines.push(diagnosis.hint.clone());
        }
        None => {
            let spans = clauses(difference).into_iter().take(MAX_CLAUSES);
            lines.extend(spans.flat_map(|span| excerpt(program, span, None, Palette::PLAIN)));
            lines.extend(difference.cause().map(|mistake| format!("likely cause: {}", mistake.title())));
        }
    }
    if let Some((fix, checks)) = &difference.fix {
        lines.push(format!("with this fix it passes {}:", counted(*checks, "check")));
        lines.extend(indented(diffs::changes(&fix.changes)));
    }
    lines.extend(places.by_ref().take(MAX_SUSPECTS).map(|place| format!("also suspect: {place}")));
    lines.extend((places.len() > 0).then(|| format!("and {}", counted(places.len(), "more suspect"))));
    let is_in_zip = difference.command.iter().any(|word| word.contains(".zip/"));
    let how = if is_in_zip { "by hand, once it is unpacked" } else { "by hand" };
    lines.extend(command(difference, reference).map(|command| format!("{how}: {command}")));
    lines
}

/// Each distinct mistake, with who made it and one example explained. The totals come last.
pub fn summary(rows: &[SubmissionRow], palette: Palette) -> String {
    let mut lines = Vec::new();
    for (number, group) in (1..).zip(groups(rows)) {
        let count = counted(group.rows.len(), "submission");
        let heading = format!("Mistake {number}, in {count}: {}", printable(&group.example.call_fault));
        lines.extend([String::new(), palette.paint(BOLD, &heading)]);
        lines.extend(wrapped(group.rows.iter().map(|&member| name(&rows[member]))));
        if let Some(diagnosis) = group.example.verdict() {
            lines.push(palette.paint(DIM, &format!("  In {}:", name(&rows[group.rows[0]]))));
            lines.extend(diagnosis.text.lines().map(|line| format!("  {line}")));
        }
    }
    lines.extend([String::new(), totals(rows)]);
    lines.join("\n")
}

fn wrapped(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for name in names {
        match lines.last_mut() {
            Some(line) if line.len() + name.len() + 2 <= WIDTH => line.extend(["  ", &name]),
            _ => lines.push(format!("  {name}")),
        }
    }
    lines
}

pub fn totals(rows: &[SubmissionRow]) -> String {
    let mut counts = [0; 6];
    for row in rows {
        counts[match &row.overall.grade {
            Grade::Agrees => 0,
            Grade::Differs(difference) if !difference.is_diagnosed => 5,
            Grade::Differs(difference) => 1 + usize::from(difference.why_no_verdict.is_some()),
            Grade::Undecided(..) => 3,
            Grade::Error(_) => 4,
        }] += 1;
    }
    let kinds = [
        "ok",
        "with a bug found",
        "with suspects only",
        "undecided",
        "with an error",
        "with a test that fails",
    ];
    let parts = counts.iter().zip(kinds).filter(|(count, _)| **count > 0);
    let parts = Vec::from_iter(parts.map(|(count, kind)| format!("{count} {kind}")));
    format!("{}: {}.", counted(rows.len(), "submission"), parts.join(", "))
}
