//! What else may be amiss with a query whose answers are right. Two correct programs may differ in all
//! of it but what they print, so beside a reference the rest only gets a remark.

use super::symptom::{Symptom, SymptomKind};
use crate::runtime::engine::{Engine, Observation, without_numbering};
use crate::syntax::with_commas;
use crate::syntax::{Term, printable};
use crate::wording::{Notation, counted};

/// A run of more steps keeps a person waiting.
const LONG_RUN: u64 = 10_000_000;
/// Beside a reference, a run is remarked on if it takes this many times the steps, and this many more.
const SLOWER_BY: u64 = 10;
const SPARE_STEPS: u64 = 100_000;

fn prints_otherwise(seen: &Observation, expected: &Observation) -> bool {
    without_numbering(&seen.printed) != without_numbering(&expected.printed)
}

/// What to ask about. `expected` is what the reference did.
pub fn questions(engine: &Engine, seen: &Observation, expected: Option<&Observation>) -> Vec<Symptom> {
    if !seen.is_complete() {
        return Vec::new();
    }
    if let Some(expected) = expected {
        let differs = expected.is_complete() && prints_otherwise(seen, expected);
        return Vec::from_iter(Symptom::printing(engine, seen).filter(|_| differs));
    }
    let output = Symptom::printing(engine, seen).filter(|_| !seen.printed.is_empty());
    let slow = Symptom::slow(engine, seen).filter(|_| seen.steps > LONG_RUN);
    [output, Symptom::repeating(engine, seen, None), lone_choice(engine, seen), slow]
        .into_iter()
        .flatten()
        .collect()
}

/// A query of several answers is meant to have more to try.
pub fn lone_choice(engine: &Engine, seen: &Observation) -> Option<Symptom> {
    let [only] = &seen.answers[..] else { return None };
    Symptom::choice_point(engine, 0, only.clone()).filter(|_| seen.is_open)
}

/// Sentences on how a run differs from the reference's.
pub fn remarks(seen: &Observation, expected: &Observation) -> Vec<String> {
    let mut found = Vec::new();
    if seen.answers.len() > expected.answers.len() {
        let (own, theirs) = (counted(seen.answers.len(), "answer"), expected.answers.len());
        found.push(format!(
            "With repeats it has {own}, and the reference {theirs}: --symptom duplicate finds out why."
        ));
    } else if seen.answers.len() == 1 && seen.is_open && !expected.is_open {
        found
            .push("It leaves a choice point, and the reference none: --symptom choicepoint finds it.".into());
    }
    if seen.steps > expected.steps.saturating_mul(SLOWER_BY) + SPARE_STEPS {
        let (own, theirs) = (with_commas(seen.steps), with_commas(expected.steps));
        found.push(format!(
            "It takes {own} steps, and the reference {theirs}: --symptom slow finds where they go."
        ));
    }
    found
}

/// The first line in which what the program printed is not what the reference did.
pub fn difference(printed: &str, expected: &str, notation: Notation) -> Option<String> {
    let [printed, expected] = [printed, expected].map(without_numbering);
    let (mut own, mut theirs) = (printed.split_inclusive('\n'), expected.split_inclusive('\n'));
    let pairs = (1..).map(|number| (number, own.next(), theirs.next()));
    let (number, own, theirs) = pairs
        .take_while(|(_, own, theirs)| own.or(*theirs).is_some())
        .find(|(_, own, theirs)| own != theirs)?;
    let shown = |line: Option<&str>| {
        line.map_or("nothing".into(), |line| notation.narrow().term(&Term::Str(line.into())))
    };
    let text =
        format!("in line {number} it prints {} where the reference prints {}", shown(own), shown(theirs));
    Some(printable(&text).to_string())
}

/// What `:debug` asks about, when what the user has `seen` could be amiss in more ways than one. `last`
/// is the last thing shown.
pub fn candidate_symptoms(engine: &Engine, seen: &Observation, last: Symptom) -> Vec<Symptom> {
    let output = Symptom::printing(engine, seen).filter(|_| !seen.printed.is_empty());
    let mut all = Vec::from_iter(output);
    match last.kind {
        SymptomKind::Missing if !seen.answers.is_empty() => {
            all.extend(Symptom::repeating(engine, seen, None));
            all.extend(lone_choice(engine, seen));
            all.push(last);
            let answers = seen.answers.iter().enumerate();
            all.extend(answers.filter_map(|(index, answer)| Symptom::wrong(engine, index, answer.clone())));
        }
        SymptomKind::Wrong => {
            all.extend(Symptom::repeating(engine, seen, None));
            all.push(last);
        }
        _ => return vec![last],
    }
    all
}
