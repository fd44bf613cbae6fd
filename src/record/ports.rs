//! Chosen calls at each of their ports, in the order of the run.

use super::{Recorded, Recorder, Trace};
use crate::runtime::ProgramIo;
use crate::runtime::engine::Ending;
pub use crate::runtime::engine::plan::{CallAtPort, Port};
use crate::runtime::engine::plan::{Message, RunReply, RunTask};

impl Recorder<'_> {
    /// Visits the ports of the sorted `calls`, and None for each answer, until `visit` returns false.
    pub fn visit_ports(
        &mut self,
        trace: &Trace,
        calls: &[u32],
        mut visit: impl FnMut(Option<CallAtPort>, &dyn ProgramIo) -> bool,
    ) -> Recorded<()> {
        if calls.is_empty() {
            return Ok(());
        }
        // Keep a step limit only for a run that did not end, since showing a goal takes extra steps.
        let steps =
            if let Ending::Limit(_) = trace.ending { trace.steps.saturating_mul(8) } else { u64::MAX };
        let mut answers = 0;
        self.engine.replay(trace.plan(RunTask::Ports(calls.to_vec())), steps, |message, io| {
            let goes_on = match message {
                Message::AtPort(call) => visit(Some(call), io),
                _ => {
                    answers += 1;
                    visit(None, io) && (trace.ending != Ending::Stopped || answers < trace.answers.len())
                }
            };
            goes_on.then_some(RunReply::Next)
        })?;
        Ok(())
    }
}
