//! From the culprit in a tree of processes (calls with the goals that they suspend) to its evidence. That
//! tree shows one moment of one path. So a call that failed or was unfinished is blamed only if it does the
//! same when run alone on the bindings that it read. Otherwise the run is recorded without processes.

use super::instance::{self, ClauseInstance};
use crate::record::{Claim, Label, NO_INDEX, Node, Recorded, Recorder, Tree};
use crate::runtime::Context;
use crate::runtime::engine::Ending;
use crate::syntax::{apart, subsumes};

/// The tree to go on in, if the culprit is not yet shown to be one.
pub fn reopened_tree(recorder: &mut Recorder, tree: &Tree, culprit: usize) -> Recorded<Option<Tree>> {
    let label = recorder.label(tree, culprit)?;
    let has_searched = tree.trace.processes.as_ref().is_some_and(|processes| processes.has_searched);
    let is_confirmed = match &label.claim {
        // The other paths of a search may be the ones that should not have failed.
        Claim::Answers { .. } if culprit == 0 && has_searched => false,
        _ if culprit == 0 => return Ok(None),
        Claim::Proved(_) if false_clause(recorder, tree, culprit)?.is_some() => return Ok(None),
        Claim::Proved(_) => false,
        claim => {
            let ending = match claim {
                Claim::Raises(ball) => Ending::Raised(ball.clone()),
                _ => Ending::Exhausted,
            };
            let run = recorder.run_alone(&label);
            run.answers.is_empty() && run.ending.is_same_as(&ending)
        }
    };
    if is_confirmed { recorder.expand(tree, culprit, false) } else { recorder.without_processes(tree) }
        .map(Some)
}

/// What the culprit's own calls did off that path: the tests that failed, and for a failure, any other
/// answers that it might have had.
pub fn dependencies(recorder: &mut Recorder, tree: &Tree, culprit: usize) -> Recorded<Option<Tree>> {
    let has_failed = matches!(recorder.label(tree, culprit)?.claim, Claim::Answers { .. });
    let (trace, mut dependencies) = (&tree.trace, Vec::new());
    let Some(processes) = &trace.processes else { return Ok(None) };
    let mut pending = Vec::from_iter(processes.made_by(tree.call(culprit).unwrap_or(NO_INDEX)));
    pending.reverse();
    while let Some(call) = pending.pop() {
        let (is_undone, is_plain) =
            (!processes.is_live(call), recorder.context(trace, call) == Context::Plain);
        if (is_undone && (has_failed || !is_plain)) || (has_failed && processes.is_plain(call)) {
            dependencies.push(Node::Searched { call, ordered: false });
        } else if has_failed {
            pending.extend(processes.made_by(call).filter(|&made| processes.is_live(made)));
        }
        let exits = (0..trace.exits.len() as u32)
            .filter(|&exit| is_undone && !is_plain && trace.exit(exit).call == call);
        dependencies.extend(exits.map(Node::Proved));
    }
    // A call that is found wrong with all its answers is made afresh, so nothing under it is needed.
    let grown = Tree::grow(trace, recorder.engine, tree.nodes[culprit], dependencies);
    let is_kept = |node: usize| !matches!(grown.nodes[grown.parents[node] as usize], Node::Searched { .. });
    Ok(Some(grown.only(is_kept)).filter(|tree| tree.nodes.len() > 1))
}

/// None if the clause had not ended, and alone the call gives no answer that goes on from what it had written.
pub fn false_clause(
    recorder: &mut Recorder,
    tree: &Tree,
    culprit: usize,
) -> Recorded<Option<ClauseInstance>> {
    let label = recorder.label(tree, culprit)?;
    match (tree.clause(culprit), stepped_instance(recorder, &label)?) {
        (used, Some(clause_use)) if used.is_none_or(|clause| clause == clause_use.0) => Ok(Some(clause_use)),
        (Some(clause), _) => {
            let clause_use = instance::from_labels(recorder, tree, culprit)?;
            Ok(clause_use.map(|(head, goals)| (clause, head, goals, None)))
        }
        _ => Ok(None),
    }
}

fn stepped_instance(recorder: &mut Recorder, label: &Label) -> Recorded<Option<ClauseInstance>> {
    let (program, written) = (recorder.program(), apart(&label.subject().goal, "ran"));
    let run = recorder.run_alone(label);
    let Some(number) = run.answers.iter().position(|answer| subsumes(&written, &answer.goal)) else {
        return Ok(None);
    };
    let trace = recorder.trace_alone(label, number)?;
    let Some(clause) = trace.exits.last().and_then(|exit| exit.used.clause()) else { return Ok(None) };
    let inspection = recorder.inspect(&trace, 0, &[clause], number + 1)?;
    Ok(instance::from_steps(inspection, &program, |head| subsumes(&written, head)))
}
