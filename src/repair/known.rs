//! What a dialogue and its oracles know of the intended program, as the checks of a job.

use super::job::Job;
use crate::diagnose::{Conclusion, Session, SymptomKind};
use crate::oracle::judge::{Aspect, Check, Judge, Requirement};
use crate::oracle::{
    Answer, AnsweredBy, ExpectedAnswers, Oracles, Reference, SourcedAnswer, from_facts, question_key, similar,
};
use crate::program::{Clause, Indicator, LoadOptions, USER, users_files};
use crate::record::{Behaviour, Claim, Label};
use crate::runtime::engine::{Ending, Engine, Query, Snapshot};
use crate::syntax::{Term, is_variable, with_argument};
use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

/// This many similar calls are generated for each known call.
const SIMILAR_CALLS: usize = 12;
/// Bounds both the answers of a dialogue that become checks, and the answers of a loop that are kept.
const MAX_ANSWERS: usize = 40;
/// The query is run for this many steps, to find the answers that a fix must keep.
const MAX_QUERY_STEPS: u64 = 200_000;

/// A call and one of its answers, each with one argument made a variable, as another caller might make it.
fn generalised(call: &Term, answer: Option<&Snapshot>) -> Vec<Term> {
    let goals = answer.map(|answer| &answer.goal).filter(|answer| *answer != call).into_iter().chain([call]);
    let open = |goal: &Term| {
        let places = (0..goal.args().len()).filter(|&place| !is_variable(&goal.args()[place]));
        Vec::from_iter(places.map(|place| with_argument(goal, place, Term::var("_#open"))))
    };
    goals.filter(|goal| goal.conjuncts().len() == 1).flat_map(open).collect()
}

/// Copies of a call with one number replaced by a value at or next to one of `numbers`.
fn at_boundaries(call: &Term, numbers: &BTreeSet<i64>) -> Vec<Term> {
    let values =
        || numbers.iter().rev().flat_map(|number| [1, 0, -1].map(|step| number.saturating_add(step)));
    let places = (0..call.args().len()).filter(|&place| call.args()[place].is_number());
    let calls =
        places.flat_map(|place| values().map(move |value| with_argument(call, place, Term::Int(value))));
    calls.take(2 * SIMILAR_CALLS).collect()
}

struct JobBuilder<'a> {
    job: Job,
    engine: &'a mut Engine,
    /// The query as it was run. Checks of it are copies of this with another requirement.
    query: Check,
    answers: Vec<(&'a Label, SourcedAnswer)>,
}

impl Job {
    /// The job for a finished session, and the check of its query. None if its symptom cannot be checked.
    pub fn of_session(
        session: &Session,
        engine: &mut Engine,
        oracles: &mut Oracles,
        options: LoadOptions,
    ) -> Option<(Job, Check)> {
        let (program, symptom, blamed) =
            (engine.program().clone(), session.symptom()?, session.report.conclusion.diagnosis());
        if matches!(session.report.symptom?, SymptomKind::Slow | SymptomKind::Choicepoint) {
            return None;
        }
        let sources =
            || program.sources.files().map(|file| (program.sources.path(file), program.sources.text(file)));
        let job = Job {
            texts: sources().map(|(path, text)| (path.into(), text.into())).collect(),
            editable: users_files(&program, &options),
            is_known_to_fail: true,
            focus: blamed.map(|blamed| program.predicates[blamed.predicate].indicator.clone()),
            blamed_clause: blamed.and_then(|blamed| blamed.clause),
            typed: program.typed_text().into(),
            ..Job::new(&program.files, options, engine.limits)
        };
        let (changes, input) = (symptom.database_before.since(engine.loaded()), engine.io().input().0.into());
        let query =
            Check { changes, input, ..Check::new(engine.query()?.clone(), Requirement::Ends(Vec::new())) };
        let reference_steps = oracles.reference.as_ref().and_then(Reference::query_steps);
        let has_ended = matches!(symptom.claim, Claim::Proved(_) | Claim::Answers { .. });
        let steps = reference_steps
            .map(|steps| steps.max(engine.steps()))
            .filter(|&steps| has_ended && steps > MAX_QUERY_STEPS);
        let job = Job { long_failure: steps.map(|steps| (query.query.clone(), steps)), ..job };
        let mut builder = JobBuilder { job, engine, query, answers: session.answers().collect() };
        // Use the culprit only after a verdict, or the reference may mean something else by its predicate.
        let is_verdict = matches!(session.report.conclusion, Conclusion::Bug(_));
        let culprit = blamed.filter(|_| is_verdict).map(|blamed| &*blamed.label);
        builder.add_answers(culprit.into_iter().chain([symptom]));
        oracles.spec.iter().for_each(|spec| builder.require(Requirement::Spec(spec.clone())));
        oracles.expected.iter().for_each(|expected| builder.require(Requirement::Exactly(expected.clone())));
        let add_checks = |reference| builder.add_reference_checks(reference, symptom, culprit);
        let has_reference = oracles.reference.as_mut().is_some_and(add_checks);
        if !has_reference && oracles.expected.is_none() {
            builder.keep_answers(symptom);
        }
        Some((builder.job, builder.query))
    }
}

impl<'a> JobBuilder<'a> {
    fn require(&mut self, requirement: Requirement) {
        self.job.checks.push(Check { requirement, ..self.query.clone() });
    }

    /// Adds checks for the `rejected` labels and the latest answers. The reference's answers only rank fixes.
    fn add_answers(&mut self, rejected: impl Iterator<Item = &'a Label>) {
        let (program, mut keys) = (self.engine.program().clone(), HashSet::new());
        let rejected = rejected.map(|label| (label, SourcedAnswer::new(Answer::No, AnsweredBy::Person)));
        let all = rejected.chain(self.answers.clone().into_iter().rev().take(MAX_ANSWERS));
        for (label, reply) in all.filter(|(label, _)| keys.insert(question_key(label, &program))) {
            let check = self.check_of(label, reply.answer);
            match reply.author {
                AnsweredBy::Reference if reply.answer == Answer::Yes => self.job.unrelated.extend(check),
                AnsweredBy::Reference => {}
                _ => self.job.checks.extend(check),
            }
        }
    }

    fn check_of(&self, label: &Label, answer: Answer) -> Option<Check> {
        let module =
            label.predicate.map_or(USER, |predicate| self.engine.program().predicates[predicate].module);
        let check = Check::of_answer(label, answer, module, self.engine.loaded())?;
        let is_query = check.query.goal == self.query.query.goal;
        Some(if is_query { Check { requirement: check.requirement, ..self.query.clone() } } else { check })
    }

    /// Adds the reference's checks of the query and of similar calls. False if it cannot check the query.
    fn add_reference_checks(
        &mut self,
        reference: &mut Reference,
        symptom: &Label,
        culprit: Option<&Label>,
    ) -> bool {
        let (program, model, mut aspects) =
            (self.engine.program().clone(), reference.program().clone(), Aspect::of_symptom(&symptom.claim));
        aspects.extend(reference.observation().filter(|run| !run.printed.is_empty()).map(|_| Aspect::Output));
        let Some(check) = reference.check(symptom, &program, &aspects) else { return false };
        self.require(check.requirement);
        let blamed = |clause: &&Clause| Indicator::of(&clause.head) == self.job.focus;
        let clauses = program.clauses.iter().chain(&model.clauses).filter(blamed);
        let numbers = clauses.flat_map(|clause| clause.body.subterms()).filter_map(Term::as_int);
        let numbers = BTreeSet::from_iter(numbers.filter(|number| *number > 1));
        let culprit = culprit.filter(|culprit| culprit.call.goal != symptom.call.goal);
        // The culprit's call rules out most edits far sooner than a long query would.
        let shortcut = culprit.filter(|_| self.job.long_failure.is_some());
        self.job.checks.extend(shortcut.and_then(|culprit| reference.check(culprit, &program, &aspects)));
        for label in [symptom].into_iter().chain(culprit) {
            let call = &label.call.goal;
            let first = reference.observe(label, &program, 1).and_then(|run| run.answers.into_iter().next());
            let variants = similar(std::slice::from_ref(call), SIMILAR_CALLS);
            let mut goals = [
                vec![call.clone()],
                variants,
                at_boundaries(call, &numbers),
                from_facts(call, &program, SIMILAR_CALLS),
            ]
            .concat();
            // An answer with an unknown atom in it is false, and shows whether a mended loop can fail finitely.
            if let (Claim::Endless, Some(Snapshot { goal, .. })) = (&symptom.claim, &first) {
                let atoms = (0..goal.args().len()).filter(|&place| goal.args()[place].as_atom().is_some());
                goals.extend(atoms.map(|place| with_argument(goal, place, Term::atom("unknown"))));
            }
            self.job.similar.extend(reference.checks_on(goals, label, &program, &aspects));
            // Check each true answer alone, so that a call which already fails cannot lose one unnoticed.
            for check in reference.checks_on(generalised(call, first.as_ref()), label, &program, &aspects) {
                let has = |answer: &Snapshot| Check {
                    requirement: Requirement::Has(answer.clone()),
                    ..check.clone()
                };
                let kept = check.true_answers().iter().take(SIMILAR_CALLS).map(has);
                self.job.unrelated.extend(kept.chain([check.clone()]));
            }
        }
        true
    }

    /// Requires a fix to keep the answers that were not rejected. Used when no oracle knows the result.
    fn keep_answers(&mut self, symptom: &Label) {
        let verdict_on = |answer: &Snapshot| {
            let is_about =
                |label: &Label| matches!(&label.claim, Claim::Proved(proved) if proved.key() == answer.key());
            let reply = self.answers.iter().find(|(label, _)| is_about(label)).map(|(_, reply)| reply.answer);
            reply.or(is_about(symptom).then_some(Answer::No))
        };
        let run = Judge::aside(self.engine).observe(&self.query, MAX_ANSWERS, MAX_QUERY_STEPS);
        let goal = self.query.query.goal.clone();
        let is_all_judged =
            run.ending == Ending::Exhausted && run.answers.iter().all(|answer| verdict_on(answer).is_some());
        let (mut kept, mut keys) = (run.answers, HashSet::new());
        kept.retain(|answer| keys.insert(answer.key()) && verdict_on(answer) != Some(Answer::No));
        match &symptom.claim {
            // A loop or a repeat makes no answer false, so those that come are wanted, in other calls too.
            Claim::Endless | Claim::Behaviour(Behaviour::Repeats { .. }) => {
                for goal in generalised(&goal, kept.first()) {
                    let check = Check { query: Query { goal, ..self.query.query }, ..self.query.clone() };
                    let answers =
                        Judge::aside(self.engine).observe(&check, MAX_ANSWERS, MAX_QUERY_STEPS / 10).answers;
                    self.job.unrelated.push(Check { requirement: Requirement::Ends(answers), ..check });
                }
                self.require(Requirement::Ends(kept));
            }
            Claim::Proved(_) if is_all_judged && !kept.is_empty() => self.require(Requirement::Ends(kept)),
            Claim::Proved(_) if goal.is_ground() && symptom.effect().is_none() => {
                self.require(Requirement::Exactly(Rc::new(ExpectedAnswers::nothing(&goal))))
            }
            _ => {}
        }
    }
}
