//! Divide-and-query that may also take a node which weighs more than half.

use super::divide_and_query::divide;
use super::plan::{PlannedQuestions, Survives};
use super::{Hints, Strategy};
use crate::graph::Vertex;
use crate::prune::Pruning;

/// Hirunkitti's divide-and-query: the node whose weight is nearest to half of the suspects.
#[derive(Clone, Debug, Default)]
pub struct Hirunkitti(PlannedQuestions);

impl Strategy for Hirunkitti {
    fn choose(&mut self, pruning: &Pruning<'_>, hints: &mut dyn Hints) -> Vec<Vertex> {
        self.0.next(pruning, Survives::CorrectInTurn, || divide(pruning, hints, true))
    }
}
