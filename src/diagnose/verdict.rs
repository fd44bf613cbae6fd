//! From a culprit whose leads have all been judged right, to what may be said of it.

use super::dependencies::Examination;
use super::evidence::{self, Diagnosis, Evidence, LoopCall};
use super::log::SessionLog;
use super::report::{Conclusion, Suspect};
use super::trust::Trust;
use crate::oracle::{Answer, AnsweredBy, Blame, Reference, Review, TextComparison};
use crate::program::{Goal, PredicateId, USER};
use crate::record::choices::may_choose;
use crate::record::looping::LoopShape;
use crate::record::{Claim, Label, Node, Recorded, Recorder};
use crate::runtime::engine::{Ending, Observation, Query};
use crate::syntax::{Term, has_subterm};
use crate::wording::{Notation, errors};
use std::rc::Rc;

/// Beside a reference, a call is a likely loop when it needs this many times the steps that the
/// reference needs for the query, and this many more.
const SLOWER_BY: u64 = 20;
const SPARE_STEPS: u64 = 1_000_000;
/// The same for a count that leaves work at each level. So many take most of a gigabyte.
const PILING_STEPS: u64 = 10_000_000;

pub enum Decision {
    Concluded(Conclusion),
    /// The reference is not to be heard on these predicates and calls, and the dialogue goes on.
    Doubts(Vec<PredicateId>, Vec<Rc<Label>>),
    /// A call that was taken to be endless has ended, as this says.
    Ended(String),
}

/// `behind` are the entries of the log that the culprit is blamed on.
pub fn decide(
    recorder: &mut Recorder,
    examined: &Examination,
    (log, behind): (&SessionLog, &[usize]),
    trust: &Trust,
    reference: Option<&mut Reference>,
) -> Recorded<Decision> {
    let open = |reason: &str| Ok(Decision::Concluded(Conclusion::open(reason)));
    let Examination { case, culprit, .. } = examined;
    let program = recorder.program();
    if case.tree.nodes[*culprit] == Node::Query {
        let reason = "every call to the program did as it should, so the mistake is in the query itself";
        return match &recorder.outcome().claim {
            Claim::Raises(ball) => open(&format!("{reason}: {}", errors::exception(ball, &program))),
            _ => open(reason),
        };
    }
    match case.loop_ending_at(*culprit).map(|found| found.shape) {
        Some(LoopShape::Progresses { argument }) => {
            let name = recorder
                .predicate(&case.tree, *culprit)
                .map(|own| program.predicates[own].indicator.to_string());
            return open(&format!(
                "the run may be long and not endless: argument {} of {} was still getting nearer to an end. --max-steps gives it longer, and --symptom slow looks for wasted work",
                argument + 1,
                name.unwrap_or_default()
            ));
        }
        Some(LoopShape::LargeSearch) => {
            return open(
                "the search may be large and not endless: no one call in it was seen to run for ever. --max-steps gives it longer, and --symptom slow looks for wasted work",
            );
        }
        _ => {}
    }
    let answers = || behind.iter().filter_map(|&index| log.0[index].answer());
    let inadmissible = answers().filter(|(_, word)| word.answer == Answer::Inadmissible);
    let inadmissible: Vec<Rc<Label>> = inadmissible.map(|(question, _)| question.label.clone()).collect();
    let Some(found) = evidence::gather(recorder, case, *culprit, &inadmissible)? else {
        return open("the answers lead to an answer from a table, whose proof is not on record");
    };
    let suspects = vec![Suspect { predicate: found.predicate, clause: found.clause }];
    let likely = |reason: String, likely: Option<Diagnosis>| {
        Ok(Decision::Concluded(Conclusion::Inconclusive { reason, suspects, likely: likely.map(Box::new) }))
    };
    if trust.covers(found.predicate) {
        return likely("the answers lead to a predicate that you said to trust".into(), None);
    }
    if matches!(found.label.claim, Claim::Endless) && !found.is_certain() {
        let seen = run_on(recorder, &found, reference.as_deref().and_then(Reference::effort));
        let call = Notation::new(&program).narrow().subject(&found.label);
        match seen.ending {
            Ending::Limit(_) | Ending::Stopped => {}
            Ending::Interrupted | Ending::Crashed(_) => {
                return likely(
                    format!("{call} was stopped before it had shown whether it ends"),
                    Some(found),
                );
            }
            _ => {
                let steps = crate::syntax::with_commas(seen.steps);
                return Ok(Decision::Ended(format!(
                    "{call} is long and not endless: it ends after {steps} steps"
                )));
            }
        }
    }

    let like = reference
        .as_ref()
        .map(|reference| TextComparison { reference: reference.program(), program: &program });
    if found.clause.is_some()
        && matches!(found.label.claim, Claim::Proved(_))
        && like.is_some_and(|like| like.differs_by_a_directive(found.predicate))
    {
        let name = &program.predicates[found.predicate].indicator;
        return likely(
            format!("{name} has the reference's very text, so look at its `table`, or at an `op` or a flag"),
            None,
        );
    }

    let heard = || {
        answers()
            .filter(|(question, word)| word.author == AnsweredBy::Reference && !question.is_about_waiting)
    };
    let (symptom, gap) = (recorder.outcome().clone(), examined.gap(recorder, trust));
    let blame = Blame {
        symptom: &symptom,
        predicate: found.predicate,
        clause: found.clause,
        wrong: heard().find(|(_, word)| word.answer == Answer::No).map(|(question, _)| &question.label),
        right: (heard().filter(|(_, word)| word.answer != Answer::No))
            .flat_map(|(question, word)| question.labels().map(move |label| (label, word.answer)))
            .collect(),
        has_unjudged_dependency: gap.is_some(),
    };
    let review = reference
        .filter(|_| heard().next().is_some())
        .map(|reference| reference.review(&blame, recorder.engine));
    match (review, gap) {
        (Some(Review::Namesakes(predicates)), _) => Ok(Decision::Doubts(predicates, Vec::new())),
        (Some(Review::Unconfirmed(labels)), _) if !labels.is_empty() => {
            Ok(Decision::Doubts(Vec::new(), labels))
        }
        (Some(Review::Confirmed), _) | (None, None) => {
            Ok(Decision::Concluded(Conclusion::Bug(Box::new(found))))
        }
        (_, Some(gap)) => likely(gap, Some(found)),
        (_, None) => {
            let name = &program.predicates[found.predicate].indicator;
            let reason = format!(
                "the query still goes wrong with the reference's clauses for {name}, so there may be a second fault"
            );
            likely(reason, Some(found))
        }
    }
}

/// What it comes to that no clause of the program would leave a choice point in SWI-Prolog.
pub fn without_choice(recorder: &mut Recorder) -> Conclusion {
    let (program, outcome) = (recorder.program(), recorder.outcome().clone());
    if Goal::of(&outcome.call.goal).all().any(|goal| may_choose(goal, &program, USER)) {
        return Conclusion::open(
            "no clause of the program leaves a choice point, but a goal of the query itself may",
        );
    }
    let steps = recorder.engine.limits.steps;
    let seen =
        recorder.engine.observe_aside(&Query::new(outcome.call.goal.clone()), &outcome.before, 1, steps);
    Conclusion::NoBug(match seen.is_open {
        true => "The choice point comes only from how cutset's engine picks clauses. SWI-Prolog would not leave it.",
        false => "The query leaves no choice point.",
    }.into())
}

/// Runs the culprit's call to the user's own limits. Beside a reference that ends it stops sooner,
/// unless the loop only counts by last calls: that costs no memory, and is how a long run most often looks.
fn run_on(recorder: &mut Recorder, found: &Diagnosis, effort: Option<u64>) -> Observation {
    let (program, limits) = (recorder.program(), recorder.engine.limits);
    let label = if found.label.call.is_partial() { recorder.outcome().clone() } else { found.label.clone() };
    let module = label.predicate.map_or(USER, |predicate| program.predicates[predicate].module);
    let outline = |label: &Label| {
        let numberless = label.call.goal.rewrite(|part| part.as_int().map(|_| Term::Int(0)));
        crate::syntax::name_variables(&numberless)
    };
    let count = match &found.evidence {
        Evidence::Loop { shape: Some(LoopShape::Descends { .. }), turns, .. } => {
            Some(turns).filter(|turns| {
                turns
                    .first()
                    .zip(turns.last())
                    .is_some_and(|(first, last)| outline(&first.call) == outline(&last.next))
            })
        }
        _ => None,
    };
    let leaves_work = |turn: &LoopCall| {
        let last = turn.clause.and_then(|clause| program.clauses[clause].goal.conjuncts().last());
        last.zip(turn.goal.as_ref()).is_some_and(|(last, goal)| !has_subterm(&last.term, goal))
    };
    // Streams grow with each turn, and waking their readers is slow.
    let spare = match count.filter(|_| !recorder.engine.features().has_processes()) {
        None => SPARE_STEPS,
        Some(turns) if turns.iter().any(leaves_work) => PILING_STEPS,
        Some(_) => u64::MAX,
    };
    let patience = effort.map(|steps| steps.saturating_mul(SLOWER_BY).saturating_add(spare));
    let steps = patience.unwrap_or(u64::MAX).min(limits.steps);
    recorder.engine.observe_aside(&label.query(module), &label.before, limits.answers, steps)
}
