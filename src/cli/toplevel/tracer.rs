//! `trace` and `spy/1`: the four ports of the program's calls, listed from a re-run once the query is over.

use super::workspace::note;
use crate::cli::console::Console;
use crate::program::{PredicateId, Program};
use crate::record::ports::Port;
use crate::record::{Claim, Recorder, Until, query_label};
use crate::runtime::engine::{Ending, Engine, Observation};
use crate::syntax::Term;
use crate::wording::{Notation, counted, errors};

const MOST_LINES: usize = 200;
/// Only the calls within so many recorded steps are listed.
const MOST_STEPS: u64 = 1_000_000;

#[derive(Default)]
pub struct Tracer {
    pub is_on: bool,
    /// Each is a name, or `Name/Arity`.
    pub spies: Vec<Term>,
}

/// The predicates that a name, `Name/Arity` or `Name//Arity` means.
pub fn named(program: &Program, spec: &Term) -> Vec<PredicateId> {
    let (name, arity) = match spec.parts() {
        Some(("/", [name, arity])) => (name, arity.as_int()),
        Some(("//", [name, arity])) => (name, arity.as_int().map(|arity| arity.saturating_add(2))),
        _ => (spec, None),
    };
    let is_meant = |&predicate: &PredicateId| {
        let own = &program.predicates[predicate].indicator;
        name.parts().is_some_and(|(name, _)| *name == *own.name)
            && arity.is_none_or(|arity| arity == own.arity as i64)
    };
    program.predicate_ids().filter(is_meant).collect()
}

impl Tracer {
    /// Lists the engine's last query, as far as the user has `seen` it.
    pub fn list(&self, engine: &mut Engine, seen: &Observation) {
        let program = engine.program().clone();
        let spied = Vec::from_iter(self.spies.iter().flat_map(|spec| named(&program, spec)));
        let Some(label) = query_label(engine, Claim::Endless).filter(|_| self.is_on || !spied.is_empty())
        else {
            return;
        };
        let mut recorder = Recorder::new(engine, label);
        let (notation, mut rows, mut answers) =
            (Notation::new(&program), Vec::<(Port, u32, String)>::new(), 0);
        let listed = recorder.trace(Until::Steps(MOST_STEPS)).and_then(|trace| {
            let is_shown = |&call: &u32| {
                let site = recorder.engine.site(trace.call(call).site);
                !site.fills_table && (self.is_on || site.callee.is_some_and(|own| spied.contains(&own)))
            };
            let calls = Vec::from_iter((0..trace.calls.len() as u32).filter(is_shown).take(MOST_LINES + 1));
            recorder.pass_ports(&trace, &calls, |passing, _| {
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
                rows.len() <= MOST_LINES
            })
        });
        engine.finish();
        for (port, _, text) in rows.iter().take(MOST_LINES) {
            Console::Out.line(&format!("{:>7}: {text}", format!("{port:?}")));
        }
        match listed.err().and_then(|ending| errors::ending(&ending, &program)) {
            Some(trouble) => note(&format!("The trace ends here: {trouble}.")),
            None if rows.len() > MOST_LINES => note(&format!(
                "The trace stops after {}. :debug finds a bug without reading it.",
                counted(MOST_LINES, "line")
            )),
            None => {}
        }
    }
}
