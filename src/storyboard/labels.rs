//! What is written at the nodes of a recorded tree, in the notation of the questions.

use std::collections::HashMap;
use std::hash::Hash;
use std::rc::Rc;

use crate::oracle::question_key;
use crate::program::{ClauseId, PredicateId, Program};
use crate::record::{self, Claim, Node, Recorded, Recorder};
use crate::report::answers::Bindings;
use crate::report::picture::text::SHORT;
use crate::report::picture::tree::{Content, Label, Place, Tree};
use crate::syntax::{Span, Term, name_variables};
use crate::wording::{Notation, WIDTH, counted, errors, location};

/// A folded tree, and the recorded label of each node that it shows.
pub struct Labelled {
    pub tree: Tree,
    pub recorded: HashMap<usize, Rc<record::Label>>,
    /// For each of those nodes, a number that it shares with the other uses of its rule.
    pub groups: HashMap<usize, usize>,
    /// And one that it shares with the nodes that make the same question.
    pub classes: HashMap<usize, usize>,
    /// The clause as used, for the nodes that may be asked about. [`fold`] leaves it empty.
    pub instances: HashMap<usize, (Term, Vec<Term>)>,
}

/// See [`Tree::folded`] for `wanted` and `most`.
pub fn fold(
    recorder: &mut Recorder,
    whole: &record::Tree,
    wanted: Vec<usize>,
    most: usize,
) -> Recorded<Labelled> {
    let (program, mut recorded) = (recorder.program(), HashMap::new());
    let mut tree = Tree::folded(&whole.parents, wanted, most, |nodes| -> Recorded<_> {
        recorded.extend(nodes.iter().copied().zip(recorder.labels(whole, nodes)?));
        let label = |node: &usize| Label {
            claim: claim(&program, &recorded[node], Some(WIDTH)),
            short: claim(&program, &recorded[node], Some(SHORT)),
            beneath: whole.weight(*node).saturating_sub(1) as usize,
            ..rule(&program, recorder.predicate(whole, *node), whole.clause(*node))
        };
        Ok(nodes.iter().map(label).collect())
    })?;
    for (node, &item) in tree.item_of.iter().enumerate() {
        if let Content::Fold(count) = &mut tree.items[item as usize].content {
            *count += whole.weight(node).saturating_sub(1) as usize;
        }
    }
    let nodes = || (0..whole.nodes.len()).filter(|&node| tree.label(node).is_some());
    let groups = numbered(nodes(), |node| (recorder.predicate(whole, node), whole.clause(node)));
    let classes = numbered(nodes(), |node| question_key(&recorded[&node], &program));
    Ok(Labelled { tree, recorded, groups, classes, instances: HashMap::new() })
}

/// Numbers the nodes from 0, alike where their keys are.
fn numbered<K: Hash + Eq>(
    nodes: impl Iterator<Item = usize>,
    key: impl Fn(usize) -> K,
) -> HashMap<usize, usize> {
    let mut numbers = HashMap::new();
    let number = |node| {
        let next = numbers.len();
        (node, *numbers.entry(key(node)).or_insert(next))
    };
    nodes.map(number).collect()
}

/// What kind of tree it is, with a capital.
pub fn name(tree: &record::Tree) -> &'static str {
    match tree.nodes[tree.nodes.len() - 1] {
        Node::Proved(_) | Node::Query => "Proof tree",
        Node::Searched { .. } | Node::Printed(_) | Node::Repeated(_) | Node::Open(_) => "Tree of calls",
        Node::Ran(_) => "Tree of processes",
        Node::Unfinished(_) => "Chain of calls",
    }
}

/// A label with no claim yet: for one clause, or else a whole predicate, or else the query.
pub fn rule(program: &Program, predicate: Option<PredicateId>, clause: Option<ClauseId>) -> Label {
    let Some(predicate) = predicate.map(|predicate| &program.predicates[predicate]) else {
        return Label { rule: "the query".into(), ..Label::default() };
    };
    let clauses = if clause.is_some() { clause.as_slice() } else { &predicate.clauses };
    let span = clauses.first().zip(clauses.last()).map(|(&first, &last)| {
        let (first, last) = (program.clauses[first].span, program.clauses[last].span);
        if first.file == last.file && first.start <= last.start { first.to(last) } else { first }
    });
    let number = clause.map(|clause| format!(" clause {}", program.clauses[clause].number));
    let line = |span: Span, start| program.sources.line(Span { start, ..span });
    Label {
        rule: format!("{}{}", predicate.indicator, number.unwrap_or_default()),
        origin: span.map(|span| location(program, span)).unwrap_or_default(),
        place: span.map(|span| Place {
            file: span.file as usize,
            first: line(span, span.start),
            last: line(span, span.end.saturating_sub(1).max(span.start)),
        }),
        ..Label::default()
    }
}

/// A call and what came of it, on one line. Its goal takes about `width` columns, or is whole.
pub fn claim(program: &Program, label: &record::Label, width: Option<usize>) -> String {
    let notation = Notation { program, width };
    let is_brief = width.is_some_and(|width| width <= SHORT);
    let outcome = match &label.claim {
        Claim::Proved(_) => return notation.subject(label),
        Claim::Answers { answers, .. } if answers.is_empty() => "fails".into(),
        Claim::Answers { answers, .. } if answers.len() == 1 && label.call.goal.is_ground() => {
            "succeeds".into()
        }
        Claim::Answers { answers, .. } => {
            let call = name_variables(&label.call.goal);
            let binding = |(name, value): (_, Term)| notation.term(&Term::app("=", [Term::Var(name), value]));
            let bindings = |answer| {
                let Bindings { values, constraints, .. } = Bindings::of(&call, answer);
                let bound = values.into_iter().filter(|(name, value)| *value != Term::Var(name.clone()));
                let parts: Vec<String> =
                    bound.map(binding).chain(constraints.iter().map(|goal| notation.term(goal))).collect();
                if parts.is_empty() { "true".into() } else { parts.join(", ") }
            };
            let all =
                answers.iter().take(width.unwrap_or(usize::MAX)).map(bindings).collect::<Vec<_>>().join("; ");
            if width.is_some_and(|width| all.chars().count() > width / 2) {
                format!("has {}", counted(answers.len(), "answer"))
            } else {
                format!("gives {all}")
            }
        }
        Claim::Begins(_) => "has many answers".into(),
        Claim::Raises(_) if is_brief => "raises an error".into(),
        Claim::Raises(ball) => format!("raises: {}", errors::exception(ball, program)),
        Claim::Endless => "does not end".into(),
        Claim::Manner(manner) => notation.manner(label, manner),
    };
    format!("{} {outcome}", notation.subject(label))
}
