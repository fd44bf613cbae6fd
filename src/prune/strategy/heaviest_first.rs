//! Top-down, with the children in order of weight. An answer to the planned question removes whole siblings
//! and changes no weight beneath, so the tree is sorted only once.

use super::plan::{PlannedQuestions, ValidAfter};
use super::suspect_tree::SuspectTree;
use super::{Hints, Strategy};
use crate::graph::Vertex;
use crate::prune::Pruning;

/// The heaviest unjudged child of the node last found wrong.
#[derive(Clone, Debug, Default)]
pub struct HeaviestFirst(PlannedQuestions);

impl Strategy for HeaviestFirst {
    fn choose(&mut self, pruning: &Pruning<'_>, hints: &mut dyn Hints) -> Vec<Vertex> {
        self.0.next(pruning, ValidAfter::AnswerInTurn, || {
            let tree = SuspectTree::new(pruning, hints);
            let mut order = Vec::with_capacity(tree.vertices.len());
            let mut stack = Vec::from_iter((!tree.vertices.is_empty()).then_some(0));
            while let Some(position) = stack.pop() {
                order.push(tree.vertices[position]);
                let start = stack.len();
                stack.extend(tree.children(position));
                stack[start..].sort_unstable_by_key(|&child| (tree.weight(child), std::cmp::Reverse(child)));
            }
            order
        })
    }
}
