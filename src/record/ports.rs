//! Chosen calls at each of their ports, in the order of the run.

use super::fetch::watch;
use super::trace::Trace;
use super::{Recorded, Recorder};
use crate::runtime::engine::{Database, Ending, Message, Snapshot};
use crate::runtime::host::Host;
use crate::syntax::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    Call,
    Exit,
    Redo,
    Fail,
    Raise,
}

pub struct Passing {
    pub port: Port,
    pub call: u32,
    /// The goal as it stands; or the ball, at `Port::Raise`.
    pub goal: Snapshot,
    pub state: Database,
}

fn passing(term: &Term) -> Option<Passing> {
    let ("seen", [port, Term::Int(call), goal, state]) = term.parts()? else { return None };
    let port = match port.as_atom()? {
        "call" => Port::Call,
        "exit" => Port::Exit,
        "redo" => Port::Redo,
        "fail" => Port::Fail,
        _ => Port::Raise,
    };
    Some(Passing { port, call: *call as u32, goal: Snapshot::read(goal), state: Database::read(state) })
}

impl Recorder<'_> {
    /// Runs as far as `trace` did, or until `visit` says no. `calls` are in order. `visit` is given no
    /// passing when the query has an answer.
    pub fn pass_ports(
        &mut self,
        trace: &Trace,
        calls: &[u32],
        mut visit: impl FnMut(Option<Passing>, &Host) -> bool,
    ) -> Recorded<()> {
        if calls.is_empty() {
            return Ok(());
        }
        self.engine.need_inspector();
        let plan = watch("ports", calls.iter().copied());
        // Showing a goal takes steps of its own, so only a run that did not end keeps a limit.
        let steps =
            if let Ending::Limit(_) = trace.ending { trace.steps.saturating_mul(8) } else { u64::MAX };
        self.engine.rerun(trace.rerun(plan, steps));
        let mut answers = 0;
        loop {
            let goes_on = match self.engine.receive() {
                Message::End(ending) if ending.is_abrupt() => return Err(ending),
                Message::End(_) => return Ok(()),
                Message::Other(term) => passing(&term).is_none_or(|one| visit(Some(one), self.engine.host())),
                Message::Answer { .. } => {
                    answers += 1;
                    visit(None, self.engine.host())
                        && (trace.ending != Ending::Stopped || answers < trace.answers.len())
                }
            };
            if !goes_on {
                self.engine.finish();
                return Ok(());
            }
        }
    }
}
