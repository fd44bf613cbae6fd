//! The end of a dialogue, for `verdict.html`, and its place in the source.

use crate::diagnose::{AnswerOrigin, Conclusion, Report, SupportingAnswer, Suspect};
use crate::oracle::AnsweredBy;
use crate::program::Program;
use crate::report::{cause, diagnosis, supporting_answers};
use crate::syntax::Span;
use crate::wording::Palette;
use serde_json::{Value, json};

const MAX_ANSWERS: usize = 50;

pub fn verdict(report: &Report, program: &Program) -> Value {
    let text = diagnosis::finding(report, program, Palette::PLAIN);
    let is_heading =
        |line: &&str| ["Found the", "No bug", "Inconclusive"].iter().any(|start| line.starts_with(start));
    let preface = Vec::from_iter(text.lines().take_while(|line| !is_heading(line)));
    let mut lines = text.lines().skip(preface.len());
    let first = lines.next().unwrap_or_default();
    let (heading, place) = first.split_once([':', '.']).unwrap_or((first, ""));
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
    let supporting_answer = |SupportingAnswer { number, asked, origin }: &SupportingAnswer| {
        let by = match (origin, asked.answered_by) {
            (AnswerOrigin::Remembered, _) => "remembered",
            (AnswerOrigin::Stated, _) => "the symptom",
            (_, AnsweredBy::Person) => "",
            (_, by) => by.name(),
        };
        let may_undo = *origin != AnswerOrigin::Stated
            && matches!(asked.answered_by, AnsweredBy::Person | AnsweredBy::Memory);
        json!({"number": number, "answer": asked.answer.name(), "text": supporting_answers::statement(asked, program),
               "by": by, "may_undo": may_undo})
    };
    json!({
        "preface": preface.join("\n"),
        "heading": heading,
        "place": place.trim(),
        "is_bug": is_bug,
        "lines": Value::from_iter(lines),
        "supporting_answers": Value::from_iter(report.rests_on.iter().take(MAX_ANSWERS).map(supporting_answer)),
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
