//! Symptoms of a query whose answers are right: output, repeats, choice points and slowness. Of these, only
//! output must match a reference. Any other difference gets a remark.

use super::symptom::{Symptom, SymptomKind};
use crate::oracle::judge::Aspect;
use crate::runtime::engine::{Engine, Observation, without_variable_numbers};
use crate::syntax::{Term, printable, with_commas};
use crate::wording::{Notation, counted};

/// A run of more steps keeps a person waiting.
const MIN_SLOW_STEPS: u64 = 10_000_000;
/// Beside a reference, a run is remarked on if it takes this many times the steps, and this many more.
const REMARKED_SLOWDOWN: u64 = 10;
const SLOWDOWN_MARGIN_STEPS: u64 = 100_000;

/// What to ask about. `expected` is what the reference did.
pub fn questions(engine: &Engine, run: &Observation, expected: Option<&Observation>) -> Vec<Symptom> {
    if !run.is_complete() {
        return Vec::new();
    }
    if let Some(expected) = expected {
        let differs = expected.is_complete() && Aspect::Output.differs(run, expected);
        return Vec::from_iter(Symptom::of_output(engine, run).filter(|_| differs));
    }
    let output = Symptom::of_output(engine, run).filter(|_| !run.printed.is_empty());
    let slow = Symptom::of_slow_run(engine, run).filter(|_| run.steps > MIN_SLOW_STEPS);
    let symptoms = [output, Symptom::of_duplicate(engine, run, None), lone_choice(engine, run), slow];
    symptoms.into_iter().flatten().collect()
}

/// The symptom of a choice point after the only answer. With several answers, a choice point is expected.
pub fn lone_choice(engine: &Engine, run: &Observation) -> Option<Symptom> {
    let [only] = &run.answers[..] else { return None };
    Symptom::of_choice_point(engine, 0, only.clone()).filter(|_| run.has_choice_point)
}

/// Sentences on how a run differs from the reference's.
pub fn remarks(run: &Observation, expected: &Observation) -> Vec<String> {
    let mut sentences = Vec::new();
    if run.answers.len() > expected.answers.len() {
        let (ours, theirs) = (counted(run.answers.len(), "answer"), expected.answers.len());
        sentences.push(format!(
            "With repeats it has {ours}, and the reference {theirs}: --symptom duplicate finds out why."
        ));
    } else if run.answers.len() == 1 && run.has_choice_point && !expected.has_choice_point {
        sentences
            .push("It leaves a choice point, and the reference none: --symptom choicepoint finds it.".into());
    }
    if run.steps > expected.steps.saturating_mul(REMARKED_SLOWDOWN) + SLOWDOWN_MARGIN_STEPS {
        let (ours, theirs) = (with_commas(run.steps), with_commas(expected.steps));
        sentences.push(format!(
            "It takes {ours} steps, and the reference {theirs}: --symptom slow finds where they go."
        ));
    }
    sentences
}

/// The first line in which what the program printed is not what the reference did.
pub fn difference(printed: &str, expected: &str, notation: Notation) -> Option<String> {
    let [printed, expected] = [printed, expected].map(without_variable_numbers);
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

/// The symptoms that `:debug` asks about for a run. `last` is the outcome that was shown last.
pub fn candidate_symptoms(engine: &Engine, run: &Observation, last: Symptom) -> Vec<Symptom> {
    let output = Symptom::of_output(engine, run).filter(|_| !run.printed.is_empty());
    let mut symptoms = Vec::from_iter(output);
    match last.kind {
        SymptomKind::Missing if !run.answers.is_empty() => {
            symptoms.extend(Symptom::of_duplicate(engine, run, None));
            symptoms.extend(lone_choice(engine, run));
            symptoms.push(last);
            let answers = run.answers.iter().enumerate();
            let wrong =
                answers.filter_map(|(at, answer)| Symptom::of_wrong_answer(engine, at, answer.clone()));
            symptoms.extend(wrong);
        }
        SymptomKind::Wrong => {
            symptoms.extend(Symptom::of_duplicate(engine, run, None));
            symptoms.push(last);
        }
        _ => return vec![last],
    }
    symptoms
}
