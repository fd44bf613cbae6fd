//! From a culprit whose dependencies have all been judged right, to what may be said of it.

use super::dependencies::Examination;
use super::evidence::{self, Diagnosis, Evidence, LoopCall};
use super::question::Question;
use super::report::{Conclusion, Suspect};
use super::trust::Trust;
use crate::oracle::{Answer, AnsweredBy, Blame, Reference, Review, SourcedAnswer, TextComparison};
use crate::program::{Goal, PredicateId, USER};
use crate::record::choices::may_choose;
use crate::record::looping::LoopShape;
use crate::record::{Claim, Label, Node, Recorded, Recorder};
use crate::runtime::engine::{Ending, Limits, Observation, Query};
use crate::syntax::{Term, has_subterm, name_variables, with_commas};
use crate::wording::{Notation, errors};
use std::rc::Rc;

/// A call is a likely loop when it needs this many times the reference's steps for the query, and this many
/// more. These are not `Cap`s: smaller values would blame a call that is only long.
const LOOP_STEP_FACTOR: u64 = 20;
const LOOP_MARGIN_STEPS: u64 = 1_000_000;
/// The margin for a counting recursion that is not a last call. This many steps take most of a gigabyte.
const DEEP_COUNT_MARGIN_STEPS: u64 = 10_000_000;

const LONG_RUN_ADVICE: &str = "--max-steps gives it longer, and --symptom slow looks for wasted work";

pub enum Decision {
    Concluded(Conclusion),
    /// The reference is not to be asked about these predicates and calls, and the dialogue goes on.
    DistrustReference(Vec<PredicateId>, Vec<Rc<Label>>),
    /// A call that was taken to be endless has ended, as this says.
    Ended(String),
}

/// `answers` are those that the culprit is blamed on.
pub fn decide(
    recorder: &mut Recorder,
    examination: &Examination,
    answers: &[(&Question, SourcedAnswer)],
    trust: &Trust,
    reference: Option<&mut Reference>,
) -> Recorded<Decision> {
    let inconclusive = |reason: &str| Ok(Decision::Concluded(Conclusion::inconclusive(reason)));
    let (tree, culprit, program) = (&examination.tree, examination.culprit, recorder.program());
    if examination.node() == Node::Query {
        let reason = "every call to the program did as it should, so the mistake is in the query itself";
        return match &recorder.outcome().claim {
            Claim::Raises(ball) => inconclusive(&format!("{reason}: {}", errors::exception(ball, &program))),
            _ => inconclusive(reason),
        };
    }
    match examination.ending_loop().map(|the_loop| the_loop.shape) {
        Some(LoopShape::Progresses { argument }) => {
            let name =
                recorder.predicate(tree, culprit).map(|id| program.predicates[id].indicator.to_string());
            let (argument, name) = (argument + 1, name.unwrap_or_default());
            return inconclusive(&format!(
                "the run may be long and not endless: argument {argument} of {name} was still getting nearer to an end. {LONG_RUN_ADVICE}"
            ));
        }
        Some(LoopShape::LargeSearch) => {
            let reason =
                "the search may be large and not endless: no one call in it was seen to run for ever";
            return inconclusive(&format!("{reason}. {LONG_RUN_ADVICE}"));
        }
        _ => {}
    }
    let inadmissible = answers.iter().filter(|(_, sourced)| sourced.answer == Answer::Inadmissible);
    let inadmissible: Vec<Rc<Label>> = inadmissible.map(|(question, _)| question.label.clone()).collect();
    let Some(diagnosis) = evidence::gather(recorder, examination, &inadmissible)? else {
        return inconclusive("the answers lead to an answer from a table, whose proof is not on record");
    };
    let suspects = vec![Suspect { predicate: diagnosis.predicate, clause: diagnosis.clause }];
    let unconfirmed = |reason: String, best_guess: Option<Diagnosis>| {
        let best_guess = best_guess.map(Box::new);
        Ok(Decision::Concluded(Conclusion::Inconclusive { reason, suspects, best_guess }))
    };
    if trust.covers(diagnosis.predicate) {
        return unconfirmed("the answers lead to a predicate that you said to trust".into(), None);
    }
    if matches!(diagnosis.label.claim, Claim::Endless) && !diagnosis.is_certain() {
        let run = run_longer(recorder, &diagnosis, reference.as_deref().and_then(Reference::query_steps));
        let call = Notation::new(&program).narrow().subject(&diagnosis.label);
        match run.ending {
            Ending::Limit(_) | Ending::Stopped => {}
            Ending::Interrupted | Ending::Crashed(_) => {
                let reason = format!("{call} was stopped before it had shown whether it ends");
                return unconfirmed(reason, Some(diagnosis));
            }
            _ => {
                let steps = with_commas(run.steps);
                let reason = format!("{call} is long and not endless: it ends after {steps} steps");
                return Ok(Decision::Ended(reason));
            }
        }
    }

    let name = &program.predicates[diagnosis.predicate].indicator;
    if let (Some(clause), Claim::Proved(_)) = (diagnosis.clause, &diagnosis.label.claim) {
        let texts = reference
            .as_ref()
            .map(|reference| TextComparison { reference: reference.program(), program: &program });
        if texts.is_some_and(|texts| texts.differs_by_a_directive(diagnosis.predicate)) {
            let advice = "look at its `table`, or at an `op` or a flag";
            return unconfirmed(format!("{name} has the reference's very text, so {advice}"), None);
        }
        // Such a table's answer can be wrong although its derivation is right.
        let mut modes = program.predicates[diagnosis.predicate].table.iter().flat_map(Term::args);
        if modes.any(|mode| mode.parts().is_some_and(|(mode, _)| !matches!(mode, "index" | "+")))
            && !texts.is_some_and(|texts| texts.is_only_difference(clause))
        {
            let reason = format!(
                "the table of {name} keeps one answer of many, so a better one may be missing, or its mode may be wrong"
            );
            let reached = program
                .reached_from([diagnosis.predicate])
                .into_iter()
                .filter(|&other| other != diagnosis.predicate);
            let suspects = [diagnosis.predicate]
                .into_iter()
                .chain(reached)
                .map(|predicate| Suspect { predicate, clause: None })
                .collect();
            let best_guess = texts.is_none().then(|| Box::new(diagnosis));
            return Ok(Decision::Concluded(Conclusion::Inconclusive { reason, suspects, best_guess }));
        }
    }

    let mut answers = answers.to_vec();
    answers
        .retain(|(question, sourced)| sourced.author == AnsweredBy::Reference && !question.is_about_waiting);
    let (symptom, unjudged) = (recorder.outcome().clone(), examination.unjudged_dependency(recorder, trust));
    let rejected = answers.iter().find(|(_, sourced)| sourced.answer == Answer::No);
    let blame = Blame {
        symptom: &symptom,
        predicate: diagnosis.predicate,
        clause: diagnosis.clause,
        wrong: rejected.map(|(question, _)| &question.label),
        right: (answers.iter().filter(|(_, sourced)| sourced.answer != Answer::No))
            .flat_map(|(question, sourced)| question.labels().map(move |label| (label, sourced.answer)))
            .collect(),
        has_unjudged_dependency: unjudged.is_some(),
    };
    let reviewer = reference.filter(|_| !answers.is_empty());
    match (reviewer.map(|reference| reference.review(&blame, recorder.engine)), unjudged) {
        (Some(Review::Namesakes(predicates)), _) => Ok(Decision::DistrustReference(predicates, Vec::new())),
        (Some(Review::Unconfirmed(labels)), _) if !labels.is_empty() => {
            Ok(Decision::DistrustReference(Vec::new(), labels))
        }
        (Some(Review::Confirmed), _) | (None, None) => {
            Ok(Decision::Concluded(Conclusion::Bug(Box::new(diagnosis))))
        }
        (_, Some(unjudged)) => unconfirmed(unjudged, Some(diagnosis)),
        (_, None) => {
            let reason = format!("the reference's clauses for {name} are not seen to put the query right");
            unconfirmed(format!("{reason}, so there may be a second fault"), Some(diagnosis))
        }
    }
}

/// The conclusion when no clause of the program would leave a choice point in SWI-Prolog.
pub fn without_choice(recorder: &mut Recorder) -> Conclusion {
    let (program, outcome) = (recorder.program(), recorder.outcome().clone());
    if Goal::of(&outcome.call.goal).all().any(|goal| may_choose(goal, &program, USER)) {
        let reason = "no clause of the program leaves a choice point, but a goal of the query itself may";
        return Conclusion::inconclusive(reason);
    }
    let (query, steps) = (Query::new(outcome.call.goal.clone()), recorder.engine.limits.steps);
    let run = recorder.engine.observe_aside(&query, &outcome.database_before, 1, steps);
    Conclusion::NoBug(match run.has_choice_point {
        true => "The choice point comes only from how cutset's engine picks clauses. SWI-Prolog would not leave it.",
        false => "The query leaves no choice point.",
    }.into())
}

/// Runs the culprit's call to the user's own limits. Beside a reference that ends it stops sooner,
/// unless the loop only counts by last calls: that costs no memory, and is how a long run most often looks.
fn run_longer(recorder: &mut Recorder, diagnosis: &Diagnosis, reference_steps: Option<u64>) -> Observation {
    let (program, limits) = (recorder.program(), recorder.engine.limits);
    let label =
        if diagnosis.label.call.has_omissions() { recorder.outcome() } else { &diagnosis.label }.clone();
    let module = label.predicate.map_or(USER, |predicate| program.predicates[predicate].module);
    let without_numbers =
        |label: &Label| name_variables(&label.call.goal.rewrite(|part| part.as_int().map(|_| Term::Int(0))));
    let counting_turns = match &diagnosis.evidence {
        Evidence::Loop { shape: Some(LoopShape::Descends { .. }), turns, .. }
            if let Some((first, last)) = turns.first().zip(turns.last())
                && without_numbers(&first.call) == without_numbers(&last.next) =>
        {
            Some(turns)
        }
        _ => None,
    };
    let leaves_work = |turn: &LoopCall| {
        let last = turn.clause.and_then(|clause| program.clauses[clause].goal.conjuncts().last());
        last.zip(turn.goal.as_ref()).is_some_and(|(last, goal)| !has_subterm(&last.term, goal))
    };
    // Streams grow with each turn, and waking their readers is slow.
    let margin = match counting_turns.filter(|_| !recorder.engine.features().has_processes()) {
        None => LOOP_MARGIN_STEPS,
        Some(turns) if turns.iter().any(leaves_work) => DEEP_COUNT_MARGIN_STEPS,
        Some(_) => u64::MAX,
    };
    let allowed = reference_steps.map(|steps| steps.saturating_mul(LOOP_STEP_FACTOR).saturating_add(margin));
    let steps = match diagnosis.evidence {
        // A limit that the user has raised is there to settle just this.
        Evidence::Loop { shape: Some(LoopShape::MovesAway), .. }
            if limits.steps > Limits::default().steps =>
        {
            limits.steps
        }
        Evidence::Loop { shape: Some(LoopShape::MovesAway), .. } => {
            allowed.unwrap_or(margin).min(limits.steps)
        }
        _ => allowed.unwrap_or(u64::MAX).min(limits.steps),
    };
    recorder.engine.observe_aside(&label.query(module), &label.database_before, limits.answers, steps)
}
