//! The reference's word on a process. It is made as the call was, and then given what that read, in the
//! same order.

use super::{Reference, unless_abnormal};
use crate::oracle::Answer;
use crate::record::Label;
use crate::runtime::engine::{History, Snapshot};
use crate::syntax::{Term, apart, subsumes};

impl Reference {
    pub(super) fn judge_process(
        &mut self,
        label: &Label,
        module: usize,
        history: &History,
    ) -> Option<Answer> {
        let replay = Term::app(",", [history.made.clone(), Term::conjunction(history.reads.iter().cloned())]);
        let (theirs, most) = (apart(&label.subject().goal, "ran"), self.engine.limits.answers);
        let agrees =
            |answer: &Snapshot| {
                answer.goal.args().first().is_some_and(|own| {
                    subsumes(&theirs, own) && (!history.is_settled || subsumes(own, &theirs))
                })
            };
        let replayed = Label { call: Snapshot::of(replay), ..label.clone() };
        let seen = self.run(&replayed, module, |answer, count| agrees(answer) || count > most)?;
        match seen.answers.last() {
            Some(last) if agrees(last) => Some(Answer::Yes),
            // It may not have come to the input on which it should fail.
            None if !history.is_settled => unless_abnormal(&seen.ending, Answer::Inadmissible),
            _ => unless_abnormal(&seen.ending, Answer::No),
        }
    }
}
