//! The label of a call with all its answers. The call is run to its end, even if its caller cut it.

use super::{Claim, Label, Node, Recorded, Recorder, Trace, diverged};
use crate::runtime::Cap;
use crate::runtime::engine::plan::{CallAtPort, Grain, Message, Plan, Port, RunReply, RunTask};
use crate::runtime::engine::{Database, Ending, Snapshot};
use std::collections::{BTreeMap, HashMap};

/// From this many calls on, it pays to watch them all in one run first.
const MIN_BATCH_SIZE: Cap<usize> = Cap::with_test_value(8, 1);

/// From this many answers of one call on, it pays to list them all.
const MIN_LISTED_EXITS: Cap<usize> = Cap::with_test_value(100, 2);
/// A call with more answers is not fetched ahead.
const MAX_EXITS_AHEAD: u32 = 50;

/// A call with unrecorded exits is run for this many times the limit on answers.
const LOST_EXITS_FACTOR: usize = 1000;

impl Recorder<'_> {
    pub(super) fn label_with_answers(&mut self, trace: &Trace, call: u32, ordered: bool) -> Recorded<Label> {
        let known = trace.searched_label(call).filter(|label| !matches!(label.claim, Claim::FirstAnswers(_)));
        if let Some(mut label) = known.as_deref().cloned() {
            if let Claim::Answers { ordered: was_ordered, .. } = &mut label.claim {
                *was_ordered = ordered;
            }
            return Ok(label);
        }
        let (taken, may_lack_exits) = (trace.call(call).exits as usize, trace.call(call).may_lack_exits);
        let extra =
            self.engine.limits.answers.saturating_mul(if may_lack_exits { LOST_EXITS_FACTOR } else { 1 });
        let max_answers = taken.saturating_add(extra).min(u32::MAX as usize);
        let (mut as_called, mut answers) = (None, Vec::new());
        let grain = if self.engine.features().allows_stubs() { Grain::FOCUS_ONLY } else { Grain::Whole };
        let plan = Plan { grain, answers: Some(max_answers + 1), ..trace.plan_for(call, RunTask::List) };
        let ending = self.engine.replay(plan, trace.steps.saturating_mul(2), |message, _| {
            match message {
                Message::AtPort(CallAtPort { goal, state, .. }) => as_called = Some((goal, state)),
                Message::Listed(answer) => answers.push(answer),
                _ => {}
            }
            Some(RunReply::Next)
        })?;
        let (claim, database_after) = match ending {
            Ending::Exhausted => {
                (Claim::Answers { answers, ordered }, Some(self.engine.state_after_run().clone()))
            }
            Ending::Raised(ball) => (Claim::Raises(ball), None),
            // It did not get as far as it did in the traced run.
            Ending::Limit(_) if answers.len() < taken || as_called.is_none() => return Err(ending),
            // One that failed in the run was not cut, so it must be seen to its end.
            Ending::Limit(_) if taken == 0 && !may_lack_exits && trace.ending == Ending::Exhausted => {
                return Err(ending);
            }
            _ => {
                answers.truncate(if ordered { taken } else { 0 });
                (Claim::FirstAnswers(answers), None)
            }
        };
        let (goal, database_before) = as_called.ok_or_else(diverged)?;
        Ok(Label { predicate: self.callee(trace, call), call: goal, database_before, claim, database_after })
    }

    /// Labels all the exits of each call that has many in `nodes`. To list answers is far faster than to watch them.
    pub(super) fn list_exits(&mut self, trace: &Trace, nodes: &[Node]) {
        let features = self.engine.features();
        if trace.has_effects || features.tables || features.has_constraints() {
            return;
        }
        let mut counts = BTreeMap::<u32, usize>::new();
        for &node in nodes.iter().filter(|&&node| !trace.is_labelled(node)) {
            if let Node::Proved(exit) = node {
                *counts.entry(trace.exit(exit).call).or_default() += 1;
            }
        }
        for (call, _) in counts.into_iter().filter(|&(_, count)| count >= MIN_LISTED_EXITS.get()) {
            // Whatever is left without a label is watched after all.
            let Ok(whole) = self.label_with_answers(trace, call, true) else { continue };
            let proved = |answer: &Snapshot| Label {
                predicate: whole.predicate,
                call: whole.call.clone(),
                database_before: whole.database_before.clone(),
                claim: Claim::Proved(answer.clone()),
                database_after: Some(whole.database_before.clone()),
            };
            for (index, exit) in (0..).zip(&trace.exits).filter(|(_, exit)| exit.call == call) {
                let (node, answer) = (Node::Proved(index), whole.answers().get(exit.ordinal as usize));
                if let Some(answer) = answer.filter(|_| !trace.is_labelled(node)) {
                    trace.set_label(node, proved(answer));
                }
            }
            if trace.searched_label(call).is_none() {
                trace.set_label(Node::Searched { call, ordered: true }, whole);
            }
        }
    }

    /// Labels, in one re-run, those calls of `nodes` and small ones of `ahead` that the run itself took to their
    /// last answer.
    pub(super) fn watch_ends(&mut self, trace: &Trace, nodes: &[Node], ahead: &[Node]) -> Recorded<()> {
        let entry = |&node: &Node| {
            let Node::Searched { call, .. } = node else { return None };
            let site = self.engine.site(trace.call(call).site);
            let is_wanted = trace.searched_label(call).is_none() && !site.is_tabled(self.engine.program());
            is_wanted.then_some((call, (node, site.callee)))
        };
        let needed = BTreeMap::from_iter(nodes.iter().filter_map(entry));
        let is_optional =
            |(call, _): &(u32, _)| !needed.contains_key(call) && trace.call(*call).exits <= MAX_EXITS_AHEAD;
        let optional = BTreeMap::from_iter(ahead.iter().filter_map(entry).filter(is_optional));
        let wanted = BTreeMap::from_iter(needed.clone().into_iter().chain(optional.clone()));
        // Between two answers its caller may change the database, and a call alone would not see that.
        let is_unreliable = trace.has_effects || trace.has_overflowed || trace.processes.is_some();
        if is_unreliable || needed.is_empty() || wanted.len() < MIN_BATCH_SIZE.get() {
            return Ok(());
        }
        let (mut open, mut missing) =
            (HashMap::<u32, (Snapshot, Database, Vec<Snapshot>)>::new(), wanted.len());
        let task = RunTask::WatchEnds {
            calls: wanted.keys().copied().collect(),
            optional: optional.into_keys().collect(),
        };
        let (plan, mut answers) = (trace.plan(task), 0);
        self.engine.replay(plan, trace.steps.saturating_mul(4), |message, _| {
            let reply = if let Message::Exiting(_) = message { RunReply::Show } else { RunReply::Next };
            match message {
                Message::AtPort(CallAtPort { port: Port::Exit, call, goal, .. }) => {
                    open.get_mut(&call)?.2.push(goal)
                }
                Message::AtPort(port) => drop(open.insert(port.call, (port.goal, port.state, Vec::new()))),
                Message::Answer { .. } => answers += 1,
                Message::TooLarge(_) => missing -= 1,
                Message::Failing(ended)
                    if let Some((call, database_before, answers)) = open.remove(&ended) =>
                {
                    let (node, predicate) = wanted[&ended];
                    let ordered = matches!(node, Node::Searched { ordered: true, .. });
                    let (claim, database_after) =
                        (Claim::Answers { answers, ordered }, Some(database_before.clone()));
                    trace.set_label(node, Label { predicate, call, database_before, claim, database_after });
                    missing -= 1;
                }
                _ => {}
            }
            // The run goes no further than the one that was traced.
            let is_past_trace =
                trace.ending == Ending::Stopped && answers > 0 && answers >= trace.answers.len();
            (missing > 0 && !is_past_trace).then_some(reply)
        })?;
        Ok(())
    }
}
