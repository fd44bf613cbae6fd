//! What each call printed in the run itself, and with which answers between.

use super::behaviour::{Behaviour, Printout};
use super::label::{Claim, Label};
use super::outline::RunShape;
use super::part::RunPart;
use super::ports::{Passing, Port};
use super::trace::{NONE, Node, Trace};
use super::tree::Tree;
use super::{Recorded, Recorder, Until};
use crate::program::PredicateId;
use crate::runtime::{OutputStream, ProgramIo};
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

/// The writer of a line is looked for among so many calls.
const MOST_COMPARED: usize = 5000;

/// A call that is being watched.
struct Draft {
    label: Label,
    printout: Printout,
    stream: OutputStream,
    /// Where its next piece starts, while it is at work.
    start: Option<usize>,
    /// Where it stood in the input when it was called.
    input: usize,
}

impl Draft {
    fn new(
        Passing { goal, state, .. }: Passing,
        predicate: Option<PredicateId>,
        io: &dyn ProgramIo,
    ) -> Draft {
        let stream = io.current_output();
        Draft {
            label: Label { predicate, call: goal, before: state, claim: Claim::Endless, after: None },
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

    fn pass(&mut self, Passing { port, goal, state, .. }: Passing, io: &dyn ProgramIo) {
        self.pause(io);
        match port {
            Port::Call | Port::Redo => return self.start = Some(io.text_on(self.stream).len()),
            Port::Exit => self.printout.answers.push(goal),
            Port::Fail => self.printout.is_whole = true,
            Port::Raise => return (self.label.claim, self.label.after) = (Claim::Raises(goal.goal), None),
        }
        // What its caller changed between two answers is not its doing.
        if self.printout.pieces.len() == 1 {
            self.label.after = Some(state);
        } else if self.label.after.as_ref().is_some_and(|after| after.canonical() != state.canonical()) {
            self.label.after = None;
        }
    }

    fn finish(mut self, io: &dyn ProgramIo) -> Label {
        // It is still at work if the program halted.
        self.printout.is_whole |= self.start.is_some();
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
    pub(super) fn extent(&self) -> Until {
        if self.is_whole { Until::Whole } else { Until::Answer(self.answers.len().saturating_sub(1)) }
    }
}

impl Recorder<'_> {
    /// The tree of the calls that can print. `Tree::grow` gives the others.
    pub fn output_tree(&mut self, shown: &Printout) -> Recorded<Tree> {
        let part = RunPart { is_search: false, ..RunPart::of_query(shown.extent()) };
        self.tree(part, RunShape::Unknown, &self.outcome().clone())
    }

    pub(super) fn printing_in(&self, trace: &Rc<Trace>, with_query: bool) -> Tree {
        let (root, top) = match with_query || trace.calls.is_empty() {
            true => (Node::Query, NONE),
            false => (Node::Printed(0), 0),
        };
        let below = trace.children(top).iter().map(|&call| Node::Printed(call)).collect();
        let (all, printers) = (Tree::grow(trace, self.engine, root, below), self.program().printers());
        all.only(|node| self.predicate(&all, node).is_some_and(|predicate| printers.contains(&predicate)))
    }

    pub(super) fn watch_printing(&mut self, trace: &Trace, nodes: &[Node]) -> Recorded<()> {
        let printed = |node: &Node| if let Node::Printed(call) = *node { Some(call) } else { None };
        let callees: HashMap<u32, Option<PredicateId>> =
            nodes.iter().filter_map(printed).map(|call| (call, self.callee(trace, call))).collect();
        let mut calls = Vec::from_iter(callees.keys().copied());
        calls.sort_unstable();
        let (mut drafts, mut left) = (HashMap::<u32, Draft>::new(), calls.len());
        self.visit_ports(trace, &calls, |passing, io| {
            let Some(passing) = passing else { return true };
            left -= usize::from(matches!(passing.port, Port::Fail | Port::Raise));
            match drafts.get_mut(&passing.call) {
                Some(draft) => draft.pass(passing, io),
                None => {
                    let call = passing.call;
                    drafts.insert(call, Draft::new(passing, callees[&call], io));
                }
            }
            left > 0
        })?;
        let finished = drafts.into_iter().map(|(call, draft)| (call, draft.finish(self.engine.io())));
        trace.labels.borrow_mut().extend(finished.map(|(call, label)| (Node::Printed(call), Rc::new(label))));
        Ok(())
    }

    /// The nodes from `top` down that were at work on its line of this number. Those that wrote the most
    /// of it themselves come first.
    pub fn writers(&mut self, tree: &Tree, top: usize, line: usize) -> Recorded<Vec<usize>> {
        let nodes = Vec::from_iter((top..tree.subtree_ends()[top] as usize).take(MOST_COMPARED));
        let labels = self.labels(tree, &nodes)?;
        let wanted = labels[0].printout().map(|printout| printout.line(line)).unwrap_or_default();
        let common = |span: &Range<usize>| -> usize {
            wanted.iter().map(|part| part.end.min(span.end).saturating_sub(part.start.max(span.start))).sum()
        };
        let share = |label: &Rc<Label>| {
            label.printout().iter().flat_map(|printout| &printout.spans).map(common).sum()
        };
        let shares: Vec<usize> = labels.iter().map(share).collect();
        let mut direct = shares.clone();
        for &node in &nodes[1..] {
            let parent = tree.parents[node] as usize - top;
            direct[parent] = direct[parent].saturating_sub(shares[node - top]);
        }
        let mut found = Vec::from_iter(nodes.into_iter().filter(|node| shares[node - top] > 0));
        found.sort_by_key(|&node| std::cmp::Reverse((direct[node - top], node)));
        Ok(found)
    }
}
