//! The label of a call with its answers. Its caller may have cut it, so it is run on to its end.

use super::fetch::{port, seen, watch};
use super::grain::Grain;
use super::{Claim, Label, Node, Recorded, Recorder, Trace, diverged};
use crate::runtime::Cap;
use crate::runtime::engine::{Database, Ending, Message, Snapshot};
use crate::syntax::Term;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

/// From this many calls on, it pays to watch them all in one run first.
const MANY: Cap<usize> = Cap::new(8, 1);

/// A call whose exits are not all on record may have had so many times the limit on answers.
const UNSEEN: usize = 1000;

fn reply(message: &Message) -> Term {
    Term::atom(if port(message, "exiting").is_some() { "yes" } else { "next" })
}

impl Recorder<'_> {
    pub(super) fn searched(&mut self, trace: &Trace, call: u32, ordered: bool) -> Recorded<Label> {
        if let Some(mut twin) = trace.searched_label(call).as_deref().cloned() {
            match &mut twin.claim {
                Claim::Begins(_) => {}
                Claim::Answers { ordered: own, .. } => {
                    *own = ordered;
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
        let grain = if self.engine.compiler().can_fold() { Grain::FOLDED } else { Grain::Whole };
        let plan = Term::app("until", [Term::Int(most as i64 + 1), grain.around(Term::atom("list"))]);
        let ending =
            self.replay(trace.focus_on(call).rerun(plan, trace.steps.saturating_mul(2)), |message| {
                match (seen(message), message) {
                    (Some((_, _, goal, state)), _) => made = Some((goal, state)),
                    (None, Message::Other(term)) => answers.extend(term.args().first().map(Snapshot::read)),
                    _ => {}
                }
                Some(Term::atom("next"))
            })?;
        let (claim, after) = match ending {
            Ending::Exhausted => {
                (Claim::Answers { answers, ordered }, Some(self.engine.state_after_rerun().clone()))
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
        let compiler = self.engine.compiler();
        let mut wanted: BTreeMap<u32, (Node, Option<usize>)> = BTreeMap::new();
        for &node in nodes {
            if let Node::Searched { call, .. } = node
                && trace.searched_label(call).is_none()
                && !compiler.is_tabled(compiler.site(trace.call(call).site))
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
        let (plan, mut answers) = (watch("watch_ends", wanted.keys().copied()), 0);
        self.replay(trace.rerun(plan, trace.steps.saturating_mul(4)), |message| {
            match seen(message) {
                Some((true, call, answer, _)) => open.get_mut(&call)?.2.push(answer),
                Some((false, call, goal, state)) => drop(open.insert(call, (goal, state, Vec::new()))),
                None => answers += usize::from(matches!(message, Message::Answer { .. })),
            }
            if let Some(ended) = port(message, "failing")
                && let (Some((call, before, answers)), Some(&(node, predicate))) =
                    (open.remove(&ended), wanted.get(&ended))
            {
                let ordered = matches!(node, Node::Searched { ordered: true, .. });
                let (claim, after) = (Claim::Answers { answers, ordered }, Some(before.clone()));
                trace
                    .labels
                    .borrow_mut()
                    .insert(node, Rc::new(Label { predicate, call, before, claim, after }));
                left -= 1;
            }
            // The run goes no further than the one that was traced.
            let is_beyond = trace.ending == Ending::Stopped && answers > 0 && answers >= trace.answers.len();
            (left > 0 && !is_beyond).then(|| reply(message))
        })?;
        Ok(())
    }
}
