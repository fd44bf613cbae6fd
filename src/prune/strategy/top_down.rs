//! A node is asked only after its parent. Plain preorder is enough, since pruning removes the nodes to skip.

use super::plan::{PlannedQuestions, ValidAfter};
use super::suspect_tree::SuspectTree;
use super::{Hints, Strategy};
use crate::graph::Vertex;
use crate::prune::Pruning;

/// The first unjudged child of the node last found wrong.
#[derive(Clone, Debug, Default)]
pub struct TopDown(PlannedQuestions);

impl Strategy for TopDown {
    fn choose(&mut self, pruning: &Pruning<'_>, _: &mut dyn Hints) -> Vec<Vertex> {
        self.0.next(pruning, ValidAfter::AnyVerdict, || SuspectTree::new(pruning, &()).vertices)
    }
}
