//! The cause behind a verdict: the mistake that the best fix mends, or else one that the run itself shows.

use super::edits::FAMILIES;
use super::job::{Job, Repair};
use super::mistakes::{self, BlamedRun};
use super::search::{FixSearch, Round};
use crate::diagnose::{Cause, Evidence, Report};
use crate::program::Program;
use crate::syntax::Span;

/// So many edits are tried that mend a known mistake, and then as many others that may be likelier.
const MAX_TRIES: usize = 300;

/// Gives the report's diagnosis its cause, if one is confirmed. `job` has what is known, if anything is.
/// The result has the fixes that were found on the way, of which the first is the cause's change.
pub fn explain(report: &mut Report, program: &Program, job: Option<&Job>) -> Option<Repair> {
    let found = report.conclusion.diagnosis_mut()?;
    let from_run = mistakes::in_run(&BlamedRun { found, program, losses: &report.left_out_clauses });
    let plan = |round: &mut Round| {
        round.try_edits(&FAMILIES[..1], true);
        if round.has_fix() || from_run.is_some() {
            round.renew_budget();
            round.try_edits(&FAMILIES[1..], false);
        }
    };
    let repair = job.and_then(|job| FixSearch::run(&job.clone().bounded(MAX_TRIES), 1, plan).ok());
    let repair = repair.filter(|repair| !repair.fixes.is_empty());
    let best = repair.as_ref().filter(|repair| repair.fixes[0].is_convincing);
    found.cause = match best {
        None => from_run,
        Some(Repair { fixes, program: loaded, .. }) => {
            let fix = &fixes[0];
            let proposed = fix.cause.clone().map(|cause| Cause {
                places: cause.places.iter().filter_map(|&span| moved(span, loaded, program)).collect(),
                ..cause
            });
            // What the run shows stays true, whichever edit mends it.
            let cause = proposed.or(from_run.map(|cause| Cause { advice: String::new(), ..cause }));
            cause.map(|cause| Cause { change: fix.changes.clone(), ..cause })
        }
    };
    let cause = found.cause.as_ref().map(|cause| &*cause.explanation);
    tracing::debug!(cause, has_fix = repair.is_some(), is_convincing = best.is_some(), "a cause is chosen");
    // Of two clauses that give one answer, either may be the one to change.
    if let Some(cause) = found.cause.as_ref().filter(|_| !matches!(found.evidence, Evidence::Repeats(_))) {
        found.places.clone_from(&cause.places);
    }
    repair
}

/// The same place in another loading of the same files.
fn moved(span: Span, from: &Program, to: &Program) -> Option<Span> {
    let file = to.sources.files().find(|&file| to.sources.path(file) == from.sources.path(span))?;
    Some(Span { file: file.file, ..span })
}
