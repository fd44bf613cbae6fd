//! The results as JSON, and the pieces that the text, the tables and the pages share.

use crate::classroom::{
    Assessment, Assignment, DiagnosisText, Discrepancy, Grade, Group, SubmissionRow, groups,
};
use crate::diagnose::{Diagnosis, Report};
use crate::program::Program;
use crate::report::{diagnosis, diffs, json as plain};
use crate::syntax::Span;
use crate::wording::Palette;
use serde_json::{Value, json};
use std::path::Path;

pub fn diagnosis_text(blamed: &Diagnosis, report: &Report, program: &Program) -> DiagnosisText {
    let explanation = diagnosis::explanation(blamed, program, Palette::PLAIN).join("\n");
    DiagnosisText {
        json: plain::diagnosis(blamed, report, program),
        hint: explanation.clone(),
        text: explanation,
        cause: blamed.cause.as_ref().and_then(|cause| cause.mistake),
        places: blamed.places.clone(),
    }
}

/// The clause that is blamed or likeliest, or else every clause of its predicate.
pub fn clauses(difference: &Discrepancy) -> Vec<Span> {
    let first = difference.suspects.first();
    first.map_or(Vec::new(), |&first| diagnosis::clause_spans(&difference.program, first))
}

/// The command that debugs this difference by hand. It assumes that `x.zip` is unpacked into `x`.
pub fn command(difference: &Discrepancy, reference: Option<&Path>) -> Option<String> {
    let files = difference.command.iter().position(|word| word == "--goal")?;
    let word =
        |(at, word): (usize, &String)| if at < files { word.replace(".zip/", "/") } else { word.clone() };
    let reference = reference.into_iter().flat_map(|path| ["--reference".into(), path.display().to_string()]);
    let words = Vec::from_iter(difference.command.iter().enumerate().map(word).chain(reference));
    Some(format!("cutset {}", shlex::try_join(words.iter().map(String::as_str)).ok()?))
}

pub fn outcome_word(assessment: &Assessment) -> &'static str {
    grade_word(&assessment.grade)
}

fn grade_word(grade: &Grade) -> &'static str {
    match grade {
        Grade::Agrees => "ok",
        Grade::Differs(_) => "differs",
        Grade::Undecided(..) => "undecided",
        Grade::Error(_) => "error",
    }
}

pub fn why_ungraded(assessment: &Assessment) -> Option<&String> {
    let (Grade::Error(reason) | Grade::Undecided(reason, _)) = &assessment.grade else { return None };
    Some(reason)
}

fn top_suspect(difference: &Discrepancy) -> Option<Value> {
    let first = difference.suspects.first().filter(|_| difference.why_no_verdict.is_some())?;
    let program = &difference.program;
    let mut place = plain::suspect(*first, program);
    let texts = clauses(difference).into_iter().take(12).map(|span| program.sources.text(span));
    place["source"] = Vec::from_iter(texts).join("\n").into();
    place["cause"] = difference.cause().map(|mistake| mistake.name).into();
    place["explanation"] = difference.explanation.as_ref().map(|diagnosis| &*diagnosis.text).into();
    Some(place)
}

/// The fields of `first`, followed by those of `assessment`.
fn fields(first: Value, assessment: &Assessment, groups: &[Group], reference: Option<&Path>) -> Value {
    let difference = assessment.difference();
    let reason =
        why_ungraded(assessment).or(difference.and_then(|difference| difference.why_no_verdict.as_ref()));
    let undiagnosed =
        assessment.finding().into_iter().filter(|difference| difference.why_no_verdict.is_some());
    let suspects = undiagnosed.flat_map(|difference| {
        difference.suspects.iter().map(|&suspect| plain::suspect(suspect, &difference.program))
    });
    let fix = |difference: &Discrepancy| {
        let (fix, checks) = difference.fix.as_ref()?;
        Some(
            json!({"diff": diffs::diff(&fix.changes, &*difference.program.system), "line": fix.line(), "checks": checks}),
        )
    };
    let group = |difference: &Discrepancy| {
        Some(1 + groups.iter().position(|group| group.example.call_fault == difference.call_fault)?)
    };
    let rest = json!({
        "outcome": assessment.outcome(),
        "passed": assessment.passed,
        "total": assessment.total,
        "goal": assessment.goal,
        "generated": assessment.is_generated,
        "shrunk_goal": difference.filter(|difference| difference.is_shrunk).map(|difference| &difference.query),
        "symptom": difference.map(|difference| difference.symptom.name()),
        "expected": difference.map(|difference| &difference.mismatch.expected),
        "got": difference.map(|difference| &difference.mismatch.got),
        "diagnosis": difference.and_then(Discrepancy::verdict).map(|diagnosis| &diagnosis.json),
        "wrong_call": difference.map(|difference| &difference.call),
        "mistake": difference.map(|difference| &difference.call_fault),
        "group": difference.and_then(group),
        "suspects": Value::from_iter(suspects),
        "likeliest": assessment.finding().and_then(top_suspect),
        "fix": difference.and_then(fix),
        "command": difference.and_then(|difference| command(difference, reference)),
        "reason": reason,
        "warnings": assessment.warnings,
    });
    plain::merged(first, rest)
}

/// A whole number is written without a fraction.
pub fn number(points: f64) -> Value {
    if points.fract() == 0.0 { (points as i64).into() } else { points.into() }
}

fn test(row: &SubmissionRow, assignment: &Assignment, task: usize) -> Value {
    let grade = &row.tests[task];
    let reason = match grade {
        Grade::Agrees => None,
        Grade::Differs(difference) => Some(&difference.mismatch.message),
        Grade::Error(reason) | Grade::Undecided(reason, _) => Some(reason),
    };
    json!({"name": assignment.tasks[task].name(), "passed": grade.agrees(), "points": number(assignment.points(row.passed([task]))),
           "max_points": number(assignment.points([task])), "hidden": assignment.weights[task].is_hidden, "result": grade_word(grade), "reason": reason})
}

pub fn submissions(rows: &[SubmissionRow], assignment: &Assignment, reference: Option<&Path>) -> Vec<Value> {
    let groups = groups(rows);
    let submission = |row: &SubmissionRow| {
        let mut object = fields(
            json!({"file": row.file, "name": row.name, "id": row.id}),
            &row.overall,
            &groups,
            reference,
        );
        let exercise = |(name, assessment): &(String, Assessment)| {
            fields(json!({"predicate": name, "file": row.file}), assessment, &groups, reference)
        };
        let all = 0..row.tests.len();
        object["points"] = number(assignment.points(row.passed(all.clone())));
        object["max_points"] = number(assignment.points(all.clone()));
        object["tests"] = all.map(|task| test(row, assignment, task)).collect();
        object["exercises"] = row.exercises.iter().map(exercise).collect();
        object
    };
    rows.iter().map(submission).collect()
}

/// `unchecked` names the submissions that Ctrl-C has left without a row.
pub fn json(
    rows: &[SubmissionRow],
    assignment: &Assignment,
    unchecked: &[&str],
    reference: Option<&Path>,
) -> Value {
    json!({"schema": 1, "submissions": submissions(rows, assignment, reference), "unchecked": unchecked})
}
