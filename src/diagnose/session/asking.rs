//! The one way by which a question gets its answer: from what is known, or else from the person.

use super::{Session, SessionState};
use crate::diagnose::instance::shown_with;
use crate::diagnose::log::{Said, SessionEntry, SessionPoint};
use crate::diagnose::outcomes::Candidate;
use crate::diagnose::question::{Next, Question, Reply, SubtermPath};
use crate::diagnose::report::Conclusion;
use crate::diagnose::suspect_tree::SuspectTree;
use crate::diagnose::symptom::Symptom;
use crate::diagnose::waiting::always_waits;
use crate::oracle::{Answer, AnsweredBy, Knowledge, Oracles, SourcedAnswer, question_key};
use crate::program::Program;
use crate::prune::Verdict;
use crate::record::{Label, Recorded, Recorder};
use crate::runtime::engine::Engine;
use std::rc::Rc;

impl Session {
    /// Takes the reply to the question that waits. With none waiting, only `Reply::Undo` does anything.
    pub fn reply(&mut self, reply: Reply, engine: &mut Engine, oracles: &mut Oracles) {
        if let Reply::Undo(number) = reply {
            return self.undo(number, engine, oracles);
        }
        let Some((question, mut nodes)) = self.waiting.take() else { return };
        let (reply, mark) = match reply {
            Reply::Marked(answer, part) => (Reply::Answer(answer), Some((answer, part))),
            other => (other, None),
        };
        let mut result = Ok(());
        match reply {
            Reply::Answer(answer) => {
                let word = SourcedAnswer::new(answer, AnsweredBy::Person);
                if question.others.is_empty() && !question.is_about_waiting {
                    oracles.memory.note(&question.label, engine.program(), word);
                }
                self.take_remarks(oracles);
                let visited = question.place.clone().filter(|_| nodes.is_empty() && answer == Answer::No);
                self.settle(Said::Answer { question, word, is_news: true }, &nodes, true, engine);
                if let (Some((tree, node)), Some(mut recorder)) = (visited, self.recorder(engine)) {
                    self.move_to(SuspectTree { tree, looping: None }, &mut recorder, oracles);
                    nodes = vec![node];
                    self.judge(&nodes, Verdict::Wrong);
                }
            }
            Reply::Skip | Reply::Unknown if nodes.is_empty() => {
                self.settle(Said::Unjudged(question), &nodes, matches!(reply, Reply::Skip), engine);
            }
            Reply::Skip => {
                self.note(Said::Steering, &nodes, true);
                self.judge(&nodes, Verdict::Skip);
            }
            Reply::Unknown => self.judge(&nodes, Verdict::Unknown),
            Reply::Trust(predicates) => {
                self.trust.0.extend(&predicates);
                self.note(Said::Trust(predicates), &nodes, true);
                if let (Some(recorder), SessionState::Pruning(pruner)) =
                    (self.recorder(engine), &mut self.stage)
                {
                    pruner.apply_trust(&recorder, &self.trust);
                    if nodes.len() == 1 && pruner.can_ask(nodes[0]) {
                        pruner.turn_to(nodes[0]);
                    }
                }
            }
            Reply::Mark(part) => {
                if let (Some(mut recorder), SessionState::Pruning(pruner)) =
                    (self.recorder(engine), &self.stage)
                {
                    let wrong = pruner.wrong();
                    self.note(Said::Steering, &nodes, true);
                    result = self.follow_mark(&mut recorder, wrong, Answer::No, &part, oracles);
                }
            }
            Reply::Turn(node) => {
                if let (Some(mut recorder), SessionState::Pruning(_)) = (self.recorder(engine), &self.stage) {
                    let count = self.log.count();
                    result = self.put_nodes(vec![node], &mut recorder, oracles);
                    if self.waiting.is_none() && self.log.count() == count {
                        let known = self
                            .log
                            .0
                            .last()
                            .and_then(SessionEntry::answer)
                            .filter(|(asked, _)| asked.number > Some(count));
                        let answer = known.map_or(Answer::Yes, |(_, word)| word.answer);
                        self.remark(format!("That is known already: {}.", answer.name()));
                    }
                }
            }
            Reply::Visit(tree, node) => {
                if let (Some(mut recorder), SessionState::Pruning(_)) = (self.recorder(engine), &self.stage) {
                    result = recorder.label(&tree, node).map(|label| {
                        let (number, place) = (Some(self.log.count() + 1), Some((tree, node)));
                        let question =
                            Question { label, others: Vec::new(), number, place, is_about_waiting: false };
                        self.waiting = Some((question, Vec::new()));
                    });
                }
            }
            Reply::Leave | Reply::Undo(_) | Reply::Marked(..) => {
                if let SessionState::Outcomes(outcomes) = &mut self.stage
                    && outcomes.drop_noticed()
                {
                    return;
                }
                let reason = format!("a question was left unanswered{}", self.why_unheeded(oracles));
                self.report.pending = Some(question);
                self.conclude(Conclusion::open(reason), engine);
            }
        }
        match (mark, &nodes[..], self.recorder(engine)) {
            (Some((answer, part)), &[node], Some(mut recorder)) => {
                result = self.follow_mark(&mut recorder, node, answer, &part, oracles)
            }
            (Some((Answer::No, part)), [], _) => self.mark = Some(part),
            _ => {}
        }
        self.conclude_unless(result, engine);
    }

    pub(super) fn put_outcome(&mut self, symptom: Symptom, engine: &mut Engine, oracles: &mut Oracles) {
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
                let answer = oracles
                    .reference
                    .as_mut()
                    .and_then(|reference| reference.judge(&always_waits(&symptom), &program));
                answer.map_or(Knowledge::Unknown, |answer| {
                    Knowledge::Old(SourcedAnswer::new(answer, AnsweredBy::Reference))
                })
            }
            None if label.is_trivially_right() => return self.settle(Said::Plain, &[], false, engine),
            None => oracles.consult(&label, &program, true),
        };
        let question = Question {
            label,
            others: Vec::new(),
            number: None,
            place: None,
            is_about_waiting: waiting.is_some(),
        };
        self.put(question, Vec::new(), knowledge, engine, oracles);
    }

    /// Of several nodes, those that the oracles know to be right are settled first, and apart.
    pub(super) fn put_nodes(
        &mut self,
        nodes: Vec<usize>,
        recorder: &mut Recorder,
        oracles: &mut Oracles,
    ) -> Recorded<()> {
        let SessionState::Pruning(pruner) = &mut self.stage else { return Ok(()) };
        let (program, tree) = (recorder.program(), pruner.case.tree.clone());
        let was_grouped = pruner.is_halving(nodes[0]);
        let is_for_person = oracles.reference.is_none() && !tree.trace.is_whole();
        let wanted = if is_for_person { shown_with(&tree, &nodes) } else { nodes.clone() };
        let labelled = nodes.iter().copied().zip(recorder.labels(&tree, &wanted)?);
        let (plain, open): (Vec<_>, Vec<_>) = labelled.partition(|(_, label)| label.is_trivially_right());
        plain.iter().for_each(|&(node, _)| pruner.judge(&[node], Verdict::Correct));
        let mut known: Vec<Knowledge> = Vec::new();
        for (_, label) in &open {
            known.push(oracles.consult(label, &program, self.heeds_reference(label, &program)));
            if known.last().and_then(Knowledge::answer).is_some_and(|word| word.answer == Answer::No) {
                break;
            }
        }
        let answer = |knowledge: &Knowledge| knowledge.answer().map(|word| word.answer);
        let ranks = [Some(Answer::No), Some(Answer::Yes), None, Some(Answer::Inadmissible)];
        let Some(chosen) =
            ranks.into_iter().find_map(|rank| known.iter().position(|one| answer(one) == rank))
        else {
            return Ok(());
        };
        let kind = |knowledge: &Knowledge| knowledge.answer().map(|word| (word.answer, word.author));
        let is_member = |index: usize| {
            answer(&known[chosen]) == Some(Answer::No) || kind(&known[index]) == kind(&known[chosen])
        };
        let members = open.iter().enumerate().filter(|(index, _)| is_member(*index));
        let (nodes, mut labels): (Vec<usize>, Vec<Rc<Label>>) =
            members.map(|(_, member)| member.clone()).unzip();
        let knowledge = match known[chosen] {
            // Each half of a group is a question of its own, as it would be to a person.
            Knowledge::Old(word) if nodes.len() > 1 || (was_grouped && word.by != AnsweredBy::Person) => {
                Knowledge::New(word)
            }
            other => other,
        };
        let (label, number, place) = (labels.remove(0), Some(self.log.count() + 1), Some((tree, nodes[0])));
        let question = Question { label, others: labels, number, place, is_about_waiting: false };
        self.put(question, nodes, knowledge, recorder.engine, oracles);
        Ok(())
    }

    fn put(
        &mut self,
        question: Question,
        nodes: Vec<usize>,
        knowledge: Knowledge,
        engine: &mut Engine,
        oracles: &mut Oracles,
    ) {
        self.take_remarks(oracles);
        let Some(word) = knowledge.answer() else {
            self.waiting = Some((question, nodes));
            return;
        };
        let is_news = matches!(knowledge, Knowledge::New(_));
        if is_news {
            self.news.push_back(Next::Answered(question.clone(), word.answer, word.by));
        }
        self.settle(Said::Answer { question, word, is_news }, &nodes, false, engine);
    }

    /// Logs what was said of these nodes, or else of the next outcome, and goes on from it.
    fn settle(&mut self, said: Said, nodes: &[usize], is_reply: bool, engine: &mut Engine) {
        let word = if let Said::Answer { word, .. } = &said { Some(*word) } else { None };
        let is_wrong = word.is_some_and(|word| word.answer == Answer::No);
        self.note(said, nodes, is_reply);
        // An inadmissible call clears what is under it, and leaves its callers to answer for it.
        self.judge(nodes, if is_wrong { Verdict::Wrong } else { Verdict::Correct });
        let SessionState::Outcomes(outcomes) = &mut self.stage else { return };
        match outcomes.front(engine, drop) {
            Ok(Some(Candidate::Open(mut symptom))) if is_wrong => {
                let by_reference = word.is_some_and(|word| word.by == AnsweredBy::Reference);
                symptom.waiting.iter_mut().for_each(|waiting| waiting.by_reference = by_reference);
                self.adopt(symptom, engine);
            }
            _ => outcomes.pass(),
        }
    }

    fn note(&mut self, said: Said, nodes: &[usize], is_reply: bool) {
        let point = match &self.stage {
            SessionState::Pruning(pruner) => {
                SessionPoint::Tree { phase: self.report.phases.len(), position: pruner.position(nodes) }
            }
            _ => SessionPoint::Outcome,
        };
        self.log.0.push(SessionEntry { point, said, is_reply });
    }

    fn judge(&mut self, nodes: &[usize], verdict: Verdict) {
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
        // The way of a value goes through every call that handles it.
        if let SessionState::Pruning(pruner) = &self.stage
            && node == pruner.wrong()
            && let Some(whole) = recorder.expand_all(&pruner.case.tree, node)?
        {
            self.move_to(SuspectTree::of(whole), recorder, oracles);
            node = 0;
        }
        if let SessionState::Pruning(pruner) = &mut self.stage {
            let sentence = pruner.follow_mark(recorder, node, answer, part)?;
            self.remark(sentence);
        }
        Ok(())
    }

    pub(super) fn heeds_reference(&self, label: &Label, program: &Program) -> bool {
        let (predicates, questions) = (&self.unheeded.predicates, &self.unheeded.questions);
        !label.predicate.is_some_and(|predicate| predicates.contains(&predicate))
            && (questions.is_empty() || !questions.contains(&question_key(label, program)))
    }
}
