//! Ways to choose the next cut-set. A strategy orders the questions and nothing more: no choice
//! it makes can change what a verdict proves.
//!
//! [`Halving`] suits any graph. The others are made for trees: they add one subtree to `Cc` at a
//! time, and break ties by preorder. On another graph they follow a spanning tree of the suspects.

mod auto;
mod belief;
mod divide_and_query;
pub(super) mod focus;
mod halving;
mod heaviest_first;
mod plan;
mod single_step;
mod suspect_tree;
mod top_down;

pub use auto::Auto;
pub use divide_and_query::{DivideAndQuery, Hirunkitti};
pub use halving::Halving;
pub use heaviest_first::HeaviestFirst;
pub use single_step::SingleStep;
pub use top_down::TopDown;

use super::Pruning;
use crate::graph::{Edge, Vertex};

/// Step 3 of the pruning process.
pub trait Strategy {
    /// Proposes the suspects that `Ct` adds to `Cc`, together with their ancestors.
    ///
    /// If that would ask nothing new, as with an empty list, [`Halving`] chooses in its place.
    fn choose(&mut self, pruning: &Pruning<'_>, hints: &mut dyn Hints) -> Vec<Vertex>;
}

/// What the caller knows about a graph beyond its shape. `()` gives no hints.
pub trait Hints {
    /// The piece of code that `vertex` is a use of, such as a clause. Number groups from 0 up.
    fn group(&self, _vertex: Vertex) -> usize {
        0
    }

    /// How likely `group` is to be faulty, against 1 for an ordinary group. It is lower for one
    /// that passing tests cover.
    fn prior(&self, _group: usize) -> f64 {
        1.0
    }

    /// How many operations `vertex` stands for. It is more than 1 where several are merged into one vertex.
    fn weight(&self, _vertex: Vertex) -> u32 {
        1
    }

    /// How hard each of `edges` is to judge, in characters to read. This may be slow: it is called
    /// at most once a step, for a short list.
    fn costs(&mut self, edges: &[Edge]) -> Vec<f64> {
        vec![0.0; edges.len()]
    }

    /// A number shared by edges that are the same question, so that one answer serves them all.
    fn class(&self, _edge: Edge) -> Option<usize> {
        None
    }
}

impl Hints for () {}

/// The names of the strategies for trees: the default, and then the five classic ones.
pub const NAMES: &[&str] =
    &["auto", "single-step", "top-down", "heaviest-first", "divide-and-query", "hirunkitti"];

/// The strategy with one of the [`NAMES`], or with the name `halving`.
pub fn by_name(name: &str) -> Option<Box<dyn Strategy>> {
    Some(match name {
        "auto" => Box::new(Auto::default()),
        "single-step" => Box::new(SingleStep::default()),
        "top-down" => Box::new(TopDown::default()),
        "heaviest-first" => Box::new(HeaviestFirst::default()),
        "divide-and-query" => Box::new(DivideAndQuery::default()),
        "hirunkitti" => Box::new(Hirunkitti::default()),
        "halving" => Box::new(Halving),
        _ => return None,
    })
}
