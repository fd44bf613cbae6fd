//! The results of a study, as a table, JSON, CSV and a plot.

mod plot;

pub use plot::plot;

use super::spreadsheet::{inert, table as spreadsheet};
use crate::study::{FaultResult, Study, Summary};
use crate::wording::{BOLD, Palette, counted};
use serde_json::{Value, json};
use similar::{ChangeTag, TextDiff};
use std::collections::BTreeMap;
use std::io::Write;

fn strategies(design: &Study, trials: &[&FaultResult]) -> Vec<Value> {
    let one = |(index, name): (usize, &String)| {
        let runs = || trials.iter().map(move |trial| &trial.runs[index]);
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
    design.strategies.iter().enumerate().filter_map(one).collect()
}

pub fn json(design: &Study, trials: &[FaultResult]) -> Value {
    let mut groups = BTreeMap::<usize, Vec<&FaultResult>>::new();
    trials.iter().for_each(|trial| groups.entry(trial.symptom as usize).or_default().push(trial));
    let symptom = |own: &Vec<&FaultResult>| json!({"name": own[0].symptom.name(), "faults": own.len(), "strategies": strategies(design, own)});
    json!({
        "schema": 1,
        "seed": design.seed,
        "faults": trials.len(),
        "strategies": strategies(design, &Vec::from_iter(trials)),
        "symptoms": Value::from_iter(groups.values().map(symptom)),
    })
}

/// `results` are those of `json`.
pub fn table(results: &Value, palette: Palette) -> String {
    let number = |value: &Value| value.as_f64().unwrap_or_default();
    let group = |group: &Value| {
        let (name, faults) = (group["name"].as_str().unwrap_or("all"), number(&group["faults"]) as usize);
        let title = format!("{name}: {}", counted(faults, "fault"));
        let heading = format!("{title:22}  questions    95% interval  median  characters  right");
        let row = |own: &Value| {
            let [low, high] = [0, 1].map(|end| own["questions_interval"][end].as_f64());
            let interval = low.zip(high).map_or("-".into(), |(low, high)| format!("{low:.1} to {high:.1}"));
            let [mean, median, characters, right] =
                ["questions", "questions_median", "characters", "right"].map(|key| number(&own[key]));
            let name = own["name"].as_str().unwrap_or_default();
            format!("  {name:20}  {mean:9.1}  {interval:>14}  {median:6.1}  {characters:10.0}  {right:5}")
        };
        let rows = group["strategies"].as_array().into_iter().flatten().map(row);
        Vec::from_iter([palette.paint(BOLD, &heading)].into_iter().chain(rows)).join("\n")
    };
    let symptoms = results["symptoms"].as_array().into_iter().flatten();
    Vec::from_iter(symptoms.chain([results]).map(group)).join("\n\n")
}

/// A row for each run of a strategy.
pub fn write_csv(design: &Study, trials: &[FaultResult], output: impl Write) -> Result<(), csv::Error> {
    let (program, mut table) = (&design.program, spreadsheet(output));
    table.write_record([
        "fault",
        "file",
        "line",
        "predicate",
        "clause",
        "was",
        "became",
        "goal",
        "symptom",
        "nodes",
        "strategy",
        "questions",
        "characters",
        "outcome",
        "blamed",
    ])?;
    for (trial, number) in trials.iter().zip(1..) {
        let (clause, goal) = (&program.clauses[trial.fault.clause], &design.goals[trial.fault.goal].0.goal);
        let diff = TextDiff::from_lines(&**program.sources.file_text(clause.span), &trial.fault.text.1);
        let lines = |tag| {
            Vec::from_iter(
                diff.iter_all_changes().filter(|own| own.tag() == tag).map(|own| own.value().trim()),
            )
            .join(" ")
        };
        let shared = [
            number.to_string(),
            inert(program.sources.path(clause.span)),
            program.sources.line(clause.span).to_string(),
            inert(&program.predicates[clause.predicate].indicator.to_string()),
            clause.number.to_string(),
            inert(&lines(ChangeTag::Delete)),
            inert(&lines(ChangeTag::Insert)),
            inert(&crate::syntax::display(goal, &program.syntax, None)),
            trial.symptom.name().into(),
            trial.nodes.to_string(),
        ];
        for (name, run) in design.strategies.iter().zip(&trial.runs) {
            let outcome =
                if run.is_right { "right" } else { run.blamed.as_ref().map_or("inconclusive", |_| "other") };
            let blamed = inert(run.blamed.as_deref().unwrap_or_default());
            let own =
                [name.clone(), run.questions.to_string(), run.characters.to_string(), outcome.into(), blamed];
            table.write_record(shared.iter().chain(&own))?;
        }
    }
    Ok(table.flush()?)
}
