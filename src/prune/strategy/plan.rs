//! Questions worked out ahead. A million questions about a very deep or wide tree then cost a few
//! walks over it, not one each. A plan is dropped as soon as an answer could have changed it.

use crate::graph::Vertex;
use crate::prune::{Pruning, Verdict};

/// What leaves a plan good.
#[derive(Clone, Copy)]
pub(super) enum Survives {
    AnyVerdict,
    /// Any verdict on the question that the plan gave last.
    AnswerInTurn,
    /// "Correct", on the question that the plan gave last.
    CorrectInTurn,
}

#[derive(Clone, Debug, Default)]
pub(super) struct PlannedQuestions {
    /// The next question is at the end.
    questions: Vec<Vertex>,
    epoch: u64,
    verdicts_seen: usize,
}

impl PlannedQuestions {
    /// The first planned vertex that can still be asked. `make` gives a new plan, first to last.
    pub fn next(
        &mut self,
        pruning: &Pruning<'_>,
        survives: Survives,
        make: impl FnOnce() -> Vec<Vertex>,
    ) -> Vec<Vertex> {
        if !self.is_good(pruning, survives) || self.first(pruning).is_none() {
            self.questions = make();
            self.questions.reverse();
        }
        self.epoch = pruning.suspects.epoch.0;
        self.verdicts_seen = pruning.verdicts().len();
        Vec::from_iter(self.first(pruning))
    }

    fn is_good(&self, pruning: &Pruning<'_>, survives: Survives) -> bool {
        let in_turn = |edge| self.questions.last() == Some(&pruning.graph().source(edge));
        self.epoch == pruning.suspects.epoch.0
            && pruning.verdicts()[self.verdicts_seen..].iter().all(|&(edge, verdict)| match survives {
                Survives::AnyVerdict => true,
                Survives::AnswerInTurn => in_turn(edge),
                Survives::CorrectInTurn => in_turn(edge) && verdict == Verdict::Correct,
            })
    }

    fn first(&mut self, pruning: &Pruning<'_>) -> Option<Vertex> {
        let spent = |vertex: &mut Vertex| !pruning.is_suspect(*vertex) || pruning.question(*vertex).is_none();
        while self.questions.pop_if(spent).is_some() {}
        self.questions.last().copied()
    }
}
