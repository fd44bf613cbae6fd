//! A node is asked only after its parent. Pruning removes what should be passed over, so the
//! order is plain preorder.

use super::plan::{PlannedQuestions, Survives};
use super::suspect_tree::SuspectTree;
use super::{Hints, Strategy};
use crate::graph::Vertex;
use crate::prune::Pruning;

/// The first unjudged child of the node last found wrong.
#[derive(Clone, Debug, Default)]
pub struct TopDown(PlannedQuestions);

impl Strategy for TopDown {
    fn choose(&mut self, pruning: &Pruning<'_>, _: &mut dyn Hints) -> Vec<Vertex> {
        self.0.next(pruning, Survives::AnyVerdict, || SuspectTree::new(pruning, &()).vertices)
    }
}
