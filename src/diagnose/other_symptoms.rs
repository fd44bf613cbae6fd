//! What else may be wrong with a query whose answers are right. Two correct programs may differ in all of
//! this but their output, so any other difference from a reference only gets a remark.

use super::symptom::{Symptom, SymptomKind};
use crate::oracle::judge::Aspect;
use crate::runtime::engine::{Engine, Observation, without_numbering};
use crate::syntax::{Term, printable, with_commas};
use crate::wording::{Notation, counted};

/// A run of more steps keeps a person waiting.
const MIN_SLOW_STEPS: u64 = 10_000_000;
/// Beside a reference, a run is remarked on if it takes this many times the steps, and this many more.
const REMARKED_SLOWDOWN: u64 = 10;
const SLOWDOWN_MARGIN_STEPS: u64 = 100_000;

/// What to ask about. `expected` is what the reference did.
pub fn questions(engine: &Engine, seen: &Observation, expected: Option<&Observation>) -> Vec<Symptom> {
    if !seen.is_complete() {
        return Vec::new();
    }
    if let Some(expected) = expected {
        let differs = expected.is_complete() && Aspect::Output.differs(seen, expected);
        return Vec::from_iter(Symptom::of_output(engine, seen).filter(|_| differs));
    }
    let output = Symptom::of_output(engine, seen).filter(|_| !seen.printed.is_empty());
    let slow = Symptom::of_slow_run(engine, seen).filter(|_| seen.steps > MIN_SLOW_STEPS);
    let symptoms = [output, Symptom::of_duplicate(engine, seen, None), lone_choice(engine, seen), slow];
    symptoms.into_iter().flatten().collect()
}

/// A query of several answers is meant to have more to try.
pub fn lone_choice(engine: &Engine, seen: &Observation) -> Option<Symptom> {
    let [only] = &seen.answers[..] else { return None };
    Symptom::of_choice_point(engine, 0, only.clone()).filter(|_| seen.has_choice_point)
}

/// Sentences on how a run differs from the reference's.
pub fn remarks(seen: &Observation, expected: &Observation) -> Vec<String> {
    let mut found = Vec::new();
    if seen.answers.len() > expected.answers.len() {
        let (ours, theirs) = (counted(seen.answers.len(), "answer"), expected.answers.len());
        found.push(format!(
            "With repeats it has {ours}, and the reference {theirs}: --symptom duplicate finds out why."
        ));
    } else if seen.answers.len() == 1 && seen.has_choice_point && !expected.has_choice_point {
        found
            .push("It leaves a choice point, and the reference none: --symptom choicepoint finds it.".into());
    }
    if seen.steps > expected.steps.saturating_mul(REMARKED_SLOWDOWN) + SLOWDOWN_MARGIN_STEPS {
        let (ours, theirs) = (with_commas(seen.steps), with_commas(expected.steps));
        found.push(format!(
            "It takes {ours} steps, and the reference {theirs}: --symptom slow finds where they go."
        ));
    }
    found
}

/// The first line in which what the program printed is not what the reference did.
pub fn difference(printed: &str, expected: &str, notation: Notation) -> Option<String> {
    let [printed, expected] = [printed, expected].map(without_numbering);
    let (mut ours, mut theirs) = (printed.split_inclusive('\n'), expected.split_inclusive('\n'));
    let pairs = (1..).map(|number| (number, ours.next(), theirs.next()));
    let mut pairs = pairs.take_while(|(_, ours, theirs)| ours.or(*theirs).is_some());
    let (number, ours, theirs) = pairs.find(|(_, ours, theirs)| ours != theirs)?;
    let shown = |line: Option<&str>| {
        line.map_or("nothing".into(), |line| notation.narrow().term(&Term::Str(line.into())))
    };
    let text =
        format!("in line {number} it prints {} where the reference prints {}", shown(ours), shown(theirs));
    Some(printable(&text).to_string())
}

/// What `:debug` asks about, when what the user has `seen` could be wrong in several ways. `last` is the last
/// thing shown.
pub fn candidate_symptoms(engine: &Engine, seen: &Observation, last: Symptom) -> Vec<Symptom> {
    let output = Symptom::of_output(engine, seen).filter(|_| !seen.printed.is_empty());
    let mut all = Vec::from_iter(output);
    match last.kind {
        SymptomKind::Missing if !seen.answers.is_empty() => {
            all.extend(Symptom::of_duplicate(engine, seen, None));
            all.extend(lone_choice(engine, seen));
            all.push(last);
            let answers = seen.answers.iter().enumerate();
            all.extend(
                answers.filter_map(|(index, answer)| Symptom::of_wrong_answer(engine, index, answer.clone())),
            );
        }
        SymptomKind::Wrong => {
            all.extend(Symptom::of_duplicate(engine, seen, None));
            all.push(last);
        }
        _ => return vec![last],
    }
    all
}
