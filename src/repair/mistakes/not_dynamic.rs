//! Assert or retract on a predicate that is not declared dynamic.

use super::finder::{BlamedRun, Cause, EditContext, Finder, TextEdit, add_directive, mistake};
use crate::program::{Indicator, Predicate};
use crate::syntax::{Span, Term};

pub const FINDER: Finder = Finder { mistake: mistake!("not_dynamic"), in_file, in_run, ..Finder::DEFAULT };

/// The predicate whose clauses an assert or retract changes.
pub fn target_of(goal: &Term) -> Option<Indicator> {
    let ("assert" | "asserta" | "assertz" | "retract" | "retractall", [clause]) = goal.parts()? else {
        return None;
    };
    Indicator::of(if let Some((":-", [head, _])) = clause.parts() { head } else { clause })
}

/// `predicate` is the static one that has this name, if any.
fn cause(name: &Indicator, predicate: Option<&Predicate>, place: Option<Span>, directive: &str) -> Cause {
    let explanation = match predicate {
        Some(_) => format!("{name} is written in the file, so it cannot be changed while the program runs."),
        None => format!("{name} is only ever asserted, so it does not exist until the first assert has run."),
    };
    let places = Vec::from_iter(predicate.map(|predicate| predicate.first_mention).into_iter().chain(place));
    Cause::new(places, explanation, format!("Write `{directive}` near the top of the file."))
}

fn in_file(context: &EditContext, file: Span) -> Vec<TextEdit> {
    let (program, mut targets) = (context.program, std::collections::BTreeMap::new());
    for clause in program.clauses.iter().filter(|clause| clause.span.file == file.file) {
        for (goal, name) in clause.body.subterms().filter_map(|goal| Some((goal, target_of(goal)?))) {
            let predicate = program.resolve(program.predicates[clause.predicate].module, &name);
            let predicate = predicate.map(|id| &program.predicates[id]);
            if predicate.is_none_or(|predicate| !predicate.dynamic) {
                targets.entry(name).or_insert((predicate, clause.body_layout.of(&clause.body, goal)));
            }
        }
    }
    let directive =
        format!(":- dynamic {}.", Vec::from_iter(targets.keys().map(Indicator::to_string)).join(", "));
    // Report a static predicate first: changing one is always an error, and asserting a new one is not.
    let worst = targets.iter().min_by_key(|(_, (predicate, _))| predicate.is_none());
    let cause = worst.map(|(name, &(predicate, place))| cause(name, predicate, place, &directive));
    Vec::from_iter(cause.and_then(|cause| add_directive(program, file.file, &directive, cause)))
}

fn in_run(run: &BlamedRun) -> Option<Cause> {
    let name = match run.error()? {
        ("permission_error", [_, kind, _])
            if matches!(kind.as_atom(), Some("static_procedure" | "private_procedure")) =>
        {
            target_of(&run.raising_goal()?.called).filter(|name| run.defines(name).is_some())?
        }
        _ => {
            let mut all =
                run.program.clauses.iter().flat_map(|clause| clause.body.subterms()).filter_map(target_of);
            run.unknown_predicate().filter(|unknown| all.any(|name| name == *unknown))?
        }
    };
    let predicate = run.defines(&name).map(|id| &run.program.predicates[id]);
    Some(cause(&name, predicate, run.raising_goal().map(|goal| goal.span), &format!(":- dynamic {name}.")))
}
