//! The end of a dialogue, for `verdict.html`, and its place in the source.

use crate::diagnose::{AskedQuestion, Conclusion, Report, Suspect};
use crate::oracle::AnsweredBy;
use crate::program::Program;
use crate::report::{cause, diagnosis};
use crate::syntax::Span;
use crate::wording::{Palette, counted};
use serde_json::{Value, json};

/// A question that an earlier answer settles is never seen on the page, so it is not counted.
pub fn questions_asked(answers: &[AskedQuestion]) -> usize {
    answers.iter().filter(|asked| asked.answered_by != AnsweredBy::Memory).count()
}

pub fn verdict(report: &Report, program: &Program) -> Value {
    let text = diagnosis::finding(report, program, Palette::PLAIN);
    let is_heading =
        |line: &&str| ["Found the", "No bug", "Inconclusive"].iter().any(|start| line.starts_with(start));
    let preface = Vec::from_iter(text.lines().take_while(|line| !is_heading(line)));
    let mut lines = text.lines().skip(preface.len());
    let first = lines.next().unwrap_or_default();
    let (heading, place) = first.split_once([':', '.']).unwrap_or((first, ""));
    let in_questions =
        |count| if count == 0 { String::new() } else { format!(" in {}", counted(count, "question")) };
    let heading = match heading.strip_suffix(&in_questions(report.questions.len())) {
        Some(finding) => finding.to_owned() + &in_questions(questions_asked(&report.questions)),
        None => heading.into(),
    };
    let is_excerpt = |line: &&str| diagnosis::is_excerpt(line);
    // The page underlines the clause and offers the change as a button, so both are left out here.
    let is_bug = matches!(report.conclusion, Conclusion::Bug(_));
    let lines =
        lines.skip_while(is_excerpt).take_while(|line| !is_bug || line.trim() != cause::CHANGE_HEADING);
    let lines = lines.filter(|line| !line.contains("`cutset explain ")).map(|line| {
        let is_prose =
            !is_excerpt(&line) && line.trim_start().starts_with(|c: char| c.is_uppercase() || c == '`');
        let text = if is_prose { line.trim_start() } else { line.strip_prefix("  ").unwrap_or(line) };
        json!({"is_prose": is_prose, "text": text})
    });
    json!({
        "preface": preface.join("\n"),
        "heading": heading,
        "place": place.trim(),
        "is_bug": is_bug,
        "lines": Value::from_iter(lines),
    })
}

/// What to underline, and what to write under it.
pub fn underlined(report: &Report, program: &Program) -> Option<(Vec<Span>, String)> {
    let (bug, note) = match &report.conclusion {
        Conclusion::Bug(bug) => (bug, "The bug is here."),
        Conclusion::Inconclusive { best_guess: Some(bug), .. } => (bug, "This is the likeliest place."),
        _ => return None,
    };
    let clauses =
        || diagnosis::clause_spans(program, Suspect { predicate: bug.predicate, clause: bug.clause });
    let cause = bug.cause.as_ref().map(|cause| &cause.explanation);
    let places = if bug.places.is_empty() { clauses() } else { bug.places.clone() };
    Some((places, cause.map_or(note.into(), |cause| format!("{note} {cause}"))))
}
