//! The choice points that the proof of an answer leaves open in SWI-Prolog.

use super::indexing::next_clause;
use super::steps::is_stepped_into;
use super::trace::Exit;
use super::{Behaviour, Label, Node, Recorded, Recorder, Trace, Tree, Until, diverged};
use crate::program::{Branch, ClauseId, Form, Goal, Indicator, Program};
use crate::runtime::engine::Store;
use crate::runtime::{Context, Used};
use crate::syntax::{Span, Term, apart, unify};

/// The library predicates that can leave a choice point in SWI-Prolog.
const NONDETERMINISTIC: &str = "aggregate append arg atom_concat bagof between call_nth char_type clause code_type \
    current_op current_predicate distinct gen_assoc indomain label labeling last length limit member nb_current \
    nextto nth0 nth1 nth_clause offset order_by permutation prefix rb_in recorded repeat retract same_length select \
    setof string_code string_concat sub_atom sub_string sub_term";

/// The alternative that a choice point would try next.
#[derive(Clone, Debug)]
pub enum OpenChoice {
    /// The clause with this head. It has no id if it was asserted.
    Clause(Option<ClauseId>, Term),
    /// Another answer of this library goal, as it was called.
    Goal(Span, Term),
    /// This branch of a disjunction.
    Branch(Span),
}

/// Whether a goal can leave a choice point that is not a clause's. A variable in it may stand for anything.
pub fn may_choose(goal: &Goal, program: &Program, module: usize) -> bool {
    let may_any_choose =
        |inner: &Goal| uncut_goals(inner).into_iter().any(|goal| may_choose(goal, program, module));
    match &goal.form {
        Form::Or(branches) => {
            let mut soft = branches.iter().filter(|branch| branch.is_soft).flat_map(|branch| branch.goals());
            branches[..branches.len() - 1].iter().any(|branch| branch.condition.is_none())
                || soft.any(may_any_choose)
        }
        Form::In(_, inner) | Form::Opaque(inner) => may_any_choose(inner),
        Form::Closure(..) => true,
        Form::Call
            if Indicator::of(&goal.term).is_some_and(|name| program.resolve(module, &name).is_none()) =>
        {
            let calls = |closure: &Term, more: usize| {
                let arguments = [closure.clone()].into_iter().chain(vec![Term::var("_"); more]);
                may_any_choose(&Goal::of(&Term::app("call", Vec::from_iter(arguments))))
            };
            match goal.term.parts().unwrap_or_default() {
                ("maplist" | "foldl" | "scanl", [closure, rest @ ..]) => {
                    calls(closure, rest.len()) || rest.iter().all(|list| list.items().is_none())
                }
                (">>", [_, body, ..]) => calls(body, 0),
                ("catch", [inner, _, recovery]) => calls(inner, 0) || calls(recovery, 0),
                ("call_cleanup", [inner, _]) | ("setup_call_cleanup", [_, inner, _]) => calls(inner, 0),
                (name, _) => NONDETERMINISTIC.split(' ').any(|known| known == name),
            }
        }
        _ => false,
    }
}

/// The goals within `goal` whose choices no condition or negation discards.
fn uncut_goals(goal: &Goal) -> Vec<&Goal> {
    let inner: Vec<&Goal> = match &goal.form {
        Form::And(goals) => goals.iter().collect(),
        Form::Or(branches) => branches.iter().map(|branch| &branch.then).collect(),
        _ => Vec::new(),
    };
    [goal].into_iter().chain(inner.into_iter().flat_map(uncut_goals)).collect()
}

impl Recorder<'_> {
    /// The exits of a proof that leave a choice point, with their ancestors. If none does, only the query.
    pub fn choice_point_tree(&mut self, answer: usize) -> Recorded<Tree> {
        let trace = self.trace(Until::Answer(answer))?;
        let last = *trace.answers.get(answer).ok_or_else(diverged)?;
        let proof = Tree::proof(&trace, self.engine, Node::Query, last);
        // Keep only plain calls: a cut or a condition has discarded the choices of the others.
        let proof = proof
            .only(|node| proof.call(node).is_some_and(|call| self.context(&trace, call) == Context::Plain));
        let labels = self.labels(&proof, &Vec::from_iter(0..proof.nodes.len()))?;
        let mut is_open = vec![false; proof.nodes.len()];
        for node in (1..proof.nodes.len()).rev() {
            let Node::Proved(exit) = proof.nodes[node] else { continue };
            is_open[node] = is_open[node] || !self.choices(&trace, exit)?.is_empty();
            is_open[proof.parents[node] as usize] |= is_open[node];
            let behaviour = Behaviour::LeavesChoice(labels[node].subject().clone());
            trace.set_label(Node::ChoicePoint(exit), labels[node].with_behaviour(behaviour));
        }
        let mut tree = proof.only(|node| is_open[node]);
        for node in &mut tree.nodes {
            if let Node::Proved(exit) = *node {
                *node = Node::ChoicePoint(exit);
            }
        }
        if !self.has_query_root() && tree.nodes.len() > 1 {
            tree.nodes.remove(0);
            tree.parents = tree.parents[1..].iter().map(|parent| parent.saturating_sub(1)).collect();
        }
        Ok(tree)
    }

    /// What the clause that gave an exit leaves open itself, apart from its calls to the program.
    pub fn choices(&mut self, trace: &Trace, exit: u32) -> Recorded<Vec<OpenChoice>> {
        let (program, &Exit { call, used, .. }) = (self.program(), trace.exit(exit));
        let label = self.exit_labels(trace, &[exit])?.remove(0);
        let later_clauses = || Vec::from_iter(later_clause(&program, &label, used));
        let Some(id) = used.clause() else { return Ok(later_clauses()) };
        let clause = &program.clauses[id];
        let (body, module) = (&clause.goal, program.predicates[clause.predicate].module);
        let choice_goals =
            Vec::from_iter(uncut_goals(body).into_iter().filter(|goal| may_choose(goal, &program, module)));
        let always_cuts = body.conjuncts().iter().any(|goal| matches!(goal.form, Form::Cut));
        if choice_goals.is_empty() && (always_cuts || !body.has_cut()) {
            return Ok(if always_cuts { Vec::new() } else { later_clauses() });
        }
        let is_same_use = |other: &&Exit| other.call == call && other.used == used;
        let count = trace.exits[..=exit as usize].iter().filter(is_same_use).count();
        let attempt = self.inspect(trace, call, &[id], count)?.attempts.remove(0);
        let mut choices = if attempt.cut.is_some() || always_cuts { Vec::new() } else { later_clauses() };
        let path = attempt.successes.last().map_or(&[][..], |success| &success.path);
        for proved in path.iter().filter(|proved| attempt.cut < Some(proved.place)) {
            let span = attempt.goals[proved.place].span;
            let is_open = || proved.is_open && may_choose(&Goal::of(&proved.called), &program, module);
            choices.extend(choice_goals.iter().filter_map(|goal| match &goal.form {
                Form::Or(branches) if is_stepped_into(goal) => next_branch(branches, span),
                _ => (goal.span == span && is_open()).then(|| OpenChoice::Goal(span, proved.called.clone())),
            }));
        }
        Ok(choices)
    }
}

/// The branch that is still to be tried after the one whose first goal is at `start`.
fn next_branch(branches: &[Branch], start: Span) -> Option<OpenChoice> {
    branches.windows(2).find_map(|pair| {
        let first = pair[0].then.all().find(|goal| !matches!(goal.form, Form::And(_)))?;
        let next = pair[1].goals().next()?.span;
        (pair[0].condition.is_none() && first.span == start).then_some(OpenChoice::Branch(next))
    })
}

fn later_clause(program: &Program, label: &Label, used: Used) -> Option<OpenChoice> {
    let source = &program.predicates[label.predicate.filter(|_| used != Used::Table)?];
    let holds_source = |store: &Store| store.predicate().is_some_and(|(_, name)| name == source.indicator);
    if let Some(clauses) = label.database_before.stores().find(holds_source).and_then(|store| store.clauses())
    {
        let heads = Vec::from_iter(clauses.iter().map(|clause| match clause.parts() {
            Some((":-", [head, _])) => head,
            _ => clause,
        }));
        let answer = apart(&label.subject().goal, "answer");
        let used = heads.iter().position(|head| unify(head, &answer).is_some())?;
        return Some(OpenChoice::Clause(None, heads[next_clause(&label.call.goal, &heads, used)?].clone()));
    }
    let heads = Vec::from_iter(source.clauses.iter().map(|&clause| &program.clauses[clause].head));
    let next = next_clause(&label.call.goal, &heads, program.clauses[used.clause()?].number - 1)?;
    Some(OpenChoice::Clause(Some(source.clauses[next]), heads[next].clone()))
}
