//! The four ports of the last query's calls, listed from a re-run.

use super::Workbench;
use crate::program::PredicateId;
use crate::record::ports::Port;
use crate::record::{Claim, Recorder, Until, query_label};
use crate::runtime::engine::Ending;
use crate::wording::{Notation, counted, errors};

const MAX_LINES: usize = 200;
/// Only the calls within this many recorded steps are listed.
const MAX_STEPS: u64 = 1_000_000;

impl Workbench {
    /// Lists the query as far as its answers have been shown. `spied` limits the list to calls of those
    /// predicates. Returns the lines, and why they end early if they do.
    pub fn trace(&mut self, spied: Option<&[PredicateId]>) -> (Vec<String>, Option<String>) {
        let observed = self.query_run.as_ref().and_then(|run| run.observation.as_ref());
        let (Some(observed), Some(label)) = (observed, query_label(&self.engine, Claim::Endless)) else {
            return Default::default();
        };
        let (program, mut recorder) = (self.program().clone(), Recorder::new(&mut self.engine, label));
        let (notation, mut rows, mut answers) =
            (Notation::new(&program), Vec::<(Port, u32, String)>::new(), 0);
        let listed = recorder.trace(Until::Steps(MAX_STEPS)).and_then(|trace| {
            let is_shown = |&call: &u32| {
                let site = recorder.engine.site(trace.call(call).site);
                !site.fills_table
                    && spied.is_none_or(|spied| site.callee.is_some_and(|callee| spied.contains(&callee)))
            };
            let calls = Vec::from_iter((0..trace.calls.len() as u32).filter(is_shown).take(MAX_LINES + 1));
            recorder.visit_ports(&trace, &calls, |at_port, _| {
                let Some(at_port) = at_port else {
                    answers += 1;
                    return observed.ending != Ending::Stopped || answers < observed.answers.len();
                };
                let (port, call) = (at_port.port, at_port.call);
                // A call that had nothing more to try is passed over on the way back, as in SWI-Prolog.
                if port == Port::Fail
                    && rows.last().is_some_and(|last| (last.0, last.1) == (Port::Redo, call))
                {
                    rows.pop();
                    return true;
                }
                let text = match port {
                    Port::Raise => errors::exception(&at_port.goal.goal, &program),
                    _ => notation.snapshot(&at_port.goal, port == Port::Exit),
                };
                rows.push((port, call, format!("({}) {text}", trace.ancestry(call).len())));
                rows.len() <= MAX_LINES
            })
        });
        self.engine.finish();
        let remark = match listed.err().and_then(|ending| errors::ending(&ending, &program)) {
            Some(problem) => Some(format!("The trace ends here: {problem}.")),
            None => (rows.len() > MAX_LINES).then(|| {
                let lines = counted(MAX_LINES, "line");
                format!("The trace stops after {lines}. :debug finds a bug without reading it.")
            }),
        };
        let lines =
            rows.iter().take(MAX_LINES).map(|(port, _, text)| format!("{:>7}: {text}", format!("{port:?}")));
        (lines.collect(), remark)
    }
}
