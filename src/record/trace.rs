//! The calls and exits of one run, rebuilt from its events. It holds no term.

use super::processes::Processes;
use super::{Label, RunPart};
use crate::runtime::engine::plan::{Focus, Grain, Plan, RunTask};
use crate::runtime::engine::{Database, Ending, Engine};
use crate::runtime::{Boundary, Event, Used};
use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::iter::successors;
use std::rc::Rc;

/// Stands for no call, exit or site. As a call's parent, it stands for the query.
pub const NO_INDEX: u32 = u32::MAX;

fn if_any(index: u32) -> Option<u32> {
    (index != NO_INDEX).then_some(index)
}

/// What a node of a tree is about. Each number is an index into `Trace::calls` or `Trace::exits`.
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
    RepeatedAnswer(u32),
    /// An exit that left a choice point. Below it are those of its proof that did.
    ChoicePoint(u32),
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
    pub is_stub: bool,
    pub may_lack_exits: bool,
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

/// The calls and exits of one recorded part of a run, and the labels fetched for them so far.
pub struct Trace {
    /// If its focus is a call, that is call 0.
    pub(super) part: RunPart,
    pub(super) grain: Grain,
    /// The recording grew too long and was stopped, so it has only the beginning of its part.
    pub(super) has_overflowed: bool,
    has_stubs: bool,
    pub(super) database_after: Database,
    /// Enough steps to get as far again.
    pub steps: u64,
    pub calls: Vec<Call>,
    pub exits: Vec<Exit>,
    /// For each answer of the query, the last exit in the query's body.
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
    by_parent: Vec<u32>,
    pub(super) labels: RefCell<HashMap<Node, Rc<Label>>>,
    /// How often some have been fetched, by the site of the call that was asked about.
    pub(super) fetches: RefCell<HashMap<Option<u32>, u32>>,
}

/// Where the run stands after an event.
#[derive(Clone, Copy)]
struct PathPoint {
    call: u32,
    last_exit: u32,
    closure: u32,
}

impl Trace {
    /// Reads the events of the engine's last replay.
    pub(super) fn read(engine: &Engine, part: RunPart, grain: Grain, steps: u64, ending: Ending) -> Trace {
        let has_processes = part.has_processes && engine.features().has_processes();
        let mut trace = Trace {
            processes: has_processes.then(|| Processes::of(engine, &part)).flatten(),
            part,
            grain,
            has_overflowed: false,
            has_stubs: false,
            database_after: engine.state_after_run().clone(),
            steps,
            calls: Vec::new(),
            exits: Vec::new(),
            answers: Vec::new(),
            innermost: NO_INDEX,
            events: 0,
            ending,
            has_effects: engine.state_after_run() != engine.state_before(),

            query_latest: NO_INDEX,
            by_parent: Vec::new(),
            labels: RefCell::default(),
            fetches: RefCell::default(),
        };
        trace.read_events(engine);
        trace.index_calls();
        trace
    }

    fn read_events(&mut self, engine: &Engine) {
        let mut path = vec![PathPoint { call: NO_INDEX, last_exit: NO_INDEX, closure: NO_INDEX }];
        let (mut is_raising, mut is_stub_next, mut running_stub, mut clock) = (false, false, NO_INDEX, 0u32);
        for (event, length) in engine.events() {
            if let Event::Clock(boundary) = event {
                let exited = self.exits.last().filter(|_| boundary == Boundary::StubExit);
                if let Some(call) = self.calls.get_mut(exited.map_or(running_stub, |exit| exit.call) as usize)
                {
                    call.weight = call.weight.saturating_add(length.wrapping_sub(clock));
                }
                (is_stub_next, running_stub, clock) = (boundary == Boundary::StubStart, NO_INDEX, length);
                self.has_overflowed = boundary == Boundary::Overflow;
                if self.has_overflowed {
                    break;
                }
                continue;
            }
            // The step limit can strike between the counting of an event and its sending.
            let Some(&before) = path.get(length as usize) else { break };
            path.truncate(length as usize + 1);
            self.events += 1;
            let was_raising = std::mem::replace(&mut is_raising, event == Event::Error);
            let mut after = before;
            match event {
                Event::Error => {
                    // An error passes through every open call. It came from the first.
                    self.innermost = if was_raising { self.innermost } else { before.call };
                    path.push(before);
                    continue;
                }
                Event::Call { site } => {
                    let place = if engine.site(site).indirect { before.closure } else { site };
                    after = self.add_call(before, site, place, is_stub_next);
                    if std::mem::take(&mut is_stub_next) {
                        running_stub = after.call;
                    }
                }
                Event::Exit(_) if before.call == NO_INDEX => break,
                Event::Exit(used) => after = self.add_exit(before, used),
                Event::Closure { site } => after.closure = site,
                Event::Answer => self.answers.push(before.last_exit),
                Event::Clock(_) | Event::Suspend | Event::Wake { .. } | Event::Sleep => {}
            }
            self.note_progress(before);
            self.innermost = after.call;
            path.push(after);
        }
        if matches!(self.ending, Ending::Raised(_)) && !is_raising {
            self.innermost = NO_INDEX;
        }
        for open in path.iter().filter(|open| self.has_overflowed && open.call != NO_INDEX) {
            let call = &mut self.calls[open.call as usize];
            (call.is_stub, call.may_lack_exits) = (true, true);
        }
    }

    fn add_call(&mut self, at: PathPoint, site: u32, place: u32, is_stub: bool) -> PathPoint {
        self.calls.push(Call {
            site,
            place,
            parent: at.call,
            previous: at.last_exit,
            latest: NO_INDEX,
            exits: 0,
            start: self.events,
            end: self.events,
            weight: 1,
            is_stub: is_stub || matches!(self.grain, Grain::Hops { .. }),
            may_lack_exits: matches!(self.grain, Grain::Hops { has_exits: false, .. }),
        });
        PathPoint { call: self.calls.len() as u32 - 1, last_exit: NO_INDEX, closure: NO_INDEX }
    }

    fn add_exit(&mut self, at: PathPoint, used: Used) -> PathPoint {
        let (call, time) = (&mut self.calls[at.call as usize], self.events);
        self.exits.push(Exit { call: at.call, used, last_child: at.last_exit, ordinal: call.exits, time });
        call.exits += 1;
        let closure = if call.place == call.site { NO_INDEX } else { call.place };
        let after = PathPoint { call: call.parent, last_exit: self.exits.len() as u32 - 1, closure };
        self.note_progress(after);
        after
    }

    fn note_progress(&mut self, at: PathPoint) {
        match self.calls.get_mut(at.call as usize) {
            Some(call) => (call.latest, call.end) = (at.last_exit, self.events),
            None => self.query_latest = at.last_exit,
        }
    }

    fn index_calls(&mut self) {
        for index in (0..self.calls.len()).rev() {
            let Call { parent, end, is_stub, .. } = self.calls[index];
            self.has_stubs |= is_stub;
            if let Some(parent) = self.calls.get_mut(parent as usize) {
                parent.end = parent.end.max(end);
            }
        }
        self.by_parent = (0..self.calls.len() as u32).collect();
        self.by_parent.sort_by_key(|&call| self.calls[call as usize].parent);
    }

    pub(super) fn is_labelled(&self, node: Node) -> bool {
        self.labels.borrow().contains_key(&node)
    }

    pub(super) fn set_label(&self, node: Node, label: impl Into<Rc<Label>>) {
        self.labels.borrow_mut().insert(node, label.into());
    }

    pub fn has_every_call(&self) -> bool {
        !self.has_stubs && !self.has_overflowed
    }

    /// The plan for a run through the same calls.
    pub(super) fn plan(&self, task: RunTask) -> Plan {
        self.part.plan(&self.grain, task)
    }

    /// The plan for a run that ends with `call`, and treats that as its query.
    pub(super) fn plan_for(&self, call: u32, task: RunTask) -> Plan {
        Plan { focus: self.focus_on(call), grain: Grain::Whole, answers: None, task }
    }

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
        self.labels.borrow().get(node).is_some_and(|stored| Rc::ptr_eq(stored, label))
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
        successors(if_any(last), move |&exit| if_any(self.call(self.exit(exit).call).previous))
    }

    /// The exits that the body of `call` had got, the last time that the run was there.
    pub fn latest_body_exits(&self, call: u32) -> impl Iterator<Item = u32> {
        self.body_exits(self.calls.get(call as usize).map_or(self.query_latest, |call| call.latest))
    }

    /// `call` and its callers, outermost first.
    pub fn ancestry(&self, call: u32) -> Vec<u32> {
        let mut chain = Vec::from_iter(successors(if_any(call), |&call| if_any(self.call(call).parent)));
        chain.reverse();
        chain
    }

    /// The other calls that are under `tops` at any depth, in the order they were made.
    pub fn descendants(&self, tops: impl IntoIterator<Item = u32>) -> impl Iterator<Item = (u32, &Call)> {
        let mut below = HashSet::<u32>::from_iter(tops);
        let calls = (0..).zip(&self.calls);
        calls.filter(move |(index, call)| below.contains(&call.parent) && below.insert(*index))
    }
}
