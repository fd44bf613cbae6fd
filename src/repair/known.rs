//! What a dialogue and its oracles know of the intended program, as the checks of a job.

use super::job::Job;
use crate::diagnose::{Conclusion, Session, SymptomKind};
use crate::oracle::judge::{Aspect, Check, Judge, Requirement};
use crate::oracle::{
    Answer, AnsweredBy, ExpectedAnswers, Oracles, Reference, SourcedAnswer, question_key, similar,
};
use crate::program::{Clause, Indicator, LoadOptions, USER};
use crate::record::{Behaviour, Claim, Label};
use crate::runtime::engine::{Ending, Engine, Query, Snapshot};
use crate::syntax::{Term, is_variable, with_argument};
use std::collections::{BTreeSet, HashSet};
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

/// A call with each of its numbers replaced by one at or beside a number in the clauses, where a test may turn.
fn at_boundaries(call: &Term, numbers: &BTreeSet<i64>) -> Vec<Term> {
    let values =
        || numbers.iter().rev().flat_map(|number| [1, 0, -1].map(|step| number.saturating_add(step)));
    let places = (0..call.args().len()).filter(|&place| call.args()[place].is_number());
    places
        .flat_map(|place| values().map(move |value| with_argument(call, place, Term::Int(value))))
        .take(2 * SIMILAR_CALLS)
        .collect()
}

struct Gatherer<'a> {
    job: Job,
    engine: &'a mut Engine,
    /// The query as it was run, with nothing wanted of it.
    query: Check,
    answers: Vec<(&'a Label, SourcedAnswer)>,
}

impl Job {
    /// For a session that has come to its end, with the check of its query. None if its symptom cannot be checked.
    pub fn of_session(
        session: &Session,
        engine: &mut Engine,
        oracles: &mut Oracles,
        options: LoadOptions,
    ) -> Option<(Job, Check)> {
        let (program, symptom, found) =
            (engine.program().clone(), session.symptom()?, session.report.conclusion.diagnosis());
        if matches!(session.report.symptom?, SymptomKind::Slow | SymptomKind::Choicepoint) {
            return None;
        }
        let sources =
            || program.sources.files().map(|file| (program.sources.path(file), program.sources.text(file)));
        let job = Job {
            texts: sources().map(|(path, text)| (path.into(), text.into())).collect(),
            editable: sources().map(|(path, _)| path.into()).collect(),
            is_known_to_fail: true,
            focus: found.map(|found| program.predicates[found.predicate].indicator.clone()),
            typed: program.typed_text().into(),
            ..Job::new(&program.files, options, engine.limits)
        };
        let (changes, input) = (symptom.before.since(engine.loaded()), engine.io().input().0.into());
        let query =
            Check { changes, input, ..Check::new(engine.query()?.clone(), Requirement::Ends(Vec::new())) };
        let mut known = Gatherer { job, engine, query, answers: session.answers().collect() };
        // Short of a verdict, the reference may mean something else by the predicate.
        let culprit = found
            .filter(|_| matches!(session.report.conclusion, Conclusion::Bug(_)))
            .map(|found| &*found.label);
        let rejected = culprit
            .into_iter()
            .chain([symptom])
            .map(|label| (label, SourcedAnswer::new(Answer::No, AnsweredBy::Person)));
        let (judged, mut seen) = (known.answers.clone().into_iter().rev().take(MOST_ANSWERS), HashSet::new());
        for (label, word) in
            rejected.chain(judged).filter(|(label, _)| seen.insert(question_key(label, &program)))
        {
            let check = known.check_of(label, word.answer);
            match word.author {
                AnsweredBy::Reference => {
                    known.job.unrelated.extend(check.filter(|_| word.answer == Answer::Yes))
                }
                _ => known.job.checks.extend(check),
            }
        }
        oracles.spec.iter().for_each(|spec| known.want(Requirement::Spec(spec.clone())));
        oracles.expected.iter().for_each(|expected| known.want(Requirement::Exactly(expected.clone())));
        let has_model =
            oracles.reference.as_mut().is_some_and(|reference| known.ask(reference, symptom, culprit));
        if !has_model && oracles.expected.is_none() {
            known.keep_answers(symptom);
        }
        Some((known.job, known.query))
    }
}

impl Gatherer<'_> {
    fn want(&mut self, wanted: Requirement) {
        self.job.checks.push(Check { wanted, ..self.query.clone() });
    }

    fn check_of(&self, label: &Label, answer: Answer) -> Option<Check> {
        let module =
            label.predicate.map_or(USER, |predicate| self.engine.program().predicates[predicate].module);
        let check = Check::of_answer(label, answer, module, self.engine.loaded())?;
        Some(if check.query.goal == self.query.query.goal {
            Check { wanted: check.wanted, ..self.query.clone() }
        } else {
            check
        })
    }

    /// Takes the reference's word on the query and on calls like it and the culprit. False if it has none.
    fn ask(&mut self, reference: &mut Reference, symptom: &Label, culprit: Option<&Label>) -> bool {
        let (program, model, mut aspects) =
            (self.engine.program().clone(), reference.program().clone(), Aspect::of_symptom(&symptom.claim));
        aspects.extend(reference.observation().filter(|run| !run.printed.is_empty()).map(|_| Aspect::Output));
        let Some(check) = reference.check(symptom, &program, &aspects) else { return false };
        self.want(check.wanted);
        let blamed = |clause: &&Clause| Indicator::of(&clause.head) == self.job.focus;
        let terms = program
            .clauses
            .iter()
            .chain(&model.clauses)
            .filter(blamed)
            .flat_map(|clause| clause.body.subterms());
        let numbers = BTreeSet::from_iter(terms.filter_map(Term::as_int).filter(|number| *number > 1));
        for label in
            [symptom].into_iter().chain(culprit.filter(|culprit| culprit.call.goal != symptom.call.goal))
        {
            let (call, first) = (
                &label.call.goal,
                reference.observe(label, &program, 1).and_then(|run| run.answers.into_iter().next()),
            );
            let goals = [
                vec![call.clone()],
                similar(std::slice::from_ref(call), SIMILAR_CALLS),
                at_boundaries(call, &numbers),
            ]
            .concat();
            self.job.similar.extend(reference.checks_on(goals, label, &program, &aspects));
            // A call that was wrong before is spoilt too, if it loses an answer.
            for check in reference.checks_on(opened(call, first.as_ref()), label, &program, &aspects) {
                let kept = check
                    .true_answers()
                    .iter()
                    .take(SIMILAR_CALLS)
                    .map(|answer| Check { wanted: Requirement::Has(answer.clone()), ..check.clone() });
                self.job.unrelated.extend(kept.chain([check.clone()]));
            }
        }
        true
    }

    /// What follows from the symptom and the answers of the query, where nothing says what those should be.
    fn keep_answers(&mut self, symptom: &Label) {
        let word_on = |answer: &Snapshot| {
            let is_about =
                |label: &Label| matches!(&label.claim, Claim::Proved(proved) if proved.key() == answer.key());
            let word = self.answers.iter().find(|(label, _)| is_about(label)).map(|(_, word)| word.answer);
            word.or(is_about(symptom).then_some(Answer::No))
        };
        let (run, goal) = (
            Judge::aside(self.engine).observe(&self.query, MOST_ANSWERS, STEPS_OF_A_LOOK),
            self.query.query.goal.clone(),
        );
        let is_all_judged =
            run.ending == Ending::Exhausted && run.answers.iter().all(|answer| word_on(answer).is_some());
        let (mut kept, mut seen) = (run.answers, HashSet::new());
        kept.retain(|answer| seen.insert(answer.key()) && word_on(answer) != Some(Answer::No));
        match &symptom.claim {
            // A loop or a repeat makes no answer false, so those that come are wanted, in other calls too.
            Claim::Endless | Claim::Behaviour(Behaviour::Repeats { .. }) => {
                for goal in opened(&goal, kept.first()) {
                    let check = Check { query: Query { goal, ..self.query.query }, ..self.query.clone() };
                    let answers =
                        Judge::aside(self.engine).observe(&check, MOST_ANSWERS, STEPS_OF_A_LOOK / 10).answers;
                    self.job.unrelated.push(Check { wanted: Requirement::Ends(answers), ..check });
                }
                self.want(Requirement::Ends(kept));
            }
            Claim::Proved(_) if is_all_judged && !kept.is_empty() => self.want(Requirement::Ends(kept)),
            Claim::Proved(_) if goal.is_ground() && symptom.effect().is_none() => {
                self.want(Requirement::Exactly(Rc::new(ExpectedAnswers::nothing(&goal))))
            }
            _ => {}
        }
    }
}
