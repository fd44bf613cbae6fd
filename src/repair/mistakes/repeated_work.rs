//! The same call is made again and again.

use super::finder::{BlamedRun, Cause, Finder, mistake};
use crate::diagnose::{Evidence, Waste};

pub const FINDER: Finder = Finder { mistake: mistake!("repeated_work"), in_run, ..Finder::DEFAULT };

fn in_run(run: &BlamedRun) -> Option<Cause> {
    let Evidence::WastedWork(Waste::Repeats { call, goals, .. }) = &run.diagnosis.evidence else {
        return None;
    };
    let name = &run.program.predicates[call.predicate?].indicator;
    Some(Cause::new(
        Vec::from_iter(goals.iter().take(8).map(|(_, span)| *span)),
        "Prolog remembers no answers, so each time the call is worked out anew.",
        format!("Make it once and pass its result on, or write `:- table {name}.` to have its answers kept."),
    ))
}
