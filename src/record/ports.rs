//! Chosen calls at each of their ports, in the order of the run.

use super::{Recorded, Recorder, Trace};
use crate::runtime::ProgramIo;
use crate::runtime::engine::Ending;
pub use crate::runtime::engine::plan::{CallAtPort, Port};
use crate::runtime::engine::plan::{Message, RunReply, RunTask};

impl Recorder<'_> {
    /// Runs as far as `trace` did, or until `visit` returns false. `calls` must be sorted. `visit` is given
    /// `None` for each answer of the query.
    pub fn visit_ports(
        &mut self,
        trace: &Trace,
        calls: &[u32],
        mut visit: impl FnMut(Option<CallAtPort>, &dyn ProgramIo) -> bool,
    ) -> Recorded<()> {
        if calls.is_empty() {
            return Ok(());
        }
        // Showing a goal takes steps of its own, so only a run that did not end keeps a limit.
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
