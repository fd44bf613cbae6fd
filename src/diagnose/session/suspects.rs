//! What can still be said when the reference cannot judge every call, and no person does.

use super::{Session, SessionState};
use crate::diagnose::dependencies::{Dependency, Examination};
use crate::diagnose::evidence::{Diagnosis, Evidence, Suspect};
use crate::diagnose::question::{Next, Question};
use crate::diagnose::report::Conclusion;
use crate::diagnose::suspect_tree::SuspectTree;
use crate::oracle::{Answer, Oracles, Reference, SourcedAnswer, TextComparison};
use crate::program::PredicateId;
use crate::prune::Verdict;
use crate::record::{Recorded, Recorder};
use crate::runtime::Cap;
use crate::runtime::engine::Engine;
use std::collections::BTreeSet;

/// After this many questions that nobody could answer, the dialogue ends. Each may have cost a run.
const MAX_UNANSWERED: Cap<usize> = Cap::with_test_value(60, 2);

/// Of the suspects that nobody can judge, this many have their dependencies put to the oracles.
const MAX_EXAMINED_SUSPECTS: usize = 4;

pub struct Alone {
    /// The question on which the input ran out.
    pub unanswered: Question,
    count: usize,
}

impl Session {
    /// Goes on around a question that neither the reference nor the person has answered.
    pub(super) fn go_on_alone(
        &mut self,
        question: Question,
        nodes: &[usize],
        engine: &mut Engine,
        oracles: &mut Oracles,
    ) -> Recorded<()> {
        let (program, predicate) = (engine.program().clone(), question.label.predicate);
        let is_interrupted = engine.is_interrupted();
        let Some(mut recorder) = self.recorder(engine) else { return Ok(()) };
        let alone = self.alone.get_or_insert(Alone { unanswered: question, count: 0 });
        alone.count += 1;
        if alone.count > MAX_UNANSWERED.get() || is_interrupted {
            return self.end_alone(&mut recorder, oracles);
        }
        self.judge(nodes, Verdict::Unknown);
        let is_beyond_reference = |&predicate: &PredicateId| {
            self.distrusted.predicates.contains(&predicate)
                || !oracles
                    .reference
                    .as_ref()
                    .is_some_and(|reference| reference.has_counterpart(predicate, &program))
        };
        if let (Some(predicate), SessionState::Pruning(pruner)) =
            (predicate.filter(is_beyond_reference), &self.stage)
        {
            let tree = &pruner.suspect_tree.tree;
            let is_alike =
                |&node: &usize| recorder.predicate(tree, node) == Some(predicate) && pruner.can_ask(node);
            self.judge(&Vec::from_iter((0..tree.nodes.len()).filter(is_alike)), Verdict::Unknown);
        }
        Ok(())
    }

    /// Nobody can judge the suspects that are left. An oracle may still reject something that they depend on.
    pub(super) fn go_on_without_culprit(
        &mut self,
        recorder: &mut Recorder,
        oracles: &mut Oracles,
    ) -> Recorded<()> {
        if let Some((question, sourced)) = self.wrong_dependency(recorder, oracles) {
            self.outbox.push_back(Next::Answered(question.clone(), sourced.answer, sourced.answered_by));
            self.take_answer(question, Vec::new(), sourced, recorder.engine, oracles);
            return Ok(());
        } else if self.alone.is_some() {
            return self.end_alone(recorder, oracles);
        }
        let reason =
            format!("nobody could judge the calls that are left{}", self.why_reference_is_silent(oracles));
        self.end_phases(Conclusion::inconclusive(reason), recorder, oracles)
    }

    /// The first dependency of a suspect that an oracle rejects, such as a call under `findall/3`.
    fn wrong_dependency(
        &self,
        recorder: &mut Recorder,
        oracles: &mut Oracles,
    ) -> Option<(Question, SourcedAnswer)> {
        let SessionState::Pruning(pruner) = &self.stage else { return None };
        // A phase on dependencies leaves the examination of its root to go on by itself.
        let is_examined = |&node: &usize| {
            node == 0 && self.phase_starts.last().is_some_and(|start| start.dependent.is_some())
        };
        let (program, mut left) = (recorder.program(), MAX_UNANSWERED.get());
        let suspects = pruner.suspect_nodes().filter(|node| oracles.are_automatic() && !is_examined(node));
        for suspect in Vec::from_iter(suspects.take(MAX_EXAMINED_SUSPECTS)) {
            let mut examination = Examination::new(pruner.suspect_tree.clone(), suspect);
            while let Ok(Some(Dependency::Hidden(SuspectTree { tree, .. }))) =
                examination.next(recorder, &self.trust)
            {
                let is_trusted =
                    |node| recorder.predicate(&tree, node).is_some_and(|callee| self.trust.covers(callee));
                let nodes = Vec::from_iter(tree.children(0).filter(|&node| !is_trusted(node)).take(left));
                left -= nodes.len();
                for (node, label) in nodes.iter().zip(recorder.labels(&tree, &nodes).ok()?) {
                    let is_new =
                        oracles.memory.recall(&label, &program).is_none() && !label.is_trivially_right();
                    let may_ask = self.may_ask_reference(&label, &program);
                    let sourced =
                        is_new.then(|| oracles.consult_sources(&label, &program, may_ask)).flatten();
                    if let Some(sourced) = sourced.filter(|sourced| sourced.answer == Answer::No) {
                        let (number, place) = (Some(self.log.count() + 1), Some((tree.clone(), *node)));
                        return Some((
                            Question { number, place, ..Question::unnumbered(label, false) },
                            sourced,
                        ));
                    }
                }
            }
        }
        None
    }

    fn end_alone(&mut self, recorder: &mut Recorder, oracles: &mut Oracles) -> Recorded<()> {
        let reason = format!("a question was left unanswered{}", self.why_reference_is_silent(oracles));
        let diagnosis = match &mut oracles.reference {
            Some(reference) => self.blame_with_helper(recorder, reference)?,
            None => None,
        };
        let conclusion =
            diagnosis.map_or(Conclusion::inconclusive(reason), |found| Conclusion::Bug(Box::new(found)));
        self.end_phases(conclusion, recorder, oracles)
    }

    /// Blames a predicate and its helper together, if only they are left, the reference's helper has another
    /// name or more arguments, and the reference's pair puts the query right.
    fn blame_with_helper(
        &self,
        recorder: &mut Recorder,
        reference: &mut Reference,
    ) -> Recorded<Option<Diagnosis>> {
        let SessionState::Pruning(pruner) = &self.stage else { return Ok(None) };
        let (program, model) = (recorder.program(), reference.program().clone());
        let label = recorder.label(&pruner.suspect_tree.tree, pruner.wrong())?;
        let Some(caller) = label.predicate else { return Ok(None) };
        let left = pruner.close(recorder, &self.trust, true).suspects;
        let helpers = BTreeSet::from_iter(
            left.iter().map(|suspect| suspect.predicate).filter(|&other| other != caller),
        );
        let [helper] = Vec::from_iter(helpers)[..] else { return Ok(None) };
        let (texts, symptom) =
            (TextComparison { reference: &model, program: &program }, recorder.outcome().clone());
        // A tree need not show all that the helper called.
        let mut callees =
            program.callees(helper).into_iter().filter(|&callee| callee != helper && callee != caller);
        let replacement = texts.replacement(helper, caller).filter(|_| {
            callees.all(|callee| texts.namesake(callee).is_some())
                && reference.is_fixed_by_reference(recorder.engine, &symptom, caller)
        });
        Ok(replacement.map(|theirs| {
            let evidence =
                Evidence::WithCaller { caller, counterpart: model.predicates[theirs].indicator.clone() };
            Diagnosis::new(Suspect { predicate: helper, clause: None }, label, evidence)
        }))
    }
}
