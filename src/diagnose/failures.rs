//! The goals at which a blamed call failed or raised its error.

use super::evidence::{Diagnosis, Evidence, FailedGoal, inspect_call};
use crate::record::steps::Attempt;
use crate::record::{Node, Recorded, Recorder, Tree};

/// How far a failure or an error is followed into the calls of the blamed one.
const MAX_DEPTH: usize = 8;

/// The failed goals of the blamed call, and then those down its chain of last calls with no answer.
pub fn failed_goals(
    diagnosis: &Diagnosis,
    culprit: Option<(&Tree, usize)>,
    recorder: &mut Recorder,
) -> Vec<FailedGoal> {
    if matches!(diagnosis.evidence, Evidence::FalseClause { .. } | Evidence::Repeats(_)) {
        return Vec::new();
    }
    let goes_deeper = matches!(diagnosis.evidence, Evidence::Uncovered { .. } | Evidence::BadCall { .. });
    // If the deeper calls cannot be recorded, the diagnosis does without them.
    let deeper_attempts =
        culprit.filter(|_| goes_deeper).and_then(|(tree, node)| deeper_attempts(recorder, tree, node).ok());
    diagnosis.attempts().iter().chain(deeper_attempts.iter().flatten()).filter_map(failed_goal).collect()
}

fn failed_goal(attempt: &Attempt) -> Option<FailedGoal> {
    let (place, called) = attempt.raising_goal.as_ref().or(attempt.failed_goal.as_ref())?;
    let (goal, has_raised) = (&attempt.goals[*place], attempt.raising_goal.is_some());
    Some(FailedGoal { written: goal.term.clone(), called: called.clone(), span: goal.span, has_raised })
}

fn deeper_attempts(recorder: &mut Recorder, tree: &Tree, node: usize) -> Recorded<Vec<Attempt>> {
    let (trace, mut call, mut attempts) = (&tree.trace, tree.call(node), Vec::new());
    for _ in 0..MAX_DEPTH {
        call = call
            .and_then(|call| trace.children(call).iter().copied().rfind(|&made| trace.call(made).exits == 0));
        let Some(call) = call else { break };
        let label = recorder.traced_labels(trace, &[Node::Unfinished(call)])?.remove(0);
        attempts.extend(inspect_call(recorder, trace, call, &label)?.attempts);
    }
    Ok(attempts)
}
