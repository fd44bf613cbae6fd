//! What a culprit leaned on that its own tree does not show.
//!
//! A proof leans on the failures under its negations, conditions and cuts. A failure leans on the
//! answers that made a negation fail or a cut commit. `findall/3` leans on both, and on their order.
//! An error or a loop leans on the answers that came before it, and a large search on its failures.
//! Output leans on the calls that print nothing, and a repeated answer on each of its proofs.

use super::processes;
use super::suspect_tree::SuspectTree;
use super::trust::Trust;
use crate::program::{Form, Indicator};
use crate::record::looping::LoopShape;
use crate::record::{Behaviour, Claim, Label, NONE, Node, Recorded, Recorder, Trace, Tree};
use crate::runtime::Cap;
use crate::runtime::{Context, Used};
use crate::syntax::name_variables;
use crate::wording::{counted, errors};
use std::collections::HashSet;
use std::rc::Rc;

/// Gives the tree of one kind of lead, with the culprit as its root, if there is any such lead.
type Inquiry = fn(&mut Recorder, &SuspectTree, usize) -> Recorded<Option<Tree>>;

/// The likeliest first.
fn inquiries(claim: &Claim) -> &'static [Inquiry] {
    match claim {
        Claim::Behaviour(Behaviour::Prints(_)) => &[silent_calls],
        Claim::Behaviour(Behaviour::Repeats { .. }) => &[repeated_proofs, hidden_outcomes, order_of_answers],
        Claim::Behaviour(_) => &[],
        Claim::Endless => &[earlier_answers, woken_goals, hidden_outcomes, order_of_answers, dead_ends],
        _ => &[derivation, earlier_answers, woken_goals, hidden_outcomes, order_of_answers],
    }
}

/// A call that loops has made calls without number. So many of its first and last are judged: see `gap`.
const FIRST_IN_LOOP: Cap<usize> = Cap::new(200, 1);
const LAST_IN_LOOP: Cap<usize> = Cap::new(24, 1);

/// A culprit, and how far it has been examined.
#[derive(Clone)]
pub struct Examination {
    pub case: SuspectTree,
    pub culprit: usize,
    stage: usize,
}

pub enum Dependency {
    /// The culprit's own tree, whole. Whatever is found in it is a culprit anew.
    Reopened(SuspectTree),
    /// What it leaned on. If all that is right, the examination goes on.
    LeanedOn(SuspectTree),
}

impl Examination {
    pub fn new(case: SuspectTree, culprit: usize) -> Examination {
        Examination { case, culprit, stage: 0 }
    }

    /// The next tree to prune, or none if the culprit leans on nothing unjudged.
    pub fn next(&mut self, recorder: &mut Recorder, trust: &Trust) -> Recorded<Option<Dependency>> {
        if self.case.tree.trace.processes.is_some()
            && matches!(self.case.tree.nodes[self.culprit], Node::Process(_) | Node::Query)
        {
            self.stage += 1;
            return Ok(match self.stage {
                1 if let Some(tree) = processes::reopened(recorder, &self.case.tree, self.culprit)? => {
                    Some(Dependency::Reopened(SuspectTree::of(tree)))
                }
                1 => processes::leads(recorder, &self.case.tree, self.culprit)?
                    .map(SuspectTree::of)
                    .map(Dependency::LeanedOn),
                _ => None,
            });
        }
        if self.stage == 0 {
            if let Some(whole) = reopened(recorder, &self.case, self.culprit)? {
                return Ok(Some(Dependency::Reopened(SuspectTree::of(whole))));
            } else if calls_the_unknown(recorder, &self.case.tree, self.culprit)? {
                return Ok(None);
            }
        }
        let inquiries = inquiries(&recorder.label(&self.case.tree, self.culprit)?.claim);
        while self.stage <= inquiries.len() {
            self.stage += 1;
            let tree = match inquiries.get(self.stage - 1) {
                Some(stage) => stage(recorder, &self.case, self.culprit)?,
                None => trust.leads(recorder, &self.case.tree, self.culprit)?,
            };
            if let Some(tree) = tree {
                return Ok(Some(Dependency::LeanedOn(SuspectTree::of(tree))));
            }
        }
        Ok(None)
    }

    /// What the culprit leaned on and no tree has shown, if there is any such thing.
    pub fn gap(&self, recorder: &Recorder, trust: &Trust) -> Option<String> {
        let Within { trace, left_out, .. } = Within::new(recorder, &self.case, self.culprit);
        let matters = |&&call: &&u32| {
            recorder.context(trace, call) != Context::Plain
                && !recorder.callee(trace, call).is_some_and(|callee| trust.covers(callee))
        };
        let callee = recorder.callee(trace, *left_out.iter().find(matters)?)?;
        let (name, first) =
            (&recorder.engine.program().predicates[callee].indicator, counted(FIRST_IN_LOOP.get(), "call"));
        Some(format!(
            "only the first {first} of the loop and its last {} were judged, and another to {name} may have gone wrong. `trust {name}` rules that out",
            LAST_IN_LOOP.get()
        ))
    }
}

/// The tree of a call that is folded, or that was judged on more than its caller let it do, since its
/// caller cut it.
fn reopened(
    recorder: &mut Recorder,
    SuspectTree { tree, .. }: &SuspectTree,
    culprit: usize,
) -> Recorded<Option<Tree>> {
    let is_beyond = match (tree.nodes[culprit], &recorder.label(tree, culprit)?.claim) {
        (Node::Printed(_), claim) => matches!(claim, Claim::Raises(_)),
        (Node::Searched { .. }, claim) => culprit > 0 && !matches!(claim, Claim::Begins(_)),
        _ => false,
    };
    (is_beyond || tree.is_stub(culprit)).then(|| recorder.expand(tree, culprit, false)).transpose()
}

/// Whether the culprit's error is that it spells out a call to a predicate that nothing defines or
/// asserts. That is a fault whatever led to it.
fn calls_the_unknown(recorder: &mut Recorder, tree: &Tree, culprit: usize) -> Recorded<bool> {
    let (Node::Unfinished(_), None) = (tree.nodes[culprit], tree.children(culprit).next()) else {
        return Ok(false);
    };
    let (label, program) = (recorder.label(tree, culprit)?, recorder.program());
    let (Claim::Raises(ball), Some(predicate)) = (&label.claim, label.predicate) else { return Ok(false) };
    let Some(unknown) = errors::unknown_predicate(ball) else { return Ok(false) };
    let is_unknown = |term: &crate::syntax::Term| Indicator::of(term).as_ref() == Some(&unknown);
    let mut goals =
        program.predicates[predicate].clauses.iter().flat_map(|&clause| program.clauses[clause].goal.all());
    let parts =
        program.clauses.iter().flat_map(|clause| clause.body.subterms()).filter_map(|term| term.parts());
    let mut asserted = parts.filter(|(name, _)| name.starts_with("assert")).flat_map(|(_, args)| args);
    Ok(goals.any(|goal| matches!(goal.form, Form::Call) && is_unknown(&goal.term))
        && !asserted.any(|clause| clause.subterms().any(is_unknown)))
}

/// The culprit's own calls and their exits.
struct Within<'a> {
    trace: &'a Rc<Trace>,
    root: Node,
    calls: Vec<u32>,
    /// Those of a loop's calls that are not among `calls`.
    left_out: Vec<u32>,
    /// The exits that the culprit's tree has already had judged.
    judged: HashSet<u32>,
    time: u32,
}

impl<'a> Within<'a> {
    fn new(recorder: &Recorder, case: &'a SuspectTree, culprit: usize) -> Within<'a> {
        let (tree, trace) = (&case.tree, &case.tree.trace);
        let root = tree.nodes[culprit];
        let time = if let Node::Proved(exit) = root { trace.exit(exit).time } else { u32::MAX };
        let program = recorder.engine.program();
        // Another clause bears on an answer only by a cut that it did not reach.
        let bears = |call: u32| match (
            tree.clause(culprit),
            recorder.place(trace, call).and_then(|site| site.clause),
        ) {
            (Some(used), Some(other)) => {
                used == other || program.clauses[other].goal.has_cut() || trace.has_effects
            }
            _ => true,
        };
        let (mut calls, mut left_out) = (Vec::new(), Vec::new());
        for caller in callers(case, culprit) {
            let own = trace.children(caller).iter().copied();
            let mut own: Vec<u32> =
                own.filter(|&call| trace.call(call).start < time && bears(call)).collect();
            let middle = FIRST_IN_LOOP.get()..own.len().saturating_sub(LAST_IN_LOOP.get());
            if case.looping.is_some() && !middle.is_empty() {
                left_out.extend(own.drain(middle));
            }
            calls.extend(own);
        }
        if let Some(found) = &case.looping {
            // These never ended, and have been asked about as such.
            let chain: HashSet<u32> =
                (0..tree.nodes.len()).filter_map(|node| tree.call(node)).chain(found.next).collect();
            calls.retain(|call| !chain.contains(call));
        }
        let proved = |node: usize| if let Node::Proved(exit) = tree.nodes[node] { Some(exit) } else { None };
        Within {
            trace,
            root,
            calls,
            left_out,
            judged: tree.children(culprit).filter_map(proved).collect(),
            time,
        }
    }

    fn exits(&self, of: impl Fn(u32) -> bool) -> Vec<u32> {
        let calls: HashSet<u32> = self.calls.iter().copied().filter(|&call| of(call)).collect();
        let all = 0..if calls.is_empty() { 0 } else { self.trace.exits.len() as u32 };
        all.filter(|exit| {
            calls.contains(&self.trace.exit(*exit).call)
                && self.trace.exit(*exit).time < self.time
                && !self.judged.contains(exit)
        })
        .collect()
    }

    fn tree(&self, recorder: &Recorder, leads: Vec<Node>) -> Option<Tree> {
        Some(Tree::grow(self.trace, recorder.engine, self.root, leads)).filter(|tree| tree.nodes.len() > 1)
    }
}

/// The culprit's call; or, at the end of a loop's chain, all the calls of its cycle.
fn callers(case: &SuspectTree, culprit: usize) -> Vec<u32> {
    match case.loop_ending_at(culprit) {
        Some(found) if !found.cycle.is_empty() => found.cycle.clone(),
        _ => vec![case.tree.call(culprit).unwrap_or(NONE)],
    }
}

/// An answer from a table is wrong because the proof that first put it there is.
fn derivation(recorder: &mut Recorder, case: &SuspectTree, culprit: usize) -> Recorded<Option<Tree>> {
    let (trace, Node::Proved(exit)) = (&case.tree.trace, case.tree.nodes[culprit]) else {
        return Ok(None);
    };
    if trace.exit(exit).used != Used::Table {
        return Ok(None);
    }
    let label = recorder.label(&case.tree, culprit)?;
    let site = |exit: u32| recorder.engine.site(trace.call(trace.exit(exit).call).site);
    let derivations: Vec<Node> = (0..exit)
        .filter(|&other| site(other).fills_table && site(other).callee == label.predicate)
        .map(Node::Proved)
        .collect();
    let labels = recorder.traced_labels(trace, &derivations)?;
    let first = labels
        .iter()
        .position(|other| name_variables(&other.subject().goal) == name_variables(&label.subject().goal));
    Ok(first.map(|index| Tree::grow(trace, recorder.engine, Node::Proved(exit), vec![derivations[index]])))
}

/// The answers that an unfinished call had been given by its own calls.
fn earlier_answers(recorder: &mut Recorder, case: &SuspectTree, culprit: usize) -> Recorded<Option<Tree>> {
    let unfinished = match case.tree.nodes[culprit] {
        Node::Query => matches!(recorder.outcome().claim, Claim::Raises(_) | Claim::Endless),
        node => matches!(node, Node::Unfinished(_)),
    };
    if !unfinished {
        return Ok(None);
    }
    let within = Within::new(recorder, case, culprit);
    let mut exits: Vec<u32> =
        callers(case, culprit).into_iter().flat_map(|call| within.trace.latest_body_exits(call)).collect();
    if case.looping.is_some() {
        let calls: HashSet<&u32> = within.calls.iter().chain(&within.left_out).collect();
        exits.retain(|&exit| calls.contains(&within.trace.exit(exit).call));
    }
    exits.sort_unstable();
    Ok(within.tree(recorder, exits.into_iter().map(Node::Proved).collect()))
}

/// A search that is large and not endless goes back because calls fail. This is the first to fail at each place.
fn dead_ends(recorder: &mut Recorder, case: &SuspectTree, culprit: usize) -> Recorded<Option<Tree>> {
    let shape = case.loop_ending_at(culprit).map(|found| found.shape);
    if !matches!(shape, Some(LoopShape::Progresses { .. } | LoopShape::LargeSearch)) {
        return Ok(None);
    }
    let (within, mut sites) = (Within::new(recorder, case, culprit), HashSet::new());
    let (trace, top) = (within.trace, case.tree.call(culprit).unwrap_or(NONE));
    let open = HashSet::<u32>::from_iter(trace.ancestry(trace.innermost));
    let failed = trace.descendants([top]).filter(|(index, call)| call.exits == 0 && !open.contains(index));
    let first = failed.filter(|(_, call)| sites.insert(call.site)).take(LAST_IN_LOOP.get());
    Ok(within.tree(recorder, first.map(|(call, _)| Node::Searched { call, ordered: false }).collect()))
}

/// The calls that the tree of those that can print has left out.
fn silent_calls(recorder: &mut Recorder, case: &SuspectTree, culprit: usize) -> Recorded<Option<Tree>> {
    let within = Within::new(recorder, case, culprit);
    let shown: HashSet<u32> = case.tree.children(culprit).filter_map(|child| case.tree.call(child)).collect();
    let silent = within.calls.iter().filter(|call| !shown.contains(call));
    Ok(within.tree(recorder, silent.map(|&call| Node::Printed(call)).collect()))
}

/// A false answer below can lead to a true one that comes by another way too.
fn repeated_proofs(recorder: &mut Recorder, case: &SuspectTree, culprit: usize) -> Recorded<Option<Tree>> {
    let within = Within::new(recorder, case, culprit);
    let exits = recorder.exits_under_repeat(within.trace, within.root)?;
    Ok(within.tree(recorder, exits.into_iter().map(Node::Proved).collect()))
}

/// A goal that waited runs inside whichever call binds its variable, and that call can be right
/// although the goal is not. Such goals are among those made at run time.
fn woken_goals(recorder: &mut Recorder, case: &SuspectTree, culprit: usize) -> Recorded<Option<Tree>> {
    if !recorder.engine.features().waiting_goals {
        return Ok(None);
    }
    let mut within = Within::new(recorder, case, culprit);
    for (index, call) in within.trace.descendants(std::mem::take(&mut within.calls)) {
        if call.start < within.time && recorder.engine.site(call.site).indirect {
            within.calls.push(index);
        }
    }
    let mut leads: Vec<Node> = within.exits(|_| true).into_iter().map(Node::Proved).collect();
    if !matches!(within.root, Node::Proved(_)) {
        leads.extend(within.calls.iter().map(|&call| Node::Searched { call, ordered: false }));
    }
    Ok(within.tree(recorder, leads))
}

/// The failures behind a success, and the successes behind a failure.
fn hidden_outcomes(recorder: &mut Recorder, case: &SuspectTree, culprit: usize) -> Recorded<Option<Tree>> {
    if is_tabled(case, culprit) {
        return Ok(None);
    }
    let within = Within::new(recorder, case, culprit);
    let (trace, claim) = (within.trace, recorder.label(&case.tree, culprit)?.claim.clone());
    // A call that changes the database matters whether it succeeds or not.
    let context = |call: u32| if trace.has_effects { Context::ANY } else { recorder.context(trace, call) };
    let exits = match claim {
        Claim::Proved(_) => within.exits(|call| matches!(context(call), Context::Collected { .. })),
        Claim::Answers { ordered: true, .. } | Claim::Begins(_) => within.exits(|_| true),
        _ => within.exits(|call| context(call) != Context::Plain),
    };
    let mut leads: Vec<Node> = exits.into_iter().map(Node::Proved).collect();
    if let Claim::Answers { ordered, .. } = claim {
        // An answer that is too general is complete, yet it can make a later test fail.
        let plain = within.exits(|call| !ordered && context(call) == Context::Plain);
        let is_ground = |exit: u32| {
            let (call, ordinal) = (trace.exit(exit).call, trace.exit(exit).ordinal as usize);
            let label = trace.searched_label(call);
            label.is_some_and(|label| {
                label.answers().get(ordinal).is_some_and(|answer| answer.goal.is_ground())
            })
        };
        let plain: Vec<Node> = plain.into_iter().filter(|&exit| !is_ground(exit)).map(Node::Proved).collect();
        let labels = recorder.traced_labels(trace, &plain)?;
        leads.extend(
            plain
                .iter()
                .zip(labels)
                .filter(|(_, label)| !label.subject().goal.is_ground())
                .map(|(node, _)| *node),
        );
    } else {
        let searched = within.calls.iter().filter(|&&call| context(call) != Context::Plain);
        leads.extend(searched.map(|&call| Node::Searched { call, ordered: false }));
    }
    Ok(within.tree(recorder, leads))
}

/// Calls whose answers are all there and all true, but may come twice or in the wrong order.
fn order_of_answers(recorder: &mut Recorder, case: &SuspectTree, culprit: usize) -> Recorded<Option<Tree>> {
    if is_tabled(case, culprit) {
        return Ok(None);
    }
    let within = Within::new(recorder, case, culprit);
    let begins = matches!(recorder.label(&case.tree, culprit)?.claim, Claim::Begins(_));
    let ordered =
        within.calls.iter().filter(|&&call| begins || recorder.context(within.trace, call).is_ordered());
    let calls: Vec<Node> = ordered.map(|&call| Node::Searched { call, ordered: true }).collect();
    let labels = recorder.traced_labels(within.trace, &calls)?;
    // Where answers are collected, one may be too few. A mere test is taken to be meant to hold once.
    let is_collected = |node: &Node| match *node {
        Node::Searched { call, .. } => {
            recorder.place(within.trace, call).is_some_and(|site| site.context == Context::ANY)
        }
        _ => false,
    };
    let matters = |(node, label): &(Node, Rc<Label>)| match &label.claim {
        Claim::Answers { answers, .. } if answers.len() == 1 => is_collected(node) && !label.only_succeeds(),
        Claim::Answers { answers, .. } => !answers.is_empty(),
        other => matches!(other, Claim::Begins(_)),
    };
    Ok(within.tree(recorder, calls.into_iter().zip(labels).filter(matters).map(|(node, _)| node).collect()))
}

fn is_tabled(case: &SuspectTree, culprit: usize) -> bool {
    matches!(case.tree.nodes[culprit], Node::Proved(exit) if case.tree.trace.exit(exit).used == Used::Table)
}
