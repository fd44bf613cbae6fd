//! Narrows a false clause down to one of its steps, with the same pruning loop.
//!
//! The questions are about what the person meant the clause to compute, which no other oracle knows.
//! Whatever comes of them, the clause stays blamed.

mod flow;

pub use super::clause_events::{ClauseEvent, ClauseStep, Inside};

use super::evidence::Evidence;
use super::question::Reply;
use super::report::{Conclusion, Report};
use crate::graph::Edge;
use crate::oracle::Answer;
use crate::program::{ClauseId, Program};
use crate::prune::{Anomaly, Culprit, Pruning, Verdict, strategy::Halving};
use flow::Flow;

/// A question about the inside of a clause.
pub struct InsideQuestion {
    /// From 1.
    pub number: usize,
    pub point: ClauseStep,
    pub clause: ClauseId,
    pub suspects: usize,
    edge: Edge,
}

/// The dialogue about one false clause. As a `Session` does, it gives questions and takes replies.
pub struct ClauseSession {
    flow: Flow,
    verdicts: Vec<(Edge, Verdict)>,
    pub inside: Inside,
}

impl Report {
    /// The blamed clause, if it gave a false answer: only then are there values to go through.
    pub fn false_clause(&self) -> Option<ClauseId> {
        let Conclusion::Bug(diagnosis) = &self.conclusion else { return None };
        diagnosis.clause.filter(|_| matches!(diagnosis.evidence, Evidence::FalseClause { .. }))
    }
}

impl ClauseSession {
    /// None if `report` has no false clause, or that cannot be stepped through.
    pub fn new(report: &Report, program: &Program) -> Option<ClauseSession> {
        let (clause, diagnosis) = (report.false_clause()?, report.conclusion.diagnosis()?);
        let flow = Flow::new(program, &diagnosis.label, diagnosis.attempts().first()?)?;
        let inside = Inside { clause, questions: Vec::new(), fault: None, pending: None };
        Some(ClauseSession { flow, verdicts: Vec::new(), inside })
    }

    /// None once `inside` is complete.
    pub fn question(&mut self) -> Option<InsideQuestion> {
        let ClauseSession { flow, verdicts, inside } = self;
        if inside.pending.is_some() {
            return None;
        }
        let mut pruning = Pruning::new(&flow.graph, Anomaly::Local(flow.end));
        flow.graph.edges().filter(|&edge| flow.point(edge).is_none()).for_each(|edge| {
            pruning.judge(edge, Verdict::Correct);
        });
        verdicts.iter().for_each(|&(edge, verdict)| flow.judge(&mut pruning, edge, verdict));
        flow.deduce(&mut pruning);
        let answered = verdicts.iter().filter(|(_, verdict)| *verdict != Verdict::Skip);
        let answer = |verdict| if verdict == Verdict::Wrong { Answer::No } else { Answer::Yes };
        let asked = |&(edge, verdict): &(Edge, Verdict)| Some((flow.point(edge)?.clone(), answer(verdict)));
        inside.questions = answered.filter_map(asked).collect();
        // Values mean nothing in a clause that should not have been chosen, so that is asked first.
        let first = Some(flow.chosen).filter(|&edge| pruning.can_ask(edge));
        let next = first.or_else(|| pruning.choose(&mut Halving, &mut ())?.unjudged().last().copied());
        let Some((edge, point)) = next.and_then(|edge| Some((edge, flow.point(edge)?.clone()))) else {
            if let (Culprit::Operation(_) | Culprit::MissingOperation(_), Anomaly::Local(edge)) =
                (pruning.culprit(), pruning.anomaly())
            {
                inside.fault = flow.point(*edge).cloned();
            }
            return None;
        };
        let (number, suspects) = (inside.questions.len() + 1, pruning.suspect_count());
        Some(InsideQuestion { number, point, clause: inside.clause, suspects, edge })
    }

    /// Anything but an answer or a skip ends the questions.
    pub fn reply(&mut self, InsideQuestion { edge, point, .. }: InsideQuestion, reply: Reply) {
        match reply {
            Reply::Answer(Answer::Yes) => self.verdicts.push((edge, Verdict::Correct)),
            Reply::Answer(_) => self.verdicts.push((edge, Verdict::Wrong)),
            Reply::Skip => self.verdicts.push((edge, Verdict::Skip)),
            _ => self.inside.pending = Some(point),
        }
    }
}
