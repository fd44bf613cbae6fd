//! Words the nodes of one phase's tree for a picture: their labels, and the cards about them.

use super::labels::LabelledTree;
use crate::graph::{Edge, LineGraph, Vertex};
use crate::program::Program;
use crate::prune::{Culprit, Hints, Pruning, Verdict};
use crate::record::{Behaviour, Claim};
use crate::report::picture::history::{Card, Describer};
use crate::report::question::question;
use crate::wording::{Notation, Palette};

#[derive(Clone, Copy)]
pub struct TreeDescriber<'a> {
    pub program: &'a Program,
    pub labelled: &'a LabelledTree,
    pub graph: &'a LineGraph,
}

impl TreeDescriber<'_> {
    pub fn claim(&self, node: usize) -> String {
        self.labelled.tree.label(node).map(|label| label.claim.clone()).unwrap_or_default()
    }

    fn card_about(&self, node: usize, heading: String, detail: &str) -> Card {
        let place = self.labelled.tree.label(node).and_then(|label| label.place);
        Card { heading, code: vec![self.claim(node)], detail: detail.into(), place }
    }

    pub fn symptom_card(&self, is_first: bool) -> Card {
        let heading = match self.labelled.recorded[&0].claim {
            _ if !is_first => "What else did this rely on?",
            Claim::Proved(_) => "This answer is wrong",
            Claim::Answers { .. } | Claim::FirstAnswers(_) => "An answer is missing",
            Claim::Raises(_) => "This error should not happen",
            Claim::Endless => "This should end",
            Claim::Behaviour(Behaviour::Prints(_)) => "This prints the wrong thing",
            Claim::Behaviour(Behaviour::Repeats { .. }) => "This answer comes too often",
            Claim::Behaviour(Behaviour::LeavesChoice(_)) => "This should leave no choice point",
            Claim::Behaviour(Behaviour::Takes { .. }) => "This takes too long",
        };
        let detail = "The fault is in this call, or in one under it.";
        Card { place: None, ..self.card_about(0, heading.into(), detail) }
    }

    fn source(&self, node: usize) -> String {
        self.labelled.tree.label(node).map(|label| label.source()).unwrap_or_default()
    }

    pub fn interim_card(&self, node: usize) -> Card {
        let detail = "This is wrong, though all beneath it is right. But it also relied on calls that this tree \
                      does not show. They come next.";
        self.card_about(node, format!("Narrowed to {}", self.source(node)), detail)
    }
}

impl Describer for TreeDescriber<'_> {
    fn label(&self, edge: Edge) -> Option<String> {
        Some(self.labelled.tree.label(self.graph.node_of_edge(edge)?)?.short.clone())
    }

    fn name(&self, vertex: Vertex) -> Option<String> {
        let label = self.labelled.tree.label(self.graph.node_of_vertex(vertex)?)?;
        Some(format!("{}, for {}", label.rule, label.short))
    }

    fn question(&self, asked: &[Edge], _: &[String]) -> Card {
        let node = asked.first().and_then(|&edge| self.graph.node_of_edge(edge));
        let Some((&node, label)) = node.and_then(|node| self.labelled.recorded.get_key_value(&node)) else {
            return Card::default();
        };
        let notation = Notation::new(self.program);
        let text = question(notation, None, label, self.labelled.instances.get(&node), Palette::PLAIN);
        let detail =
            Vec::from_iter(text.lines().skip(1).map(|line| line.strip_prefix("     ").unwrap_or(line)));
        let card = self.card_about(node, notation.question(label), &detail.join("\n"));
        Card { code: vec![notation.subject(label)], ..card }
    }

    fn known_verdict(&self, pruning: &Pruning<'_>, edge: Edge) -> Option<Verdict> {
        if self.labelled.recorded.get(&self.graph.node_of_edge(edge)?)?.is_trivially_right() {
            return Some(Verdict::Correct);
        }
        let judged = pruning.verdicts().iter().copied().chain([(self.graph.edge(0), Verdict::Wrong)]);
        let mut definite = judged.filter(|(_, verdict)| verdict.is_definite());
        definite.find(|&(other, _)| self.class(other) == self.class(edge)).map(|(_, verdict)| verdict)
    }

    fn verdict(&self, culprit: &Culprit) -> Card {
        let detail = "This is wrong, and all beneath it is right. If it also relied on a negation, a cut or \
                      findall/3, the debugger would go on to ask about that.";
        match culprit {
            Culprit::Operation(vertex) => {
                let node = self.graph.node_of_vertex(*vertex).unwrap_or(0);
                self.card_about(node, format!("These answers blame {}", self.source(node)), detail)
            }
            _ => Card { heading: "These answers leave several suspects".into(), ..Card::default() },
        }
    }

    fn hints(&self) -> Box<dyn Hints + '_> {
        Box::new(*self)
    }
}

/// The hints that the debugger would give a strategy, as far as the fetched labels allow.
impl Hints for TreeDescriber<'_> {
    fn group(&self, vertex: Vertex) -> usize {
        let node = self.graph.node_of_vertex(vertex);
        node.and_then(|node| self.labelled.groups.get(&node).copied()).unwrap_or(0)
    }

    fn costs(&mut self, edges: &[Edge]) -> Vec<f64> {
        let length = |&edge: &Edge| self.graph.node_of_edge(edge).map_or(0, |node| self.claim(node).len());
        edges.iter().map(|edge| length(edge) as f64).collect()
    }

    fn class(&self, edge: Edge) -> Option<usize> {
        self.labelled.classes.get(&self.graph.node_of_edge(edge)?).copied()
    }
}
