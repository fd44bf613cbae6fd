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
        let seen = self.query_run.as_ref().and_then(|run| run.observation.as_ref());
        let (Some(seen), Some(label)) = (seen, query_label(&self.engine, Claim::Endless)) else {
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
            recorder.visit_ports(&trace, &calls, |passing, _| {
                let Some(passing) = passing else {
                    answers += 1;
                    return seen.ending != Ending::Stopped || answers < seen.answers.len();
                };
                let (port, call) = (passing.port, passing.call);
                // A call that had nothing more to try is passed over on the way back, as in SWI-Prolog.
                if port == Port::Fail
                    && rows.last().is_some_and(|last| (last.0, last.1) == (Port::Redo, call))
                {
                    rows.pop();
                    return true;
                }
                let text = match port {
                    Port::Raise => errors::exception(&passing.goal.goal, &program),
                    _ => notation.snapshot(&passing.goal, port == Port::Exit),
                };
                rows.push((port, call, format!("({}) {text}", trace.ancestry(call).len())));
                rows.len() <= MAX_LINES
            })
        });
        self.engine.finish();
        let remark = match listed.err().and_then(|ending| errors::ending(&ending, &program)) {
            Some(trouble) => Some(format!("The trace ends here: {trouble}.")),
            None => (rows.len() > MAX_LINES).then(|| {
                format!(
                    "The trace stops after {}. :debug finds a bug without reading it.",
                    counted(MAX_LINES, "line")
                )
            }),
        };
        let lines =
            rows.iter().take(MAX_LINES).map(|(port, _, text)| format!("{:>7}: {text}", format!("{port:?}")));
        (lines.collect(), remark)
    }
}
