//! The last query on the page: its answers, its ending, and what can be done with it.

use super::shared::Shared;
use super::transcript::{TranscriptEntry, clipped};
use crate::wording::errors;
use crate::workbench::{Ending, QueryEvent, Workbench};
use serde_json::{Value, json};

/// Adds at most `count` more answers to the transcript.
pub fn show_answers(workbench: &mut Workbench, mut count: usize, shared: &Shared) {
    // A dialogue needs the engine, so it has stopped the query.
    if let Some(run) = workbench.last_query().filter(|run| run.was_cut_short()) {
        count = count.saturating_add(run.answers.len());
        shared.change().transcript.clear();
        shared.note("The query is run again, to go on.");
        workbench.restart_query();
    }
    for _ in 0..count {
        let entry = match workbench.next_answer() {
            Some(QueryEvent::Answer { text, number, .. }) => {
                TranscriptEntry::Answer { number, text: clipped(text) }
            }
            Some(QueryEvent::End(ending)) => ending_entry(&ending, workbench),
            None => return,
        };
        shared.change().transcript.push(entry);
    }
}

fn ending_entry(ending: &Ending, workbench: &Workbench) -> TranscriptEntry {
    let (run, text) =
        (workbench.last_query(), errors::ending(ending, workbench.program()).unwrap_or("false".into()));
    let (text, complaint) = match ending {
        Ending::Exhausted if run.is_some_and(|run| run.answers.is_empty()) => (text, "It should not fail"),
        Ending::Exhausted => ("no more answers".into(), "One is missing"),
        Ending::Raised(_) => (format!("error: {text}"), "This should not happen"),
        Ending::Limit(_) if run.is_some_and(|run| run.repeating_clause.is_some()) => {
            ("stopped early, because a call makes the very same call again".into(), "It should end")
        }
        Ending::Limit(_) | Ending::Interrupted | Ending::Stopped => (text, "It should end"),
        Ending::Halted(_) => return TranscriptEntry::Note(text),
        Ending::Crashed(_) => {
            return TranscriptEntry::Note(format!("{text}. Run the query again, and a new one takes over."));
        }
    };
    TranscriptEntry::Ending { text: clipped(text), complaint }
}

/// What the person may do next. Null if there is no query, or it left nothing to debug.
pub fn choices(workbench: &Workbench) -> Value {
    let run = workbench
        .last_query()
        .filter(|run| !matches!(run.ending(), Some(Ending::Halted(_) | Ending::Crashed(_))));
    let Some(run) = run else { return Value::Null };
    let (has_answer, has_more) = (!run.answers.is_empty(), run.ending().is_none() || run.was_cut_short());
    json!({
        "has_more": has_more,
        "may_lack": has_answer && (has_more || run.has_all_answers()),
        "repeats": run.repeats_an_answer(),
        "prints": workbench.last_query_printed(),
        "lingers": has_answer,
    })
}
