//! Bottom-up: a node is asked only after everything beneath it.

use super::plan::{PlannedQuestions, ValidAfter};
use super::suspect_tree::post_order;
use super::{Hints, Strategy};
use crate::graph::Vertex;
use crate::prune::Pruning;

/// Shapiro's single-stepping: post-order, left to right.
#[derive(Clone, Debug, Default)]
pub struct SingleStep(PlannedQuestions);

impl Strategy for SingleStep {
    fn choose(&mut self, pruning: &Pruning<'_>, _: &mut dyn Hints) -> Vec<Vertex> {
        self.0.next(pruning, ValidAfter::AnyVerdict, || post_order(pruning))
    }
}
