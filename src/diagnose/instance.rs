//! A clause as it was used: its head and its goals, with their values.

use crate::program::{Clause, Form, Goal};
use crate::record::steps::{Attempt, Success};
use crate::record::{Recorded, Recorder, Tree};
use crate::runtime::Cap;
use crate::syntax::{Term, apart, unify};

/// A node with more children is shown with its first ones.
const MOST_CHILDREN: Cap<usize> = Cap::new(12, 1);

/// An equation that the translation of a grammar rule or a `=>` rule has added.
fn is_plumbing(goal: &Term) -> bool {
    let is_added =
        |side: &Term| matches!(side, Term::Var(name) if name.starts_with("S#") || name.starts_with("M#"));
    matches!(goal.parts(), Some(("=" | "==" | "nonvar", sides)) if sides.iter().any(is_added))
}

/// Rebuilt from the labels of a node and its children, which takes no run of its own. Where the
/// clause branches or calls through the library, the goals that it proved stand for that part.
pub fn from_labels(recorder: &mut Recorder, tree: &Tree, node: usize) -> Recorded<Option<(Term, Vec<Term>)>> {
    let Some(index) = tree.clause(node) else { return Ok(None) };
    let program = recorder.program();
    let labels = recorder.labels(tree, &shown_with(tree, &[node]))?;
    let mut proved =
        labels.iter().enumerate().map(|(tag, label)| apart(&label.subject().goal, tag)).peekable();
    let Clause { head, body, .. } = &program.clauses[index];
    let body = Goal::of(body);
    let is_shown = |goal: &&Goal| !matches!(goal.form, Form::Or(_) | Form::Cut | Form::True);
    let shown =
        body.conjuncts().iter().filter(is_shown).map(|goal| &goal.term).filter(|goal| !is_plumbing(goal));
    let written: Vec<Term> = [head].into_iter().chain(shown).cloned().collect();
    let (mut whole, mut place, mut others) = (Term::list(written.clone()), 0, Vec::new());
    for goal in &mut proved {
        let goals = whole.items().unwrap_or_default();
        match (place..goals.len()).find_map(|at| Some((at, unify(goals[at], &goal)?))) {
            Some((at, bindings)) => (whole, place) = (bindings.apply(&whole), at + 1),
            None => others.push((place, goal)),
        }
    }
    let mut goals: Vec<Term> = whole.items().unwrap_or_default().into_iter().cloned().collect();
    for (place, goal) in others.into_iter().rev() {
        goals.insert(place.max(1), goal);
    }
    let head = goals.remove(0);
    Ok(Some((head, goals)))
}

/// The nodes whose labels a person sees in a question about `nodes`, those first. One run fetches them all.
pub fn shown_with(tree: &Tree, nodes: &[usize]) -> Vec<usize> {
    let only = nodes.first().filter(|&&node| nodes.len() == 1 && tree.clause(node).is_some());
    let children = only.into_iter().flat_map(|&node| tree.children(node).take(MOST_CHILDREN.get()));
    nodes.iter().copied().chain(children).collect()
}

impl Success {
    /// `term`, a part of the clause, with the values that its variables had at this answer.
    pub fn instantiate(&self, term: &Term) -> Term {
        term.rewrite(|part| match part {
            Term::Var(name) => self.values.iter().find(|(own, _)| own == name).map(|(_, value)| {
                // A variable that stayed unbound keeps the name that the source first gives it.
                value.rewrite(|inner| {
                    self.values
                        .iter()
                        .find(|(_, other)| matches!(inner, Term::Var(_)) && other == inner)
                        .map(|(name, _)| Term::Var(name.clone()))
                })
            }),
            _ => None,
        })
    }

    /// The goals that led to this answer.
    pub fn goals(&self, attempt: &Attempt) -> Vec<Term> {
        let written = self.path.iter().map(|passage| &attempt.goals[passage.place].term);
        written.filter(|goal| !is_plumbing(goal)).map(|goal| self.instantiate(goal)).collect()
    }
}
