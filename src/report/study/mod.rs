//! The results of a study, as a table, JSON, CSV and a plot.

mod plot;

pub use plot::plot;

use super::spreadsheet::{table as spreadsheet, text_cell};
use crate::study::{FaultResult, Study, Summary};
use crate::wording::{BOLD, Palette, counted};
use serde_json::{Value, json};
use similar::{ChangeTag, TextDiff};
use std::collections::BTreeMap;
use std::io::Write;

const COLUMNS: &str = "fault,file,line,predicate,clause,was,became,goal,symptom,nodes,\
                       strategy,questions,characters,outcome,blamed";

fn strategies(study: &Study, results: &[&FaultResult]) -> Vec<Value> {
    let summarise = |(index, name): (usize, &String)| {
        let runs = || results.iter().map(move |result| &result.runs[index]);
        let questions = Summary::of(runs().map(|run| run.questions))?;
        let characters = Summary::of(runs().map(|run| run.characters))?;
        Some(json!({
            "name": name,
            "questions": questions.mean,
            "questions_median": questions.median,
            "questions_interval": questions.interval,
            "characters": characters.mean,
            "characters_median": characters.median,
            "characters_interval": characters.interval,
            "right": runs().filter(|run| run.is_right).count(),
            "inconclusive": runs().filter(|run| run.blamed.is_none()).count(),
        }))
    };
    study.strategies.iter().enumerate().filter_map(summarise).collect()
}

pub fn json(study: &Study, results: &[FaultResult]) -> Value {
    let mut groups = BTreeMap::<usize, Vec<&FaultResult>>::new();
    results.iter().for_each(|result| groups.entry(result.symptom as usize).or_default().push(result));
    let symptom = |group: &Vec<&FaultResult>| json!({"name": group[0].symptom.name(), "faults": group.len(), "strategies": strategies(study, group)});
    json!({
        "schema": 1,
        "seed": study.seed,
        "faults": results.len(),
        "strategies": strategies(study, &Vec::from_iter(results)),
        "symptoms": Value::from_iter(groups.values().map(symptom)),
    })
}

/// `results` is a value that [`json`] returned.
pub fn table(results: &Value, palette: Palette) -> String {
    let number = |value: &Value| value.as_f64().unwrap_or_default();
    let group = |group: &Value| {
        let (name, faults) = (group["name"].as_str().unwrap_or("all"), number(&group["faults"]) as usize);
        let title = format!("{name}: {}", counted(faults, "fault"));
        let heading = format!("{title:22}  questions    95% interval  median  characters  right");
        let row = |strategy: &Value| {
            let [low, high] = [0, 1].map(|end| strategy["questions_interval"][end].as_f64());
            let interval = low.zip(high).map_or("-".into(), |(low, high)| format!("{low:.1} to {high:.1}"));
            let [mean, median, characters, right] =
                ["questions", "questions_median", "characters", "right"].map(|key| number(&strategy[key]));
            let name = strategy["name"].as_str().unwrap_or_default();
            format!("  {name:20}  {mean:9.1}  {interval:>14}  {median:6.1}  {characters:10.0}  {right:5}")
        };
        let rows = group["strategies"].as_array().into_iter().flatten().map(row);
        Vec::from_iter([palette.paint(BOLD, &heading)].into_iter().chain(rows)).join("\n")
    };
    let symptoms = results["symptoms"].as_array().into_iter().flatten();
    Vec::from_iter(symptoms.chain([results]).map(group)).join("\n\n")
}

/// A row for each run of a strategy.
pub fn write_csv(study: &Study, results: &[FaultResult], output: impl Write) -> Result<(), csv::Error> {
    let (program, mut table) = (&study.program, spreadsheet(output));
    table.write_record(COLUMNS.split(','))?;
    for (result, number) in results.iter().zip(1..) {
        let (clause, goal) = (&program.clauses[result.fault.clause], &study.goals[result.fault.goal].0.goal);
        let diff = TextDiff::from_lines(&**program.sources.file_text(clause.span), &result.fault.text.1);
        let lines = |tag| {
            let changes = diff.iter_all_changes().filter(|change| change.tag() == tag);
            Vec::from_iter(changes.map(|change| change.value().trim())).join(" ")
        };
        let shared = [
            number.to_string(),
            text_cell(program.sources.path(clause.span)),
            program.sources.line(clause.span).to_string(),
            text_cell(&program.predicates[clause.predicate].indicator.to_string()),
            clause.number.to_string(),
            text_cell(&lines(ChangeTag::Delete)),
            text_cell(&lines(ChangeTag::Insert)),
            text_cell(&crate::syntax::display(goal, &program.syntax, None)),
            result.symptom.name().into(),
            result.nodes.to_string(),
        ];
        for (name, run) in study.strategies.iter().zip(&result.runs) {
            let outcome =
                if run.is_right { "right" } else { run.blamed.as_ref().map_or("inconclusive", |_| "other") };
            let blamed = text_cell(run.blamed.as_deref().unwrap_or_default());
            let cells =
                [name.clone(), run.questions.to_string(), run.characters.to_string(), outcome.into(), blamed];
            table.write_record(shared.iter().chain(&cells))?;
        }
    }
    Ok(table.flush()?)
}
