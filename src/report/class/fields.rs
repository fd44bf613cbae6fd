//! The results as JSON, and the parts of them that the other forms share.

use crate::classroom::{Account, Assessment, Difference, Grade, Group, Row, groups};
use crate::diagnose::{Diagnosis, Report};
use crate::program::Program;
use crate::report::{diagnosis, diffs, json as plain};
use crate::syntax::Span;
use crate::wording::Palette;
use serde_json::{Value, json};
use std::path::Path;

pub fn account(found: &Diagnosis, report: &Report, program: &Program) -> Account {
    let explanation = diagnosis::explanation(found, program, Palette::PLAIN).join("\n");
    Account {
        json: plain::diagnosis(found, report, program),
        hint: explanation.clone(),
        explanation,
        cause: found.cause.as_ref().and_then(|cause| cause.mistake),
        places: found.places.clone(),
    }
}

/// The clause that is blamed or likeliest, or else all of its predicate's.
pub fn clauses(difference: &Difference) -> Vec<Span> {
    let (program, Some(first)) = (&difference.program, difference.suspects.first()) else {
        return Vec::new();
    };
    let all = first.clause.map_or(program.predicates[first.predicate].clauses.clone(), |own| vec![own]);
    all.into_iter().map(|own| program.clauses[own].span).collect()
}

/// For a shell. A path into a zip is one into the folder of that name.
pub fn command(difference: &Difference, reference: Option<&Path>) -> Option<String> {
    let files = difference.command.iter().position(|word| word == "--goal")?;
    let word =
        |(at, word): (usize, &String)| if at < files { word.replace(".zip/", "/") } else { word.clone() };
    let reference = reference.into_iter().flat_map(|path| ["--reference".into(), path.display().to_string()]);
    let words = Vec::from_iter(difference.command.iter().enumerate().map(word).chain(reference));
    Some(format!("cutset {}", shlex::try_join(words.iter().map(String::as_str)).ok()?))
}

pub fn word(assessment: &Assessment) -> &'static str {
    match assessment.grade {
        Grade::Agrees => "ok",
        Grade::Differs(_) => "differs",
        Grade::Undecided(..) => "undecided",
        Grade::Error(_) => "error",
    }
}

fn likeliest(difference: &Difference) -> Option<Value> {
    let (program, first) =
        (&difference.program, difference.suspects.first().filter(|_| difference.doubt.is_some())?);
    let mut place = plain::suspect(*first, program);
    place["source"] =
        Vec::from_iter(clauses(difference).into_iter().take(12).map(|span| program.sources.text(span)))
            .join("\n")
            .into();
    place["cause"] = difference.cause().map(|own| own.name).into();
    place["explanation"] = difference.account.as_ref().map(|own| &*own.explanation).into();
    Some(place)
}

/// `first` has the fields that come before those.
fn fields(mut first: Value, assessment: &Assessment, groups: &[Group], reference: Option<&Path>) -> Value {
    let difference = assessment.difference();
    let reason = match &assessment.grade {
        Grade::Error(reason) | Grade::Undecided(reason, _) => Some(reason),
        _ => difference.and_then(|own| own.doubt.as_ref()),
    };
    let undiagnosed = assessment.finding().into_iter().filter(|own| own.doubt.is_some());
    let suspects =
        undiagnosed.flat_map(|own| own.suspects.iter().map(|&suspect| plain::suspect(suspect, &own.program)));
    let fix = |own: &Difference| {
        let (fix, checks) = own.fix.as_ref()?;
        Some(json!({"diff": diffs::diff(&fix.changes), "line": fix.line(), "checks": checks}))
    };
    let group =
        |own: &Difference| Some(1 + groups.iter().position(|group| group.example.mistake == own.mistake)?);
    let rest = json!({
        "outcome": assessment.outcome(),
        "passed": assessment.passed,
        "total": assessment.total,
        "goal": assessment.goal,
        "generated": assessment.is_generated,
        "shrunk_goal": difference.filter(|own| own.is_shrunk).map(|own| &own.query),
        "symptom": difference.map(|own| own.symptom.name()),
        "expected": difference.map(|own| &own.contrast.expected),
        "got": difference.map(|own| &own.contrast.got),
        "diagnosis": difference.and_then(Difference::verdict).map(|own| &own.json),
        "wrong_call": difference.map(|own| &own.call),
        "mistake": difference.map(|own| &own.mistake),
        "group": difference.and_then(group),
        "suspects": Value::from_iter(suspects),
        "likeliest": assessment.finding().and_then(likeliest),
        "fix": difference.and_then(fix),
        "command": difference.and_then(|own| command(own, reference)),
        "reason": reason,
        "warnings": assessment.warnings,
    });
    if let (Some(all), Value::Object(rest)) = (first.as_object_mut(), rest) {
        all.extend(rest);
    }
    first
}

pub fn submissions(rows: &[Row], reference: Option<&Path>) -> Vec<Value> {
    let groups = groups(rows);
    let submission = |row: &Row| {
        let mut object = fields(json!({"file": row.file, "name": row.name}), &row.whole, &groups, reference);
        let exercise = |(name, own): &(String, Assessment)| {
            fields(json!({"predicate": name, "file": row.file}), own, &groups, reference)
        };
        object["exercises"] = row.exercises.iter().map(exercise).collect();
        object
    };
    rows.iter().map(submission).collect()
}

/// `unchecked` names the submissions that Ctrl-C has left without a row.
pub fn json(rows: &[Row], unchecked: &[&str], reference: Option<&Path>) -> Value {
    json!({"schema": 1, "submissions": submissions(rows, reference), "unchecked": unchecked})
}
