//! The results for a terminal.

use super::fields::{clauses, command, word};
use crate::classroom::{Assessment, Difference, Grade, LEFT_OUT, Row, groups};
use crate::diagnose::Mistake;
use crate::report::diagnosis::place;
use crate::report::diffs;
use crate::syntax::printable;
use crate::wording::{BAD, BOLD, DIM, GOOD, NOTICE, Palette, counted, excerpt};
use std::path::Path;

const MOST_SUSPECTS: usize = 4;
const MOST_CLAUSES: usize = 4;
const WIDTH: usize = 100;

fn name(row: &Row) -> String {
    printable(if row.is_named { &row.file } else { &row.name }).replace('\n', "\u{fffd}")
}

fn heading(name: &str, assessment: &Assessment, palette: Palette) -> String {
    let (style, Assessment { passed, total, .. }) = match assessment.grade {
        Grade::Agrees => return format!("{}: {}", palette.paint(BOLD, name), palette.paint(GOOD, "ok")),
        Grade::Undecided(..) => (NOTICE, assessment),
        _ => (BAD, assessment),
    };
    format!(
        "{}: {}, {passed} of {total} passed",
        palette.paint(BOLD, name),
        palette.paint(style, word(assessment))
    )
}

fn indented(lines: impl IntoIterator<Item = String>) -> Vec<String> {
    lines
        .into_iter()
        .flat_map(|text| Vec::from_iter(printable(&text).lines().map(|line| format!("  {line}"))))
        .collect()
}

/// One submission: a line with its outcome, and under it each exercise that is not right.
pub fn row(row: &Row, reference: Option<&Path>, palette: Palette) -> String {
    let warnings =
        |own: &Assessment| Vec::from_iter(own.warnings.iter().map(|text| format!("warning: {text}")));
    let mut lines = vec![heading(&name(row), &row.whole, palette)];
    let is_like_whole = |own: &Assessment| details(own, reference) == details(&row.whole, reference);
    let is_all_one = row.exercises.iter().all(|(_, own)| is_like_whole(own));
    if is_all_one || !row.exercises.iter().any(|(_, own)| is_like_whole(own)) {
        lines.extend(indented(details(&row.whole, reference)));
    }
    let mut absent = Vec::new();
    for (name, own) in &row.exercises {
        let mut own_lines = warnings(own);
        own_lines.retain(|line| !line.starts_with(&format!("warning: {LEFT_OUT}")));
        if is_all_one || matches!(own.grade, Grade::Agrees) {
            lines.extend(indented(own_lines));
        } else if own_lines.is_empty() && details(own, reference) == [format!("it does not define {name}")] {
            absent.push(name.as_str());
        } else {
            lines.push(format!("  {}", heading(&printable(name), own, palette)));
            lines.extend(indented(indented([details(own, reference), own_lines].concat())));
        }
    }
    lines.extend(indented((!absent.is_empty()).then(|| format!("it does not define {}", absent.join(", ")))));
    lines.extend(indented(warnings(&row.whole)));
    lines.join("\n")
}

fn details(assessment: &Assessment, reference: Option<&Path>) -> Vec<String> {
    let goal = assessment.goal.as_deref().unwrap_or_default();
    let difference = match &assessment.grade {
        Grade::Agrees => return Vec::new(),
        Grade::Error(message) => return vec![message.clone()],
        Grade::Undecided(reason, likely) => {
            let first =
                likely.iter().filter_map(|likely| Some(place(&likely.program, *likely.suspects.first()?)));
            return [format!("on {goal}: {reason}")]
                .into_iter()
                .chain(first.map(|place| format!("it seems to loop in {place}")))
                .collect();
        }
        Grade::Differs(difference) => difference,
    };
    let Difference { program, mistake, contrast, .. } = &**difference;
    let origin = if assessment.is_generated { " (a generated goal, which costs no marks)" } else { "" };
    let mut lines = vec![format!(
        "{} {}{origin}",
        if difference.is_shrunk { &difference.query } else { goal },
        contrast.message
    )];
    if assessment.is_incomplete() {
        lines.push("a clause that it needs was left out".into());
    }
    let mut places = difference.suspects.iter().map(|&own| place(program, own));
    if let Some(found) = difference.verdict() {
        let which = if found.json["certain"] == false { "likely bug" } else { "bug" };
        lines.extend(places.map(|place| format!("{which} in {place}: {mistake}")));
        return lines;
    }
    lines.push(format!("deepest wrong call: {mistake}"));
    lines.push(format!("no verdict: {}", difference.doubt.as_deref().unwrap_or_default()));
    lines.extend(places.next().map(|place| format!("likeliest: {place}")));
    match &difference.account {
        Some(account) => {
            lines.extend(difference.fix.is_some().then(|| "  If the fix below is right:".into()));
            lines.push(account.hint.clone());
        }
        None => {
            lines.extend(
                clauses(difference)
                    .into_iter()
                    .take(MOST_CLAUSES)
                    .flat_map(|span| excerpt(program, span, None, Palette::PLAIN)),
            );
            lines.extend(difference.cause().map(|own| format!("likely cause: {}", Mistake::title(own))));
        }
    }
    if let Some((fix, checks)) = &difference.fix {
        lines.push(format!("with this fix it passes {}:", counted(*checks, "check")));
        lines.extend(indented(diffs::changes(&fix.changes)));
    }
    lines.extend(places.by_ref().take(MOST_SUSPECTS).map(|place| format!("also suspect: {place}")));
    lines.extend((places.len() > 0).then(|| format!("and {}", counted(places.len(), "more suspect"))));
    let is_packed = difference.command.iter().any(|word| word.contains(".zip/"));
    let how = if is_packed { "by hand, once it is unpacked" } else { "by hand" };
    lines.extend(command(difference, reference).map(|command| format!("{how}: {command}")));
    lines
}

/// Each mistake once, with who made it and one of them explained; then the totals.
pub fn summary(rows: &[Row], palette: Palette) -> String {
    let mut lines = Vec::new();
    for (number, group) in (1..).zip(groups(rows)) {
        let count = counted(group.rows.len(), "submission");
        let heading = format!("Mistake {number}, in {count}: {}", printable(&group.example.mistake));
        lines.extend([String::new(), palette.paint(BOLD, &heading)]);
        lines.extend(wrapped(group.rows.iter().map(|&member| name(&rows[member]))));
        if let Some(found) = group.example.verdict() {
            lines.push(palette.paint(DIM, &format!("  In {}:", name(&rows[group.rows[0]]))));
            lines.extend(found.explanation.lines().map(|line| format!("  {line}")));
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

pub fn totals(rows: &[Row]) -> String {
    let words = |row: &Row| match &row.whole.grade {
        Grade::Agrees => 0,
        Grade::Differs(difference) => 1 + usize::from(difference.doubt.is_some()),
        Grade::Undecided(..) => 3,
        Grade::Error(_) => 4,
    };
    let kinds = ["ok", "with a bug found", "with suspects only", "undecided", "with an error"];
    let counts = kinds
        .iter()
        .enumerate()
        .map(|(kind, text)| (rows.iter().filter(|row| words(row) == kind).count(), text));
    let parts: Vec<String> =
        counts.filter(|(count, _)| *count > 0).map(|(count, text)| format!("{count} {text}")).collect();
    format!("{}: {}.", counted(rows.len(), "submission"), parts.join(", "))
}
