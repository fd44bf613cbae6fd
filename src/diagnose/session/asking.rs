//! The one way by which a question gets its answer: from what is known, or else from the person.

use super::{Session, SessionState};
use crate::diagnose::instance::shown_with;
use crate::diagnose::log::{LogEvent, SessionEntry, SessionPoint};
use crate::diagnose::outcomes::Candidate;
use crate::diagnose::question::{Next, Question, Reply, SubtermPath};
use crate::diagnose::report::Conclusion;
use crate::diagnose::suspect_tree::SuspectTree;
use crate::diagnose::symptom::Symptom;
use crate::diagnose::table::distinct;
use crate::diagnose::waiting::always_waits;
use crate::oracle::{Answer, AnsweredBy, Knowledge, Oracles, SourcedAnswer, question_key};
use crate::program::Program;
use crate::prune::Verdict;
use crate::record::{Label, Recorded, Recorder};
use crate::runtime::Cap;
use crate::runtime::engine::Engine;
use crate::syntax::writeq;
use std::rc::Rc;

/// A reference judges a large group in parts, so that the calls after a wrong one need no labels.
const MAX_GROUP_FOR_REFERENCE: Cap<usize> = Cap::with_test_value(400, 3);

impl Session {
    /// Takes the reply to the question that waits. With none waiting, only `Reply::Undo` does anything.
    pub fn reply(&mut self, reply: Reply, engine: &mut Engine, oracles: &mut Oracles) {
        if let Reply::Undo(number) = reply {
            return self.undo(number, engine, oracles);
        }
        let Some((question, nodes)) = self.waiting.take() else { return };
        let (mut result, personal) = (Ok(()), |answer| SourcedAnswer::new(answer, AnsweredBy::Person));
        match reply {
            Reply::Answer(answer) => _ = self.take_answer(question, nodes, personal(answer), engine, oracles),
            Reply::WrongRow(row) => {
                self.take_wrong_row(question, &nodes, row, personal(Answer::No), engine, oracles)
            }
            Reply::Marked(answer, part) => {
                let nodes = self.take_answer(question, nodes, personal(answer), engine, oracles);
                if let (&[node], Some(mut recorder)) = (&nodes[..], self.recorder(engine)) {
                    result = self.follow_mark(&mut recorder, node, answer, &part, oracles);
                } else if nodes.is_empty() && answer == Answer::No {
                    self.mark = Some(part);
                }
            }
            Reply::Skip | Reply::Unknown if nodes.is_empty() => {
                self.settle(LogEvent::Unjudged(question), &nodes, matches!(reply, Reply::Skip), engine);
            }
            Reply::Skip => {
                self.log_event(LogEvent::Steering, &nodes, true);
                self.judge(&nodes, Verdict::Skip);
            }
            Reply::Unknown => self.judge(&nodes, Verdict::Unknown),
            Reply::Trust(ref predicates) => {
                self.trust.0.extend(predicates);
                self.log_event(LogEvent::Trust(predicates.clone()), &nodes, true);
                result = self.steer(reply, &nodes, engine, oracles);
            }
            Reply::Mark(_) | Reply::Turn(_) | Reply::Visit(..) => {
                result = self.steer(reply, &nodes, engine, oracles)
            }
            Reply::Absent if oracles.reference.is_some() && !nodes.is_empty() => {
                result = self.go_on_alone(question, &nodes, engine, oracles)
            }
            Reply::Leave | Reply::Absent | Reply::Undo(_) => {
                if let SessionState::Outcomes(outcomes) = &mut self.stage
                    && outcomes.drop_optional()
                {
                    return;
                }
                let reason =
                    format!("a question was left unanswered{}", self.why_reference_is_silent(oracles));
                self.report.pending = Some(question);
                self.conclude(Conclusion::inconclusive(reason), engine);
            }
        }
        self.conclude_on_error(result, engine);
    }

    /// Returns the nodes that were judged, in the tree where the dialogue goes on.
    pub(super) fn take_answer(
        &mut self,
        question: Question,
        nodes: Vec<usize>,
        sourced: SourcedAnswer,
        engine: &mut Engine,
        oracles: &mut Oracles,
    ) -> Vec<usize> {
        let (answer, is_reply) = (sourced.answer, sourced.answered_by == AnsweredBy::Person);
        for label in distinct(question.settled_by(answer), engine.program()) {
            oracles.memory.note(&label, engine.program(), sourced);
        }
        self.take_remarks(oracles);
        let visited = question.place.clone().filter(|_| nodes.is_empty() && answer == Answer::No);
        self.settle(LogEvent::Answer { question, sourced, is_new: true }, &nodes, is_reply, engine);
        let Some(((tree, node), mut recorder)) = visited.zip(self.recorder(engine)) else { return nodes };
        self.move_to(SuspectTree { tree, looping: None }, &mut recorder, oracles);
        self.judge(&[node], Verdict::Wrong);
        vec![node]
    }

    /// Takes a reply that only changes what is asked next.
    fn steer(
        &mut self,
        reply: Reply,
        nodes: &[usize],
        engine: &mut Engine,
        oracles: &mut Oracles,
    ) -> Recorded<()> {
        let (Some(mut recorder), SessionState::Pruning(pruner)) = (self.recorder(engine), &mut self.stage)
        else {
            return Ok(());
        };
        let (count, wrong) = (self.log.count(), pruner.wrong());
        match reply {
            Reply::Trust(_) => {
                pruner.apply_trust(&recorder, &self.trust);
                if nodes.len() == 1 && pruner.can_ask(nodes[0]) {
                    pruner.turn_to(nodes[0]);
                }
            }
            Reply::Mark(part) => {
                self.log_event(LogEvent::Steering, nodes, true);
                self.follow_mark(&mut recorder, wrong, Answer::No, &part, oracles)?;
            }
            Reply::Turn(node) => {
                let result = self.ask_about_nodes(vec![node], &mut recorder, oracles);
                if self.waiting.is_none() && self.log.count() == count {
                    let last = self.log.0.last().and_then(SessionEntry::answer);
                    let known = last.filter(|(asked, _)| asked.number > Some(count));
                    let answer = known.map_or(Answer::Yes, |(_, sourced)| sourced.answer);
                    self.remark(format!("That is known already: {}.", answer.name()));
                }
                result?;
            }
            Reply::Visit(tree, node) => {
                let question = Question::unnumbered(recorder.label(&tree, node)?, false);
                let question = Question { number: Some(count + 1), place: Some((tree, node)), ..question };
                self.waiting = Some((question, Vec::new()));
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn ask_about_outcome(&mut self, symptom: Symptom, engine: &mut Engine, oracles: &mut Oracles) {
        let SessionState::Outcomes(outcomes) = &mut self.stage else { return };
        // After an undo the query runs again, past those outcomes that the log still has.
        if self.log.outcomes().nth(outcomes.passed).is_some() {
            return outcomes.pass();
        }
        oracles.reference.iter_mut().for_each(|reference| reference.copy_input_from(engine));
        let (program, waiting) = (engine.program().clone(), symptom.waiting.as_ref());
        let label = waiting.map_or_else(|| Rc::new(symptom.label.clone()), |waiting| waiting.label(&symptom));
        let knowledge = match waiting {
            Some(_) => {
                let reference = oracles.reference.as_mut();
                let answer =
                    reference.and_then(|reference| reference.judge(&always_waits(&symptom), &program));
                let sourced = answer.map(|answer| SourcedAnswer::new(answer, AnsweredBy::Reference));
                sourced.map_or(Knowledge::Unknown, Knowledge::Old)
            }
            None if label.is_trivially_right() => return self.settle(LogEvent::Trivial, &[], false, engine),
            None => oracles.consult(&label, &program, true),
        };
        let question = Question::unnumbered(label, waiting.is_some());
        self.take_remarks(oracles);
        self.ask_or_settle(question, Vec::new(), knowledge, engine);
    }

    /// Of several nodes, those that the oracles know to be right are settled first, and apart.
    pub(super) fn ask_about_nodes(
        &mut self,
        mut nodes: Vec<usize>,
        recorder: &mut Recorder,
        oracles: &mut Oracles,
    ) -> Recorded<()> {
        let SessionState::Pruning(pruner) = &mut self.stage else { return Ok(()) };
        let (program, tree) = (recorder.program(), pruner.suspect_tree.tree.clone());
        let (was_grouped, is_auto) = (pruner.is_in_wrong_table(nodes[0]), pruner.is_auto());
        nodes.truncate(if oracles.reference.is_some() { MAX_GROUP_FOR_REFERENCE.get() } else { usize::MAX });
        let is_for_person = oracles.reference.is_none() && !tree.trace.has_every_call();
        let wanted = if is_for_person { shown_with(&tree, &nodes) } else { nodes.clone() };
        let labelled = nodes.iter().copied().zip(recorder.labels(&tree, &wanted)?);
        let (trivial, open): (Vec<_>, Vec<_>) = labelled.partition(|(_, label)| label.is_trivially_right());
        trivial.iter().for_each(|&(node, _)| pruner.judge(&[node], Verdict::Correct));
        let mut known: Vec<Knowledge> = Vec::new();
        for (_, label) in &open {
            known.push(oracles.consult(label, &program, self.may_ask_reference(label, &program)));
            if known.last().and_then(Knowledge::answer).is_some_and(|sourced| sourced.answer == Answer::No) {
                break;
            }
        }
        let Some(chosen) = next_to_settle(&known) else { return Ok(()) };
        let is_wrong = known[chosen].answer().is_some_and(|sourced| sourced.answer == Answer::No);
        let is_old = |knowledge: &Knowledge| is_auto && matches!(knowledge, Knowledge::Old(_));
        let kind = |knowledge: &Knowledge| {
            knowledge.answer().map(|sourced| (sourced.answer, sourced.author, is_old(knowledge)))
        };
        let is_member = |index: usize| match is_wrong {
            true => index == chosen || !is_old(&known[chosen]),
            false => kind(&known[index]) == kind(&known[chosen]),
        };
        let members = open.iter().enumerate().filter(|(index, _)| is_member(*index));
        let (nodes, labels): (Vec<usize>, Vec<Rc<Label>>) = members.map(|(_, member)| member.clone()).unzip();
        let knowledge = match known[chosen] {
            // Each half of a group is a question of its own, as it would be to a person.
            Knowledge::Old(sourced)
                if (nodes.len() > 1 && !is_auto) || (was_grouped && sourced.author != AnsweredBy::Person) =>
            {
                Knowledge::New(sourced)
            }
            other => other,
        };
        let mut others = distinct(labels, &program);
        let (label, number, place) = (others.remove(0), Some(self.log.count() + 1), Some((tree, nodes[0])));
        let mut question = Question { others, number, place, ..Question::unnumbered(label, false) };
        let wrong_claim = match knowledge {
            Knowledge::New(sourced) if is_wrong && is_auto => Some((open[chosen].1.clone(), sourced)),
            _ => self.widen(&mut question, &nodes, knowledge, recorder, oracles),
        };
        self.take_remarks(oracles);
        match wrong_claim.filter(|_| question.is_table()) {
            Some(wrong) => self.reject_table(question, &nodes, wrong, recorder.engine, oracles),
            None => self.ask_or_settle(question, nodes, knowledge, recorder.engine),
        }
        Ok(())
    }

    fn ask_or_settle(
        &mut self,
        question: Question,
        nodes: Vec<usize>,
        known: Knowledge,
        engine: &mut Engine,
    ) {
        let node = question.place.as_ref().map(|(_, node)| node);
        let by = known.answer().map_or(AnsweredBy::Person, |sourced| sourced.answered_by).name();
        let goal = || writeq(&question.label.goal(), engine.syntax());
        tracing::debug!(node, goal = goal(), strategy = self.strategy, by, "a question is chosen");
        let Some(sourced) = known.answer() else {
            self.waiting = Some((question, nodes));
            return;
        };
        let is_new = matches!(known, Knowledge::New(_));
        if is_new {
            self.outbox.push_back(Next::Answered(question.clone(), sourced.answer, sourced.answered_by));
        }
        self.settle(LogEvent::Answer { question, sourced, is_new }, &nodes, false, engine);
    }

    /// Logs what was said of these nodes, or else of the next outcome, and goes on from it.
    pub(super) fn settle(&mut self, event: LogEvent, nodes: &[usize], is_reply: bool, engine: &mut Engine) {
        let sourced = if let LogEvent::Answer { sourced, .. } = &event { Some(*sourced) } else { None };
        let is_wrong = sourced.is_some_and(|sourced| sourced.answer == Answer::No);
        let has_whole_calls =
            matches!(&event, LogEvent::Answer { question, .. } if !question.whole_calls.is_empty());
        self.log_event(event, nodes, is_reply);
        match &mut self.stage {
            SessionState::Pruning(pruner) if has_whole_calls && is_wrong => {
                return pruner.reject_table(nodes);
            }
            SessionState::Pruning(pruner) if has_whole_calls => pruner.accept_table(nodes),
            _ => {}
        }
        // An inadmissible call clears what is under it, and leaves its callers to answer for it.
        self.judge(nodes, if is_wrong { Verdict::Wrong } else { Verdict::Correct });
        let SessionState::Outcomes(outcomes) = &mut self.stage else { return };
        match outcomes.front(engine, drop) {
            Ok(Some(Candidate::Open(mut symptom))) if is_wrong => {
                let by_reference =
                    sourced.is_some_and(|sourced| sourced.answered_by == AnsweredBy::Reference);
                symptom.waiting.iter_mut().for_each(|waiting| waiting.by_reference = by_reference);
                self.set_symptom(symptom, engine);
            }
            _ => outcomes.pass(),
        }
    }

    pub(super) fn log_event(&mut self, event: LogEvent, nodes: &[usize], is_reply: bool) {
        let point = match &self.stage {
            SessionState::Pruning(pruner) => {
                SessionPoint::Tree { phase: self.report.phases.len(), position: pruner.position(nodes) }
            }
            _ => SessionPoint::Outcome,
        };
        self.log.0.push(SessionEntry { point, event, is_reply });
    }

    pub(super) fn judge(&mut self, nodes: &[usize], verdict: Verdict) {
        if let SessionState::Pruning(pruner) = &mut self.stage {
            pruner.judge(nodes, verdict);
        }
    }

    pub(super) fn follow_mark(
        &mut self,
        recorder: &mut Recorder,
        mut node: usize,
        answer: Answer,
        part: &SubtermPath,
        oracles: &mut Oracles,
    ) -> Recorded<()> {
        // Expand every stub first, since a value is followed through each call that handles it.
        if let SessionState::Pruning(pruner) = &self.stage
            && node == pruner.wrong()
            && let Some(expanded) = recorder.expand_all(&pruner.suspect_tree.tree, node)?
        {
            self.move_to(SuspectTree::of(expanded), recorder, oracles);
            node = 0;
        }
        if let SessionState::Pruning(pruner) = &mut self.stage {
            let sentence = pruner.follow_mark(recorder, node, answer, part)?;
            self.remark(sentence);
        }
        Ok(())
    }

    pub(super) fn may_ask_reference(&self, label: &Label, program: &Program) -> bool {
        let (predicates, questions) = (&self.distrusted.predicates, &self.distrusted.questions);
        !label.predicate.is_some_and(|predicate| predicates.contains(&predicate))
            && (questions.is_empty() || !questions.contains(&question_key(label, program)))
    }
}

/// Of the calls in a group, the one whose answer is used first. A new answer comes before an old one, since it
/// would be old the next time.
fn next_to_settle(known: &[Knowledge]) -> Option<usize> {
    let rank = |knowledge: &Knowledge| match knowledge.answer().map(|sourced| sourced.answer) {
        Some(Answer::No) => 0,
        Some(Answer::Yes) => 1 + usize::from(matches!(knowledge, Knowledge::Old(_))),
        None => 3,
        Some(Answer::Inadmissible) => 4,
    };
    (0..known.len()).min_by_key(|&index| rank(&known[index]))
}
