//! A page for each student, and an index for the teacher. The pages have no script and make no request.
//!
//! A student's page is made from that student's row alone. Whatever `Reveal` withholds is absent from the
//! file, and not merely hidden.

use super::fields::{clauses, outcome_word};
use super::text::totals;
use crate::classroom::{Assessment, Assignment, Discrepancy, Grade, SubmissionRow, groups};
use crate::diagnose::Mistake;
use crate::report::templates::render;
use crate::report::{diffs, listing};
use crate::syntax::Span;
use serde_json::{Value, json};
use std::collections::{BTreeSet, HashSet};
use std::ops::Range;
use std::path::Path;

/// How much a student's page gives away. Each level includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Reveal {
    /// The failing query, with what was expected and what came
    Query,
    /// Where the fault is
    Place,
    /// What goes wrong there
    Cause,
    /// What to write
    Fix,
}

/// The file name and HTML of each page. The index comes last.
pub fn pages(rows: &[SubmissionRow], assignment: &Assignment, reveal: Reveal) -> Vec<(String, String)> {
    let names = file_names(rows);
    let page = |row| render("student.html", &student(row, assignment, reveal));
    let students = names.iter().cloned().zip(rows.iter().map(page));
    students.chain([("index.html".into(), render("index.html", &index(rows, &names, assignment)))]).collect()
}

/// A distinct name for each row, valid as a file name on any system and as a link without escaping.
fn file_names(rows: &[SubmissionRow]) -> Vec<String> {
    let mut taken = HashSet::from(["index".to_owned()]);
    let name = |row: &SubmissionRow| {
        let is_plain = |c: &char| c.is_alphanumeric() || "-_\u{300}\u{301}\u{302}\u{303}\u{308}".contains(*c);
        let stem = String::from_iter(row.name.chars().take(50).map(|c| if is_plain(&c) { c } else { '_' }));
        let stem = Some(stem.trim_start_matches('-')).filter(|stem| !stem.is_empty()).unwrap_or("_");
        let mut stems = [stem.to_owned()].into_iter().chain((2..).map(|number| format!("{stem}-{number}")));
        format!("{}.html", stems.find(|stem| taken.insert(stem.to_lowercase())).unwrap_or_default())
    };
    rows.iter().map(name).collect()
}

fn score(assessment: &Assessment) -> Value {
    json!({"passed": assessment.passed, "total": assessment.total, "word": outcome_word(assessment)})
}

fn index(rows: &[SubmissionRow], files: &[String], assignment: &Assignment) -> Value {
    let link = |at: usize| json!({"name": rows[at].name, "page": files[at]});
    let row = |(at, row): (usize, &SubmissionRow)| {
        let reason = if let Grade::Error(reason) = &row.overall.grade { Some(reason) } else { None };
        let points = |tasks: &[usize]| assignment.points(row.passed(tasks.iter().copied())).to_string();
        let exercises = row.exercises.iter().zip(&assignment.exercises);
        let exercises = exercises.map(
            |((_, marks), exercise)| json!({"points": points(&exercise.tasks), "word": outcome_word(marks)}),
        );
        json!({"link": link(at), "points": points(&Vec::from_iter(0..row.tests.len())), "exercises": Value::from_iter(exercises),
               "notes": Vec::from_iter(reason.into_iter().chain(&row.overall.warnings))})
    };
    let exercise = |(at, exercise): (usize, &crate::classroom::Exercise)| {
        let solvers = rows.iter().filter(|row| row.exercises[at].1.passed == exercise.tasks.len()).count();
        let total = assignment.points(exercise.tasks.iter().copied()).to_string();
        json!({"predicate": exercise.predicate.to_string(), "total": total, "right": solvers})
    };
    let mistakes = groups(rows).into_iter().map(|group| {
        json!({"mistake": group.example.call_fault, "who": Value::from_iter(group.rows.iter().map(|&at| link(at))),
               "cause": group.example.cause().map(Mistake::title), "is_sure": group.example.why_no_verdict.is_none(),
               "explanation": group.example.explanation.as_ref().map(|diagnosis| dedented(&diagnosis.text))})
    });
    let causes = rows_by_cause(rows).into_iter();
    let causes =
        Vec::from_iter(causes.map(|(title, who)| (title, Value::from_iter(who.into_iter().map(link)))));
    json!({"title": "The class", "totals": totals(rows), "rows": Value::from_iter(rows.iter().enumerate().map(row)),
           "exercises": Value::from_iter(assignment.exercises.iter().enumerate().map(exercise)),
           "mistakes": Value::from_iter(mistakes), "causes": causes})
}

/// Each named mistake with the rows that have it, the most common first.
fn rows_by_cause(rows: &[SubmissionRow]) -> Vec<(&str, Vec<usize>)> {
    let mut causes: Vec<(&str, Vec<usize>)> = Vec::new();
    for (at, row) in rows.iter().enumerate() {
        let mistakes = row.exercises.iter().filter_map(|(_, assessment)| assessment.difference()?.cause());
        for title in BTreeSet::from_iter(mistakes.map(Mistake::title)) {
            match causes.iter_mut().find(|(known, _)| *known == title) {
                Some((_, who)) => who.push(at),
                None => causes.push((title, vec![at])),
            }
        }
    }
    causes.sort_by_key(|(_, who)| std::cmp::Reverse(who.len()));
    causes
}

fn dedented(text: &str) -> String {
    Vec::from_iter(text.lines().map(|line| line.strip_prefix("  ").unwrap_or(line))).join("\n")
}

/// The places to mark, in the student's own files only.
fn places(difference: &Discrepancy, row: &SubmissionRow) -> Vec<(usize, Span)> {
    let sources = &difference.program.sources;
    let exact = difference.explanation.as_ref().map(|diagnosis| diagnosis.places.clone());
    let exact = exact.filter(|places| !places.is_empty());
    let file =
        |span: Span| Some((row.sources.iter().position(|(path, _)| path == sources.path(span))?, span));
    exact.unwrap_or_else(|| clauses(difference)).into_iter().filter_map(file).collect()
}

/// A text without the teacher's folders above the submission, which a student should not see.
pub fn without_folders(text: &str, row: &SubmissionRow) -> String {
    let parent = Path::new(&row.file).parent().unwrap_or(Path::new(""));
    match parent.as_os_str().is_empty() {
        true => text.to_owned(),
        false => text.replace(&format!("{}/", row.file), "").replace(&format!("{}/", parent.display()), ""),
    }
}

/// An assessment of `tasks` as if there were no hidden ones.
fn visible(
    assessment: &Assessment,
    tasks: &[usize],
    row: &SubmissionRow,
    assignment: &Assignment,
) -> Assessment {
    let shown = Vec::from_iter(tasks.iter().copied().filter(|&task| !assignment.weights[task].is_hidden));
    let grade = if assessment.is_hidden { Grade::Agrees } else { assessment.grade.clone() };
    Assessment { total: shown.len(), passed: row.passed(shown).count(), grade, ..assessment.clone() }
}

/// What a student is told of a test that did not pass.
pub fn test_data(row: &SubmissionRow, task: usize, reveal: Reveal) -> Value {
    let (shorten, grade) = (|text: &str| without_folders(text, row), row.tests[task].clone());
    match &grade {
        Grade::Differs(difference) => {
            let place = places(difference, row)
                .into_iter()
                .find(|_| reveal >= Reveal::Place && row.errors.is_empty());
            json!({"difference": difference_data(&Assessment::default(), difference, place.as_ref(), reveal, &shorten)})
        }
        Grade::Error(_) if row.is_disqualified => {
            json!({"error": "it loads a solution that is not its own, and so earns nothing"})
        }
        Grade::Error(reason) | Grade::Undecided(reason, _) => json!({"error": shorten(reason)}),
        Grade::Agrees => json!({}),
    }
}

/// The two texts in pieces, each with whether the other text lacks it.
fn marked_pieces(expected: &str, got: &str) -> [Vec<(String, bool)>; 2] {
    const MAX_WORDS: usize = 2000;
    let words = |text: &str| {
        Vec::from_iter(
            text.split_inclusive(|letter: char| !letter.is_alphanumeric())
                .flat_map(|word| {
                    let end = word.trim_end_matches(|letter: char| !letter.is_alphanumeric()).len();
                    [word[..end].to_owned(), word[end..].to_owned()]
                })
                .filter(|word| !word.is_empty()),
        )
    };
    let (old, new, mut pieces) = (words(expected), words(got), [Vec::new(), Vec::new()]);
    if old.len().max(new.len()) > MAX_WORDS {
        return [expected, got].map(|text| vec![(text.to_owned(), false)]);
    }
    let operations = similar::capture_diff_slices(similar::Algorithm::Myers, &old, &new);
    // Marks on texts that have little in common would only be noise.
    let is_near = similar::get_diff_ratio(&operations, old.len(), new.len()) > 0.4;
    for (tag, in_old, in_new) in operations.iter().map(similar::DiffOp::as_tag_tuple) {
        let differs = is_near && tag != similar::DiffTag::Equal;
        pieces[0].push((old[in_old].concat(), differs));
        pieces[1].push((new[in_new].concat(), differs));
    }
    pieces.map(|side| side.into_iter().filter(|(text, _)| !text.is_empty()).collect())
}

fn student(row: &SubmissionRow, assignment: &Assignment, reveal: Reveal) -> Value {
    let shorten = |text: &str| without_folders(text, row);
    let exercises = row.exercises.iter().zip(&assignment.exercises);
    let shown = exercises.map(|((name, assessment), exercise)| {
        (name.clone(), visible(assessment, &exercise.tasks, row, assignment))
    });
    let shown = Vec::from_iter(shown.filter(|(_, assessment)| assessment.total > 0));
    let whole = visible(&row.overall, &Vec::from_iter(0..row.tests.len()), row, assignment);
    let mut marks = vec![Vec::new(); row.sources.len()];
    let exercise = |(name, assessment): &(String, Assessment)| {
        let mut data = score(assessment);
        data["predicate"] = name.as_str().into();
        data["notes"] = assessment.warnings.iter().map(|text| shorten(text)).collect();
        match &assessment.grade {
            Grade::Error(reason) if !row.is_disqualified => data["error"] = shorten(reason).into(),
            Grade::Undecided(..) => data["undecided"] = assessment.goal.as_deref().into(),
            Grade::Differs(difference) => {
                let shows_place = reveal >= Reveal::Place && !assessment.lacks_a_clause();
                let places = if shows_place { places(difference, row) } else { Vec::new() };
                places.iter().for_each(|(file, span)| marks[*file].push(span.range()));
                data["difference"] =
                    difference_data(assessment, difference, places.first(), reveal, &shorten);
            }
            _ => {}
        }
        data
    };
    let exercises = Value::from_iter(shown.iter().map(exercise));
    let source = |((path, text), marks): (&(String, std::sync::Arc<str>), &Vec<Range<usize>>)| {
        let errors = row.errors.iter().filter(|(file, ..)| file == path);
        let errors = Vec::from_iter(errors.map(|(_, line, cause)| (*line, shorten(cause))));
        json!({"name": shorten(path), "lines": listing::lines(text, marks, &errors)})
    };
    json!({"title": row.name, "whole": score(&whole), "is_barred": row.is_disqualified, "exercises": exercises,
           "has_errors": !row.errors.is_empty(), "sources": Value::from_iter(row.sources.iter().zip(&marks).map(source))})
}

fn difference_data(
    assessment: &Assessment,
    difference: &Discrepancy,
    place: Option<&(usize, Span)>,
    reveal: Reveal,
    shorten: &dyn Fn(&str) -> String,
) -> Value {
    let Discrepancy { program, mismatch, .. } = difference;
    let shows = |level| reveal >= level && place.is_some();
    let place = place.zip(difference.suspects.first()).map(|(&(file, span), suspect)| {
        json!({"file": file, "line": program.sources.line(span), "predicate": program.predicates[suspect.predicate].indicator.to_string()})
    });
    let diagnosis = difference.explanation.as_ref();
    let explanation =
        diagnosis.map(|diagnosis| if reveal == Reveal::Fix { &diagnosis.text } else { &diagnosis.hint });
    json!({
        "test": assessment.goal.as_ref().filter(|goal| goal.starts_with("test ") && !difference.is_shrunk),
        "query": difference.query,
        "message": mismatch.message,
        "expected": mismatch.expected,
        "got": mismatch.got,
        "pieces": mismatch.expected.as_ref().zip(mismatch.got.as_ref()).map(|(expected, got)| marked_pieces(expected, got)),
        "is_generated": assessment.is_generated,
        "is_sure": difference.why_no_verdict.is_none(),
        "place": place,
        "call": shows(Reveal::Cause).then_some(&difference.call_fault),
        "cause": difference.cause().filter(|_| shows(Reveal::Cause)).map(Mistake::title),
        "explanation": explanation.filter(|_| shows(Reveal::Cause)).map(|text| shorten(&dedented(text))),
        "drawing": difference.drawing.as_ref().filter(|_| shows(Reveal::Cause)),
        "fix": difference.fix.as_ref().filter(|_| reveal == Reveal::Fix).map(|(fix, _)| diffs::changes(&fix.changes)),
    })
}
