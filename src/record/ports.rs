//! Chosen calls at each of their ports, in the order of the run.

use super::trace::Trace;
use super::{Recorded, Recorder};
use crate::runtime::ProgramIo;
use crate::runtime::engine::Ending;
use crate::runtime::engine::plan::{Message, Reply, Task};
pub use crate::runtime::engine::plan::{Passing, Port};

impl Recorder<'_> {
    /// Runs as far as `trace` did, or until `visit` says no. `calls` are in order. `visit` is given no
    /// passing when the query has an answer.
    pub fn visit_ports(
        &mut self,
        trace: &Trace,
        calls: &[u32],
        mut visit: impl FnMut(Option<Passing>, &dyn ProgramIo) -> bool,
    ) -> Recorded<()> {
        if calls.is_empty() {
            return Ok(());
        }
        // Showing a goal takes steps of its own, so only a run that did not end keeps a limit.
        let steps =
            if let Ending::Limit(_) = trace.ending { trace.steps.saturating_mul(8) } else { u64::MAX };
        let mut answers = 0;
        self.engine.replay(trace.plan(Task::Ports(calls.to_vec())), steps, |message, io| {
            let goes_on = match message {
                Message::Passing(passing) => visit(Some(passing), io),
                _ => {
                    answers += 1;
                    visit(None, io) && (trace.ending != Ending::Stopped || answers < trace.answers.len())
                }
            };
            goes_on.then_some(Reply::Next)
        })?;
        Ok(())
    }
}
