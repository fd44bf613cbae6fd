//! Questions worked out ahead. A million questions about a very deep or wide tree then cost a few
//! walks over it, not one each. A plan is dropped as soon as an answer could have changed it.

use crate::graph::Vertex;
use crate::prune::{Pruning, Verdict};

/// The verdicts after which a plan is still valid.
#[derive(Clone, Copy)]
pub(super) enum ValidAfter {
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
    /// The first planned vertex that can still be asked. `make_plan` gives a new plan, first to last.
    pub fn next(
        &mut self,
        pruning: &Pruning<'_>,
        valid_after: ValidAfter,
        make_plan: impl FnOnce() -> Vec<Vertex>,
    ) -> Vec<Vertex> {
        if !self.is_valid(pruning, valid_after) || self.first(pruning).is_none() {
            self.questions = make_plan();
            self.questions.reverse();
        }
        self.epoch = pruning.suspects.epoch.0;
        self.verdicts_seen = pruning.verdicts().len();
        Vec::from_iter(self.first(pruning))
    }

    fn is_valid(&self, pruning: &Pruning<'_>, valid_after: ValidAfter) -> bool {
        let in_turn = |edge| self.questions.last() == Some(&pruning.graph().source(edge));
        self.epoch == pruning.suspects.epoch.0
            && pruning.verdicts()[self.verdicts_seen..].iter().all(|&(edge, verdict)| match valid_after {
                ValidAfter::AnyVerdict => true,
                ValidAfter::AnswerInTurn => in_turn(edge),
                ValidAfter::CorrectInTurn => in_turn(edge) && verdict == Verdict::Correct,
            })
    }

    fn first(&mut self, pruning: &Pruning<'_>) -> Option<Vertex> {
        let is_obsolete =
            |vertex: &mut Vertex| !pruning.is_suspect(*vertex) || pruning.askable_output(*vertex).is_none();
        while self.questions.pop_if(is_obsolete).is_some() {}
        self.questions.last().copied()
    }
}
