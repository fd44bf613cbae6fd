//! Builds the tree for each kind of claim, and expands stubs. A stub is a node for a call whose inside is not
//! recorded yet. To *narrow* is to run one instance of a call in place of the call. A *process* is a call
//! together with the goals that it suspends, as with `freeze/2`.

use super::{
    Behaviour, Claim, KnownRecursion, Label, NO_INDEX, Node, Recorded, Recorder, RunPart, Trace, Tree, Until,
    diverged,
};
use crate::program::{PredicateId, USER};
use crate::runtime::Cap;
use crate::runtime::engine::plan::Focus;
use crate::runtime::engine::{Query, Snapshot};
use crate::syntax::Term;
use std::rc::Rc;

/// A larger call is reached by re-running the query, which is faster than sending the call to the worker.
const MAX_RESTARTED_SUBTERMS: Cap<usize> = Cap::with_test_value(5_000, 4);

/// The most calls that `expand_all` records. This many take seconds, and hundreds of megabytes.
const MAX_EXPANDED_CALLS: u64 = 2_000_000;

impl Recorder<'_> {
    /// The proof tree of an answer, counted from 0.
    pub fn proof(&mut self, answer: usize) -> Recorded<Tree> {
        let part = RunPart::with_processes(Until::Answer(answer));
        self.narrowed_proof(&part, &self.outcome().clone())?.map_or_else(|| self.query_tree(part), Ok)
    }

    /// Narrows `root` to the answer that it claims, if recording the search for that answer overflows.
    fn narrowed_proof(&mut self, part: &RunPart, root: &Label) -> Recorded<Option<Tree>> {
        let Claim::Proved(instance) = &root.claim else { return Ok(None) };
        let is_worthwhile = self.can_narrow(root, instance) && self.first_trace(part)?.has_overflowed;
        let claim = root.claim.clone();
        is_worthwhile.then(|| self.narrow(root, instance, claim, Until::Answer(0))).transpose()
    }

    /// The tree of all the query's calls. If they are too many, it is narrowed to `missing_answer`.
    pub fn search(&mut self, missing_answer: Option<&Snapshot>) -> Recorded<Tree> {
        let (part, outcome) = (RunPart::with_processes(Until::End), self.outcome().clone());
        match missing_answer.filter(|instance| self.can_narrow(&outcome, instance)) {
            Some(instance) if !self.first_trace(&part)?.has_every_call() => {
                let no_answers = Claim::Answers { answers: Vec::new(), ordered: false };
                self.narrow(&outcome, instance, no_answers, Until::End)
            }
            _ => self.query_tree(part),
        }
    }

    /// The calls that were open when the query raised its error.
    pub fn error_chain(&mut self) -> Recorded<Tree> {
        self.query_tree(RunPart::with_processes(Until::Error))
    }

    pub(super) fn query_tree(&mut self, part: RunPart) -> Recorded<Tree> {
        self.tree(part, KnownRecursion::None, &self.outcome().clone())
    }

    /// Records a node's call as a tree of its own, up to the answer or the error in the node's label. If the
    /// last recording `was_too_coarse`, this one records more calls.
    pub fn expand(&mut self, tree: &Tree, node: usize, was_too_coarse: bool) -> Recorded<Tree> {
        let (trace, label) = (&tree.trace, self.label(tree, node)?);
        let Some(call) = tree.call(node) else {
            let part = RunPart { detail_level: trace.part.detail_level + 1, ..trace.part.clone() };
            return self.tree(part, KnownRecursion::None, &label);
        };
        let is_focus = call == 0 && !trace.part.focus.is_query();
        let until = match (tree.nodes[node], &label.claim) {
            (Node::Proved(exit), _) => Until::Answer(trace.exit(exit).ordinal as usize),
            (Node::RepeatedAnswer(_), _) => Until::Answer(trace.call(call).exits as usize - 1),
            (_, Claim::Raises(_)) => Until::Error,
            (_, Claim::Behaviour(Behaviour::Prints(printout))) => printout.until(),
            (_, Claim::FirstAnswers(answers)) => Until::Answer(answers.len().saturating_sub(1)),
            _ => Until::End,
        };
        let has_processes = trace.processes.is_some() && label.call.constraints.is_empty();
        let restarts = has_processes || (self.can_restart(&label) && !is_focus && !trace.has_every_call());
        let afresh =
            || Focus::afresh(self.call_of(&label.call.goal, label.predicate), label.database_before.clone());
        let focus = if restarts { afresh() } else { trace.focus_on(call) };
        let total_weight = (0..tree.nodes.len()).map(|node| u64::from(tree.weight(node))).sum::<u64>();
        let holds_most = 4 * u64::from(tree.weight(node)) > 3 * total_weight;
        let (detail_level, recursion) = match trace.recursion_at(self, call, holds_most) {
            _ if was_too_coarse || (trace.has_overflowed && node == 0) => {
                (trace.part.detail_level + 1, KnownRecursion::None)
            }
            // Recordings of one size would each get only a little further down.
            KnownRecursion::Branching => (trace.part.detail_level + 1, KnownRecursion::Branching),
            recursion => (0, recursion),
        };
        let needs_every_call = matches!(label.claim, Claim::Answers { .. } | Claim::FirstAnswers(_));
        let part = RunPart { focus, until, needs_every_call, detail_level, has_processes };
        let may_narrow = matches!(until, Until::Answer(1..)) && detail_level == 0 && self.can_restart(&label);
        let narrowed = if may_narrow { self.narrowed_proof(&part, &label)? } else { None };
        narrowed.map_or_else(|| self.tree(part, recursion, &label), Ok)
    }

    /// Records `tree` again, with each woken goal under the call that woke it instead of under its owner.
    pub fn without_processes(&mut self, tree: &Tree) -> Recorded<Tree> {
        let root =
            if tree.trace.part.focus.is_query() { self.outcome().clone() } else { self.label(tree, 0)? };
        self.tree(RunPart { has_processes: false, ..tree.trace.part.clone() }, KnownRecursion::None, &root)
    }

    /// Records a node's proof without stubs. None if it is no proof, has no stub, or is too large.
    pub fn expand_all(&mut self, tree: &Tree, node: usize) -> Recorded<Option<Tree>> {
        let is_proof = matches!(self.label(tree, node)?.claim, Claim::Proved(_));
        let subtree = || node..tree.subtree_ends()[node] as usize;
        let size = || subtree().map(|node| u64::from(tree.weight(node))).sum::<u64>();
        if !is_proof || !subtree().any(|node| tree.is_stub(node)) || size() > MAX_EXPANDED_CALLS {
            return Ok(None);
        }
        let mut recorder = Recorder { engine: self.engine, cache: self.cache.clone(), may_use_stubs: false };
        recorder.expand(tree, node, true).map(Some)
    }

    /// Records `part`, and builds the kind of tree that the claim of `root` needs.
    fn tree(&mut self, part: RunPart, recursion: KnownRecursion, root: &Rc<Label>) -> Recorded<Tree> {
        let trace = self.bounded_trace(&part, recursion)?;
        let (engine, is_query) = (&*self.engine, part.focus.is_query());
        let with_query = is_query && self.has_query_root();
        if let Some(tree) = Tree::of_processes(&trace, with_query) {
            return Ok(tree);
        }
        let tree = match (&root.claim, part.until) {
            (Claim::Behaviour(Behaviour::Prints(_)), _) => self.output_tree_in(&trace, with_query),
            (Claim::Behaviour(Behaviour::Repeats { answer, .. }), _) => {
                self.duplicate_tree_in(&trace, answer)?
            }
            (_, Until::Error) => Tree::chain(&trace, engine, &trace.ancestry(trace.innermost), with_query),
            (_, Until::Answer(answer)) if !part.needs_every_call => {
                let last = trace.last_exit_of(answer).ok_or_else(diverged)?;
                match trace.exits.get(last as usize).filter(|_| !with_query) {
                    Some(exit) => Tree::proof(&trace, engine, Node::Proved(last), exit.last_child),
                    None => Tree::proof(&trace, engine, Node::Query, last),
                }
            }
            _ => {
                let ordered =
                    matches!(root.claim, Claim::Answers { ordered: true, .. } | Claim::FirstAnswers(_));
                let top = if with_query || trace.calls.is_empty() { NO_INDEX } else { 0 };
                Tree::search(&trace, engine, top, ordered)
            }
        };
        // Store the root's label now, since fetching it later would repeat the whole of a large run.
        if !is_query || !(trace.has_every_call() || matches!(root.claim, Claim::Behaviour(_))) {
            let after_proof = matches!(root.claim, Claim::Proved(_)).then(|| trace.database_after.clone());
            let database_after = root.database_after.clone().or(after_proof);
            let label =
                if is_query { Rc::new(Label { database_after, ..(**root).clone() }) } else { root.clone() };
            trace.labels.borrow_mut().entry(tree.nodes[0]).or_insert(label);
        }
        Ok(tree)
    }

    /// Whether a call can be run on its own, without running the query up to it, and still do the same.
    fn can_restart(&self, Label { call, claim, .. }: &Label) -> bool {
        self.engine.calls_can_run_alone()
            && !matches!(claim, Claim::Behaviour(Behaviour::Prints(_)))
            && !self.engine.features().has_constraints()
            && !call.has_omissions()
            && call.goal.subterms().nth(MAX_RESTARTED_SUBTERMS.get()).is_none()
    }

    /// Whether `instance` can be run in place of the call, which often shrinks the search. That needs a pure
    /// call, of which an instance holds exactly when one of the call's answers covers it.
    fn can_narrow(&self, label: &Label, instance: &Snapshot) -> bool {
        self.may_use_stubs
            && instance.constraints.is_empty()
            && !instance.has_omissions()
            && instance.goal.is_ground()
            && instance.goal != label.call.goal
            && label.predicate.is_some_and(|id| self.engine.program().is_pure(id))
    }

    fn narrow(&mut self, label: &Label, instance: &Snapshot, claim: Claim, until: Until) -> Recorded<Tree> {
        let Label { predicate, database_before, .. } = label.clone();
        let focus = Focus::afresh(self.call_of(&instance.goal, predicate), database_before.clone());
        let (call, database_after) = (instance.clone(), Some(database_before.clone()));
        let root = Label { predicate, call, database_before, claim, database_after };
        self.tree(RunPart { focus, ..RunPart::of_query(until) }, KnownRecursion::None, &Rc::new(root))
    }

    pub(super) fn call_of(&self, goal: &Term, predicate: Option<PredicateId>) -> Query {
        let module = predicate.map_or(USER, |id| self.engine.program().predicates[id].module);
        Query { goal: goal.clone(), module }
    }
}

impl Trace {
    /// The last exit in the proof of an answer, counted from 0, of the call or query that was traced.
    fn last_exit_of(&self, answer: usize) -> Option<u32> {
        if self.part.focus.is_query() {
            return self.answers.get(answer).copied();
        }
        let is_wanted = |exit: &super::trace::Exit| exit.call == 0 && exit.ordinal as usize == answer;
        self.exits.iter().rposition(is_wanted).map(|exit| exit as u32)
    }
}
