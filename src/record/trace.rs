//! The calls and exits of one run, rebuilt from its events. It holds no term.

use super::label::Label;
use super::part::RunPart;
use super::processes::Processes;
use crate::runtime::engine::plan::{Focus, Grain, Plan, Task};
use crate::runtime::engine::{Database, Ending, Engine};
use crate::runtime::{Boundary, Event, Used};
use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// No call, exit or site. As a parent, it is the query.
pub const NONE: u32 = u32::MAX;

/// What a node of a tree is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A query that is more than one call to the program. It can only be a root.
    Query,
    /// An exit. Below it is its proof.
    Proved(u32),
    /// A call with all its answers. Below it are the calls that it made.
    Searched { call: u32, ordered: bool },
    /// A call that raised or had not ended.
    Unfinished(u32),
    /// A call with what it printed. Below it are the calls that it made.
    Printed(u32),
    /// The first of a call's exits that have the same answer. Below it are those that repeat in their proofs.
    Repeated(u32),
    /// An exit that left a choice point. Below it are those of its proof that did.
    Open(u32),
    /// A call among goals that wait, with what it read and wrote. Below it are the calls that it made or suspended.
    Process(u32),
}

pub struct Call {
    pub site: u32,
    /// The site that tells in which clause and context the call stands, if one does.
    pub place: u32,
    pub parent: u32,
    /// The exit that came just before it in its parent's body.
    pub previous: u32,
    /// The last exit in its own body, the last time that the run was there.
    pub latest: u32,
    pub exits: u32,
    /// When it was made, and when anything last happened within it, counted in events.
    pub start: u32,
    pub end: u32,
    /// About how many calls it stands for, itself among them.
    pub weight: u32,
    /// It may have made calls that are not on record.
    pub is_partial: bool,
    /// It may have had more exits than are on record.
    pub is_unfinished: bool,
}

pub struct Exit {
    pub call: u32,
    pub used: Used,
    /// The last exit in the body that proved it. `Call::previous` leads to the others.
    pub last_child: u32,
    /// Which of its call's answers it is, from 0.
    pub ordinal: u32,
    pub time: u32,
}

pub struct Trace {
    /// If its focus is a call, that is call 0.
    pub(super) part: RunPart,
    pub(super) grain: Grain,
    /// It was given up for its length, and has only the beginning of its part.
    pub(super) has_overflowed: bool,
    has_stubs: bool,
    /// The database that the run left.
    pub(super) after: Database,
    /// Enough steps to get as far again.
    pub steps: u64,
    pub calls: Vec<Call>,
    pub exits: Vec<Exit>,
    /// For each answer of the query, the last exit that it rests on.
    pub answers: Vec<u32>,
    /// The call in which the run ended.
    pub innermost: u32,
    pub events: u32,
    pub ending: Ending,
    /// Whether the run changed the database or a global variable.
    pub has_effects: bool,
    /// Set if goals waited, and the trace is for a tree of processes.
    pub processes: Option<Processes>,
    query_latest: u32,
    /// The calls, sorted by parent.
    by_parent: Vec<u32>,
    pub(super) labels: RefCell<HashMap<Node, Rc<Label>>>,
}

/// Where the run stands after an event.
#[derive(Clone, Copy)]
struct Position {
    call: u32,
    last_exit: u32,
    closure: u32,
}

impl Trace {
    /// Of the engine's last replay.
    pub(super) fn read(engine: &Engine, part: RunPart, grain: Grain, steps: u64, ending: Ending) -> Trace {
        let (mut calls, mut exits, mut answers) = (Vec::<Call>::new(), Vec::new(), Vec::new());
        let mut path = vec![Position { call: NONE, last_exit: NONE, closure: NONE }];
        let (mut innermost, mut query_latest, mut time, mut raising) = (NONE, NONE, 0, false);
        let (is_sampled, has_exits) = match grain {
            Grain::Hops { has_exits, .. } => (true, has_exits),
            _ => (false, true),
        };
        let (mut has_overflowed, mut last_boundary, mut clock) = (false, Boundary::End, 0u32);
        // The folded call that is at work, if one is.
        let mut folded = NONE;
        for (event, length) in engine.events() {
            if let Event::Clock(boundary) = event {
                let emerging =
                    exits.last().filter(|_| boundary == Boundary::FoldExit).map(|exit: &Exit| exit.call);
                if let Some(call) = calls.get_mut(emerging.unwrap_or(folded) as usize) {
                    call.weight = call.weight.saturating_add(length.wrapping_sub(clock));
                }
                (last_boundary, clock, folded) = (boundary, length, NONE);
                has_overflowed = boundary == Boundary::Overflow;
                if has_overflowed {
                    break;
                }
                continue;
            }
            // The step limit can strike between the counting of an event and its sending.
            let Some(&(mut at)) = path.get(length as usize) else { break };
            path.truncate(length as usize + 1);
            time += 1;
            let within = at.call;
            if event == Event::Error {
                // An error passes through every open call; it came from the first.
                if !std::mem::replace(&mut raising, true) {
                    innermost = within;
                }
                path.push(at);
                continue;
            }
            raising = false;
            let mut latest = (within, at.last_exit);
            match event {
                Event::Call { site } => {
                    let place = if engine.site(site).indirect { at.closure } else { site };
                    let (parent, previous) = (within, at.last_exit);
                    let is_stub = std::mem::replace(&mut last_boundary, Boundary::End) == Boundary::FoldStart;
                    folded = if is_stub { calls.len() as u32 } else { folded };
                    calls.push(Call {
                        site,
                        place,
                        parent,
                        previous,
                        latest: NONE,
                        exits: 0,
                        start: time,
                        end: time,
                        weight: 1,
                        is_partial: is_stub || is_sampled,
                        is_unfinished: !has_exits,
                    });
                    at = Position { call: calls.len() as u32 - 1, last_exit: NONE, closure: NONE };
                }
                Event::Exit(used) => {
                    let Some(call) = calls.get_mut(within as usize) else { break };
                    exits.push(Exit {
                        call: within,
                        used,
                        last_child: at.last_exit,
                        ordinal: call.exits,
                        time,
                    });
                    (call.exits, call.latest) = (call.exits + 1, at.last_exit);
                    let closure = if call.place == call.site { NONE } else { call.place };
                    at = Position { call: call.parent, last_exit: exits.len() as u32 - 1, closure };
                    latest = (at.call, at.last_exit);
                }
                Event::Closure { site } => at.closure = site,
                Event::Answer => answers.push(at.last_exit),
                Event::Error | Event::Clock(_) | Event::Suspend | Event::Wake { .. } | Event::Sleep => {}
            }
            match calls.get_mut(latest.0 as usize) {
                Some(call) => call.latest = latest.1,
                None => query_latest = latest.1,
            }
            if let Some(call) = calls.get_mut(within as usize) {
                call.end = time;
            }
            innermost = at.call;
            path.push(at);
        }
        if matches!(ending, Ending::Raised(_)) && !raising {
            innermost = NONE;
        }
        for at in path.iter().filter(|_| has_overflowed) {
            if let Some(call) = calls.get_mut(at.call as usize) {
                (call.is_partial, call.is_unfinished) = (true, true);
            }
        }
        for index in (0..calls.len()).rev() {
            let (parent, end) = (calls[index].parent, calls[index].end);
            if let Some(parent) = calls.get_mut(parent as usize) {
                parent.end = parent.end.max(end);
            }
        }
        let mut by_parent: Vec<u32> = (0..calls.len() as u32).collect();
        by_parent.sort_by_key(|&call| calls[call as usize].parent);
        let processes = (part.has_processes && engine.features().has_processes())
            .then(|| Processes::of(engine.events(), part.until, !part.focus.is_query()))
            .flatten();
        let (events, labels) = (time, RefCell::default());
        Trace {
            part,
            grain,
            has_overflowed,
            has_stubs: calls.iter().any(|call| call.is_partial),
            after: engine.state_after_run().clone(),
            steps,
            calls,
            exits,
            answers,
            innermost,
            events,
            ending,
            has_effects: engine.state_after_run() != engine.state_before(),
            processes,
            query_latest,
            by_parent,
            labels,
        }
    }

    /// Whether it has every call of its part.
    pub fn is_whole(&self) -> bool {
        !self.has_stubs && !self.has_overflowed
    }

    /// The plan for a run through the same calls.
    pub(super) fn plan(&self, task: Task) -> Plan {
        self.part.plan(&self.grain, task)
    }

    /// The plan for a run that ends with `call`, and treats that as its query.
    pub(super) fn plan_for(&self, call: u32, task: Task) -> Plan {
        Plan { focus: self.focus_on(call), grain: Grain::Whole, answers: None, task }
    }

    /// The focus that makes `call` the query.
    pub(super) fn focus_on(&self, call: u32) -> Focus {
        self.part.focus.on(&self.grain, call)
    }

    pub fn call(&self, call: u32) -> &Call {
        &self.calls[call as usize]
    }

    pub fn exit(&self, exit: u32) -> &Exit {
        &self.exits[exit as usize]
    }

    /// Whether `label` is the one that was fetched for `node`.
    pub fn has_label(&self, node: &Node, label: &Rc<Label>) -> bool {
        self.labels.borrow().get(node).is_some_and(|known| Rc::ptr_eq(known, label))
    }

    /// The call with its answers, if that has been fetched.
    pub fn searched_label(&self, call: u32) -> Option<Rc<Label>> {
        let labels = self.labels.borrow();
        [false, true].into_iter().find_map(|ordered| labels.get(&Node::Searched { call, ordered }).cloned())
    }

    /// The calls that `parent` made, in order.
    pub fn children(&self, parent: u32) -> &[u32] {
        let before =
            |limit: u64| self.by_parent.partition_point(|&call| u64::from(self.call(call).parent) < limit);
        &self.by_parent[before(parent.into())..before(u64::from(parent) + 1)]
    }

    /// `last` and the exits before it in the same body, from right to left.
    pub fn body_exits(&self, last: u32) -> impl Iterator<Item = u32> {
        let known = |exit: u32| (exit != NONE).then_some(exit);
        std::iter::successors(known(last), move |&exit| known(self.call(self.exit(exit).call).previous))
    }

    /// The exits that the body of `call` had got, the last time that the run was there.
    pub fn latest_body_exits(&self, call: u32) -> impl Iterator<Item = u32> {
        self.body_exits(self.calls.get(call as usize).map_or(self.query_latest, |call| call.latest))
    }

    /// `call` and its callers, outermost first.
    pub fn ancestry(&self, call: u32) -> Vec<u32> {
        let known = |call: u32| (call != NONE).then_some(call);
        let mut chain: Vec<u32> =
            std::iter::successors(known(call), |&call| known(self.call(call).parent)).collect();
        chain.reverse();
        chain
    }

    /// The other calls that are under `tops` at any depth, in the order they were made.
    pub fn descendants(&self, tops: impl IntoIterator<Item = u32>) -> impl Iterator<Item = (u32, &Call)> {
        let mut below = HashSet::<u32>::from_iter(tops);
        (0..)
            .zip(&self.calls)
            .filter(move |(index, call)| below.contains(&call.parent) && below.insert(*index))
    }
}
