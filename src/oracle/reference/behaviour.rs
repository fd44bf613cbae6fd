//! The reference's answer on how a call behaves: the call is right if the reference behaves in the same way.

use super::{Reference, unless_abnormal, verdict};
use crate::oracle::Answer;
use crate::program::Program;
use crate::record::{Behaviour, Claim, Label, Printout, Recorder, query_label};
use crate::runtime::engine::{Ending, Snapshot};

/// A call is too slow if it takes this many times the reference's steps, and this many more.
const MAX_SLOWDOWN: u64 = 2;
const SLOWDOWN_MARGIN_STEPS: u64 = 200;

impl Reference {
    pub(super) fn judge_behaviour(
        &mut self,
        label: &Label,
        module: usize,
        behaviour: &Behaviour,
        program: &Program,
    ) -> Option<Answer> {
        let most = self.engine.limits.answers;
        if label.is_abridged() {
            return None;
        }
        match behaviour {
            Behaviour::Prints(printout) => self.judge_printout(label, module, printout, program),
            Behaviour::Repeats { answer, times } => {
                let seen = self.run(label, module, |_, count| count > most + times)?;
                (seen.times(answer) >= *times)
                    .then_some(Answer::Yes)
                    .or(unless_abnormal(&seen.ending, Answer::No))
            }
            Behaviour::LeavesChoice(answer) => {
                let key = answer.key();
                let seen = self.run(label, module, |found, count| found.key() == key || count > most)?;
                if seen.answers.last().is_none_or(|last| last.key() != key) {
                    return unless_abnormal(&seen.ending, Answer::No);
                }
                let outcome = query_label(&self.engine, Claim::Endless)?;
                let open = Recorder::new(&mut self.engine, outcome)
                    .choice_point_tree(seen.answers.len() - 1)
                    .ok()?;
                Some(verdict(open.nodes.len() > 1))
            }
            Behaviour::Takes { steps, has_ended } => {
                let is_slower = *steps > self.effort()?.saturating_mul(MAX_SLOWDOWN) + SLOWDOWN_MARGIN_STEPS;
                (is_slower || *has_ended).then(|| verdict(!is_slower))
            }
        }
    }

    fn judge_printout(
        &mut self,
        label: &Label,
        module: usize,
        printout: &Printout,
        program: &Program,
    ) -> Option<Answer> {
        let wanted = printout.answers.len() + usize::from(printout.is_whole);
        let seen = self.run(label, module, |_, count| count >= wanted)?;
        if !matches!(seen.ending, Ending::Exhausted | Ending::Stopped | Ending::Halted(_)) {
            return unless_abnormal(&seen.ending, Answer::No);
        }
        let expected = Printout::of(&seen);
        let is_constrained = |answer: &Snapshot| !answer.constraints.is_empty();
        match expected.key() == printout.key() {
            // The same constraints can be written in more ways than one.
            false if expected.pieces == printout.pieces && expected.answers.iter().any(is_constrained) => {
                None
            }
            is_same => Some(verdict(is_same && self.has_same_effect(label, program))),
        }
    }
}
