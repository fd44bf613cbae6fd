//! What each call printed in the run itself, and with which answers between.

use super::ports::{CallAtPort, Port};
use super::{
    Behaviour, Claim, Label, NO_INDEX, Node, Printout, Recorded, Recorder, RunPart, Trace, Tree, Until,
};
use crate::program::PredicateId;
use crate::runtime::{OutputStream, ProgramIo};
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::rc::Rc;

/// The writer of a line is looked for among this many calls.
const MAX_COMPARED_CALLS: usize = 5000;

/// A call whose printout is being collected.
struct WatchedCall {
    label: Label,
    printout: Printout,
    stream: OutputStream,
    /// Where its next piece of output starts. None unless the call is running.
    start: Option<usize>,
    /// Where it stood in the input when it was called.
    input: usize,
}

impl WatchedCall {
    fn new(call: CallAtPort, predicate: Option<PredicateId>, io: &dyn ProgramIo) -> Self {
        let (CallAtPort { goal: call, state: database_before, .. }, stream) = (call, io.current_output());
        WatchedCall {
            label: Label { predicate, call, database_before, claim: Claim::Endless, database_after: None },
            printout: Printout { column: io.column_on(stream), ..Printout::default() },
            stream,
            start: Some(io.text_on(stream).len()),
            input: io.input().1,
        }
    }

    fn pause(&mut self, io: &dyn ProgramIo) {
        let (text, Some(start)) = (io.text_on(self.stream), self.start.take()) else { return };
        self.printout.pieces.push(text.get(start..).unwrap_or_default().to_owned());
        self.printout.spans.push(start..text.len());
        self.printout.read = io.input().1.saturating_sub(self.input);
    }

    fn pass_port(&mut self, CallAtPort { port, goal, state, .. }: CallAtPort, io: &dyn ProgramIo) {
        self.pause(io);
        match port {
            Port::Call | Port::Redo => return self.start = Some(io.text_on(self.stream).len()),
            Port::Exit => self.printout.answers.push(goal),
            Port::Fail => self.printout.is_exhausted = true,
            Port::Raise => {
                return (self.label.claim, self.label.database_after) = (Claim::Raises(goal.goal), None);
            }
        }
        // Forget the database if it differs between answers, since the caller may have changed it.
        let after = &mut self.label.database_after;
        if self.printout.pieces.len() == 1 {
            *after = Some(state);
        } else if after.as_ref().is_some_and(|earlier| earlier.canonical() != state.canonical()) {
            *after = None;
        }
    }

    fn finish(mut self, io: &dyn ProgramIo) -> Label {
        // A call that is still running was ended by `halt`.
        self.printout.is_exhausted |= self.start.is_some();
        self.pause(io);
        self.printout.input = io.input().0.get(self.input..).unwrap_or_default().to_owned();
        self.printout.read = self.printout.read.min(self.printout.input.len());
        match self.label.claim {
            Claim::Raises(_) => self.label,
            _ => Label { claim: Claim::Behaviour(Behaviour::Prints(Box::new(self.printout))), ..self.label },
        }
    }
}

impl Printout {
    pub(super) fn until(&self) -> Until {
        if self.is_exhausted { Until::End } else { Until::Answer(self.answers.len().saturating_sub(1)) }
    }
}

impl Recorder<'_> {
    /// The tree of the calls that can print. `Tree::grow` gives the others.
    pub fn output_tree(&mut self, shown: &Printout) -> Recorded<Tree> {
        let part = RunPart { needs_every_call: false, ..RunPart::of_query(shown.until()) };
        self.query_tree(part)
    }

    pub(super) fn output_tree_in(&self, trace: &Rc<Trace>, with_query: bool) -> Tree {
        let top = if with_query || trace.calls.is_empty() { NO_INDEX } else { 0 };
        let root = if top == NO_INDEX { Node::Query } else { Node::Printed(top) };
        let below = trace.children(top).iter().map(|&call| Node::Printed(call)).collect();
        let (all, printers) =
            (Tree::grow(trace, self.engine, root, below), self.program().printing_predicates());
        all.only(|node| self.predicate(&all, node).is_some_and(|predicate| printers.contains(&predicate)))
    }

    pub(super) fn watch_printing(&mut self, trace: &Trace, nodes: &[Node]) -> Recorded<()> {
        let printed = |node: &Node| if let Node::Printed(call) = *node { Some(call) } else { None };
        let callee = |call: u32| (call, self.callee(trace, call));
        let callees = BTreeMap::from_iter(nodes.iter().filter_map(printed).map(callee));
        let calls = Vec::from_iter(callees.keys().copied());
        let (mut watched, mut remaining) = (HashMap::<u32, WatchedCall>::new(), calls.len());
        self.visit_ports(trace, &calls, |at_port, io| {
            let Some(at_port) = at_port else { return true };
            remaining -= usize::from(matches!(at_port.port, Port::Fail | Port::Raise));
            let call = at_port.call;
            match watched.get_mut(&call) {
                Some(watcher) => watcher.pass_port(at_port, io),
                None => _ = watched.insert(call, WatchedCall::new(at_port, callees[&call], io)),
            }
            remaining > 0
        })?;
        for (call, watcher) in watched {
            trace.set_label(Node::Printed(call), watcher.finish(self.engine.io()));
        }
        Ok(())
    }

    /// The nodes from `top` down that printed part of `line`, those that printed most of it directly first.
    pub fn writers(&mut self, tree: &Tree, top: usize, line: usize) -> Recorded<Vec<usize>> {
        let nodes = Vec::from_iter((top..tree.subtree_ends()[top] as usize).take(MAX_COMPARED_CALLS));
        let labels = self.labels(tree, &nodes)?;
        let ranges = labels[0].printout().map(|printout| printout.line(line)).unwrap_or_default();
        let overlap = |span: &Range<usize>| -> usize {
            ranges.iter().map(|part| part.end.min(span.end).saturating_sub(part.start.max(span.start))).sum()
        };
        let share = |printout: &Printout| printout.spans.iter().map(overlap).sum::<usize>();
        let shares = Vec::from_iter(labels.iter().map(|label| label.printout().map_or(0, share)));
        let mut direct = shares.clone();
        for &node in &nodes[1..] {
            let parent = tree.parents[node] as usize - top;
            direct[parent] = direct[parent].saturating_sub(shares[node - top]);
        }
        let mut writers = Vec::from_iter(nodes.into_iter().filter(|node| shares[node - top] > 0));
        writers.sort_by_key(|&node| std::cmp::Reverse((direct[node - top], node)));
        Ok(writers)
    }
}
