//! The tree for each kind of claim, and the expansion of its stubs. A stub stands for a call and all under
//! it, until the dialogue needs that recorded too.

use super::{
    Behaviour, Claim, Label, NO_INDEX, Node, Recorded, Recorder, RunPart, RunShape, Trace, Tree, Until,
    diverged,
};
use crate::program::{PredicateId, USER};
use crate::runtime::Cap;
use crate::runtime::engine::plan::Focus;
use crate::runtime::engine::{Query, Snapshot};
use crate::syntax::Term;
use std::rc::Rc;

/// To send a call with more subterms to the worker takes longer than to run the query up to it.
const MAX_RESTARTED_SUBTERMS: Cap<usize> = Cap::with_test_value(5_000, 4);

/// So many calls take some seconds and some hundred megabytes to record.
const MAX_EXPANDED_CALLS: u64 = 2_000_000;

impl Recorder<'_> {
    /// The proof tree of an answer, counted from 0.
    pub fn proof(&mut self, answer: usize) -> Recorded<Tree> {
        let part = RunPart::of_processes(Until::Answer(answer));
        self.narrowed_proof(&part, &self.outcome().clone())?.map_or_else(|| self.query_tree(part), Ok)
    }

    /// The proof of just the answer that `root` claims, if `part` is a long search for it.
    fn narrowed_proof(&mut self, part: &RunPart, root: &Label) -> Recorded<Option<Tree>> {
        let Claim::Proved(instance) = &root.claim else { return Ok(None) };
        let is_worthwhile = self.can_narrow(root, instance) && self.sample(part)?.has_overflowed;
        is_worthwhile.then(|| self.narrowed(root, instance, root.claim.clone(), Until::Answer(0))).transpose()
    }

    /// The tree of all the calls that the query made. If they are many, it may be the tree of just
    /// the search for an answer that is known to be `lacking`.
    pub fn search(&mut self, lacking: Option<&Snapshot>) -> Recorded<Tree> {
        let (part, outcome) = (RunPart::of_processes(Until::End), self.outcome().clone());
        match lacking.filter(|instance| self.can_narrow(&outcome, instance)) {
            Some(instance) if !self.sample(&part)?.has_every_call() => {
                let fails = Claim::Answers { answers: Vec::new(), ordered: false };
                self.narrowed(&outcome, instance, fails, Until::End)
            }
            _ => self.query_tree(part),
        }
    }

    /// The calls that were open when the query raised its error.
    pub fn error_chain(&mut self) -> Recorded<Tree> {
        self.query_tree(RunPart::of_processes(Until::Error))
    }

    pub(super) fn query_tree(&mut self, part: RunPart) -> Recorded<Tree> {
        self.tree(part, RunShape::Unknown, &self.outcome().clone())
    }

    /// The tree of a node's own call, as far as its label goes. If the last recording of it `was_too_coarse`,
    /// this one records more.
    pub fn expand(&mut self, tree: &Tree, node: usize, was_too_coarse: bool) -> Recorded<Tree> {
        let (trace, label) = (&tree.trace, self.label(tree, node)?);
        let Some(call) = tree.call(node) else {
            let part = RunPart { effort: trace.part.effort + 1, ..trace.part.clone() };
            return self.tree(part, RunShape::Unknown, &label);
        };
        let is_focus = call == 0 && !trace.part.focus.is_query();
        let until = match (tree.nodes[node], &label.claim) {
            (Node::Proved(exit), _) => Until::Answer(trace.exit(exit).ordinal as usize),
            (Node::RepeatedAnswer(_), _) => Until::Answer(trace.call(call).exits as usize - 1),
            (_, Claim::Raises(_)) => Until::Error,
            (_, Claim::Behaviour(Behaviour::Prints(printout))) => printout.extent(),
            (_, Claim::FirstAnswers(answers)) => Until::Answer(answers.len().saturating_sub(1)),
            _ => Until::End,
        };
        let has_processes = trace.processes.is_some() && label.call.constraints.is_empty();
        let focus = match has_processes || (self.can_restart(&label) && !is_focus && !trace.has_every_call())
        {
            true => {
                Focus::afresh(self.call_of(&label.call.goal, label.predicate), label.database_before.clone())
            }
            false => trace.focus_on(call),
        };
        let (effort, shape) = match was_too_coarse || (trace.has_overflowed && node == 0) {
            true => (trace.part.effort + 1, RunShape::Unknown),
            false => (0, trace.shape_of(self, call)),
        };
        let is_search = matches!(label.claim, Claim::Answers { .. } | Claim::FirstAnswers(_));
        let part = RunPart { focus, until, is_search, effort, has_processes };
        let is_late = matches!(until, Until::Answer(1..)) && effort == 0 && self.can_restart(&label);
        let narrowed = if is_late { self.narrowed_proof(&part, &label)? } else { None };
        narrowed.map_or_else(|| self.tree(part, shape, &label), Ok)
    }

    /// The tree of the same part as the engine ran it, with each woken goal under the call that woke it.
    pub fn without_processes(&mut self, tree: &Tree) -> Recorded<Tree> {
        let root =
            if tree.trace.part.focus.is_query() { self.outcome().clone() } else { self.label(tree, 0)? };
        self.tree(RunPart { has_processes: false, ..tree.trace.part.clone() }, RunShape::Unknown, &root)
    }

    /// The proof of a node with all its calls, if it has stubs and the calls are not too many.
    pub fn expand_all(&mut self, tree: &Tree, node: usize) -> Recorded<Option<Tree>> {
        let is_proof = matches!(self.label(tree, node)?.claim, Claim::Proved(_));
        let below = || node..tree.subtree_ends()[node] as usize;
        let size = || below().map(|node| u64::from(tree.weight(node))).sum::<u64>();
        if !is_proof || !below().any(|node| tree.is_stub(node)) || size() > MAX_EXPANDED_CALLS {
            return Ok(None);
        }
        let mut recorder = Recorder { engine: self.engine, cache: self.cache.clone(), may_use_stubs: false };
        recorder.expand(tree, node, true).map(Some)
    }

    /// `root` says what came of the part.
    fn tree(&mut self, part: RunPart, shape: RunShape, root: &Rc<Label>) -> Recorded<Tree> {
        let trace = self.outline(&part, shape)?;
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
            (_, Until::Answer(answer)) if !part.is_search => {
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
        // The root's label is known, and to fetch it would take the whole of a large run again.
        if !is_query || !(trace.has_every_call() || matches!(root.claim, Claim::Behaviour(_))) {
            let database_after = root
                .database_after
                .clone()
                .or(matches!(root.claim, Claim::Proved(_)).then(|| trace.database_after.clone()));
            let label =
                if is_query { Rc::new(Label { database_after, ..(**root).clone() }) } else { root.clone() };
            trace.labels.borrow_mut().entry(tree.nodes[0]).or_insert(label);
        }
        Ok(tree)
    }

    /// Whether a call does the same when it is made on its own.
    fn can_restart(&self, Label { call, claim, .. }: &Label) -> bool {
        self.engine.calls_can_run_alone()
            && !matches!(claim, Claim::Behaviour(Behaviour::Prints(_)))
            && !self.engine.features().has_constraints()
            && !call.has_omissions()
            && call.goal.subterms().nth(MAX_RESTARTED_SUBTERMS.get()).is_none()
    }

    /// An instance of a pure call holds just if an answer of the call covers it. So the instance can be run
    /// in its place, and its search is often far smaller.
    fn can_narrow(&self, whole: &Label, instance: &Snapshot) -> bool {
        self.may_use_stubs
            && instance.constraints.is_empty()
            && !instance.has_omissions()
            && instance.goal.is_ground()
            && instance.goal != whole.call.goal
            && whole.predicate.is_some_and(|id| self.engine.program().is_pure(id))
    }

    fn narrowed(&mut self, whole: &Label, instance: &Snapshot, claim: Claim, until: Until) -> Recorded<Tree> {
        let Label { predicate, database_before, .. } = whole.clone();
        let focus = Focus::afresh(self.call_of(&instance.goal, predicate), database_before.clone());
        let root = Label {
            predicate,
            call: instance.clone(),
            database_after: Some(database_before.clone()),
            database_before,
            claim,
        };
        self.tree(RunPart { focus, ..RunPart::of_query(until) }, RunShape::Unknown, &Rc::new(root))
    }

    pub(super) fn call_of(&self, goal: &Term, predicate: Option<PredicateId>) -> Query {
        let module = predicate.map_or(USER, |id| self.engine.program().predicates[id].module);
        Query { goal: goal.clone(), module }
    }
}

impl Trace {
    /// The last exit of the focus's answer of this number, counted from 0.
    fn last_exit_of(&self, answer: usize) -> Option<u32> {
        if self.part.focus.is_query() {
            return self.answers.get(answer).copied();
        }
        let is_wanted = |exit: &super::trace::Exit| exit.call == 0 && exit.ordinal as usize == answer;
        self.exits.iter().rposition(is_wanted).map(|exit| exit as u32)
    }
}
