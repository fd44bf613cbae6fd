//! The label of a call with its answers. Its caller may have cut it, so it is run on to its end.

use super::{Claim, Label, Node, Recorded, Recorder, Trace, diverged};
use crate::program::PredicateId;
use crate::runtime::Cap;
use crate::runtime::engine::plan::{Grain, Message, Passing, Plan, Port, Reply, Task};
use crate::runtime::engine::{Database, Ending, Snapshot};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

/// From this many calls on, it pays to watch them all in one run first.
const MANY: Cap<usize> = Cap::new(8, 1);

/// A call whose exits are not all on record may have had so many times the limit on answers.
const UNSEEN: usize = 1000;

impl Recorder<'_> {
    pub(super) fn searched(&mut self, trace: &Trace, call: u32, ordered: bool) -> Recorded<Label> {
        if let Some(mut twin) = trace.searched_label(call).as_deref().cloned() {
            match &mut twin.claim {
                Claim::Begins(_) => {}
                Claim::Answers { ordered: twin_ordered, .. } => {
                    *twin_ordered = ordered;
                    return Ok(twin);
                }
                _ => return Ok(twin),
            }
        }
        let taken = trace.call(call).exits as usize;
        let is_unfinished = trace.call(call).is_unfinished;
        let more = self.engine.limits.answers.saturating_mul(if is_unfinished { UNSEEN } else { 1 });
        let most = taken.saturating_add(more).min(u32::MAX as usize);
        let (mut made, mut answers) = (None, Vec::new());
        let grain = if self.engine.features().can_fold() { Grain::FOLDED } else { Grain::Whole };
        let plan = Plan { grain, answers: Some(most + 1), ..trace.plan_for(call, Task::List) };
        let ending = self.engine.replay(plan, trace.steps.saturating_mul(2), |message, _| {
            match message {
                Message::Passing(Passing { goal, state, .. }) => made = Some((goal, state)),
                Message::Listed(answer) => answers.push(answer),
                _ => {}
            }
            Some(Reply::Next)
        })?;
        let (claim, after) = match ending {
            Ending::Exhausted => {
                (Claim::Answers { answers, ordered }, Some(self.engine.state_after_run().clone()))
            }
            Ending::Raised(ball) => (Claim::Raises(ball), None),
            // It did not even get as far as it once had.
            Ending::Limit(_) if answers.len() < taken || made.is_none() => return Err(ending),
            // One that failed in the run was not cut, so it must be seen to its end.
            Ending::Limit(_) if taken == 0 && !is_unfinished && trace.ending == Ending::Exhausted => {
                return Err(ending);
            }
            _ => {
                answers.truncate(if ordered { taken } else { 0 });
                (Claim::Begins(answers), None)
            }
        };
        let (goal, before) = made.ok_or_else(diverged)?;
        Ok(Label { predicate: self.callee(trace, call), call: goal, before, claim, after })
    }

    /// Labels those of many calls that the run itself took to their end.
    pub(super) fn watch_ends(&mut self, trace: &Trace, nodes: &[Node]) -> Recorded<()> {
        let mut wanted: BTreeMap<u32, (Node, Option<PredicateId>)> = BTreeMap::new();
        for &node in nodes {
            if let Node::Searched { call, .. } = node
                && trace.searched_label(call).is_none()
                && !self.engine.site(trace.call(call).site).is_tabled(self.engine.program())
            {
                wanted.insert(call, (node, self.callee(trace, call)));
            }
        }
        // Between two answers its caller may change the database, and a call alone would not see that.
        if wanted.len() < MANY.get() || trace.has_effects || trace.has_overflowed || trace.processes.is_some()
        {
            return Ok(());
        }
        let (mut open, mut left) = (HashMap::<u32, (Snapshot, Database, Vec<Snapshot>)>::new(), wanted.len());
        let (plan, mut answers) = (trace.plan(Task::WatchEnds(wanted.keys().copied().collect())), 0);
        self.engine.replay(plan, trace.steps.saturating_mul(4), |message, _| {
            let reply = if let Message::Exiting(_) = message { Reply::Show } else { Reply::Next };
            match message {
                Message::Passing(Passing { port: Port::Exit, call, goal, .. }) => {
                    open.get_mut(&call)?.2.push(goal)
                }
                Message::Passing(made) => drop(open.insert(made.call, (made.goal, made.state, Vec::new()))),
                Message::Answer { .. } => answers += 1,
                Message::Failing(ended) if let Some((call, before, answers)) = open.remove(&ended) => {
                    let (node, predicate) = wanted[&ended];
                    let ordered = matches!(node, Node::Searched { ordered: true, .. });
                    let (claim, after) = (Claim::Answers { answers, ordered }, Some(before.clone()));
                    let label = Label { predicate, call, before, claim, after };
                    trace.labels.borrow_mut().insert(node, Rc::new(label));
                    left -= 1;
                }
                _ => {}
            }
            // The run goes no further than the one that was traced.
            let is_beyond = trace.ending == Ending::Stopped && answers > 0 && answers >= trace.answers.len();
            (left > 0 && !is_beyond).then_some(reply)
        })?;
        Ok(())
    }
}
