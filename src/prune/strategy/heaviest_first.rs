//! Top-down, with the children in order of weight. An answer in turn removes whole siblings and
//! changes no weight beneath, so one sorted preorder serves to the end.

use super::plan::{PlannedQuestions, Survives};
use super::suspect_tree::SuspectTree;
use super::{Hints, Strategy};
use crate::graph::Vertex;
use crate::prune::Pruning;

/// The heaviest unjudged child of the node last found wrong.
#[derive(Clone, Debug, Default)]
pub struct HeaviestFirst(PlannedQuestions);

impl Strategy for HeaviestFirst {
    fn choose(&mut self, pruning: &Pruning<'_>, hints: &mut dyn Hints) -> Vec<Vertex> {
        self.0.next(pruning, Survives::AnswerInTurn, || {
            let tree = SuspectTree::new(pruning, hints);
            let mut order = Vec::with_capacity(tree.vertices.len());
            let mut stack = Vec::from_iter((!tree.vertices.is_empty()).then_some(0));
            while let Some(place) = stack.pop() {
                order.push(tree.vertices[place]);
                let start = stack.len();
                stack.extend(tree.children(place));
                stack[start..].sort_unstable_by_key(|&child| (tree.weight(child), std::cmp::Reverse(child)));
            }
            order
        })
    }
}
