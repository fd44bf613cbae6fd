//! A trace of any size, reduced to few enough vertices and links to draw. A fold is a stretch of a
//! topological order, so the result has no cycle, and its links all go forwards.

use std::collections::HashMap;

use super::figure::ShapeKind;
use super::text::Text;
use crate::graph::{CutSet, Edge, EdgeKind, Vertex};
use crate::graph_files::LabelledRun;
use crate::wording::counted;

const MOST_VERTICES: usize = 80;
const MOST_EDGES: usize = 240;
/// How many vertices are drawn singly in a graph that folds.
const MOST_WANTED: usize = 10;

pub struct Link {
    pub ends: [usize; 2],
    /// `None` if it stands for several edges.
    pub edge: Option<Edge>,
    pub is_control: bool,
    pub text: Option<Text>,
}

pub struct Condensed {
    pub vertices: Vec<(ShapeKind, Text)>,
    pub links: Vec<Link>,
    /// For each vertex of the graph, its place in `vertices`.
    pub shape_of: Vec<u32>,
    /// For each edge of the graph, its place in `links`, or `u32::MAX` if it is inside a fold.
    pub link_of: Vec<u32>,
}

pub fn is_too_large(trace: &LabelledRun) -> bool {
    trace.graph.vertex_count() > MOST_VERTICES || trace.graph.edge_count() > MOST_EDGES
}

impl Condensed {
    /// If the graph folds, the first few of `wanted` stay single, and folds part at the `cut_sets`.
    pub fn new(trace: &LabelledRun, wanted: &[Vertex], cut_sets: &[CutSet]) -> Self {
        let (graph, is_too_large) = (&trace.graph, is_too_large(trace));
        let mut single = vec![graph.root()];
        for &vertex in wanted {
            if single.len() <= MOST_WANTED && !single.contains(&vertex) {
                single.push(vertex);
            }
        }
        // No vertex is after more cut-sets than its successors are, so this order is topological too.
        let stage = |&vertex: &Vertex| cut_sets.iter().filter(|cut_set| !cut_set.follows(vertex)).count();
        let mut order: Vec<(usize, Vertex)> =
            graph.vertices().map(|vertex| (stage(&vertex), vertex)).collect();
        order.sort_by_key(|&(stage, _)| stage);
        let together = |a: &(usize, Vertex), b: &(usize, Vertex)| {
            is_too_large && a.0 == b.0 && !single.contains(&a.1) && !single.contains(&b.1)
        };
        let (mut vertices, mut shape_of) = (Vec::new(), vec![0; graph.vertex_count()]);
        for stretch in order.chunk_by(together) {
            stretch.iter().for_each(|(_, vertex)| shape_of[vertex.index()] = vertices.len() as u32);
            vertices.push(match *stretch {
                [(_, vertex)] => {
                    let is_bare = trace.vertex(vertex).operation.is_none();
                    let is_terminal = vertex == graph.root() || (is_bare && trace.is_end(vertex));
                    (
                        if is_terminal { ShapeKind::Terminal } else { ShapeKind::Operation },
                        Text::plain(&trace.show_vertex(vertex)),
                    )
                }
                _ => (ShapeKind::Collapsed, Text::plain(&counted(stretch.len(), "operation"))),
            });
        }

        let (mut bundles, mut places) = (Vec::<([usize; 2], Edge, usize)>::new(), HashMap::new());
        let mut link_of = vec![u32::MAX; graph.edge_count()];
        for edge in graph.edges() {
            let ends = [graph.source(edge), graph.target(edge)].map(|end| shape_of[end.index()] as usize);
            if ends[0] != ends[1] {
                let place =
                    if is_too_large { *places.entry(ends).or_insert(bundles.len()) } else { bundles.len() };
                if place == bundles.len() {
                    bundles.push((ends, edge, 0));
                }
                bundles[place].2 += 1;
                link_of[edge.index()] = place as u32;
            }
        }
        let link = |(ends, edge, count): ([usize; 2], Edge, usize)| {
            if count > 1 {
                return Link {
                    ends,
                    edge: None,
                    is_control: false,
                    text: Some(Text::plain(&counted(count, "edge"))),
                };
            }
            let label = trace.show_label(edge);
            let text = Text::new(&label, &format!("{}: {label}", trace.edge(edge).id));
            let is_control = graph.kind(edge) == EdgeKind::Control;
            // In a log, a control edge tells only the order of events, and is never judged.
            Link { ends, edge: Some(edge), is_control, text: (!is_control || !trace.is_log).then_some(text) }
        };
        Self { vertices, links: bundles.into_iter().map(link).collect(), shape_of, link_of }
    }
}
