//! What a dialogue and its oracles know of the intended program, as the checks of a job.

use super::job::Job;
use crate::diagnose::{Conclusion, Session, SymptomKind};
use crate::oracle::judge::{Aspect, Check, Judge, Wanted};
use crate::oracle::{Answer, By, Expected, Oracles, Reference, similar};
use crate::program::{LoadOptions, USER};
use crate::record::{Claim, Label, Manner};
use crate::runtime::engine::{Ending, Engine, Query, Snapshot};
use crate::syntax::{Term, is_variable, with_argument};
use std::collections::HashSet;
use std::rc::Rc;

/// So many calls are made up beside each that is given.
const SIMILAR_CALLS: usize = 12;
/// So many of a dialogue's answers become checks, and so many answers of a loop are kept.
const MOST_ANSWERS: usize = 40;
/// The query is run for so many steps, to see the answers that a fix must keep.
const STEPS_OF_A_LOOK: u64 = 200_000;

/// A call and one of its answers, each with an argument left open, as another caller might make it.
fn opened(call: &Term, answer: Option<&Snapshot>) -> Vec<Term> {
    let wholes = answer.map(|answer| &answer.goal).filter(|answer| *answer != call).into_iter().chain([call]);
    let open = |whole: &Term| {
        let places = (0..whole.args().len()).filter(|&place| !is_variable(&whole.args()[place]));
        Vec::from_iter(places.map(|place| with_argument(whole, place, Term::var("_#open"))))
    };
    wholes.filter(|whole| whole.conjuncts().len() == 1).flat_map(open).collect()
}

impl Job {
    /// For a session that has come to its end. None if its symptom cannot be checked.
    pub fn of_session(
        session: &Session,
        engine: &mut Engine,
        oracles: &mut Oracles,
        options: LoadOptions,
    ) -> Option<Job> {
        let (program, symptom) = (engine.program().clone(), session.symptom()?);
        if matches!(session.report.symptom?, SymptomKind::Slow | SymptomKind::Choicepoint) {
            return None;
        }
        let (found, mut aspects) =
            (session.report.conclusion.diagnosis(), Aspect::of_symptom(&symptom.claim));
        let expected = oracles.reference.as_ref().and_then(Reference::observation);
        aspects.extend(expected.filter(|run| !run.printed.is_empty()).map(|_| Aspect::Output));
        let sources =
            || program.sources.files().map(|file| (program.sources.path(file), program.sources.text(file)));
        let mut job = Job {
            texts: sources().map(|(path, text)| (path.into(), text.into())).collect(),
            editable: sources().map(|(path, _)| path.into()).collect(),
            is_known_to_fail: true,
            focus: found.map(|found| program.predicates[found.predicate].indicator.clone()),
            ..Job::new(&program.files, options, engine.limits)
        };
        let module =
            |label: &Label| label.predicate.map_or(USER, |predicate| program.predicates[predicate].module);
        let query = engine.query()?.clone();
        let (changes, input) = (symptom.before.since(engine.loaded()), engine.host().input().0.to_owned());
        let on_query = |wanted: Wanted| Check {
            query: query.clone(),
            changes: changes.clone(),
            input: input.clone(),
            column: 0,
            wanted,
        };
        let answers = Vec::from_iter(session.answers());
        for &(label, word) in
            answers.iter().rev().filter(|(_, word)| word.author != By::Reference).take(MOST_ANSWERS)
        {
            let check = Check::of_answer(label, word.answer, module(label), engine.loaded());
            job.checks.extend(
                check.map(
                    |check| {
                        if check.query.goal == query.goal { on_query(check.wanted) } else { check }
                    },
                ),
            );
        }
        job.checks.extend(oracles.spec.clone().map(|spec| on_query(Wanted::Spec(spec))));
        job.checks.extend(oracles.expected.clone().map(|expected| on_query(Wanted::Exactly(expected))));
        let model = oracles
            .reference
            .as_mut()
            .and_then(|reference| Some((reference.check(symptom, &program, &aspects)?, reference)));
        if let Some((check, reference)) = model {
            let steps = if let Wanted::Like(model) = &check.wanted { model.run.steps } else { 0 };
            job.steps = job.steps.max(steps.saturating_mul(4));
            job.checks.push(on_query(check.wanted));
            // Short of a verdict, the reference may mean something else by the predicate.
            let culprit = found.filter(|found| {
                matches!(session.report.conclusion, Conclusion::Bug(_)) && found.label.call.goal != query.goal
            });
            for label in [symptom].into_iter().chain(culprit.map(|found| &*found.label)) {
                let (call, answers) = (
                    &label.call.goal,
                    reference.observe(label, &program, 1).map_or(Vec::new(), |run| run.answers),
                );
                job.similar.extend(reference.checks_on(
                    similar(std::slice::from_ref(call), SIMILAR_CALLS),
                    label,
                    &program,
                    &aspects,
                ));
                job.unrelated.extend(reference.checks_on(
                    opened(call, answers.first()),
                    label,
                    &program,
                    &aspects,
                ));
            }
            job.checks.extend(culprit.and_then(|found| {
                Check::of_answer(&found.label, Answer::No, module(&found.label), engine.loaded())
            }));
            job.similar.extend(culprit.and_then(|found| reference.check(&found.label, &program, &aspects)));
            let accepted = answers
                .iter()
                .filter(|(_, word)| word.author == By::Reference && word.answer == Answer::Yes)
                .take(MOST_ANSWERS);
            job.unrelated.extend(accepted.filter_map(|(label, _)| {
                Check::of_answer(label, Answer::Yes, module(label), engine.loaded())
            }));
        } else if oracles.expected.is_none() {
            let word_on = |answer: &Snapshot| {
                let is_about = |label: &Label| matches!(&label.claim, Claim::Proved(proved) if proved.key() == answer.key());
                answers
                    .iter()
                    .find(|(label, _)| is_about(label))
                    .map(|(_, word)| word.answer)
                    .or(is_about(symptom).then_some(Answer::No))
            };
            let run = Judge::aside(engine).observe(
                &on_query(Wanted::Ends(Vec::new())),
                MOST_ANSWERS,
                STEPS_OF_A_LOOK,
            );
            let is_all_judged =
                run.ending == Ending::Exhausted && run.answers.iter().all(|answer| word_on(answer).is_some());
            let (mut kept, mut seen) = (run.answers, HashSet::new());
            kept.retain(|answer| seen.insert(answer.key()) && word_on(answer) != Some(Answer::No));
            match &symptom.claim {
                // A loop or a repeat makes no answer false, so those that come are wanted, in other calls too.
                Claim::Endless | Claim::Manner(Manner::Repeats { .. }) => {
                    for goal in opened(&query.goal, kept.first()) {
                        let check =
                            Check { query: Query { goal, ..query }, ..on_query(Wanted::Ends(Vec::new())) };
                        let answers =
                            Judge::aside(engine).observe(&check, MOST_ANSWERS, STEPS_OF_A_LOOK / 10).answers;
                        job.unrelated.push(Check { wanted: Wanted::Ends(answers), ..check });
                    }
                    job.checks.push(on_query(Wanted::Ends(kept)))
                }
                Claim::Proved(_) if is_all_judged && !kept.is_empty() => {
                    job.checks.push(on_query(Wanted::Ends(kept)))
                }
                Claim::Proved(_) if query.goal.is_ground() && symptom.effect().is_none() => {
                    job.checks.push(on_query(Wanted::Exactly(Rc::new(Expected::nothing(&query.goal)))));
                }
                _ => {}
            }
        }
        if oracles.reference.is_none() || matches!(symptom.claim, Claim::Manner(Manner::Repeats { .. })) {
            job.checks.extend(
                Check::of_answer(symptom, Answer::No, query.module, engine.loaded())
                    .map(|check| on_query(check.wanted)),
            );
        }
        let mut seen = HashSet::new();
        job.checks.retain(|check| check.key().is_none_or(|key| seen.insert(key)));
        Some(job)
    }
}
