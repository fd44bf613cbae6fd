//! From the culprit in a tree of processes to its evidence.
//!
//! That tree shows one moment of one path. So a call that failed, or that had not got to the end of its clause,
//! counts only if it does the same on its own, given all that it read. If not, the run is examined as the
//! engine made it.

use super::instance;
use crate::program::ClauseId;
use crate::record::steps::Attempt;
use crate::record::{Claim, Label, NONE, Node, Recorded, Recorder, Tree};
use crate::runtime::Context;
use crate::runtime::engine::Ending;
use crate::syntax::{Term, apart, subsumes};

/// A clause, with its head and its goals as they were used.
type Use = (ClauseId, Term, Vec<Term>, Option<Attempt>);

/// The tree to go on in, if the culprit is not yet shown to be one.
pub fn reopened(recorder: &mut Recorder, tree: &Tree, culprit: usize) -> Recorded<Option<Tree>> {
    let label = recorder.label(tree, culprit)?;
    let is_confirmed = match &label.claim {
        // The other paths of a search may be the ones that should not have failed.
        Claim::Answers { .. }
            if culprit == 0 && tree.trace.processes.as_ref().is_some_and(|own| own.has_searched) =>
        {
            false
        }
        _ if culprit == 0 => return Ok(None),
        Claim::Proved(_) if false_clause(recorder, tree, culprit)?.is_some() => return Ok(None),
        Claim::Proved(_) => false,
        Claim::Raises(ball) => {
            let seen = recorder.run_alone(&label);
            seen.answers.is_empty() && seen.ending.is_like(&Ending::Raised(ball.clone()))
        }
        _ => {
            let seen = recorder.run_alone(&label);
            seen.answers.is_empty() && seen.ending == Ending::Exhausted
        }
    };
    if is_confirmed { recorder.expand(tree, culprit, false) } else { recorder.without_processes(tree) }
        .map(Some)
}

/// What the culprit's own calls did off that path: the tests that failed, and for a failure, any other
/// answers that it might have had.
pub fn leads(recorder: &mut Recorder, tree: &Tree, culprit: usize) -> Recorded<Option<Tree>> {
    let (trace, has_failed) =
        (&tree.trace, matches!(recorder.label(tree, culprit)?.claim, Claim::Answers { .. }));
    let Some(processes) = &trace.processes else { return Ok(None) };
    let (mut leads, mut pending) =
        (Vec::new(), Vec::from_iter(processes.made_by(tree.call(culprit).unwrap_or(NONE))));
    pending.reverse();
    while let Some(call) = pending.pop() {
        let (is_undone, is_plain) =
            (!processes.is_live(call), recorder.context(trace, call) == Context::Plain);
        if (is_undone && (has_failed || !is_plain)) || (has_failed && processes.is_plain(call)) {
            leads.push(Node::Searched { call, ordered: false });
        } else if has_failed {
            pending.extend(processes.made_by(call).filter(|&own| processes.is_live(own)));
        }
        let exits = (0..trace.exits.len() as u32)
            .filter(|&exit| is_undone && !is_plain && trace.exit(exit).call == call);
        leads.extend(exits.map(Node::Proved));
    }
    // A call that is found wrong with all its answers is made afresh, so nothing under it is needed.
    let whole = Tree::grow(trace, recorder.engine, tree.nodes[culprit], leads);
    let is_kept = |node: usize| !matches!(whole.nodes[whole.parents[node] as usize], Node::Searched { .. });
    Ok(Some(whole.only(is_kept)).filter(|own| own.nodes.len() > 1))
}

/// None if the clause had not ended, and alone the call gives no answer that goes on from what it had written.
pub fn false_clause(recorder: &mut Recorder, tree: &Tree, culprit: usize) -> Recorded<Option<Use>> {
    let label = recorder.label(tree, culprit)?;
    match (tree.clause(culprit), stepped(recorder, &label)?) {
        (used, Some(found)) if used.is_none_or(|clause| clause == found.0) => Ok(Some(found)),
        (Some(clause), _) => {
            Ok(instance::from_labels(recorder, tree, culprit)?
                .map(|(head, goals)| (clause, head, goals, None)))
        }
        _ => Ok(None),
    }
}

fn stepped(recorder: &mut Recorder, label: &Label) -> Recorded<Option<Use>> {
    let (program, written) = (recorder.program(), apart(&label.subject().goal, "ran"));
    let seen = recorder.run_alone(label);
    let Some(number) = seen.answers.iter().position(|answer| subsumes(&written, &answer.goal)) else {
        return Ok(None);
    };
    let trace = recorder.trace_alone(label, number)?;
    let Some(clause) = trace.exits.last().and_then(|exit| exit.used.clause()) else { return Ok(None) };
    let head = program.clauses[clause].as_plain().0;
    let Some(mut attempt) = recorder.inspect(&trace, 0, &[clause], number + 1)?.attempts.pop() else {
        return Ok(None);
    };
    attempt.successes.retain(|success| subsumes(&written, &success.instantiate(&head)));
    attempt.successes.truncate(1);
    let found = attempt.successes.first().map(|own| (own.instantiate(&head), own.goals(&attempt)));
    Ok(found.map(|(head, goals)| (clause, head, goals, Some(attempt))))
}
